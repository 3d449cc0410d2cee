#include <criterion/criterion.h>
#include <string.h>

#include "tests/unit/algo/oracle.h"

#define FAR (UINT64_MAX / 4)
#define MOST_BRANCHES 200000

/* All the ways that packets take along a route so far. */
struct fan {
	const struct branch **ends;
	size_t count;
	uint32_t adjacencies;
	uint64_t stops; /* where its segments ended; see stop_of() */
};

struct oracle {
	struct terms terms;
	const struct model *model;
	const struct path_request *request;
	const struct oracle_route *only; /* if set, no other route is tried */
	bool is_content_with_any;
	uint64_t igp[MODEL_NODES][MODEL_NODES];
	bool leads_on[MODEL_NODES]; /* usable links go from there to the destination */
	uint64_t run;
	struct known {
		uint64_t run, way, depth;
	} known[4096];

	struct oracle_route route;
	struct oracle_answer answers[ORACLE_SEVERAL + 1];
	size_t answer_count, wanted;

	/* Both grow and shrink with the route. */
	struct branch branches[MOST_BRANCHES];
	const struct branch *ends[MOST_BRANCHES];
	size_t branch_count, end_count;
};

int
compare_ranks(const uint64_t *a, const uint64_t *b, enum rank count)
{
	for (enum rank i = 0; i < count; i++)
		if (a[i] != b[i])
			return COMPARE(a[i], b[i]);
	return 0;
}

static void
worsen(uint64_t *figure, uint64_t value)
{
	*figure = MAX(*figure, value);
}

/* Of an unfinished route, the best that it may still become.  False if it must pass more. */
static bool
weigh_wishes(const struct path_request *request, struct fan fan, bool is_whole, uint64_t *unmet)
{
	uint64_t by_any = 0, by_all = UINT64_MAX;

	for (size_t i = 0; i < fan.count; i++) {
		by_any |= fan.ends[i]->wishes;
		by_all &= is_whole ? fan.ends[i]->wishes : UINT64_MAX;
	}
	for (size_t i = 0; i < request->wish_count; i++) {
		const struct path_wish *wish = &request->wishes[i];

		if (!((wish->kind == PATH_RATHER_AVOID ? by_any : ~by_all) >> i & 1))
			continue;
		if (wish->kind == PATH_MUST_PASS)
			return false;
		*unmet += wish->weight;
	}
	return true;
}

/* Each figure is that of the worst branch.  None falls as the route goes on. */
static bool
rank_fan(const struct oracle *oracle, struct fan fan, bool is_whole, uint64_t *rank)
{
	const struct path_request *request = oracle->request;
	uint32_t segments = request->setup == PATH_RSVP_TE ? 0 : oracle->route.count;

	for (size_t i = 0; i < fan.count; i++) {
		const struct branch *branch = fan.ends[i];

		if (segments > branch->msd ||
		    (is_whole && branch->hops_met < request->include_count))
			return false;
		rank[RANK_WAIVED] |= branch->waived;
		worsen(&rank[RANK_TOLL], branch->toll);
		worsen(&rank[RANK_STRAIN], branch->strain);
		worsen(&rank[RANK_COST], branch->objective);
		worsen(&rank[RANK_MOVED], branch->moved);
		for (int tie = 0; tie < request->tie_metric_count; tie++)
			worsen(&rank[RANK_TIE_METRICS + tie],
			       branch->forth.cost[request->tie_metrics[tie]]);
		if (request->tie_breaker == PATH_MIN_FILL)
			worsen(&rank[RANK_FILL], ~branch->least_free);
		/* No loop is worth its fullest link. */
		if (request->tie_breaker == PATH_MAX_FILL && is_whole)
			worsen(&rank[RANK_FILL],
			       branch->has_loop && !oracle->only ? UINT64_MAX : branch->least_free);
	}
	rank[RANK_FEWEST_SEGMENTS] = request->fewest_segments ? segments : 0;
	/* Chance leaves no ties to break. */
	if (request->tie_breaker != PATH_RANDOM) {
		rank[RANK_SEGMENTS] = segments;
		rank[RANK_ADJACENCIES] = fan.adjacencies;
	}
	return (!request->max_segments.is_set || segments <= request->max_segments.limit) &&
	       weigh_wishes(request, fan, is_whole, &rank[RANK_UNMET]);
}

