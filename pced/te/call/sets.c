/* Which items are computed together, and on what terms (RFC 5440 section 7.13, RFC 5541). */
#include <string.h>

#include "pced/daemon.h"
#include "pced/te/call/call.h"

static const struct te_meaning summed_metrics[] = {
	{ TE_TYPE("svec-metric-cumulative-te"), TED_METRIC_TE },
	{ TE_TYPE("svec-metric-cumulative-igp"), TED_METRIC_IGP },
	{ TE_TYPE("svec-metric-cumulative-hop"), TED_METRIC_HOPS },
	{ 0 },
};

static struct item *
root_of(struct item *item)
{
	while (item->root != item)
		item = item->root = item->root->root;
	return item;
}

void
call_bind(struct call *call, struct te_reader *reader, struct bond bond)
{
	bond.items = arena_copy(&call->arena, bond.items, bond.count, sizeof(struct item *));
	if (!bond.items || !vec_push(&call->bonds, bond)) {
		te_no_memory(reader);
		return;
	}
	for (size_t i = 1; i < bond.count; i++)
		root_of(bond.items[i])->root = root_of(bond.items[0]);
}

/* The set's objective is that of each member, which therefore can have no other. */
static void
read_objective(struct te_reader *reader, const struct yang_data *set, const struct bond *bond)
{
	const char *list = "optimizations/optimization-metric";
	uint8_t weights[TED_METRICS] = { 0 };
	unsigned metric, last = 0, count = 0;

	te_each(entry, reader, set, list) {
		struct ted_fact weight = te_number(reader, entry, "weight");

		if (te_choose(reader, entry, "metric-type", summed_metrics, &metric) &&
		    (weights[metric] = weight.is_stated ? (uint8_t)weight.value : 1)) {
			last = metric;
			count++;
		}
	}
	for (size_t i = 0; count && i < bond->count; i++) {
		struct path_request *request = &bond->items[i]->path.request;

		if (bond->items[i]->path.has_objective)
			te_refuse(reader, TE_UNSUPPORTED, yang_find(set, list),
				  "request %u has \"optimizations\" already; state them once",
				  bond->items[i]->id);
		bond->items[i]->path.has_objective = true;
		request->objective = (enum ted_metric)last;
		if (count > 1)
			memcpy(request->weights, weights, sizeof(weights));
	}
}

static void
read_group(struct te_reader *reader, const struct yang_data *set, struct path_group *group)
{
	static const struct te_meaning functions[] = {
		{ TE_TYPE("svec-of-minimize-cost-path-set"), 0 },
		{ TE_TYPE("svec-of-minimize-shared-link"), PATH_LINK_DIVERSE },
		{ TE_TYPE("svec-of-minimize-shared-nodes"), PATH_NODE_DIVERSE },
		{ TE_TYPE("svec-of-minimize-shared-srlg"), PATH_SRLG_DIVERSE },
		{ 0 },
	};

	group->diversity = (unsigned)te_read_disjointness(reader, yang_find(set, "svec")).value;
	group->is_relaxed = te_flag(reader, set, "svec/relaxable", true);
	te_choose(reader, set, "optimizations/objective-function/objective-function-type",
		  functions, &group->least_shared);
}

static void
read_total(struct te_reader *reader, const struct yang_data *set, struct total *total)
{
	te_each(entry, reader, set, "svec-constraints/path-metric-bound") {
		uint64_t limit = te_number(reader, entry, "upper-bound").value;
		unsigned metric;

		if (!te_choose(reader, entry, "metric-type", summed_metrics, &metric) || !limit)
			continue;
		if (total->is_set)
			te_refuse(reader, TE_UNSUPPORTED, entry, "a set can have one bound");
		*total = (struct total){ true, (enum ted_metric)metric, limit };
	}
}

static void
read_set(struct call *call, struct te_reader *reader, const struct yang_data *set)
{
	size_t count = yang_count(set, "svec/request-id");
	struct bond bond = { set, te_new(reader, count + 1, sizeof(struct item *)), .count = 0 };

	if (!count)
		te_refuse(reader, TE_INVALID, set, "\"svec\" lists no \"request-id\"");
	yang_each(leaf, set, "svec/request-id") {
		struct item *item = call_request_at(call, reader, leaf);

		if (item && bond.items) {
			bond.items[bond.count++] = item;
			te_read_shared_exclusions(reader, &call->daemon->te_globals, set,
						  &item->path);
		}
	}
	read_objective(reader, set, &bond);
	read_group(reader, set, &bond.group);
	read_total(reader, set, &bond.total);
	if (bond.count)
		call_bind(call, reader, bond);
}

