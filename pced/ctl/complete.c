/* pcectl --complete WORD...: for the shells' scripts.  It runs no command, and only reads. */
#include <string.h>

#include "algo/terms/terms.h"
#include "base/program.h"
#include "base/table.h"
#include "base/writer.h"
#include "pced/ctl/command.h"
#include "pced/ctl/reply.h"

#define PATIENCE_SECONDS 2
#define GLOBALS "ietf-te:te/globals/"
#define LINKS "pced:links/link"

/* The words that stand for a name which the daemon knows, and where it has those. */
static const struct {
	const char *words, *list, *leaf;
} sources[] = {
	{ "TUNNEL", "ietf-te:te/tunnels/tunnel", "name" },
	{ "LSP", "pced:lsps/lsp", "name" },
	{ "PEER", "ietf-pcep:pcep/entity/peers/peer", "addr" },
	{ "NODE|FROM|TO|SOURCE|DESTINATION|HOP|PLACE", LINKS, "source" },
	{ "LINK", LINKS, "id" },
	{ "NETWORK", LINKS, "network" },
	{ "GROUP|GROUPS", GLOBALS "named-admin-groups/named-admin-group", "name" },
	{ "SRLG", GLOBALS "named-srlgs/named-srlg", "name" },
	{ "CONSTRAINT", GLOBALS "named-path-constraints/named-path-constraint", "name" },
};

static const char files[] = "FILE|IN|OUT|OLD|NEW";

/* Options that mean the same in every command that has no hint of its own for them. */
static const struct hint common_hints[] = {
	{ "state-dir", "FILE" },
	{ "cacert", "FILE" },
	{ "yang-dir", "FILE" },
	{ "topology", "FILE" },
	{ "from", "NODE" },
	{ "to", "NODE" },
	{ "node", "NODE" },
	{ "via", "NODE" },
	{ "avoid", "NODE" },
	{ "link", "LINK" },
	{ "present", "LINK" },
	{ "peer", "PEER" },
	{ "network", "NETWORK" },
	{ "constraint", "CONSTRAINT" },
	{ 0 },
};

/* What the words before the last have settled. */
struct place {
	struct ctl_options options;
	const struct command *const *choices; /* NULL once the command is known */
	const struct command *command;
	const struct verb *verb;
	size_t operand_count;
	bool is_lost;

	const char *word; /* the last */
	size_t kept;      /* how much of it stands before the value: "--via=A," */
};

/* NULL after the last. */
static const char *
option_at(const struct place *place, size_t index, bool *takes_value)
{
	const struct command *command = place->command;
	const struct verb *verb = place->verb;
	const struct option *own = command && command->options ? command->options : common_options;

	for (; own->name; own++)
		if (index-- == 0)
			return *takes_value = own->has_arg, own->name;
	for (size_t i = 0; verb && i < VERB_OPTION_LIMIT && verb->options[i]; i++)
		if (index-- == 0)
			return *takes_value = true, verb->options[i];
	for (size_t i = 0; verb && i < VERB_FLAG_LIMIT && verb->flags[i]; i++)
		if (index-- == 0)
			return *takes_value = false, verb->flags[i];
	return command && command->option_at ? command->option_at(index, takes_value) : NULL;
}

/* The name of the option in "--NAME" or "--NAME=VALUE", if it takes a value. */
static const char *
valued_option(const struct place *place, const char *word)
{
	size_t length = strcspn(word + 2, "=");
	const char *name;
	bool takes_value;

	for (size_t i = 0; (name = option_at(place, i, &takes_value)); i++)
		if (strlen(name) == length && strncmp(name, word + 2, length) == 0)
			return takes_value ? name : NULL;
	return NULL;
}

static void
pass_operand(struct place *place, const char *word)
{
	if (place->choices) {
		place->command = command_find(place->choices, word);
		place->is_lost = !place->command;
		place->choices = place->command ? place->command->parts : NULL;
		if (place->command && place->command->verbs)
			place->verb = command_find_verb(place->command, "");
	} else if (place->command->verbs && !place->verb) {
		place->verb = command_find_verb(place->command, word);
		place->is_lost = !place->verb;
	} else {
		place->operand_count++;
	}
}

static void
pass_value(struct place *place, const char *name, const char *value)
{
	for (const struct option *common = common_options; common->name; common++)
		if (strcmp(common->name, name) == 0)
			command_take_option(&place->options, common->val, value);
}

static void
offer(const struct place *place, const char *before, const char *text, size_t length)
{
	struct writer whole = { 0 };

	wr_printf(&whole, "%.*s%s%.*s", (int)place->kept, place->word, before, (int)length, text);
	if (!strchr(wr_text(&whole), '\n') &&
	    strncmp(wr_text(&whole), place->word, strlen(place->word)) == 0)
		puts(wr_text(&whole));
	wr_free(&whole);
}

