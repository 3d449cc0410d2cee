/* A network and a set as the tests see them, and references that share no code with the product. */
#ifndef TESTS_UNIT_SET_NET_H
#define TESTS_UNIT_SET_NET_H

#include "algo/set/set.h"
#include "tests/unit/random.h"

#define NET_NODES 160
#define NET_LINKS 640
#define NET_MEMBERS 6
#define NET_GROUPS 2
#define NET_MSD 3

enum {
	LINK = PATH_LINK_DIVERSE,
	NODE = PATH_NODE_DIVERSE,
	SRLG = PATH_SRLG_DIVERSE,
};

struct net_link {
	uint32_t from, to, back; /* the last may be TED_NONE */
	uint32_t te, igp, delay, groups;
	uint64_t srlgs; /* a bit each */
	uint64_t offer, booked, held;
	uint64_t max_lsp, components[2]; /* 0: none */
	bool is_pooled;                  /* with the other such links of its source */
};

/* Node i is called "i", and link i "li". */
struct net {
	uint32_t node_count, link_count;
	struct net_link links[NET_LINKS];

	/* If not 0, the node has a matrix that allows every turn to an LSP of that size. */
	uint64_t transit[NET_NODES], transit_srlgs[NET_NODES];

	/* The one entry of such a matrix.  Brute force does not know of it. */
	struct {
		uint32_t in, out;
		uint64_t bandwidth;
	} entry;
	bool has_no_ports;
};

struct net_member {
	uint32_t from, to;
	uint64_t bandwidth;
	uint32_t max_delay, exclude_any; /* 0: none */
	bool is_sr, by_igp, is_bidirectional;
	uint32_t fixed[NET_NODES], fixed_count;
};

struct net_group {
	unsigned members, firsts; /* a bit each */
	unsigned diversity, least_shared;
	bool is_relaxed;
};

struct net_set {
	uint32_t member_count, group_count;
	struct net_member members[NET_MEMBERS];
	struct net_group groups[NET_GROUPS];
};

/* net.c.  Adds a link and its reverse, which follows it. */
struct net_link *net_join(struct net *net, uint32_t from, uint32_t to, uint32_t cost);

/* From words such as "0-1:5", a link of cost 5 both ways, with "s3" for SRLG 3 or "b10" for room.
 */
void net_parse(struct net *net, const char *text);
void net_grid(struct net *net, uint32_t side);

/* A net and a set, as the product takes them.  Much of it points into itself. */
struct trial {
	struct ted_snapshot *snapshot;
	struct path_context context;
	struct path_engine engine;
	struct path_set set;
	struct path_set_result result;
	struct path_request requests[NET_MEMBERS];
	struct path_member members[NET_MEMBERS];
	struct path_group groups[NET_GROUPS];
	struct path_membership memberships[NET_GROUPS][NET_MEMBERS];
	uint32_t fixed[NET_MEMBERS][2 * NET_NODES], masks[NET_MEMBERS];
};

/* A zeroed trial is ready, and keeps its engine from one net to the next. */
void trial_load(struct trial *trial, const struct net *net);
void trial_ask(struct trial *trial, const struct net_set *set);
enum path_failure trial_run(struct trial *trial, const struct net_set *set);
void trial_free(struct trial *trial);

/* Between the net's links and the graph's. */
uint32_t trial_link(const struct trial *trial, uint32_t link);
uint32_t trial_net_link(const struct trial *trial, uint32_t link);
uint64_t trial_cost(const struct trial *trial);

/* "0 1 3", valid until the next call. */
const char *trial_nodes(const struct trial *trial, size_t path);

/* brute.c, for nets of up to 32 nodes and 64 links.  Less is better, in this order. */
struct verdict {
	bool is_valid;
	uint64_t broken, shared, cost; /* for a split, `shared` is the number of paths */
};

struct verdict brute_set(const struct net *net, const struct net_set *set);
struct verdict judge_set(const struct net *net, const struct net_set *set,
			 const struct trial *trial);
struct verdict brute_split(const struct net *net, const struct net_member *member,
			   struct path_split split);
struct verdict judge_split(const struct net *net, const struct net_member *member,
			   const struct trial *trial);

/* Gives the member one of its paths to stay on.  False if it has none. */
bool brute_fix(const struct net *net, struct net_member *member, struct random *random);

#endif