static uint64_t
way_of(struct fan fan)
{
	uint64_t way = 0;

	for (size_t i = 0; i < fan.count; i++)
		way += fan.ends[i]->way;
	return way;
}

static struct oracle_answer
answer_of(const struct oracle *oracle, struct fan fan, const uint64_t *rank)
{
	struct oracle_answer answer = { .exists = true,
					.route = oracle->route,
					.has_branches = fan.count > 1 };
	bool is_visited[MODEL_NODES] = { false };

	memcpy(answer.rank, rank, sizeof(answer.rank));
	answer.way = way_of(fan);
	for (size_t i = 0; i < fan.count; i++) {
		answer.has_loop |= fan.ends[i]->has_loop;
		for (int metric = 0; metric < TED_METRICS; metric++)
			worsen(&answer.cost[metric], fan.ends[i]->forth.cost[metric]);
	}
	for (const struct branch *step = fan.ends[0]; step; step = step->before) {

		answer.revisits_node |= is_visited[step->at];
		is_visited[step->at] = true;
	}
	return answer;
}

/* The answers stay in order, with only the best one for each way. */
static void
keep(struct oracle *oracle, struct oracle_answer answer)
{
	struct oracle_answer *answers = oracle->answers;
	size_t at = 0;

	while (at < oracle->answer_count && answers[at].way != answer.way)
		at++;
	if (at == oracle->answer_count)
		oracle->answer_count = MIN(at + 1, oracle->wanted);
	else if (compare_ranks(answer.rank, answers[at].rank, RANKS) >= 0)
		return;
	for (; at > 0 && compare_ranks(answer.rank, answers[at - 1].rank, RANKS) < 0; at--)
		answers[at] = answers[at - 1];
	answers[at] = answer;
}

/* Keeps the route if it is an answer.  Returns whether to continue it. */
static bool
consider(struct oracle *oracle, struct fan fan)
{
	bool is_whole = fan.ends[0]->at == oracle->terms.question->destination;
	uint64_t rank[RANKS] = { 0 };

	if (!oracle->leads_on[fan.ends[0]->at] || !rank_fan(oracle, fan, is_whole, rank))
		return false;
	if (oracle->answer_count == oracle->wanted &&
	    (oracle->is_content_with_any ||
	     compare_ranks(rank, oracle->answers[oracle->wanted - 1].rank, RANKS) >= 0))
		return false;
	if (is_whole && (!oracle->only || oracle->route.count == oracle->only->count))
		keep(oracle, answer_of(oracle, fan, rank));
	return !is_whole &&
	       oracle->route.count < (oracle->only ? oracle->only->count : ORACLE_HOPS);
}

static bool
may_take(const struct oracle *oracle, uint32_t hop)
{
	return !oracle->only || oracle->only->hops[oracle->route.count] == hop;
}

/* A path may take a link again only to have other labels on it. */
static bool
repeats_itself(const struct branch *last)
{
	for (const struct branch *step = last->before; step; step = step->before)
		if (step->uses[BRANCH_LINK] == last->uses[BRANCH_LINK] &&
		    !(last->forth.labels & ~step->forth.labels) &&
		    !(last->back.labels & ~step->back.labels))
			return true;
	return false;
}

static void
try_paths(struct oracle *oracle, const struct branch *path)
{
	if (!consider(oracle, (struct fan){ .ends = &path, .count = 1 }))
		return;
	for (uint32_t link = 0; link < oracle->model->link_count; link++) {
		uint32_t ways[2], count;

		if (oracle->model->links[link].from != path->at || !may_take(oracle, link))
			continue;
		count = model_ways(oracle->model, path->uses[BRANCH_LINK], link, ways);
		for (uint32_t way = 0; way < count; way++) {
			struct branch next;

			if (!branch_extend(&oracle->terms, path, ways[way], link, &next) ||
			    (!oracle->only && repeats_itself(&next)))
				continue;
			oracle->route.hops[oracle->route.count++] = link;
			try_paths(oracle, &next);
			oracle->route.count--;
		}
	}
}

/* Under a label, a node takes its own choice of turn.  NULL if that breaks a constraint. */
static const struct branch *
forward(struct oracle *oracle, const struct branch *branch, uint32_t link)
{
	struct branch *next = &oracle->branches[oracle->branch_count++];
	uint32_t ways[2];

	if (oracle->branch_count == MOST_BRANCHES)
		cr_assert_fail("the oracle has no room for so many branches");
	return model_ways(oracle->model, branch->uses[BRANCH_LINK], link, ways) &&
			       branch_extend(&oracle->terms, branch, ways[0], link, next)
		       ? next
		       : NULL;
}

