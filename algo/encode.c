#include "algo/encode.h"

#include "ted/srv6.h"

static struct path_hop
label_hop(const struct path_step *step)
{
	return (struct path_hop){ .kind = PATH_HOP_LABEL,
				  .number = step->label,
				  .has_algorithm = step->sid != NULL,
				  .algorithm = step->sid ? step->sid->algorithm : 0 };
}

/* The entry that begins with the first of the steps (RFC 9800 section 6.2). */
static struct path_hop
srv6_hop(const struct path_step *steps, size_t count, bool compresses)
{
	const struct ted_srv6_sid *first = steps->srv6, *last = first;
	struct path_hop hop = { .kind = PATH_HOP_SRV6,
				.addr = first->addr,
				.structure = first->structure,
				.behaviour = first->code_point,
				.has_algorithm = true,
				.algorithm = first->route.algorithm };

	for (unsigned used = first->length; compresses && last->is_micro && hop.packed + 1U < count;
	     used += last->width) {
		last = steps[hop.packed + 1].srv6;
		if (!last->width || last->block != first->block ||
		    used + last->width > TED_SID_BITS)
			break;
		ted_copy_bits(&hop.addr, used, &last->addr, last->structure.block, last->width);
		hop.packed++;
	}
	return hop;
}

bool
path_encode(const struct query *query, struct path_result *result)
{
	const struct path_request *request = query->request;
	size_t count = result->steps.count;

	if (!vec_reserve(&result->hops, count))
		return false;
	result->has_route = true;
	result->hops.count = 0;
	for (size_t i = 0; result->has_route && i < count; i++) {
		const struct path_step *step = &result->steps.items[i];
		struct path_hop *hop = &result->hops.items[result->hops.count++];

		if (request->setup == PATH_RSVP_TE) {
			result->has_route = path_hop_for_link(
				query->graph, step->link, request->destination.addr.family, hop);
		} else if (request->setup == PATH_SR_MPLS) {
			*hop = label_hop(step);
		} else {
			*hop = srv6_hop(step, count - i, request->compresses_sids);
			i += hop->packed;
		}
	}
	if (!result->has_route)
		result->hops.count = 0;
	return true;
}
