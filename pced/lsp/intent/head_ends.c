/*
 * Finds the peer that speaks for an intent's head end: the one that the settings name; else one
 * that connects from any address of the node; else one that has reported an LSP from there.
 *
 * Any router can report any head end, and must not thereby get the tunnels of another.  So reports
 * count only for a peer that is no node itself, and not against one whose LSPs pced still keeps.
 */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"
#include "pcep/words.h"

enum ground {
	NO_GROUND,
	BY_REPORT,
	BY_ADDRESS,
	BY_SETTINGS,
};

/* By node. */
struct speaker {
	struct peer *peer; /* NULL if it is absent */
	enum ground ground;
};

/* Returns whether any node has the address. */
static bool
nominate(struct speaker *speakers, const struct ted_graph *graph, struct peer *peer,
	 const struct addr *addr, enum ground ground)
{
	struct prefix host = prefix_of_host(addr);
	size_t count;
	const struct ted_address *owners = ted_addresses_in(graph, &host, &count);

	for (size_t i = 0; i < count; i++) {
		struct speaker *speaker = &speakers[owners[i].node];

		if (ground > speaker->ground || (ground == speaker->ground && !speaker->peer))
			*speaker = (struct speaker){ peer, ground };
	}
	return count > 0;
}

static void
follow_rule(struct speaker *speakers, const struct daemon *daemon, const struct head_end_rule *rule)
{
	const struct ted_graph *graph = daemon->ledger.snapshot->graph;
	struct peer *peer = peer_find(daemon, &rule->peer);

	for (uint32_t network = 0; network < graph->network_count; network++) {
		uint32_t node = ted_node_by_text(graph, network, rule->node);

		if (node < TED_AMBIGUOUS)
			speakers[node] =
				(struct speaker){ peer && peer_is_ready(peer) ? peer : NULL,
						  BY_SETTINGS };
	}
}

static struct speaker *
find_speakers(const struct lsps *lsps)
{
	const struct ted_graph *graph = lsps->daemon->ledger.snapshot->graph;
	struct speaker *speakers = calloc((size_t)graph->node_count + 1, sizeof(*speakers));

	if (!speakers)
		return NULL;
	list_each(entry, &lsps->daemon->peers) {
		struct peer *peer = CONTAINER_OF(entry, struct peer, entry);

		if (!peer_is_ready(peer) && !list_is_empty(&peer->lsps))
			nominate(speakers, graph, NULL, &peer->addr, BY_ADDRESS);
		if (!peer_is_ready(peer) ||
		    nominate(speakers, graph, peer, &peer->addr, BY_ADDRESS))
			continue;
		vec_each(head_end, &peer->head_ends)
			nominate(speakers, graph, peer, head_end, BY_REPORT);
	}
	for (size_t i = 0; i < lsps->settings.head_end_count; i++)
		follow_rule(speakers, lsps->daemon, &lsps->settings.head_ends[i]);
	return speakers;
}

static void
keep_waiting(struct intent *intent, const char *why)
{
	if (intent->obstacle && strcmp(intent->obstacle, why) == 0)
		return;
	activity_set_text(&intent->obstacle, why);
	log_info("tunnel %s waits: %s", intent->name, why);
}

static bool
can_initiate(const struct intent *intent, const struct peer *peer, struct error *why)
{
	size_t longest = peer->dialect->longest_name;

	if (!peer->may_initiate)
		return error_set(why, "it lacks the capability to instantiate LSPs");
	if (!pcep_set_has(peer->setup_types, intent->traits.setup_type))
		return error_set(why, "it lacks the capability for the setup type %s",
				 pcep_setup_type_words(intent->traits.setup_type));
	if (intent->spec.auto_bandwidth.is_enabled && !peer->has_auto_bandwidth)
		return error_set(why, "it lacks the capability for auto-bandwidth");
	if (longest && strlen(intent->name) > longest)
		return error_set(why, "it cuts names to %zu characters", longest);
	if (peer_max_lsps(peer) && peer->lsps_by_name.count >= peer_max_lsps(peer))
		return error_set(why, "it has as many LSPs as it may");
	return intent_suits(intent, peer, why);
}

