#include "pced/ctl/command.h"

#include <string.h>

#include "base/program.h"
#include "yang/name.h"

enum {
	FIRST_VERB_OPTION = 0x2000,
	FIRST_VERB_FLAG = 0x3000,
};

const struct option common_options[] = { COMMON_OPTIONS, { 0 } };

const char common_usage[] =
	"  --json           print JSON\n"
	"  --state-dir DIR  talk to the daemon that has this state directory\n"
	"  --url URL        or to the one there, with the token of --state-dir or PCED_TOKEN\n"
	"  --cacert FILE    trust these authorities for https, instead of the system's\n";

bool
command_take_option(struct ctl_options *options, int option, const char *value)
{
	if (option == OPTION_JSON)
		options->json = true;
	else if (option == OPTION_URL)
		options->url = value;
	else if (option == OPTION_STATE_DIR)
		options->state_dir = value;
	else if (option == OPTION_CACERT)
		options->cacert = value;
	else
		return false;
	return true;
}

bool
command_is_among(const char *words, const char *word, size_t length)
{
	for (; *words; words += *words == '|') {
		size_t own = strcspn(words, "|");

		if (own == length && strncmp(words, word, length) == 0)
			return true;
		words += own;
	}
	return false;
}

const struct command *
command_find(const struct command *const *commands, const char *name)
{
	while (*commands && strcmp((*commands)->name, name) != 0)
		commands++;
	return *commands;
}

const struct verb *
command_find_verb(const struct command *command, const char *name)
{
	for (const struct verb *verb = command->verbs; verb->name; verb++)
		if (strcmp(verb->name, name) == 0)
			return verb;
	return NULL;
}

void
command_print_list(FILE *out, const struct command *const *commands)
{
	for (; *commands; commands++) {
		const struct command *command = *commands;
		const struct verb *only = command->verbs ? command_find_verb(command, "") : NULL;
		const char *operands = only ? only->operands : command->operands;
		int width = fprintf(out, "  %s %s", command->name, operands ? operands : "...");

		fprintf(out, "%*s%s\n", MAX(27 - width, 1), "", command->summary);
	}
}

static int
print_usage(FILE *out, const struct command *command, int status)
{
	fprintf(out, "%s\n%s", command->usage, common_usage);
	return status;
}

static int
count_operands(const struct command *command, const struct verb *verb, int given)
{
	const char *space = *verb->name ? " " : "";
	int least = 0, most = 0;

	for (const char *word = verb->operands; *word; word += strspn(word, " ")) {
		least += *word != '[';
		most++;
		word += strcspn(word, " ");
	}
	if (given >= least && given <= most)
		return EXIT_DONE;
	return program_fail("too %s arguments: %s%s%s takes %s; see pcectl %s --help",
			    given < least ? "few" : "many", command->name, space, verb->name,
			    most ? verb->operands : "only options", command->name);
}

/* `known` has room for them all, and is zeroed. */
static void
list_options(const struct verb *verb, struct option *known)
{
	for (const struct option *common = common_options; common->name; common++)
		*known++ = *common;
	for (int i = 0; i < VERB_OPTION_LIMIT && verb->options[i]; i++)
		*known++ = (struct option){ verb->options[i], required_argument, NULL,
					    FIRST_VERB_OPTION + i };
	for (int i = 0; i < VERB_FLAG_LIMIT && verb->flags[i]; i++)
		*known++ =
			(struct option){ verb->flags[i], no_argument, NULL, FIRST_VERB_FLAG + i };
}

static int
invoke(const struct command *command, struct invocation *invocation, int argc, char *argv[])
{
	const struct verb *verb = invocation->verb;
	struct option known[COUNT_OF(common_options) + VERB_OPTION_LIMIT + VERB_FLAG_LIMIT] = { 0 };
	int option;

	list_options(verb, known);
	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (option >= FIRST_VERB_FLAG)
			invocation->flags[option - FIRST_VERB_FLAG] = true;
		else if (option >= FIRST_VERB_OPTION &&
			 invocation->values[option - FIRST_VERB_OPTION])
			return program_fail("--%s is given twice; see --help",
					    verb->options[option - FIRST_VERB_OPTION]);
		else if (option >= FIRST_VERB_OPTION)
			invocation->values[option - FIRST_VERB_OPTION] = optarg;
		else if (option == 'h')
			return print_usage(stdout, command, EXIT_DONE);
		else if (!command_take_option(&invocation->options, option, optarg))
			return program_bad_option(option, argv);
	}
	if (count_operands(command, verb, argc - optind) != EXIT_DONE)
		return EXIT_BAD_INPUT;
	invocation->operands = argv + optind;
	return verb->run(invocation);
}

static int
refuse_word(const char *parent, const struct yang_suggestion *guess)
{
	const char *space = *parent ? " " : "";

	if (guess->best)
		return program_fail("unknown command '%s%s%s'; did you mean '%s'?", parent, space,
				    guess->given, guess->best);
	return program_fail("unknown command '%s%s%s'; see pcectl %s%s--help", parent, space,
			    guess->given, parent, space);
}

static int
print_parts(const struct command *command)
{
	printf("Usage: pcectl [--json] %s COMMAND [OPTION]...\n"
	       "\n"
	       "Commands, each with a --help of its own:\n",
	       command->name);
	command_print_list(stdout, command->parts);
	return EXIT_DONE;
}

static int
run_verb(const struct command *command, struct ctl_options options, int argc, char *argv[])
{
	const struct verb *verb = command_find_verb(command, argv[0]);
	struct yang_suggestion guess = { .given = argv[0] };

	if (verb)
		return invoke(command, &(struct invocation){ .options = options, .verb = verb },
			      argc, argv);
	for (verb = command->verbs; verb->name; verb++)
		yang_suggestion_offer(&guess, verb->name);
	return refuse_word(command->name, &guess);
}

/* For a command that has a second word. */
static int
descend(const struct command *command, struct ctl_options options, int argc, char *argv[])
{
	int option;

	optind = 0;
	while ((option = getopt_long(argc, argv, "+:h", common_options, NULL)) != -1) {
		if (option == 'h')
			return command->parts ? print_parts(command)
					      : print_usage(stdout, command, EXIT_DONE);
		if (!command_take_option(&options, option, optarg))
			return program_bad_option(option, argv);
	}
	if (optind == argc && command->parts)
		return program_fail("%s needs a command, such as %s; see --help", command->name,
				    command->parts[0]->name);
	if (optind == argc)
		return print_usage(stderr, command, EXIT_BAD_INPUT);
	if (command->parts)
		return command_run(command->parts, command->name, options, argc - optind,
				   argv + optind);
	return run_verb(command, options, argc - optind, argv + optind);
}

int
command_run(const struct command *const *commands, const char *parent, struct ctl_options options,
	    int argc, char *argv[])
{
	const struct command *command = command_find(commands, argv[0]);
	struct yang_suggestion guess = { .given = argv[0] };

	if (!command) {
		for (; *commands; commands++)
			yang_suggestion_offer(&guess, (*commands)->name);
		return refuse_word(parent, &guess);
	}
	if (command->run)
		return command->run(options, argc, argv);
	if (command->parts || *command->verbs->name)
		return descend(command, options, argc, argv);
	return invoke(command, &(struct invocation){ .options = options, .verb = command->verbs },
		      argc, argv);
}
