/*
 * Moves LSPs that are right onto better paths: on a timer, on demand, and a while after capacity
 * has returned.  A link that has come back is damped for that while, and twice as long after each
 * further flap: repairs may use it, but no LSP is drawn onto it.
 */
#ifndef PCED_LSP_RECONCILE_REOPTIMISE_H
#define PCED_LSP_RECONCILE_REOPTIMISE_H

#include "algo/compute.h"
#include "pced/loop.h"

struct lsp;
struct lsps;
struct peer;

struct reoptimiser {
	struct event *period, *settling, *damping;
	uint64_t least_due; /* the coming sweep concerns the LSPs of at least this bandwidth */

	/* The sweep under way, which takes a slice of the LSPs in each turn of the loop. */
	struct lsp *next;
	uint64_t least_swept;
	struct event *slice;

	VEC(struct flap {
		uint32_t account;
		unsigned count;
		uint64_t damped_until;
	}) flaps;
};

/* For an operator: these take any gain, and ignore damping.  The second counts the LSPs. */
MUST_CHECK bool lsp_reoptimise(struct lsp *lsp, struct error *error);
size_t lsps_reoptimise(struct lsps *lsps);

/* For a timer of the LSP's own.  False if it cannot be moved. */
bool lsp_want_better_path(struct lsp *lsp, bool takes_any_gain);

MUST_CHECK bool reoptimiser_init(struct lsps *lsps);
void reoptimiser_free(struct lsps *lsps);
void reoptimiser_restart_period(struct lsps *lsps);

/* For an LSP that is about to be freed. */
void reoptimiser_forget(const struct lsp *lsp);

/* What may have made room for better paths.  Less than `least_lacked` was to be had before. */
void reoptimiser_note_topology(struct lsps *lsps);
void reoptimiser_note_bandwidth(struct lsps *lsps, uint64_t least_lacked);
void reoptimiser_note_return(struct lsps *lsps, uint32_t account);

/* For the job.  The links ascend; false without memory. */
MUST_CHECK bool reoptimiser_damped_links(struct lsps *lsps, struct arena *arena,
					 struct ted_numbers *links);
bool reoptimiser_is_gain(const struct lsp *lsp, const struct path_score *present,
			 const struct path_score *best);

/* Pacing: an LSP that may not move yet is held back until its router's turn comes. */
bool reoptimiser_may_move(const struct lsp *lsp);
void reoptimiser_note_move(struct lsp *lsp);
void reoptimiser_hold_back(struct lsp *lsp);
void reoptimiser_let_next_go(struct peer *peer);

#endif