/* Follows each of the IGP's shortest paths by itself.  Where they meet, the same hops are met. */
static bool
spread(struct oracle *oracle, const struct branch *branch, uint32_t to, uint32_t *hops_met)
{
	if (!branch ||
	    (hops_met[branch->at] != MODEL_NONE && hops_met[branch->at] != branch->hops_met) ||
	    to + 1 >= oracle->model->nodes[branch->at].srgb_size)
		return false;
	hops_met[branch->at] = branch->hops_met;
	if (branch->at == to) {
		oracle->ends[oracle->end_count++] = branch;
		return true;
	}
	for (uint32_t i = 0; i < oracle->model->link_count; i++) {
		const struct model_link *link = &oracle->model->links[i];

		if (link->from == branch->at && link->state != TED_DOWN &&
		    link->is.gauge[TED_METRIC_IGP] + oracle->igp[link->to][to] ==
			    oracle->igp[link->from][to] &&
		    !spread(oracle, forward(oracle, branch, i), to, hops_met))
			return false;
	}
	return true;
}

static bool
by_node_sid(struct oracle *oracle, struct fan fan, uint32_t to)
{
	const struct question *question = oracle->terms.question;
	const struct path_request *request = oracle->request;
	size_t first = oracle->end_count;
	uint32_t hops_met[MODEL_NODES];

	if (fan.ends[0]->at == to || oracle->igp[fan.ends[0]->at][to] >= FAR ||
	    !oracle->model->nodes[to].has_sid ||
	    (request->enforces_protection && !request->prefers_protection))
		return false;
	memset(hops_met, 0xff, sizeof(hops_met));
	for (size_t i = 0; i < fan.count; i++)
		if (!spread(oracle, fan.ends[i], to, hops_met))
			return false;
	for (size_t i = first + 1; i < oracle->end_count; i++)
		if (request->bandwidth || question->is_one_of_several ||
		    (!oracle->only && oracle->model->nodes[to].turn_count &&
		     to != question->destination &&
		     oracle->ends[i]->uses[BRANCH_LINK] != oracle->ends[first]->uses[BRANCH_LINK]))
			return false;
	return true;
}

static bool
by_adjacency_sid(struct oracle *oracle, struct fan fan, uint32_t link)
{
	for (size_t i = 0; i < fan.count; i++) {
		const struct branch *next = forward(oracle, fan.ends[i], link);

		if (!next)
			return false;
		oracle->ends[oracle->end_count++] = next;
	}
	return true;
}

/* RFC 9488 section 5.  A route that is given may have the kind that is merely less welcome. */
static uint32_t
adjacency_label(const struct oracle *oracle, uint32_t link)
{
	const bool *has_sid = oracle->model->links[link].has_sid;
	bool welcome = oracle->request->prefers_protection;
	bool is_protected =
		has_sid[welcome] && may_take(oracle, MODEL_ADJACENCY_LABEL(link, welcome))
			? welcome
			: !welcome;

	if (!has_sid[is_protected] ||
	    (is_protected != welcome && oracle->request->enforces_protection))
		return MODEL_NONE;
	return MODEL_ADJACENCY_LABEL(link, is_protected);
}

/* A bit for all that the rest of a route depends on.  No best stack stops there twice. */
static uint64_t
stop_of(const struct model *model, const struct branch *branch)
{
	return 1ULL << (model->nodes[branch->at].turn_count
				? model->node_count + branch->uses[BRANCH_LINK]
				: branch->at);
}

/* Whether a stack that is no worse has sent packets the very same ways. */
static bool
is_known(struct oracle *oracle, struct fan fan)
{
	uint64_t way = way_of(fan), depth = (uint64_t)oracle->route.count << 32 | fan.adjacencies;
	struct known *known = &oracle->known[way % COUNT_OF(oracle->known)];

	if (known->run == oracle->run && known->way == way && known->depth <= depth)
		return true;
	*known = (struct known){ oracle->run, way, depth };
	return false;
}

