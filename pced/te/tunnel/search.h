/* The work of one survey: the routes of a tunnel's paths, as they would be with each other. */
#ifndef PCED_TE_TUNNEL_SEARCH_H
#define PCED_TE_TUNNEL_SEARCH_H

#include "algo/set/set.h"
#include "pced/compute/queue.h"

/* One for each path of the plan, in its order. */
struct path_search {
	bool is_wanted;
	struct path_request request;
	size_t wanted_routes;
	credits_t credits;

	struct ted_numbers links;    /* of the route that it has, or has failed on */
	struct path_route old_route; /* if it has hops, no other route will do */

	struct path_search *primary; /* from which it is to differ, or NULL */
	struct path_group apart;     /* in what way; without members */
	bool moves_primary;          /* the two are computed as a pair, if both are wanted */
	struct path_search *forward; /* whose links it takes back, or NULL */

	struct path_results results; /* none without memory */
};

/* On a worker. */
void searches_run(struct path_search *searches, size_t count, const struct job *job,
		  struct path_engine *engine);

#endif
