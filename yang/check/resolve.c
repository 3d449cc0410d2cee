/* The normaliser's names: which member of the schema a document means, if any. */
#include <string.h>

#include "yang/check/normaliser.h"
#include "yang/check/older.h"
#include "yang/schema.h"

/* Far more than a report has room for. */
#define UNKNOWN_NAMES_LIMIT 4096

static bool
is_seen(struct normaliser *n, const struct yang_member *member)
{
	bool may_recur =
		n->encoding == YANG_XML && (member->schema->nodetype & (LYS_LIST | LYS_LEAFLIST));

	return member->seen_in == top(n)->serial && !may_recur;
}

bool
normaliser_mark_seen(struct normaliser *n, struct yang_member *member)
{
	if (is_seen(n, member))
		return yang_fail_here(n->report, top(n)->data, "the member \"%s\" is repeated",
				      member->schema->name);
	if (member->seen_in != top(n)->serial)
		member->latest = NULL;
	member->seen_in = top(n)->serial;
	return true;
}

static bool
is_at_root(struct normaliser *n)
{
	return top(n)->member == &n->root;
}

static bool
is_within(const struct yang_member *parent, const struct yang_name *name)
{
	struct yang_choice choice;

	return parent && yang_member_find(parent, name, &choice) && choice.fit > YANG_FIT_WRONG;
}

/* Opens the levels that a bare document leaves out, if `name` belongs within them. */
static bool
open_implied(struct normaliser *n, const struct yang_name *name)
{
	struct yang_member *container = n->root.children;
	bool is_in_entry = is_within(n->subject, name);

	if (container->seen_in || (!is_in_entry && !is_within(container, name)))
		return false;
	yang_repaired(n->report, YANG_REPAIR_BARE, NULL);
	if (!normaliser_mark_seen(n, container) ||
	    !normaliser_open_object(n, container, FRAME_IMPLIED))
		return false;
	return !is_in_entry || (normaliser_mark_seen(n, n->subject) &&
				normaliser_open_object(n, n->subject, FRAME_IMPLIED));
}

/* RFC 8040 section 3.3.1, RFC 6241 sections 4.2, 7.1 and 7.2, and RFC 8526 section 3.1.1. */
static bool
unwrap(struct normaliser *n, const struct yang_name *name)
{
	static const struct {
		const char *module, *name;
		enum yang_repair repair;
	} wrappers[] = {
		{ "ietf-restconf", "data", YANG_REPAIR_RESTCONF },
		{ "ietf-netconf", "rpc-reply", YANG_REPAIR_NETCONF },
		{ "ietf-netconf", "data", YANG_REPAIR_NETCONF },
		{ "ietf-netconf", "config", YANG_REPAIR_NETCONF },
		{ "ietf-netconf-nmda", "data", YANG_REPAIR_NETCONF },
	};

	for (size_t i = 0; i < COUNT_OF(wrappers); i++) {
		if (strcmp(name->local, wrappers[i].name) != 0 ||
		    (name->module_length && !yang_name_has_module(name, wrappers[i].module)))
			continue;
		yang_repaired(n->report, wrappers[i].repair, NULL);
		n->named = (struct named){ .member = &n->root, .is_surplus = true };
		return true;
	}
	return false;
}

static bool
follow_move(struct normaliser *n, const struct yang_move *move)
{
	struct yang_member *parent = top(n)->member, *member;

	if (move->container) {
		parent = yang_member_named(parent, move->container);
		if (!parent)
			return false;
		if (!yang_member_expand(parent, &n->arena))
			return yang_no_memory(n->report);
	}
	member = yang_member_named(parent, move->name);
	if (!member || (!move->container && !normaliser_mark_seen(n, member)))
		return false;
	n->named =
		(struct named){ .member = member, .moved_into = move->container ? parent : NULL };
	return true;
}

