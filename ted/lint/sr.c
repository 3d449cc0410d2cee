/* Segment-routing data that routers would not forward by as its author expects. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "ted/labels.h"
#include "ted/lint/checks.h"

#define ALGORITHM "ietf-segment-routing-common:prefix-sid-algorithm-"

/* A prefix SID with its node. */
struct advert {
	const struct ted_node *node;
	const struct ted_prefix_sid *sid;
};

static void
check_node_sid(struct lint *lint, const struct ted_node_sid *sid, const struct ted_node *narrowest)
{
	const struct ted_node *owner = &lint->graph->nodes[sid->node];
	uint32_t value = sid->sid.value;

	if (sid->sid.kind == TED_SID_LABEL && owner->srgb.count &&
	    ted_block_index(&owner->srgb, value) == TED_NONE)
		lint_warn(lint, sid->origin,
			  "node %s: its absolute SID %" PRIu32 " is outside its SRGB", owner->id,
			  value);
	if (sid->sid.kind == TED_SID_GLOBAL_INDEX && narrowest &&
	    ted_sid_label(narrowest, sid->sid) == TED_NONE)
		lint_warn(lint, sid->origin,
			  "node %s: SID %" PRIu32 " is outside the SRGB of node %s", owner->id,
			  value, narrowest->id);
}

/* Every router must have a label for every index, so the smallest SRGB decides. */
void
lint_srgbs(struct lint *lint)
{
	const struct ted_graph *graph = lint->graph;
	struct narrowest {
		const struct ted_node *node;
		uint32_t size;
	} *of_origin = lint_alloc(lint, graph->file_network_count, sizeof(*of_origin));

	for (uint32_t i = 0; of_origin && i < graph->node_count; i++) {
		const struct ted_node *node = &graph->nodes[i];
		struct narrowest *least = &of_origin[node->origin];
		uint32_t size = ted_block_size(&node->srgb);

		if (size && (!least->node || size < least->size))
			*least = (struct narrowest){ node, size };
	}
	for (uint32_t i = 0; of_origin && i < graph->node_count; i++) {
		const struct ted_node *node = &graph->nodes[i];

		for (uint32_t s = 0; s < node->sid_count; s++)
			check_node_sid(lint, &node->sids[s], of_origin[node->origin].node);
	}
}

static bool
is_global_index(const struct ted_prefix_sid *sid)
{
	return sid->sid.kind == TED_SID_GLOBAL_INDEX && !sid->is_readvertised;
}

/* Whether paths know the SID's algorithm, so that the builder vets it. */
static bool
is_vetted(const struct ted_prefix_sid *sid)
{
	return sid->flex_algorithm ||
	       (sid->algorithm && (strcmp(sid->algorithm, ALGORITHM "shortest-path") == 0 ||
				   strcmp(sid->algorithm, ALGORITHM "strict-spf") == 0));
}

static void
check_range(struct lint *lint, struct advert advert)
{
	const struct ted_node *node = advert.node;
	const struct ted_prefix_sid *sid = advert.sid;
	uint64_t first = sid->sid.value, last = first + MAX(sid->range, 1) - 1;
	uint32_t size = ted_block_size(&node->srgb);

	if (first >= size && is_vetted(sid) && prefix_is_host(&sid->prefix))
		return;
	if (size && last >= size)
		lint_warn(lint, node->origin,
			  "node %s: SID %" PRIu64 " of %s/%u is outside the node's SRGB", node->id,
			  MAX(first, size), addr_text(&sid->prefix.addr).s, sid->prefix.length);
}

static void
check_collision(struct lint *lint, const struct advert *advert)
{
	const struct ted_prefix_sid *sid = advert->sid;
	const struct advert *rival;
	char index[sizeof("4294967295")];

	snprintf(index, sizeof(index), "%" PRIu32, sid->sid.value);
	rival = lint_claim(lint, advert->node->origin, index, advert);
	if (!rival || memcmp(&rival->sid->prefix, &sid->prefix, sizeof(sid->prefix)) == 0 ||
	    (is_vetted(sid) && is_vetted(rival->sid)))
		return;
	lint_warn(lint, advert->node->origin, "%s at node %s and %s at node %s both have SID %s",
		  addr_text(&rival->sid->prefix.addr).s, rival->node->id,
		  addr_text(&sid->prefix.addr).s, advert->node->id, index);
}

/* SIDs that no path uses, such as an unknown algorithm's, occupy the routers' labels all the same.
 */
void
lint_prefix_sids(struct lint *lint)
{
	for (uint32_t i = 0; i < lint->graph->node_count; i++) {
		const struct ted_node *node = &lint->graph->nodes[i];
		const struct ted_node_detail *detail = node->detail;
		struct advert *adverts =
			lint_alloc(lint, detail->prefix_sid_count, sizeof(*adverts));

		for (uint32_t s = 0; adverts && s < detail->prefix_sid_count; s++) {
			adverts[s] = (struct advert){ node, &detail->prefix_sids[s] };
			if (!is_global_index(adverts[s].sid))
				continue;
			check_range(lint, adverts[s]);
			check_collision(lint, &adverts[s]);
		}
	}
}

static bool
carries_sr(const struct ted_graph *graph, const struct ted_link *link)
{
	return link->sid_count ||
	       (graph->nodes[link->source].sid_count && graph->nodes[link->destination].sid_count);
}

void
lint_igp_metrics(struct lint *lint)
{
	const struct ted_graph *graph = lint->graph;

	for (uint32_t i = 0; i < graph->link_count; i++) {
		const struct ted_link *link = &graph->links[i];

		if (!link->has_igp_metric && !(ted_link_arc(graph, i)->flags & TED_ARC_NO_IGP) &&
		    carries_sr(graph, link))
			lint_warn(lint, link->origin,
				  "link %s has the default IGP metric, 1: label stacks are right "
				  "only if \"te-igp-metric\" is what the routers use",
				  link->id);
	}
}
