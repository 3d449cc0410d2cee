/* Which paths belong together, and in what order (draft-ietf-teas-yang-te-29 section 5.1.2.1). */
#include <string.h>

#include "pced/te/tunnel/plan.h"

#define CANDIDATES "candidate-secondary-paths/candidate-secondary-path"
#define REVERSE_CANDIDATES                                        \
	"primary-reverse-path/candidate-secondary-reverse-paths/" \
	"candidate-secondary-reverse-path"

struct tunnel_path *
plan_find(const struct plan *plan, enum path_role role, const char *name)
{
	plan_each_path(path, plan)
		if (name && path->role == role && strcmp(path->name, name) == 0)
			return path;
	return NULL;
}

bool
path_is_reverse(const struct tunnel_path *path)
{
	return path->role >= ROLE_PRIMARY_REVERSE;
}

bool
path_stands_by(const struct tunnel_path *path)
{
	return path->role == ROLE_SECONDARY &&
	       path->recovery.protection_type != PCEP_PROTECTION_NONE;
}

static bool
has(const struct path_list *list, const struct tunnel_path *path)
{
	for (size_t i = 0; i < list->count; i++)
		if (list->items[i] == path)
			return true;
	return false;
}

static void
add(struct path_list *list, struct tunnel_path *path)
{
	if (path && !has(list, path))
		list->items[list->count++] = path;
}

/* Those that the entries name; without an entry, any will do. */
static void
add_candidates(const struct plan *plan, const struct yang_data *entry, enum path_role role,
	       struct path_list *list)
{
	if (!entry) {
		plan_each_path(path, plan)
			if (path->role == role && !path->forward)
				add(list, path);
	}
	for (; entry; entry = yang_next_entry(entry))
		add(list,
		    plan_find(plan, role,
			      yang_text(entry, role == ROLE_SECONDARY ? "secondary-path"
								      : "secondary-reverse-path")));
}

void
plan_add_secondaries(const struct plan *plan, const struct tunnel_path *primary,
		     struct path_list *list)
{
	add_candidates(plan, yang_find(primary->data, CANDIDATES), ROLE_SECONDARY, list);
}

static bool
may_lend(const struct plan *plan, const struct tunnel_path *primary, const struct tunnel_path *path)
{
	struct path_list list = { .count = 0 };

	if (primary->role != ROLE_PRIMARY)
		return false;
	if (path->role == ROLE_SECONDARY)
		plan_add_secondaries(plan, primary, &list);
	else
		add_candidates(plan, yang_find(primary->data, REVERSE_CANDIDATES), path->role,
			       &list);
	return has(&list, path);
}

static struct tunnel_path *
lender_of(const struct plan *plan, const struct tunnel_path *path)
{
	plan_each_path(primary, plan)
		if (may_lend(plan, primary, path))
			return primary;
	return plan->paths;
}

struct tunnel_path *
plan_primary_of(const struct plan *plan, struct tunnel_path *path, struct tunnel_path *active)
{
	if (path->forward)
		path = path->forward;
	if (path->role == ROLE_PRIMARY)
		return path;
	return active && may_lend(plan, active, path) ? active : lender_of(plan, path);
}

/* A primary's own way back is followed by its candidates, unless those serve for protection. */
void
plan_add_reverses(const struct plan *plan, const struct tunnel_path *forward,
		  struct path_list *list)
{
	const struct tunnel_path *primary =
		forward->role == ROLE_PRIMARY ? forward : lender_of(plan, forward);
	const char *named = yang_text(forward->data, "secondary-reverse-path");

	plan_each_path(path, plan)
		if (path->forward == forward)
			add(list, path);
	if (named)
		add(list, plan_find(plan, ROLE_SECONDARY_REVERSE, named));
	else if (forward != primary || plan->recovery.protection_type == PCEP_PROTECTION_NONE)
		add_candidates(plan, yang_find(primary->data, REVERSE_CANDIDATES),
			       ROLE_SECONDARY_REVERSE, list);
}