static void
offer_names(const struct place *place, const char *list, const char *leaf)
{
	struct writer target = { 0 };
	struct table seen = { 0 };
	struct client_reply reply;
	struct error ignored;
	yajl_val tree = NULL;

	wr_printf(&target, "/restconf/data/%s?fields=%s", list, leaf);
	if (client_send(&place->options,
			(struct client_request){ .method = EVHTTP_REQ_GET,
						 .target = wr_text(&target),
						 .patience_seconds = PATIENCE_SECONDS,
						 .is_quiet = true },
			&reply, &ignored)) {
		tree = reply_parse(reply.body);
		client_reply_free(&reply);
	}
	reply_each(entry, reply_content(tree), "")
	{
		const char *name = reply_text(*entry, leaf);

		if (name && !table_get(&seen, name, strlen(name)) &&
		    table_put(&seen, name, strlen(name), *entry))
			offer(place, "", name, strlen(name));
	}
	table_free(&seen);
	yajl_tree_free(tree);
	wr_free(&target);
}

/* `values` end at a space, a bracket or a dot, as an operand's word does. */
static int
offer_values(const struct place *place, const char *values)
{
	for (size_t length; (length = strcspn(values, "| ].")); values += length + 1) {
		if (command_is_among(files, values, length))
			return EXIT_NO;
		if (*values < 'A' || *values > 'Z')
			offer(place, "", values, length);
		for (size_t i = 0; i < COUNT_OF(sources); i++)
			if (command_is_among(sources[i].words, values, length))
				offer_names(place, sources[i].list, sources[i].leaf);
		if (values[length] != '|')
			break;
	}
	return EXIT_DONE;
}

static const char *
find_hint(const struct hint *hints, const char *key, size_t length)
{
	for (; hints && hints->key; hints++)
		if (command_is_among(hints->key, key, length))
			return hints->values;
	return NULL;
}

static int
offer_for_option(struct place *place, const char *name)
{
	const char *values =
		find_hint(place->command ? place->command->hints : NULL, name, strlen(name));
	const struct path_term *term = path_term_named(name);
	const char *comma = strrchr(place->word, ',');

	if (!values)
		values = find_hint(common_hints, name, strlen(name));
	if (!values)
		values = term && term->value ? term->value : "";
	if (comma)
		place->kept = (size_t)(comma + 1 - place->word);
	return offer_values(place, values);
}

static int
offer_for_operand(const struct place *place)
{
	const char *word = place->verb ? place->verb->operands : place->command->operands, *hint;

	for (size_t i = 0; i < place->operand_count && *word; i++) {
		size_t length = strcspn(word, " ");

		if (!memchr(word, '.', length))
			word += length + (word[length] == ' ');
	}
	word += *word == '[';
	hint = find_hint(place->command->hints, word, strcspn(word, " ]."));
	return offer_values(place, hint ? hint : word);
}

static int
offer_for_word(struct place *place)
{
	const char *word = place->word, *name;
	bool takes_value;

	if (strncmp(word, "--", 2) == 0 && strchr(word, '=')) {
		place->kept = strcspn(word, "=") + 1;
		name = valued_option(place, word);
		return name ? offer_for_option(place, name) : EXIT_DONE;
	}
	if (*word == '-')
		for (size_t i = 0; (name = option_at(place, i, &takes_value)); i++)
			offer(place, "--", name, strlen(name));
	else if (place->choices)
		for (const struct command *const *each = place->choices; *each; each++)
			offer(place, "", (*each)->name, strlen((*each)->name));
	else if (place->command->verbs && !place->verb)
		for (const struct verb *verb = place->command->verbs; verb->name; verb++)
			offer(place, "", verb->name, strlen(verb->name));
	else
		return offer_for_operand(place);
	return EXIT_DONE;
}

int
command_complete(int count, char *words[])
{
	struct place place = { .choices = ctl_commands, .word = words[count - 1] };

	for (int i = 0; i < count - 1 && !place.is_lost; i++) {
		bool is_option = strncmp(words[i], "--", 2) == 0;
		const char *name = is_option ? valued_option(&place, words[i]) : NULL;

		if (name && strchr(words[i], '='))
			pass_value(&place, name, strchr(words[i], '=') + 1);
		else if (name && i == count - 2)
			return offer_for_option(&place, name);
		else if (name)
			pass_value(&place, name, words[++i]);
		else if (strcmp(words[i], "--and") == 0)
			place.operand_count = 0;
		else if (!is_option)
			pass_operand(&place, words[i]);
	}
	return place.is_lost ? EXIT_DONE : offer_for_word(&place);
}
