/* Routers on loopback that delegate RSVP-TE LSPs to a real pced, and obey its updates. */
#ifndef TESTS_BENCH_FLEET_H
#define TESTS_BENCH_FLEET_H

#include "base/vec.h"
#include "pcep/session.h"
#include "tests/bench/bench.h"
#include "tests/bench/process.h"

/* Node numbers, from the head end on. */
typedef VEC(uint32_t) itinerary_t;
typedef VEC(itinerary_t) itineraries_t;

/* LSP i is router i % router_count's, and starts out on route i % the count of routes. */
struct fleet {
	const itineraries_t *routes;
	uint32_t router_count, lsp_count;
	uint32_t first_address;

	struct fleet_router {
		int fd;
		struct pcep_session session;
	} * routers;
	struct pollfd *polls;
	struct arena arena;

	/* Since fleet_put_back(), by the monotonic clock. */
	uint32_t update_count;
	double first_update_at, last_update_at;
};

/* Connects the routers, and has them synchronise. */
void fleet_launch(struct fleet *fleet, const struct process *pced);
void fleet_free(struct fleet *fleet);

/* Reports that the first LSPs are on their own routes again. */
void fleet_put_back(struct fleet *fleet, uint32_t count);

/* Obeys updates until there have been so many.  Each must be for one of the first `count` LSPs. */
void fleet_obey(struct fleet *fleet, uint32_t count);

#endif
