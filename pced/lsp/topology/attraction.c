/*
 * A link from u to v attracts the segment from a to b only if it is on a shortest way from a to v,
 * and on one from u to b.  A worker marks such nodes a and b for each link; an LSP is then traced
 * only if its path has both.
 */
#include "pced/daemon.h"
#include "pced/lsp/topology/change.h"
#include "ted/srv6.h"

#define MAX_LINKS 32 /* a bit for each */
#define UNREACHED (UINT64_MAX / 2)

struct attraction {
	struct job job;
	struct lsps *lsps;
	struct list entry;
	uint32_t accounts[MAX_LINKS], links[MAX_LINKS];
	size_t count;
	uint32_t *marks[2]; /* by the direction that leads from the link to the node, and by node */
	bool is_done;
};

static struct attraction *
attraction_of(struct job *job)
{
	return CONTAINER_OF(job, struct attraction, job);
}

static enum job_outcome
prepare(struct job *job)
{
	struct attraction *attraction = attraction_of(job);
	const struct ledger *ledger = &attraction->lsps->daemon->ledger;

	for (size_t i = 0; i < attraction->count; i++)
		attraction->links[i] = ledger->accounts.items[attraction->accounts[i]].resource;
	return JOB_READY;
}

static void
measure(const struct ted_snapshot *snapshot, enum ted_direction direction, uint32_t start,
	uint64_t *distance, heap_t *heap)
{
	for (uint32_t node = 0; node < snapshot->graph->node_count; node++)
		distance[node] = UNREACHED;
	distance[start] = 0;
	heap_push(heap, 0, 0, start);
	while (heap->count) {
		struct heap_entry next = heap_pop(heap);

		if (next.key > distance[next.item])
			continue;
		ted_each_arc(arc, snapshot->graph, direction, next.item) {
			uint64_t via = next.key + arc->metric[TED_METRIC_IGP];

			if (via >= distance[arc->node] || arc->flags & TED_ARC_NO_IGP ||
			    ted_state_of(snapshot, arc->link) == TED_DOWN)
				continue;
			distance[arc->node] = via;
			heap_push(heap, via, 0, arc->node);
		}
	}
}

/* `distances` has room for two for each node. */
static void
mark(struct attraction *attraction, size_t index, uint64_t *distances, heap_t *heap)
{
	const struct ted_snapshot *snapshot = attraction->job.snapshot;
	const struct ted_graph *graph = snapshot->graph;
	const struct ted_link *link = &graph->links[attraction->links[index]];
	uint32_t metric = ted_link_arc(graph, attraction->links[index])->metric[TED_METRIC_IGP];
	uint32_t ends[2] = { [TED_FORWARD] = link->destination, [TED_BACKWARD] = link->source };
	uint64_t *near = distances, *far = distances + graph->node_count;

	for (enum ted_direction way = TED_FORWARD; way <= TED_BACKWARD; way++) {
		measure(snapshot, way, ends[way], near, heap);
		measure(snapshot, way, ends[!way], far, heap);
		for (uint32_t node = 0; node < graph->node_count; node++)
			if (near[node] + metric == far[node])
				attraction->marks[way][node] |= 1U << index;
	}
}

static void
run(struct job *job, UNUSED struct path_engine *engine)
{
	struct attraction *attraction = attraction_of(job);
	const struct ted_graph *graph = job->snapshot->graph;
	size_t nodes = (size_t)graph->node_count + 1;
	uint64_t *distances = calloc(2 * nodes, sizeof(*distances));
	heap_t heap = { 0 };

	for (size_t way = 0; way < 2; way++) {
		free(attraction->marks[way]);
		attraction->marks[way] = calloc(nodes, sizeof(uint32_t));
	}
	attraction->is_done = distances && attraction->marks[0] && attraction->marks[1] &&
			      vec_reserve(&heap, (size_t)graph->link_count + 2);
	for (size_t i = 0; attraction->is_done && i < attraction->count; i++)
		if (attraction->links[i] < graph->link_count)
			mark(attraction, i, distances, &heap);
	vec_free(&heap);
	free(distances);
}

static bool
may_be_attracted(const struct lsp *lsp, const void *argument)
{
	const struct attraction *attraction = argument;
	const struct ledger *ledger = lsp_ledger(lsp);
	const struct ted_graph *graph = ledger->snapshot->graph;
	uint32_t before = 0, after = 0;

	for (uint32_t i = 0; i < lsp->booking.count; i++) {
		uint32_t id =
			ledger->accounts.items[booking_claim(&lsp->booking, i).account].resource;

		if (id >= graph->link_count)
			continue;
		before |= attraction->marks[TED_BACKWARD][graph->links[id].source];
		after |= attraction->marks[TED_FORWARD][graph->links[id].destination];
	}
	return before & after;
}

/* An anycast SID may turn to another owner, and a flexible algorithm has other metrics. */
static bool
is_plain(const struct ted_graph *graph)
{
	for (uint32_t i = 0; i < graph->network_count; i++)
		if (graph->networks[i].anycast_sid_count)
			return false;
	return graph->algorithm_count == 0 && (!graph->srv6 || graph->srv6->anycast.count == 0);
}

/* Whatever reads the ledger must wait for these traces too. */
static enum job_outcome
finish(struct job *job)
{
	struct attraction *attraction = attraction_of(job);
	bool can_tell = attraction->is_done && is_plain(job->snapshot->graph);

	list_remove(&attraction->entry);
	lsps_review_accounts(attraction->lsps, &(uint32_t){ ACCOUNT_FOLLOWS_IGP }, 1,
			     can_tell ? may_be_attracted : NULL, attraction);
	queue_follow_topology(&attraction->lsps->daemon->queue);
	return JOB_DONE;
}

static void
destroy(struct job *job)
{
	struct attraction *attraction = attraction_of(job);

	free(attraction->marks[TED_FORWARD]);
	free(attraction->marks[TED_BACKWARD]);
	free(attraction);
}

bool
attraction_start(struct lsps *lsps, const numbers_t *links)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct daemon *daemon = lsps->daemon;
	struct attraction *attraction;

	if (links->count > MAX_LINKS || !is_plain(daemon->ledger.snapshot->graph))
		return false;
	attraction = calloc(1, sizeof(*attraction));
	if (!attraction)
		return false;
	attraction->job.kind = &kind;
	attraction->job.is_trace = true;
	attraction->lsps = lsps;
	vec_each(link, links)
		attraction->accounts[attraction->count++] = daemon->ledger.account_of[*link];
	list_append(&lsps->attractions, &attraction->entry);
	queue_submit(&daemon->queue, &daemon->traces, &attraction->job);
	return true;
}

void
attractions_cancel(struct lsps *lsps)
{
	for (struct list *entry; (entry = list_pop(&lsps->attractions));)
		queue_cancel(&lsps->daemon->queue,
			     &CONTAINER_OF(entry, struct attraction, entry)->job);
}
