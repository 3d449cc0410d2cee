/* From a worker's solution to held bandwidth: all of its paths, or none. */
#include "pced/compute/solution.h"
#include "pced/daemon.h"

/* What the paths together want of one resource. */
struct need {
	uint32_t resource;
	uint8_t priority;
	uint64_t bandwidth;
};

typedef VEC(struct need) needs_t;

static bool
has_same_incumbents(const struct solution *solution, const struct peer *peer)
{
	const struct agenda *agenda = &solution->agenda;
	incumbents_t now = { 0 };
	bool is_same =
		incumbents_find(&now, peer, agenda->questions.items, agenda->questions.count) &&
		now.count == solution->incumbents.count;

	for (size_t i = 0; is_same && i < now.count; i++) {
		const struct incumbent *a = &now.items[i], *b = &solution->incumbents.items[i];

		is_same = path_route_equal((struct path_route){ a->hops.items, a->hops.count },
					   (struct path_route){ b->hops.items, b->hops.count });
	}
	incumbents_free(&now);
	return is_same;
}

static uint64_t
credit_on(const credits_t *credits, uint32_t resource)
{
	vec_each(credit, credits)
		if (credit->resource == resource)
			return credit->bandwidth;
	return 0;
}

/* Whether the LSP that the question replaces still has all that the search counted on. */
static bool
has_its_credits(const struct question *question, const struct peer *peer)
{
	struct question now = { .replaces = question->replaces };
	bool has_all = !question->is_booked || incumbent_credit(peer, &now);

	vec_each(credit, &question->credits)
		has_all &= !question->is_booked ||
			   credit_on(&now.credits, credit->resource) >= credit->bandwidth;
	question_free(&now);
	return has_all;
}

/* Its own class type may have taken the place of another, which the total does not show. */
static bool
has_its_exemptions(const struct solution *solution, const struct ledger *ledger, size_t question)
{
	struct answer answer = solution_answer(solution, ledger->snapshot->graph, question);

	for (size_t p = 0; p < answer.path_count; p++)
		vec_each(link, &answer.paths[p].trace.links)
			if (credit_on(&solution->exemptions, *link) >
			    ledger_exemption(ledger, ledger->account_of[*link],
					     answer.demand->class_type,
					     answer.demand->request.priority))
				return false;
	return true;
}

static struct need *
find_need(needs_t *needs, uint32_t resource)
{
	vec_each(need, needs)
		if (need->resource == resource)
			return need;
	return NULL;
}

static bool
has_grown(const struct ted_snapshot *then, const struct ted_snapshot *now, uint32_t resource)
{
	struct ted_load before = ted_load_of(then, resource), after = ted_load_of(now, resource);

	return after.booked + after.held > before.booked + before.held;
}

struct tally {
	const struct ted_snapshot *then, *now;
	needs_t needs; /* of the resources that others have drawn on meanwhile */
};

static bool
count(struct tally *tally, const uint32_t *resources, size_t length, struct need each)
{
	const struct ted_graph *graph = tally->now->graph;

	for (size_t i = 0; each.bandwidth && i < length; i++) {
		struct need *need;

		each.resource = resources[i];
		if (!has_grown(tally->then, tally->now, each.resource))
			continue;
		need = find_need(&tally->needs, each.resource);
		if (!need && !vec_push(&tally->needs, each))
			return false;
		if (!need)
			continue;
		need->bandwidth += each.bandwidth;
		if (graph->offer[each.priority][each.resource] <
		    graph->offer[need->priority][each.resource])
			need->priority = each.priority;
	}
	return true;
}

static bool
has_room(const struct ted_snapshot *snapshot, struct need need)
{
	struct path_request request = { .bandwidth = need.bandwidth, .priority = need.priority };
	struct path_trace trace = { .shares = { &need.resource, 1, 1 } };
	struct error why;

	return path_find_shortage(snapshot, &request, &trace, NULL, 0, &why) == TED_NONE;
}

/*
 * Errs towards computing again: it takes no credits, and the lowest offer for all.  That can only
 * happen where the load has grown, so a solution that nobody has disturbed always stands.
 */
static bool
all_still_fit(const struct solution *solution, const struct ted_snapshot *then,
	      const struct ted_snapshot *now)
{
	struct tally tally = { .then = then, .now = now };
	bool fit = true;

	for (size_t i = 0; fit && i < solution->agenda.questions.count; i++) {
		struct answer answer = solution_answer(solution, now->graph, i);

		for (size_t p = 0; fit && p < answer.path_count; p++) {
			const struct path_trace *trace = &answer.paths[p].trace;
			struct need each = { .priority = answer.demand->request.priority,
					     .bandwidth = answer.paths[p].bandwidth };

			fit = count(&tally, trace->links.items, trace->links.count, each) &&
			      count(&tally, trace->shares.items, trace->shares.count, each);
		}
	}
	vec_each(need, &tally.needs)
		fit = fit && has_room(now, *need);
	vec_free(&tally.needs);
	return fit;
}

bool
solution_still_stands(struct solution *solution, const struct job *job, const struct peer *peer)
{
	const struct ted_snapshot *now;

	if (solution_has_groups(solution) && !has_same_incumbents(solution, peer))
		return false;
	if (!job->books)
		return true;
	vec_each(question, &solution->agenda.questions)
		if (!has_its_credits(question, peer))
			return false;
	for (size_t i = 0; solution->exemptions.count && i < solution->agenda.questions.count; i++)
		if (!has_its_exemptions(solution, &peer->daemon->ledger, i))
			return false;
	now = ledger_publish(&peer->daemon->ledger);
	return now && (now == job->snapshot || all_still_fit(solution, job->snapshot, now));
}

/* Without bandwidth, a link may still fail under a SID list, and a group needs its members. */
static bool
needs_hold(const struct demand *demand)
{
	return demand->request.bandwidth || demand->request.setup != PATH_RSVP_TE ||
	       demand->membership_count;
}

static bool
hold(struct peer *peer, const struct job *job, struct demand *demand,
     const struct path_result *path)
{
	struct computation view = { .job.snapshot = job->snapshot, .result = *path };
	bool is_held;

	view.demand =
		demand->split.max_paths
			? demand_part(demand, demand_bandwidth(answer_bandwidth(path->bandwidth)))
			: demand_share(demand);
	is_held = view.demand && holds_add(&peer->daemon->holds, &peer->holds, &view);
	demand_release(view.demand);
	return is_held;
}

int
solution_hold(const struct solution *solution, const struct job *job, struct peer *peer)
{
	int held = 0;

	for (size_t i = 0; peer->is_stateful && i < solution->agenda.questions.count; i++) {
		struct demand *demand = solution->agenda.questions.items[i].demand;
		struct answer answer = solution_answer(solution, job->snapshot->graph, i);

		if (answer.to->probe.is_out_of_band)
			continue;
		for (size_t p = 0; needs_hold(demand) && p < answer.path_count; p++, held++) {
			if (!hold(peer, job, demand, &answer.paths[p])) {
				solution_release(peer, held);
				return -1;
			}
		}
	}
	return held;
}

void
solution_release(struct peer *peer, int count)
{
	while (count-- > 0)
		holds_remove(&peer->daemon->holds,
			     CONTAINER_OF(peer->holds.previous, struct hold, of_peer));
}
