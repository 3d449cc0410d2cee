/*
 * Usage: schema-dump [YANG_DIR]
 *
 * Prints the schemas, as the programs compile them, for tests/system/test_schemas.py to compare
 * with the tables of the standard interface.  Members are named after the tables' columns.
 */
#include <stdio.h>
#include <string.h>

#include <libyang/libyang.h>

#include "base/json.h"
#include "yang/schema.h"

static const char *const type_names[LY_DATA_TYPE_COUNT] = {
	[LY_TYPE_BINARY] = "binary",     [LY_TYPE_BITS] = "bits",
	[LY_TYPE_BOOL] = "boolean",      [LY_TYPE_DEC64] = "decimal64",
	[LY_TYPE_EMPTY] = "empty",       [LY_TYPE_ENUM] = "enumeration",
	[LY_TYPE_IDENT] = "identityref", [LY_TYPE_INST] = "instance-identifier",
	[LY_TYPE_INT8] = "int8",         [LY_TYPE_INT16] = "int16",
	[LY_TYPE_INT32] = "int32",       [LY_TYPE_INT64] = "int64",
	[LY_TYPE_LEAFREF] = "leafref",   [LY_TYPE_STRING] = "string",
	[LY_TYPE_UINT8] = "uint8",       [LY_TYPE_UINT16] = "uint16",
	[LY_TYPE_UINT32] = "uint32",     [LY_TYPE_UINT64] = "uint64",
	[LY_TYPE_UNION] = "union",
};

static struct json out;

static void
dump_text(const char *key, const char *text)
{
	if (text)
		json_string(&out, key, text);
}

static void
dump_identity_name(const struct lysc_ident *identity)
{
	json_array(&out, NULL);
	json_string(&out, NULL, identity->module->name);
	json_string(&out, NULL, identity->name);
	json_array_end(&out);
}

static void
dump_status(uint16_t flags)
{
	if (flags & (LYS_STATUS_DEPRC | LYS_STATUS_OBSLT))
		json_string(&out, "status", flags & LYS_STATUS_DEPRC ? "deprecated" : "obsolete");
}

/* Signed bounds come out in two's complement. */
static void
dump_range(const char *key, const struct lysc_range *range)
{
	LY_ARRAY_COUNT_TYPE i;

	if (!range)
		return;
	json_array(&out, key);
	LY_ARRAY_FOR(range->parts, i) {
		json_array(&out, NULL);
		json_uint(&out, NULL, range->parts[i].min_u64);
		json_uint(&out, NULL, range->parts[i].max_u64);
		json_array_end(&out);
	}
	json_array_end(&out);
}

static void
dump_string_type(const struct lysc_type_str *type)
{
	LY_ARRAY_COUNT_TYPE i;

	dump_range("length", type->length);
	json_array(&out, "pattern");
	LY_ARRAY_FOR(type->patterns, i)
		json_string(&out, NULL, type->patterns[i]->expr);
	json_array_end(&out);
}

static void
dump_items(const char *key, const struct lysc_type_bitenum_item *items)
{
	LY_ARRAY_COUNT_TYPE i;

	json_object(&out, key);
	LY_ARRAY_FOR(items, i)
		json_double(&out, items[i].name, items[i].value);
	json_object_end(&out);
}

static void
dump_identities(const char *key, struct lysc_ident *const *identities)
{
	LY_ARRAY_COUNT_TYPE i;

	json_array(&out, key);
	LY_ARRAY_FOR(identities, i)
		dump_identity_name(identities[i]);
	json_array_end(&out);
}

static void dump_type(const char *key, const struct lysc_type *type);

static void
dump_leafref(const struct lysc_type_leafref *type)
{
	json_string(&out, "path", lyxp_get_expr(type->path));
	json_bool(&out, "require-instance", type->require_instance);
	dump_type("real", type->realtype);
}

static void
dump_union(const struct lysc_type_union *type)
{
	LY_ARRAY_COUNT_TYPE i;

	json_array(&out, "of");
	LY_ARRAY_FOR(type->types, i)
		dump_type(NULL, type->types[i]);
	json_array_end(&out);
}

