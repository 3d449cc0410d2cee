/*
 * libyang's type plugins have the last word on a value.  The commonest ones, plain integers,
 * enumerations and free strings, are accepted without them, since each call goes through
 * libyang's locked dictionary.  References are checked as their target's type and not followed.
 */
#include "yang/check/value.h"

#include <libyang/plugins_types.h>
#include <string.h>

#include "base/units.h"
#include "yang/bytes.h"
#include "yang/check/identity.h"
#include "yang/check/number.h"
#include "yang/check/older.h"
#include "yang/scope.h"

struct check {
	struct yang_data *leaf; /* holds the text */
	enum yang_syntax syntax;
	enum yang_encoding encoding;
	const struct yang_scope *scope;
	struct arena *arena;
	struct yang_report *report;
	struct error *why;   /* the reason for the latest refusal */
	bool is_last_resort; /* no other type is left, so any text with a colon may be an identity
			      */
};

/* 0 unless the type is an unsigned integer. */
static uint64_t
unsigned_limit(const struct lysc_type *type)
{
	switch (type->basetype) {
	case LY_TYPE_UINT8:
		return UINT8_MAX;
	case LY_TYPE_UINT16:
		return UINT16_MAX;
	case LY_TYPE_UINT32:
		return UINT32_MAX;
	case LY_TYPE_UINT64:
		return UINT64_MAX;
	default:
		return 0;
	}
}

/* `text` is NULL if libyang ran out of memory. */
static bool
set_text(struct check *check, const char *text)
{
	const char *copy;

	if (text && strcmp(text, check->leaf->text) == 0)
		return true;
	copy = text ? arena_strdup(check->arena, text) : NULL;
	if (!copy)
		return yang_no_memory(check->report);
	check->leaf->text = copy;
	return true;
}

/* libyang quotes the whole pattern, which tells few people anything. */
static bool
explain(struct check *check, const struct ly_err_item *item)
{
	if (!item || !item->msg)
		return yang_no_memory(check->report);
	if (strstr(item->msg, "Unsatisfied pattern"))
		return error_set(check->why, "it does not have the form that its type requires");
	return error_set(check->why, "%.200s", item->msg);
}

static bool
ask_libyang(struct check *check, const struct lysc_type *type, const char *text)
{
	const struct lysc_node *schema = check->leaf->schema;
	const struct ly_ctx *context = schema->module->ctx;
	struct ly_err_item *item = NULL;
	struct lyd_value value;
	LY_ERR result = type->plugin->store(context, type, text, strlen(text), 0, LY_VALUE_JSON,
					    NULL, LYD_HINT_DATA, schema, &value, NULL, &item);
	bool ok = result == LY_SUCCESS || result == LY_EINCOMPLETE;

	if (ok) {
		ok = set_text(check, lyd_value_get_canonical(context, &value));
		type->plugin->free(context, &value);
	} else {
		explain(check, item);
	}
	ly_err_free(item);
	return ok;
}

static bool
is_in_range(const struct lysc_range *range, uint64_t number)
{
	if (!range)
		return true;
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(range->parts); i++)
		if (number >= range->parts[i].min_u64 && number <= range->parts[i].max_u64)
			return true;
	return false;
}

static bool
accept_respelt(struct check *check, const struct lysc_type *type, const struct yang_number *number)
{
	if (!ask_libyang(check, type, number->text))
		return false;
	yang_repaired(check->report, YANG_REPAIR_NOTATION, check->leaf->schema->name);
	return true;
}

static bool
check_unsigned(struct check *check, const struct lysc_type *type)
{
	struct yang_data *leaf = check->leaf;
	uint64_t limit = unsigned_limit(type);
	bool is_canonical = leaf->text[0] != '0' || !leaf->text[1];
	struct yang_number whole;

	if (is_canonical && number_parse(leaf->text, limit, &leaf->number) &&
	    is_in_range(((const struct lysc_type_num *)type)->range, leaf->number))
		return true;
	if (!ask_libyang(check, type, leaf->text) &&
	    !(yang_respell_whole(leaf->text, &whole) && accept_respelt(check, type, &whole)))
		return false;
	return number_parse(leaf->text, limit, &leaf->number);
}

static bool
check_enumeration(struct check *check, const struct lysc_type_enum *type)
{
	struct yang_suggestion suggestion = { .given = check->leaf->text };
	const char *present = yang_older_enum(check->leaf->schema, check->leaf->text);
	struct writer names = { 0 };

	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(type->enums); i++)
		if (strcmp(type->enums[i].name, check->leaf->text) == 0)
			return true;
	for (LY_ARRAY_COUNT_TYPE i = 0; present && i < LY_ARRAY_COUNT(type->enums); i++)
		if (strcmp(type->enums[i].name, present) == 0) {
			yang_repaired(check->report, YANG_REPAIR_OLDER, present);
			check->leaf->text = present;
			return true;
		}
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(type->enums); i++) {
		yang_suggestion_offer(&suggestion, type->enums[i].name);
		wr_printf(&names, "%s%s", i ? ", " : "", type->enums[i].name);
	}
	error_set(check->why, "it is none of %s%s", wr_text(&names), yang_hint(suggestion.best).s);
	wr_free(&names);
	return false;
}

