#include "pced/datastore/target.h"

#include <ctype.h>
#include <event2/http.h>
#include <string.h>

#include "yang/check/older.h"
#include "yang/check/value.h"
#include "yang/deviation.h"
#include "yang/name.h"
#include "yang/schema.h"

struct parser {
	struct yang_builder *builder;
	struct yang_report *report;
};

/* In place.  libevent's decoder would pass over a bad escape, and let %00 cut the text. */
static bool
decode(char *text)
{
	char *out = text;

	for (const char *in = text; *in; out++) {
		if (*in != '%') {
			*out = *in++;
			continue;
		}
		if (!isxdigit((unsigned char)in[1]) || !isxdigit((unsigned char)in[2]))
			return false;
		*out = (char)strtoul((char[]){ in[1], in[2], 0 }, NULL, 16);
		if (!*out)
			return false;
		in += 3;
	}
	*out = '\0';
	return true;
}

static bool
refuse_escape(const struct parser *parser)
{
	return yang_fail_here(parser->report, NULL, "the path has a bad percent-encoding");
}

static size_t
count_keys(const struct lysc_node *schema)
{
	size_t count = schema->nodetype == LYS_LEAFLIST;

	for (const struct lysc_node *key = lysc_node_child(schema); lysc_is_key(key);
	     key = key->next)
		count++;
	return count;
}

static const struct lysc_node *
first_key(const struct lysc_node *schema)
{
	return schema->nodetype == LYS_LIST ? lysc_node_child(schema) : schema;
}

/* So that 2001:DB8::0:1 finds 2001:db8::1.  NULL after it has failed the report. */
static const char *
canonical(const struct parser *parser, const struct lysc_node *key, const char *text)
{
	struct yang_data leaf = { .schema = key };
	struct yang_report report = { 0 };

	yang_value_store(&leaf, &(struct yang_scalar){ YANG_TEXT, text, strlen(text), NULL },
			 YANG_XML, &parser->builder->arena, &report);
	if (report.failed)
		yang_fail_here(parser->report, NULL, "the key \"%s\": %s", key->name,
			       report.cause.text);
	yang_report_free(&report);
	return report.failed ? NULL : leaf.text;
}

/* No URL may have a bare quote, so one that is part of the key is %22. */
static char *
unquote(const struct parser *parser, char *key)
{
	size_t length = strlen(key);

	if (length < 2 || key[0] != '"' || key[length - 1] != '"')
		return key;
	yang_repaired(parser->report, YANG_REPAIR_QUOTED_KEY, NULL);
	key[length - 1] = '\0';
	return key + 1;
}

static bool
parse_keys(const struct parser *parser, struct target *step, char *text)
{
	const struct lysc_node *leaf = first_key(step->schema);
	size_t count = count_keys(step->schema), given = 0;

	step->keys = arena_alloc(&parser->builder->arena, count + 1, sizeof(*step->keys));
	if (!step->keys)
		return yang_no_memory(parser->report);
	for (char *key; (key = strsep(&text, ",")); given++) {
		key = unquote(parser, key);
		if (!decode(key))
			return refuse_escape(parser);
		if (given >= count)
			continue;
		step->keys[given] = canonical(parser, leaf, key);
		if (!step->keys[given])
			return false;
		leaf = leaf->next;
	}
	return given == count ||
	       yang_fail_here(parser->report, NULL,
			      "the number of keys of \"%s\" is %zu, not %zu; a comma within a key "
			      "is written %%2C",
			      step->schema->name, count, given);
}

static const struct lysc_node *
child_named(const struct lysc_node *parent, const char *name)
{
	const struct lysc_node *node = yang_schema_next_child(parent, NULL);

	while (node && strcmp(node->name, name) != 0)
		node = yang_schema_next_child(parent, node);
	return node;
}

const struct lysc_node *
target_child(const struct ly_ctx *context, const struct lysc_node *parent, const char *name,
	     enum yang_fault fault, struct yang_report *report)
{
	const struct lysc_node *node = yang_schema_child(context, parent, name, strlen(name));
	const char *colon = strchr(name, ':');
	struct yang_suggestion suggestion = { .given = colon ? colon + 1 : name };
	const struct yang_move *move = yang_older_member(parent, suggestion.given);
	const struct lysc_node *best = NULL;
	char meant[160] = "";

	if (!node && move && !move->container)
		node = child_named(parent, move->name);
	if (node || yang_refuse_deviated(parent, suggestion.given, NULL, report))
		return node;
	while ((node = parent ? yang_schema_next_child(parent, node)
			      : yang_schema_next_top(context, node))) {
		yang_suggestion_offer(&suggestion, node->name);
		best = suggestion.best == node->name ? node : best;
	}
	if (best && parent && best->module == parent->module)
		snprintf(meant, sizeof(meant), "%s", best->name);
	else if (best)
		snprintf(meant, sizeof(meant), "%s:%s", best->module->name, best->name);
	yang_refuse(report, fault, NULL, "\"%s\" has no member \"%s\"%s",
		    parent ? parent->name : "/", name, yang_hint(best ? meant : NULL).s);
	return NULL;
}

