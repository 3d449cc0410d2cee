#include "pced/api/target.h"

#include <ctype.h>
#include <string.h>

#include "yang/check/value.h"
#include "yang/name.h"
#include "yang/schema.h"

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
refuse_escape(struct exchange *exchange)
{
	return exchange_fail(exchange, API_INVALID, "the path has a bad percent-encoding");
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

/* So that 2001:DB8::0:1 finds 2001:db8::1.  NULL after it has failed the exchange. */
static const char *
canonical(struct exchange *exchange, const struct lysc_node *key, const char *text)
{
	struct yang_data leaf = { .schema = key };
	struct yang_report report = { 0 };

	yang_value_store(&leaf, &(struct yang_scalar){ YANG_TEXT, text, strlen(text), NULL },
			 YANG_XML, &exchange->builder.arena, &report);
	if (report.failed)
		exchange_fail(exchange, API_INVALID, "the key \"%s\": %s", key->name,
			      report.cause.text);
	yang_report_free(&report);
	return report.failed ? NULL : leaf.text;
}

static bool
parse_keys(struct exchange *exchange, struct target *step, char *text)
{
	const struct lysc_node *leaf =
		step->schema->nodetype == LYS_LIST ? lysc_node_child(step->schema) : step->schema;
	size_t count = count_keys(step->schema), given = 0;

	step->keys = arena_alloc(&exchange->builder.arena, count + 1, sizeof(*step->keys));
	if (!step->keys)
		return exchange_no_memory(exchange);
	for (char *key; (key = strsep(&text, ",")); given++) {
		if (!decode(key))
			return refuse_escape(exchange);
		if (given >= count)
			continue;
		step->keys[given] = canonical(exchange, leaf, key);
		if (!step->keys[given])
			return false;
		leaf = leaf->next;
	}
	return given == count ||
	       exchange_fail(exchange, API_INVALID,
			     "the number of keys of \"%s\" is %zu, not %zu; a comma within a key "
			     "is written %%2C",
			     step->schema->name, count, given);
}

static bool
refuse_name(struct exchange *exchange, const struct lysc_node *parent, const char *name)
{
	const char *colon = strchr(name, ':');
	struct yang_suggestion suggestion = { .given = colon ? colon + 1 : name };
	const struct lysc_node *node = NULL, *best = NULL;
	char meant[160] = "";

	while ((node = parent ? yang_schema_next_child(parent, node)
			      : yang_schema_next_top(exchange->builder.context, node))) {
		yang_suggestion_offer(&suggestion, node->name);
		best = suggestion.best == node->name ? node : best;
	}
	if (best)
		snprintf(meant, sizeof(meant), "%s:%s", best->module->name, best->name);
	return exchange_fail(exchange, API_NOT_FOUND, "\"%s\" has no member \"%s\"%s",
			     parent ? parent->name : DATA_ROOT, name,
			     yang_hint(best ? meant : NULL).s);
}

static bool
parse_step(struct exchange *exchange, struct target *step, char *text)
{
	const struct lysc_node *parent = step->parent->schema;
	char *name = strsep(&text, "=");

	if (parent && parent->nodetype == LYS_LIST && !step->parent->keys)
		return exchange_fail(exchange, API_INVALID, "\"%s\" needs its keys, as %s=KEY",
				     parent->name, parent->name);
	if (!decode(name))
		return refuse_escape(exchange);
	step->schema = yang_schema_child(exchange->builder.context, parent, name, strlen(name));
	if (!step->schema)
		return refuse_name(exchange, parent, name);
	return !text || parse_keys(exchange, step, text);
}

const struct target *
target_parse(struct exchange *exchange, const char *path)
{
	static const struct target datastore;
	const struct target *target = &datastore;
	char *rest = arena_strdup(&exchange->builder.arena, path + (*path == '/'));
	bool ok = rest || exchange_no_memory(exchange);

	while (ok && rest && *rest) {
		struct target *step =
			arena_copy(&exchange->builder.arena, &(struct target){ .parent = target },
				   1, sizeof(*step));

		ok = step ? parse_step(exchange, step, strsep(&rest, "/"))
			  : exchange_no_memory(exchange);
		target = step;
	}
	return ok ? target : NULL;
}

const struct target *
target_step(const struct target *target, const struct lysc_node *schema)
{
	while (target && target->schema != schema)
		target = target->parent;
	return target;
}

bool
target_holds(const struct target *target, const struct lysc_node *schema)
{
	do
		schema = lysc_data_parent(schema);
	while (schema && schema != target->schema);
	return schema == target->schema;
}

static bool
has_keys(const struct yang_data *entry, const char *const *keys)
{
	if (entry->text)
		return strcmp(entry->text, keys[0]) == 0;
	for (const struct lysc_node *key = lysc_node_child(entry->schema); lysc_is_key(key);
	     key = key->next) {
		const struct yang_data *leaf = yang_child_of_schema(entry, key);

		if (!leaf || strcmp(leaf->text, *keys++) != 0)
			return false;
	}
	return true;
}

struct yang_data *
target_find(const struct target *target, struct yang_data *document)
{
	struct yang_data *parent, *data;

	if (!target->parent)
		return document;
	parent = target_find(target->parent, document);
	for (data = parent ? parent->first_child : NULL; data; data = data->next)
		if (data->schema == target->schema &&
		    (!target->keys || has_keys(data, target->keys)))
			break;
	return data;
}

void
target_write_url(struct writer *out, const char *list_path, const struct yang_data *entry)
{
	char separator = '=';

	wr_printf(out, DATA_ROOT "%s", list_path);
	for (const struct lysc_node *key = lysc_node_child(entry->schema); lysc_is_key(key);
	     key = key->next) {
		char *encoded = evhttp_encode_uri(yang_child_of_schema(entry, key)->text);

		out->failed |= !encoded;
		wr_printf(out, "%c%s", separator, encoded ? encoded : "");
		separator = ',';
		free(encoded);
	}
}
