/* Processes an entry of an SRv6 list as the routers would (RFC 8986; RFC 9800 section 4.1). */
#include "ted/srv6.h"

#include "algo/check/walk.h"
#include "ted/detail.h"

/* Each router that has the packets must cope with that many entries (RFC 9352 section 4). */
static void
demand(const struct walk *walk, enum ted_srv6_msd kind, size_t entries)
{
	vec_each(stand, &walk->tracer->stands) {
		if (walk->trace->is_too_deep ||
		    entries <= ted_srv6_msd(walk->graph, stand->node, kind))
			continue;
		walk->trace->is_too_deep = true;
		walk->trace->too_deep_at = stand->node;
	}
}

/* Moves the argument up to the block.  False if it is zero, which ends the entry. */
static bool
shift(const struct ted_srv6_sid *sid, struct addr *destination)
{
	struct addr block = ted_leading_bits(destination, sid->structure.block), shifted = block;

	if (!sid->is_micro)
		return false;
	ted_copy_bits(&shifted, sid->structure.block, destination, sid->length,
		      TED_SID_BITS - sid->length);
	*destination = shifted;
	return !addr_equal(&shifted, &block);
}

/* What the last SID of an entry does to the routing header, which a list of one entry lacks. */
static void
end_entry(struct walk *walk, const struct path_hop *hop, const struct ted_srv6_sid *sid,
	  size_t left, size_t total)
{
	unsigned flavours = sid->behaviour.flavours;

	if (left == 1 && flavours & TED_PSP) {
		demand(walk, TED_MAX_END_POP, total);
		walk->is_header_popped = true;
	}
	if (left == 0 && total > 1 && !walk->is_header_popped)
		demand(walk, flavours & TED_USP ? TED_MAX_END_POP : TED_MAX_END_D, total);
	if (left == 0 && sid->link != TED_NONE && !(flavours & TED_USD))
		walk_fault(walk, hop, "ends the list with an End.X SID that does not decapsulate");
	if (left > 0 && sid->behaviour.function == TED_SRV6_DECAPSULATE)
		walk_lose(walk, hop, "decapsulates before the list ends");
}

void
walk_read_srv6(struct walk *walk, const struct path_hop *hop, size_t left, size_t total)
{
	struct addr destination = hop->addr;

	walk->trace->is_srv6 = true;
	for (bool goes_on = true; goes_on && !walk->is_out_of_memory;) {
		const struct ted_srv6_sid *sid = ted_srv6_match(
			walk->graph->srv6, walk->graph->nodes[walk->at].origin, &destination);
		size_t first = walk->trace->links.count;

		if (!sid) {
			walk_lose(walk, hop, "is no SID of the topology");
			return;
		}
		if (!walk_follow_sid(walk, hop, &sid->route))
			return;
		walk->trace->has_protected_sid |= walk->trace->links.count > first;
		demand(walk, TED_MAX_SEGMENTS_LEFT, left);
		goes_on = shift(sid, &destination);
		if (!goes_on)
			end_entry(walk, hop, sid, left, total);
		if (sid->link == TED_NONE)
			continue;
		walk->trace->has_protected_sid |= sid->is_protected;
		walk->trace->has_unprotected_sid |= !sid->is_protected;
		walk_cross_link(walk, sid->link);
	}
}
