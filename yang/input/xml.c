/*
 * The XML front end (RFC 7950), on expat.
 *
 * YANG data may have several top-level elements, so the text is parsed as the content of an
 * element of our own.  There no DOCTYPE is well-formed, and thus no entity can be declared.
 */
#include <expat.h>

#include "yang/bytes.h"
#include "yang/input/front_end.h"
#include "yang/output/escape.h"
#include "yang/scope.h"

#define OUTER "pced.document"

struct xml_input {
	XML_Parser parser;
	struct normaliser *normaliser;
	struct yang_report *report;
	struct yang_scope scope;
	size_t depth; /* of open elements, ours included */
	uint32_t lines_before;
	bool is_stopped, is_at_end;

	bool is_in_leaf;
	bool is_in_older_leaf; /* its element has been opened as an object too */
	bool is_value_on_own_line;
	struct writer name, value;

	struct writer kept; /* an unknown element so far */
	size_t kept_depth;  /* of that element; else 0 */
};

static void
update_line(struct xml_input *xml)
{
	xml->report->line = xml->lines_before + (uint32_t)XML_GetCurrentLineNumber(xml->parser);
}

/* expat may call a handler or two more. */
static void
halt(struct xml_input *xml)
{
	xml->is_stopped = true;
	XML_StopParser(xml->parser, XML_FALSE);
}

/* The prefix that an attribute declares, or NULL if it is no declaration. */
static const char *
declared_prefix(const char *attribute)
{
	if (strcmp(attribute, "xmlns") == 0)
		return "";
	return has_prefix(attribute, strlen(attribute), "xmlns:") ? attribute + strlen("xmlns:")
								  : NULL;
}

static bool
declare_namespaces(struct xml_input *xml, const char **attributes)
{
	for (; *attributes; attributes += 2) {
		const char *prefix = declared_prefix(attributes[0]);

		if (strlen(attributes[0]) + strlen(attributes[1]) > YANG_VALUE_LIMIT)
			return front_end_refuse_long_value(xml->report);
		if (!prefix)
			continue;
		if (xml->scope.count == YANG_NAMESPACE_LIMIT)
			return yang_abort(xml->report,
					  "more namespaces are declared than the limit of %d",
					  YANG_NAMESPACE_LIMIT);
		if (!yang_scope_declare(&xml->scope, prefix, attributes[1], xml->depth))
			return yang_no_memory(xml->report);
	}
	return true;
}

static void
keep_attribute_value(struct writer *kept, const char *value)
{
	put_text(kept, "=\"");
	escape_xml_value(kept, value);
	wr_u8(kept, '"');
}

/* The outermost gets every declaration in force, since its text too may use a prefix. */
static void
keep_start_tag(struct xml_input *xml, const char *name, const char **attributes)
{
	const struct yang_scope *scope = &xml->scope;
	bool is_outermost = xml->depth == xml->kept_depth;

	wr_printf(&xml->kept, "<%s", name);
	if (is_outermost && !yang_scope_find(scope, "", 0))
		put_text(&xml->kept, " xmlns=\"\"");
	for (const struct yang_binding *b = scope->bindings; b < scope->bindings + scope->count;
	     b++) {
		if (is_outermost ? yang_scope_find(scope, b->prefix, strlen(b->prefix)) != b
				 : b->depth != xml->depth)
			continue;
		wr_printf(&xml->kept, " xmlns%s%s", b->prefix[0] ? ":" : "", b->prefix);
		keep_attribute_value(&xml->kept, b->uri);
	}
	for (; *attributes; attributes += 2) {
		if (declared_prefix(attributes[0]))
			continue;
		wr_printf(&xml->kept, " %s", attributes[0]);
		keep_attribute_value(&xml->kept, attributes[1]);
	}
	wr_u8(&xml->kept, '>');
}

static void
keep_end_tag(struct xml_input *xml, const char *name)
{
	wr_printf(&xml->kept, "</%s>", name);
	if (xml->depth != xml->kept_depth)
		return;
	normalise_keep(xml->normaliser, &xml->kept);
	wr_rewind(&xml->kept, 0);
	xml->kept_depth = 0;
}

