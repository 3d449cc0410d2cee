/* Small networks and requests as plain arrays, and their answers by brute force. */
#ifndef TESTS_UNIT_ALGO_MODEL_H
#define TESTS_UNIT_ALGO_MODEL_H

#include "algo/compute.h"
#include "tests/unit/random.h"

#define MODEL_NODES 9
#define MODEL_LINKS 40
#define MODEL_TURNS 12
#define MODEL_ALL_LABELS 7
#define MODEL_NO_PATH UINT64_MAX

enum model_verdict {
	MODEL_UNSTATED,
	MODEL_ALLOWED,
	MODEL_DENIED,
};

/* An entry of a connectivity matrix, or its default.  It states all of its attributes. */
struct model_turn {
	uint32_t in, out; /* links */
	enum model_verdict verdict;
	uint32_t metric[TED_ARC_METRICS];
	uint64_t groups, bandwidth;
	uint32_t srlgs, from_labels, to_labels; /* a bit each */
};

/* Node i has the id "i", the address 192.0.2.(i + 1) and, if any, the SID index i + 1. */
struct model_node {
	bool has_sid;
	uint32_t srgb_first, srgb_size;
	uint32_t msd; /* 0: not stated */
	bool has_matrix;
	struct model_turn unlisted, turns[MODEL_TURNS];
	uint32_t turn_count;
};

/* Link i has the id "i", ends at 198.51.100.i and has, if any, the adjacency label 900 + i. */
struct model_link {
	uint32_t from, to;
	uint32_t metric[TED_ARC_METRICS];
	enum ted_state state;
	uint64_t groups, offer[TED_PRIORITIES], booked;
	uint32_t srlgs, labels; /* a bit each */
	bool has_sid;
	uint32_t msd;
};

struct model {
	uint32_t node_count, link_count;
	struct model_node nodes[MODEL_NODES];
	struct model_link links[MODEL_LINKS];
	bool has_rival_turns; /* some pair of ports has two entries */
};

struct model_request {
	uint32_t source, destination;
	uint64_t exclude_any, include_any, include_all;
	uint64_t excluded_nodes, excluded_links, excluded_srlgs, excluded_risks; /* a bit each */

	/* The same for the product, which points into this struct. */
	struct path_request request;
	uint32_t masks[3][2];
	struct path_exclusion exclusions[4];
};

struct model_answer {
	uint64_t cost;
	uint32_t segments;
};

void model_random(struct model *model, struct random *random);

/* A smaller one, where half of the nodes have a matrix. */
void model_random_with_matrices(struct model *model, struct random *random, bool allows_rivals);
void model_random_request(struct model_request *out, const struct model *model,
			  struct random *random, enum path_setup setup);

struct addr model_node_address(uint32_t node);
struct addr model_link_address(uint32_t link);

/* `padding` isolated nodes make the graph large enough for landmarks. */
struct ted_snapshot *model_snapshot(const struct model *model, uint32_t padding);

/*
 * Tries every path, or every list of segments and every branch of each.  With `only`, forwards
 * along just that route, and so tells its cost, or that it breaks a constraint.
 */
struct model_answer model_best(const struct model *model, const struct model_request *request,
			       const struct path_route *only);

#endif
