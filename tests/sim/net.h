/*
 * The network as it really is.  Its arithmetic shares no code with pced's.  Nodes are letters, a
 * set of links is a mask, and the link back from link i is i ^ 1.
 */
#ifndef TESTS_SIM_NET_H
#define TESTS_SIM_NET_H

#include "pcep/message.h"
#include "ted/snapshot.h"

#define NET_NODES 12
#define NET_LINKS 64
#define NET_NO_LINK NET_LINKS
#define LINK_BIT(link) (UINT64_C(1) << (link))

typedef uint64_t loads_t[NET_LINKS];

struct net_link {
	unsigned from, to;
	uint32_t te, igp, colours;
	uint64_t capacity;
	uint64_t allotments[TED_PRIORITIES]; /* by TE class; 0 for the whole capacity */
	bool is_down;
};

struct net {
	unsigned node_count, link_count;
	struct net_link links[NET_LINKS];
};

/* An ERO, read. */
struct route {
	struct hop {
		enum {
			HOP_NEIGHBOUR,
			HOP_NODE_SEGMENT,
			HOP_LINK_SEGMENT,
			HOP_END_X, /* which the IGP leads to, by its locator */
		} kind;
		unsigned id;
	} hops[NET_NODES];
	unsigned count;
};

/* Where a route takes traffic. */
struct walk {
	uint64_t links; /* beyond a break too */
	unsigned end;
	bool is_broken, forks;
};

/* Adds a link and its reverse. */
void net_join(struct net *net, struct net_link link);

/* From "AB=10 BD=10": each pair is joined both ways, with that TE and IGP metric. */
struct net net_of(const char *text, uint64_t capacity);
unsigned net_link_between(const struct net *net, unsigned from, unsigned to);

/* The links of a path such as "ABD". */
uint64_t net_path(const struct net *net, const char *path);

struct addr net_address(unsigned node, enum addr_family family);
unsigned net_node_at(const struct addr *addr);
struct route net_read_route(const struct pcep_object *ero);
struct walk net_walk(const struct net *net, unsigned head, const struct route *route);

/* Whether links of that set that are up lead from the one node to the other. */
bool net_connects(const struct net *net, uint64_t links, unsigned from, unsigned to);

/* snapshot.c: the network as pced is told of it, with all links up. */
struct ted_snapshot *net_snapshot(const struct net *net);
uint32_t net_link_in(const struct ted_graph *graph, unsigned link);

#define NET_ID "sim"

struct link_id {
	char s[12];
};

struct link_id net_link_id(unsigned link);

#define NODE_LABEL 16000
#define LINK_LABEL 24000

/* fc00:0:N::1 is the End SID of node N, and fc00:0:N::e:L the End.X SID of its link L. */
#define SID_NODE_BYTE 5
#define SID_KIND_BYTE 13
#define SID_LINK_BYTE 15

#endif
