/* The parts of te_read_path(). */
#ifndef PCED_TE_REQUEST_PARTS_H
#define PCED_TE_REQUEST_PARTS_H

#include "pced/te/request/path.h"

#define TE_PACKET_TYPE(name) "ietf-te-packet-types:" name

/* The unit of the loss metrics of ietf-te-packet-types, in those of the topology. */
#define TE_LOSS_UNIT 3

/* Weakest first.  Each is read in turn, and replaces what those before it said. */
enum te_layer {
	TE_NAMED,
	TE_TUNNEL,
	TE_PRIMARY,
	TE_OWN,
	TE_LAYERS,
};

/* What has no order, in the groups that a stronger layer replaces as a whole. */
enum te_list {
	TE_AVOIDED_ALWAYS,
	TE_AVOIDED_BY_NAME, /* the same list of the named constraint */
	TE_AVOIDED_SRLGS,
	TE_PASSED_SRLGS,
	TE_OPTIMISED,
	TE_ALONG_ROUTE, /* of route-object-include-exclude */
	TE_LISTS,
};

struct te_places {
	VEC(struct path_exclusion) exclusions;
	VEC(struct path_wish) wishes;
};

struct translation {
	struct te_reader *reader;
	const struct te_globals *globals;
	struct te_path *path;
	const struct yang_data *layers[TE_LAYERS];
	bool is_reverse;
	bool opposes_primary; /* the primary leads the other way */

	uint32_t ceilings[TED_GAUGES]; /* 0 for none */
	struct te_places lists[TE_LISTS];
	VEC(struct path_include) includes;
};

/* path.c.  Records the use of the name in a leaf, and refuses one that is not defined. */
struct ted_fact te_resolve(struct translation *t, enum te_global_kind kind,
			   const struct yang_data *leaf);

/* ends.c */
void te_read_scope(struct translation *t, const struct yang_data *layer);

/* reservation.c */
void te_read_reservation(struct translation *t, const struct yang_data *layer);

/* segments.c.  The second follows the last layer. */
void te_read_segments(struct translation *t, const struct yang_data *layer);
void te_settle_segments(struct translation *t, const struct yang_data *culprit);

/* metrics.c */
void te_read_bounds(struct translation *t, const struct yang_data *layer);
void te_read_objective(struct translation *t, const struct yang_data *layer);

/* groups.c */
void te_read_affinities(struct translation *t, const struct yang_data *layer);
void te_read_srlgs(struct translation *t, const struct yang_data *layer);

/* hops.c.  False if the entry has no hop that is a place. */
bool te_read_hop(struct te_reader *reader, const struct yang_data *entry, struct path_include *hop);
void te_read_address(struct te_reader *reader, const struct yang_data *leaf, struct addr *addr);
void te_avoid(struct translation *t, enum te_list list, struct path_exclusion exclusion);
void te_wish(struct translation *t, enum te_list list, struct path_wish wish);
void te_read_avoided(struct translation *t, enum te_list list, const struct yang_data *first);
void te_read_routes(struct translation *t);

#endif
