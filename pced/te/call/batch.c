/* The job that computes a batch. */
#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/te/call/call.h"
#include "pced/te/call/stored.h"

static struct batch *
batch_of(struct job *job)
{
	return CONTAINER_OF(job, struct batch, job);
}

static bool
is_set(const struct batch *batch)
{
	return batch->leader_count > 1;
}

static struct path_context
context_of(const struct batch *batch)
{
	return (struct path_context){ .snapshot = batch->job.snapshot,
				      .is_cancelled = &batch->job.is_cancelled };
}

static struct path_set
set_of(const struct batch *batch)
{
	return (struct path_set){ batch->members.items, batch->members.count, batch->groups.items,
				  batch->groups.count };
}

static void
fail(struct batch *batch, enum path_failure failure)
{
	batch->result.failure = failure;
	batch->result.paths.count = 0;
}

static void
run_out(struct batch *batch)
{
	fail(batch, PATH_PCE_UNAVAILABLE);
	error_no_memory(&batch->result.why);
}

/* A stored path that has an LSP stays where that is.  One without is computed along. */
static enum job_outcome
prepare(struct job *job)
{
	struct batch *batch = batch_of(job);
	bool ok = true;

	arena_reset(&batch->scratch);
	batch->members.count = 0;
	for (size_t i = 0; ok && i < batch->leader_count; i++) {
		const struct item *item = batch->items.items[i];
		struct path_member member = { .request = &item->path.request };

		ok = (!item->is_stored ||
		      te_stored_resources(batch->call->daemon, item->tunnel_name, item->path_name,
					  item->role, &batch->scratch, &member.fixed)) &&
		     vec_push(&batch->members, member);
	}
	return JOB_READY;
}

static void
explain(struct job *job, struct path_engine *engine)
{
	struct batch *batch = batch_of(job);
	struct path_context context = context_of(batch);
	struct path_set set = set_of(batch);

	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	if (is_set(batch))
		path_explain_set(engine, &context, &set, &batch->result);
	else
		path_explain(engine, &context, set.members->request, batch->result.paths.items);
}

static void
find_alone(struct batch *batch, struct path_engine *engine)
{
	const struct item *item = batch->items.items[0];
	struct path_results *paths = &batch->result.paths;
	struct path_context context = context_of(batch);

	paths->count = 0;
	batch->result.failure = PATH_OK;
	if (batch->members.items[0].fixed.count)
		return;
	if (item->paths_wanted > 1)
		path_find_several(engine, &context, &item->path.request, item->paths_wanted, paths);
	else if (path_results_add(paths))
		path_find(engine, &context, &item->path.request, paths->items);
	if (paths->count)
		batch->result.failure = paths->items->failure;
	else
		run_out(batch);
}

/* SRLG costs count before the metric, so with them a larger sum proves nothing. */
static void
check_total(struct batch *batch)
{
	bool is_least = !batch->result.is_unproven && !ted_has_srlg_costs(batch->job.snapshot);
	struct total total = batch->total;
	uint64_t sum = 0;

	for (size_t i = 0; i < batch->result.paths.count; i++) {
		sum += batch->result.paths.items[i].trace.cost[total.metric];
		is_least &= !batch->result.paths.items[i].is_unproven;
	}
	if (sum <= total.limit)
		return;
	fail(batch, is_least ? PATH_NOT_FOUND : PATH_PCE_UNAVAILABLE);
	error_set(&batch->result.why,
		  "the %s of the best set adds up to %" PRIu64 ", above the bound of %" PRIu64,
		  path_metric_name(total.metric), sum, total.limit);
}

/* The leader's links, each the other way.  False without memory. */
static bool
list_way_back(struct batch *batch, const struct item *leader, struct ted_numbers *back)
{
	const struct ted_graph *graph = batch->job.snapshot->graph;
	struct ted_numbers links = batch->members.items[leader->position].fixed;
	uint32_t *reversed;

	if (!links.count) {
		const struct path_trace *trace = &batch->result.paths.items[leader->position].trace;

		links = (struct ted_numbers){ trace->links.items, (uint32_t)trace->links.count };
	}
	reversed = arena_alloc(&batch->scratch, links.count + 1, sizeof(*reversed));
	*back = (struct ted_numbers){ reversed, 0 };
	for (uint32_t i = 0; reversed && i < links.count; i++)
		if (links.items[i] < graph->link_count &&
		    graph->gauges[links.items[i]].reverse != TED_NONE)
			reversed[back->count++] = graph->gauges[links.items[i]].reverse;
	return reversed != NULL;
}

static void
find_way_back(struct batch *batch, struct path_engine *engine, const struct item *item)
{
	struct path_result *result = path_results_add(&batch->ways_back);
	struct path_context context = context_of(batch);

	if (!result || !list_way_back(batch, item->leader, &context.confined)) {
		run_out(batch);
		return;
	}
	result->failure = PATH_NOT_FOUND;
	if (context.confined.count)
		path_find(engine, &context, &item->path.request, result);
	if (result->failure == PATH_NOT_FOUND)
		error_set(&result->why, "this path must take the links of its forward path, and "
					"they do not meet its own constraints");
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct batch *batch = batch_of(job);
	struct path_context context = context_of(batch);
	struct path_set set = set_of(batch);

	if (batch->members.count < batch->leader_count)
		run_out(batch);
	else if (is_set(batch))
		path_find_set(engine, &context, &set, &batch->result);
	else
		find_alone(batch, engine);
	if (batch->result.failure == PATH_NOT_FOUND)
		job->explain = explain;
	if (!batch->result.failure && batch->total.is_set)
		check_total(batch);
	batch->ways_back.count = 0;
	for (size_t i = batch->leader_count; !batch->result.failure && i < batch->items.count; i++)
		find_way_back(batch, engine, batch->items.items[i]);
}

static enum job_outcome
finish(struct job *job)
{
	struct batch *batch = batch_of(job);

	call_batch_respond(batch);
	list_remove(&batch->entry);
	call_reply_if_complete(batch->call);
	return JOB_DONE;
}

void
call_batch_free(struct batch *batch)
{
	struct call *call = batch->call;

	list_remove(&batch->entry);
	vec_free(&batch->items);
	vec_free(&batch->members);
	vec_free(&batch->groups);
	arena_free(&batch->scratch);
	path_set_result_free(&batch->result);
	path_results_free(&batch->ways_back);
	free(batch);
	call_release(call);
}

static void
destroy(struct job *job)
{
	call_batch_free(batch_of(job));
}

struct batch *
call_batch_new(struct call *call)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct batch *batch = calloc(1, sizeof(*batch));

	if (batch) {
		batch->job.kind = &kind;
		batch->call = call;
		call->references++;
		list_append(&call->batches, &batch->entry);
	}
	return batch;
}

void
call_batch_start(struct batch *batch)
{
	struct job *job = &batch->job;

	job->yields = true;
	vec_each(item, &batch->items) {
		job->priority = MAX(job->priority, (*item)->priority);
		job->reads_ledger |= path_reads_ledger(&(*item)->path.request) ||
				     (*item)->is_stored || (*item)->wanted.residual;
	}
	queue_submit(&batch->call->daemon->queue, &batch->call->lane, job);
}