static bool
resolve_retired(struct normaliser *n, const struct yang_name *name)
{
	const char *model;
	enum yang_retired kind = yang_retired_leaf(top(n)->member->schema, name->local, &model);
	struct yang_member *member = kind ? yang_member_named(top(n)->member, model) : NULL;

	if (!member || yang_name_is_foreign(name, n->reading->context))
		return false;
	if (top(n)->retired[kind])
		return yang_fail_here(n->report, top(n)->data, "the member \"%s\" is repeated",
				      name->local);
	n->named = (struct named){ .member = member, .retired = kind };
	yang_repaired(n->report, YANG_REPAIR_OLDER, top(n)->member->schema->name);
	return true;
}

static bool
resolve_older(struct normaliser *n, const struct yang_name *name)
{
	const struct lysc_node *parent = top(n)->member->schema;
	const struct yang_move *move = yang_older_member(parent, name->local);

	if ((!move && !yang_older_level(parent, name->local)) ||
	    yang_name_is_foreign(name, n->reading->context))
		return false;
	if (!move)
		n->named = (struct named){ .member = top(n)->member, .is_surplus = true };
	else if (!follow_move(n, move))
		return false;
	yang_repaired(n->report, YANG_REPAIR_OLDER, n->named.member->schema->name);
	return true;
}

/* Whether the name belongs to another of the levels at which a document may begin. */
static bool
mixes_levels(struct normaliser *n, const struct yang_name *name)
{
	return (top(n)->kind == FRAME_IMPLIED || is_at_root(n)) &&
	       (is_within(&n->root, name) || is_within(n->root.children, name) ||
		is_within(n->subject, name));
}

/* Each name is worded once, since a file may have it millions of times. */
static void
report_unknown(struct normaliser *n, const struct yang_name *name)
{
	enum yang_fate fate = n->keeps_unknown ? YANG_KEPT : n->report->loss;
	const struct yang_member *parent = top(n)->member;
	char key[sizeof(parent) + sizeof(name->text)];
	size_t length = sizeof(parent) + strlen(name->text);
	struct yang_tally *tally;
	const char *copy;

	memcpy(key, &parent, sizeof(parent));
	memcpy(key + sizeof(parent), name->text, length - sizeof(parent));
	tally = table_get(&n->unknown, key, length);
	if (tally) {
		tally->count++;
	} else if (n->unknown.count == UNKNOWN_NAMES_LIMIT) {
		yang_unknown(n->report, fate, YANG_FURTHER_UNKNOWN);
	} else {
		tally = yang_member_report_unknown(parent, name, n->reading->context, fate,
						   n->report);
		copy = arena_copy(&n->arena, key, length, 1);
		if (!tally || !copy || !table_put(&n->unknown, copy, length, tally))
			yang_no_memory(n->report);
	}
}

/* The schema within it may differ from one instance to the next, so each has its own member. */
static bool
resolve_anydata(struct normaliser *n, const struct yang_name *name)
{
	const struct lysc_node *parent = top(n)->member->schema, *any, *content;
	struct yang_member *member;

	if (!parent || !n->reading->content_of ||
	    (name->module_length && !yang_name_has_module(name, parent->module->name)))
		return false;
	any = lys_find_child(parent, parent->module, name->local, 0, LYS_ANYDATA, 0);
	content = any ? n->reading->content_of(n->reading->argument, top(n)->data) : NULL;
	if (!content)
		return any != NULL;
	member = arena_alloc(&n->arena, 1, sizeof(*member));
	if (!member || !yang_member_root(member, content, NULL, 0, &n->arena))
		return !yang_no_memory(n->report);
	member->schema = any;
	if (yang_child_of_schema(top(n)->data, any))
		yang_fail_here(n->report, top(n)->data, "the member \"%s\" is repeated", any->name);
	else
		n->named.member = member;
	return true;
}

static bool
is_tolerant(const struct normaliser *n)
{
	const struct lysc_node *tolerated = n->reading->tolerated;

	if (n->depth == 1 && n->reading->top_count == 1 && n->reading->tops[0] == tolerated)
		return true;
	for (size_t i = 0; tolerated && i < n->depth; i++) {
		const struct lysc_node *schema = n->frames[i].member->schema;

		if (schema && schema->parent == tolerated && schema->nodetype == LYS_LIST)
			return true;
	}
	return false;
}

