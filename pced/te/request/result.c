#include "pced/te/request/result.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "algo/set/set.h"
#include "pced/te/request/parts.h"
#include "yang/output/draft29.h"

#define FOUND "computed-paths-properties/computed-path-properties"

struct te_found
te_found_of(const struct ted_snapshot *snapshot, const struct path_request *request,
	    const struct path_result *result)
{
	const struct path_trace *trace = &result->trace;

	return (struct te_found){
		.snapshot = snapshot,
		.route = path_route_of(result),
		.steps = result->steps.items,
		.step_count = result->steps.count,
		.links = { trace->links.items, (uint32_t)trace->links.count },
		.shares = { trace->shares.items, (uint32_t)trace->shares.count },
		.cost = trace->cost,
		.is_segment_routed = request->setup != PATH_RSVP_TE,
		.bandwidth = result->bandwidth,
		.priority = request->priority,
	};
}

/* What the path's fullest link has free before the path is booked; TED_UNLIMITED if none says. */
static uint64_t
residual_of(const struct te_found *found)
{
	const uint64_t *offer = found->snapshot->graph->offer[found->priority];
	uint64_t least = TED_UNLIMITED;

	for (uint32_t i = 0; i < found->links.count; i++) {
		uint32_t link = found->links.items[i];
		struct ted_load load = ted_load_of(found->snapshot, link);

		if (offer[link] != TED_UNLIMITED)
			least = MIN(least, offer[link] - MIN(offer[link], load.booked + load.held));
	}
	return least;
}

static uint64_t
metric_of(const struct te_found *found, unsigned metric, struct te_wanted wanted)
{
	if (metric == TE_RESIDUAL)
		return wanted.residual && found->snapshot ? residual_of(found) : PATH_UNKNOWN_COST;
	if (!found->cost || found->cost[metric] == PATH_UNKNOWN_COST)
		return PATH_UNKNOWN_COST;
	if (metric != TED_METRIC_LOSS)
		return found->cost[metric];
	return ((uint64_t)llround(path_loss_percent(found->cost[metric]) * TED_PERCENT) +
		TE_LOSS_UNIT - 1) /
	       TE_LOSS_UNIT;
}

static void
put_metrics(struct yang_builder *builder, struct yang_data *properties,
	    const struct te_found *found, struct te_wanted wanted)
{
	for (const struct te_meaning *row = te_path_metrics; row->value; row++) {
		uint64_t value = metric_of(found, row->meaning, wanted);
		struct yang_data *entry;

		if (value == PATH_UNKNOWN_COST)
			continue;
		entry = yang_add(builder, properties, "path-metric");
		yang_put(builder, entry, "metric-type", row->value);
		yang_put_number(builder, entry, "accumulative-value", value);
	}
}

static void
put_srlgs(struct yang_builder *builder, struct yang_data *properties, const struct te_found *found)
{
	const struct ted_graph *graph = found->snapshot->graph;
	struct yang_data *entry = yang_add(builder, properties, "path-srlgs-lists/path-srlgs-list");
	VEC(uint32_t) all = { 0 };

	for (uint32_t i = 0; i < found->links.count + found->shares.count; i++) {
		uint32_t id = i < found->links.count ? found->links.items[i]
						     : found->shares.items[i - found->links.count];
		struct ted_numbers srlgs = { 0 };

		if (id < graph->link_count)
			srlgs = graph->links[id].srlgs;
		else if (id - graph->link_count < graph->turn_count)
			srlgs = graph->turns[id - graph->link_count].srlgs;
		for (uint32_t j = 0; j < srlgs.count; j++)
			if (!vec_push(&all, srlgs.items[j]))
				yang_run_out(builder);
	}
	vec_sort(&all, compare_u32);
	yang_put(builder, entry, "usage", TE_TYPE("route-include-object"));
	for (size_t i = 0; i < all.count; i++)
		if (i == 0 || all.items[i] != all.items[i - 1])
			yang_put_number(builder, entry, "values", all.items[i]);
	vec_free(&all);
}

