/*
 * Of two members whose paths go against their group, one is wrong, and the reconciler repairs it
 * like any other.  In a relaxed group it is so only until a search has found nothing better.  A
 * protection group asks nothing of paths that exist.
 */
#include "pced/daemon.h"
#include "pced/lsp/group/footprint.h"
#include "pced/lsp/group/group.h"
#include "pced/lsp/reconcile/reconcile.h"

#define KINDS ((unsigned)PCEP_DISJOINT_LINK | PCEP_DISJOINT_NODE | PCEP_DISJOINT_SRLG)

struct standing {
	struct place *place;
	struct ted_numbers resources;
	struct footprint footprint;
	bool is_in_conflict;
};

bool
place_is_strictly_disjoint(const struct place *place)
{
	return place->is_admitted &&
	       membership_diversity(&place->terms).flags & PCEP_DISJOINT_STRICT;
}

static bool
comes_first(const struct place *place)
{
	return membership_diversity(&place->terms).flags & PCEP_DISJOINT_SHORTEST_FIRST;
}

/* Each bit outweighs those after it. */
static unsigned
guilt_of(const struct place *place)
{
	const struct lsp *lsp = place->member->lsp;
	const struct lsp_path *path = lsp_current_path(lsp);
	bool is_ours = lsp->is_delegated || lsp->is_unborn;

	return (unsigned)place->is_outcast << 4 | (unsigned)is_ours << 3 |
	       (unsigned)(path->fault || path->has_lost_link) << 2 |
	       (unsigned)!comes_first(place) << 1 | !place->has_stood;
}

static void
blame(struct standing *senior, struct standing *junior, const char *what)
{
	bool is_seniors = guilt_of(senior->place) > guilt_of(junior->place);
	struct place *culprit = (is_seniors ? senior : junior)->place;
	const struct lsp *other = (is_seniors ? junior : senior)->place->member->lsp;
	struct error text;

	/* One that only the store knows may have moved since, and is no ground to move another. */
	if (lsp_is_stale(other) && other->peer->is_restored)
		return;
	senior->is_in_conflict = junior->is_in_conflict = true;
	if (culprit->fault)
		return;
	error_set(&text, "it %s LSP %s of peer %s, in %s group %u", what, other->name,
		  addr_text(&other->peer->addr).s, group_type_name(culprit->group),
		  culprit->group->id.id);
	activity_set_text(&culprit->fault, text.text);
}

static void
compare_disjoint(const struct ted_graph *graph, struct standing *senior, struct standing *junior)
{
	struct place *a = senior->place, *b = junior->place;
	struct overlap overlap = footprints_overlap(&senior->footprint, &junior->footprint,
						    membership_diversity(&a->terms).flags & KINDS);
	struct writer what = { 0 };

	if (!overlap.lost || (comes_first(a) && comes_first(b)) ||
	    members_are_partners(a->member, b->member))
		return;
	a->achieved &= ~overlap.lost;
	b->achieved &= ~overlap.lost;
	if (a->group->id.type != PCEP_ASSOCIATION_DISJOINT ||
	    (!place_is_strictly_disjoint(a) && a->group->tolerated == a->group->digest))
		return;
	wr_printf(&what, "shares ");
	risk_print(&what, graph, overlap.example);
	wr_printf(&what, " with");
	blame(senior, junior, wr_text(&what));
	wr_free(&what);
}

static void
compare(const struct ted_graph *graph, struct standing *senior, struct standing *junior)
{
	if (!senior->resources.count || !junior->resources.count)
		return;
	if (!membership_is_bidirectional(&senior->place->terms))
		compare_disjoint(graph, senior, junior);
	else if (place_partner(senior->place) == junior->place &&
		 !resources_mirror(graph, senior->resources, junior->resources))
		blame(senior, junior, "is not co-routed with");
}

static void
survey(struct standing *standing, struct place *place, struct arena *arena)
{
	struct lsp *lsp = place->member->lsp;
	uint64_t *digest = &place->group->digest;

	*standing = (struct standing){ .place = place };
	if (!lsp_laid_resources(lsp, arena, &standing->resources) ||
	    (standing->resources.count &&
	     !footprint_take(&standing->footprint, lsp_ledger(lsp)->snapshot->graph,
			     standing->resources)))
		lsp_fail_memory(lsp);
	activity_set_text(&place->fault, NULL);
	place->achieved = standing->resources.count ? UINT32_MAX : 0;
	*digest = digest_add(*digest, (uint64_t)membership_diversity(&place->terms).flags << 2 |
					      (unsigned)place->is_outcast << 1 | lsp->is_delegated);
	*digest = digest_add(*digest, lsp_is_stale(lsp));
	vec_each(exposure, &standing->footprint.risks)
		*digest = digest_add(*digest, exposure->risk);
}

void
group_judge(struct group *group)
{
	struct standing all[GROUP_MAX_MEMBERS];
	struct arena arena = { 0 };
	size_t count = 0;

	if (group->is_judged)
		return;
	group->is_judged = true;
	group->digest = 0;
	group_each_place(place, group)
		survey(&all[count++], place, &arena);
	for (size_t junior = 1; junior < count; junior++) {
		const struct ted_snapshot *snapshot =
			lsp_ledger(all[junior].place->member->lsp)->snapshot;

		for (size_t senior = 0; snapshot && senior < junior; senior++)
			compare(snapshot->graph, &all[senior], &all[junior]);
	}
	for (size_t i = 0; i < count; i++) {
		if (all[i].resources.count && !all[i].is_in_conflict) {
			all[i].place->has_stood = true;
			all[i].place->is_outcast = false;
		}
		footprint_free(&all[i].footprint);
	}
	arena_free(&arena);
}

static const char *
find_fault(const struct lsp *lsp, bool must_be_strict)
{
	const struct member *member = member_of_lsp(lsp);

	if (!member)
		return NULL;
	member_each_place(place, member) {
		group_judge(place->group);
		if (place->fault && (!must_be_strict || place_is_strictly_disjoint(place) ||
				     membership_is_co_routed(&place->terms)))
			return place->fault;
	}
	return NULL;
}

const char *
group_fault(const struct lsp *lsp)
{
	return find_fault(lsp, false);
}

bool
group_fault_is_strict(const struct lsp *lsp)
{
	return find_fault(lsp, true) != NULL;
}

/* What kept a member from a path may have been the path of another. */
static void
review(struct group *group)
{
	bool has_moved;

	if (group->may_admit)
		group_readmit(group);
	group_judge(group);
	has_moved = group->reviewed != group->digest;
	group->reviewed = group->digest;
	group_each_place(place, group) {
		struct lsp *lsp = place->member->lsp;

		lsp_reconcile(lsp);
		if (has_moved && lsp->is_stuck && !place->member->seat) {
			schedule_remove(lsp);
			schedule_add(lsp, false);
		}
	}
}

void
groups_review(struct lsps *lsps)
{
	for (struct list *entry; (entry = list_pop(&lsps->groups.changed));)
		review(CONTAINER_OF(entry, struct group, among_changed));
}

void
groups_retry(struct lsps *lsps)
{
	for (struct list *entry; (entry = list_pop(&lsps->groups.undecided));) {
		struct group *group = CONTAINER_OF(entry, struct group, among_undecided);

		group->reviewed = 0;
		group_touch(group, lsps);
	}
}
