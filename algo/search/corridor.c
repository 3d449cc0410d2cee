/*
 * The nodes that an answer can pass, each with its exact distance to the destination.
 *
 * One backward A* for each limited metric keeps the nodes through which some path stays within
 * that limit.  An answer passes only nodes that all of them keep, so each looks only at what the
 * one before it left.
 */
#include "algo/search/search.h"

static void
narrow(struct search *search, const struct query *query, enum ted_metric metric,
       const struct ted_estimate *estimate)
{
	struct visit *visits = search->visits[TED_BACKWARD];
	heap_t *queue = &search->queues[TED_BACKWARD];
	uint32_t stamp = ++search->stamp, wider = search->corridor_stamp;

	queue->count = 0;
	visits[query->ends.destination] = (struct visit){ 0, stamp, TED_NONE };
	heap_push(queue, 0, 0, query->ends.destination);
	while (queue->count) {
		uint32_t node = heap_pop(queue).item;
		struct corridor_node *place = &search->corridor[node];

		if (place->stamp == stamp)
			continue;
		place->stamp = stamp;
		place->to_go[metric] = visits[node].cost;
		place->partials = TED_NONE;
		ted_each_arc(arc, query->graph, TED_BACKWARD, node) {
			struct visit *before = &visits[arc->node];
			uint64_t cost = visits[node].cost + arc->metric[metric], whole;

			if ((before->stamp == stamp && before->cost <= cost) ||
			    (search->tracked && search->corridor[arc->node].stamp != wider))
				continue;
			whole = cost + ted_at_least(estimate, query->ends.source, arc->node);
			if (whole > search->limits[metric] || !query_admits(query, arc))
				continue;
			*before = (struct visit){ cost, stamp, arc->link };
			heap_push(queue, whole, 0, arc->node);
		}
	}
	search->corridor_stamp = stamp;
	search->tracked |= 1U << metric;
}

enum search_status
corridor_lay(struct search *search, const struct query *query, uint64_t limit)
{
	if (!search->corridor)
		search->corridor = calloc(search->node_capacity, sizeof(*search->corridor));
	if (!search->corridor)
		return SEARCH_TOO_LARGE;
	search->tracked = 0;
	/* The objective goes last, when a corridor without a limit is already narrow. */
	for (unsigned i = 1; i <= TED_ARC_METRICS; i++) {
		enum ted_metric metric = (query->objective + i) % TED_ARC_METRICS;
		uint64_t *own = &search->limits[metric];
		const struct ted_estimate *estimate;

		*own = query_is_bounded(query, metric) ? query->request->bounds[metric].limit
						       : SEARCH_UNLIMITED;
		if (metric == query->objective)
			*own = MIN(*own, limit);
		else if (!query_is_bounded(query, metric))
			continue;
		estimate = ted_estimate_of(query->graph, metric);
		if (!estimate)
			return SEARCH_TOO_LARGE;
		narrow(search, query, metric, estimate);
		if (search->corridor[query->ends.source].stamp != search->corridor_stamp)
			return SEARCH_NONE;
	}
	return SEARCH_FOUND;
}
