#include "pced/api/read/selection.h"

#include <limits.h>
#include <string.h>

#include "base/units.h"
#include "pced/api/query.h"
#include "yang/rules/rules.h"

/* What is wanted of one node. */
struct reach {
	const struct field *fields; /* NULL for all */
	unsigned depth;             /* the levels that are left, its own included; 0 if it is not */
};

static bool
read_depth(struct selection *selection, struct exchange *exchange)
{
	const char *text = exchange_parameter(exchange, "depth");
	uint64_t depth;

	if (!text || strcmp(text, "unbounded") == 0)
		return true;
	if (!number_parse(text, UINT16_MAX, &depth) || !depth)
		return exchange_fail(exchange, API_INVALID,
				     "\"depth\" must be from 1 to 65535, or \"unbounded\"");
	selection->depth = (unsigned)depth;
	return true;
}

static bool
read_fields(struct selection *selection, struct exchange *exchange)
{
	const char *text = exchange_parameter(exchange, "fields");
	struct yang_report report = { 0 };
	bool ok = !text ||
		  (selection->fields =
			   fields_parse(text, selection->target, &exchange->builder, &report)) ||
		  exchange_refuse(exchange, &report);

	yang_report_free(&report);
	return ok;
}

/*
 * The operational datastore has the defaults that are in use (RFC 8527 section 3.2.1), and so has
 * a leaf that is itself the target (RFC 8040 section 3.5.4).
 */
static bool
has_defaults_anyway(const struct selection *selection, const struct exchange *exchange)
{
	return exchange->datastore == API_OPERATIONAL ||
	       (selection->target && (selection->target->nodetype & LYD_NODE_TERM));
}

bool
selection_read(struct selection *selection, struct exchange *exchange,
	       const struct lysc_node *target)
{
	static const char *const contents[] = { "all", "config", "nonconfig", NULL };
	static const char *const modes[] = { "explicit", "trim", "report-all", "report-all-tagged",
					     NULL };
	unsigned content = CONTENT_ALL, defaults = DEFAULTS_EXPLICIT;

	if (!query_choose(exchange, "content", contents, &content) ||
	    !query_choose(exchange, "with-defaults", modes, &defaults))
		return false;
	if (defaults == DEFAULTS_TAGGED && exchange->encoding == YANG_CBOR)
		return exchange_fail(exchange, API_INVALID,
				     "CBOR has no way to tag a default; ask for \"report-all\"");
	*selection = (struct selection){ target, content, defaults, NULL, UINT_MAX };
	if (defaults == DEFAULTS_EXPLICIT && has_defaults_anyway(selection, exchange))
		selection->defaults = DEFAULTS_ALL;
	return read_depth(selection, exchange) && read_fields(selection, exchange);
}

/* Section 4.8.2: the nodes that "fields" names, and those above them, are all at depth 1. */
static struct reach
reach_into(struct reach parent, const struct lysc_node *schema)
{
	const struct field *field;

	if (!parent.fields)
		return (struct reach){ NULL, parent.depth ? parent.depth - 1 : 0 };
	field = field_child(parent.fields, schema);
	if (!field)
		return (struct reach){ 0 };
	return (struct reach){ field->is_whole ? NULL : field, parent.depth };
}

static struct reach
reach_of(const struct selection *selection, const struct lysc_node *schema)
{
	if (schema == selection->target)
		return (struct reach){ selection->fields, selection->depth };
	return reach_into(reach_of(selection, lysc_data_parent(schema)), schema);
}

bool
selection_reaches(const struct selection *selection, const struct lysc_node *schema)
{
	return reach_of(selection, schema).depth != 0;
}

static bool
is_state(const struct lysc_node *schema)
{
	return schema && (schema->flags & LYS_CONFIG_R);
}

static bool
filter_leaf(const struct selection *selection, struct yang_data *leaf)
{
	leaf->is_tagged = leaf->is_tagged && yang_has_default_value(leaf);
	if (selection->defaults == DEFAULTS_TRIM && yang_has_default_value(leaf) &&
	    !yang_default_gives_way(leaf->schema, leaf))
		return false;
	return selection->content != CONTENT_NONCONFIG || is_state(leaf->schema);
}

/* By content and defaults.  An object that is only the way to others goes with the last. */
static bool
filter(const struct selection *selection, struct yang_data *data)
{
	struct yang_data *previous = NULL;
	bool has_more_than_keys = false;

	if (selection->content == CONTENT_CONFIG && is_state(data->schema))
		return false;
	if (data->text)
		return filter_leaf(selection, data);
	for (struct yang_data *child = data->first_child; child; child = child->next) {
		if (lysc_is_key(child->schema) || filter(selection, child)) {
			has_more_than_keys |= !lysc_is_key(child->schema);
			previous = child;
		} else {
			yang_unlink(child, previous);
		}
	}
	if (has_more_than_keys)
		return true;
	return !lysc_is_np_cont(data->schema) &&
	       (selection->content != CONTENT_NONCONFIG || is_state(data->schema));
}

static void
cut(struct yang_data *data, struct reach reach)
{
	struct yang_data *previous = NULL;

	for (struct yang_data *child = data->first_child; child; child = child->next) {
		struct reach inner = reach_into(reach, child->schema);

		if (inner.depth || lysc_is_key(child->schema)) {
			cut(child, inner);
			previous = child;
		} else {
			yang_unlink(child, previous);
		}
	}
}

bool
selection_apply(const struct selection *selection, struct yang_data *data)
{
	bool is_wanted =
		(selection->content == CONTENT_ALL && selection->defaults != DEFAULTS_TRIM &&
		 selection->defaults != DEFAULTS_TAGGED) ||
		filter(selection, data);

	if (selection->fields || selection->depth != UINT_MAX)
		cut(data, reach_of(selection, data->schema));
	return is_wanted;
}
