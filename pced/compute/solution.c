#include "pced/compute/solution.h"

#include "pced/daemon.h"

bool
solution_has_groups(const struct solution *solution)
{
	vec_each(question, &solution->agenda.questions)
		if (question->demand->membership_count)
			return true;
	return false;
}

static bool
is_set(const struct solution *solution)
{
	return solution->agenda.questions.count + solution->incumbents.count > 1;
}

/* An LSP's bandwidth comes back once, however many questions replace it. */
static void
credit_once(struct agenda *agenda, struct question *question)
{
	for (const struct question *other = agenda->questions.items; other < question; other++)
		if (question->is_booked && other->replaces == question->replaces)
			question->credits.count = 0;
}

/* A set's credits serve all its members, so one of mixed TE classes gets none of these. */
static bool
take_exemptions(struct solution *solution, const struct ledger *ledger)
{
	const struct demand *first = solution->agenda.questions.items[0].demand;

	solution->exemptions.count = 0;
	vec_each(question, &solution->agenda.questions)
		if (question->demand->request.priority != first->request.priority)
			return true;
	return !path_reads_ledger(&first->request) ||
	       credits_add_other_classes(&solution->exemptions, ledger, first->class_type,
					 first->request.priority);
}

bool
solution_prepare(struct solution *solution, const struct peer *peer)
{
	struct agenda *agenda = &solution->agenda;

	solution->has_holds = peer->daemon->ledger.hold_count > 0;
	vec_each(question, &agenda->questions) {
		if (!incumbent_credit(peer, question))
			return false;
		credit_once(agenda, question);
	}
	if (!take_exemptions(solution, &peer->daemon->ledger))
		return false;
	incumbents_free(&solution->incumbents);
	return !solution_has_groups(solution) ||
	       incumbents_find(&solution->incumbents, peer, agenda->questions.items,
			       agenda->questions.count);
}

/* A route that breaks off keeps the links that it had, where its traffic will return. */
static bool
locate(struct incumbent *incumbent, const struct ted_snapshot *snapshot, struct path_tracer *tracer)
{
	struct path_route route = { incumbent->hops.items, incumbent->hops.count };
	struct ted_numbers known = { incumbent->links.items, (uint32_t)incumbent->links.count };
	struct path_trace trace = { 0 };
	struct path_ends ends;
	struct error why;
	bool ok;

	if (path_find_ends(snapshot->graph, &incumbent->demand->request, &ends, &why) != PATH_OK) {
		incumbent->links.count = 0;
		return true;
	}
	ok = path_trace(tracer, snapshot, ends, route, known, &trace, &why);
	if (ok && !(trace.is_broken && known.count)) {
		incumbent->links.count = 0;
		vec_each(link, &trace.links)
			ok = ok && vec_push(&incumbent->links, *link);
		vec_each(share, &trace.shares)
			ok = ok && (*share < snapshot->graph->link_count ||
				    vec_push(&incumbent->links, *share));
	}
	path_trace_free(&trace);
	return ok;
}

/* A failed LSP has no claim to its old path in a tie. */
static struct path_member
member_of(const struct question *question)
{
	return (struct path_member){
		.request = &question->demand->request,
		.credits = question->credits.items,
		.credit_count = question->credits.count,
		.present = { question->present.items, question->demand->former.has_failed
							      ? 0
							      : (uint32_t)question->present.count },
	};
}

static bool
list_members(struct solution *solution, const struct ted_snapshot *snapshot,
	     struct path_tracer *tracer)
{
	vec_each(question, &solution->agenda.questions)
		if (!vec_push(&solution->grouping.members, member_of(question)))
			return false;
	vec_each(incumbent, &solution->incumbents) {
		struct path_member member = { .request = &incumbent->demand->request };

		if (!locate(incumbent, snapshot, tracer))
			return false;
		member.fixed = (struct ted_numbers){ incumbent->links.items,
						     (uint32_t)incumbent->links.count };
		if (member.fixed.count && !vec_push(&solution->grouping.members, member))
			return false;
	}
	return true;
}

static bool
list_groups(struct solution *solution, const struct ted_graph *graph)
{
	vec_each(tie, &solution->agenda.ties)
		if (!grouping_add_tie(&solution->grouping, tie, &solution->agenda))
			return false;
	return grouping_finish(&solution->grouping, graph);
}

static struct path_context
context_of(const struct solution *solution, const struct job *job)
{
	struct path_member own = is_set(solution) ? (struct path_member){ 0 }
						  : member_of(solution->agenda.questions.items);

	if (solution->exemptions.count) {
		own.credits = solution->all_credits.items;
		own.credit_count = solution->all_credits.count;
	}
	return (struct path_context){
		.snapshot = job->snapshot,
		.credits = own.credits,
		.credit_count = own.credit_count,
		.present = own.present,
		.has_holds = solution->has_holds,
		.is_cancelled = &job->is_cancelled,
	};
}

static bool
merge_exemptions(struct solution *solution)
{
	credits_t *all = &solution->all_credits;

	all->count = 0;
	vec_each(credit, &solution->exemptions)
		if (!vec_push(all, *credit))
			return false;
	vec_each(credit, &solution->agenda.questions.items[0].credits)
		if (!is_set(solution) && !vec_push(all, *credit))
			return false;
	credits_merge(all);
	return true;
}