static void
dump_type(const char *key, const struct lysc_type *type)
{
	json_object(&out, key);
	json_string(&out, "type", type_names[type->basetype]);
	switch (type->basetype) {
	case LY_TYPE_BOOL:
	case LY_TYPE_EMPTY:
		break;
	case LY_TYPE_BINARY:
		dump_range("length", ((const struct lysc_type_bin *)type)->length);
		break;
	case LY_TYPE_STRING:
		dump_string_type((const struct lysc_type_str *)type);
		break;
	case LY_TYPE_BITS:
		dump_items("bit", ((const struct lysc_type_bits *)type)->bits);
		break;
	case LY_TYPE_ENUM:
		dump_items("enum", ((const struct lysc_type_enum *)type)->enums);
		break;
	case LY_TYPE_IDENT:
		dump_identities("base", ((const struct lysc_type_identityref *)type)->bases);
		break;
	case LY_TYPE_INST:
		json_bool(&out, "require-instance",
			  ((const struct lysc_type_instanceid *)type)->require_instance);
		break;
	case LY_TYPE_LEAFREF:
		dump_leafref((const struct lysc_type_leafref *)type);
		break;
	case LY_TYPE_UNION:
		dump_union((const struct lysc_type_union *)type);
		break;
	case LY_TYPE_DEC64:
		json_uint(&out, "fraction-digits",
			  ((const struct lysc_type_dec *)type)->fraction_digits);
		dump_range("range", ((const struct lysc_type_dec *)type)->range);
		break;
	default:
		dump_range("range", ((const struct lysc_type_num *)type)->range);
	}
	json_object_end(&out);
}

/* Only the parsed node, which `priv` points to, remembers the name of the typedef. */
static void
dump_leaf(const struct lysc_node_leaf *leaf)
{
	dump_type("type", leaf->type);
	json_string(&out, "typedef", ((const struct lysp_node_leaf *)leaf->priv)->type.name);
	dump_text("units", leaf->units);
	json_array(&out, "default");
	if (leaf->dflt)
		json_string(&out, NULL, lyd_value_get_canonical(leaf->module->ctx, leaf->dflt));
	json_array_end(&out);
}

/* The order is the one that the module states: libyang compiles all state as user-ordered. */
static void
dump_elements(const struct lysp_node *parsed, uint32_t min, uint32_t max)
{
	if (parsed->flags & LYS_ORDBY_USER)
		json_string(&out, "ordered-by", "user");
	json_uint(&out, "min-elements", min);
	if (max != UINT32_MAX)
		json_uint(&out, "max-elements", max);
}

static void
dump_leaf_list(const struct lysc_node_leaflist *list)
{
	LY_ARRAY_COUNT_TYPE i;

	dump_type("type", list->type);
	json_string(&out, "typedef", ((const struct lysp_node_leaflist *)list->priv)->type.name);
	dump_text("units", list->units);
	dump_elements(list->priv, list->min, list->max);
	json_array(&out, "default");
	LY_ARRAY_FOR(list->dflts, i)
		json_string(&out, NULL, lyd_value_get_canonical(list->module->ctx, list->dflts[i]));
	json_array_end(&out);
}

static void
dump_list(const struct lysc_node_list *list)
{
	const struct lysp_node_list *parsed = list->priv;
	LY_ARRAY_COUNT_TYPE i;

	dump_text("keys", parsed->key);
	dump_elements(list->priv, list->min, list->max);
	json_array(&out, "unique");
	LY_ARRAY_FOR(parsed->uniques, i)
		json_string(&out, NULL, parsed->uniques[i].str);
	json_array_end(&out);
}

static void
dump_choice(const struct lysc_node_choice *choice)
{
	json_array(&out, "default");
	if (choice->dflt)
		json_string(&out, NULL, choice->dflt->name);
	json_array_end(&out);
}

static void
dump_conditions(const struct lysc_node *node)
{
	struct lysc_when **whens = lysc_node_when(node);
	const struct lysc_must *musts = lysc_node_musts(node);
	LY_ARRAY_COUNT_TYPE i;

	json_array(&out, "when");
	LY_ARRAY_FOR(whens, i) {
		json_array(&out, NULL);
		json_bool(&out, NULL, whens[i]->context == node);
		json_string(&out, NULL, lyxp_get_expr(whens[i]->cond));
		json_array_end(&out);
	}
	json_array_end(&out);
	json_array(&out, "must");
	LY_ARRAY_FOR(musts, i)
		json_string(&out, NULL, lyxp_get_expr(musts[i].cond));
	json_array_end(&out);
}

