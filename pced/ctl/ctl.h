/* pcectl's commands.  Each gets the arguments from its own name on, and returns the exit status. */
#ifndef PCED_CTL_CTL_H
#define PCED_CTL_CTL_H

#include <stdbool.h>

/* The options that stand before the command. */
struct ctl_options {
	bool json;
	const char *url, *state_dir, *cacert; /* each may be NULL */
};

int ctl_link(struct ctl_options options, int argc, char *argv[]);
int ctl_lsp(struct ctl_options options, int argc, char *argv[]);
int ctl_path(struct ctl_options options, int argc, char *argv[]);
int ctl_peer(struct ctl_options options, int argc, char *argv[]);
int ctl_topology(struct ctl_options options, int argc, char *argv[]);
int ctl_tunnel(struct ctl_options options, int argc, char *argv[]);
int ctl_watch(struct ctl_options options, int argc, char *argv[]);

#endif