/* The LSP that the intent is to have there, new or not. */
static struct lsp *
find_lsp(struct intent *intent, struct peer *peer, struct error *why)
{
	struct lsp *lsp = lsp_find_named(peer, intent->name);

	if (lsp)
		return intent_owns(intent, lsp, why) ? lsp : NULL;
	if (!can_initiate(intent, peer, why))
		return NULL;
	lsp = lsp_new(peer, intent->name);
	if (lsp)
		lsp->is_unborn = true;
	else
		error_no_memory(why);
	return lsp;
}

static void
settle_at(struct intent *intent, struct peer *peer)
{
	struct error why;
	struct lsp *lsp;

	if (intent->lsp && intent->lsp->peer->is_restored && !lsp_find_named(peer, intent->name)) {
		keep_waiting(intent, "the peer that had it before the restart is awaited");
		return;
	}
	/* It is stale, and its router is back from another address; or unborn, and deleted. */
	if (intent->lsp)
		lsp_free(intent->lsp);
	lsp = lsp_find_named(peer, intent->name);
	if (intent->progress.is_deleted && !(lsp && intent_owns(intent, lsp, &why))) {
		if (!peer->is_settling)
			intent_finish(intent);
		return;
	}
	lsp = find_lsp(intent, peer, &why);
	if (lsp) {
		intent_bind(intent, lsp);
		return;
	}
	error_locate(&why, "peer %s", addr_text(&peer->addr).s);
	keep_waiting(intent, why.text);
	intent->lsps->intents->awaits_removal = true;
}

/* A router that is back from another address has the LSP to show for it. */
static bool
may_take(const struct speaker *speaker, const struct intent *intent)
{
	const struct lsp *lsp = intent->lsp;

	return speaker->peer &&
	       (speaker->ground != BY_REPORT || !lsp || lsp->peer == speaker->peer ||
		lsp_find_named(speaker->peer, intent->name));
}

/* The destination may be unknown: that is for the search to explain. */
static void
review(struct intent *intent, const struct speaker *speakers)
{
	const struct ted_graph *graph = intent->lsps->daemon->ledger.snapshot->graph;
	struct path_ends ends;
	struct error why;

	if (intent->progress.is_deleted && !intent->progress.was_sent) {
		intent_finish(intent);
		return;
	}
	path_find_ends(graph, &intent->spec.request, &ends, &why);
	if (intent_is_remote(&intent->spec))
		ends.source = ends.destination;
	if (ends.source != TED_NONE && may_take(&speakers[ends.source], intent)) {
		settle_at(intent, speakers[ends.source].peer);
		return;
	}
	if (ends.source != TED_NONE)
		error_set(&why, "no peer that speaks for %s has synchronised",
			  graph->nodes[ends.source].name);
	intent->lsps->intents->awaits_removal |=
		ends.source != TED_NONE && speakers[ends.source].ground == BY_ADDRESS;
	keep_waiting(intent, why.text);
}

void
intents_review_due(struct lsps *lsps)
{
	struct intents *intents = lsps->intents;
	struct speaker *speakers;
	struct list due;

	if (list_is_empty(&intents->due) || !lsps->daemon->ledger.snapshot)
		return;
	speakers = find_speakers(lsps);
	if (!speakers) {
		timer_set(intents->review, lsps->settings.first_pause_ms);
		return;
	}
	list_init(&due);
	list_move_all(&due, &intents->due);
	for (struct list *entry; (entry = list_pop(&due));) {
		list_append(&intents->unsettled, entry);
		review(CONTAINER_OF(entry, struct intent, among_unsettled), speakers);
	}
	free(speakers);
}

void
intents_review_soon(struct lsps *lsps)
{
	struct intents *intents = lsps->intents;

	intents->awaits_removal = false;
	list_move_all(&intents->due, &intents->unsettled);
	if (!list_is_empty(&intents->due))
		event_defer(intents->review);
}

void
intents_review(struct lsps *lsps)
{
	intents_review_soon(lsps);
	intents_review_due(lsps);
}

void
intent_unsettle(struct intent *intent)
{
	list_remove(&intent->among_unsettled);
	list_append(&intent->lsps->intents->due, &intent->among_unsettled);
	event_defer(intent->lsps->intents->review);
}
