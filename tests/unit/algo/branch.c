#include "tests/unit/algo/oracle.h"

/* A bound is given as a double, whose last digits are noise. */
#define LOSS_NOISE 1e-13L

struct branch
branch_start(const struct terms *terms)
{
	struct branch start = {
		.at = terms->question->source,
		.msd = MODEL_NONE,
		.uses = { MODEL_NONE, MODEL_NONE, MODEL_NONE, MODEL_NONE },
		.forth = { .delivery = 1, .labels = MODEL_ALL_LABELS },
		.back = { .delivery = 1, .labels = MODEL_ALL_LABELS },
		.least_free = UINT64_MAX,
	};

	while (terms->node_hops[start.at] >> start.hops_met & 1)
		start.hops_met++;
	return start;
}

static uint32_t
times_used(const struct branch *branch, uint32_t resource)
{
	uint32_t count = 0;

	for (; branch; branch = branch->before)
		for (int use = 0; use < BRANCH_USES; use++)
			count += branch->uses[use] == resource;
	return count;
}

/* A matrix's default limits each LSP, and is not used up. */
static bool
has_room(const struct terms *terms, const struct branch *branch, uint32_t resource)
{
	bool is_default = resource >= MODEL_LINKS &&
			  terms->model->turns[resource - MODEL_LINKS].in == MODEL_NONE;

	return !terms->request->bandwidth ||
	       terms->request->bandwidth <=
		       terms->of[resource].free / (is_default ? 1 : times_used(branch, resource));
}

/* Loss multiplies (RFC 8233 section 3.1.3); the others add. */
static bool
add_term(const struct terms *terms, struct tally *tally, const struct term *term)
{
	bool is_within = true;

	tally->delivery *= term->delivery;
	for (int metric = 0; metric < TED_METRICS; metric++) {
		const struct path_bound *bound = &terms->request->bounds[metric];

		if (__builtin_add_overflow(tally->cost[metric], term->cost[metric],
					   &tally->cost[metric]))
			tally->cost[metric] = PATH_UNKNOWN_COST;
		if (bound->is_set && metric == TED_METRIC_LOSS)
			is_within &= 100 * (1 - tally->delivery) <=
				     terms->question->loss_percent + LOSS_NOISE;
		else if (bound->is_set)
			is_within &= tally->cost[metric] <= bound->limit;
	}
	return is_within;
}

static bool
take(const struct terms *terms, struct branch *branch, int use)
{
	uint32_t resource = branch->uses[use];
	bool is_back = use >= BRANCH_BACK_LINK;
	uint32_t leg = is_back ? TERMS_NO_LEG : branch->before->hops_met;

	if (resource == MODEL_NONE)
		return true;
	branch->toll += terms->question->circumstances[resource].toll;
	if (!is_back) {
		branch->objective += terms->of[resource].objective;
		branch->wishes |= terms->wishes[resource];
	}
	return terms->of[resource].is_usable && has_room(terms, branch, resource) &&
	       terms_exclude(terms, leg, resource, &branch->waived) &&
	       add_term(terms, is_back ? &branch->back : &branch->forth, &terms->of[resource]);
}

/* Each link needs a label that it and the turns at both of its ends allow. */
static bool
keep_labels(const struct terms *terms, struct tally *tally, uint32_t turn, uint32_t link,
	    bool is_back)
{
	uint32_t before = tally->labels, own = terms->model->links[link].labels, after = own;

	if (turn != MODEL_NONE) {
		const struct model_turn *entry = &terms->model->turns[turn - MODEL_LINKS];

		before &= is_back ? entry->to_labels : entry->from_labels;
		after &= is_back ? entry->from_labels : entry->to_labels;
	}
	/* No label is signalled under SR, so the two ends of a link need not agree on one. */
	tally->labels = terms->request->setup == PATH_RSVP_TE ? after : own;
	return before && after;
}

static bool
go_back(const struct terms *terms, struct branch *next)
{
	uint32_t link = terms->model->links[next->uses[BRANCH_LINK]].reverse;
	uint32_t onward = next->before->uses[BRANCH_BACK_LINK], ways[2] = { MODEL_NONE };

	if (link == MODEL_NONE ||
	    (onward != MODEL_NONE && !model_ways(terms->model, link, onward, ways)))
		return false;
	next->uses[BRANCH_BACK_LINK] = link;
	next->uses[BRANCH_BACK_TURN] = ways[0];
	return keep_labels(terms, &next->back, ways[0], link, true);
}

static bool
closes_loop(const struct terms *terms, const struct branch *branch, uint32_t link)
{
	uint32_t to = terms->model->links[link].to;
	bool may_recur = terms->model->nodes[to].turn_count && to != terms->question->source;
	bool may_not_repeat = terms->is_loop_free || terms->request->setup != PATH_RSVP_TE;

	for (; branch; branch = branch->before)
		if (branch->at == terms->question->destination ||
		    (branch->at == to && !may_recur) ||
		    (may_not_repeat && branch->uses[BRANCH_LINK] == link))
			return true;
	return false;
}

/* RFC 8664 section 5.1, and RFC 8491 section 4 for a link's. */
static uint32_t
msd_over(const struct terms *terms, const struct model_link *link)
{
	const struct path_request *request = terms->request;
	uint32_t msd = link->msd ? link->msd : terms->model->nodes[link->from].msd;

	if (request->ignores_msd || (!msd && !request->session_msd.is_set))
		return MODEL_NONE;
	return msd ? msd : (uint32_t)request->session_msd.limit;
}

bool
branch_extend(const struct terms *terms, const struct branch *branch, uint32_t turn, uint32_t link,
	      struct branch *next)
{
	const struct question *question = terms->question;

	if (!terms->of[link].is_usable)
		return false;
	*next = *branch;
	next->has_loop |= closes_loop(terms, branch, link);
	if (next->has_loop && (terms->is_loop_free || terms->request->setup == PATH_RSVP_TE))
		return false;
	next->way = random_next(&(struct random){ branch->way + link });
	next->before = branch;
	next->at = terms->model->links[link].to;
	next->uses[BRANCH_LINK] = link;
	next->uses[BRANCH_TURN] = turn;
	next->hops_met = terms_hops_after(terms, branch->hops_met, link);
	next->strain = MAX(next->strain, terms->of[link].strain);
	next->least_free = MIN(next->least_free, terms->of[link].free);
	next->moved += question->has_present && !question->circumstances[link].is_present;
	if (!branch->before)
		next->msd = msd_over(terms, &terms->model->links[link]);
	if (next->hops_met == MODEL_NONE || !keep_labels(terms, &next->forth, turn, link, false) ||
	    (terms->request->is_bidirectional && !go_back(terms, next)))
		return false;
	for (int use = 0; use < BRANCH_USES; use++)
		if (!take(terms, next, use))
			return false;
	return true;
}
