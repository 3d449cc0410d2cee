/* From a demand to the checked paths that share it, or to the reason that there are none. */
#include "algo/set/filter.h"
#include "algo/set/splitter.h"
#include "algo/set/verify.h"

/*
 * Each number of paths gets a few steps, and then more, so that a hard one hides no easy one.  With
 * a split in hand, only so many are spent on a better one.
 */
#define FIRST_STEPS UINT64_C(1024)
#define MAX_STEPS_FOR_FEWER (64 * FIRST_STEPS)
#define MAX_STEPS_FOR_CHEAPER (32 * FIRST_STEPS)

static int
compare_paths(const struct path_result *a, const struct path_result *b)
{
	int order = path_score_compare(&a->score, &b->score);

	return order ? order : COMPARE(b->bandwidth, a->bandwidth);
}

void
splitter_offer(struct splitter *splitter, uint32_t count)
{
	struct path_result *latest = splitter->work.memory->latest.items;
	struct path_results *paths = &splitter->result->paths;
	struct path_score sum = { 0 };

	for (uint32_t i = 0; i < count; i++)
		score_add(&sum, &latest[i].score);
	if (splitter->best_count &&
	    (count != splitter->best_count ? count > splitter->best_count
					   : path_score_compare(&sum, &splitter->best_score) >= 0))
		return;
	while (paths->count < count)
		if (!work_has_memory(&splitter->work, path_results_add(paths)))
			return;
	paths->count = splitter->best_count = count;
	splitter->best_score = sum;
	for (uint32_t i = 0; i < count; i++) {
		path_result_swap(&paths->items[i], &latest[i]);
		for (uint32_t j = i;
		     j > 0 && compare_paths(&paths->items[j], &paths->items[j - 1]) < 0; j--)
			path_result_swap(&paths->items[j], &paths->items[j - 1]);
	}
}

/* The links that a path of the narrowest part may use. */
struct network {
	struct splitter *splitter;
	struct path_request request;
	struct filter filter;
};

static struct flow_terms
terms_of(const void *data, const struct ted_arc *arc)
{
	const struct network *network = data;
	const struct splitter *splitter = network->splitter;
	const struct path_context *context = &splitter->work.context;
	const struct ted_limits *limits;
	uint64_t room, pooled = TED_UNLIMITED, bundled = 0;

	if (!query_admits(&network->filter.query, arc))
		return (struct flow_terms){ 0 };
	room = splitter_room(splitter, context, arc->link);
	limits = arc->flags & TED_ARC_LIMITED ? splitter->graph->links[arc->link].limits : NULL;
	if (limits && limits->pool != TED_NONE)
		pooled = splitter_room(splitter, context, limits->pool);
	for (uint32_t i = 0; limits && i < limits->component_count; i++)
		bundled = saturated_sum(
			bundled, splitter_room(splitter, context, limits->first_component + i));
	room = MIN(MIN(room, pooled), bundled ? bundled : TED_UNLIMITED);
	return (struct flow_terms){ room, filter_cost(&network->filter, arc) };
}

/* How many paths it takes at the least to get through the links at one end. */
static uint32_t
count_at_end(const struct network *network, enum ted_direction side, uint32_t node)
{
	struct splitter *splitter = network->splitter;
	uint64_t left = splitter->least, count = 0;
	heap_t remainders = { 0 };

	ted_each_arc(arc, splitter->graph, side, node) {
		uint64_t room = terms_of(network, arc).capacity;
		uint64_t whole = MIN(room / splitter->widest, divide_up(left, splitter->widest));

		count += whole;
		left -= MIN(left, saturated_product(whole, splitter->widest));
		if (work_has_memory(&splitter->work,
				    vec_reserve(&remainders, remainders.count + 1)))
			heap_push(&remainders, splitter->widest - 1 - room % splitter->widest, 0,
				  0);
	}
	for (; left && remainders.count; count++) {
		uint64_t remainder = splitter->widest - 1 - heap_pop(&remainders).key;

		left -= MIN(left, remainder);
	}
	vec_free(&remainders);
	return left ? UINT32_MAX : (uint32_t)MIN(count, UINT32_MAX - 1);
}

/* No split has fewer paths than this returns.  UINT32_MAX if no number will do. */
static uint32_t
fill_and_bound(struct splitter *splitter)
{
	struct network network = { splitter, .request = splitter->request };
	struct flow_demand demand = { splitter->ends, splitter->least };
	struct flow_problem problem = {
		.demands = &demand, .demand_count = 1, .terms = terms_of, .data = &network
	};
	uint32_t fewest = 0, leaving, arriving;

	network.request.bandwidth = splitter->narrowest;
	filter_open(&network.filter, &splitter->work, &splitter->work.context, &network.request,
		    splitter->ends);
	if (!splitter->work.is_halted) {
		leaving = count_at_end(&network, TED_FORWARD, splitter->ends.source);
		arriving = count_at_end(&network, TED_BACKWARD, splitter->ends.destination);
		fewest = MAX(leaving, arriving);
	}
	if (fewest <= splitter->max_count)
		fill_widest(splitter);
	if (fewest <= splitter->max_count && splitter->best_count != fewest) {
		enum flow_status status = work_flow(&splitter->work, problem);

		if (status == FLOW_COMPLETE)
			fill_flow(splitter);
		else if (status == FLOW_SHORT)
			fewest = UINT32_MAX;
	}
	filter_close(&network.filter);
	return fewest;
}

static bool
is_satisfied(const struct splitter *splitter)
{
	return splitter->work.is_halted ||
	       (splitter->best_count && splitter->work.goal.is_any_enough);
}

/* The most paths that are still of interest. */
static uint32_t
count_to_try(const struct splitter *splitter)
{
	return splitter->best_count ? splitter->best_count - 1 : splitter->max_count;
}

