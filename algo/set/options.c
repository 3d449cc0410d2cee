/* A member's best path under some bans.  Branches meet the same bans again, so each is kept. */
#include "algo/set/solver.h"

static const struct option missing;

static struct ted_numbers
numbers_of(const uint32_t *items, size_t count)
{
	return (struct ted_numbers){ items, (uint32_t)count };
}

struct path_context
option_context(struct solver *solver, const struct option *option)
{
	struct path_context context = solver->seats[option->member].context;
	resources_t *banned = &solver->banned;
	bool ok = true;

	banned->count = 0;
	for (uint32_t i = 0; i < context.banned.count; i++)
		ok &= vec_push(banned, context.banned.items[i]);
	for (size_t i = 0; i < option->ban_count; i++)
		ok &= risk_resources(solver->graph, &solver->srlgs, option->bans[i], banned);
	work_has_memory(&solver->work, ok);
	context.banned = numbers_of(banned->items, banned->count);
	if (option->confined.count)
		context.confined = option->confined;
	return context;
}

/* A ban on room is a load in a private snapshot, which serves for every kind of resource. */
static bool
search(struct solver *solver, const struct option *option, struct path_result *result)
{
	const struct path_request *request = solver->seats[option->member].request;
	struct path_context context = option_context(solver, option);
	struct ted_snapshot *narrowed = NULL;
	bool ok = true;

	for (const risk_t *ban = option->bans; ban < option->bans + option->ban_count; ban++)
		if (risk_kind(*ban) == RISK_ROOM)
			ok &= room_narrow(&context, request->priority, risk_id(*ban),
					  saturated_product(request->bandwidth, risk_detail(*ban)),
					  &narrowed);
	if (narrowed)
		context.snapshot = narrowed;
	ok = work_has_memory(&solver->work, ok) &&
	     work_find(&solver->work, &context, request, result);
	ted_snapshot_release(narrowed);
	return ok;
}

bool
option_recall(struct solver *solver, uint32_t member, const struct option *option)
{
	struct seat *seat = &solver->seats[member];

	if (seat->latest != option)
		seat->latest = search(solver, option, &solver->work.memory->latest.items[member])
				       ? option
				       : NULL;
	return seat->latest;
}

static bool
note_risks(struct solver *solver, struct option *option, struct ted_numbers links,
	   struct ted_numbers shares)
{
	exposures_t *found = &solver->exposures;

	work_has_memory(&solver->work, risks_of_path(solver->graph, links, shares,
						     solver->seats[option->member].kinds, found));
	option->risks = work_copy(&solver->work, found->items, found->count, sizeof(*found->items));
	option->risk_count = found->count;
	return option->risks;
}

static bool
note_draws(struct solver *solver, struct option *option, struct ted_numbers links,
	   struct ted_numbers shares)
{
	uint32_t *draws = work_alloc(&solver->work, links.count + shares.count, sizeof(*draws));

	if (!draws)
		return false;
	for (uint32_t i = 0; i < links.count + shares.count; i++)
		draws[i] = i < links.count ? links.items[i] : shares.items[i - links.count];
	option->draws = (struct ted_numbers){ draws, links.count + shares.count };
	return true;
}

static bool
bans_an_end(const struct seat *seat, const struct option *option)
{
	return risks_have(option->bans, option->ban_count,
			  risk_of(RISK_NODE, seat->ends.source, 0)) ||
	       risks_have(option->bans, option->ban_count,
			  risk_of(RISK_NODE, seat->ends.destination, 0));
}

/* `like` has the member, the bans and the confinement. */
static struct option *
evaluate(struct solver *solver, struct option like)
{
	const struct seat *seat = &solver->seats[like.member];
	const struct path_result *result = &solver->work.memory->latest.items[like.member];
	struct option *option = work_copy(&solver->work, &like, 1, sizeof(like));
	struct ted_numbers links, shares;

	if (!option)
		return NULL;
	option->id = ++solver->option_count;
	if (bans_an_end(seat, option) || !option_recall(solver, like.member, option))
		return option;
	links = numbers_of(result->trace.links.items, result->trace.links.count);
	shares = numbers_of(result->trace.shares.items, result->trace.shares.count);
	option->score = result->score;
	option->exists = note_risks(solver, option, links, shares) &&
			 (!seat->request->bandwidth || note_draws(solver, option, links, shares));
	return option;
}

