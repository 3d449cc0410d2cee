/* The expression of the parameter "fields" (RFC 8040 section 4.8.3), as a tree. */
#include <string.h>

#include "pced/api/read/selection.h"
#include "pced/datastore/target.h"

struct parser {
	const char *rest;
	struct yang_builder *builder;
	struct yang_report *report;
};

struct field *
field_child(const struct field *field, const struct lysc_node *schema)
{
	struct field *child = field->children;

	while (child && child->schema != schema)
		child = child->next;
	return child;
}

static bool
skip(struct parser *parser, char mark)
{
	if (*parser->rest != mark)
		return false;
	parser->rest++;
	return true;
}

static bool
expected(const struct parser *parser, const char *what)
{
	return *parser->rest ? yang_fail_here(parser->report, NULL, "expected %s before \"%.40s\"",
					      what, parser->rest)
			     : yang_fail_here(parser->report, NULL, "expected %s at the end", what);
}

static struct field *
add_child(struct parser *parser, struct field *parent, const struct lysc_node *schema)
{
	struct field *child = field_child(parent, schema);

	if (child)
		return child;
	child = arena_alloc(&parser->builder->arena, 1, sizeof(*child));
	if (!child) {
		yang_no_memory(parser->report);
		return NULL;
	}
	*child = (struct field){ .schema = schema, .next = parent->children };
	return parent->children = child;
}

static struct field *
parse_name(struct parser *parser, struct field *parent)
{
	size_t length = strcspn(parser->rest, "/;()");
	const struct lysc_node *schema;
	char name[256];

	if (!length) {
		expected(parser, "a name");
		return NULL;
	}
	snprintf(name, sizeof(name), "%.*s", (int)length, parser->rest);
	parser->rest += length;
	schema = target_child(parser->builder->context, parent->schema, name, YANG_FAULT_VALUE,
			      parser->report);
	return schema ? add_child(parser, parent, schema) : NULL;
}

/* Each level is one of the schema, which so bounds the recursion. */
static bool
parse_list(struct parser *parser, struct field *parent)
{
	do {
		struct field *field = parse_name(parser, parent);

		while (field && skip(parser, '/'))
			field = parse_name(parser, field);
		if (!field)
			return false;
		if (!skip(parser, '('))
			field->is_whole = true;
		else if (!parse_list(parser, field) ||
			 !(skip(parser, ')') || expected(parser, "\")\"")))
			return false;
	} while (skip(parser, ';'));
	return true;
}

const struct field *
fields_parse(const char *text, const struct lysc_node *target, struct yang_builder *builder,
	     struct yang_report *report)
{
	struct parser parser = { text, builder, report };
	struct field *root = add_child(&parser, &(struct field){ 0 }, target);

	if (root && parse_list(&parser, root) && (!*parser.rest || expected(&parser, "\";\"")))
		return root;
	error_locate(&report->cause, "fields");
	return NULL;
}