static bool
refuses_state(const struct normaliser *n, const struct lysc_node *schema)
{
	const struct lysc_node *tolerated = n->reading->tolerated;

	return n->reading->refuses_state && (schema->flags & LYS_CONFIG_R) &&
	       !(tolerated && yang_schema_is_within(schema, tolerated));
}

static bool
refuses_unknown(struct normaliser *n)
{
	const struct lysc_node *node = top(n)->member->schema;

	while (node && node != n->reading->refuses_unknown_in)
		node = node->parent;
	return node || (n->reading->refuses_unknown && !is_tolerant(n));
}

static bool
is_raw(const struct normaliser *n, const struct yang_name *name)
{
	for (const char *const *raw = n->reading->raw_members; raw && *raw; raw++)
		if (strcmp(*raw, name->local) == 0)
			return true;
	return false;
}

/* Returns whether the member is to be kept. */
static bool
resolve_unknown(struct normaliser *n, const struct yang_name *name)
{
	if (top(n)->member == n->root.children && is_raw(n, name))
		return true;
	if (is_at_root(n) ? unwrap(n, name)
			  : resolve_anydata(n, name) || resolve_older(n, name) ||
				    resolve_retired(n, name))
		return false;
	if (mixes_levels(n, name))
		return yang_fail_here(n->report, NULL,
				      "\"%s\" and the members before it belong to different levels",
				      name->text);
	if (name->text[0] == '/' || name->text[0] == '#') {
		yang_repaired(n->report, YANG_REPAIR_COMMENT, NULL);
		return false;
	}
	if (refuses_unknown(n))
		return yang_member_refuse_unknown(top(n)->member, name, n->report);
	report_unknown(n, name);
	return n->keeps_unknown;
}

/* The published examples of ietf-te write tunnels with the state of their paths. */
static void
resolve_state(struct normaliser *n, const struct lysc_node *schema)
{
	const struct lysc_node *parent = lysc_data_parent(schema);

	if (parent && lys_find_child(parent, parent->module, "path-scope", 0, LYS_LEAF, 0))
		yang_unknown(n->report, YANG_SKIPPED, "\"%s\", which is state", schema->name);
	else
		yang_fail_here(n->report, top(n)->data, "\"%s\" is state, and cannot be set",
			       schema->name);
}

static void
accept_member(struct normaliser *n, struct yang_member *member, const struct yang_choice *choice)
{
	const char *name = member->schema->name;

	if (choice->is_tied) {
		yang_fail_here(n->report, top(n)->data,
			       "several modules define \"%s\" here; write \"MODULE:%s\"", name,
			       name);
	} else if (refuses_state(n, member->schema)) {
		resolve_state(n, member->schema);
	} else if (top(n)->kind == FRAME_SURPLUS && !is_at_root(n) && is_seen(n, member)) {
		/* The drafts had most things twice, under "config" and again under "state". */
		yang_unknown(n->report, n->report->loss, "a second \"%s\", in an older level",
			     name);
	} else {
		yang_report_fit(n->report, choice->fit, name);
		if (normaliser_mark_seen(n, member))
			n->named.member = member;
	}
}

static struct yang_member *
find_member(struct normaliser *n, const struct yang_name *name, struct yang_choice *choice)
{
	struct yang_member *member = yang_member_find(top(n)->member, name, choice);

	/* Beside the subject's container, a loose name is more likely that of a bare document. */
	if (member && n->subject && is_at_root(n) && member != n->root.children &&
	    choice->fit < YANG_FIT_PREFIX)
		return NULL;
	return member;
}

bool
normalise_member(struct normaliser *n, const char *text, size_t length)
{
	struct yang_choice choice;
	struct yang_member *member;
	struct yang_name name;

	if (n->skipped_depth)
		return false;
	yang_name_parse(&name, text, length);
	n->named = (struct named){ 0 };
	member = find_member(n, &name, &choice);
	if (n->report->failed) {
		if (member && lysc_is_key(member->schema) && normaliser_mark_seen(n, member))
			n->named.member = member;
		return false;
	}
	if (!member && is_at_root(n) && open_implied(n, &name))
		member = find_member(n, &name, &choice);
	if (!member)
		return resolve_unknown(n, &name);
	accept_member(n, member, &choice);
	return false;
}
