/*
 * The real daemon, less its listeners and threads, among simulated routers on a virtual clock.
 * Nothing runs unless it is told to, so a seed decides everything.
 */
#ifndef TESTS_SIM_WORLD_H
#define TESTS_SIM_WORLD_H

#include <criterion/criterion.h>
#include <inttypes.h>

#include "pced/daemon.h"
#include "pced/lsp/intent/intent.h"
#include "tests/sim/clock.h"
#include "tests/sim/router.h"
#include "tests/unit/random.h"

#define WORLD_INTENTS 24

struct world {
	uint64_t seed;
	struct random random;
	struct net net;
	struct router routers[NET_NODES];
	unsigned router_count;
	struct wish intents[WORLD_INTENTS]; /* a free slot has no name */

	struct options options;
	char state_dir[32];
	struct daemon *daemon;         /* NULL while pced is dead */
	struct ted_snapshot *topology; /* as last given to it; NULL until then */
	uint64_t overridden;           /* links that are down by an operator's word alone */
	bool has_slow_workers;         /* jobs may be left for a later turn */
	struct writer journal;         /* what the routers have been sent, such as "update gold" */
	unsigned right_at_rest;        /* counts what audit_rest() has found on a valid path */
};

#define verify(world, condition, format, ...)                                              \
	cr_assert(condition, "seed %" PRIu64 " at %" PRIu64 " ms: " format, (world)->seed, \
		  clock_ms(), __VA_ARGS__)

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define each_router(router, world)                     \
	for (struct router *router = (world)->routers; \
	     router < (world)->routers + (world)->router_count; router++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The first nodes get a router each.  pced has yet to start; `options` may be changed till then. */
struct world *world_new(uint64_t seed, struct net net, unsigned router_count);
void world_free(struct world *world);

/* pced comes up with what it has stored, and with neither a topology nor a session. */
void world_start_pced(struct world *world);
void world_kill_pced(struct world *world);

/* Gives pced the network as it is now, as a reload would. */
void world_load_topology(struct world *world);

/* Starts, loads and connects whatever is missing. */
void world_bring_up(struct world *world);

/* Both ways.  pced hears of it from an operator, or else by a reload. */
void world_set_link(struct world *world, unsigned link, bool is_down, bool by_operator);

/* As the API does: they are stored before they are acknowledged. */
void world_put_intent(struct world *world, const struct wish *wish);
void world_delete_intent(struct world *world, const char *name);

/* Lets all happen that takes no time; and that much time pass.  Both audit at every step. */
void world_turn(struct world *world);
void world_wait(struct world *world, uint64_t milliseconds);

PRINTF_LIKE(2, 3) void world_note(struct world *world, const char *format, ...);
unsigned world_orders(const struct world *world);

/* audit.c.  What must hold of each path that pced sends, at every step, and once all is quiet. */
void audit_order(struct world *world, const struct order *order);
void audit_step(struct world *world);
void audit_rest(struct world *world);

/* Once all is quiet: the ledger has just what the routers use. */
void audit_ledger(struct world *world);

#endif
