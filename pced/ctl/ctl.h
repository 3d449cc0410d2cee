/* What every command of pcectl is told. */
#ifndef PCED_CTL_CTL_H
#define PCED_CTL_CTL_H

#include <stdbool.h>

/* The options that may stand before the command. */
struct ctl_options {
	bool json;
	const char *url, *state_dir, *cacert; /* each may be NULL */
};

#endif
