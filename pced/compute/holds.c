#include "pced/compute/holds.h"

#include <string.h>

#include "base/clock.h"

void
holds_remove(struct holds *holds, struct hold *hold)
{
	ledger_release(holds->ledger, &hold->booking);
	list_remove(&hold->by_expiry);
	list_remove(&hold->of_peer);
	demand_release(hold->demand);
	free(hold);
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct holds *holds = argument;
	uint64_t now = clock_ms();

	list_each(entry, &holds->by_expiry) {
		struct hold *hold = CONTAINER_OF(entry, struct hold, by_expiry);

		if (hold->expiry > now) {
			timer_set(holds->timer, hold->expiry - now);
			return;
		}
		holds_remove(holds, hold);
	}
}

bool
holds_init(struct holds *holds, struct event_base *loop, struct ledger *ledger,
	   uint64_t lifetime_ms, struct error *error)
{
	*holds = (struct holds){ ledger, lifetime_ms, .timer = evtimer_new(loop, on_timer, holds) };
	list_init(&holds->by_expiry);
	return holds->timer || error_no_memory(error);
}

void
holds_free(struct holds *holds)
{
	if (!holds->timer)
		return;
	list_each(entry, &holds->by_expiry)
		holds_remove(holds, CONTAINER_OF(entry, struct hold, by_expiry));
	event_free(holds->timer);
}

static bool
claims_of(const struct computation *computation, const struct ledger *ledger, claims_t *claims)
{
	const struct path_trace *trace = &computation->result.trace;
	uint64_t bandwidth = computation->demand->request.bandwidth;

	if (bandwidth == 0)
		return true;
	if (!claims_add_resources(claims, ledger, trace->links.items, trace->links.count,
				  bandwidth) ||
	    !claims_add_resources(claims, ledger, trace->shares.items, trace->shares.count,
				  bandwidth))
		return false;
	return claims_add_components(claims, ledger, NULL);
}

bool
holds_add(struct holds *holds, struct list *of_peer, const struct computation *computation)
{
	struct path_route route = path_route_of(&computation->result);
	struct hold *hold = calloc(1, sizeof(*hold) + route.count * sizeof(*route.hops));
	claims_t claims = { 0 };
	bool is_booked;

	if (!hold)
		return false;
	hold->booking.is_hold = true;
	is_booked = claims_of(computation, holds->ledger, &claims) &&
		    ledger_book(holds->ledger, &hold->booking, &claims,
				computation->demand->class_type);
	vec_free(&claims);
	if (!is_booked) {
		free(hold);
		return false;
	}
	hold->demand = demand_share(computation->demand);
	hold->expiry = clock_ms() + holds->lifetime_ms;
	hold->cost = computation->result.trace.cost[computation->demand->request.objective];
	hold->topology = holds->ledger->topologies;
	hold->hop_count = route.count;
	memcpy(hold->hops, route.hops, route.count * sizeof(*route.hops));
	if (list_is_empty(&holds->by_expiry))
		timer_set(holds->timer, holds->lifetime_ms);
	list_append(&holds->by_expiry, &hold->by_expiry);
	list_append(of_peer, &hold->of_peer);
	return true;
}

/* A report may name a node by another of its addresses than the request did. */
static bool
has_same_ends(const struct ted_graph *graph, const struct demand *a, const struct demand *b)
{
	struct path_ends one, other;
	struct error why;

	return path_find_ends(graph, &a->request, &one, &why) == PATH_OK &&
	       path_find_ends(graph, &b->request, &other, &why) == PATH_OK &&
	       one.source == other.source && one.destination == other.destination;
}

/* Nothing but the ends, the route and the constraints ties a report to its request. */
struct hold *
holds_match(const struct holds *holds, struct list *of_peer, const struct demand *demand,
	    struct path_route route)
{
	struct hold *nearest = NULL;

	list_each(entry, of_peer) {
		struct hold *hold = CONTAINER_OF(entry, struct hold, of_peer);

		if (!path_route_equal((struct path_route){ hold->hops, hold->hop_count }, route) ||
		    !has_same_ends(holds->ledger->snapshot->graph, hold->demand, demand))
			continue;
		if (hold->demand->request.bandwidth == demand->request.bandwidth)
			return hold;
		/* A smaller LSP may be quite another, which just takes the same way. */
		if (!nearest && demand->request.bandwidth > hold->demand->request.bandwidth)
			nearest = hold;
	}
	return nearest;
}
