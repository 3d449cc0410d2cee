/* The JSON back end (RFC 7951). */
#include "yang/bytes.h"
#include "yang/output/back_end.h"
#include "yang/output/escape.h"

static void
begin_line(struct writer *out, const struct place *place)
{
	if (!place->is_first)
		wr_u8(out, ',');
	put_line(out, place->indent);
}

static void
begin_member(struct writer *out, const struct place *member, UNUSED size_t entry_count)
{
	begin_line(out, member);
	wr_u8(out, '"');
	if (member->names_module) {
		put_text(out, member->schema->module->name);
		wr_u8(out, ':');
	}
	put_text(out, name_at(member));
	put_text(out, has_entries(member->schema) ? "\": [" : "\": ");
}

static void
end_member(struct writer *out, const struct place *member)
{
	if (has_entries(member->schema)) {
		put_line(out, member->indent);
		wr_u8(out, ']');
	}
}

static void
begin_object(struct writer *out, const struct place *entry, UNUSED size_t member_count)
{
	if (has_entries(entry->schema))
		begin_line(out, entry);
	wr_u8(out, '{');
}

static void
end_object(struct writer *out, const struct place *entry, size_t member_count)
{
	if (member_count)
		put_line(out, entry->indent);
	put_text(out, entry->schema ? "}" : "}\n");
}

/* RFC 8040 section 5.3.2 */
static void
put_default_tag(struct writer *out, const struct place *leaf)
{
	wr_u8(out, ',');
	put_line(out, leaf->indent);
	wr_printf(out, "\"@%s%s%s\": {\"ietf-netconf-with-defaults:default\": true}",
		  leaf->names_module ? leaf->schema->module->name : "",
		  leaf->names_module ? ":" : "", leaf->schema->name);
}

static void
put_leaf(struct writer *out, const struct place *entry, const struct yang_data *leaf)
{
	enum yang_syntax syntax = yang_syntax_of(leaf->schema, leaf->type, YANG_JSON);

	if (has_entries(entry->schema))
		begin_line(out, entry);
	if (syntax == YANG_STRING)
		escape_json(out, leaf->text, strlen(leaf->text));
	else
		put_text(out, syntax == YANG_NULL ? "[null]" : leaf->text);
	if (leaf->is_tagged)
		put_default_tag(out, entry);
}

/* Of the string or the punctuation that `text` begins with; else 1. */
static size_t
token_length(const uint8_t *text, size_t left)
{
	size_t length = 1;

	if (has_prefix(text, left, "[null]"))
		return strlen("[null]");
	if (has_prefix(text, left, "[]") || has_prefix(text, left, "{}"))
		return 2;
	if (*text != '"')
		return 1;
	while (text[length] != '"')
		length += text[length] == '\\' ? 2 : 1;
	return length + 1;
}

/* The front end kept it without white space. */
static void
put_kept(struct writer *out, const struct place *member, const struct yang_kept *kept)
{
	size_t indent = member->indent;

	begin_line(out, member);
	for (size_t i = 0, length; i < kept->length; i += length) {
		uint8_t c = kept->bytes[i];

		length = token_length(kept->bytes + i, kept->length - i);
		if (c == '}' || c == ']')
			put_line(out, --indent);
		wr_bytes(out, kept->bytes + i, length);
		if (length == 1 && (c == '{' || c == '['))
			put_line(out, ++indent);
		else if (c == ',')
			put_line(out, indent);
		else if (c == ':')
			wr_u8(out, ' ');
	}
}

const struct back_end json_back_end = {
	.document_indent = 1,
	.array_indent = 1,
	.begin_member = begin_member,
	.end_member = end_member,
	.begin_object = begin_object,
	.end_object = end_object,
	.leaf = put_leaf,
	.kept = put_kept,
	.can_name_module = is_identifier,
};
