/*
 * A small world in which a test plays one story.  Nodes are letters, and a path is "ABD".  Besides
 * what the test expects, every step is audited as in a storm.
 */
#ifndef TESTS_SIM_SCENE_H
#define TESTS_SIM_SCENE_H

#include "tests/sim/world.h"

/* Three ways from A to D, which cost 20, 30 and 50. */
#define THREE_WAYS "AB=10 BD=10 AC=15 CD=15 AE=25 ED=25"
#define TWO_WAYS "AB=10 BD=10 AC=15 CD=15"
#define CAPACITY 1000

extern struct world *stage;

/* A and B have routers.  Until scene_start(), the net, the routers and the options may change. */
void scene_set(const char *net);
void scene_start(void);
void scene_open(const char *net); /* both */
void scene_end(void);

struct router *router_at(char node);
struct net_link *link_at(const char *ends);

/* Of RSVP-TE, with the same setup and hold priority. */
struct wish wish_for(const char *name, const char *ends, uint64_t bandwidth, uint8_t priority);

/* These let pced react.  A router delegates a tunnel on that path, or for NULL with none. */
struct tunnel *delegate(struct wish wish, const char *path);
void set_delegation(const char *name, bool is_delegated);
void withdraw(const char *name);
void intend(struct wish wish);
void cut(const char *ends);
void mend(const char *ends);
void pass(uint64_t milliseconds);

/* NULL if there is none. */
struct tunnel *tunnel_named(const char *name);
struct lsp *lsp_named(const char *name);
struct intent *intent_named(const char *name);

/* The tunnel's nodes, by its router's own account; "" if it has no path. */
const char *path_of(const char *name);
uint64_t booked_on(const char *ends);
const char *state_of(const char *intent);

/* What the routers have been sent since this was last asked. */
const char *orders(void);

/* Lets time pass until the next order, and says how long that took. */
uint64_t await_order(void);

/* One line for each record, the oldest first. */
const char *history_of(const char *name);

#define expect_text(actual, expected)                                         \
	do {                                                                  \
		const char *text = (actual);                                  \
		cr_assert_str_eq(text, expected, #actual " is \"%s\"", text); \
	} while (0)

#define expect_words(actual, words)                                                \
	do {                                                                       \
		const char *text = (actual);                                       \
		cr_assert(text &&strstr(text, words), #actual " is \"%s\"", text); \
	} while (0)

#define expect_number(actual, expected)                                         \
	do {                                                                    \
		uint64_t number = (actual);                                     \
		cr_assert_eq(number, expected, #actual " is %" PRIu64, number); \
	} while (0)

#endif
