#include "pced/compute/question.h"

#include <inttypes.h>

#include "pced/compute/incumbents.h"
#include "pcep/words.h"

void
question_log(const struct peer *peer, const struct question *question, enum log_level level,
	     const char *format, ...)
{
	const struct path_request *request = &question->demand->request;
	struct writer subject = { 0 };
	va_list arguments;
	const char *name;

	if (!log_wants(level))
		return;
	name = incumbent_name(peer, question->replaces);
	wr_printf(&subject, "peer %s: request %" PRIu32 "%s%s (%s to %s)", addr_text(&peer->addr).s,
		  question->reply_to.id, name ? " for LSP " : "", name ? name : "",
		  addr_text(&request->source.addr).s, addr_text(&request->destination.addr).s);
	va_start(arguments, format);
	log_about(level, wr_text(&subject), format, arguments);
	va_end(arguments);
	wr_free(&subject);
}

static void
log_ignored(const struct peer *peer, const struct question *question)
{
	const struct demand *demand = question->demand;

	for (size_t i = 0; i < demand->stated_count; i++) {
		if (demand->stated[i].is_ignored) {
			question_log(peer, question, LOG_LEVEL_INFO,
				     "its optional %s object is not supported, and is ignored",
				     pcep_class_words(demand->stated[i].object_class));
			return;
		}
	}
}

bool
question_read(struct question *question, struct peer *peer, const struct pcep_request *request,
	      bool is_in_svec, struct pcep_fault *fault)
{
	struct demand *demand = demand_from_request(peer, request, is_in_svec, fault);

	if (!demand)
		return false;
	*question = (struct question){
		.reply_to = reply_to_request(request),
		.demand = demand,
		.replaces = incumbent_replaced_by(peer, demand),
	};
	log_ignored(peer, question);
	return true;
}

void
question_free(struct question *question)
{
	demand_release(question->demand);
	question->demand = NULL;
	vec_free(&question->credits);
	vec_free(&question->present);
}

/*
 * The LSP is part of what the topology states as reserved, and can get back no more than that:
 * the rest would come out of the bookings of others.  No IGP counts SR.
 */
static uint64_t
credit_on(const struct ted_graph *graph, const struct demand *demand, uint32_t link)
{
	uint64_t reservable = graph->gauges[link].reservable;
	uint64_t reserved =
		reservable - MIN(reservable, graph->offer[demand->request.priority][link]);

	return demand->request.setup == PATH_RSVP_TE ? MIN(demand->former.bandwidth, reserved) : 0;
}

static bool
take_links(struct question *question, const struct ted_graph *graph, const struct path_trace *trace)
{
	vec_each(link, &trace->links) {
		uint32_t reverse = graph->gauges[*link].reverse;

		if (!vec_push(&question->present, *link) ||
		    (question->demand->request.is_bidirectional && reverse != TED_NONE &&
		     !vec_push(&question->present, reverse)))
			return false;
	}
	vec_sort(&question->present, compare_u32);
	vec_each(link, &question->present) {
		struct path_credit credit = { *link, credit_on(graph, question->demand, *link) };
		bool is_repeated = link > question->present.items && link[-1] == *link;

		if (credit.bandwidth && !is_repeated && !vec_push(&question->credits, credit))
			return false;
	}
	return true;
}

bool
question_follow_rro(struct question *question, const struct ted_snapshot *snapshot,
		    struct path_tracer *tracer)
{
	const struct demand *demand = question->demand;
	struct path_trace trace = { 0 };
	struct path_ends ends;
	struct error why;
	bool ok;

	question->credits.count = question->present.count = 0;
	if (demand->former.route.count == 0 ||
	    path_find_ends(snapshot->graph, &demand->request, &ends, &why) != PATH_OK)
		return true;
	ok = path_trace(tracer, snapshot, ends, demand->former.route, (struct ted_numbers){ 0 },
			&trace, &why) &&
	     take_links(question, snapshot->graph, &trace);
	path_trace_free(&trace);
	return ok;
}

bool
tie_lists(const struct tie *tie, uint32_t request_id)
{
	return tie->ids.count && bsearch(&request_id, tie->ids.items, tie->ids.count,
					 sizeof(request_id), compare_u32);
}

void
ties_free(ties_t *ties)
{
	vec_each(tie, ties)
		vec_free(&tie->ids);
	vec_free(ties);
}

static bool
copy_tie(ties_t *ties, const struct tie *tie)
{
	if (!vec_push(ties, (struct tie){ .flags = tie->flags, .objective = tie->objective }))
		return false;
	vec_each(id, &tie->ids)
		if (!vec_push(&ties->items[ties->count - 1].ids, *id))
			return false;
	return true;
}

bool
agenda_copy_without(struct agenda *copy, const struct agenda *agenda, uint32_t request_id)
{
	*copy = (struct agenda){ 0 };
	if (!vec_reserve(&copy->questions, agenda->questions.count))
		return false;
	vec_each(question, &agenda->questions)
		if (question->reply_to.id != request_id)
			copy->questions.items[copy->questions.count++] = (struct question){
				.reply_to = question->reply_to,
				.demand = demand_share(question->demand),
				.replaces = question->replaces,
			};
	vec_each(tie, &agenda->ties)
		if (!copy_tie(&copy->ties, tie))
			return false;
	return true;
}

void
agenda_free(struct agenda *agenda)
{
	vec_each(question, &agenda->questions)
		question_free(question);
	vec_free(&agenda->questions);
	ties_free(&agenda->ties);
}
