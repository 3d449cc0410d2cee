/* A leg and its intent. */
#include <string.h>

#include "algo/set/set.h"
#include "pced/daemon.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pced/te/tunnel/tunnel.h"

/* Of the two candidate paths of an SR policy (RFC 9256 section 2.7). */
#define WORKING_PREFERENCE 200
#define PROTECTING_PREFERENCE 100

enum leg_kind
leg_kind(const struct leg *leg)
{
	return (enum leg_kind)(leg - leg->tunnel->legs);
}

const struct leg *
tunnel_leg_on(const struct tunnel *tunnel, const struct tunnel_path *path)
{
	for (size_t i = 0; i < LEGS; i++)
		if (tunnel->legs[i].path == path && tunnel->legs[i].intent)
			return &tunnel->legs[i];
	return NULL;
}

/* An LSP that is being replaced is not the leg's any more. */
struct lsp *
leg_lsp(const struct leg *leg)
{
	return leg && leg->intent && !leg->intent->progress.is_deleted ? leg->intent->lsp : NULL;
}

const struct lsp_path *
leg_route(const struct leg *leg)
{
	return leg_lsp(leg) ? lsp_current_path(leg_lsp(leg)) : NULL;
}

bool
leg_is_up(const struct leg *leg)
{
	return leg_lsp(leg) && leg_lsp(leg)->plsp_id && lsp_is_up(leg_lsp(leg));
}

bool
leg_is_sound(const struct leg *leg)
{
	return leg_is_up(leg) && leg_route(leg) && !leg_route(leg)->fault;
}

void
leg_write_name(struct writer *out, const struct plan *plan, enum leg_kind kind,
	       const struct tunnel_path *path)
{
	const char *own = yang_text(path->data, "symbolic-name");

	if (own)
		wr_printf(out, "%s", own);
	else
		wr_printf(out, "%s%s%s", yang_text(plan->data, "name"),
			  kind & LEG_PROTECTING ? "~protect" : "",
			  kind & LEG_REVERSE ? "~reverse" : "");
}

/* A group that is configured takes the place of pced's own. */
static struct membership *
group_of_type(struct te_reader *reader, struct path_spec *spec, const struct leg *leg,
	      enum pcep_association_type type, unsigned serial)
{
	struct membership *stated = spec_membership(spec, type);

	return stated ? stated
		      : spec_join_own(reader, spec, leg->tunnel->name, type, (uint8_t)serial);
}

/* The groups stay while a leg is withdrawn, so that the other one needs no update. */
static void
join_protection(struct te_reader *reader, struct path_spec *spec, const struct leg *leg)
{
	const struct leg *legs = leg->tunnel->legs;
	const struct tunnel_path *standby = legs[LEG_PROTECTING].path;
	unsigned direction = leg_kind(leg) & LEG_REVERSE;
	const struct tunnel_path *rival = legs[LEG_PROTECTING | direction].path;
	bool is_protecting = leg_kind(leg) & LEG_PROTECTING;
	uint8_t type;

	if (!standby || !rival)
		return;
	type = standby->recovery.protection_type;
	group_of_type(reader, spec, leg, PCEP_ASSOCIATION_PROTECTION, direction)->protection =
		(struct pcep_protection){ type, is_protecting,
					  is_protecting && type == PCEP_PROTECTION_SHARED_REROUTE };
	if (rival->disjointness && !rival->is_co_routed)
		spec_join_own(reader, spec, leg->tunnel->name, PCEP_ASSOCIATION_DISJOINT,
			      (uint8_t)direction)
			->disjointness.flags = rival->disjointness | PCEP_DISJOINT_STRICT;
	if (spec->intent.color.is_stated && spec->intent.request.setup != PATH_RSVP_TE)
		spec->intent.preference = (struct ted_fact){
			.is_stated = true,
			.value = is_protecting ? PROTECTING_PREFERENCE : WORKING_PREFERENCE,
		};
	else if (is_protecting)
		spec->intent.binding_label.is_stated = false;
}

