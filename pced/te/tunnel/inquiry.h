/* The work of one survey: the routes of a tunnel's paths, as they would be with each other. */
#ifndef PCED_TE_TUNNEL_INQUIRY_H
#define PCED_TE_TUNNEL_INQUIRY_H

#include "algo/set/set.h"
#include "pced/compute/queue.h"

struct tunnel;

struct path_search {
	bool is_wanted;
	struct path_request request;
	size_t wanted_routes;
	credits_t credits;

	struct ted_numbers links;    /* of the route that it has, or has failed on */
	struct ted_numbers present;  /* ascending: where it stays in a tie */
	struct path_route old_route; /* if it has hops, no other route will do */

	struct path_search *primary; /* from which it is to differ, or NULL */
	struct path_group apart;     /* in what way; without members */
	bool moves_primary;          /* the two are computed as a pair, if both are wanted */
	struct path_search *forward; /* whose links it takes back, or NULL */

	struct path_results results; /* none without memory */
};

/* Starts zeroed. */
struct survey_inquiry {
	struct path_search *searches; /* for the plan's paths, in its order; then for companions */
	size_t path_count, count;

	/* The first path and its companions, if it has any; see company.h. */
	VEC(struct path_search *) company;
	VEC(struct search_tie {
		uint64_t members; /* a bit for each */
		unsigned diversity;
	}) ties;
	bool has_too_many_companions;

	struct arena arena;
};

/* inquiry.c.  False without memory, or if a global has changed since the plan was read. */
MUST_CHECK bool survey_inquiry_prepare(struct survey_inquiry *inquiry, struct tunnel *tunnel);
void survey_inquiry_free(struct survey_inquiry *inquiry);

/* search.c, on a worker. */
void searches_run(struct survey_inquiry *inquiry, struct path_context common,
		  struct path_engine *engine);

#endif
