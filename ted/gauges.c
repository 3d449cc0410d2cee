#include "ted/gauges.h"

#include <math.h>
#include <string.h>

#include "ted/facts.h"

const char *
ted_protection_name(enum ted_protection protection)
{
	static const char *const names[TED_PROTECTIONS] = {
		"extra-traffic", "unprotected", "shared", "1-for-1", "1-plus-1", "enhanced",
	};

	return names[protection];
}

static enum ted_protection
protection_of(const char *identity)
{
	static const char stem[] = "ietf-te-types:link-protection-";

	if (identity && strncmp(identity, stem, strlen(stem)) == 0)
		for (enum ted_protection kind = 0; kind < TED_PROTECTIONS; kind++)
			if (strcmp(identity + strlen(stem), ted_protection_name(kind)) == 0)
				return kind;
	return TED_UNPROTECTED;
}

static struct ted_fact
either(struct ted_fact first, struct ted_fact second)
{
	return first.is_stated ? first : second;
}

/* Rounded up, so that no link passes a ceiling that it exceeds. */
static struct ted_fact
share_of(struct ted_fact part, struct ted_fact whole)
{
	long double share;

	if (!part.is_stated || !whole.is_stated || whole.value == 0)
		return (struct ted_fact){ 0 };
	share = ceill((long double)part.value * (100 * TED_PERCENT) / (long double)whole.value);
	return TED_STATED((uint64_t)fminl(share, UINT32_MAX));
}

/* RFC 8233 section 3.2.2: what is utilised, less the traffic that has no reservation. */
static struct ted_fact
reserved_traffic(const struct ted_performance *measured)
{
	uint64_t residual = measured->residual.value;
	uint64_t unreserved = residual - MIN(residual, measured->available.value);

	return (struct ted_fact){
		measured->utilised.is_stated && measured->residual.is_stated &&
			measured->available.is_stated,
		measured->utilised.value - MIN(measured->utilised.value, unreserved),
	};
}

static void
set_gauge(struct ted_gauges *gauges, unsigned gauge, struct ted_fact fact)
{
	gauges->value[gauge - TED_ARC_METRICS] =
		fact.is_stated ? (uint32_t)MIN(fact.value, TED_UNSTATED - 1) : TED_UNSTATED;
}

struct ted_gauges
ted_gauges_from(const struct ted_link_facts *facts)
{
	static const struct ted_performance unmeasured;
	const struct ted_performance *measured =
		facts->detail->performance ? facts->detail->performance : &unmeasured;
	struct ted_fact reservable = either(facts->reservable, facts->max_bandwidth);
	struct ted_gauges gauges = {
		.reservable = reservable.is_stated ? reservable.value : TED_UNLIMITED,
		.reverse = TED_NONE,
		.protection = (uint8_t)protection_of(facts->detail->protection),
	};

	set_gauge(&gauges, TED_METRIC_JITTER, measured->delay_variation);
	set_gauge(&gauges, TED_METRIC_LOSS, measured->loss);
	set_gauge(&gauges, TED_METRIC_MIN_DELAY,
		  either(measured->min_delay, either(facts->delay, measured->delay)));
	set_gauge(&gauges, TED_GAUGE_MAX_DELAY, measured->max_delay);
	set_gauge(&gauges, TED_GAUGE_UTILISATION,
		  share_of(measured->utilised, either(facts->max_bandwidth, reservable)));
	set_gauge(&gauges, TED_GAUGE_RESERVED_UTILISATION,
		  share_of(reserved_traffic(measured), reservable));
	return gauges;
}

/* How many ports the two links are known to share; -1 if they are known to differ in one. */
static int
ports_in_common(const struct ted_link *link, const struct ted_link *back)
{
	const uint32_t pairs[2][2] = { { link->local.port, back->remote.port },
				       { link->remote.port, back->local.port } };
	int common = 0;

	for (size_t i = 0; i < COUNT_OF(pairs); i++) {
		if (pairs[i][0] == TED_NONE || pairs[i][1] == TED_NONE)
			continue;
		if (pairs[i][0] != pairs[i][1])
			return -1;
		common++;
	}
	return common;
}

/* The one link back that fits best.  Between parallel links without ports nothing decides. */
static uint32_t
likeliest_reverse(const struct ted_graph *graph, uint32_t id)
{
	const struct ted_link *link = &graph->links[id];
	const uint32_t *first = graph->first_arc[TED_FORWARD],
		       *entering = graph->first_arc[TED_BACKWARD];
	/* A hub has thousands of links: look from the other end. */
	bool is_from_far_end = first[link->destination + 1] - first[link->destination] <=
			       entering[link->source + 1] - entering[link->source];
	enum ted_direction side = is_from_far_end ? TED_FORWARD : TED_BACKWARD;
	uint32_t from = is_from_far_end ? link->destination : link->source;
	uint32_t to = is_from_far_end ? link->source : link->destination, found = TED_NONE;
	int best = -1;

	ted_each_arc(arc, graph, side, from) {
		int common = arc->node == to ? ports_in_common(link, &graph->links[arc->link]) : -1;

		if (common >= 0 && common >= best)
			found = common > best ? arc->link : TED_NONE;
		best = MAX(best, common);
	}
	return found;
}

void
ted_gauges_pair(const struct ted_graph *graph, struct ted_gauges *gauges)
{
	for (uint32_t link = 0; link < graph->link_count; link++)
		gauges[link].reverse = likeliest_reverse(graph, link);
	for (uint32_t link = 0; link < graph->link_count; link++)
		if (gauges[link].reverse != TED_NONE &&
		    gauges[gauges[link].reverse].reverse != link)
			gauges[link].reverse = TED_NONE;
}
