#include "ted/snapshot.h"

#include <stdlib.h>
#include <string.h>

/* True for the holder of the last reference, who then frees. */
static bool
drop(atomic_uint *references)
{
	return atomic_fetch_sub(references, 1) == 1;
}

static void
release_page(struct ted_page *page)
{
	if (drop(&page->references))
		free(page);
}

static void
release_shelf(struct ted_shelf *shelf)
{
	if (!drop(&shelf->references))
		return;
	for (size_t i = 0; i < TED_SHELF_PAGES; i++)
		release_page(shelf->pages[i]);
	free(shelf);
}

void
ted_snapshot_release(struct ted_snapshot *snapshot)
{
	if (!snapshot || !drop(&snapshot->references))
		return;
	for (size_t i = 0; i < snapshot->shelf_count; i++)
		release_shelf(snapshot->shelves[i]);
	ted_tariff_release(snapshot->tariff);
	ted_graph_release(snapshot->graph);
	free(snapshot);
}

struct ted_snapshot *
ted_snapshot_share(struct ted_snapshot *snapshot)
{
	atomic_fetch_add(&snapshot->references, 1);
	return snapshot;
}

/* The caller fills in the shelves. */
static struct ted_snapshot *
new_root(struct ted_graph *graph)
{
	size_t count = graph->resource_count / TED_SHELF_LINKS + 1;
	struct ted_snapshot *snapshot =
		malloc(sizeof(*snapshot) + count * sizeof(*snapshot->shelves));

	if (!snapshot)
		return NULL;
	atomic_init(&snapshot->references, 1);
	atomic_fetch_add(&graph->references, 1);
	snapshot->graph = graph;
	snapshot->tariff = NULL;
	snapshot->state_changes = 0;
	snapshot->shelf_count = count;
	return snapshot;
}

/* All links share one blank page until they are written, which also keeps it in the cache. */
struct ted_snapshot *
ted_snapshot_new(struct ted_graph *graph)
{
	struct ted_page *page = calloc(1, sizeof(*page));
	struct ted_shelf *shelf = malloc(sizeof(*shelf));
	struct ted_snapshot *snapshot = page && shelf ? new_root(graph) : NULL;

	if (!snapshot) {
		free(page);
		free(shelf);
		return NULL;
	}
	atomic_init(&page->references, TED_SHELF_PAGES);
	for (size_t i = 0; i < TED_SHELF_PAGES; i++)
		shelf->pages[i] = page;
	atomic_init(&shelf->references, (unsigned)snapshot->shelf_count);
	for (size_t i = 0; i < snapshot->shelf_count; i++)
		snapshot->shelves[i] = shelf;
	return snapshot;
}

static struct ted_tariff *
share_tariff(struct ted_tariff *tariff)
{
	if (tariff)
		atomic_fetch_add(&tariff->references, 1);
	return tariff;
}

static bool
own_root(struct ted_snapshot **slot)
{
	struct ted_snapshot *shared = *slot, *copy;

	if (atomic_load(&shared->references) == 1)
		return true;
	copy = new_root(shared->graph);
	if (!copy)
		return false;
	copy->tariff = share_tariff(shared->tariff);
	copy->state_changes = shared->state_changes;
	for (size_t i = 0; i < copy->shelf_count; i++) {
		copy->shelves[i] = shared->shelves[i];
		atomic_fetch_add(&copy->shelves[i]->references, 1);
	}
	*slot = copy;
	ted_snapshot_release(shared);
	return true;
}

static bool
own_shelf(struct ted_shelf **slot)
{
	struct ted_shelf *shared = *slot, *copy;

	if (atomic_load(&shared->references) == 1)
		return true;
	copy = malloc(sizeof(*copy));
	if (!copy)
		return false;
	atomic_init(&copy->references, 1);
	for (size_t i = 0; i < TED_SHELF_PAGES; i++) {
		copy->pages[i] = shared->pages[i];
		atomic_fetch_add(&copy->pages[i]->references, 1);
	}
	*slot = copy;
	release_shelf(shared);
	return true;
}

