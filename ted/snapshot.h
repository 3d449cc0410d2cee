/*
 * A graph with the state and the load of its links at one moment.  Wherever a link is
 * asked for here, any resource will do.
 *
 * The loop changes its own snapshot and shares it with workers.  A change never shows in a
 * snapshot that was shared before it: link records lie in a shallow tree of counted pages, and
 * a shared page is copied before it is written.  A booking thus costs a page, not a graph.
 */
#ifndef TED_SNAPSHOT_H
#define TED_SNAPSHOT_H

#include "ted/graph.h"

#define TED_PAGE_LINKS 64
#define TED_SHELF_PAGES 64
#define TED_SHELF_LINKS (TED_PAGE_LINKS * TED_SHELF_PAGES)

/* Bytes per second. */
struct ted_load {
	uint64_t booked; /* by LSPs */
	uint64_t held;   /* for paths that were replied, and not reported yet */
};

struct ted_page {
	atomic_uint references;
	bool is_loaded; /* false while every load is zero, so that searches need not read them */
	uint8_t state[TED_PAGE_LINKS];
	struct ted_load load[TED_PAGE_LINKS];
};

struct ted_shelf {
	atomic_uint references;
	struct ted_page *pages[TED_SHELF_PAGES];
};

/* Costs of SRLGs that replace the graph's.  Immutable once a snapshot has it. */
struct ted_tariff {
	atomic_uint references;
	size_t count;
	struct ted_srlg_cost costs[]; /* ascending by SRLG, each once */
};

struct ted_snapshot {
	atomic_uint references;
	struct ted_graph *graph;
	struct ted_tariff *tariff; /* may be NULL */
	uint64_t state_changes;
	size_t shelf_count;
	struct ted_shelf *shelves[];
};

/* Every link starts up and empty.  Takes a reference to the graph.  NULL without memory. */
struct ted_snapshot *ted_snapshot_new(struct ted_graph *graph);
struct ted_snapshot *ted_snapshot_share(struct ted_snapshot *snapshot);

/* Accepts NULL. */
void ted_snapshot_release(struct ted_snapshot *snapshot);

/* These may replace *snapshot with a private copy.  Without memory they change no link. */
MUST_CHECK bool ted_set_state(struct ted_snapshot **snapshot, uint32_t link, enum ted_state state);
MUST_CHECK bool ted_set_load(struct ted_snapshot **snapshot, uint32_t link, struct ted_load load);
MUST_CHECK bool ted_set_tariff(struct ted_snapshot **snapshot, struct ted_tariff *tariff);

/* Of several costs for one SRLG, the highest counts.  Sorts them.  NULL without memory. */
struct ted_tariff *ted_tariff_new(struct ted_srlg_cost *costs, size_t count);

/* Accepts NULL. */
void ted_tariff_release(struct ted_tariff *tariff);

/* By the tariff, else by the graph, else 0. */
uint32_t ted_cost_of_srlg(const struct ted_snapshot *snapshot, uint32_t srlg);

static inline bool
ted_has_srlg_costs(const struct ted_snapshot *snapshot)
{
	return snapshot->tariff || snapshot->graph->globals.srlg_cost_count;
}

/* For a snapshot and a later version of it: whether they differ only in loads and tariff. */
static inline bool
ted_same_topology(const struct ted_snapshot *a, const struct ted_snapshot *b)
{
	return a->graph == b->graph && a->state_changes == b->state_changes;
}

static inline const struct ted_page *
ted_page_of(const struct ted_snapshot *snapshot, uint32_t link)
{
	return snapshot->shelves[link / TED_SHELF_LINKS]
		->pages[link / TED_PAGE_LINKS % TED_SHELF_PAGES];
}

static inline enum ted_state
ted_state_of(const struct ted_snapshot *snapshot, uint32_t link)
{
	return (enum ted_state)ted_page_of(snapshot, link)->state[link % TED_PAGE_LINKS];
}

static inline struct ted_load
ted_load_of(const struct ted_snapshot *snapshot, uint32_t link)
{
	const struct ted_page *page = ted_page_of(snapshot, link);

	return page->is_loaded ? page->load[link % TED_PAGE_LINKS] : (struct ted_load){ 0, 0 };
}

#endif
