#include "tests/sim/scene.h"

#include <stdio.h>

#include "pced/lsp/history.h"

struct world *stage;
static struct writer answer; /* the text that was returned last */

void
scene_set(const char *net)
{
	stage = world_new(1, net_of(net, CAPACITY), 2);
}

void
scene_start(void)
{
	world_bring_up(stage);
	pass(10 * SECOND);
}

void
scene_open(const char *net)
{
	scene_set(net);
	scene_start();
}

void
scene_end(void)
{
	world_free(stage);
	wr_free(&answer);
}

struct router *
router_at(char node)
{
	return &stage->routers[node - 'A'];
}

static unsigned
link_number(const char *ends)
{
	return (unsigned)__builtin_ctzll(net_path(&stage->net, ends));
}

struct net_link *
link_at(const char *ends)
{
	return &stage->net.links[link_number(ends)];
}

struct wish
wish_for(const char *name, const char *ends, uint64_t bandwidth, uint8_t priority)
{
	struct wish wish = { .head = ends[0] - 'A',
			     .tail = ends[1] - 'A',
			     .bandwidth = bandwidth,
			     .setup = priority,
			     .hold = priority };

	snprintf(wish.name, sizeof(wish.name), "%s", name);
	return wish;
}

/* Strict IPv4 hops (RFC 3209 section 4.3.3.3). */
static void
lay(struct instance *instance, const char *path)
{
	for (const char *node = path + 1; *node; node++) {
		uint8_t hop[] = { PCEP_SUB_IPV4, 8, [6] = 32, 0 };

		memcpy(hop + 2, net_address(*node - 'A', ADDR_IPV4).bytes, 4);
		memcpy(instance->ero + instance->ero_length, hop, sizeof(hop));
		instance->ero_length += sizeof(hop);
		instance->route.hops[instance->route.count++] =
			(struct hop){ HOP_NEIGHBOUR, *node - 'A' };
	}
	instance->always_on = instance->ever_on = net_path(&stage->net, path);
}

struct tunnel *
delegate(struct wish wish, const char *path)
{
	struct router *router = &stage->routers[wish.head];
	struct tunnel *tunnel = router_add(router, &wish);

	if (path) {
		lay(&tunnel->now, path);
		tunnel->now.granted = wish.bandwidth;
	}
	router_report(router, tunnel, 0);
	world_turn(stage);
	return tunnel;
}

void
set_delegation(const char *name, bool is_delegated)
{
	struct tunnel *tunnel = tunnel_named(name);

	tunnel->is_delegated = is_delegated;
	router_report(&stage->routers[tunnel->wish.head], tunnel, 0);
	world_turn(stage);
}

void
withdraw(const char *name)
{
	struct tunnel *tunnel = tunnel_named(name);

	router_remove(&stage->routers[tunnel->wish.head], tunnel, 0);
	world_turn(stage);
}

void
intend(struct wish wish)
{
	world_put_intent(stage, &wish);
	world_turn(stage);
}

void
cut(const char *ends)
{
	world_set_link(stage, link_number(ends), true, false);
	world_turn(stage);
}

void
mend(const char *ends)
{
	world_set_link(stage, link_number(ends), false, false);
	world_turn(stage);
}

void
pass(uint64_t milliseconds)
{
	world_wait(stage, milliseconds);
}

struct tunnel *
tunnel_named(const char *name)
{
	each_router(router, stage)
		if (router_tunnel(router, name))
			return router_tunnel(router, name);
	return NULL;
}

struct lsp *
lsp_named(const char *name)
{
	list_each(entry, &stage->daemon->peers) {
		struct lsp *lsp = lsp_find_named(CONTAINER_OF(entry, struct peer, entry), name);

		if (lsp)
			return lsp;
	}
	return NULL;
}

struct intent *
intent_named(const char *name)
{
	return intent_find(&stage->daemon->lsps, name);
}

static void
print_links(uint64_t links, unsigned from)
{
	wr_u8(&answer, (uint8_t)('A' + from));
	for (unsigned i = 0; i < stage->net.link_count; i++)
		if (links & LINK_BIT(i) && stage->net.links[i].from == from)
			print_links(links & ~LINK_BIT(i), stage->net.links[i].to);
}

const char *
path_of(const char *name)
{
	const struct tunnel *tunnel = tunnel_named(name);

	cr_assert_not_null(tunnel, "no router has %s", name);
	wr_rewind(&answer, 0);
	if (tunnel->now.route.count)
		print_links(tunnel->now.always_on, tunnel->wish.head);
	return wr_text(&answer);
}

uint64_t
booked_on(const char *ends)
{
	const struct ledger *ledger = &stage->daemon->ledger;
	uint32_t link = net_link_in(stage->topology->graph, link_number(ends));
	struct ted_load load = ledger->accounts.items[ledger->account_of[link]].load;

	return load.booked + load.held;
}

const char *
state_of(const char *intent)
{
	return intent_named(intent) ? intent_state_name(intent_state(intent_named(intent)))
				    : "gone";
}

const char *
orders(void)
{
	world_turn(stage);
	wr_rewind(&answer, 0);
	wr_printf(&answer, "%s", wr_text(&stage->journal));
	wr_rewind(&stage->journal, 0);
	return wr_text(&answer);
}

uint64_t
await_order(void)
{
	uint64_t start = clock_ms();

	for (orders(); stage->journal.length == 0; pass(100))
		cr_assert_lt(clock_ms() - start, 10 * MINUTE, "no order comes");
	return clock_ms() - start;
}

static void
print_records(const struct lsp_record *record)
{
	if (!record)
		return;
	print_records(record->older);
	wr_printf(&answer, "%s: %s\n", lsp_record_kind_name(record->kind), record->text);
}

const char *
history_of(const char *name)
{
	wr_rewind(&answer, 0);
	print_records(lsp_named(name)->history);
	return wr_text(&answer);
}