static bool
own_page(struct ted_page **slot)
{
	struct ted_page *shared = *slot, *copy;

	if (atomic_load(&shared->references) == 1)
		return true;
	copy = malloc(sizeof(*copy));
	if (!copy)
		return false;
	atomic_init(&copy->references, 1);
	copy->is_loaded = shared->is_loaded;
	memcpy(copy->state, shared->state, sizeof(copy->state));
	memcpy(copy->load, shared->load, sizeof(copy->load));
	*slot = copy;
	release_page(shared);
	return true;
}

static struct ted_page *
writable_page(struct ted_snapshot **snapshot, uint32_t link)
{
	struct ted_shelf **shelf;
	struct ted_page **page;

	if (!own_root(snapshot))
		return NULL;
	shelf = &(*snapshot)->shelves[link / TED_SHELF_LINKS];
	if (!own_shelf(shelf))
		return NULL;
	page = &(*shelf)->pages[link / TED_PAGE_LINKS % TED_SHELF_PAGES];
	return own_page(page) ? *page : NULL;
}

bool
ted_set_state(struct ted_snapshot **snapshot, uint32_t link, enum ted_state state)
{
	struct ted_page *page;

	if (ted_state_of(*snapshot, link) == state)
		return true;
	page = writable_page(snapshot, link);
	if (!page)
		return false;
	page->state[link % TED_PAGE_LINKS] = (uint8_t)state;
	(*snapshot)->state_changes++;
	return true;
}

bool
ted_set_load(struct ted_snapshot **snapshot, uint32_t link, struct ted_load load)
{
	struct ted_page *page = writable_page(snapshot, link);

	if (!page)
		return false;
	page->load[link % TED_PAGE_LINKS] = load;
	page->is_loaded = true;
	return true;
}

bool
ted_set_tariff(struct ted_snapshot **snapshot, struct ted_tariff *tariff)
{
	if ((*snapshot)->tariff == tariff)
		return true;
	if (!own_root(snapshot))
		return false;
	ted_tariff_release((*snapshot)->tariff);
	(*snapshot)->tariff = share_tariff(tariff);
	return true;
}

static int
by_srlg(const void *a, const void *b)
{
	return COMPARE(((const struct ted_srlg_cost *)a)->srlg,
		       ((const struct ted_srlg_cost *)b)->srlg);
}

struct ted_tariff *
ted_tariff_new(struct ted_srlg_cost *costs, size_t count)
{
	struct ted_tariff *tariff = malloc(sizeof(*tariff) + count * sizeof(*costs));
	struct ted_srlg_cost *last = NULL;

	if (!tariff)
		return NULL;
	atomic_init(&tariff->references, 1);
	tariff->count = 0;
	qsort(costs, count, sizeof(*costs), by_srlg);
	for (size_t i = 0; i < count; i++) {
		if (!last || last->srlg != costs[i].srlg) {
			last = &tariff->costs[tariff->count++];
			*last = costs[i];
		}
		last->cost = MAX(last->cost, costs[i].cost);
	}
	return tariff;
}

void
ted_tariff_release(struct ted_tariff *tariff)
{
	if (tariff && drop(&tariff->references))
		free(tariff);
}

uint32_t
ted_cost_of_srlg(const struct ted_snapshot *snapshot, uint32_t srlg)
{
	const struct ted_tariff *tariff = snapshot->tariff;
	const struct ted_srlg_cost key = { .srlg = srlg };
	const struct ted_srlg_cost *found =
		tariff ? bsearch(&key, tariff->costs, tariff->count, sizeof(key), by_srlg) : NULL;

	return found ? found->cost : ted_srlg_cost_of(&snapshot->graph->globals, srlg);
}
