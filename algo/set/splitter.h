/*
 * The search for a split: one demand over as few paths as will carry it.
 *
 *   split.c     bounds the number of paths, and tries each number in turn
 *   strands.c   one path, with the most that it can carry
 *   fill.c      splits that are found quickly, one path after another
 *   allot.c     the exact search for a given number of paths
 */
#ifndef ALGO_SET_SPLITTER_H
#define ALGO_SET_SPLITTER_H

#include "algo/set/room.h"

struct use {
	uint32_t resource, times;
};

/* In the exact search, what is decided about one part's use of a resource. */
struct decision {
	struct use use;
	uint32_t part;
};

/* Where to look for a path. */
struct ground {
	struct path_context context;
	const struct decision *bans; /* the part may use each no more often than that */
	size_t ban_count;
	uint32_t part;
};

/* A path that was found. */
struct strand {
	const struct use *uses; /* ascending; without the components of bundles */
	size_t use_count;
	uint64_t width; /* the most that it can carry alone */
	struct path_score score;

	/* To find it again. */
	uint64_t bandwidth;
	size_t ban_count;
};

/* What to split.  Only an explanation asks for a range. */
struct split_task {
	const struct path_request *request; /* its bandwidth is the most to carry */
	struct path_split limits;
	uint64_t least; /* to carry */
	struct work_goal goal;
};

struct splitter {
	struct work work;
	const struct ted_graph *graph;
	struct path_request request; /* its bandwidth changes from search to search */
	struct path_ends ends;
	uint64_t least, most;       /* of all parts together */
	uint64_t narrowest, widest; /* that a part can be */
	uint32_t max_count;
	struct path_set_result *result;
	VEC(uint32_t) resources;

	uint32_t best_count; /* 0 until a split is found */
	struct path_score best_score;
};

/* split.c: the whole search, and the check of its answer. */
void split_solve(struct path_engine *engine, const struct path_context *context,
		 const struct split_task *task, struct path_set_result *result);

/* Keeps the first `count` of the latest results, if they are the best split so far. */
void splitter_offer(struct splitter *splitter, uint32_t count);

/* strands.c.  The path goes into the part's latest result.  NULL if there is none. */
const struct strand *strand_find(struct splitter *splitter, const struct ground *ground,
				 uint64_t bandwidth);

/* One that carries as much as any, counting up to `most`; NULL if none carries `least`. */
const struct strand *strand_widest(struct splitter *splitter, const struct ground *ground,
				   uint64_t least, uint64_t most);

/* What the part could carry there, given how often it passes. */
uint64_t ground_width(const struct splitter *splitter, const struct ground *ground, struct use use);

/* The component of the bundle on which that is most; TED_NONE if the resource is no bundle. */
uint32_t ground_component(const struct splitter *splitter, const struct ground *ground,
			  struct use use);

/* fill.c: with the widest paths; within the memory's flow; with `count` cheap paths. */
void fill_widest(struct splitter *splitter);
void fill_flow(struct splitter *splitter);
void fill_cheapest(struct splitter *splitter, uint32_t count);

/*
 * allot.c: looks for a split into exactly `count` parts, or for the best of them.  False if the
 * steps ran out first.
 */
bool allot_search(struct splitter *splitter, uint32_t count, bool minimises, uint64_t max_steps);

static inline uint64_t
splitter_room(const struct splitter *splitter, const struct path_context *context,
	      uint32_t resource)
{
	return room_on(context, splitter->request.priority, resource);
}

#endif
