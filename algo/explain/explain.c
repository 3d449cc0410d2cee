#include "algo/explain/explain.h"

enum finding
inquest_try(struct inquest *inquest, const struct path_remedy *change, enum ted_metric aim)
{
	struct path_relaxed relaxed;

	if (!search_must_stop(&inquest->engine->search)) {
		path_relax(&relaxed, inquest->request, change);
		path_probe(inquest->engine, &inquest->context, &relaxed.request, aim,
			   &inquest->trial);
		if (inquest->trial.failure == PATH_OK)
			return FINDING_PATH;
		if (inquest->trial.failure == PATH_NOT_FOUND)
			return FINDING_NO_PATH;
	}
	inquest->is_cut_short = true;
	return FINDING_UNKNOWN;
}

enum finding
inquest_try_with(struct inquest *inquest, unsigned kept)
{
	return inquest_try(inquest,
			   &(struct path_remedy){ .dropped = inquest->constraints & ~kept },
			   TED_METRICS);
}

unsigned
inquest_dropped_with(const struct inquest *inquest, unsigned dropped)
{
	return dropped & PATH_SIDS ? dropped | (inquest->constraints & SEGMENT_CONSTRAINTS)
				   : dropped;
}

/* Ends that are one node, or in two networks, have their own words already. */
static bool
has_searchable_ends(const struct ted_graph *graph, struct path_ends ends)
{
	return ends.source != ends.destination &&
	       graph->nodes[ends.source].network == graph->nodes[ends.destination].network;
}

void
path_explain(struct path_engine *engine, const struct path_context *context,
	     const struct path_request *request, struct path_result *result)
{
	struct inquest inquest = { engine, *context, request, path_constraints_of(request),
				   .is_cut_short = false };

	if (result->failure != PATH_NOT_FOUND ||
	    !has_searchable_ends(context->snapshot->graph, result->ends))
		return;
	engine->search.deadline = inquest.context.deadline = path_deadline(context);
	engine->search.is_cancelled = context->is_cancelled;
	result->conflict = find_conflict(&inquest);
	find_remedies(&inquest, result);
	put_into_words(&inquest, result);
	path_result_free(&inquest.trial);
}