/* The compiled schema does not keep the names of typedefs. */
static bool
is_te_bandwidth(const struct lysc_node *leaf)
{
	const struct lysc_node *parent = lysc_data_parent(leaf);

	return parent && strcmp(leaf->name, "generic") == 0 &&
	       strcmp(parent->name, "te-bandwidth") == 0;
}

static bool
has_pattern(const struct lysc_type_str *type, const char *part)
{
	for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(type->patterns); i++)
		if (strstr(type->patterns[i]->expr, part))
			return true;
	return false;
}

static bool
is_hex_string(const struct lysc_type_str *type)
{
	return has_pattern(type, "(:[0-9a-fA-F]{2})*");
}

static bool
repair_float(struct check *check, const struct lysc_type *type)
{
	struct yang_number number;

	if (!yang_respell_float(check->leaf->text, &number))
		return error_set(check->why, "expected bytes per second as a single-precision "
					     "float, as \"0x1.2a05f2p30\" or \"1250000000\"");
	return accept_respelt(check, type, &number);
}

static bool
check_string(struct check *check, const struct lysc_type *type)
{
	const struct lysc_type_str *string = (const struct lysc_type_str *)type;
	bool is_free = !string->length && !string->patterns;
	/* The bare number 10 could be 0x0a or 0x10. */
	bool is_ambiguous = check->syntax == YANG_NUMBER && is_hex_string(string);
	struct yang_number bandwidth;

	if (!is_ambiguous && (is_free || ask_libyang(check, type, check->leaf->text)))
		return true;
	if (is_hex_string(string))
		return error_set(check->why, "expected hexadecimal bytes, as \"00:00:00:0a\"");
	if (!is_te_bandwidth(check->leaf->schema))
		return has_pattern(string, "[02468aAcCeE]") && repair_float(check, type);
	if (!yang_respell_bandwidth(check->leaf->text, &bandwidth))
		return error_set(check->why, "expected whole bytes per second, as \"1250000000\"");
	return accept_respelt(check, type, &bandwidth);
}

static bool
check_name(struct check *check, const struct lysc_type *type)
{
	if (type->basetype == LY_TYPE_INST)
		return ask_libyang(check, type, check->leaf->text);
	return yang_identity_resolve(check->leaf, (const struct lysc_type_identityref *)type,
				     check->is_last_resort, check->arena, check->report,
				     check->why);
}

/* Another member of a union must get the text as it was, with XML's prefixes. */
static bool
check_prefixed(struct check *check, const struct lysc_type *type)
{
	const char *given = check->leaf->text;
	struct writer qualified = { 0 };
	bool is_declared = true, ok;

	if (type->basetype == LY_TYPE_INST)
		yang_scope_qualify_path(check->scope, given, &qualified);
	else
		is_declared = yang_scope_qualify(check->scope, given, &qualified);
	ok = (is_declared || check->is_last_resort) &&
	     set_text(check, qualified.failed ? NULL : wr_text(&qualified)) &&
	     check_name(check, type);
	if (!ok)
		check->leaf->text = given;
	else if (!is_declared)
		yang_repaired(check->report, YANG_REPAIR_UNDECLARED, check->leaf->schema->name);
	wr_free(&qualified);
	return ok;
}

/* In XPath, a module's name can always stand for the prefix that XML has declared for it. */
static bool
qualify_xpath(struct check *check)
{
	struct writer qualified = { 0 };
	bool ok;

	yang_scope_qualify_xpath(check->scope, check->leaf->text, &qualified);
	ok = set_text(check, qualified.failed ? NULL : wr_text(&qualified));
	wr_free(&qualified);
	return ok;
}

static bool
check_text(struct check *check, const struct lysc_type *type)
{
	check->leaf->type = type;
	switch (type->basetype) {
	case LY_TYPE_STRING:
		if (check->scope && strstr(type->plugin->id, "xpath"))
			return qualify_xpath(check);
		return check_string(check, type);
	case LY_TYPE_ENUM:
		return check_enumeration(check, (const struct lysc_type_enum *)type);
	case LY_TYPE_IDENT:
	case LY_TYPE_INST:
		return check->scope ? check_prefixed(check, type) : check_name(check, type);
	case LY_TYPE_BOOL:
		return check->syntax == YANG_BOOLEAN || ask_libyang(check, type, check->leaf->text);
	default:
		if (!unsigned_limit(type))
			return ask_libyang(check, type, check->leaf->text);
		check->leaf->is_number = check_unsigned(check, type);
		return check->leaf->is_number;
	}
}

