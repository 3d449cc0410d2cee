/* A router, which speaks PCEP to the daemon over a socket pair and has LSPs of its own. */
#ifndef TESTS_SIM_ROUTER_H
#define TESTS_SIM_ROUTER_H

#include "pcep/group.h"
#include "pcep/session.h"
#include "tests/sim/net.h"

#define ROUTER_TUNNELS 64
#define ROUTER_ORDERS 256

/* Without a PCE for so long, it has orphans; and then no paths, before pced frees their room. */
#define REDELEGATION_MS 20000
#define ROUTER_STATE_MS 45000

/* What is asked of a tunnel, by an intent or by its router's configuration. */
struct wish {
	char name[16];
	unsigned head, tail;
	uint8_t setup_type, class_type, setup, hold;
	uint32_t exclude_any;
	uint64_t bandwidth;
};

struct instance {
	struct route route; /* empty if there is no such instance */
	uint8_t ero[48 * NET_NODES];
	size_t ero_length;
	uint16_t lsp_id;
	uint64_t granted; /* the bandwidth that pced gave it, unless it has shrunk since */

	/* Segments move with the IGP: the links that it has never left, and all that it has met. */
	uint64_t always_on, ever_on;
};

struct tunnel {
	struct wish wish;
	uint32_t plsp_id; /* 0 for a free slot */
	bool is_created, is_delegated;
	bool is_reported; /* in this session */
	struct instance now, old;
	uint64_t old_until; /* the end of make-before-break */
};

enum order_kind {
	ORDER_UPDATE,
	ORDER_CREATION,
	ORDER_DELETION,
	ORDER_ADOPTION,
	ORDER_CONTROL,
	ORDER_RETURN,
	ORDER_KINDS,
};

struct order {
	enum order_kind kind;
	uint32_t srp_id, plsp_id;
	struct wish wish;
	struct instance path;
	uint64_t due_at;
};

enum conduct {
	OBEY,
	REFUSE,
	FAIL_TO_SIGNAL,
	IGNORE,
};

struct router {
	struct world *world;
	unsigned node;
	struct addr addr;
	uint64_t setup_types;
	struct pcep_capabilities open; /* only what it says of associations counts */

	/* If set, these see each order, and add to each report after its LSP object. */
	void (*inspect)(const struct pcep_lsp_group *order);
	void (*amend)(struct pcep_builder *report);

	int fd; /* -1 between sessions */
	struct pcep_session session;
	bool is_synchronised;
	uint64_t lost_at; /* when its last synchronised session ended; 0 during one */
	bool is_paused;   /* it reports, but leaves its orders for later */
	bool is_mute;     /* it reads, but neither acts nor answers */

	enum conduct conduct;
	unsigned earned_error; /* the one PCErr that it may be sent; 0 for none */
	unsigned whims;        /* percent of orders that meet a random conduct instead */
	uint32_t delay_ms;     /* the longest that it takes over an order */
	uint32_t overlap_ms;   /* and over make-before-break */

	struct tunnel tunnels[ROUTER_TUNNELS];
	uint32_t last_plsp_id;
	struct order orders[ROUTER_ORDERS]; /* that it has yet to act on */
	unsigned order_count;
	unsigned received[ORDER_KINDS];
	uint64_t last_order_at;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define each_tunnel(tunnel, router)                                 \
	for (struct tunnel *tunnel = (router)->tunnels;             \
	     tunnel < (router)->tunnels + ROUTER_TUNNELS; tunnel++) \
		if (tunnel->plsp_id)
/* NOLINTEND(bugprone-macro-parentheses) */

/* router.c */
void router_connect(struct router *router);
void router_disconnect(struct router *router);

/* Takes what pced has sent, and does what is due.  Returns whether it has sent anything. */
bool router_turn(struct router *router);

/* For a change of its configuration: these report it, if there is a session. */
struct tunnel *router_add(struct router *router, const struct wish *wish);
void router_remove(struct router *router, struct tunnel *tunnel, uint32_t srp_id);
void router_report(struct router *router, struct tunnel *tunnel, uint32_t srp_id);

/* Of one instance.  `error` is an LSP error code, or 0. */
void router_report_instance(struct router *router, struct tunnel *tunnel,
			    const struct instance *instance, uint32_t srp_id, unsigned flags,
			    uint32_t error);

/* NULL if it has none. */
struct tunnel *router_tunnel(struct router *router, const char *name);

/* orders.c */
void router_take_orders(struct router *router, const struct pcep_message *message,
			struct arena *arena);
void router_carry_out_first(struct router *router);
void router_end_overlap(struct router *router, struct tunnel *tunnel);

#endif
