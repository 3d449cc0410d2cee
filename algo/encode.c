#include "algo/encode.h"

bool
path_encode(const struct query *query, struct path_result *result)
{
	const struct path_request *request = query->request;
	size_t count = result->steps.count;

	if (!vec_reserve(&result->hops, count))
		return false;
	result->has_route = true;
	for (size_t i = 0; i < count; i++) {
		const struct path_step *step = &result->steps.items[i];
		struct path_hop *hop = &result->hops.items[i];

		if (request->setup == PATH_SR_MPLS)
			*hop = (struct path_hop){ .kind = PATH_HOP_LABEL, .number = step->label };
		else if (!path_hop_for_link(query->graph, step->link,
					    request->destination.addr.family, hop))
			result->has_route = false;
	}
	result->hops.count = result->has_route ? count : 0;
	return true;
}
