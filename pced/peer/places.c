/* Where a path must go, and where it must not: the IRO with its EXRSs, and the XRO. */
#include "pced/peer/draft.h"

struct itinerary {
	struct path_request *request;
	struct path_exclusion *exclusions;
	struct path_include *includes;
};

static bool
is_exrs(const struct pcep_subobject *subobject)
{
	return !subobject->is_raw && subobject->type == PCEP_SUB_EXRS;
}

/* False unless it is a prefix or an unnumbered interface. */
static bool
read_place(const struct pcep_subobject *subobject, struct path_place *place)
{
	if (subobject->is_raw)
		return false;
	if (subobject->type == PCEP_SUB_UNNUMBERED) {
		place->is_unnumbered = true;
		place->prefix = prefix_of_host(&subobject->unnumbered.router_id);
		place->number = subobject->unnumbered.interface;
		return true;
	}
	if (subobject->type != PCEP_SUB_IPV4 && subobject->type != PCEP_SUB_IPV6)
		return false;
	place->prefix = subobject->prefix;
	return true;
}

static bool
read_exclusion(const struct pcep_subobject *subobject, struct path_place *place)
{
	static const enum path_place_kind kinds[] = {
		[PCEP_EXCLUDE_INTERFACE] = PATH_LINK,
		[PCEP_EXCLUDE_NODE] = PATH_NODE,
		[PCEP_EXCLUDE_SRLGS] = PATH_SRLGS_OF_LINK,
	};

	if (!subobject->is_raw && subobject->type == PCEP_SUB_SRLG) {
		*place = (struct path_place){ .kind = PATH_SRLG, .number = subobject->number };
		return true;
	}
	if (subobject->exclusion >= COUNT_OF(kinds))
		return false;
	place->kind = kinds[subobject->exclusion];
	return read_place(subobject, place);
}

/*
 * Adds those that are understood.  Returns the first other one that is mandatory, or NULL: what is
 * only desired may be passed over (RFC 5521 sections 2.1.2 and 2.2.2).
 */
static const struct pcep_subobject *
add_exclusions(struct itinerary *way, struct pcep_subobjects subobjects, uint32_t leg)
{
	const struct pcep_subobject *unknown = NULL;

	vec_each(subobject, &subobjects) {
		struct path_exclusion exclusion = { .is_desired = subobject->is_desired,
						    .leg = leg };

		if (read_exclusion(subobject, &exclusion.place))
			way->exclusions[way->request->exclusion_count++] = exclusion;
		else if (!subobject->is_desired && !unknown)
			unknown = subobject;
	}
	return unknown;
}

/* RFC 7896 section 2: the hops are in order, and each is strict or loose. */
static bool
add_hop(struct itinerary *way, const struct pcep_subobject *hop, struct pcep_fault *fault)
{
	struct path_include include = { .place.kind = PATH_NODE_OR_LINK,
					.is_loose = hop->is_loose };
	size_t *count = &way->request->include_count;

	if (is_exrs(hop)) {
		const struct pcep_subobject *unknown =
			add_exclusions(way, hop->exrs, (uint32_t)*count + 1);

		return !unknown ||
		       pcep_fail(fault, PCERR_UNKNOWN_EXRS + unknown->type,
				 "an EXRS subobject of type %u is not supported", unknown->type);
	}
	if (!read_place(hop, &include.place))
		return pcep_fail(fault, PCERR_UNSUPPORTED_PARAMETER,
				 "an IRO subobject of type %u is not supported", hop->type);
	if (*count == PATH_MAX_INCLUDES)
		return pcep_fail(fault, PCERR_UNSUPPORTED_PARAMETER,
				 "an IRO of more than %d hops is not supported", PATH_MAX_INCLUDES);
	way->includes[(*count)++] = include;
	return true;
}

/* A strict hop means another thing without the one before it, so an IRO counts whole or not at all.
 */
static void
read_iro(struct draft *draft, struct itinerary *way, const struct pcep_object *iro)
{
	struct path_request *request = way->request;
	struct pcep_fault fault;

	vec_each(hop, &iro->route.hops) {
		if (!add_hop(way, hop, &fault)) {
			request->include_count = request->exclusion_count = 0;
			draft_pass_over(draft, iro, fault.error, "%s", fault.text);
			return;
		}
	}
	/* Without hops, the one leg is the whole path. */
	for (size_t i = 0; request->include_count == 0 && i < request->exclusion_count; i++)
		way->exclusions[i].leg = 0;
	draft_keep(draft, iro, PATH_INCLUDES | (request->exclusion_count ? PATH_EXCLUSIONS : 0));
}

/* What is understood of an XRO is avoided even if the object goes back as ignored. */
static void
read_xro(struct draft *draft, struct itinerary *way, const struct pcep_object *xro)
{
	const struct pcep_subobject *unknown = add_exclusions(way, xro->route.hops, 0);

	if (unknown)
		draft_pass_over(draft, xro, PCERR_UNSUPPORTED_PARAMETER,
				"an XRO subobject of type %u with attribute %u is not supported",
				unknown->type, unknown->exclusion);
	else
		draft_keep(draft, xro, PATH_EXCLUSIONS);
}

void
draft_read_places(struct draft *draft, const struct pcep_object *iro, const struct pcep_object *xro)
{
	struct pcep_subobjects hops = iro ? iro->route.hops : (struct pcep_subobjects){ 0 };
	struct itinerary way = { .request = &draft->demand->request };
	size_t exclusions = xro ? xro->route.hops.count : 0;

	vec_each(hop, &hops)
		exclusions += is_exrs(hop) ? hop->exrs.count : 0;
	way.exclusions = draft_alloc(draft, exclusions, sizeof(*way.exclusions));
	way.includes = draft_alloc(draft, hops.count, sizeof(*way.includes));
	if (!way.exclusions || !way.includes)
		return;
	way.request->exclusions = way.exclusions;
	way.request->includes = way.includes;
	if (iro)
		read_iro(draft, &way, iro);
	if (xro)
		read_xro(draft, &way, xro);
}
