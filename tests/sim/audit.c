/* What must hold, judged from the routers' side.  Only the last check looks into the ledger. */
#include "tests/sim/world.h"

#define ENDS(net, link) 'A' + (net)->links[link].from, 'A' + (net)->links[link].to

static uint64_t
links_of_colour(const struct net *net, uint32_t colours)
{
	uint64_t links = 0;

	for (unsigned i = 0; i < net->link_count; i++)
		if (net->links[i].colours & colours)
			links |= LINK_BIT(i);
	return links;
}

/* Bandwidth apart. */
static bool
is_valid(const struct net *net, const struct wish *wish, const struct route *route)
{
	struct walk walk = net_walk(net, wish->head, route);

	return !walk.is_broken && walk.end == wish->tail && !(walk.forks && wish->bandwidth) &&
	       !(walk.links & links_of_colour(net, wish->exclude_any));
}

void
audit_order(struct world *world, const struct order *order)
{
	verify(world, is_valid(&world->net, &order->wish, &order->path.route),
	       "%s is sent a path that is not valid", order->wish.name);
}

static void
add_load(loads_t loads, uint64_t links, uint64_t bandwidth)
{
	for (; links; links &= links - 1)
		loads[__builtin_ctzll(links)] += bandwidth;
}

/* The instances of one tunnel share a link's bandwidth. */
static void
claim(loads_t claims, const struct instance *instance)
{
	for (uint64_t links = instance->always_on; links; links &= links - 1) {
		uint64_t *claimed = &claims[__builtin_ctzll(links)];

		*claimed = MAX(*claimed, instance->granted);
	}
}

/* What pced has granted a tunnel of that name: in use, or in orders that may yet be carried out. */
static void
add_grants(loads_t loads, struct router *router, const char *name)
{
	const struct tunnel *tunnel = router_tunnel(router, name);
	loads_t claims = { 0 };

	if (tunnel) {
		claim(claims, &tunnel->now);
		claim(claims, &tunnel->old);
	}
	for (unsigned i = 0; i < router->order_count; i++)
		if (strcmp(router->orders[i].wish.name, name) == 0)
			claim(claims, &router->orders[i].path);
	for (unsigned i = 0; i < router->world->net.link_count; i++)
		loads[i] += claims[i];
}

static bool
is_first_of_its_name(struct router *router, unsigned order)
{
	const char *name = router->orders[order].wish.name;

	for (unsigned i = 0; i < order; i++)
		if (strcmp(router->orders[i].wish.name, name) == 0)
			return false;
	return !router_tunnel(router, name);
}

static void
audit_bookings(struct world *world)
{
	loads_t loads = { 0 };

	each_router(router, world) {
		each_tunnel(tunnel, router)
			add_grants(loads, router, tunnel->wish.name);
		for (unsigned i = 0; i < router->order_count; i++)
			if (is_first_of_its_name(router, i))
				add_grants(loads, router, router->orders[i].wish.name);
	}
	for (unsigned i = 0; i < world->net.link_count; i++)
		verify(world, loads[i] <= world->net.links[i].capacity,
		       "link %c%c is overbooked: %" PRIu64 " of %" PRIu64, ENDS(&world->net, i),
		       loads[i], world->net.links[i].capacity);
}

/* The number of routers that have created a tunnel of that name; and one of those tunnels. */
static unsigned
find_created(struct world *world, const char *name, const struct tunnel **found)
{
	unsigned count = 0;

	each_router(router, world) {
		const struct tunnel *tunnel = router_tunnel(router, name);

		if (tunnel && tunnel->is_created) {
			*found = tunnel;
			count++;
		}
	}
	return count;
}

static void
audit_state(struct world *world, const struct wish *wish)
{
	const struct intent *intent = intent_find(&world->daemon->lsps, wish->name);
	const struct tunnel *tunnel = NULL;

	verify(world, intent, "intent %s is lost", wish->name);
	verify(world, find_created(world, wish->name, &tunnel) <= 1, "%s exists twice", wish->name);
	verify(world, intent_state(intent) != INTENT_UP || (tunnel && tunnel->now.route.count),
	       "%s is shown as up, and is not", wish->name);
}

void
audit_step(struct world *world)
{
	audit_bookings(world);
	for (unsigned i = 0; world->daemon && i < WORLD_INTENTS; i++)
		if (world->intents[i].name[0])
			audit_state(world, &world->intents[i]);
}

/* A broken path may keep its booking on any link that it has been on, or on none. */
enum estimate {
	LEAST,
	MOST,
};

static uint64_t
links_in_use(const struct net *net, const struct tunnel *tunnel, enum estimate estimate)
{
	struct walk walk = net_walk(net, tunnel->wish.head, &tunnel->now.route);

	if (walk.is_broken)
		return estimate == MOST ? tunnel->now.ever_on : 0;
	return walk.links;
}

