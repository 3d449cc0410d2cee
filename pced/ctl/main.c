/* pcectl: the command line. */
#include <string.h>

#include "base/program.h"
#include "pced/ctl/command.h"

const struct command *const ctl_commands[] = {
	&status_command,
	&watch_command,
	&path_command,
	&compute_command,
	&tunnel_command,
	&lsp_command,
	&peer_command,
	&link_command,
	&topology_command,
	&apply_command,
	&admin_group_command,
	&srlg_command,
	&constraint_command,
	&get_command,
	&delete_command,
	&call_command,
	&backup_command,
	&restore_command,
	NULL,
};

static int
print_usage(FILE *out, int status)
{
	fputs("Usage: pcectl [--json] [--url URL] [--state-dir DIR] COMMAND [OPTION]...\n"
	      "\n"
	      "Commands, each with a --help of its own:\n",
	      out);
	command_print_list(out, ctl_commands);
	fprintf(out, "\n%s", common_usage);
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
	static const struct option known[] = {
		COMMON_OPTIONS,
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	struct ctl_options options = { 0 };
	int option;

	if (argc > 2 && strcmp(argv[1], "--complete") == 0)
		return command_complete(argc - 2, argv + 2);
	while ((option = getopt_long(argc, argv, "+:hV", known, NULL)) != -1) {
		if (option == 'h')
			return print_usage(stdout, EXIT_DONE);
		if (option == 'V')
			return program_version();
		if (!command_take_option(&options, option, optarg))
			return program_bad_option(option, argv);
	}
	if (optind == argc)
		return print_usage(stderr, EXIT_BAD_INPUT);
	return command_run(ctl_commands, "", options, argc - optind, argv + optind);
}

int
main(int argc, char *argv[])
{
	return program_finish(run(argc, argv));
}
