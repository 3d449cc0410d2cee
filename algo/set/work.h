/* What the searches for sets and for splits have in common: their memory, limits and outcome. */
#ifndef ALGO_SET_WORK_H
#define ALGO_SET_WORK_H

#include "algo/set/flow.h"
#include "algo/set/set.h"

/* What one thread keeps from one set to the next. */
struct set_memory {
	struct flow flow;
	struct arena arena;
	struct path_results latest; /* for each member or part, what was last searched */
};

/* How far to go.  A zeroed struct asks for the best answer, and its proof. */
struct work_goal {
	bool is_any_enough;
	uint64_t max_searches; /* 0: until the deadline */
};

/* Failure is sticky: once `is_halted` is set, every search and allocation fails at once. */
struct work {
	struct path_engine *engine;
	struct set_memory *memory;
	struct path_context
		context; /* the caller's, with the deadline fixed and no word of holds */
	struct work_goal goal;
	uint64_t searches;
	size_t bytes_left;
	bool is_halted;
	bool has_doubt; /* something was left unexplored, so nothing is proven */
	struct error doubt;
};

/* Halts without memory.  `count` is how many of the latest results are needed. */
void work_begin(struct work *work, struct path_engine *engine, const struct path_context *context,
		struct work_goal goal, size_t count);

bool work_is_late(const struct path_context *context);

/* Halts at a limit.  False once halted. */
bool work_goes_on(struct work *work);

/* Halts unless `ok`, which is the outcome of an allocation, and returns it. */
bool work_has_memory(struct work *work, bool ok);

/* Zeroed, and good until the next work_begin().  NULL once halted. */
void *work_alloc(struct work *work, size_t count, size_t size);
void *work_copy(struct work *work, const void *items, size_t count, size_t size);

void work_doubt(struct work *work, const char *cause);

/* path_find(), with a note of what it left unproven.  True if there is a path. */
bool work_find(struct work *work, const struct path_context *context,
	       const struct path_request *request, struct path_result *result);

/* flow_solve().  Any status but FLOW_COMPLETE and FLOW_SHORT halts. */
enum flow_status work_flow(struct work *work, struct flow_problem problem);

/* Sets the failure, the mark and the words that follow from how the work ended. */
void work_conclude(const struct work *work, bool is_found, struct path_set_result *result);

/* No path, and no failure. */
void path_result_empty(struct path_result *result);

/* Leaves `count` empty paths and no failure.  False without memory, which it reports. */
bool set_result_reset(struct path_set_result *result, size_t count);

static inline uint64_t
saturated_sum(uint64_t a, uint64_t b)
{
	return a + MIN(b, UINT64_MAX - a);
}

static inline uint64_t
saturated_product(uint64_t a, uint64_t b)
{
	return b && a > UINT64_MAX / b ? UINT64_MAX : a * b;
}

static inline uint64_t
divide_up(uint64_t amount, uint64_t divisor)
{
	return amount / divisor + (amount % divisor != 0);
}

static inline int
compare_u64(const void *a, const void *b)
{
	return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

static inline void
score_add(struct path_score *sum, const struct path_score *score)
{
	sum->waived = saturated_sum(sum->waived, score->waived);
	sum->toll = saturated_sum(sum->toll, score->toll);
	sum->unmet = saturated_sum(sum->unmet, score->unmet);
	sum->segments = saturated_sum(sum->segments, score->segments);
	sum->strain = saturated_sum(sum->strain, score->strain);
	sum->cost = saturated_sum(sum->cost, score->cost);
}

#endif