static const struct lysc_node *
find_action(const struct lysc_node *parent, const char *text)
{
	const struct lysc_node_action *action = parent ? lysc_node_actions(parent) : NULL;
	struct yang_name name;

	yang_name_parse(&name, text, strlen(text));
	while (action && (strcmp(action->name, name.local) != 0 ||
			  yang_name_fit(&name, action->module, parent->module) != YANG_FIT_EXACT))
		action = action->next;
	return action ? &action->node : NULL;
}

static bool
parse_step(const struct parser *parser, struct target *step, char *text)
{
	const struct lysc_node *parent = step->parent->schema;
	char *name = strsep(&text, "=");

	if (parent && parent->nodetype == LYS_ACTION)
		return yang_refuse(parser->report, YANG_FAULT_ABSENT, NULL,
				   "\"%s\" is an action, and has nothing below it", parent->name);
	if (parent && target_is_whole_list(step->parent))
		return yang_fail_here(parser->report, NULL, "\"%s\" needs its keys, as %s=KEY",
				      parent->name, parent->name);
	if (!decode(name))
		return refuse_escape(parser);
	step->schema = find_action(parent, name);
	if (!step->schema)
		step->schema = target_child(parser->builder->context, parent, name,
					    YANG_FAULT_ABSENT, parser->report);
	return step->schema && (!text || parse_keys(parser, step, text));
}

const struct target *
target_parse(const struct target *base, const char *path, struct yang_builder *builder,
	     struct yang_report *report)
{
	static const struct target datastore;
	const struct target *target = base ? base : &datastore;
	const struct parser parser = { builder, report };
	char *rest = arena_strdup(&builder->arena, path + (*path == '/'));
	bool ok = rest || yang_no_memory(report);

	while (ok && rest && *rest) {
		struct target *step = arena_copy(
			&builder->arena, &(struct target){ .parent = target }, 1, sizeof(*step));

		ok = step ? parse_step(&parser, step, strsep(&rest, "/")) : yang_no_memory(report);
		target = step;
	}
	return ok ? target : NULL;
}

const struct target *
target_below(const struct target *parent, const struct yang_data *data,
	     struct yang_builder *builder)
{
	const struct lysc_node *key = first_key(data->schema);
	size_t count = count_keys(data->schema);
	struct target target = { parent, data->schema, NULL };

	if (count && !(target.keys = arena_alloc(&builder->arena, count + 1, sizeof(*target.keys))))
		return NULL;
	for (size_t i = 0; i < count; i++, key = key->next) {
		target.keys[i] = arena_strdup(&builder->arena,
					      data->text ? data->text
							 : yang_child_of_schema(data, key)->text);
		if (!target.keys[i])
			return NULL;
	}
	return arena_copy(&builder->arena, &target, 1, sizeof(target));
}

const struct target *
target_step(const struct target *target, const struct lysc_node *schema)
{
	while (target && target->schema != schema)
		target = target->parent;
	return target;
}

bool
target_is_whole_list(const struct target *target)
{
	return target->schema && (target->schema->nodetype & (LYS_LIST | LYS_LEAFLIST)) &&
	       !target->keys;
}

bool
target_matches(const struct target *step, const struct yang_data *data)
{
	const char *const *keys = step->keys;

	if (data->schema != step->schema || !keys)
		return data->schema == step->schema;
	if (data->text)
		return strcmp(data->text, keys[0]) == 0;
	for (const struct lysc_node *key = lysc_node_child(data->schema); lysc_is_key(key);
	     key = key->next) {
		const struct yang_data *leaf = yang_child_of_schema(data, key);

		if (!leaf || strcmp(leaf->text, *keys++) != 0)
			return false;
	}
	return true;
}

struct yang_data *
target_find(const struct target *target, struct yang_data *from)
{
	struct yang_data *parent, *data;

	if (!from || target->schema == from->schema)
		return from;
	parent = target_find(target->parent, from);
	data = parent ? parent->first_child : NULL;
	while (data && !target_matches(target, data))
		data = data->next;
	return data;
}

struct yang_data *
target_sketch(const struct target *target, struct yang_builder *builder)
{
	struct yang_data *data;
	const struct lysc_node *key;

	if (!target->parent)
		return yang_new(builder, NULL);
	data = yang_add_schema(builder, target_sketch(target->parent, builder), target->schema);
	key = first_key(target->schema);
	for (const char **text = target->keys; text && *text; text++, key = key->next) {
		struct yang_data *leaf = yang_add_schema(builder, data, key);

		if (!leaf)
			return NULL;
		leaf->text = *text;
	}
	return data;
}

static void
write_key(struct writer *out, char separator, const char *text)
{
	char *encoded = evhttp_encode_uri(text);

	out->failed |= !encoded;
	wr_printf(out, "%c%s", separator, encoded ? encoded : "");
	free(encoded);
}

void
target_write(struct writer *out, const struct yang_data *data)
{
	const struct lysc_node *schema = data->schema, *parent = data->parent->schema;

	if (parent)
		target_write(out, data->parent);
	if (parent && parent->module == schema->module)
		wr_printf(out, "/%s", schema->name);
	else
		wr_printf(out, "/%s:%s", schema->module->name, schema->name);
	if (schema->nodetype == LYS_LEAFLIST)
		write_key(out, '=', data->text);
	for (const struct lysc_node *key = lysc_node_child(schema); lysc_is_key(key);
	     key = key->next)
		write_key(out, key == lysc_node_child(schema) ? '=' : ',',
			  yang_child_of_schema(data, key)->text);
}
