#include "interop/pcc/obey.h"

#include "interop/pcc/lsp.h"
#include "interop/pcc/orders.h"
#include "interop/pcc/show.h"
#include "pcep/words.h"

static void
put_unmet(struct writer *why, const struct pcep_object *object)
{
	if (object->object_class == PCEP_OBJ_METRIC && !object->is_raw)
		wr_printf(why, "; unmet: %s", pcep_metric_words(object->metric.type));
	else if (object->object_class > PCEP_OBJ_NO_PATH && object->object_class != PCEP_OBJ_LSP)
		wr_printf(why, "; unmet: %s", pcep_class_words(object->object_class));
}

static void
explain_no_path(struct writer *why, const struct pcep_response *response)
{
	const struct pcep_object *no_path = response->no_path;
	const struct pcep_tlv *vector = pcep_find_tlv(no_path->tlvs, PCEP_TLV_NO_PATH_VECTOR);

	wr_printf(why, "%s",
		  no_path->no_path.nature ? "the chain of PCEs is broken" : "the PCE found none");
	for (uint32_t bits = vector ? vector->value : 0; bits; bits &= bits - 1)
		wr_printf(why, "; %s", pcep_vector_words(bits & -bits));
	if (no_path->no_path.flags & PCEP_NO_PATH_UNMET)
		vec_each(object, &response->objects)
			put_unmet(why, object);
}

/* An LSP that is to be delegated still is, so that it gets a path once there is one. */
static void
end_request(struct router *router, struct lsp *lsp, const char *why)
{
	lsp->is_requesting = false;
	lsp_give_up(router, lsp, why);
	if (lsp->is_delegated)
		lsp_report(router, lsp, 0);
}

static struct lsp *
requester(const struct router *router, const struct pcep_object *rp)
{
	struct lsp *lsp =
		rp && rp->object_class == PCEP_OBJ_RP ? lsp_find(router, rp->rp.id) : NULL;

	return lsp && lsp->is_requesting ? lsp : NULL;
}

static bool
take_response(struct router *router, struct lsp *lsp, const struct pcep_response *response,
	      struct pcep_fault *fault)
{
	struct writer why = { 0 };

	if (!lsp)
		return pcep_fail(fault, PCERR_UNKNOWN_REQUEST, "a reply to unknown request %u",
				 response->rp->rp.id);
	if (response->no_path) {
		explain_no_path(&why, response);
		end_request(router, lsp, wr_text(&why));
		wr_free(&why);
		return true;
	}
	if (!response->path_count)
		return pcep_fail(fault, PCERR_MISSING_ERO,
				 "a reply has neither a path nor NO-PATH");
	if (!orders_check_path(router, lsp, response->setup_type, response->paths[0].ero, fault))
		return false;
	lsp->is_requesting = false;
	lsp_follow(router, lsp, &response->paths[0], 0);
	return true;
}

static bool
obey_reply(struct router *router, const struct pcep_message *message, uint64_t now)
{
	struct pcep_responses responses;
	struct pcep_fault fault;

	if (!pcep_group_responses(message, &router->fleet->scratch, &responses))
		return false;
	vec_each(response, &responses) {
		struct lsp *lsp = requester(router, response->rp);

		if (response->fault)
			fault = *response->fault;
		else if (take_response(router, lsp, response, &fault))
			continue;
		show_refusal(router, lsp, &fault);
		pcep_session_refuse(&router->session, &fault, response->rp, NULL, now);
		if (lsp)
			end_request(router, lsp, "the PCE's reply was refused");
	}
	return true;
}

static void
take_reason(struct router *router, const struct pcep_notice *notice,
	    const struct pcep_object *reason)
{
	struct pcep_error_text error = pcep_error_text(reason->code);
	bool is_error = reason->object_class == PCEP_OBJ_ERROR;
	const char *words = is_error ? error.s : pcep_notification_words(reason->code);
	struct lsp *subject = notice->lsp ? lsp_find(router, notice->lsp->lsp.plsp_id) : NULL;
	bool is_shown = false;

	if (is_error || reason->code == PCNTF_PCE_CANCELS || reason->code == PCNTF_OVERLOADED) {
		vec_each(id, &notice->ids) {
			struct lsp *lsp = requester(router, id);

			if (lsp)
				end_request(router, lsp, words);
			is_shown |= lsp != NULL;
		}
	}
	if (is_error && subject && !subject->is_answered)
		lsp_give_up(router, subject, words);
	else if (!is_shown)
		show_note(router, subject, is_error ? SHOW_ERROR : SHOW_NOTICE, words);
}

static bool
obey_notices(struct router *router, const struct pcep_message *message)
{
	struct pcep_notices notices;

	if (!pcep_group_notices(message, &router->fleet->scratch, &notices))
		return false;
	vec_each(notice, &notices) {
		if (notice->fault)
			show_note(router, NULL, SHOW_ERROR, notice->fault->text);
		vec_each(reason, &notice->reasons)
			take_reason(router, notice, reason);
	}
	return true;
}

void
obey(struct router *router, const struct pcep_message *message, uint64_t now)
{
	bool had_memory = true;

	if (message->type == PCEP_MSG_PCREP) {
		had_memory = obey_reply(router, message, now);
	} else if (message->type == PCEP_MSG_PCUPD || message->type == PCEP_MSG_PCINITIATE) {
		had_memory = orders_obey(router, message, now);
	} else if (message->type == PCEP_MSG_PCERR || message->type == PCEP_MSG_PCNTF) {
		had_memory = obey_notices(router, message);
	} else {
		pcep_session_refuse_message(&router->session, message->type, now);
		show_refusal(router, NULL, &router->session.fault);
	}
	if (!had_memory)
		fleet_abort(router->fleet, "out of memory");
}
