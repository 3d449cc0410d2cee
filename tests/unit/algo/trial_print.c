/* A failed trial in words, with enough to follow it on paper. */
#include <inttypes.h>

#include "tests/unit/algo/trial.h"

static void
print_numbers(struct writer *out, const char *name, const uint64_t *numbers, size_t count)
{
	wr_printf(out, " %s", name);
	for (size_t i = 0; i < count; i++)
		wr_printf(out, "%c%" PRId64, i ? ',' : ' ', (int64_t)numbers[i]);
}

static void
print_flag(struct writer *out, const char *name, bool is_set)
{
	if (is_set)
		wr_printf(out, " %s", name);
}

static void
print_number(struct writer *out, const char *name, uint64_t number)
{
	if (number)
		print_numbers(out, name, &number, 1);
}

static void
print_resource(struct writer *out, const struct terms *terms, uint32_t index)
{
	const struct circumstance *circumstance = &terms->question->circumstances[index];
	const struct term *term = &terms->of[index];

	print_numbers(out, "metrics", term->cost, TED_METRICS);
	print_numbers(out, "free", &term->free, 1);
	print_number(out, "objective", term->objective);
	print_number(out, "strain", term->strain);
	print_number(out, "srlg-bits", model_resource(terms->model, index)->srlgs);
	print_number(out, "exclusion-bits", terms->exclusions[index]);
	print_number(out, "wish-bits", terms->wishes[index]);
	print_number(out, "credit", circumstance->credit);
	print_number(out, "toll", circumstance->toll);
	print_flag(out, "present", circumstance->is_present);
	print_flag(out, "banned", circumstance->is_banned);
	print_flag(out, "UNUSABLE", !term->is_usable);
	wr_printf(out, "\n");
}

static void
print_link(struct writer *out, const struct terms *terms, uint32_t index)
{
	const struct model_link *link = &terms->model->links[index];

	wr_printf(out, "l%u n%u>n%u ports %u,%u back l%d labels %u", index, link->from, link->to,
		  link->ports[0], link->ports[1], (int)link->reverse, link->labels);
	print_flag(out, "unprotected-sid", link->has_sid[false]);
	print_flag(out, "protected-sid", link->has_sid[true]);
	print_number(out, "msd", link->msd);
	print_number(out, "hop-bits", terms->link_hops[index]);
	print_resource(out, terms, index);
}

static void
print_node(struct writer *out, const struct terms *terms, uint32_t index)
{
	const struct model *model = terms->model;
	const struct model_node *node = &model->nodes[index];

	wr_printf(out, "n%u srgb %u+%u", index, node->srgb_first, node->srgb_size);
	print_flag(out, "sid", node->has_sid);
	print_number(out, "msd", node->msd);
	print_number(out, "hop-bits", terms->node_hops[index]);
	wr_printf(out, "\n");
	for (uint32_t i = node->first_turn; i < node->first_turn + node->turn_count; i++) {
		const struct model_turn *turn = &model->turns[i];

		if (turn->in != MODEL_NONE && (model->links[turn->in].state == TED_DOWN ||
					       model->links[turn->out].state == TED_DOWN))
			continue;
		wr_printf(out, "  turn %u l%d>l%d verdict %d labels %u,%u", i, (int)turn->in,
			  (int)turn->out, turn->verdict, turn->from_labels, turn->to_labels);
		print_resource(out, terms, MODEL_LINKS + i);
	}
}

static void
print_place(struct writer *out, const char *role, const struct path_place *place)
{
	static const char *const kinds[] = { "node", "link", "risks of", "the", "node or link" };

	wr_printf(out, "\n  %s %s ", role, kinds[place->kind]);
	path_place_print(out, place);
}

static void
print_places(struct writer *out, const struct path_request *request)
{
	static const char *const wishes[] = { "rather avoid", "rather pass", "must pass" };

	for (size_t i = 0; i < request->exclusion_count; i++) {
		print_place(out, "exclude", &request->exclusions[i].place);
		print_flag(out, "desired", request->exclusions[i].is_desired);
		print_number(out, "leg", request->exclusions[i].leg);
	}
	for (size_t i = 0; i < request->include_count; i++)
		print_place(out, request->includes[i].is_loose ? "loose" : "strict",
			    &request->includes[i].place);
	for (size_t i = 0; i < request->wish_count; i++) {
		print_place(out, wishes[request->wishes[i].kind], &request->wishes[i].place);
		print_number(out, "weight", request->wishes[i].weight);
	}
}

