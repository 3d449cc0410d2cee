/* A conflict and its remedies as one sentence. */
#include <inttypes.h>

#include "algo/explain/explain.h"

static const struct wording {
	unsigned constraint;
	const char *name;      /* "without ..." */
	const char *predicate; /* "no path ..." */
} wordings[] = {
	{ PATH_BANDWIDTH, "the bandwidth", NULL },
	{ PATH_AFFINITIES, "the affinities", "matches the affinities" },
	{ PATH_EXCLUSIONS, "the exclusions", "avoids what is excluded" },
	{ PATH_INCLUDES, "what is included", "passes what is included without a loop" },
	{ PATH_LINK_PROTECTION, "the link protection", "has that protection on every link" },
	{ PATH_ENFORCED_PROTECTION, "enforced protection", "has the protection that is enforced" },
	{ PATH_BOTH_WAYS, "the way back", "has the same way back" },
	{ PATH_ALGORITHM, "the SR algorithm", "keeps to the SR algorithm" },
	{ PATH_SIDS, "segment routing", "can be written with the topology's SIDs" },
	{ PATH_DEPTH, "the limit on segments", "fits the limit on segments (MSD)" },
};

static const struct wording *
wording_of(unsigned constraint)
{
	const struct wording *wording = wordings;

	while (wording->constraint != constraint)
		wording++;
	return wording;
}

void
path_constraint_print(struct writer *out, unsigned constraint)
{
	if (metric_of_constraint(constraint) < TED_METRICS)
		wr_printf(out, "the bound on %s",
			  path_metric_name(metric_of_constraint(constraint)));
	else if (gauge_of_constraint(constraint) < TED_GAUGES)
		wr_printf(out, "the limit on a link's %s",
			  path_metric_name(gauge_of_constraint(constraint)));
	else
		wr_printf(out, "%s", wording_of(constraint)->name);
}

static uint32_t
ceiling_of(const struct path_request *request, unsigned gauge)
{
	uint32_t limit = UINT32_MAX;

	for (size_t i = 0; i < request->ceiling_count; i++)
		if (request->ceilings[i].gauge == gauge)
			limit = MIN(limit, request->ceilings[i].limit);
	return limit;
}

static void
say_predicate(struct writer *out, const struct path_request *request, unsigned constraint)
{
	enum ted_metric metric = metric_of_constraint(constraint);
	unsigned gauge = gauge_of_constraint(constraint);

	if (metric < TED_METRICS)
		wr_printf(out, "keeps its %s within %s", path_metric_name(metric),
			  path_metric_text(metric, request->bounds[metric].limit).s);
	else if (gauge < TED_GAUGES)
		wr_printf(out, "keeps each link's %s within %s", path_metric_name(gauge),
			  path_gauge_text(gauge, ceiling_of(request, gauge)).s);
	else if (constraint == PATH_BANDWIDTH)
		wr_printf(out, "has %s free at priority %u", bandwidth_text(request->bandwidth).s,
			  request->priority);
	else
		wr_printf(out, "%s", wording_of(constraint)->predicate);
}

/* PATH_SIDS goes without saying beside what depends on it. */
static void
say_conflict(struct writer *out, const struct path_request *request, unsigned conflict)
{
	unsigned untold =
		conflict & SEGMENT_CONSTRAINTS ? conflict & ~(unsigned)PATH_SIDS : conflict;

	for (bool is_first = true; untold; is_first = false) {
		unsigned constraint = untold & -untold;

		untold &= ~constraint;
		wr_printf(out, "%s", is_first ? " " : untold ? ", " : " and ");
		say_predicate(out, request, constraint);
	}
}

static void
say_dropped(struct writer *out, unsigned dropped)
{
	unsigned untold = dropped & PATH_SIDS ? dropped & ~(unsigned)SEGMENT_CONSTRAINTS : dropped;

	for (bool is_first = true; untold; is_first = false) {
		unsigned constraint = untold & -untold;

		untold &= ~constraint;
		wr_printf(out, "%s", is_first ? "without " : untold ? ", " : " and ");
		path_constraint_print(out, constraint);
	}
}

