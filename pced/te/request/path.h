/* From what ietf-te says of one path to the one request type.  No topology is needed. */
#ifndef PCED_TE_REQUEST_PATH_H
#define PCED_TE_REQUEST_PATH_H

#include "algo/request.h"
#include "pced/te/globals/globals.h"
#include "pced/te/request/reader.h"

enum te_role {
	TE_PRIMARY_PATH,
	TE_SECONDARY_PATH,
	TE_PRIMARY_REVERSE_PATH,
	TE_SECONDARY_REVERSE_PATH,
	TE_ROLES,
};

/* "primary-path" and so on. */
const char *te_role_name(enum te_role role);

static inline bool
te_role_is_reverse(enum te_role role)
{
	return role == TE_PRIMARY_REVERSE_PATH || role == TE_SECONDARY_REVERSE_PATH;
}

/*
 * Where a path's constraints are stated; any may be NULL.  For each leaf, and each entry of a list
 * of bounds, affinities or SRLGs, the first that states it wins.  Last comes the named constraint
 * that they refer to (draft-ietf-teas-yang-te-29 section 5.1.1), whose route-object-exclude-always
 * holds in any case.
 */
struct te_layers {
	const struct yang_data *path;    /* a path of any role, or a path-request */
	const struct yang_data *primary; /* lends all but its hops to include (section 5.1.2.1) */
	const struct yang_data *tunnel;  /* or an entry of tunnel-attributes */
	bool is_reverse;                 /* the path leads from the destination to the source */
};

struct te_use {
	enum te_global_kind kind;
	const char *name;
	const struct te_use *next;
};

struct te_path {
	/* But for `needs_route`, `is_bidirectional` and `seed`, which are the caller's. */
	struct path_request request;
	struct ted_fact hold_priority;
	uint8_t class_type;
	unsigned disjointness;  /* enum path_diversity */
	bool is_bidirectional;  /* as the tunnel says */
	bool has_objective;     /* some layer has "optimizations" */
	bool is_packet;         /* its encoding or switching type does not say otherwise */
	bool is_auto_bandwidth; /* the caller reads the container of that name */

	/*
	 * A segment of a longer tunnel has path-in-segment, or no source; likewise at its end.  An
	 * end that is not stated is the node of the first or last hop to include.  If that hop is
	 * the link to the other domain, it is no part of the request.
	 */
	bool starts_elsewhere, ends_elsewhere;
	bool has_hops; /* route-object-include-exclude is not empty */

	const struct te_use *uses; /* the globals that it names, defined or not */
};

/*
 * Reads and notes the ends, network, encoding, bandwidth, priorities, signalling, bounds,
 * affinities, SRLGs, disjointness, route objects, segments and objective of all layers.  Label
 * hops and the label restrictions of segments are left to the caller.
 */
void te_read_path(struct te_reader *reader, const struct te_globals *globals,
		  struct te_layers layers, struct te_path *path);

/* Reads an entry of named-path-constraint by itself, to judge it. */
void te_read_constraint(struct te_reader *reader, const struct te_globals *globals,
			const struct yang_data *constraint, struct te_path *path);

/* Adds the "excludes" and the SRLGs of an entry of "synchronization" to a path. */
void te_read_shared_exclusions(struct te_reader *reader, const struct te_globals *globals,
			       const struct yang_data *set, struct te_path *path);

/* The leaf "disjointness" as enum path_diversity. */
struct ted_fact te_read_disjointness(struct te_reader *reader, const struct yang_data *data);

/* The values that a path's metric can have: enum ted_metric, and TE_RESIDUAL. */
extern const struct te_meaning te_path_metrics[];

#define TE_RESIDUAL TED_METRICS

/* Whether it has an end, stated or from a hop.  One without can have no LSP (rule 2 of 5.1.1). */
bool te_end_is_given(const struct path_end *end);

#endif
