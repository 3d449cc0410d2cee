#include "tests/unit/algo/trial.h"

#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* What rounding may take from the sum of a short path's terms of loss. */
#define LOSS_ROUNDING 30

uint64_t
trial_features(const struct trial_plan *plan)
{
	uint64_t foreign = plan->setup == PATH_RSVP_TE ? FEATURE(DEPTH) | FEATURE(FEWEST_SEGMENTS)
						       : FEATURE(BOTH_WAYS);

	return FEATURES_ALL & ~foreign & ~plan->left_out;
}

static struct path_hop
hop_of_link(const struct model_link *link)
{
	if (link->is_unnumbered)
		return (struct path_hop){ .kind = PATH_HOP_UNNUMBERED,
					  .addr = addr_from_u32(MODEL_NODE_ADDRESS(link->to)),
					  .number = link->ports[1] + 1 };
	return (struct path_hop){ .kind = PATH_HOP_ADDRESS,
				  .addr = addr_from_u32(MODEL_PORT_ADDRESS(link->ports[1])) };
}

struct path_hop
trial_hop(const struct trial *trial, uint32_t hop)
{
	return trial->plan->setup == PATH_RSVP_TE
		       ? hop_of_link(&trial->model.links[hop])
		       : (struct path_hop){ .kind = PATH_HOP_LABEL, .number = hop };
}

static uint32_t
read_hop(const struct model *model, const struct path_hop *hop)
{
	if (hop->kind == PATH_HOP_LABEL)
		return hop->number;
	for (uint32_t link = 0; link < model->link_count; link++) {
		struct path_hop own = hop_of_link(&model->links[link]);

		if (path_route_equal((struct path_route){ &own, 1 }, (struct path_route){ hop, 1 }))
			return link;
	}
	return MODEL_NONE;
}

struct oracle_route
trial_read_route(const struct model *model, struct path_route route)
{
	struct oracle_route read = { .count = MIN(route.count, ORACLE_HOPS) };

	for (size_t i = 0; i < read.count; i++)
		read.hops[i] = read_hop(model, &route.hops[i]);
	return read;
}

static bool
has_welcome_sids(const struct model *model, const struct path_request *request,
		 const struct oracle_route *route)
{
	for (uint32_t i = 0; request->setup == PATH_SR_MPLS && i < route->count; i++)
		for (uint32_t link = 0; link < model->link_count; link++)
			if (route->hops[i] ==
				    MODEL_ADJACENCY_LABEL(link, !request->prefers_protection) &&
			    model->links[link].has_sid[request->prefers_protection])
				return false;
	return true;
}

bool
trial_judge(struct trial *trial, const struct question *question, const struct path_result *result,
	    struct oracle_answer *judged)
{
	struct oracle_route route = trial_read_route(&trial->model, path_route_of(result));
	const struct path_score *score = &result->score;
	const uint64_t claimed[] = { score->waived,   score->toll,   score->unmet,
				     score->segments, score->strain, score->cost };
	int by_score;

	REQUIRE(trial, result->failure == PATH_OK && result->has_route);
	*judged = oracle_judge(&trial->model, question, &route);
	REQUIRE(trial, judged->exists);
	REQUIRE(trial, has_welcome_sids(&trial->model, &question->request, &route));
	REQUIRE(trial, result->bandwidth == question->request.bandwidth);
	REQUIRE(trial, result->trace.has_branches == judged->has_branches);

	/* A search that was cut short may not know how good its path is. */
	by_score = compare_ranks(claimed, judged->rank, RANK_TIE_METRICS);
	REQUIRE(trial, by_score == 0 || (by_score > 0 && result->is_unproven));

	/* An ERO does not say which of two rival entries it takes; the oracle took the better. */
	if (!trial->model.has_rival_turns || question->request.setup != PATH_RSVP_TE)
		REQUIRE(trial, memcmp(result->trace.cost, judged->cost, sizeof(judged->cost)) == 0);
	return true;
}

bool
trial_is_best(const struct trial *trial, const struct oracle_answer *judged)
{
	const uint64_t *best = trial->best.rank;

	/* Max-fill need not look at stacks that loop, but may keep one that it has. */
	if (trial->question.request.tie_breaker == PATH_MAX_FILL && judged->has_loop)
		return compare_ranks(judged->rank, best, RANK_FILL) == 0 &&
		       judged->rank[RANK_FILL] <= best[RANK_FILL];
	return compare_ranks(judged->rank, best, RANKS) == 0;
}

void
trial_relax(const struct trial *trial, const struct path_remedy *remedy,
	    struct path_relaxed *relaxed, struct question *out)
{
	path_relax(relaxed, &trial->question.request, remedy);
	*out = trial->question;
	out->request = relaxed->request;
	if (remedy->eased == PATH_BOUND(TED_METRIC_LOSS))
		out->loss_percent = -100 * expm1(-(double)(remedy->value + LOSS_ROUNDING) /
						 (100.0 * TED_PERCENT * PATH_LOSS_STEPS));
}

