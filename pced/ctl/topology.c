#include "pced/ctl/topology.h"

bool
ctl_take_import_option(int option, struct ctl_options *options, struct ted_import *import)
{
	if (option == 'j')
		options->json = true;
	else if (option == 's')
		import->strict = true;
	else if (option == 'y')
		import->yang_dir = optarg;
	else
		return false;
	return true;
}

static const struct command *const parts[] = {
	&topology_check_command,
	&topology_convert_command,
	&topology_diff_command,
	&topology_show_command,
	NULL,
};

const struct command topology_command = {
	.name = "topology",
	.summary = "show the topology in force; check, compare and convert files",
	.parts = parts,
};