static void
try_segments(struct oracle *oracle, struct fan fan)
{
	const struct model *model = oracle->model;
	size_t branch_count = oracle->branch_count, end_count = oracle->end_count;
	uint32_t at = fan.ends[0]->at;

	if (is_known(oracle, fan) || !consider(oracle, fan))
		return;
	/* The farthest nodes first, since an early answer saves work. */
	for (uint32_t i = 0; i < model->node_count + model->link_count; i++) {
		uint32_t node = model->node_count - 1 - i, link = i - model->node_count;
		bool is_node = i < model->node_count;
		struct fan next = { oracle->ends + end_count, 0, fan.adjacencies + !is_node, 0 };
		uint32_t label = is_node ? model->nodes[at].srgb_first + node + 1
				 : model->links[link].from == at ? adjacency_label(oracle, link)
								 : MODEL_NONE;

		oracle->branch_count = branch_count;
		oracle->end_count = end_count;
		if (label == MODEL_NONE || !may_take(oracle, label) ||
		    !(is_node ? by_node_sid(oracle, fan, node)
			      : by_adjacency_sid(oracle, fan, link)))
			continue;
		next.count = oracle->end_count - end_count;
		next.stops = fan.stops | stop_of(model, next.ends[0]);
		if (next.stops == fan.stops && !oracle->only)
			continue;
		oracle->route.hops[oracle->route.count++] = label;
		try_segments(oracle, next);
		oracle->route.count--;
	}
}

static void
floyd_warshall(const struct model *model, uint64_t igp[MODEL_NODES][MODEL_NODES])
{
	for (uint32_t a = 0; a < model->node_count; a++)
		for (uint32_t b = 0; b < model->node_count; b++)
			igp[a][b] = a == b ? 0 : FAR;
	for (const struct model_link *l = model->links; l < model->links + model->link_count; l++)
		if (l->state != TED_DOWN)
			igp[l->from][l->to] = MIN(igp[l->from][l->to], l->is.gauge[TED_METRIC_IGP]);
	for (uint32_t via = 0; via < model->node_count; via++)
		for (uint32_t a = 0; a < model->node_count; a++)
			for (uint32_t b = 0; b < model->node_count; b++)
				igp[a][b] = MIN(igp[a][b], igp[a][via] + igp[via][b]);
}

static void
find_dead_ends(struct oracle *oracle)
{
	const struct terms *terms = &oracle->terms;
	const struct model *model = oracle->model;

	memset(oracle->leads_on, 0, sizeof(oracle->leads_on));
	oracle->leads_on[terms->question->destination] = true;
	for (uint32_t round = 1; round < model->node_count; round++)
		for (uint32_t i = 0; i < model->link_count; i++)
			if (oracle->leads_on[model->links[i].to] &&
			    terms_admit(terms, TERMS_NO_LEG, i))
				oracle->leads_on[model->links[i].from] = true;
}

/* With none wanted, any one will do. */
static const struct oracle *
consult(const struct model *model, const struct question *question, const struct oracle_route *only,
	size_t wanted)
{
	static struct oracle oracle;
	struct branch start;
	const struct branch *end = &start;

	terms_set(&oracle.terms, model, question);
	oracle.model = model;
	oracle.request = &question->request;
	oracle.only = only;
	oracle.is_content_with_any = wanted == 0;
	oracle.wanted = MAX(wanted, 1);
	oracle.answers[0] = (struct oracle_answer){ 0 };
	oracle.answer_count = oracle.branch_count = oracle.end_count = 0;
	oracle.run++;
	find_dead_ends(&oracle);
	start = branch_start(&oracle.terms);
	if (question->request.setup == PATH_RSVP_TE) {
		try_paths(&oracle, &start);
	} else {
		floyd_warshall(model, oracle.igp);
		try_segments(&oracle, (struct fan){ .ends = &end, .count = 1 });
	}
	return &oracle;
}

struct oracle_answer
oracle_best(const struct model *model, const struct question *question)
{
	return consult(model, question, NULL, 1)->answers[0];
}

bool
oracle_has_path(const struct model *model, const struct question *question)
{
	return consult(model, question, NULL, 0)->answer_count > 0;
}

struct oracle_answer
oracle_judge(const struct model *model, const struct question *question,
	     const struct oracle_route *route)
{
	return consult(model, question, route, 1)->answers[0];
}

size_t
oracle_several(const struct model *model, const struct question *question, size_t wanted,
	       struct oracle_answer answers[ORACLE_SEVERAL])
{
	const struct oracle *oracle = consult(model, question, NULL, wanted);

	memcpy(answers, oracle->answers, oracle->answer_count * sizeof(*answers));
	return oracle->answer_count;
}
