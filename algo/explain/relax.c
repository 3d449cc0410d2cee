/* A request with some of its constraints dropped or eased. */
#include "algo/explain/explain.h"

/* One for each gauge: the lowest of those that the request has. */
static void
copy_ceilings(struct path_relaxed *relaxed, const struct path_remedy *remedy)
{
	struct path_request *request = &relaxed->request;
	size_t count = 0;

	for (unsigned gauge = 0; gauge < TED_GAUGES; gauge++) {
		uint64_t limit = UINT64_MAX;

		for (size_t i = 0; i < request->ceiling_count; i++)
			if (request->ceilings[i].gauge == gauge)
				limit = MIN(limit, request->ceilings[i].limit);
		if (remedy->eased == PATH_CEILING(gauge))
			limit = MIN(remedy->value, UINT32_MAX);
		if (limit != UINT64_MAX && !(remedy->dropped & PATH_CEILING(gauge)))
			relaxed->ceilings[count++] =
				(struct path_ceiling){ gauge, (uint32_t)limit };
	}
	request->ceilings = relaxed->ceilings;
	request->ceiling_count = count;
}

static void
drop_includes(struct path_relaxed *relaxed)
{
	struct path_request *request = &relaxed->request;
	size_t count = 0;

	for (size_t i = 0; i < MIN(request->wish_count, PATH_MAX_WISHES); i++)
		if (request->wishes[i].kind != PATH_MUST_PASS)
			relaxed->wishes[count++] = request->wishes[i];
	request->wishes = relaxed->wishes;
	request->wish_count = count;
	request->include_count = 0;
}

static void
relax_segments(struct path_request *request, const struct path_remedy *remedy)
{
	if ((remedy->dropped | remedy->eased) & PATH_DEPTH) {
		request->ignores_msd = true;
		request->max_segments =
			(struct path_bound){ remedy->eased == PATH_DEPTH, remedy->value };
	}
	if (remedy->dropped & (PATH_ALGORITHM | PATH_SIDS))
		request->algorithm = (struct path_algorithm){ 0 };
	if (remedy->dropped & PATH_SIDS && request->setup != PATH_RSVP_TE) {
		request->setup = PATH_RSVP_TE;
		request->needs_route = request->enforces_protection = false;
	}
}

void
path_relax(struct path_relaxed *relaxed, const struct path_request *original,
	   const struct path_remedy *remedy)
{
	struct path_request *request = &relaxed->request;
	unsigned dropped = remedy->dropped;

	*request = *original;
	for (enum ted_metric metric = 0; metric < TED_METRICS; metric++) {
		if (remedy->eased == PATH_BOUND(metric))
			request->bounds[metric].limit = remedy->value;
		request->bounds[metric].is_set &= !(dropped & PATH_BOUND(metric));
	}
	copy_ceilings(relaxed, remedy);
	if ((dropped | remedy->eased) & PATH_BANDWIDTH)
		request->bandwidth = dropped & PATH_BANDWIDTH ? 0 : remedy->value;
	if (dropped & PATH_AFFINITIES)
		request->exclude_any.count = request->include_any.count =
			request->include_all.count = 0;
	if (dropped & PATH_EXCLUSIONS)
		request->exclusion_count = 0;
	if (dropped & PATH_INCLUDES)
		drop_includes(relaxed);
	if (dropped & PATH_LINK_PROTECTION)
		request->least_protection = TED_EXTRA_TRAFFIC;
	request->enforces_protection &= !(dropped & PATH_ENFORCED_PROTECTION);
	request->is_bidirectional &= !(dropped & PATH_BOTH_WAYS);
	relax_segments(request, remedy);
}