/* One word of the groups that any link has, or that all have. */
static uint32_t
groups_of(const struct te_found *found, uint32_t word, bool is_of_all)
{
	uint32_t bits = is_of_all && found->links.count ? UINT32_MAX : 0;

	for (uint32_t i = 0; i < found->links.count; i++) {
		struct ted_numbers own =
			found->snapshot->graph->links[found->links.items[i]].affinity;
		uint32_t more = word < own.count ? own.items[word] : 0;

		bits = is_of_all ? bits & more : bits | more;
	}
	return bits;
}

static void
put_affinity(struct yang_builder *builder, struct yang_data *properties,
	     const struct te_found *found, bool is_of_all)
{
	struct yang_data *entry =
		yang_add(builder, properties, "path-affinities-values/path-affinities-value");
	struct writer text = { 0 };
	uint32_t words = 1;

	for (uint32_t i = 0; i < found->links.count; i++)
		words = MAX(words,
			    found->snapshot->graph->links[found->links.items[i]].affinity.count);
	while (words--) {
		uint32_t bits = groups_of(found, words, is_of_all);

		wr_printf(&text, "%02x:%02x:%02x:%02x%s", bits >> 24, bits >> 16 & 0xff,
			  bits >> 8 & 0xff, bits & 0xff, words ? ":" : "");
	}
	yang_put(builder, entry, "usage",
		 is_of_all ? TE_TYPE("resource-aff-include-all")
			   : TE_TYPE("resource-aff-include-any"));
	yang_put(builder, entry, "value", text.failed ? yang_run_out(builder) : wr_text(&text));
	wr_free(&text);
}

static void
put_diversity(struct yang_builder *builder, struct yang_data *properties, unsigned diversity)
{
	char bits[sizeof(" node link srlg")];

	snprintf(bits, sizeof(bits), "%s%s%s", diversity & PATH_NODE_DIVERSE ? " node" : "",
		 diversity & PATH_LINK_DIVERSE ? " link" : "",
		 diversity & PATH_SRLG_DIVERSE ? " srlg" : "");
	if (bits[0])
		yang_put(builder, properties, "disjointness-type", bits + 1);
}

void
te_put_found(struct yang_builder *builder, struct yang_data *holder, const struct te_found *found,
	     struct te_wanted wanted)
{
	struct yang_data *entry = yang_add(builder, holder, FOUND), *properties;
	char bandwidth[24];

	yang_put_number(builder, entry, "k-index", yang_count(holder, FOUND));
	properties = yang_add(builder, entry, "path-properties");
	put_metrics(builder, properties, found, wanted);
	if (wanted.affinities && found->snapshot) {
		put_affinity(builder, properties, found, false);
		put_affinity(builder, properties, found, true);
	}
	if (wanted.srlgs && found->snapshot)
		put_srlgs(builder, properties, found);
	te_put_route(builder, properties, "path-route-objects/path-route-object", found);
	snprintf(bandwidth, sizeof(bandwidth), "%" PRIu64, found->bandwidth);
	if (found->bandwidth)
		yang_put(builder, properties, "te-bandwidth/generic", bandwidth);
	put_diversity(builder, properties, found->diversity);
	if (found->computed_at)
		yang_put_time(builder, properties, "last-computed-timestamp", found->computed_at);
}

/* Only draft -29 has an identity for no server. */
struct te_identity
te_failure_identity(enum path_failure failure)
{
	struct te_identity identity;

	snprintf(identity.s, sizeof(identity.s), TE_TYPE("%s"),
		 path_failure_info(failure == PATH_NO_SERVER ? PATH_PCE_UNAVAILABLE : failure)
			 ->identity);
	return identity;
}

void
te_put_failure(struct yang_builder *builder, struct yang_data *holder, enum path_failure failure,
	       const char *description, uint64_t milliseconds)
{
	struct yang_data *entry =
		yang_add(builder, holder, "computed-path-error-infos/computed-path-error-info");

	yang_put(builder, entry, "error-reason", te_failure_identity(failure).s);
	if (failure == PATH_NO_SERVER && !builder->failed && entry)
		entry->last_child->number = DRAFT29_NO_SERVER;
	yang_put(builder, entry, "error-description",
		 description && description[0] ? description : path_failure_info(failure)->words);
	if (milliseconds)
		yang_put_time(builder, entry, "error-timestamp", milliseconds);
}
