/*
 * pcectl's commands, as tables.  They drive the reading of arguments, the list in --help and
 * completion, so a new command or option is in all three at once.  Each int is an exit status.
 *
 * Operands are written as in "TUNNEL [PEER] FILE...".  complete.c knows what such words stand for.
 */
#ifndef PCED_CTL_COMMAND_H
#define PCED_CTL_COMMAND_H

#include <getopt.h>
#include <stdio.h>

#include "pced/ctl/ctl.h"

#define VERB_OPTION_LIMIT 24
#define VERB_FLAG_LIMIT 4

struct invocation {
	struct ctl_options options;
	char **operands; /* ending with NULL */
	const struct verb *verb;
	const char *values[VERB_OPTION_LIMIT]; /* of the verb's options; NULL where not given */
	bool flags[VERB_FLAG_LIMIT];
};

struct verb {
	const char *name; /* "" if the command has no others */
	const char *operands;
	int (*run)(const struct invocation *invocation);
	const char *options[VERB_OPTION_LIMIT]; /* each takes a value */
	const char *flags[VERB_FLAG_LIMIT];
};

/* What completes an option's value or an operand: "up|down", or a word such as NODE. */
struct hint {
	const char *key, *values;
};

/* It has verbs, parts, or a `run` of its own.  Lists end with a zeroed entry. */
struct command {
	const char *name, *summary;
	const struct hint *hints; /* may be NULL */

	const char *usage;
	const struct verb *verbs;

	const struct command *const *parts;

	int (*run)(struct ctl_options options, int argc, char *argv[]); /* from its own name on */
	const char *operands;
	const struct option *options;
	const char *(*option_at)(size_t index, bool *takes_value); /* further ones; may be NULL */
};

/* main.c */
extern const struct command *const ctl_commands[];

extern const struct command admin_group_command, apply_command, backup_command, call_command,
	compute_command, constraint_command, delete_command, get_command, link_command, lsp_command,
	path_command, peer_command, restore_command, srlg_command, status_command, topology_command,
	tunnel_command, watch_command;

/* The options that every command which talks to the daemon takes, before or after its name. */
enum {
	OPTION_JSON = 0x1000,
	OPTION_URL,
	OPTION_STATE_DIR,
	OPTION_CACERT
};

/* clang-format off */
#define COMMON_OPTIONS                                              \
	{ "json", no_argument, NULL, OPTION_JSON },                 \
	{ "url", required_argument, NULL, OPTION_URL },             \
	{ "state-dir", required_argument, NULL, OPTION_STATE_DIR }, \
	{ "cacert", required_argument, NULL, OPTION_CACERT },       \
	{ "help", no_argument, NULL, 'h' }
/* clang-format on */

extern const struct option common_options[];
extern const char common_usage[];

/* False if it is none of them, or is --help. */
bool command_take_option(struct ctl_options *options, int option, const char *value);

/* Whether it is one of "a|b|c". */
bool command_is_among(const char *words, const char *word, size_t length);

/* Both give NULL if there is none. */
const struct command *command_find(const struct command *const *commands, const char *name);
const struct verb *command_find_verb(const struct command *command, const char *name);

/* Runs the one that argv[0] names.  `parent` is the command that they are parts of, or "". */
int command_run(const struct command *const *commands, const char *parent,
		struct ctl_options options, int argc, char *argv[]);

/* A line for each. */
void command_print_list(FILE *out, const struct command *const *commands);

/* complete.c.  Prints what the last word may become; EXIT_NO if that is the name of a file. */
int command_complete(int count, char *words[]);

#endif
