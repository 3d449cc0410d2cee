/* From a path, or the reason that there is none, to the state that ietf-te has for it. */
#ifndef PCED_TE_REQUEST_RESULT_H
#define PCED_TE_REQUEST_RESULT_H

#include "algo/compute.h"
#include "yang/build.h"

/* What to say beyond the route, the bandwidth, and the metrics that the path is known to have. */
struct te_wanted {
	bool residual, srlgs, affinities;
};

/* Only the route is needed.  The links, steps and shares need the snapshot that they are of. */
struct te_found {
	const struct ted_snapshot *snapshot;
	struct path_route route;
	const struct path_step *steps;
	size_t step_count;
	struct ted_numbers links;  /* of all branches; those of an RSVP-TE path, in order */
	struct ted_numbers shares; /* see struct path_trace */
	const uint64_t *cost;      /* TED_METRICS of them, as in a trace */
	bool is_segment_routed;
	uint64_t bandwidth;
	uint8_t priority;
	unsigned diversity;   /* enum path_diversity, from the paths that it was computed with */
	uint64_t computed_at; /* milliseconds since 1970; 0 if unknown */
};

struct te_found te_found_of(const struct ted_snapshot *snapshot, const struct path_request *request,
			    const struct path_result *result);

/*
 * Both add to a path of a tunnel, or to a response: the next entry of computed-path-properties,
 * and one of computed-path-error-info.
 */
void te_put_found(struct yang_builder *builder, struct yang_data *holder,
		  const struct te_found *found, struct te_wanted wanted);
void te_put_failure(struct yang_builder *builder, struct yang_data *holder,
		    enum path_failure failure, const char *description, uint64_t milliseconds);

/* With its module, as in "error-reason". */
struct te_identity {
	char s[80];
};

struct te_identity te_failure_identity(enum path_failure failure);

/*
 * Adds an entry to the list at `path` for each hop.  A link is the interface by which the path
 * enters the next node, and then that node.  A segment is where it leads, and then its label.
 */
void te_put_route(struct yang_builder *builder, struct yang_data *parent, const char *path,
		  const struct te_found *found);

#endif