static int
compare_numbers(const void *a, const void *b)
{
	return COMPARE(*(const uint32_t *)a, *(const uint32_t *)b);
}

void
question_context(struct question_context *out, const struct question *question,
		 const struct model_image *image)
{
	struct path_context *context = &out->context;

	*context = (struct path_context){
		.snapshot = image->snapshot,
		.credits = out->credits,
		.has_holds = true,
		.banned.items = out->banned,
		.confined.items = out->confined,
		.present.items = out->present,
		.tolls = out->tolls,
	};
	for (uint32_t i = 0; i < MODEL_RESOURCES; i++) {
		const struct circumstance *own = &question->circumstances[i];
		uint32_t id = image->resources[i];

		if (id == TED_NONE)
			continue;
		if (own->credit)
			out->credits[context->credit_count++] =
				(struct path_credit){ id, own->credit };
		if (own->toll)
			out->tolls[context->toll_count++] = (struct path_toll){ id, own->toll };
		if (own->is_banned)
			out->banned[context->banned.count++] = id;
		if (own->is_confined)
			out->confined[context->confined.count++] = id;
		if (own->is_present)
			out->present[context->present.count++] = id;
	}
	/* Each of these begins with its resource. */
	qsort(out->credits, context->credit_count, sizeof(*out->credits), compare_numbers);
	qsort(out->tolls, context->toll_count, sizeof(*out->tolls), compare_numbers);
	qsort(out->present, context->present.count, sizeof(*out->present), compare_numbers);
}

static bool
passes(struct trial *trial, trial_check *check)
{
	question_random(&trial->question, &trial->model, &trial->witness, trial->plan->setup,
			trial->features, trial->question_seed);
	question_context(&trial->context, &trial->question, &trial->image);
	trial->random.state = ~trial->question_seed;
	trial->best.exists = false;
	trial->fault = NULL;
	return check(trial);
}

static void
rebuild(struct trial *trial)
{
	ted_snapshot_release(trial->image.snapshot);
	model_build(&trial->image, &trial->model, trial->plan->padding);
}

/* Takes away the features and links without which the check still fails. */
static void
shrink(struct trial *trial, trial_check *check)
{
	for (int feature = FEATURES; feature--;) {
		uint64_t before = trial->features;

		trial->features &= ~((uint64_t)1 << feature);
		if (passes(trial, check))
			trial->features = before;
	}
	for (uint32_t link = 0; link < trial->model.link_count; link++) {
		enum ted_state before = trial->model.links[link].state;

		trial->model.links[link].state = TED_DOWN;
		rebuild(trial);
		if (passes(trial, check))
			trial->model.links[link].state = before;
	}
	rebuild(trial);
}

static void
report(struct trial *trial, trial_check *check)
{
	const char *first_fault = trial->fault;
	struct writer text = { 0 };

	shrink(trial, check);
	shrink(trial, check);
	if (passes(trial, check))
		trial->fault = "no fault on a second try";
	trial_print(&text, trial);
	fputs(wr_text(&text), stderr);
	wr_free(&text);
	cr_assert_fail("PCED_SEED=%llu: %s", (unsigned long long)trial->seed, first_fault);
}

static void
run_network(struct trial *trial, trial_check *check)
{
	struct random random = { trial->seed };

	model_random(&trial->model, &random, trial->plan->shape);
	rebuild(trial);
	for (unsigned i = 0; i < trial->plan->questions; i++) {
		witness_random(&trial->witness, &trial->model, &random);
		trial->features = features_random(&random, trial_features(trial->plan));
		trial->features |= trial->plan->always;
		trial->question_seed = random_next(&random);
		if (!passes(trial, check))
			report(trial, check);
	}
}

static uint64_t
number_from_environment(const char *name, uint64_t otherwise)
{
	const char *text = getenv(name);

	return text ? strtoull(text, NULL, 10) : otherwise;
}

bool
trials_run(const struct trial_plan *plan, trial_check *check)
{
	static struct trial trial;
	uint64_t share = MAX(number_from_environment("PCED_ONE_IN", 1), 1);
	uint64_t all = plan->networks * number_from_environment("PCED_SEEDS", 1);
	uint64_t count = getenv("PCED_SEED") ? 1 : (all + share - 1) / share;
	bool is_whole = count >= plan->networks;

	trial = (struct trial){ .plan = plan,
				.seed = number_from_environment("PCED_SEED", plan->first_seed) };
	for (; count--; trial.seed++)
		run_network(&trial, check);
	ted_snapshot_release(trial.image.snapshot);
	path_result_free(&trial.result);
	path_results_free(&trial.results);
	path_engine_free(&trial.engine);
	return is_whole;
}
