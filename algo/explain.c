#include "algo/explain.h"

#include <inttypes.h>

#include "base/writer.h"

#define LAST_CONSTRAINT PATH_DEPTH

/* The query with only those constraints. */
static struct query
relaxed(const struct query *query, unsigned constraints, enum ted_metric objective)
{
	struct query copy = *query;

	copy.objective = objective;
	query_enforce(&copy, constraints);
	return copy;
}

/* Drops each constraint that the refusal does not depend on; the costly SR ones go first. */
static unsigned
find_conflict(struct search *search, const struct query *query)
{
	unsigned conflict = query->constraints;
	struct query trial =
		relaxed(query, conflict & ~(unsigned)(PATH_SIDS | PATH_DEPTH), query->objective);

	if (trial.constraints != conflict && search_best(search, &trial) == SEARCH_NONE)
		conflict = trial.constraints;
	for (unsigned bit = LAST_CONSTRAINT; bit; bit >>= 1) {
		if (!(conflict & bit) || bit == PATH_SIDS)
			continue;
		trial = relaxed(query, conflict & ~bit, query->objective);
		if (search_best(search, &trial) == SEARCH_NONE)
			conflict &= ~bit;
	}
	return conflict;
}

static void
describe(struct writer *out, const struct query *query, unsigned constraint)
{
	const struct path_request *request = query->request;
	enum ted_metric metric = (enum ted_metric)__builtin_ctz(constraint);

	if (constraint == PATH_BANDWIDTH)
		wr_printf(out, "has %s free at priority %u", bandwidth_text(request->bandwidth).s,
			  request->priority);
	else if (constraint == PATH_AFFINITIES)
		wr_printf(out, "matches the affinities");
	else if (constraint == PATH_EXCLUSIONS)
		wr_printf(out, "avoids what is excluded");
	else if (constraint == PATH_SIDS)
		wr_printf(out, "can be written with the topology's SIDs");
	else if (constraint == PATH_DEPTH)
		wr_printf(out, "fits the limit on segments (MSD)");
	else
		wr_printf(out, "keeps its %s within %s", path_metric_name(metric),
			  path_metric_text(metric, request->bounds[metric].limit).s);
}

/* For the first bound or depth in the conflict: what would do, with all else as it was asked. */
static void
suggest(struct writer *out, struct search *search, const struct query *query, unsigned conflict)
{
	struct query trial;

	if (conflict & PATH_DEPTH) {
		trial = relaxed(query, query->constraints & ~(unsigned)PATH_DEPTH,
				query->objective);
		if (search_best(search, &trial) == SEARCH_FOUND)
			wr_printf(out, "; the best path needs %zu segments", search->steps.count);
		return;
	}
	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++) {
		if (!(conflict & 1U << metric))
			continue;
		trial = relaxed(query, query->constraints & ~(1U << metric), metric);
		trial.needs_delay |= query->needs_delay;
		trial.has_rare_tests |= query->needs_delay;
		if (search_best(search, &trial) == SEARCH_FOUND) {
			wr_printf(out, "; the least possible %s is %s", path_metric_name(metric),
				  path_metric_text(metric, search->cost).s);
			return;
		}
	}
}

static void
mention_missing_delays(struct writer *out, const struct query *query)
{
	const struct ted_graph *graph = query->graph;
	uint32_t missing = 0;

	for (uint32_t link = 0; link < graph->link_count; link++)
		missing += ted_link_arc(graph, link)->metric[TED_METRIC_DELAY] == TED_UNSTATED;
	if (missing)
		wr_printf(out,
			  "; links that state no delay are not used (%" PRIu32 " of %" PRIu32 ")",
			  missing, graph->link_count);
}

unsigned
explain_query(struct search *search, const struct query *query, struct error *why)
{
	unsigned conflict = find_conflict(search, query);
	unsigned untold = conflict & PATH_DEPTH ? conflict & ~(unsigned)PATH_SIDS : conflict;
	struct writer text = { 0 };

	if (!conflict)
		wr_printf(&text, ": no chain of working links%s leads there",
			  query->graph->matrix_count ? " and allowed turns" : "");
	for (bool is_first = true; untold; is_first = false) {
		unsigned constraint = untold & -untold;

		untold &= ~constraint;
		wr_printf(&text, "%s", is_first ? " " : untold ? ", " : " and ");
		describe(&text, query, constraint);
	}
	suggest(&text, search, query, conflict);
	if (query->needs_delay)
		mention_missing_delays(&text, query);
	if (query->needs_addresses)
		wr_printf(&text,
			  "; links whose far end has no address for an ERO are not used (%" PRIu32
			  " of %" PRIu32 ")",
			  query->graph->unaddressed_link_count, query->graph->link_count);
	error_set(why, "no path from %s to %s%s", query->graph->nodes[query->ends.source].name,
		  query->graph->nodes[query->ends.destination].name, wr_text(&text));
	wr_free(&text);
	return conflict;
}