static void
print_request(struct writer *out, const struct path_request *request)
{
	wr_printf(out, "\n  least %s;", path_metric_name(request->objective));
	for (int metric = 0; metric < TED_METRICS; metric++)
		if (request->bounds[metric].is_set)
			print_numbers(out, path_metric_name(metric), &request->bounds[metric].limit,
				      1);
	for (size_t i = 0; i < request->ceiling_count; i++)
		wr_printf(out, " each link's %s %u", path_metric_name(request->ceilings[i].gauge),
			  request->ceilings[i].limit);
	for (int i = 0; i < request->tie_metric_count; i++)
		wr_printf(out, " then %s", path_metric_name(request->tie_metrics[i]));
	print_number(out, "bandwidth", request->bandwidth);
	print_number(out, "bottleneck", request->bottleneck);
	print_number(out, "tie-breaker", request->tie_breaker);
	print_flag(out, "L", request->prefers_protection);
	print_flag(out, "ignores-msd", request->ignores_msd);
	print_number(out, "max-segments",
		     request->max_segments.is_set * request->max_segments.limit);
	print_number(out, "session-msd", request->session_msd.is_set * request->session_msd.limit);
	print_places(out, request);
}

static void
print_answer(struct writer *out, const char *whose, const struct oracle_answer *answer,
	     const struct oracle_route *route)
{
	wr_printf(out, "\n%s:", whose);
	for (uint32_t i = 0; i < route->count; i++)
		wr_printf(out, " %u", route->hops[i]);
	if (answer->exists)
		print_numbers(out, "with rank", answer->rank, RANKS);
	else
		wr_printf(out, " (no valid path)");
}

static void
print_result(struct writer *out, const struct trial *trial, const struct path_result *result)
{
	struct oracle_route route = trial_read_route(&trial->model, path_route_of(result));
	struct oracle_answer judged = oracle_judge(&trial->model, &trial->question, &route);
	const struct path_score *score = &result->score;

	print_answer(out, "product", &judged, &route);
	print_numbers(out, "claims",
		      (uint64_t[]){ score->waived, score->toll, score->unmet, score->segments,
				    score->strain, score->cost },
		      RANK_TIE_METRICS);
	print_numbers(out, "metrics", result->trace.cost, TED_METRICS);
	print_flag(out, "unproven", result->is_unproven);
	wr_printf(out, "\n  failure %d conflict %#x: %s", result->failure, result->conflict,
		  result->why.text);
	vec_each(remedy, &result->remedies)
		wr_printf(out, "\n  drop %#x, ease %#x to %" PRIu64, remedy->dropped, remedy->eased,
			  remedy->value);
}

void
trial_print(struct writer *out, const struct trial *trial)
{
	static struct terms terms;
	const struct question *question = &trial->question;

	terms_set(&terms, &trial->model, question);
	wr_printf(out, "\nseed %" PRIu64 " fails %s\n", trial->seed, trial->fault);
	for (uint32_t i = 0; i < trial->model.node_count; i++)
		print_node(out, &terms, i);
	for (uint32_t i = 0; i < trial->model.link_count; i++)
		if (trial->model.links[i].state != TED_DOWN)
			print_link(out, &terms, i);
	wr_printf(out, "n%u to n%u with", question->source, question->destination);
	for (enum feature feature = 0; feature < FEATURES; feature++)
		print_flag(out, feature_name(feature), trial->features >> feature & 1);
	print_request(out, &question->request);
	print_answer(out, "oracle", &trial->best, &trial->best.route);
	if (trial->results.count == 0)
		print_result(out, trial, &trial->result);
	for (size_t i = 0; i < trial->results.count; i++)
		print_result(out, trial, &trial->results.items[i]);
	wr_printf(out, "\n");
}
