/* The commands of pcectl topology. */
#ifndef PCED_CTL_TOPOLOGY_H
#define PCED_CTL_TOPOLOGY_H

#include "pced/ctl/command.h"
#include "ted/import.h"

extern const struct command topology_check_command, topology_convert_command, topology_diff_command,
	topology_show_command;

/* For getopt_long(): the options of every command that loads a topology. */
/* clang-format off */
#define CTL_IMPORT_OPTIONS                            \
	{ "json", no_argument, NULL, 'j' },           \
	{ "strict", no_argument, NULL, 's' },         \
	{ "yang-dir", required_argument, NULL, 'y' }, \
	{ "help", no_argument, NULL, 'h' }
/* clang-format on */

/* Applies one of them.  False for any other, and for --help. */
bool ctl_take_import_option(int option, struct ctl_options *options, struct ted_import *import);

#endif