static bool
get_ready(struct solution *solution, const struct ted_snapshot *snapshot,
	  struct path_tracer *tracer)
{
	struct path_results *paths = &solution->result.paths;

	vec_each(question, &solution->agenda.questions)
		if (!question->is_booked && !question_follow_rro(question, snapshot, tracer))
			return false;
	if (solution->exemptions.count && !merge_exemptions(solution))
		return false;
	paths->count = 0;
	grouping_clear(&solution->grouping);
	if (is_set(solution))
		return list_members(solution, snapshot, tracer) &&
		       list_groups(solution, snapshot->graph);
	/* Room for one is all that most requests need, and a result is large. */
	if (!paths->items && (paths->items = calloc(1, sizeof(*paths->items))))
		paths->capacity = 1;
	return path_results_add(paths) != NULL;
}

void
solution_find(struct solution *solution, const struct job *job, struct path_engine *engine)
{
	const struct demand *demand = solution->agenda.questions.items[0].demand;
	struct path_set_result *result = &solution->result;
	struct path_context context;

	if (!get_ready(solution, job->snapshot, &engine->tracer)) {
		solution_fail(solution, PATH_PCE_UNAVAILABLE, "out of memory");
		return;
	}
	context = context_of(solution, job);
	if (is_set(solution)) {
		grouping_solve(&solution->grouping, engine, &context, result);
	} else if (demand->split.max_paths) {
		path_find_split(engine, &context, &demand->request, demand->split, result);
	} else {
		path_find(engine, &context, &demand->request, result->paths.items);
		result->failure = result->paths.items->failure;
		result->is_blocked_by_holds = result->paths.items->is_blocked_by_holds;
	}
}

void
solution_explain(struct solution *solution, const struct job *job, struct path_engine *engine)
{
	const struct demand *demand = solution->agenda.questions.items[0].demand;
	struct path_context context = context_of(solution, job);
	struct path_set_result *result = &solution->result;
	struct path_set set = grouping_set(&solution->grouping);

	context.time_limit_ms = EXPLAIN_TIME_LIMIT_MS;
	/* An explanation would not see that two paths are co-routed. */
	if (solution->grouping.pairs.count)
		return;
	if (is_set(solution))
		path_explain_set(engine, &context, &set, result);
	else if (demand->split.max_paths)
		path_explain_split(engine, &context, &demand->request, demand->split, result);
	else
		path_explain(engine, &context, &demand->request, result->paths.items);
}

bool
solution_blames(const struct solution *solution, size_t question)
{
	return question < solution->result.paths.count &&
	       solution->result.paths.items[question].failure &&
	       !solution->agenda.questions.items[question].demand->split.max_paths;
}

static bool
blames_any(const struct solution *solution)
{
	for (size_t i = 0; i < solution->agenda.questions.count; i++)
		if (solution_blames(solution, i))
			return true;
	return false;
}

static void
take_failure(struct answer *answer, const struct path_result *result)
{
	answer->failure = result->failure;
	answer->why = result->why.text;
	answer->conflict = result->conflict;
	answer->vector = path_failure_vector(result);
	answer->source = result->ends.source;
}

/* Another member's unknown end point or unmet bound is not this one's. */
static void
take_common_failure(struct answer *answer, const struct solution *solution)
{
	const struct path_set_result *result = &solution->result;
	struct path_result own = { .failure = result->failure, .conflict = result->conflict };

	own.ends = (struct path_ends){ TED_NONE, TED_NONE };
	if (answer->graph)
		path_find_ends(answer->graph, &answer->demand->request, &own.ends, &own.why);
	if (is_set(solution) && result->failure != PATH_PCE_UNAVAILABLE) {
		own.failure = PATH_NOT_FOUND;
		own.conflict =
			grouping_is_strict(&solution->grouping) ? PATH_DIVERSITY : PATH_BANDWIDTH;
		if (blames_any(solution))
			own.conflict = 0;
	}
	take_failure(answer, &own);
	answer->why = result->why.text;
}

struct answer
solution_answer(const struct solution *solution, const struct ted_graph *graph, size_t question)
{
	const struct question *asked = &solution->agenda.questions.items[question];
	const struct path_results *paths = &solution->result.paths;
	struct answer answer = { .to = &asked->reply_to, .demand = asked->demand, .graph = graph };

	if (!solution->result.failure) {
		answer.paths = &paths->items[question];
		answer.path_count = asked->demand->split.max_paths ? paths->count : 1;
		for (size_t i = 0; i < asked->demand->membership_count; i++)
			answer.achieved[i] =
				grouping_achieved(&solution->grouping, &solution->result,
						  &asked->demand->memberships[i]);
	} else if (solution_blames(solution, question)) {
		take_failure(&answer, &paths->items[question]);
	} else {
		take_common_failure(&answer, solution);
	}
	return answer;
}

void
solution_fail(struct solution *solution, enum path_failure failure, const char *why)
{
	struct path_set_result *result = &solution->result;

	result->failure = failure;
	result->paths.count = 0;
	result->conflict = 0;
	result->is_blocked_by_holds = false;
	error_set(&result->why, "%s", why);
}

void
solution_free(struct solution *solution)
{
	agenda_free(&solution->agenda);
	incumbents_free(&solution->incumbents);
	vec_free(&solution->exemptions);
	vec_free(&solution->all_credits);
	grouping_free(&solution->grouping);
	path_set_result_free(&solution->result);
}
