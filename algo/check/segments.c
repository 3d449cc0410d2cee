/* What a request asks of a list of segments, besides where it leads. */
#include <inttypes.h>

#include "algo/check/verdict.h"

/* The head end pushes the stack onto each link by which the first segment leaves it. */
static bool
check_depth(const struct ted_graph *graph, const struct path_request *request,
	    const struct path_trace *trace, struct error *why)
{
	uint64_t limit = request->max_segments.is_set ? request->max_segments.limit : UINT64_MAX;

	for (size_t i = 0; !request->ignores_msd && i < trace->first_segment_links; i++) {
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
	return check_depth(graph, request, trace, why);
}
