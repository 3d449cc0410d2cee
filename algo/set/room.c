#include "algo/set/room.h"

/* Bin packing is hard in general, but a bundle has few components. */
#define MAX_PACKING_STEPS 200000

static uint64_t
credit_on(const struct path_context *context, uint32_t resource)
{
	const struct path_credit *credit;

	if (context->credit_count == 0)
		return 0;
	/* A credit begins with its resource. */
	credit = bsearch(&resource, context->credits, context->credit_count, sizeof(*credit),
			 compare_u32);
	return credit ? credit->bandwidth : 0;
}

uint64_t
room_on(const struct path_context *context, uint8_t priority, uint32_t resource)
{
	uint64_t offer = context->snapshot->graph->offer[priority][resource];
	struct ted_load load = ted_load_of(context->snapshot, resource);
	uint64_t used = load.booked + load.held;

	offer = saturated_sum(offer, credit_on(context, resource));
	return offer == TED_UNLIMITED ? offer : offer - MIN(offer, used);
}

/* Sharing changes nothing but a count of references. */
static struct ted_snapshot *
share(const struct ted_snapshot *snapshot)
{
	return ted_snapshot_share((struct ted_snapshot *)snapshot);
}

bool
room_narrow(const struct path_context *context, uint8_t priority, uint32_t resource, uint64_t most,
	    struct ted_snapshot **copy)
{
	uint64_t offer = context->snapshot->graph->offer[priority][resource];
	uint64_t whole = saturated_sum(offer, credit_on(context, resource));
	uint64_t used = whole - MIN(whole, most);
	struct ted_load load;

	if (!*copy)
		*copy = share(context->snapshot);
	load = ted_load_of(*copy, resource);
	if (used <= load.booked + load.held)
		return true;
	load.booked = used - load.held;
	return ted_set_load(copy, resource, load);
}

struct ted_snapshot *
room_without_holds(const struct ted_snapshot *snapshot)
{
	struct ted_snapshot *copy = share(snapshot);

	for (uint32_t resource = 0; resource < snapshot->graph->resource_count; resource++) {
		struct ted_load load = ted_load_of(snapshot, resource);

		if (!load.held)
			continue;
		load.held = 0;
		if (!ted_set_load(&copy, resource, load)) {
			ted_snapshot_release(copy);
			return NULL;
		}
	}
	return copy;
}

const struct ted_limits *
room_bundle(const struct ted_graph *graph, uint32_t resource)
{
	if (resource >= graph->link_count ||
	    !(ted_link_arc(graph, resource)->flags & TED_ARC_LIMITED))
		return NULL;
	return graph->links[resource].limits->component_count ? graph->links[resource].limits
							      : NULL;
}

/* The claims on one resource so far. */
struct bin {
	uint64_t added; /* to what is booked */
	uint64_t limit; /* of that, beyond which one of them would find no room */
};

static const struct bin empty_bin = { 0, UINT64_MAX };

static bool
put(struct bin *bin, uint32_t resource, const struct room_claim *claim)
{
	uint64_t room = room_on(claim->context, claim->priority, resource);
	uint64_t credit = claim->owns_credits ? credit_on(claim->context, resource) : 0;
	uint64_t own = MIN(credit, claim->bandwidth);

	if (room < claim->bandwidth)
		return false;
	bin->added = saturated_sum(bin->added, claim->bandwidth - own);
	bin->limit = MIN(bin->limit, room - own);
	return bin->added <= bin->limit;
}

struct stowage {
	const struct ted_limits *bundle;
	struct bin *bins;
	unsigned steps;
};

/* Whether component `i` is no different from the one before it, for the claims that are left. */
static bool
is_repeat(const struct stowage *stowage, uint32_t i, const struct room_claim *claims, size_t count)
{
	uint32_t resource = stowage->bundle->first_component + i;

	if (i == 0 || stowage->bins[i].added != stowage->bins[i - 1].added ||
	    stowage->bins[i].limit != stowage->bins[i - 1].limit)
		return false;
	for (const struct room_claim *claim = claims; claim < claims + count; claim++)
		if (room_on(claim->context, claim->priority, resource) !=
			    room_on(claim->context, claim->priority, resource - 1) ||
		    credit_on(claim->context, resource) != credit_on(claim->context, resource - 1))
			return false;
	return true;
}

static bool
pack(struct stowage *stowage, const struct room_claim *claims, size_t count)
{
	if (count == 0)
		return true;
	for (uint32_t i = 0; i < stowage->bundle->component_count; i++) {
		struct bin before = stowage->bins[i];

		if (++stowage->steps > MAX_PACKING_STEPS)
			return false;
		if (is_repeat(stowage, i, claims, count))
			continue;
		if (put(&stowage->bins[i], stowage->bundle->first_component + i, claims) &&
		    pack(stowage, claims + 1, count - 1))
			return true;
		stowage->bins[i] = before;
	}
	return false;
}

bool
room_holds(struct work *work, uint32_t resource, const struct room_claim *claims, size_t count)
{
	struct stowage stowage = { .bundle = room_bundle(work->context.snapshot->graph, resource) };
	struct bin whole = empty_bin;
	bool fits;

	for (size_t i = 0; i < count; i++)
		if (!put(&whole, resource, &claims[i]))
			return false;
	if (!stowage.bundle)
		return true;
	stowage.bins = calloc(stowage.bundle->component_count, sizeof(*stowage.bins));
	if (!stowage.bins)
		return work_has_memory(work, false);
	for (uint32_t i = 0; i < stowage.bundle->component_count; i++)
		stowage.bins[i] = empty_bin;
	fits = pack(&stowage, claims, count);
	if (stowage.steps > MAX_PACKING_STEPS)
		work_doubt(work, "there are too many ways to place the paths on a bundle");
	free(stowage.bins);
	return fits;
}
