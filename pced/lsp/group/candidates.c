#include "pced/lsp/group/candidates.h"

#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/history.h"
#include "pced/peer/connection.h"

/* A table's key, and so zeroed before it is filled.  No peer can take another's identifiers. */
struct identity {
	uint32_t peer, color, asn, discriminator;
	struct addr head_end, endpoint, originator;
	uint8_t origin;
};

struct candidate {
	struct lsp_attachment attachment;
	struct lsp *lsp;
	struct identity identity;
};

static void
identify(struct identity *identity, const struct peer *peer, const struct pcep_policy *policy)
{
	memset(identity, 0, sizeof(*identity));
	identity->peer = peer->serial;
	identity->color = policy->color;
	identity->head_end = policy->head_end;
	identity->endpoint = policy->endpoint;
	identity->origin = policy->candidate.origin;
	identity->asn = policy->candidate.asn;
	identity->originator = policy->candidate.originator;
	identity->discriminator = policy->candidate.discriminator;
}

static struct candidate *
candidate_of(const struct lsp *lsp)
{
	struct lsp_attachment *attachment = lsp_attachment(lsp, &lsps_of(lsp)->groups.candidates);

	return attachment ? CONTAINER_OF(attachment, struct candidate, attachment) : NULL;
}

/* Section 5.1 */
static bool
vet_report(UNUSED struct lsp_extension *self, struct peer *peer, UNUSED struct lsp *lsp,
	   const struct pcep_lsp_group *report, struct pcep_fault *fault)
{
	return !pcep_find_association(report->intended.associations, PCEP_ASSOCIATION_SR_POLICY) ||
	       peer->connection->session.peer.has_policy_capability ||
	       peer->dialect->omits_policy_capability ||
	       pcep_fail_session(
		       fault, PCERR_MISSING_POLICY_CAPABILITY, PCEP_CLOSE_UNEXPLAINED,
		       "an SR policy association without the SRPOLICY-CAPABILITY TLV; for "
		       "a router built to the drafts, set its dialect");
}

/* Sections 4.1 and 4.2: neither identifier changes, and that of a candidate path is unique. */
static bool
check_identity(const struct lsp *lsp, const struct identity *stated, struct pcep_fault *fault)
{
	const struct candidate *own = candidate_of(lsp);
	const struct candidate *holder =
		table_get(&lsps_of(lsp)->groups.by_candidate, stated, sizeof(*stated));

	if (own && (own->identity.color != stated->color ||
		    !addr_equal(&own->identity.head_end, &stated->head_end) ||
		    !addr_equal(&own->identity.endpoint, &stated->endpoint)))
		return pcep_fail(fault, PCERR_POLICY_ID_MISMATCH,
				 "it is a candidate path of another SR policy already");
	if (own && holder != own)
		return pcep_fail(fault, PCERR_CANDIDATE_ID_MISMATCH,
				 "the identifier of its candidate path has changed");
	return holder == own ||
	       pcep_fail(fault, PCERR_CANDIDATE_ID_MISMATCH,
			 "another candidate path of its SR policy has the same identifier");
}

static bool
enrol(struct lsp *lsp, const struct identity *identity)
{
	struct groups *groups = &lsps_of(lsp)->groups;
	struct candidate *candidate = malloc(sizeof(*candidate));

	if (!candidate)
		return false;
	candidate->lsp = lsp;
	memcpy(&candidate->identity, identity, sizeof(*identity));
	if (!table_put(&groups->by_candidate, &candidate->identity, sizeof(*identity), candidate)) {
		free(candidate);
		return false;
	}
	lsp_attach(lsp, &groups->candidates, &candidate->attachment);
	return true;
}

static bool
leaves_policy(struct pcep_objects associations)
{
	vec_each(object, &associations)
		if (object->association.type == PCEP_ASSOCIATION_SR_POLICY &&
		    object->association.flags & PCEP_ASSOCIATION_REMOVE)
			return true;
	return false;
}

/* Section 4.  A later report need not repeat the association. */
static bool
check_presence(const struct lsp *lsp, const struct pcep_lsp_group *report, struct pcep_fault *fault)
{
	return !peer_demands_policies(lsp->peer) || report->setup_type == PCEP_SETUP_RSVP_TE ||
	       lsp->terms->has_associations ||
	       pcep_fail(fault, PCERR_MISSING_POLICY, "an SR path that is in no SR policy");
}

static bool
read_report(UNUSED struct lsp_extension *self, struct lsp *lsp, const struct pcep_lsp_group *report)
{
	struct pcep_policy policy;
	struct identity identity;
	struct pcep_fault fault;

	if (candidate_of(lsp) && leaves_policy(report->intended.associations))
		lsp_detach(lsp, &candidate_of(lsp)->attachment);
	if (pcep_read_policy(&report->intended, &policy, &fault)) {
		identify(&identity, lsp->peer, &policy);
		if (policy.form != PCEP_POLICY_STANDARD && check_presence(lsp, report, &fault))
			return true;
		if (policy.form == PCEP_POLICY_STANDARD && check_identity(lsp, &identity, &fault))
			return candidate_of(lsp) || enrol(lsp, &identity);
	}
	lsp_record(lsp, LSP_RECORD_FAILED, "its SR policy is refused: %s", fault.text);
	peer_refuse(lsp->peer, &fault, report->srp, report->lsp);
	return true;
}

/* In the next session the router may name its paths anew. */
static void
lsp_changed(UNUSED struct lsp_extension *self, struct lsp *lsp, enum lsp_event event)
{
	if (event == LSP_EVENT_STALE && candidate_of(lsp))
		lsp_detach(lsp, &candidate_of(lsp)->attachment);
}

static void
release(UNUSED struct lsp_extension *self, struct lsp_attachment *attachment)
{
	struct candidate *candidate = CONTAINER_OF(attachment, struct candidate, attachment);

	table_remove(&lsps_of(candidate->lsp)->groups.by_candidate, &candidate->identity,
		     sizeof(candidate->identity));
	free(candidate);
}

void
candidates_init(struct lsps *lsps)
{
	lsps->groups.candidates = (struct lsp_extension){ .lsp_changed = lsp_changed,
							  .vet_report = vet_report,
							  .read_report = read_report,
							  .release = release };
	lsps_extend(lsps, &lsps->groups.candidates);
}
