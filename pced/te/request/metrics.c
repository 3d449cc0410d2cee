/* Bounds on metrics, and which path is the best. */
#include <string.h>

#include "pced/te/request/parts.h"

#define ADDING_METRICS                                                                \
	{ TE_TYPE("path-metric-te"), TED_METRIC_TE },                                 \
		{ TE_TYPE("path-metric-igp"), TED_METRIC_IGP },                       \
		{ TE_TYPE("path-metric-hop"), TED_METRIC_HOPS },                      \
		{ TE_TYPE("path-metric-delay-average"), TED_METRIC_DELAY },           \
		{ TE_TYPE("path-metric-delay-minimum"), TED_METRIC_MIN_DELAY },       \
		{ TE_PACKET_TYPE("path-metric-delay-variation"), TED_METRIC_JITTER }, \
	{                                                                             \
		TE_PACKET_TYPE("path-metric-loss"), TED_METRIC_LOSS                   \
	}

#define OF_EACH_LINK 0x100 /* with a gauge */

enum {
	INCLUDES = TE_RESIDUAL + 1,
	EXCLUDES,
};

const struct te_meaning te_path_metrics[] = {
	ADDING_METRICS,
	{ TE_TYPE("path-metric-residual-bandwidth"), TE_RESIDUAL },
	{ 0 },
};

static struct path_bound
path_bound_of(unsigned metric, uint64_t limit)
{
	if (limit && metric == TED_METRIC_LOSS)
		limit = path_loss_bound((double)limit * TE_LOSS_UNIT / TED_PERCENT);
	return (struct path_bound){ limit != 0, limit };
}

static uint32_t
ceiling_of(unsigned gauge, uint64_t limit)
{
	limit = MIN(limit, UINT32_MAX) * (gauge == TED_METRIC_LOSS ? TE_LOSS_UNIT : 1);
	return (uint32_t)MIN(limit, TED_UNSTATED - 1);
}

/* A bound of 0 is none, and so lifts that of a weaker layer. */
void
te_read_bounds(struct translation *t, const struct yang_data *layer)
{
	static const struct te_meaning bounded[] = {
		ADDING_METRICS,
		{ TE_TYPE("link-metric-te"), OF_EACH_LINK | TED_METRIC_TE },
		{ TE_TYPE("link-metric-igp"), OF_EACH_LINK | TED_METRIC_IGP },
		{ TE_TYPE("link-metric-delay-average"), OF_EACH_LINK | TED_METRIC_DELAY },
		{ TE_TYPE("link-metric-delay-minimum"), OF_EACH_LINK | TED_METRIC_MIN_DELAY },
		{ TE_TYPE("link-metric-delay-maximum"), OF_EACH_LINK | TED_GAUGE_MAX_DELAY },
		{ TE_PACKET_TYPE("link-metric-delay-variation"), OF_EACH_LINK | TED_METRIC_JITTER },
		{ TE_PACKET_TYPE("link-metric-loss"), OF_EACH_LINK | TED_METRIC_LOSS },
		{ 0 },
	};

	te_each(entry, t->reader, layer, "path-metric-bounds/path-metric-bound") {
		uint64_t limit = te_number(t->reader, entry, "upper-bound").value;
		unsigned kind;

		if (!te_choose(t->reader, entry, "metric-type", bounded, &kind))
			continue;
		if (kind & OF_EACH_LINK)
			t->ceilings[kind - OF_EACH_LINK] = ceiling_of(kind - OF_EACH_LINK, limit);
		else
			t->path->request.bounds[kind] = path_bound_of(kind, limit);
	}
}

static void
read_wishes(struct translation *t, const struct yang_data *entry, unsigned kind, uint8_t weight)
{
	const char *list = kind == INCLUDES
				   ? "explicit-route-include-objects/route-object-include-object"
				   : "explicit-route-exclude-objects/route-object-exclude-object";
	enum path_wish_kind wish = kind == INCLUDES ? PATH_RATHER_PASS : PATH_RATHER_AVOID;
	struct path_include hop;

	te_each(object, t->reader, entry, list)
		if (te_read_hop(t->reader, object, &hop) && weight)
			te_wish(t, TE_OPTIMISED, (struct path_wish){ hop.place, wish, weight });
}

