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

void
computation_run(struct job *job, struct path_engine *engine)
{
	struct computation *computation = CONTAINER_OF(job, struct computation, job);
	struct path_context context = {
		.snapshot = job->snapshot,
		.credits = computation->credits.items,
		.credit_count = computation->credits.count,
		.has_holds = computation->has_holds,
		.is_cancelled = &job->is_cancelled,
		.present = { computation->present.items, (uint32_t)computation->present.count },
	};

	path_compute(engine, &context, &computation->demand->request, &computation->result);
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
	const struct path_result *result = &computation->result;
	bool is_undecided =
		result->failure == PATH_PCE_UNAVAILABLE && computation->job.reads_ledger;

	return result->conflict & PATH_BANDWIDTH || is_undecided ? JOB_AWAITS_BANDWIDTH
								 : JOB_AWAITS_TOPOLOGY;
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
	const struct path_request *request = &computation->demand->request;
	const struct path_result *result = &computation->result;

	path_links_print(out, computation->job.snapshot->graph, result->trace.links.items,
			 result->trace.links.count);
	wr_printf(out, ", %s %s", path_metric_name(request->objective),
		  path_metric_text(request->objective, result->trace.cost[request->objective]).s);
	if (request->bandwidth)
		wr_printf(out, ", %s", bandwidth_text(request->bandwidth).s);
	if (request->setup != PATH_SR_MPLS)
		return;
	wr_printf(out, ", labels");
	vec_each(hop, &result->hops) {
		wr_u8(out, ' ');
		path_hop_print(out, hop);
	}
}
