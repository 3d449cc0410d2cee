/*
 * Random trouble, then calm.  PCED_SEED=N runs one seed and shows its log; PCED_SEEDS=N runs N
 * times as many.
 */
#include <stdio.h>

#include "pced/lsp/report/delegation.h"
#include "tests/sim/world.h"

#define SEEDS 12
#define EVENTS 400
#define ROUTERS 4
#define OWN_TUNNELS 6 /* that a router may be configured with */

static struct net
random_net(struct random *random)
{
	unsigned nodes = random_in(random, 5, 9);
	struct net net = { 0 };

	for (unsigned i = 0; i < 2 * nodes; i++) {
		struct net_link link = {
			.from = i % nodes,
			.to = i < nodes ? (i + 1) % nodes : random_in(random, 0, nodes - 1),
			.te = random_in(random, 1, 20),
			.igp = random_in(random, 1, 6),
			.colours = random_percent(random, 15),
			.capacity = UINT64_C(100) * random_in(random, 6, 16),
		};

		if (link.from != link.to &&
		    net_link_between(&net, link.from, link.to) == NET_NO_LINK)
			net_join(&net, link);
	}
	return net;
}

static uint64_t
random_bandwidth(struct random *random)
{
	return random_percent(random, 15) ? 0 : UINT64_C(50) * random_in(random, 1, 10);
}

static struct wish
random_wish(struct world *world, unsigned head)
{
	static const uint8_t setup_types[] = { PCEP_SETUP_RSVP_TE, PCEP_SETUP_RSVP_TE,
					       PCEP_SETUP_SR, PCEP_SETUP_SRV6 };
	struct random *random = &world->random;
	unsigned nodes = world->net.node_count;
	struct wish wish = { .head = head };

	wish.tail = (head + random_in(random, 1, nodes - 1)) % nodes;
	wish.setup_type = setup_types[random_in(random, 0, COUNT_OF(setup_types) - 1)];
	wish.setup = random_in(random, 0, 7);
	wish.hold = random_in(random, wish.setup / 2, wish.setup);
	wish.exclude_any = random_percent(random, 20);
	wish.bandwidth = random_bandwidth(random);
	return wish;
}

static struct router *
any_router(struct world *world)
{
	return &world->routers[random_in(&world->random, 0, world->router_count - 1)];
}

/* A mute router could not say what has changed, and pced would not be to blame. */
static struct tunnel *
any_tunnel(struct router *router)
{
	struct tunnel *tunnel = &router->tunnels[random_in(&router->world->random, 0, 11)];

	return tunnel->plsp_id && !router->is_mute ? tunnel : NULL;
}

static void
flap_link(struct world *world)
{
	unsigned link = random_in(&world->random, 0, world->net.link_count - 1);
	bool is_down = world->net.links[link].is_down;
	bool by_operator =
		is_down ? world->overridden & LINK_BIT(link) : random_percent(&world->random, 50);

	if ((is_down || random_percent(&world->random, 30)) && (world->topology || !by_operator))
		world_set_link(world, link, !is_down, by_operator);
}

static void
edit_intent(struct world *world)
{
	struct random *random = &world->random;
	struct wish old = world->intents[random_in(random, 0, 11)];
	struct wish wish = random_wish(world, any_router(world)->node);

	if (!world->daemon)
		return;
	if (old.name[0] && random_percent(random, 30)) {
		world_delete_intent(world, old.name);
		return;
	}
	snprintf(wish.name, sizeof(wish.name), "intent-%u", random_in(random, 0, 15));
	if (old.name[0] && random_percent(random, 70)) {
		memcpy(wish.name, old.name, sizeof(wish.name));
		wish.head = old.head;
		wish.tail = old.tail;
		wish.setup_type = old.setup_type;
	}
	world_put_intent(world, &wish);
}

static void
add_tunnel(struct world *world)
{
	struct router *router = any_router(world);
	struct wish wish = random_wish(world, router->node);

	snprintf(wish.name, sizeof(wish.name), "own-%u", random_in(&world->random, 1, OWN_TUNNELS));
	if (!router->is_mute && !router_tunnel(router, wish.name))
		router_report(router, router_add(router, &wish), 0);
}

static void
remove_tunnel(struct world *world)
{
	struct router *router = any_router(world);
	struct tunnel *tunnel = any_tunnel(router);

	if (tunnel)
		router_remove(router, tunnel, 0);
}

static void
reconfigure_tunnel(struct world *world)
{
	struct router *router = any_router(world);
	struct tunnel *tunnel = any_tunnel(router);

	if (!tunnel || tunnel->is_created)
		return;
	if (random_percent(&world->random, 40))
		tunnel->is_delegated = !tunnel->is_delegated;
	else
		tunnel->wish.bandwidth = random_bandwidth(&world->random);
	tunnel->now.granted = MIN(tunnel->now.granted, tunnel->wish.bandwidth);
	tunnel->old.granted = MIN(tunnel->old.granted, tunnel->wish.bandwidth);
	router_report(router, tunnel, 0);
}

