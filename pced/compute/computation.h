/* A job that computes one path: what answering a PCReq and repairing an LSP have in common. */
#ifndef PCED_COMPUTE_COMPUTATION_H
#define PCED_COMPUTE_COMPUTATION_H

#include "pced/compute/queue.h"
#include "pced/peer/demand.h"

struct computation {
	struct job job;
	struct demand *demand; /* a reference */
	credits_t credits;
	bool has_holds;

	/* prepare() may set these. */
	VEC(uint32_t) present; /* ascending: the links on which the path stays in a tie */
	bool is_terse;         /* a refusal need not be explained */

	struct path_result result;
};

void computation_init(struct computation *computation, const struct job_kind *kind,
		      struct demand *demand, bool books);
void computation_free(struct computation *computation);

/* For prepare().  `own` is the booking that the path will replace, or NULL. */
void computation_prepare(struct computation *computation, const struct ledger *ledger,
			 const struct booking *own);
void computation_run(struct job *job, struct path_engine *engine);

/* For finish(): whether the path still has room, or has lost a race for it.  `own` is as above. */
bool computation_still_fits(struct computation *computation, struct ledger *ledger,
			    const struct booking *own);

/* What to wait for after a failure. */
enum job_outcome computation_await(const struct computation *computation);

/* Turns the result into a failure of the daemon's own making. */
void computation_fail(struct computation *computation, enum path_failure failure, const char *why);

/* "A > B > C, TE metric 20, labels 16002 16003", for the log. */
void computation_print(struct writer *out, const struct computation *computation);

/* What was minimised: under a flexible algorithm, the metric of its definition. */
enum ted_metric path_minimised(const struct ted_graph *graph, const struct path_request *request,
			       const struct path_result *result);
void path_print(struct writer *out, const struct ted_graph *graph,
		const struct path_request *request, const struct path_result *result);

#endif