static void
find_fewest(struct splitter *splitter, uint32_t fewest)
{
	for (uint64_t steps = FIRST_STEPS;
	     fewest <= count_to_try(splitter) && !is_satisfied(splitter);
	     steps = saturated_product(steps, 4)) {
		if (splitter->best_count && steps > MAX_STEPS_FOR_FEWER) {
			work_doubt(&splitter->work, "fewer paths may do");
			return;
		}
		for (uint32_t count = fewest;
		     count <= count_to_try(splitter) && !is_satisfied(splitter); count++)
			if (allot_search(splitter, count, false, steps / (1 + count - fewest)) &&
			    count == fewest)
				fewest++;
	}
}

static void
search(struct splitter *splitter, uint64_t allowed_count)
{
	struct ground ground = { .context = splitter->work.context };
	const struct strand *widest =
		strand_widest(splitter, &ground, splitter->narrowest, splitter->most);
	uint32_t fewest;

	if (!widest)
		return;
	splitter->widest = widest->width;
	fewest = fill_and_bound(splitter);
	find_fewest(splitter, fewest);
	if (!splitter->best_count && fewest != UINT32_MAX && allowed_count > splitter->max_count &&
	    fewest <= allowed_count)
		work_doubt(&splitter->work, "no split into more than 255 paths is searched for");
	if (!splitter->best_count || is_satisfied(splitter))
		return;
	fill_cheapest(splitter, splitter->best_count);
	if (!allot_search(splitter, splitter->best_count, true, MAX_STEPS_FOR_CHEAPER))
		work_doubt(&splitter->work, "cheaper paths may do");
}

/* One path is the best split, if it will do.  False if the request is at fault in any case. */
static bool
try_whole(struct splitter *splitter, bool is_allowed)
{
	struct path_result *path = splitter->work.memory->latest.items;

	if (work_find(&splitter->work, &splitter->work.context, &splitter->request, path) &&
	    is_allowed)
		splitter_offer(splitter, 1);
	splitter->ends = path->ends;
	return splitter->work.is_halted || !path->failure || path->failure == PATH_NOT_FOUND ||
	       path->failure == PATH_PCE_UNAVAILABLE;
}

/* A refusal has one path, which has the failure too. */
static void
refuse(const struct splitter *splitter)
{
	struct path_set_result *result = splitter->result;
	struct path_result *path = result->paths.items;

	if (result->failure == PATH_NOT_FOUND) {
		result->conflict = PATH_BANDWIDTH | PATH_SPLIT;
		error_set(&result->why, "no paths carry %s within the limits of load balancing",
			  bandwidth_text(splitter->most).s);
	}
	result->is_unproven = false;
	if (result->paths.count == 0)
		return;
	result->paths.count = 1;
	path_result_empty(path);
	path->failure = result->failure;
	path->ends = splitter->ends;
	path->conflict = result->conflict;
	path->why = result->why;
}

static bool
passes_check(const struct path_context *context, const struct split_task *task,
	     struct path_set_result *result)
{
	if (split_verify(context, task->request, task->least, task->limits, result, &result->why))
		return true;
	result->failure = PATH_PCE_UNAVAILABLE;
	return error_locate(&result->why, "the best paths found were withheld by the checker");
}

void
split_solve(struct path_engine *engine, const struct path_context *context,
	    const struct split_task *task, struct path_set_result *result)
{
	struct splitter splitter = {
		.graph = context->snapshot->graph,
		.request = *task->request,
		.ends = { TED_NONE, TED_NONE },
		.least = task->least,
		.most = task->request->bandwidth,
		.narrowest = MAX(task->limits.min_bandwidth, 1),
		.result = result,
	};
	uint64_t allowed = MIN(task->limits.max_paths, splitter.most / splitter.narrowest);
	struct work *work = &splitter.work;
	bool is_sound = true;

	splitter.max_count = (uint32_t)MIN(allowed, PATH_MAX_SPLIT);
	work_begin(work, engine, context, task->goal, MAX(splitter.max_count, 1));
	if (work_has_memory(work, set_result_reset(result, 1)) && !work->is_halted)
		is_sound =
			try_whole(&splitter, task->limits.max_paths &&
						     task->limits.min_bandwidth <= splitter.most);
	if (is_sound && !splitter.best_count && splitter.max_count)
		search(&splitter, allowed);
	work_conclude(work, splitter.best_count, result);
	if (!is_sound) {
		result->failure = work->memory->latest.items[0].failure;
		result->why = work->memory->latest.items[0].why;
	}
	if (result->failure || !passes_check(context, task, result))
		refuse(&splitter);
	vec_free(&splitter.resources);
}

static bool
is_blocked_by_holds(struct path_engine *engine, struct path_context context, struct split_task task)
{
	struct ted_snapshot *released = room_without_holds(context.snapshot);
	struct path_set_result trial = { .failure = PATH_PCE_UNAVAILABLE };

	context.snapshot = released;
	task.goal.is_any_enough = true;
	if (released)
		split_solve(engine, &context, &task, &trial);
	ted_snapshot_release(released);
	path_set_result_free(&trial);
	return !trial.failure;
}

void
path_find_split(struct path_engine *engine, const struct path_context *context,
		const struct path_request *request, struct path_split split,
		struct path_set_result *result)
{
	struct split_task task = { request, split, request->bandwidth, { 0 } };
	struct path_context timed = *context;

	timed.deadline = path_deadline(context);
	split_solve(engine, &timed, &task, result);
	if (result->failure == PATH_NOT_FOUND && context->has_holds && request->bandwidth)
		result->is_blocked_by_holds = is_blocked_by_holds(engine, timed, task);
}
