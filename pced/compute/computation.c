#include "pced/compute/computation.h"

void
computation_init(struct computation *computation, const struct job_kind *kind,
		 struct demand *demand, bool books)
{
	computation->job.kind = kind;
	computation->job.reads_ledger = path_reads_ledger(&demand->request);
	computation->job.books = books && demand->request.bandwidth > 0;
	computation->demand = demand_share(demand);
}

void
computation_free(struct computation *computation)
{
	demand_release(computation->demand);
	vec_free(&computation->credits);
	vec_free(&computation->present);
	path_result_free(&computation->result);
}

/* Without memory there is no credit, which can refuse a path but never overbook one. */
static void
take_credits(struct computation *computation, const struct booking *own)
{
	if (!own || !booking_credits(own, &computation->credits))
		computation->credits.count = 0;
}

void
computation_prepare(struct computation *computation, const struct ledger *ledger,
		    const struct booking *own)
{
	take_credits(computation, own);
	computation->has_holds = ledger->hold_count > 0;
}

static struct path_context
context_of(const struct computation *computation)
{
	return (struct path_context){
		.snapshot = computation->job.snapshot,
		.credits = computation->credits.items,
		.credit_count = computation->credits.count,
		.has_holds = computation->has_holds,
		.is_cancelled = &computation->job.is_cancelled,
		.present = { computation->present.items, (uint32_t)computation->present.count },
	};
}

static void
explain(struct job *job, struct path_engine *engine)
{
	struct computation *computation = CONTAINER_OF(job, struct computation, job);
	struct path_context context = context_of(computation);

	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	path_explain(engine, &context, &computation->demand->request, &computation->result);
}

void
computation_run(struct job *job, struct path_engine *engine)
{
	struct computation *computation = CONTAINER_OF(job, struct computation, job);
	struct path_context context = context_of(computation);

	path_find(engine, &context, &computation->demand->request, &computation->result);
	if (computation->result.failure == PATH_NOT_FOUND && !computation->is_terse)
		job->explain = explain;
}

bool
computation_still_fits(struct computation *computation, struct ledger *ledger,
		       const struct booking *own)
{
	const struct ted_snapshot *present;

	if (!computation->job.books)
		return true;
	present = ledger_publish(ledger);
	take_credits(computation, own);
	return present &&
	       path_find_shortage(present, &computation->demand->request,
				  &computation->result.trace, computation->credits.items,
				  computation->credits.count, &computation->result.why) == TED_NONE;
}

enum job_outcome
computation_await(const struct computation *computation)
{
	return job_await(&computation->job, computation->result.failure,
			 computation->result.conflict);
}

void
computation_fail(struct computation *computation, enum path_failure failure, const char *why)
{
	computation->result.failure = failure;
	computation->result.conflict = 0;
	error_set(&computation->result.why, "%s", why);
}

void
computation_print(struct writer *out, const struct computation *computation)
{
	path_print(out, computation->job.snapshot->graph, &computation->demand->request,
		   &computation->result);
}

enum ted_metric
path_minimised(const struct ted_graph *graph, const struct path_request *request,
	       const struct path_result *result)
{
	const struct ted_definition *definition = NULL;

	if (request->algorithm.is_set && request->algorithm.sets_objective)
		definition = ted_definition_of(graph, graph->nodes[result->ends.source].origin,
					       request->algorithm.number);
	/* An algorithm that was only preferred may have given way. */
	vec_each(hop, &result->hops)
		if (hop->has_algorithm && hop->algorithm != request->algorithm.number)
			definition = NULL;
	return definition ? definition->metric : request->objective;
}

void
path_print(struct writer *out, const struct ted_graph *graph, const struct path_request *request,
	   const struct path_result *result)
{
	enum ted_metric metric = path_minimised(graph, request, result);
	uint64_t cost = result->trace.cost[metric];

	path_links_print(out, graph, result->trace.links.items, result->trace.links.count);
	if (cost != PATH_UNKNOWN_COST)
		wr_printf(out, ", %s %s", path_metric_name(metric),
			  path_metric_text(metric, cost).s);
	if (result->bandwidth)
		wr_printf(out, ", %s", bandwidth_text(result->bandwidth).s);
	if (request->setup != PATH_RSVP_TE) {
		wr_printf(out, request->setup == PATH_SRV6 ? ", SIDs" : ", labels");
		vec_each(hop, &result->hops) {
			wr_u8(out, ' ');
			path_hop_print(out, hop);
		}
	}
	if (result->is_unproven)
		wr_printf(out, ", valid but not proven best");
}
