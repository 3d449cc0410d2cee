#include "yang/output/draft29.h"

#include <libyang/libyang.h>
#include <stdio.h>
#include <string.h>

#include "yang/encoding.h"

#define TYPES "ietf-te-types:"

struct member {
	const char *parent; /* NULL for any */
	const char *name;
};

static bool
is_of_te(const struct lysc_node *schema)
{
	return strcmp(schema->module->name, "ietf-te") == 0 ||
	       strcmp(schema->module->name, "ietf-te-path-computation") == 0;
}

static bool
is_member(const struct lysc_node *schema, struct member member)
{
	const struct lysc_node *parent = lysc_data_parent(schema);

	return strcmp(schema->name, member.name) == 0 &&
	       (!member.parent || (parent && strcmp(parent->name, member.parent) == 0));
}

static bool
is_end(const struct lysc_node *schema)
{
	return is_member(schema, (struct member){ "tunnel", "source" }) ||
	       is_member(schema, (struct member){ "tunnel", "destination" });
}

/* A hop's URI stays where it is the only name, since a route without the hop is another route. */
bool
draft29_lacks(const struct yang_data *data)
{
	static const struct member added[] = {
		{ "te", "enable" },
		{ "tunnel", "network-id" },
		{ "primary-path", "active" },
		{ "primary-path", "co-routed" },
		{ "primary-path", "tiebreaker" },
		{ "primary-reverse-path", "tiebreaker" },
		{ "secondary-path", "tiebreaker" },
		{ "secondary-path", "secondary-reverse-path" },
		{ "secondary-reverse-path", "tiebreaker" },
		{ "candidate-secondary-reverse-path", "active" },
		{ "lsp-provisioning-error-info", "error-reason" },
		{ NULL, "symbolic-name" },
		{ NULL, "state-change-timestamp" },
		{ NULL, "last-computed-timestamp" },
	};
	const struct lysc_node *schema = data->schema;

	if (!is_of_te(schema))
		return false;
	for (size_t i = 0; i < COUNT_OF(added); i++)
		if (is_member(schema, added[i]))
			return true;
	return (is_end(schema) && !yang_find(data, "te-node-id")) ||
	       (strcmp(schema->name, "node-id-uri") == 0 && yang_find(data->parent, "node-id")) ||
	       (strcmp(schema->name, "link-tp-id-uri") == 0 &&
		yang_find(data->parent, "link-tp-id"));
}

const char *
draft29_name(const struct lysc_node *schema)
{
	static const struct {
		struct member now;
		const char *was;
	} names[] = {
		{ { NULL, "explicit-route-objects" }, "explicit-route-objects-always" },
		{ { "candidate-secondary-reverse-path", "secondary-reverse-path" },
		  "secondary-path" },
		{ { NULL, "lsp-actual-route-information" }, "lsp-record-route-information" },
		{ { "lsp", "ingress-node-id" }, "protection-group-ingress-node-id" },
		{ { "lsp", "egress-node-id" }, "protection-group-egress-node-id" },
	};

	for (size_t i = 0; is_of_te(schema) && i < COUNT_OF(names); i++)
		if (is_member(schema, names[i].now))
			return names[i].was;
	return NULL;
}

const struct yang_data *
draft29_content(const struct yang_data *data)
{
	return is_of_te(data->schema) && is_end(data->schema) ? yang_find(data, "te-node-id")
							      : data;
}

const char *
draft29_value(const struct yang_data *leaf, struct draft29_text *room)
{
	static const char *const moved[] = { TYPES "path-computation-error-",
					     TYPES "protocol-origin-",
					     TYPES "association-type-diversity" };
	const char *text = leaf->text;

	if (!is_of_te(leaf->schema))
		return text;
	if (leaf->type->basetype == LY_TYPE_ENUM && strcmp(text, "te-id") == 0)
		return "dotted-quad";
	if (leaf->type->basetype != LY_TYPE_IDENT)
		return text;
	if (leaf->number == DRAFT29_NO_SERVER)
		return "ietf-te:path-computation-error-no-server";
	if (strcmp(text, TYPES "tunnel-admin-state-auto") == 0)
		return "ietf-te:tunnel-admin-auto";
	for (size_t i = 0; i < COUNT_OF(moved); i++)
		if (strncmp(text, moved[i], strlen(moved[i])) == 0) {
			snprintf(room->s, sizeof(room->s), "ietf-te:%s", text + strlen(TYPES));
			return room->s;
		}
	return text;
}

/* Now the type alone says so.  Any boolean beside it can lend its schema. */
bool
draft29_enables(const struct yang_data *object, struct yang_data *leaf)
{
	const struct lysc_node *schema = object->schema;
	const char *type, *model;

	if (!schema || !is_of_te(schema))
		return false;
	if (strcmp(schema->name, "protection") == 0) {
		type = yang_text(object, "protection-type");
		model = "protection-reversion-disable";
	} else if (strcmp(schema->name, "restoration") == 0) {
		type = yang_text(object, "restoration-type");
		model = "restoration-reversion-disable";
	} else {
		return false;
	}
	if (!type || strcmp(type, TYPES "lsp-protection-unprotected") == 0 ||
	    strcmp(type, TYPES "lsp-restoration-restore-none") == 0)
		return false;
	schema = lys_find_child(schema, schema->module, model, 0, LYS_LEAF, 0);
	if (schema)
		*leaf = (struct yang_data){ schema, .type = yang_type_of(schema), .text = "true" };
	return schema != NULL;
}
