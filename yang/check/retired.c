#include "yang/check/retired.h"

#include <libyang/libyang.h>
#include <string.h>

#include "yang/encoding.h"

#define TYPES "ietf-te-types:"

static bool
is_named(const struct lysc_node *node, const char *module, const char *name)
{
	return node && strcmp(node->name, name) == 0 && strcmp(node->module->name, module) == 0;
}

enum yang_retired
yang_retired_leaf(const struct lysc_node *parent, const char *name, const char **model)
{
	static const struct {
		const char *parent, *name, *model;
		enum yang_retired kind;
	} leaves[] = {
		{ "protection", "enable", "protection-reversion-disable", YANG_RETIRED_ENABLE },
		{ "restoration", "enable", "restoration-reversion-disable", YANG_RETIRED_ENABLE },
		{ "input", "protection-group-ingress-node-id", "path-name", YANG_RETIRED_INGRESS },
		{ "input", "protection-group-egress-node-id", "path-name", YANG_RETIRED_EGRESS },
	};

	for (size_t i = 0; i < COUNT_OF(leaves); i++)
		if (is_named(parent, "ietf-te", leaves[i].parent) &&
		    strcmp(name, leaves[i].name) == 0) {
			*model = leaves[i].model;
			return leaves[i].kind;
		}
	return YANG_NOT_RETIRED;
}

static void
set(struct yang_data *object, const char *name, const char *text, struct arena *arena,
    struct yang_report *report)
{
	const struct lysc_node *schema =
		lys_find_child(object->schema, object->schema->module, name, 0, LYS_LEAF, 0);
	struct yang_data *leaf = object->first_child;

	while (leaf && leaf->schema != schema)
		leaf = leaf->next;
	if (schema && !leaf) {
		leaf = arena_alloc(arena, 1, sizeof(*leaf));
		if (!leaf) {
			yang_no_memory(report);
			return;
		}
		*leaf = (struct yang_data){ schema, object, .type = yang_type_of(schema),
					    .line = object->line };
		yang_link(leaf, NULL);
	}
	if (leaf)
		leaf->text = text;
}

static void
settle_enable(struct yang_data *object, bool is_on, struct arena *arena, struct yang_report *report)
{
	if (strcmp(object->schema->name, "protection") == 0) {
		if (!is_on)
			set(object, "protection-type", TYPES "lsp-protection-unprotected", arena,
			    report);
	} else if (!is_on) {
		set(object, "restoration-type", TYPES "lsp-restoration-restore-none", arena,
		    report);
	} else if (!yang_find(object, "restoration-type")) {
		set(object, "restoration-type", TYPES "lsp-restoration-restore-any", arena, report);
	}
}

void
yang_retired_settle(struct yang_data *object, const struct yang_data *const *retired,
		    struct arena *arena, struct yang_report *report)
{
	const struct yang_data *enable = retired[YANG_RETIRED_ENABLE];

	if (enable)
		settle_enable(object, strcmp(enable->text, "true") == 0, arena, report);
	if (retired[YANG_RETIRED_EGRESS]) {
		set(object, "ingress-node", retired[YANG_RETIRED_INGRESS] ? "true" : "false", arena,
		    report);
		set(object, "egress-node", "true", arena, report);
	}
	/* The default of draft-ietf-teas-yang-te-mpls-04. */
	if (is_named(object->schema, "ietf-te-mpls", "packet-bandwidth") &&
	    yang_find(object, "set-bandwidth") && !yang_find(object, "specification-type")) {
		yang_repaired(report, YANG_REPAIR_OLDER, "set-bandwidth");
		set(object, "specification-type", "specified-value", arena, report);
	}
}