static void
say_bottleneck(struct writer *out, const struct ted_graph *graph, uint32_t resource)
{
	wr_printf(out, "; the bottleneck is ");
	if (resource < graph->link_count)
		wr_printf(out, "%s to %s", graph->nodes[graph->links[resource].source].name,
			  graph->nodes[graph->links[resource].destination].name);
	else
		ted_resource_print(out, graph, resource);
}

/* Ten digits are printed, and rounding up would name a rate that does not fit. */
static uint64_t
printable(uint64_t bandwidth)
{
	uint64_t step = 1;

	for (uint64_t rest = bandwidth / 1250000000; rest; rest /= 10)
		step = step == 1 ? 5 : 10 * step;
	return bandwidth - bandwidth % step;
}

static void
say_nearest(struct writer *out, const struct path_remedy *remedy)
{
	enum ted_metric metric = metric_of_constraint(remedy->eased);
	unsigned gauge = gauge_of_constraint(remedy->eased);

	if (metric < TED_METRICS)
		wr_printf(out, "the least possible %s is %s", path_metric_name(metric),
			  path_metric_text(metric, remedy->value).s);
	else if (gauge < TED_GAUGES)
		wr_printf(out, "a link's %s of %s must be allowed", path_metric_name(gauge),
			  path_gauge_text(gauge, remedy->value).s);
	else if (remedy->eased == PATH_BANDWIDTH)
		wr_printf(out, "at most %s fits", bandwidth_text(printable(remedy->value)).s);
	else
		wr_printf(out, "it takes at least %" PRIu64 " segment%s", remedy->value,
			  remedy->value == 1 ? "" : "s");
}

static void
say_remedy(struct writer *out, const struct ted_graph *graph, const struct path_remedy *remedy)
{
	wr_printf(out, "%s", remedy->eased ? "" : "there is one ");
	say_dropped(out, remedy->dropped);
	if (!remedy->eased)
		return;
	wr_printf(out, "%s", remedy->dropped ? ", " : "");
	say_nearest(out, remedy);
	if (remedy->bottleneck != TED_NONE)
		say_bottleneck(out, graph, remedy->bottleneck);
}

static void
mention_unstated(struct writer *out, const struct ted_graph *graph, unsigned gauge)
{
	uint32_t missing = 0;

	for (uint32_t link = 0; link < graph->link_count; link++)
		missing += ted_gauge_of(graph, ted_link_arc(graph, link), gauge) == TED_UNSTATED;
	if (missing)
		wr_printf(out, "; links that state no %s are not used (%" PRIu32 " of %" PRIu32 ")",
			  path_metric_name(gauge), missing, graph->link_count);
}

static void
mention_unused_links(struct writer *out, const struct ted_graph *graph,
		     const struct path_request *request)
{
	for (unsigned rest = path_gauges_needed(request); rest; rest &= rest - 1)
		mention_unstated(out, graph, (unsigned)__builtin_ctz(rest));
	if (request->needs_route && request->setup == PATH_RSVP_TE && graph->unaddressed_link_count)
		wr_printf(out,
			  "; links whose far end has no address for an ERO are not used (%" PRIu32
			  " of %" PRIu32 ")",
			  graph->unaddressed_link_count, graph->link_count);
}

void
put_into_words(const struct inquest *inquest, struct path_result *result)
{
	const struct ted_graph *graph = inquest->context.snapshot->graph;
	struct writer text = { 0 };

	if (!result->conflict)
		wr_printf(&text, ": no chain of working links%s leads there",
			  graph->matrix_count ? " and allowed turns" : "");
	say_conflict(&text, inquest->request, result->conflict);
	vec_each(remedy, &result->remedies) {
		wr_printf(&text, remedy == result->remedies.items ? "; " : "; or else ");
		say_remedy(&text, graph, remedy);
	}
	mention_unused_links(&text, graph, inquest->request);
	if (inquest->is_cut_short)
		wr_printf(&text, "; a limit ended the search for a closer explanation");
	error_set(&result->why, "no path from %s to %s%s", graph->nodes[result->ends.source].name,
		  graph->nodes[result->ends.destination].name, wr_text(&text));
	wr_free(&text);
}
