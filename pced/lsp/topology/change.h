/*
 * What a change of the topology means for LSPs.  Only those concerned are traced again:
 *  - the LSPs on a link that has changed, or on a link of a node that has;
 *  - those that follow the IGP, if a link that is new, back or cheaper may attract them;
 *  - those that are not right, or whose constraints look beyond their path, unless all that has
 *    happened is the loss of links.
 */
#ifndef PCED_LSP_TOPOLOGY_CHANGE_H
#define PCED_LSP_TOPOLOGY_CHANGE_H

#include "pced/lsp/lsp.h"

typedef VEC(uint32_t) numbers_t;

/* In the numbers of the old graph, so that links that have gone can be named. */
struct change {
	numbers_t lost;    /* resources that have gone or gone down */
	numbers_t altered; /* the others whose LSPs are concerned */

	/* In those of the new one. */
	numbers_t attractive, returned;

	bool concerns_all_segments;
	bool may_help; /* it is more than a loss */
	bool is_out_of_memory;
};

/* compare.c */
void change_compare(struct change *change, const struct ted_snapshot *old,
		    const struct ted_snapshot *new, const uint32_t *matches);

/* Adds a change of one resource's state. */
void change_add_state(struct change *change, uint32_t old_id, enum ted_state before,
		      uint32_t new_id, enum ted_state after);
void change_free(struct change *change);

/* follow.c.  Before the ledger takes the new graph: makes accounts of the old graph's numbers. */
void change_name_accounts(struct change *change, const struct ledger *ledger);

/* And once it has. */
void change_follow(struct lsps *lsps, const struct change *change);

/* Has the LSPs in these accounts that pass the test, which may be NULL, reviewed by priority. */
void lsps_review_accounts(struct lsps *lsps, const uint32_t *accounts, size_t count,
			  bool (*is_concerned)(const struct lsp *, const void *),
			  const void *argument);

/* attraction.c.  Reviews, in time, the LSPs that these links may attract.  False if it cannot. */
MUST_CHECK bool attraction_start(struct lsps *lsps, const numbers_t *links);
void attractions_cancel(struct lsps *lsps);

/* segments.c: what the routers forward by.  `nodes` maps old nodes to new, or to TED_NONE. */
struct comparison {
	const struct ted_graph *old, *new;
	const uint32_t *matches, *nodes;
};

bool have_same_node_sids(const struct ted_node *a, const struct ted_node *b);
bool have_same_link_sids(const struct ted_link *a, const struct ted_link *b);

/* Anycast SIDs, SRv6 SIDs and flexible algorithms, whose reach is not confined to one link. */
bool have_same_shared_sids(const struct comparison *comparison);

#endif
