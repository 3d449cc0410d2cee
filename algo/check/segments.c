/* What a request asks of a list of segments, besides where it leads. */
#include <inttypes.h>

#include "algo/check/verdict.h"
#include "ted/detail.h"

/* RFC 9352 section 4.3: with an MSD of 0, the one entry goes into the destination address. */
static uint64_t
srv6_msd(const struct ted_graph *graph, const struct path_request *request, uint32_t head)
{
	uint64_t msd = ted_srv6_msd(graph, head, TED_MAX_H_ENCAPS);

	if (msd == TED_NO_MSD)
		msd = request->session_msd.is_set ? request->session_msd.limit : UINT64_MAX;
	return MAX(msd, 1);
}

/* The head end pushes the stack onto each link by which the first segment leaves it. */
static bool
check_depth(const struct ted_graph *graph, const struct path_request *request,
	    const struct path_trace *trace, struct error *why)
{
	uint64_t limit = request->max_segments.is_set ? request->max_segments.limit : UINT64_MAX;

	if (trace->is_srv6 && trace->links.count && !request->ignores_msd) {
		uint64_t msd = srv6_msd(graph, request, graph->links[trace->links.items[0]].source);

		if (trace->is_too_deep)
			return error_set(why, "its routing header is too long for the MSDs of %s",
					 graph->nodes[trace->too_deep_at].name);
		limit = MIN(limit, msd);
	}
	for (size_t i = 0;
	     !trace->is_srv6 && !request->ignores_msd && i < trace->first_segment_links; i++) {
		const struct ted_link *link = &graph->links[trace->links.items[i]];

		if (link->source != graph->links[trace->links.items[0]].source)
			continue;
		if (link->msd != TED_NO_MSD)
			limit = MIN(limit, link->msd);
		else if (graph->nodes[link->source].msd != TED_NO_MSD)
			limit = MIN(limit, graph->nodes[link->source].msd);
		else if (request->session_msd.is_set)
			limit = MIN(limit, request->session_msd.limit);
	}
	return trace->segments <= limit ||
	       error_set(why, "it has %zu segments, and the limit is %" PRIu64, trace->segments,
			 limit);
}

/* RFC 9933 section 5.2 */
static bool
check_algorithm(const struct ted_graph *graph, uint8_t number, const struct path_trace *trace,
		struct error *why)
{
	const struct ted_algorithm *algorithm = ted_algorithm_of(graph, number);

	for (unsigned other = 0; other <= UINT8_MAX; other++)
		if (other != number && ted_set_has(&trace->algorithms, (uint8_t)other))
			return error_set(why, "it has a SID of algorithm %u, not of %u", other,
					 number);
	if (number <= TED_STRICT_SPF)
		return true;
	if (!algorithm)
		return error_set(why, "the topology does not define algorithm %u", number);
	vec_each(link, &trace->links)
		if (algorithm->weights[*link] == TED_UNSTATED)
			return error_set(why, "link %s is no part of algorithm %u",
					 graph->links[*link].id, number);
	return true;
}

bool
verdict_on_segments(const struct ted_graph *graph, const struct path_request *request,
		    const struct path_trace *trace, struct error *why)
{
	if (request->enforces_protection && request->prefers_protection &&
	    trace->has_unprotected_sid)
		return error_set(why, "it has an unprotected SID");
	if (request->enforces_protection && !request->prefers_protection &&
	    trace->has_protected_sid)
		return error_set(why, "it has a protected SID");
	if (trace->has_split && (request->include_count || request->wish_count))
		return error_set(
			why,
			"it has places to pass, and an anycast SID that leads to several nodes");
	if (request->setup != PATH_RSVP_TE && request->algorithm.is_set &&
	    !request->algorithm.is_preferred &&
	    !check_algorithm(graph, request->algorithm.number, trace, why))
		return false;
	return check_depth(graph, request, trace, why);
}
