/* Reads a PCReq, refuses what cannot be honoured, and starts or gathers the rest. */

#include "pced/compute/incumbents.h"
#include "pced/compute/inquiry.h"
#include "pced/compute/sync.h"
#include "pced/daemon.h"
#include "pcep/words.h"

#define UNSUPPORTED_SVEC_FLAGS \
	(PCEP_SVEC_LINK_DIRECTION | PCEP_SVEC_PARTIAL_PATH | PCEP_SVEC_DOMAIN)

static bool
is_for_sets(unsigned objective)
{
	return objective == PCEP_OF_MIN_SET_COST ||
	       (objective >= PCEP_OF_MIN_SHARED_LINKS && objective <= PCEP_OF_MIN_SHARED_NODES);
}

/* Anything more on an SVEC asks for global concurrent optimisation (RFC 5557 section 5.1). */
static bool
check_set_object(const struct pcep_object *object, struct pcep_fault *fault)
{
	if (!object->is_raw && object->object_class == PCEP_OBJ_SVEC)
		return !(object->svec.flags & UNSUPPORTED_SVEC_FLAGS) ||
		       pcep_fail(fault, PCERR_UNSUPPORTED_PARAMETER,
				 "an SVEC's D, P and O flags are not supported");
	if (!object->is_raw && object->object_class == PCEP_OBJ_OF)
		return is_for_sets(object->code) ||
		       pcep_fail(fault, PCERR_UNSUPPORTED_PARAMETER,
				 "objective function %u (%s) is not supported for a set",
				 object->code, pcep_objective_words(object->code));
	return pcep_fail(fault, PCERR_UNSUPPORTED_PARAMETER,
			 "the %s object is not supported for a set",
			 pcep_class_words(object->object_class));
}

static bool
check_set(const struct peer *peer, const struct pcep_request *set, struct pcep_fault *fault)
{
	bool has_logged = false;

	if (set->fault) {
		*fault = *set->fault;
		return false;
	}
	vec_each(object, &set->objects) {
		if (check_set_object(object, fault))
			continue;
		if (object->is_mandatory)
			return false;
		if (!has_logged)
			peer_log(peer, LOG_LEVEL_INFO, "%s; it is optional, and is ignored",
				 fault->text);
		has_logged = true;
	}
	return true;
}

static bool
receive_set(struct peer *peer, const struct pcep_request *set)
{
	const struct pcep_object *svec = pcep_find_object(set->objects, PCEP_OBJ_SVEC);
	const struct pcep_object *objective = set->attributes.objective;
	struct pcep_fault fault;
	bool is_valid = check_set(peer, set, &fault);

	if (svec && svec->svec.request_ids.count)
		return syncs_add_svec(
			peer, svec, objective && is_for_sets(objective->code) ? objective->code : 0,
			is_valid ? NULL : &fault);
	if (!is_valid)
		peer_refuse(peer, &fault, NULL, NULL);
	return true;
}

static void
reject(struct peer *peer, const struct pcep_request *request, const struct pcep_fault *fault)
{
	bool is_unsupported = fault->error == PCERR_UNSUPPORTED_PARAMETER ||
			      fault->error == PCERR_UNSUPPORTED_PERFORMANCE;

	peer_refuse(peer, fault, request->rp, NULL);
	if (is_unsupported && request->rp && peer->dialect->waits_after_error)
		answer_bare_no_path(peer, request);
	if (request->rp)
		syncs_note_rejection(peer, request->rp->rp.id);
}

/* RFC 8800 section 5.1 */
static bool
check_groups(struct peer *peer, const struct question *question, struct pcep_fault *fault)
{
	incumbents_t incumbents = { 0 };
	bool agrees = incumbents_find(&incumbents, peer, question, 1) || pcep_fail_memory(fault);

	vec_each(incumbent, &incumbents)
		agrees = agrees && demands_agree(question->demand, incumbent->demand, fault);
	incumbents_free(&incumbents);
	return agrees && syncs_agree(peer, question, fault);
}

static bool
start_alone(struct peer *peer, const struct question *question)
{
	struct agenda agenda = { .questions = { malloc(sizeof(*question)), 1, 1 } };

	if (!agenda.questions.items)
		return false;
	agenda.questions.items[0] = *question;
	inquiry_start(peer, &agenda);
	return true;
}

static size_t
size_of(struct pcep_objects objects)
{
	size_t size = 0;

	vec_each(object, &objects)
		size += PCEP_HEADER_SIZE + object->raw.length;
	return size;
}

/* The question is taken only if this succeeds. */
static bool
admit(struct peer *peer, const struct question *question, const struct pcep_request *request,
      struct pcep_fault *fault)
{
	bool has_groups = question->demand->membership_count > 0;

	if (has_groups && !check_groups(peer, question, fault))
		return false;
	if (has_groups || syncs_list(peer, question->reply_to.id))
		return syncs_take(peer, question, size_of(request->objects), fault);
	return start_alone(peer, question) || pcep_fail_memory(fault);
}

static void
receive(struct peer *peer, const struct pcep_request *request, const struct probe *probe)
{
	struct question question;
	struct pcep_fault fault;
	bool is_listed = request->rp && syncs_list(peer, request->rp->rp.id);

	statistics_count(peer, COUNT_REQUESTS_IN_SVECS, is_listed);
	if (request->fault) {
		reject(peer, request, request->fault);
	} else if (!question_read(&question, peer, request, is_listed, &fault)) {
		reject(peer, request, &fault);
	} else {
		question.reply_to.probe = *probe;
		if (admit(peer, &question, request, &fault))
			return;
		question_free(&question);
		reject(peer, request, &fault);
	}
}

void
inquiries_receive(struct peer *peer, const struct pcep_message *pcreq)
{
	struct pcep_support support = demand_support(peer);
	struct pcep_requests requests;
	struct probe probe;
	bool has_memory;

	if (!monitor_receive(peer, pcreq, &probe))
		return;
	has_memory = pcep_group_requests(pcreq, &support, &peer->daemon->message, &requests);
	for (size_t i = 0; has_memory && i < requests.svec_count; i++)
		has_memory = receive_set(peer, &requests.svecs[i]);
	if (!has_memory)
		peer_fail_memory(peer);
	for (size_t i = 0; peer_is_up(peer) && i < requests.count; i++)
		receive(peer, &requests.items[i], &probe);
	syncs_settle(peer);
}