void
call_read_sets(struct call *call, struct te_reader *reader, const struct yang_data *info)
{
	te_each(set, reader, info, CALL_MODULE "synchronization")
		read_set(call, reader, set);
}

/* Of members that ask for the same, the earlier gets the better path. */
static unsigned
rank_of(const struct item *item)
{
	return item->leader ? TE_ROLES : item->role;
}

static bool
join_batch(struct call *call, struct item *item)
{
	struct item *root = root_of(item);

	if (!root->batch)
		root->batch = call_batch_new(call);
	item->batch = root->batch;
	if (!item->batch)
		return false;
	item->position = (uint32_t)item->batch->items.count;
	item->batch->leader_count += !item->leader;
	return vec_push(&item->batch->items, item);
}

/* A link and its reverse are one to diversity, so a leader stands for its follower. */
static void
add_group(struct te_reader *reader, struct batch *batch, const struct bond *bond)
{
	struct path_membership *members = te_new(reader, bond->count, sizeof(*members));
	struct path_group group = bond->group;

	group.members = members;
	for (size_t i = 0; members && i < bond->count; i++) {
		const struct item *item =
			bond->items[i]->leader ? bond->items[i]->leader : bond->items[i];
		size_t known = 0;

		while (known < group.member_count && members[known].member != item->position)
			known++;
		if (known == group.member_count)
			members[group.member_count++] =
				(struct path_membership){ item->position, item->is_stored };
	}
	if (group.member_count > 1 && (group.diversity || group.least_shared) &&
	    !vec_push(&batch->groups, group))
		te_no_memory(reader);
}

static bool
minimises_only(const struct item *item, enum ted_metric metric)
{
	const struct path_request *request = &item->path.request;
	static const uint8_t no_weights[TED_METRICS];

	for (size_t i = 0; i < request->wish_count; i++)
		if (request->wishes[i].kind != PATH_MUST_PASS)
			return false;
	return request->objective == metric && !request->bottleneck && !item->leader &&
	       item->paths_wanted == 1 &&
	       memcmp(request->weights, no_weights, sizeof(no_weights)) == 0;
}

/* Only if the search minimises that very sum does a larger one prove that none is within it. */
static void
add_total(struct te_reader *reader, struct batch *batch, const struct bond *bond)
{
	bool is_least = bond->count == batch->items.count && !batch->total.is_set;

	vec_each(item, &batch->items)
		is_least &= minimises_only(*item, bond->total.metric);
	vec_each(group, &batch->groups)
		is_least &= !group->is_relaxed && !group->least_shared;
	batch->total = bond->total;
	if (!is_least)
		te_refuse(reader, TE_UNSUPPORTED, yang_find(bond->data, "svec-constraints"),
			  "a set can be bounded only in the one metric that all its requests "
			  "minimise, with \"relaxable\" false, and tied to no other request");
}

static void
check_size(struct te_reader *reader, const struct item *item)
{
	if (item->batch->items.count > CALL_MAX_BATCH)
		te_refuse(reader, TE_UNSUPPORTED, item->data,
			  "%zu requests are tied together, and %d can be", item->batch->items.count,
			  CALL_MAX_BATCH);
	else if (item->paths_wanted > 1 && item->batch->items.count > 1)
		te_refuse(reader, TE_UNSUPPORTED, item->data,
			  "\"k-requested-paths\" must be 1 in a request that is tied to others");
}

void
call_make_batches(struct call *call, struct te_reader *reader)
{
	for (unsigned rank = 0; rank <= TE_ROLES; rank++)
		vec_each(item, &call->items)
			if (rank_of(*item) == rank && !join_batch(call, *item)) {
				te_no_memory(reader);
				return;
			}
	vec_each(item, &call->items)
		check_size(reader, *item);
	if (reader->fault)
		return;
	vec_each(bond, &call->bonds)
		add_group(reader, bond->items[0]->batch, bond);
	vec_each(bond, &call->bonds)
		if (bond->total.is_set)
			add_total(reader, bond->items[0]->batch, bond);
}