static const struct option *
or_missing(const struct option *option)
{
	return option ? option : &missing;
}

const struct option *
option_alone(struct solver *solver, uint32_t member)
{
	static const risk_t none[1];

	return or_missing(evaluate(solver, (struct option){ .member = member, .bans = none }));
}

const struct option *
option_confined(struct solver *solver, uint32_t member, struct ted_numbers links)
{
	struct option like = {
		.member = member,
		.bans = solver->roots[member]->bans,
		.ban_count = solver->roots[member]->ban_count,
		.confined = { work_copy(&solver->work, links.items, links.count, sizeof(uint32_t)),
			      links.count },
	};

	return or_missing(like.confined.items && links.count ? evaluate(solver, like) : NULL);
}

const struct option *
option_fixed(struct solver *solver, uint32_t member)
{
	struct ted_numbers all = solver->set->members[member].fixed;
	struct option *option = work_alloc(&solver->work, 1, sizeof(*option));
	uint32_t *sorted = work_alloc(&solver->work, all.count, sizeof(*sorted));
	uint32_t links = 0, turns = 0;

	if (!sorted)
		return &missing;
	for (uint32_t i = 0; i < all.count; i++)
		sorted[all.items[i] < solver->graph->link_count ? links++ : all.count - ++turns] =
			all.items[i];
	*option = (struct option){ .id = ++solver->option_count, .member = member };
	option->exists = note_risks(solver, option, numbers_of(sorted, links),
				    numbers_of(sorted + links, turns));
	return option;
}

/* `solver->bans` holds the new bans. */
static const struct option *
add_bans(struct solver *solver, const struct option *base)
{
	struct option like = { .member = base->member, .confined = base->confined };
	risks_t *key = &solver->bans;
	struct option *option;
	bool ok = true;

	for (size_t i = 0; i < base->ban_count; i++)
		ok &= vec_push(key, base->bans[i]);
	risks_settle(key);
	like.ban_count = key->count;
	if (!base->exists || like.ban_count == base->ban_count)
		return base;
	/* The key is the bans, and then whose they are. */
	if (!work_has_memory(&solver->work, ok && vec_push(key, solver->seats[base->member].twin)))
		return &missing;
	option = like.confined.count
			 ? NULL
			 : table_get(&solver->options, key->items, key->count * sizeof(risk_t));
	if (option)
		return option;
	like.bans = work_copy(&solver->work, key->items, key->count, sizeof(risk_t));
	option = evaluate(solver, like);
	if (option && !like.confined.count)
		work_has_memory(&solver->work, table_put(&solver->options, like.bans,
							 key->count * sizeof(risk_t), option));
	return or_missing(option);
}

const struct option *
option_without(struct solver *solver, const struct option *base, risk_t ban)
{
	const struct option *option;

	solver->bans.count = 0;
	if (!work_has_memory(&solver->work, vec_push(&solver->bans, ban)))
		return &missing;
	option = add_bans(solver, base);
	if (option != base)
		return option;
	work_doubt(&solver->work, "a path was found that uses what it was told to avoid");
	return &missing;
}

const struct option *
option_apart(struct solver *solver, uint32_t member, const struct option *base,
	     const struct option *const *options, bool heeds_wishes)
{
	bool ok = true;

	solver->bans.count = 0;
	vec_each(rivalry, &solver->rivalries) {
		const struct rule *rule = &solver->rules[rivalry->group];
		const struct option *rival =
			options[rivalry->members[rivalry->members[0] == member]];
		unsigned kinds = heeds_wishes       ? rule->asked | rule->counted
				 : rule->is_relaxed ? 0
						    : rule->asked;

		if (!rival || (rivalry->members[0] != member && rivalry->members[1] != member))
			continue;
		for (size_t i = 0; i < rival->risk_count; i++) {
			risk_t risk = risk_counterpart(rival->risks[i].risk);

			if (risk_diversity(risk) & kinds &&
			    !conflicts_exempt(solver, rivalry, risk))
				ok &= vec_push(&solver->bans, risk);
		}
	}
	return work_has_memory(&solver->work, ok) ? add_bans(solver, base) : &missing;
}