/* The repair that takes a value in one syntax for one in another, or else YANG_REPAIRS. */
static enum yang_repair
requoting_of(enum yang_syntax given, enum yang_syntax proper, const struct lysc_type *type)
{
	if (given == YANG_STRING && (proper == YANG_NUMBER || proper == YANG_BOOLEAN))
		return YANG_REPAIR_QUOTED;
	if (given == YANG_STRING && proper != YANG_NULL)
		return YANG_REPAIR_JSON_FORM;
	if (given == YANG_NUMBER && proper == YANG_DECIMAL)
		return YANG_REPAIR_NOTATION;
	if (given == YANG_NUMBER &&
	    (type->basetype == LY_TYPE_UINT64 || type->basetype == LY_TYPE_INT64 ||
	     type->basetype == LY_TYPE_DEC64 || type->basetype == LY_TYPE_STRING))
		return YANG_REPAIR_UNQUOTED;
	return YANG_REPAIRS;
}

/* Tries the type, or each member of a union: those of the given syntax, or else the others. */
static bool
check_type(struct check *check, const struct lysc_type *type, bool requoting)
{
	const struct lysc_node *schema = check->leaf->schema;
	enum yang_syntax proper;
	enum yang_repair repair;

	if (type->basetype == LY_TYPE_UNION) {
		struct lysc_type **members = ((const struct lysc_type_union *)type)->types;

		for (LY_ARRAY_COUNT_TYPE i = 0; i < LY_ARRAY_COUNT(members); i++)
			if (check_type(check, yang_real_type(members[i]), requoting))
				return true;
		return false;
	}
	proper = yang_syntax_of(schema, type, check->encoding);
	if (proper == check->syntax)
		return !requoting && check_text(check, type);
	repair = requoting_of(check->syntax, proper, type);
	if (!requoting || repair == YANG_REPAIRS || !check_text(check, type))
		return false;
	yang_repaired(check->report, repair, schema->name);
	return true;
}

static bool
check_value(struct check *check, const struct yang_scalar *scalar)
{
	const struct lysc_type *type = yang_type_of(check->leaf->schema);
	struct error requoted_why, *why = check->why;
	bool ok;

	why->text[0] = '\0';
	check->leaf->text = arena_strndup(check->arena, scalar->text, scalar->length);
	if (!check->leaf->text)
		return yang_no_memory(check->report);
	check->is_last_resort = type->basetype != LY_TYPE_UNION;
	if (check_type(check, type, false))
		return true;
	/* The reason of a type that has the given syntax is the better one. */
	if (why->text[0])
		check->why = &requoted_why;
	ok = check_type(check, type, true);
	if (!ok && !check->is_last_resort) {
		check->is_last_resort = true;
		ok = check_type(check, type, false);
	}
	check->why = why;
	return ok;
}

struct yang_scalar
yang_scalar_trimmed(struct yang_scalar scalar)
{
	size_t leading = count_leading_space(scalar.text, scalar.length);

	scalar.text += leading;
	scalar.length -= leading;
	while (scalar.length && is_space(scalar.text[scalar.length - 1]))
		scalar.length--;
	return scalar;
}

static bool
check_trimmed(struct check *check, const struct yang_scalar *scalar)
{
	struct yang_scalar trimmed = yang_scalar_trimmed(*scalar);

	if (trimmed.length == scalar->length || !check_value(check, &trimmed))
		return false;
	yang_repaired(check->report, YANG_REPAIR_SPACE, check->leaf->schema->name);
	return true;
}

/* RFC 7950 section 9.4.  What passes can be written in every encoding. */
static bool
check_characters(const struct yang_scalar *scalar, struct error *why)
{
	const uint8_t *next = (const uint8_t *)scalar->text, *end = next + scalar->length;

	for (size_t length; next < end; next += length) {
		length = *next < 0x80 ? 1 : utf8_character_length(next, (size_t)(end - next));
		if (*next < ' ' && !is_space((char)*next))
			return error_set(why, "it has a control character");
		if (!length ||
		    (length == 3 && next[0] == 0xef && next[1] == 0xbf && next[2] >= 0xbe))
			return error_set(why, "it is not UTF-8 text");
	}
	return true;
}

static bool
is_secret(const struct yang_report *report, const struct lysc_node *leaf)
{
	for (const char *const *name = report->secrets; name && *name; name++)
		if (strcmp(*name, leaf->name) == 0)
			return true;
	return false;
}

void
yang_value_store(struct yang_data *leaf, const struct yang_scalar *scalar,
		 enum yang_encoding encoding, struct arena *arena, struct yang_report *report)
{
	const char *quote =
		scalar->syntax == YANG_STRING || scalar->syntax == YANG_TEXT ? "\"" : "";
	struct error why;
	struct check check = { leaf,  scalar->syntax, encoding, scalar->scope,
			       arena, report,         &why,     false };

	if (check_characters(scalar, &why) &&
	    (check_value(&check, scalar) || check_trimmed(&check, scalar)))
		return;
	/* The first failure stands. */
	if (is_secret(report, leaf->schema))
		yang_fail(report, leaf, "bad value, which is secret and so not shown");
	yang_fail(report, leaf, "bad value %s%.*s%s: %s", quote, (int)MIN(scalar->length, 100),
		  scalar->text, scalar->syntax == YANG_NULL ? "null" : quote,
		  why.text[0] ? why.text : "it is not of this leaf's type");
	leaf->text = NULL;
}