/* A router need not repeat the bandwidth of an LSP that it has created, so none may mean any. */
static uint64_t
size_of(const struct world *world, const struct tunnel *tunnel, enum estimate estimate)
{
	for (unsigned i = 0; estimate == MOST && !tunnel->wish.bandwidth && i < WORLD_INTENTS; i++)
		if (strcmp(world->intents[i].name, tunnel->wish.name) == 0)
			return world->intents[i].bandwidth;
	return tunnel->wish.bandwidth;
}

static void
count_loads(struct world *world, loads_t loads, const struct tunnel *except, enum estimate estimate)
{
	memset(loads, 0, sizeof(loads_t));
	each_router(router, world)
		each_tunnel(tunnel, router)
			if (tunnel != except)
				add_load(loads, links_in_use(&world->net, tunnel, estimate),
					 size_of(world, tunnel, estimate));
}

static uint64_t
links_with_room(struct world *world, const struct wish *wish, const struct tunnel *own,
		enum estimate load)
{
	uint64_t links = 0;
	loads_t loads;

	count_loads(world, loads, own, load);
	for (unsigned i = 0; i < world->net.link_count; i++)
		if (!wish->bandwidth || loads[i] + wish->bandwidth <= world->net.links[i].capacity)
			links |= LINK_BIT(i);
	return links;
}

static bool
is_signalled_as(const struct wish *a, const struct wish *b)
{
	return a->head == b->head && a->tail == b->tail && a->setup_type == b->setup_type &&
	       a->bandwidth == b->bandwidth && a->setup == b->setup && a->hold == b->hold &&
	       a->exclude_any == b->exclude_any;
}

/* NULL if it is as wished, on a valid path with room. */
static const char *
fault_of(struct world *world, const struct wish *wish, const struct tunnel *tunnel)
{
	if (!tunnel)
		return "is missing";
	if (!is_signalled_as(wish, &tunnel->wish))
		return "is not signalled as wished";
	if (!is_valid(&world->net, wish, &tunnel->now.route))
		return "has no valid path";
	if (links_in_use(&world->net, tunnel, MOST) & ~links_with_room(world, wish, tunnel, LEAST))
		return "is on an overfull link";
	return NULL;
}

static void
audit_wish(struct world *world, const struct wish *wish, const struct tunnel *tunnel)
{
	const struct net *net = &world->net;
	uint64_t usable = links_with_room(world, wish, tunnel, MOST) &
			  ~links_of_colour(net, wish->exclude_any);
	const char *fault = fault_of(world, wish, tunnel);

	verify(world, !fault || !net_connects(net, usable, wish->head, wish->tail),
	       "%s of %c %s, although there is a path for it", wish->name, 'A' + wish->head, fault);
	verify(world, !tunnel || (tunnel->is_delegated && !tunnel->old.route.count),
	       "%s is an orphan, or still on two paths", wish->name);
	world->right_at_rest += !fault;
}

void
audit_rest(struct world *world)
{
	unsigned created = 0, wanted = 0, intents = 0, known = 0;

	each_router(router, world) {
		each_tunnel(tunnel, router) {
			created += tunnel->is_created;
			if (!tunnel->is_created)
				audit_wish(world, &tunnel->wish, tunnel);
		}
	}
	for (struct wish *wish = world->intents; wish < world->intents + WORLD_INTENTS; wish++) {
		const struct tunnel *tunnel = NULL;

		if (!wish->name[0])
			continue;
		intents++;
		wanted += find_created(world, wish->name, &tunnel);
		audit_wish(world, wish, tunnel);
	}
	for (struct intent *intent = NULL; (intent = intent_next(&world->daemon->lsps, intent));)
		known++;
	verify(world, created == wanted, "%u LSPs have outlived their intents", created - wanted);
	verify(world, known == intents, "pced has %u intents, and not %u", known, intents);
}

void
audit_ledger(struct world *world)
{
	const struct ledger *ledger = &world->daemon->ledger;
	loads_t least, most;

	count_loads(world, least, NULL, LEAST);
	count_loads(world, most, NULL, MOST);
	for (unsigned i = 0; i < world->net.link_count; i++) {
		uint32_t account = ledger->account_of[net_link_in(world->topology->graph, i)];
		struct ted_load load = ledger->accounts.items[account].load;

		verify(world, least[i] <= load.booked && load.booked <= most[i] && !load.held,
		       "link %c%c carries %" PRIu64 " to %" PRIu64 ", and pced has booked %" PRIu64
		       " and holds %" PRIu64,
		       ENDS(&world->net, i), least[i], most[i], load.booked, load.held);
	}
}