static const char *
access_of(const struct lysc_node *node)
{
	if (node->nodetype & (LYS_RPC | LYS_ACTION))
		return "op";
	if (node->nodetype == LYS_INPUT || node->flags & LYS_IS_INPUT)
		return "input";
	if (node->nodetype == LYS_OUTPUT || node->flags & LYS_IS_OUTPUT)
		return "output";
	if (node->nodetype == LYS_NOTIF || node->flags & LYS_IS_NOTIF)
		return "notif";
	return node->flags & LYS_CONFIG_W ? "config" : "state";
}

static void
dump_steps(const struct lysc_node *node)
{
	if (node->parent)
		dump_steps(node->parent);
	json_array(&out, NULL);
	json_string(&out, NULL, node->module->name);
	json_string(&out, NULL, lys_nodetype2str(node->nodetype));
	json_string(&out, NULL, node->name);
	json_array_end(&out);
}

static LY_ERR
dump_node(struct lysc_node *node, void *template, UNUSED ly_bool *skip_children)
{
	json_object(&out, NULL);
	dump_text("template", template);
	json_array(&out, "steps");
	dump_steps(node);
	json_array_end(&out);
	json_string(&out, "access", access_of(node));
	json_bool(&out, "mandatory", node->flags & LYS_MAND_TRUE);
	json_bool(&out, "presence", node->nodetype == LYS_CONTAINER && node->flags & LYS_PRESENCE);
	dump_status(node->flags);
	dump_conditions(node);
	if (node->nodetype == LYS_LEAF)
		dump_leaf((const struct lysc_node_leaf *)node);
	else if (node->nodetype == LYS_LEAFLIST)
		dump_leaf_list((const struct lysc_node_leaflist *)node);
	else if (node->nodetype == LYS_LIST)
		dump_list((const struct lysc_node_list *)node);
	else if (node->nodetype == LYS_CHOICE)
		dump_choice((const struct lysc_node_choice *)node);
	json_object_end(&out);
	return LY_SUCCESS;
}

static void
dump_module(const struct lys_module *module)
{
	const struct lysp_feature *feature = NULL;
	uint32_t submodule = 0;
	LY_ARRAY_COUNT_TYPE i;

	json_object(&out, module->name);
	dump_text("revision", module->revision);
	json_string(&out, "namespace", module->ns);
	json_string(&out, "prefix", module->prefix);
	json_array(&out, "features");
	while ((feature = lysp_feature_next(feature, module->parsed, &submodule)))
		if (feature->flags & LYS_FENABLED)
			json_string(&out, NULL, feature->name);
	json_array_end(&out);
	json_object(&out, "identities");
	LY_ARRAY_FOR(module->identities, i) {
		const struct lysc_ident *identity = &module->identities[i];

		json_object(&out, identity->name);
		dump_status(identity->flags);
		dump_identities("derived", identity->derived);
		json_object_end(&out);
	}
	json_object_end(&out);
	json_array(&out, "nodes");
	lysc_module_dfs_full(module, dump_node, NULL);
	LY_ARRAY_FOR(module->compiled->exts, i) {
		const struct lysc_ext_instance *template = &module->compiled->exts[i];

		if (strcmp(template->def->name, "yang-data") == 0)
			lysc_tree_dfs_full(lys_getnext_ext(NULL, NULL, template, 0), dump_node,
					   (void *)template->argument);
	}
	json_array_end(&out);
	json_object_end(&out);
}

int
main(int argc, char **argv)
{
	struct error error;
	struct ly_ctx *context = yang_schema_load(argc > 1 ? argv[1] : NULL, &error);
	const struct lys_module *module;
	uint32_t index;

	if (!context || ly_ctx_set_options(context, LY_CTX_SET_PRIV_PARSED) != LY_SUCCESS) {
		fprintf(stderr, "%s\n", context ? ly_errmsg(context) : error.text);
		ly_ctx_destroy(context);
		return 1;
	}
	index = ly_ctx_internal_modules_count(context);
	json_start(&out, stdout, false);
	json_object(&out, NULL);
	while ((module = ly_ctx_get_module_iter(context, &index)))
		if (module->implemented)
			dump_module(module);
	json_object_end(&out);
	ly_ctx_destroy(context);
	return json_finish(&out) ? 0 : 1;
}
