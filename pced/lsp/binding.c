#include "pced/lsp/binding.h"

#include <string.h>

#include "pced/daemon.h"

#define MAX_BINDINGS 16 /* of one LSP */

struct bound {
	struct lsp_attachment attachment;
	bool are_lasting; /* a report that is silent of them leaves them */
	size_t count;
	struct pcep_binding items[];
};

struct draft {
	struct pcep_binding items[MAX_BINDINGS];
	size_t count;
};

static struct bound *
bound_of(const struct lsp *lsp)
{
	struct lsp_attachment *attachment = lsp_attachment(lsp, &lsps_of(lsp)->bindings);

	return attachment ? CONTAINER_OF(attachment, struct bound, attachment) : NULL;
}

struct lsp_bindings
lsp_bindings(const struct lsp *lsp)
{
	const struct bound *bound = bound_of(lsp);

	return bound ? (struct lsp_bindings){ bound->items, bound->count }
		     : (struct lsp_bindings){ 0 };
}

bool
bindings_have_same_value(const struct pcep_binding *a, const struct pcep_binding *b)
{
	return a->label == b->label && addr_equal(&a->srv6_sid, &b->srv6_sid);
}

/* Section 5: a binding lasts until it is reported with the R flag.  False if there is no room. */
static bool
apply(struct draft *draft, const struct pcep_binding *binding)
{
	size_t kept = 0;

	for (size_t i = 0; i < draft->count; i++)
		if (!bindings_have_same_value(&draft->items[i], binding))
			draft->items[kept++] = draft->items[i];
	draft->count = kept;
	if (binding->flags & PCEP_BINDING_REMOVE || binding->unknown.length ||
	    !pcep_binding_has_value(binding))
		return true;
	if (kept == MAX_BINDINGS)
		return false;
	draft->items[draft->count++] = *binding;
	return true;
}

static bool
keep(struct lsp *lsp, const struct draft *draft, bool are_lasting)
{
	size_t size = draft->count * sizeof(*draft->items);
	struct bound *bound = bound_of(lsp);

	if (bound)
		lsp_detach(lsp, &bound->attachment);
	if (!draft->count)
		return true;
	bound = malloc(sizeof(*bound) + size);
	if (!bound)
		return false;
	bound->are_lasting = are_lasting;
	bound->count = draft->count;
	memcpy(bound->items, draft->items, size);
	lsp_attach(lsp, &lsps_of(lsp)->bindings, &bound->attachment);
	return true;
}

/* Cisco's TLV has no R flag: it comes with every report for as long as it holds. */
static bool
read_report(UNUSED struct lsp_extension *self, struct lsp *lsp, const struct pcep_lsp_group *report)
{
	const struct bound *known = bound_of(lsp);
	struct pcep_binding binding;
	struct pcep_fault fault;
	struct draft draft;
	bool has_room = true;

	draft.count = 0;
	if (known && known->are_lasting && !(report->lsp->lsp.flags & PCEP_LSP_SYNC))
		for (; draft.count < known->count; draft.count++)
			draft.items[draft.count] = known->items[draft.count];
	vec_each(tlv, &report->lsp->tlvs)
		if (pcep_read_binding(tlv, &binding))
			has_room &= apply(&draft, &binding);
	if (!has_room) {
		pcep_fail(&fault, PCERR_INVALID_BINDING, "an LSP may have %d binding SIDs at most",
			  MAX_BINDINGS);
		peer_refuse(lsp->peer, &fault, report->srp, report->lsp);
	}
	return keep(lsp, &draft, !pcep_find_tlv(report->lsp->tlvs, PCEP_TLV_CISCO_BINDING));
}

static void
release(UNUSED struct lsp_extension *self, struct lsp_attachment *attachment)
{
	free(CONTAINER_OF(attachment, struct bound, attachment));
}

void
bindings_init(struct lsps *lsps)
{
	lsps->bindings = (struct lsp_extension){ .read_report = read_report, .release = release };
	lsps_extend(lsps, &lsps->bindings);
}

/* Section 5.  A PCErr repeats the binding that it refuses. */
bool
bindings_check_places(const struct pcep_message *message, struct pcep_fault *fault)
{
	vec_each(object, &message->objects)
		if (pcep_find_tlv(object->tlvs, PCEP_TLV_BINDING) &&
		    message->type != PCEP_MSG_PCERR &&
		    (message->type != PCEP_MSG_PCRPT || object->object_class != PCEP_OBJ_LSP))
			return pcep_fail_session(fault, 0, PCEP_CLOSE_MALFORMED,
						 "a binding SID outside the LSP object of a PCRpt");
	return true;
}
