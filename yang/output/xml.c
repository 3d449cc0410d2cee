/* The XML back end (RFC 7950).  The prefix of a module in a value is the module's name. */
#include "yang/bytes.h"
#include "yang/output/back_end.h"
#include "yang/output/escape.h"
#include "yang/scope.h"

static void
begin_line(struct writer *out, const struct place *place)
{
	/* A top-level element ends its own line, so that the file begins with a tag. */
	if (place->indent)
		put_line(out, place->indent);
}

static void
end_line(struct writer *out, const struct place *place)
{
	if (!place->indent)
		wr_u8(out, '\n');
}

/* Leaves the tag open for further attributes. */
static void
begin_tag(struct writer *out, const struct place *entry)
{
	begin_line(out, entry);
	wr_u8(out, '<');
	put_text(out, name_at(entry));
	if (entry->names_module) {
		put_text(out, " xmlns=\"");
		escape_xml_value(out, entry->schema->module->ns);
		wr_u8(out, '"');
	}
}

static void
put_end_tag(struct writer *out, const struct place *entry)
{
	put_text(out, "</");
	put_text(out, name_at(entry));
	wr_u8(out, '>');
}

static void
begin_object(struct writer *out, const struct place *entry, size_t member_count)
{
	if (!entry->schema)
		return;
	begin_tag(out, entry);
	put_text(out, member_count ? ">" : "/>");
}

static void
end_object(struct writer *out, const struct place *entry, size_t member_count)
{
	if (!entry->schema)
		return;
	if (member_count) {
		put_line(out, entry->indent);
		put_end_tag(out, entry);
	}
	end_line(out, entry);
}

/* The namespace of a standard module follows from its name; that of a vendor's does not. */
static bool
can_name_module(const char *module, size_t length)
{
	return !is_identifier(module, length) || has_prefix(module, length, "ietf-") ||
	       has_prefix(module, length, "iana-");
}

/* Returns the prefix: `module`, unless that is a namespace already. */
static const char *
declare(struct writer *out, const struct ly_ctx *context, const char *module)
{
	const struct lys_module *loaded = ly_ctx_get_module_implemented(context, module);
	bool is_name = is_identifier(module, strlen(module));
	const char *prefix = is_name ? module : "other";

	wr_printf(out, " xmlns:%s=\"%s", prefix, is_name && !loaded ? YANG_IETF_NAMESPACE : "");
	escape_xml_value(out, loaded ? loaded->ns : module);
	wr_u8(out, '"');
	return prefix;
}

/* Section 9.10.3. */
static void
put_identity(struct writer *out, const struct yang_data *leaf)
{
	const char *colon = strrchr(leaf->text, ':');
	struct writer module = { 0 };

	wr_bytes(&module, leaf->text, (size_t)(colon - leaf->text));
	wr_printf(out, ">%s", declare(out, leaf->schema->module->ctx, wr_text(&module)));
	escape_xml_value(out, colon);
	out->failed |= module.failed;
	wr_free(&module);
}

static bool
names_module(const char *path, const char *module)
{
	for (struct yang_step step; yang_path_next_step(path, &step);
	     path = step.name + strcspn(step.name, "/[]= "))
		if (step.prefix_length == strlen(module) &&
		    has_prefix(step.start, step.prefix_length, module))
			return true;
	return false;
}

/* Section 9.13.2: every name has a prefix, where JSON has one only if the module changes. */
static void
put_instance(struct writer *out, const struct yang_data *leaf)
{
	const struct ly_ctx *context = leaf->schema->module->ctx;
	const struct lys_module *module;
	const char *rest = leaf->text;
	struct yang_step step, qualified = { 0 };
	struct writer path = { 0 };
	uint32_t index = 0;

	while ((module = ly_ctx_get_module_iter(context, &index)))
		if (module->implemented && names_module(leaf->text, module->name))
			declare(out, context, module->name);
	while (yang_path_next_step(rest, &step)) {
		wr_bytes(&path, rest, (size_t)(step.start - rest));
		qualified = step.prefix_length ? step : qualified;
		rest = step.name + strcspn(step.name, "/[]= ");
		wr_printf(&path, "%.*s:%.*s", (int)qualified.prefix_length, qualified.start,
			  (int)(rest - step.name), step.name);
	}
	put_text(&path, rest);
	wr_u8(out, '>');
	escape_xml_value(out, wr_text(&path));
	out->failed |= path.failed;
	wr_free(&path);
}

static void
put_leaf(struct writer *out, const struct place *entry, const struct yang_data *leaf)
{
	begin_tag(out, entry);
	/* RFC 6243 section 6 */
	if (leaf->is_tagged)
		put_text(out, " xmlns:wd=\"urn:ietf:params:xml:ns:netconf:default:1.0\""
			      " wd:default=\"true\"");
	if (leaf->type->basetype == LY_TYPE_IDENT) {
		put_identity(out, leaf);
	} else if (leaf->type->basetype == LY_TYPE_INST) {
		put_instance(out, leaf);
	} else {
		put_text(out, leaf->text[0] ? ">" : "/>");
		escape_xml_value(out, leaf->text);
	}
	if (leaf->text[0])
		put_end_tag(out, entry);
	end_line(out, entry);
}

static void
put_kept(struct writer *out, const struct place *member, const struct yang_kept *kept)
{
	begin_line(out, member);
	wr_bytes(out, kept->bytes, kept->length);
	end_line(out, member);
}

const struct back_end xml_back_end = {
	.begin_object = begin_object,
	.end_object = end_object,
	.leaf = put_leaf,
	.kept = put_kept,
	.can_name_module = can_name_module,
};
