/* What te/globals adds to a query.  A named-path-constraint lies beneath the other options. */
#include "pced/te/request/path.h"
#include "pced/whatif/whatif.h"

static bool
has_ceiling(const struct path_terms *terms, unsigned gauge)
{
	vec_each(ceiling, &terms->ceilings)
		if (ceiling->gauge == gauge)
			return true;
	return false;
}

/* Its hops, and the exclusions among them, give way to those of the options. */
static bool
inherit_lists(struct path_terms *terms, const struct path_request *named)
{
	bool takes_hops = terms->includes.count == 0, ok = true;

	for (size_t i = 0; i < named->exclusion_count; i++)
		if (takes_hops || !named->exclusions[i].leg)
			ok = ok && vec_push(&terms->exclusions, named->exclusions[i]);
	for (size_t i = 0; takes_hops && i < named->include_count; i++)
		ok = ok && vec_push(&terms->includes, named->includes[i]);
	for (size_t i = 0; i < named->wish_count; i++)
		ok = ok && vec_push(&terms->wishes, named->wishes[i]);
	for (size_t i = 0; i < named->ceiling_count; i++)
		if (!has_ceiling(terms, named->ceilings[i].gauge))
			ok = ok && vec_push(&terms->ceilings, named->ceilings[i]);
	return ok;
}

static bool
inherit(struct path_query *query, const struct path_request *named, struct error *error)
{
	const struct ted_numbers masks[] = { named->exclude_any, named->include_any,
					     named->include_all };
	struct path_terms *terms = &query->terms;
	struct path_request *request = &terms->request;

	if (!query->gives_bandwidth)
		request->bandwidth = named->bandwidth;
	if (!query->gives_priority)
		request->priority = named->priority;
	if (!request->least_protection)
		request->least_protection = named->least_protection;
	if (request->setup == PATH_RSVP_TE)
		request->setup = named->setup;
	if (!request->algorithm.is_set)
		request->algorithm = named->algorithm;
	request->compresses_sids |= named->compresses_sids;
	for (size_t i = 0; i < COUNT_OF(masks); i++)
		if (path_terms_mask(terms, i)->count == 0)
			*path_terms_mask(terms, i) = masks[i];
	for (unsigned metric = 0; metric < TED_METRICS; metric++)
		if (!request->bounds[metric].is_set)
			request->bounds[metric] = named->bounds[metric];
	if (!inherit_lists(terms, named))
		return error_no_memory(error);
	if (terms->wishes.count > PATH_MAX_WISHES)
		return error_set(error, "with it there are over %d places to prefer, avoid or pass",
				 PATH_MAX_WISHES);
	return path_terms_finish(terms, error);
}

static bool
apply(const struct te_globals *globals, struct path_query *query, struct error *error)
{
	const struct yang_data *entry = te_global_constraint(globals, query->constraint);
	struct te_reader reader = { .arena = &query->terms.arena };
	struct te_path path;

	if (!entry)
		return error_set(error, "te/globals has no such named-path-constraint");
	te_read_constraint(&reader, globals, entry, &path);
	if (!te_reader_finish(&reader, entry))
		return error_set(error, "%s", reader.error.text + reader.cause_at);
	return inherit(query, &path.request, error);
}

bool
path_query_inherit(struct path_query *query, const struct te_globals *globals, struct error *error)
{
	return !query->constraint || apply(globals, query, error) ||
	       error_locate(error, "--constraint %s", query->constraint);
}