/* The operator may be refused, which changes nothing. */
static void
operate(struct world *world)
{
	static bool (*const acts[])(struct lsp *, struct error *) = { lsp_reoptimise,
								      lsp_return_delegation,
								      lsp_request_delegation };
	struct router *router = any_router(world);
	struct tunnel *tunnel = any_tunnel(router);
	struct peer *peer = world->daemon ? peer_find(world->daemon, &router->addr) : NULL;
	struct lsp *lsp = peer && tunnel ? lsp_find_named(peer, tunnel->wish.name) : NULL;
	struct error error;

	if (lsp)
		acts[random_in(&world->random, 0, COUNT_OF(acts) - 1)](lsp, &error);
}

static void
lose_session(struct world *world)
{
	router_disconnect(any_router(world));
}

/* Orders that it has read are dropped: to act on them after pced's time-out would be its fault. */
static void
fall_silent(struct world *world)
{
	struct router *router = any_router(world);

	router->is_mute = router->is_synchronised && !router->is_mute;
	router->order_count = 0;
}

static void
crash(struct world *world)
{
	if (world->daemon)
		world_kill_pced(world);
}

static void
recover(struct world *world)
{
	struct router *router = any_router(world);

	if (!world->daemon)
		world_start_pced(world);
	else if (!world->topology && random_percent(&world->random, 40))
		world_load_topology(world);
	else if (router->fd < 0)
		router_connect(router);
	else
		router->is_mute &= random_percent(&world->random, 70);
}

static void
wait_a_moment(struct world *world)
{
	world_wait(world, random_in(&world->random, 1, 1500));
}

static void
wait_long(struct world *world)
{
	world_wait(world, random_in(&world->random, 5 * SECOND, 70 * SECOND));
}

static void
strike(struct world *world)
{
	static const struct {
		unsigned weight; /* of 200 */
		void (*happen)(struct world *world);
	} events[] = {
		{ 60, recover },     { 40, wait_a_moment }, { 35, flap_link },
		{ 20, edit_intent }, { 12, add_tunnel },    { 10, reconfigure_tunnel },
		{ 7, operate },      { 5, lose_session },   { 4, remove_tunnel },
		{ 3, wait_long },    { 2, fall_silent },    { 2, crash },
	};
	unsigned lot = random_in(&world->random, 0, 199), i = 0;

	while (lot >= events[i].weight)
		lot -= events[i++].weight;
	events[i].happen(world);
	world_turn(world);
}

static void
calm_down(struct world *world)
{
	unsigned orders;

	world->has_slow_workers = false;
	each_router(router, world) {
		router->whims = 0;
		router->is_mute = false;
	}
	world_wait(world, 10 * SECOND);
	world_bring_up(world);
	world_wait(world, 10 * SECOND);
	each_router(router, world) {
		each_tunnel(tunnel, router) {
			if (tunnel->is_created || tunnel->is_delegated)
				continue;
			tunnel->is_delegated = true;
			router_report(router, tunnel, 0);
		}
	}
	for (unsigned round = 0; round == 0 || orders != world_orders(world); round++) {
		verify(world, round < 10, "%s", "pced goes on sending orders");
		orders = world_orders(world);
		world_wait(world, 150 * SECOND);
	}
}

static void
mend_links(struct world *world)
{
	for (unsigned link = 0; link < world->net.link_count; link += 2)
		if (world->net.links[link].is_down)
			world_set_link(world, link, false, world->overridden & LINK_BIT(link));
}

static bool
is_whole(struct world *world)
{
	each_router(router, world)
		if (!router->is_synchronised)
			return false;
	return world->topology;
}

/* The routers and the topology return in any order. */
static void
restart_unnoticed(struct world *world)
{
	unsigned orders = world_orders(world);

	world_kill_pced(world);
	while (!is_whole(world)) {
		recover(world);
		world_wait(world, 100);
	}
	world_wait(world, 30 * SECOND);
	verify(world, world_orders(world) == orders, "a restart has sent %u orders",
	       world_orders(world) - orders);
}

static unsigned
run(uint64_t seed)
{
	struct random random = { seed };
	struct world *world = world_new(seed, random_net(&random), ROUTERS);
	unsigned right;

	world->has_slow_workers = true;
	each_router(router, world) {
		router->whims = random_in(&random, 0, 40);
		router->delay_ms = random_in(&random, 0, 3000);
		router->overlap_ms = random_in(&random, 0, 3000);
	}
	for (unsigned i = 0; i < EVENTS; i++)
		strike(world);
	calm_down(world);
	audit_ledger(world);
	audit_rest(world);
	mend_links(world);
	calm_down(world);
	audit_rest(world);
	audit_ledger(world);
	restart_unnoticed(world);
	audit_ledger(world);
	right = world->right_at_rest;
	world_free(world);
	return right;
}

static uint64_t
number_in(const char *variable, uint64_t otherwise)
{
	const char *text = getenv(variable);

	return text ? strtoull(text, NULL, 10) : otherwise;
}

Test(storm, never_overbooks_and_ends_right)
{
	uint64_t first = number_in("PCED_SEED", number_in("PCED_FIRST_SEED", 1));
	uint64_t count = getenv("PCED_SEED") ? 1 : SEEDS * number_in("PCED_SEEDS", 1), right = 0;

	for (uint64_t seed = first; seed < first + count; seed++)
		right += run(seed);
	cr_assert_gt(right, 20 * count, "so few LSPs had a path that little was tested");
}
