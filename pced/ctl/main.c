/* pcectl: the command line. */
#include <getopt.h>
#include <string.h>

#include "base/program.h"
#include "pced/ctl/backup.h"
#include "pced/ctl/remote.h"

static const struct command {
	const char *name;
	int (*run)(struct ctl_options options, int argc, char *argv[]);
} commands[] = {
	{ "backup", ctl_backup },     { "link", ctl_link },     { "lsp", ctl_lsp },
	{ "path", ctl_path },         { "peer", ctl_peer },     { "restore", ctl_restore },
	{ "topology", ctl_topology }, { "tunnel", ctl_tunnel }, { "watch", ctl_watch },
};

static int
print_usage(FILE *out, int status)
{
	fputs("Usage: pcectl [--json] [--url URL] [--state-dir DIR] COMMAND [OPTION]...\n"
	      "\n"
	      "Commands, each with a --help of its own:\n"
	      "  path SOURCE DESTINATION --topology FILE   compute a path\n"
	      "  topology check FILE...                    load topology files and report on them\n"
	      "  topology show FILE...                     print their nodes and links\n"
	      "  topology diff OLD NEW                     say what differs between two files\n"
	      "  topology convert IN OUT                   write a file as JSON, XML or CBOR\n"
	      "  peer list|show|reset                      the daemon's routers and sessions\n"
	      "  lsp list|show|history                     its LSPs\n"
	      "  lsp reoptimize|request|return             move them, or their delegation\n"
	      "  tunnel create|set|delete|list|show        the tunnels that it sets up\n"
	      "  tunnel reoptimize|resetup|switch|protection   act on one\n"
	      "  link list|down|drain|up                   its links; take one out of use\n"
	      "  watch [tunnels|lsps|peers|links]          print changes as they happen\n"
	      "  backup FILE                               save the store\n"
	      "  restore FILE                              replace the store; pced must be "
	      "stopped\n"
	      "\n",
	      out);
	fputs(remote_usage, out);
	fputs("  --help, --version\n"
	      "\n"
	      "Without --url and --state-dir, pcectl talks to your one daemon on this machine.\n"
	      "Exit status: 0 done; 1 no path, a difference, or no such thing; 2 bad usage or "
	      "input.\n",
	      out);
	return status;
}

static int
run(int argc, char *argv[])
{
	struct option known[REMOTE_OPTION_COUNT + 3] = {
		[REMOTE_OPTION_COUNT] = { "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
	};
	struct ctl_options options = { 0 };
	int option;

	memcpy(known, remote_options, sizeof(remote_options));
	while ((option = getopt_long(argc, argv, "+:hV", known, NULL)) != -1) {
		if (option == 'h')
			return print_usage(stdout, EXIT_DONE);
		if (option == 'V')
			return program_version();
		if (!remote_take_option(&options, option, optarg))
			return program_bad_option(option, argv);
	}
	if (optind == argc)
		return print_usage(stderr, EXIT_BAD_INPUT);
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		if (strcmp(argv[optind], commands[i].name) == 0)
			return commands[i].run(options, argc - optind, argv + optind);
	return program_fail("unknown command '%s'; see --help", argv[optind]);
}

int
main(int argc, char *argv[])
{
	return program_finish(run(argc, argv));
}
