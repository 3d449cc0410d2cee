/*
 * The reverse of a single-sided LSP is reported by the router that asked for it, and may be so
 * again by the far end, which signals it (RFC 9059 section 5.5).  That echo books only what the
 * original does not, so the LSP is counted once, and wherever either router says that it is.
 */
#include "pced/lsp/group/group.h"
#include "pced/lsp/lsp.h"

static bool
echoes(const struct place *place, const struct place *original)
{
	return place != original && membership_is_remote(&original->terms) &&
	       !members_have_ends(place->member, original->member, true);
}

const struct place *
place_original(const struct place *place)
{
	if (place->is_admitted)
		group_each_place(other, place->group)
			if (echoes(place, other))
				return other;
	return NULL;
}

static const struct lsp *
original_of(const struct lsp *lsp)
{
	const struct member *member = member_of_lsp(lsp);

	if (member)
		member_each_place(place, member)
			if (place_original(place))
				return place_original(place)->member->lsp;
	return NULL;
}

/* An echo that lags behind a move must push no other LSP off the old path. */
void
groups_discount_echo(const struct lsp *lsp, claims_t *claims)
{
	const struct lsp *original = original_of(lsp);

	if (!original)
		return;
	vec_each(claim, claims) {
		uint64_t booked = booking_claim_on(&original->booking, claim->account).bandwidth;

		claim->bandwidth -= MIN(claim->bandwidth, booked);
		if (lsp->is_delegated || lsp_is_stale(original))
			claim->leaving = MIN(claim->leaving, claim->bandwidth);
		else
			claim->leaving = claim->bandwidth;
	}
}

void
place_rebook(const struct place *place)
{
	if (!lsp_rebook(place->member->lsp))
		lsp_fail_memory(place->member->lsp);
}

void
place_rebook_echo(const struct place *original)
{
	if (membership_is_remote(&original->terms))
		group_each_place(place, original->group)
			if (!membership_is_remote(&place->terms) && echoes(place, original))
				place_rebook(place);
}