/* Those of a wrapper belong to the message, not to the data. */
static void
report_attributes(struct xml_input *xml, const char **attributes)
{
	if (!*attributes || normaliser_is_skipping(xml->normaliser) ||
	    !(xml->is_in_leaf || xml->report->within->schema))
		return;
	for (; *attributes; attributes += 2)
		if (!declared_prefix(attributes[0]))
			yang_unknown(xml->report, xml->report->loss, "the attribute \"%.100s\"",
				     attributes[0]);
}

static bool
name_member(struct xml_input *xml, const char *name)
{
	wr_rewind(&xml->name, 0);
	if (!yang_scope_qualify(&xml->scope, name, &xml->name))
		yang_repaired(xml->report, YANG_REPAIR_UNDECLARED, NULL);
	if (xml->name.failed)
		return yang_no_memory(xml->report);
	if (xml->name.length > YANG_VALUE_LIMIT)
		return front_end_refuse_long_value(xml->report);
	if (normalise_member(xml->normaliser, (const char *)xml->name.bytes, xml->name.length))
		xml->kept_depth = xml->depth;
	return true;
}

static bool
begin_element(struct xml_input *xml, const char *name, const char **attributes)
{
	if (++xml->depth == 1)
		return normalise_object(xml->normaliser);
	if (xml->is_in_older_leaf)
		return yang_abort(xml->report, "expected a value or elements, found both");
	/* What should have been a value is an object, which the normaliser will refuse. */
	if (xml->is_in_leaf && !normalise_object(xml->normaliser))
		return false;
	if (!declare_namespaces(xml, attributes) || !name_member(xml, name))
		return false;
	if (xml->kept_depth)
		keep_start_tag(xml, name, attributes);
	xml->is_in_leaf = normaliser_expected_leaf(xml->normaliser) != NULL;
	wr_rewind(&xml->value, 0);
	if (!xml->is_in_leaf && !normalise_object(xml->normaliser))
		return false;
	report_attributes(xml, attributes);
	return true;
}

static void
on_start(void *argument, const char *name, const char **attributes)
{
	struct xml_input *xml = argument;

	if (xml->is_stopped)
		return;
	update_line(xml);
	if (!begin_element(xml, name, attributes))
		halt(xml);
}

static void
end_leaf(struct xml_input *xml)
{
	struct yang_scalar scalar = { YANG_TEXT, wr_text(&xml->value), xml->value.length,
				      &xml->scope };

	xml->is_in_leaf = false;
	if (xml->value.failed) {
		yang_no_memory(xml->report);
		return;
	}
	/* As it stands it may be a valid string, which a strict reading takes at its word. */
	if (scalar.length && xml->is_value_on_own_line && !xml->report->strict) {
		scalar = yang_scalar_trimmed(scalar);
		yang_repaired(xml->report, YANG_REPAIR_SPACE,
			      normaliser_expected_leaf(xml->normaliser)->name);
	}
	normalise_scalar(xml->normaliser, &scalar);
}

static void
on_end(void *argument, const char *name)
{
	struct xml_input *xml = argument;
	bool ends_object;

	if (xml->is_stopped)
		return;
	if (xml->depth == 1 && !xml->is_at_end) {
		yang_abort(xml->report, "not XML: mismatched tag");
		halt(xml);
		return;
	}
	ends_object = !xml->is_in_leaf || xml->is_in_older_leaf;
	xml->is_in_older_leaf = false;
	if (xml->is_in_leaf)
		end_leaf(xml);
	if (ends_object)
		normalise_end(xml->normaliser);
	if (xml->kept_depth)
		keep_end_tag(xml, name);
	yang_scope_leave(&xml->scope, xml->depth--);
}

static void
add_to_value(struct xml_input *xml, const char *text, size_t length)
{
	/* A line break that is meant can be written "&#10;", which is longer than CR LF. */
	if (!xml->value.length)
		xml->is_value_on_own_line =
			*text == '\n' && XML_GetCurrentByteCount(xml->parser) <= 2;
	wr_bytes(&xml->value, text, length);
	if (xml->value.length > YANG_VALUE_LIMIT) {
		front_end_refuse_long_value(xml->report);
		halt(xml);
	}
}