static void
join_reverse(struct te_reader *reader, struct path_spec *spec, const struct leg *leg)
{
	const struct tunnel_path *reverse = leg->tunnel->legs[leg_kind(leg) | LEG_REVERSE].path;
	struct membership *place = spec_membership(spec, PCEP_ASSOCIATION_SINGLE_SIDED);

	if (!reverse || spec->intent.request.setup != PATH_RSVP_TE)
		return;
	if (!place)
		place = group_of_type(reader, spec, leg, PCEP_ASSOCIATION_DOUBLE_SIDED,
				      leg_kind(leg) & LEG_PROTECTING);
	place->bidirectional = (leg_kind(leg) & LEG_REVERSE ? PCEP_BIDIRECTIONAL_REVERSE : 0) |
			       (reverse->is_co_routed ? PCEP_BIDIRECTIONAL_CO_ROUTED : 0);
}

static size_t
exclude_link(struct path_exclusion *out, const struct ted_graph *graph, uint32_t link,
	     unsigned kinds, struct path_ends ends)
{
	uint32_t node = graph->links[link].destination, reverse = graph->gauges[link].reverse;
	const char *id = graph->links[link].id;
	size_t count = 0;

	if (kinds & (PATH_LINK_DIVERSE | PATH_NODE_DIVERSE))
		out[count++].place = (struct path_place){ PATH_LINK, .name = id };
	if (count && reverse != TED_NONE)
		out[count++].place =
			(struct path_place){ PATH_LINK, .name = graph->links[reverse].id };
	if (kinds & PATH_NODE_DIVERSE && node != ends.source && node != ends.destination)
		out[count++].place =
			(struct path_place){ PATH_NODE, .name = graph->nodes[node].id };
	if (kinds & PATH_SRLG_DIVERSE && graph->links[link].srlgs.count)
		out[count++].place = (struct path_place){ PATH_SRLGS_OF_LINK, .name = id };
	return count;
}

/* A secondary path that replaces its primary has no LSP to be disjoint from, only a memory. */
static void
avoid_former_route(struct te_reader *reader, struct path_request *request, const struct leg *leg)
{
	const struct ledger *ledger = &leg->tunnel->tunnels->daemon->ledger;
	const struct lsp_path *former =
		plan_primary_of(&leg->tunnel->plan, leg->path, NULL)->former;
	struct path_exclusion *all;
	struct ted_numbers links;
	struct path_ends ends;
	struct error ignored;

	if (leg_kind(leg) != LEG_WORKING || leg->path->role != ROLE_SECONDARY || !former ||
	    !leg->path->disjointness)
		return;
	all = te_new(reader, request->exclusion_count + 4 * (size_t)former->account_count + 1,
		     sizeof(*all));
	if (!all || !lsp_path_resources(former, ledger, reader->arena, &links)) {
		te_no_memory(reader);
		return;
	}
	for (size_t i = 0; i < request->exclusion_count; i++)
		all[i] = request->exclusions[i];
	request->exclusions = all;
	path_find_ends(ledger->snapshot->graph, request, &ends, &ignored);
	vec_each(link, &links)
		if (*link < ledger->snapshot->graph->link_count)
			request->exclusion_count += exclude_link(all + request->exclusion_count,
								 ledger->snapshot->graph, *link,
								 leg->path->disjointness, ends);
}

static bool
specify(struct leg *leg, struct path_spec *spec, struct error *error)
{
	struct tunnel *tunnel = leg->tunnel;
	struct te_reader reader = { .arena = &tunnel->tunnels->scratch };

	plan_specify(&reader, &tunnel->plan, leg->path, tunnel->legs[LEG_WORKING].path, spec);
	join_protection(&reader, spec, leg);
	join_reverse(&reader, spec, leg);
	avoid_former_route(&reader, &spec->intent.request, leg);
	spec->intent.note = (struct intent_note){
		.tunnel = tunnel->name,
		.path = leg->path->name,
		.leg = (uint8_t)leg_kind(leg),
		.role = leg->path->role,
		.command = tunnel->command,
		.flags = tunnel->flags,
	};
	return te_reader_finish(&reader, NULL) || error_set(error, "%s", reader.error.text);
}

