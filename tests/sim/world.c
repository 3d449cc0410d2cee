#include "tests/sim/world.h"

#include <ftw.h>
#include <stdio.h>

#include "pced/lsp/keep/keep.h"
#include "pced/peer/connection.h"

/* Time passes in steps that start short, when most happens, and grow to this. */
#define LONGEST_STEP_MS 1000

/* Turns of the loop without time passing, beyond which pced and a router must be in a loop. */
#define MAX_ROUNDS 10000

struct world *
world_new(uint64_t seed, struct net net, unsigned router_count)
{
	struct world *world = calloc(1, sizeof(*world));
	struct options *options = &world->options;

	cr_assert_not_null(world);
	clock_take_over();
	world->seed = world->random.state = seed;
	world->net = net;
	world->router_count = router_count;
	each_router(router, world) {
		router->world = world;
		router->node = (unsigned)(router - world->routers);
		router->addr = net_address(router->node, ADDR_IPV4);
		router->setup_types = PCEP_BIT(PCEP_SETUP_RSVP_TE) | PCEP_BIT(PCEP_SETUP_SR) |
				      PCEP_BIT(PCEP_SETUP_SRV6);
		router->fd = -1;
	}
	cr_assert_eq(options_parse(options, 1, (char *[]){ (char[]){ "pced" }, NULL }), 0);
	snprintf(world->state_dir, sizeof(world->state_dir), "/tmp/pced-sim-XXXXXX");
	options->state_dir = mkdtemp(world->state_dir);
	cr_assert_not_null(options->state_dir);
	options->threads = 0;
	options->log_level = getenv("PCED_SEED") ? LOG_LEVEL_DEBUG : LOG_LEVEL_ERROR;
	return world;
}

static int
remove_file(const char *path, UNUSED const struct stat *status, UNUSED int kind,
	    UNUSED struct FTW *place)
{
	return remove(path);
}

void
world_free(struct world *world)
{
	if (world->daemon)
		world_kill_pced(world);
	wr_free(&world->journal);
	options_free(&world->options);
	nftw(world->state_dir, remove_file, 1, FTW_DEPTH | FTW_PHYS);
	free(world);
	clock_hand_back();
}

void
world_start_pced(struct world *world)
{
	struct daemon *daemon = world->daemon = calloc(1, sizeof(*daemon));
	struct error error;

	cr_assert_not_null(daemon);
	daemon->options = &world->options;
	daemon->loop = event_base_new();
	verify(world, daemon_open_core(daemon, &error), "pced does not start: %s", error.text);
	log_debug("pced has started");
}

/* What it does from here on reaches neither the store nor a router. */
void
world_kill_pced(struct world *world)
{
	struct daemon *daemon = world->daemon;

	log_debug("pced is killed");
	keep_abandon(daemon);
	store_close(daemon->store);
	daemon->store = NULL;
	each_router(router, world)
		router_disconnect(router);
	list_each(entry, &daemon->connections)
		connection_drop(CONTAINER_OF(entry, struct connection, entry), "killed");
	daemon_free(daemon);
	free(daemon);
	world->daemon = NULL;
	ted_snapshot_release(world->topology);
	world->topology = NULL;
}

void
world_load_topology(struct world *world)
{
	struct ted_snapshot *snapshot = net_snapshot(&world->net);
	uint32_t matches[NET_LINKS];

	for (unsigned i = 0; i < world->net.link_count; i++)
		if (world->net.links[i].is_down && !(world->overridden & LINK_BIT(i)))
			cr_assert(ted_set_state(&snapshot, net_link_in(snapshot->graph, i),
						TED_DOWN));
	if (world->topology)
		ted_match_links(world->topology->graph, snapshot->graph, matches);
	cr_assert(daemon_adopt_topology(world->daemon, snapshot, matches));
	ted_snapshot_release(world->topology);
	world->topology = snapshot;
}

void
world_bring_up(struct world *world)
{
	if (!world->daemon)
		world_start_pced(world);
	if (!world->topology)
		world_load_topology(world);
	each_router(router, world)
		if (router->fd < 0)
			router_connect(router);
	world_turn(world);
}

static void
follow_network(const struct net *net, unsigned head, struct instance *instance)
{
	uint64_t links = net_walk(net, head, &instance->route).links;

	if (instance->route.hops[0].kind != HOP_NEIGHBOUR)
		instance->always_on &= links;
	instance->ever_on |= links;
}

/* The store's thread is waited for, so that its speed decides nothing. */
static void
run_loop(struct daemon *daemon)
{
	cr_assert_geq(event_base_loop(daemon->loop, EVLOOP_NONBLOCK), 0);
	while (store_backlog(daemon->store)) {
		store_flush(daemon->store);
		cr_assert_geq(event_base_loop(daemon->loop, EVLOOP_NONBLOCK), 0);
	}
}

static void
on_overridden(const struct error *refusal, UNUSED void *argument)
{
	cr_assert_null(refusal, "%s", refusal->text);
}