static void
on_text(void *argument, const char *text, int signed_length)
{
	struct xml_input *xml = argument;
	size_t length = (size_t)signed_length;

	if (xml->is_stopped || !length)
		return;
	if (xml->kept_depth) {
		escape_xml_text(&xml->kept, text, length);
	} else if (xml->is_in_leaf) {
		add_to_value(xml, text, length);
	} else if (count_leading_space(text, length) == length ||
		   normaliser_is_skipping(xml->normaliser)) {
		return;
	} else if (normaliser_expect_older_leaf(xml->normaliser)) {
		xml->is_in_leaf = xml->is_in_older_leaf = true;
		add_to_value(xml, text, length);
	} else {
		update_line(xml);
		yang_fail_here(xml->report, xml->report->within,
			       "expected elements, found \"%.*s\"", MIN(signed_length, 40), text);
	}
}

static bool
is_at_doctype(const struct xml_input *xml)
{
	int offset, size;
	const char *buffer = XML_GetInputContext(xml->parser, &offset, &size);

	return buffer && has_prefix(buffer + offset, (size_t)(size - offset), "DOCTYPE");
}

static bool
parse(struct xml_input *xml, const char *text, size_t length)
{
	bool ok = XML_Parse(xml->parser, text, (int)length, xml->is_at_end) == XML_STATUS_OK;

	if (xml->is_stopped)
		return false;
	update_line(xml);
	if (ok)
		return true;
	if (is_at_doctype(xml))
		return yang_abort(xml->report,
				  "a DOCTYPE is refused: YANG data has no DTD or entities");
	return yang_abort(xml->report, "not XML: %s",
			  XML_ErrorString(XML_GetErrorCode(xml->parser)));
}

/* The text is in UTF-8 by now, and a declaration may not stand within an element. */
static size_t
skip_declaration(struct xml_input *xml, const char *text, size_t length)
{
	size_t space = count_leading_space(text, length);
	const char *end = memmem(text, length, "?>", 2);

	if (!end || !has_prefix(text + space, length - space, "<?xml"))
		return 0;
	for (const char *c = text; c < end; c++)
		xml->lines_before += *c == '\n';
	return (size_t)(end - text) + 2;
}

static bool
feed(void *argument, const char *text, size_t length)
{
	struct xml_input *xml = argument;
	size_t skipped = 0;

	if (!xml->depth) {
		if (!parse(xml, "<" OUTER ">", strlen("<" OUTER ">")))
			return false;
		skipped = skip_declaration(xml, text, length);
	}
	return parse(xml, text + skipped, length - skipped);
}

static void
finish(void *argument)
{
	struct xml_input *xml = argument;

	xml->is_at_end = true;
	if (!parse(xml, "</" OUTER ">", strlen("</" OUTER ">")) && xml->depth > 1 &&
	    !xml->is_stopped)
		front_end_refuse_truncation(xml->report);
}

static void *
start(const struct front_end_setup *setup)
{
	struct xml_input *xml = calloc(1, sizeof(*xml));

	if (!xml || !(xml->parser = XML_ParserCreate("UTF-8"))) {
		free(xml);
		return NULL;
	}
	xml->normaliser = setup->normaliser;
	xml->report = setup->report;
	xml->scope.context = setup->context;
	XML_SetUserData(xml->parser, xml);
	XML_SetElementHandler(xml->parser, on_start, on_end);
	XML_SetCharacterDataHandler(xml->parser, on_text);
	return xml;
}

static void
stop(void *argument)
{
	struct xml_input *xml = argument;

	XML_ParserFree(xml->parser);
	yang_scope_leave(&xml->scope, 0);
	wr_free(&xml->name);
	wr_free(&xml->value);
	wr_free(&xml->kept);
	free(xml);
}

const struct front_end xml_front_end = { YANG_XML, start, feed, finish, stop };