/* One metric alone needs no weight, and is searched faster without. */
static void
simplify_weights(struct path_request *request)
{
	unsigned count = 0, last = 0;

	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		if (request->weights[metric]) {
			count++;
			last = metric;
		}
	if (count == 1) {
		request->objective = (enum ted_metric)last;
		request->weights[last] = 0;
	}
}

static void
read_weights(struct translation *t, const struct yang_data *optimisations)
{
	static const struct te_meaning optimised[] = {
		ADDING_METRICS,
		{ TE_TYPE("path-metric-residual-bandwidth"), TE_RESIDUAL },
		{ TE_TYPE("path-metric-optimize-includes"), INCLUDES },
		{ TE_TYPE("path-metric-optimize-excludes"), EXCLUDES },
		{ 0 },
	};
	struct path_request *request = &t->path->request;

	te_each(entry, t->reader, optimisations, "optimization-metric") {
		struct ted_fact stated = te_number(t->reader, entry, "weight");
		uint8_t weight = stated.is_stated ? (uint8_t)stated.value : 1;
		unsigned kind;

		if (!te_choose(t->reader, entry, "metric-type", optimised, &kind))
			continue;
		if (kind < TED_METRICS)
			request->weights[kind] = weight;
		else if (kind != TE_RESIDUAL)
			read_wishes(t, entry, kind, weight);
		else if (weight)
			request->bottleneck = PATH_MOST_RESIDUAL;
	}
	simplify_weights(request);
}

static void
read_tie_metrics(struct translation *t, const struct yang_data *optimisations)
{
	struct path_request *request = &t->path->request;
	unsigned metric;

	te_each(entry, t->reader, optimisations, "tiebreakers/tiebreaker") {
		if (!te_choose(t->reader, entry, "tiebreaker-type", te_path_metrics, &metric))
			continue;
		if (metric != TE_RESIDUAL && request->tie_metric_count < TED_METRICS)
			request->tie_metrics[request->tie_metric_count++] = (uint8_t)metric;
		else if (yang_next_entry(entry))
			te_refuse(t->reader, TE_UNSUPPORTED, entry,
				  "the residual bandwidth can only be the last tiebreaker");
		else
			request->tie_breaker = PATH_MIN_FILL;
	}
}

static void
read_optimisations(struct translation *t, const struct yang_data *optimisations)
{
	static const struct te_meaning functions[] = {
		{ TE_TYPE("of-minimize-cost-path"), PATH_ANY_BOTTLENECK },
		{ TE_TYPE("of-minimize-load-path"), PATH_LEAST_LOAD },
		{ TE_TYPE("of-maximize-residual-bandwidth"), PATH_MOST_RESIDUAL },
		{ 0 },
	};
	struct path_request *request = &t->path->request;
	unsigned bottleneck = PATH_ANY_BOTTLENECK;

	t->path->has_objective = true;
	request->objective = TED_METRIC_TE;
	memset(request->weights, 0, sizeof(request->weights));
	request->tie_metric_count = 0;
	t->lists[TE_OPTIMISED].wishes.count = 0;
	te_choose(t->reader, optimisations, "objective-function/objective-function-type", functions,
		  &bottleneck);
	request->bottleneck = (enum path_bottleneck)bottleneck;
	read_weights(t, optimisations);
	read_tie_metrics(t, optimisations);
}

void
te_read_objective(struct translation *t, const struct yang_data *layer)
{
	static const struct te_meaning tie_breakers[] = {
		{ TE_TYPE("path-tiebreaker-minfill"), PATH_MIN_FILL },
		{ TE_TYPE("path-tiebreaker-maxfill"), PATH_MAX_FILL },
		{ TE_TYPE("path-tiebreaker-random"), PATH_RANDOM },
		{ 0 },
	};
	const struct yang_data *optimisations = yang_find(layer, "optimizations");
	unsigned tie_breaker;

	if (optimisations && optimisations->first_child)
		read_optimisations(t, optimisations);
	if (te_choose(t->reader, layer, "tiebreaker", tie_breakers, &tie_breaker))
		t->path->request.tie_breaker = (enum path_tie_breaker)tie_breaker;
}