/* An LSP cannot be renamed, so a path with a name of its own gets another. */
static bool
put_named(struct leg *leg, const char *name, struct error *error)
{
	struct lsps *lsps = &leg->tunnel->tunnels->daemon->lsps;
	struct intent *intent = intent_find(lsps, name);
	struct path_spec spec;

	if (intent && intent->leg && intent->leg != leg) {
		if (!list_is_linked(&leg->tunnel->among_rivals))
			list_append(&leg->tunnel->tunnels->rivals, &leg->tunnel->among_rivals);
		return error_set(error, "tunnel %s has an LSP named %s already",
				 intent->leg->tunnel->name, name);
	}
	if (!specify(leg, &spec, error) || !intent_put(lsps, name, &spec.intent, error))
		return false;
	intent = intent_find(lsps, name);
	if (intent != leg->intent)
		leg_withdraw(leg);
	leg->intent = intent;
	intent->leg = leg;
	if (leg_kind(leg) == LEG_WORKING && !intent->first_choice) {
		intent->first_choice = leg->tunnel->first_choice;
		leg->tunnel->first_choice = NULL;
	}
	return true;
}

void
leg_put(struct leg *leg)
{
	struct writer name = { 0 };
	struct error error;

	leg_write_name(&name, &leg->tunnel->plan, leg_kind(leg), leg->path);
	leg->is_outdated =
		!(name.failed ? error_no_memory(&error) : put_named(leg, wr_text(&name), &error));
	activity_set_text(&leg->fault, leg->is_outdated ? error.text : NULL);
	wr_free(&name);
	arena_reset(&leg->tunnel->tunnels->scratch);
}

void
leg_withdraw(struct leg *leg)
{
	struct intent *intent = leg->intent;

	activity_set_text(&leg->fault, NULL);
	leg->has_been_up = false;
	if (!intent)
		return;
	leg->intent = NULL;
	intent->leg = NULL;
	intent_delete(intent);
	for (struct list *entry; (entry = list_pop(&leg->tunnel->tunnels->rivals));)
		tunnel_mark_due(CONTAINER_OF(entry, struct tunnel, among_rivals));
}

const struct intent_note *
leg_note_of(const struct intent *intent)
{
	const struct intent *wanted = intent->progress.is_deleted ? intent->successor : intent;

	return wanted && wanted->spec.note.tunnel ? &wanted->spec.note : NULL;
}

void
leg_recall(struct leg *leg)
{
	const struct intent_note *note = leg->intent ? leg_note_of(leg->intent) : NULL;

	leg->path = note ? plan_find(&leg->tunnel->plan, note->role, note->path) : NULL;
}

void
leg_adopt(struct tunnel *tunnel, struct intent *intent)
{
	const struct intent_note *note = leg_note_of(intent);
	struct leg *leg = &tunnel->legs[note->leg];

	leg->intent = intent;
	intent->leg = leg;
	tunnel->command = MIN(note->command, COMMAND_LOCKOUT);
	tunnel->flags = note->flags;
	leg_recall(leg);
}

/* Without memory the route is forgotten, which only leaves the other paths more freedom. */
void
leg_leave(struct leg *leg, bool is_to_blame)
{
	const struct lsp_path *route = leg_route(leg);
	struct tunnel_path *path = leg->path;
	struct arena arena = { 0 };
	struct path_route hops;

	if (is_to_blame) {
		path->has_relapsed = path->shunned_in == leg->tunnel->tunnels->topology;
		path->is_pardoned = false;
		path->shunned_in = leg->tunnel->tunnels->topology;
	}
	if (!route || path->former)
		return;
	if (lsp_path_route(route, &arena, &hops))
		path->former = lsp_path_new(hops, 0);
	if (path->former &&
	    !lsp_path_set_accounts(path->former, route->accounts, route->account_count))
		path_forget_former(path);
	arena_free(&arena);
}
