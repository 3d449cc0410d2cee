/* Random networks as plain arrays, which the tests read in place of the product's graph. */
#ifndef TESTS_UNIT_ALGO_MODEL_H
#define TESTS_UNIT_ALGO_MODEL_H

#include "algo/compute.h"
#include "tests/unit/random.h"

#define MODEL_NODES 80
#define MODEL_LINKS 320
#define MODEL_TURNS 96
#define MODEL_RESOURCES (MODEL_LINKS + MODEL_TURNS) /* links, then turns */
#define MODEL_SRLGS 4
#define MODEL_ALL_LABELS 7
#define MODEL_NONE UINT32_MAX

/* Node i is "ni", with the SID index i + 1.  Link i is "li". */
#define MODEL_NODE_ADDRESS(node) (0xc0000201 + (node))
#define MODEL_PORT_ADDRESS(port) (0x0a000000 + (port))
#define MODEL_ADJACENCY_LABEL(link, is_protected) (900 + 2 * (link) + (is_protected))

enum model_shape {
	MODEL_SMALL,
	MODEL_MATRICES, /* smaller still, and half of the nodes have one */
	MODEL_MEDIUM,   /* too large for brute force */
};

enum model_verdict {
	MODEL_UNSTATED,
	MODEL_ALLOWED,
	MODEL_DENIED,
};

/* What links and turns both have. */
struct model_resource {
	uint32_t gauge[TED_GAUGE_MAX_DELAY + 1]; /* a link's may be TED_UNSTATED */
	uint64_t groups, offer[TED_PRIORITIES], booked, held;
	uint32_t srlgs; /* a bit each */
};

/* An entry of a connectivity matrix, or its default.  It states all of its attributes. */
struct model_turn {
	struct model_resource is;
	uint32_t in, out; /* links; MODEL_NONE in a default */
	enum model_verdict verdict;
	uint32_t from_labels, to_labels; /* a bit each */
};

struct model_node {
	bool has_sid;
	uint32_t srgb_first, srgb_size;
	uint32_t msd;                    /* 0: not stated */
	uint32_t first_turn, turn_count; /* the default, then the entries; none without a matrix */
};

struct model_link {
	struct model_resource is;
	uint32_t from, to;
	uint32_t ports[2]; /* at those nodes */
	uint32_t reverse;  /* the link that has the same ports, or MODEL_NONE */
	bool is_unnumbered;
	enum ted_state state;
	struct ted_fact maximum, reservable, utilised, residual, available;
	enum ted_protection protection; /* TED_PROTECTIONS: not stated */
	uint32_t labels;                /* a bit each */
	bool has_sid[2];                /* unprotected and protected */
	uint32_t msd;
};

struct model {
	uint32_t node_count, link_count, turn_count;
	struct model_node nodes[MODEL_NODES];
	struct model_link links[MODEL_LINKS];
	struct model_turn turns[MODEL_TURNS];
	bool has_rival_turns; /* some pair of ports has two entries */
};

/* The product's view of a model. */
struct model_image {
	struct ted_snapshot *snapshot;
	uint32_t resources[MODEL_RESOURCES]; /* the id of each, or TED_NONE */
};

void model_random(struct model *model, struct random *random, enum model_shape shape);

/* `padding` isolated nodes make the graph large enough for landmarks. */
void model_build(struct model_image *image, const struct model *model, uint32_t padding);

const char *model_node_name(uint32_t node);
const char *model_link_name(uint32_t link);

static inline const struct model_resource *
model_resource(const struct model *model, uint32_t resource)
{
	return resource < MODEL_LINKS ? &model->links[resource].is
				      : &model->turns[resource - MODEL_LINKS].is;
}

/*
 * The turns, as resources, by which a path may go on from one link to the next; the node's own
 * choice is first.  Where no matrix binds, as after MODEL_NONE, the one way is MODEL_NONE.
 */
uint32_t model_ways(const struct model *model, uint32_t in, uint32_t out, uint32_t ways[2]);

/* Any gauge of a link, or TED_UNSTATED. */
uint32_t model_gauge(const struct model_link *link, unsigned gauge);

#endif