static void
override_link(struct world *world, unsigned link, enum ted_state state)
{
	char origin[] = NET_ID;
	struct link_id there = net_link_id(link), back = net_link_id(link ^ 1);
	struct link_override links[] = { { origin, there.s, state }, { origin, back.s, state } };
	struct error error;

	cr_assert(keep_override_links(world->daemon, links, COUNT_OF(links), on_overridden, NULL,
				      &error),
		  "%s", error.text);
	run_loop(world->daemon);
}

void
world_set_link(struct world *world, unsigned link, bool is_down, bool by_operator)
{
	uint64_t both = LINK_BIT(link) | LINK_BIT(link ^ 1);

	world_turn(world);
	log_debug("link %c%c goes %s", 'A' + world->net.links[link].from,
		  'A' + world->net.links[link].to, is_down ? "down" : "up");
	world->net.links[link].is_down = world->net.links[link ^ 1].is_down = is_down;
	each_router(router, world) {
		each_tunnel(tunnel, router)
			follow_network(&world->net, tunnel->wish.head, &tunnel->now);
		for (struct order *order = router->orders;
		     order < router->orders + router->order_count; order++)
			follow_network(&world->net, order->wish.head, &order->path);
	}
	if (!by_operator) {
		if (world->topology)
			world_load_topology(world);
		return;
	}
	world->overridden = is_down ? world->overridden | both : world->overridden & ~both;
	override_link(world, link, is_down ? TED_DOWN : TED_UP);
}

static struct wish *
find_intent(struct world *world, const char *name)
{
	for (struct wish *wish = world->intents; wish < world->intents + WORLD_INTENTS; wish++)
		if (strcmp(wish->name, name) == 0)
			return wish;
	return NULL;
}

void
world_put_intent(struct world *world, const struct wish *wish)
{
	static const enum path_setup setups[] = {
		[PCEP_SETUP_SR] = PATH_SR_MPLS, [PCEP_SETUP_SRV6] = PATH_SRV6
	};
	struct wish *slot = find_intent(world, wish->name);
	struct intent_spec spec = {
		.request = { .source.name = (char[]){ (char)('A' + wish->head), 0 },
			     .destination.name = (char[]){ (char)('A' + wish->tail), 0 },
			     .setup = setups[wish->setup_type],
			     .bandwidth = wish->bandwidth,
			     .priority = wish->setup,
			     .exclude_any = { &wish->exclude_any, wish->exclude_any != 0 } },
		.hold_priority = wish->hold,
		.class_type = wish->class_type,
	};
	struct error error;

	log_debug("intent %s is put: %c to %c, setup type %u, bandwidth %" PRIu64, wish->name,
		  'A' + wish->head, 'A' + wish->tail, wish->setup_type, wish->bandwidth);
	*(slot ? slot : find_intent(world, "")) = *wish;
	verify(world, intent_put(&world->daemon->lsps, wish->name, &spec, &error), "%s",
	       error.text);
	keep_flush(world->daemon);
}

void
world_delete_intent(struct world *world, const char *name)
{
	struct intent *intent = intent_find(&world->daemon->lsps, name);

	log_debug("intent %s is deleted", name);
	verify(world, intent, "intent %s is lost", name);
	intent_delete(intent);
	*find_intent(world, name) = (struct wish){ 0 };
	keep_flush(world->daemon);
}

/* Returns whether a job has run.  They end in any order, as on threads. */
static bool
run_pced(struct world *world)
{
	struct queue *queue = &world->daemon->queue;
	bool has_run = false;

	run_loop(world->daemon);
	while (queue_runnable(queue) &&
	       !(world->has_slow_workers && random_percent(&world->random, 30))) {
		queue_run(queue, random_in(&world->random, 0, (uint32_t)queue_runnable(queue) - 1));
		has_run = true;
		if (random_percent(&world->random, 50))
			break;
	}
	return has_run;
}

void
world_turn(struct world *world)
{
	bool is_busy = true;

	for (unsigned round = 0; is_busy; round++) {
		verify(world, round < MAX_ROUNDS, "%s", "pced does not come to rest");
		is_busy = world->daemon && run_pced(world);
		each_router(router, world)
			is_busy |= router_turn(router);
	}
	audit_step(world);
}

void
world_wait(struct world *world, uint64_t milliseconds)
{
	uint64_t end = clock_ms() + milliseconds;

	world_turn(world);
	while (clock_ms() < end) {
		uint64_t calm = LONGEST_STEP_MS;

		each_router(router, world)
			calm = MIN(calm, clock_ms() - router->last_order_at);
		clock_advance(MIN(end - clock_ms(), calm < LONGEST_STEP_MS ? 100 : calm));
		world_turn(world);
	}
}

void
world_note(struct world *world, const char *format, ...)
{
	va_list arguments;

	if (world->journal.length)
		wr_printf(&world->journal, ", ");
	va_start(arguments, format);
	wr_vprintf(&world->journal, format, arguments);
	va_end(arguments);
}

unsigned
world_orders(const struct world *world)
{
	unsigned count = 0;

	for (unsigned i = 0; i < world->router_count; i++)
		for (unsigned kind = 0; kind < ORDER_KINDS; kind++)
			count += world->routers[i].received[kind];
	return count;
}
