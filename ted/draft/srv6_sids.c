/*
 * Decides which SRv6 SIDs a path may use: those that the IGP routes to their own node, or to the
 * nearest of the nodes that all have them (RFC 9352 sections 5 and 6).
 */
#include <string.h>

#include "ted/draft/draft.h"
#include "ted/srv6.h"

/* A locator at one of its nodes. */
struct site {
	const struct ted_srv6_locator *locator;
	uint32_t origin, node;
};

/* A SID as one node or link advertises it. */
struct claim {
	struct ted_srv6_sid sid;
	struct ted_place place;
};

struct vetting {
	struct ted_builder *builder;
	VEC(struct site) sites; /* by origin, prefix and node */
	bool has_length[TED_SID_BITS + 1];
	VEC(struct claim) claims;
};

static int
compare_locators(const void *a, const void *b)
{
	const struct site *x = a, *y = b;
	int order = addr_compare(&x->locator->prefix.addr, &y->locator->prefix.addr);

	if (x->origin != y->origin)
		return COMPARE(x->origin, y->origin);
	return order ? order : COMPARE(x->locator->prefix.length, y->locator->prefix.length);
}

static int
compare_sites(const void *a, const void *b)
{
	int order = compare_locators(a, b);

	return order ? order
		     : COMPARE(((const struct site *)a)->node, ((const struct site *)b)->node);
}

static bool
collect_sites(struct vetting *v)
{
	const struct ted_graph *graph = v->builder->graph;

	for (uint32_t node = 0; node < graph->node_count; node++) {
		const struct ted_srv6_node *srv6 = graph->nodes[node].detail->srv6;

		for (uint32_t i = 0; srv6 && i < srv6->locator_count; i++) {
			struct site site = { &srv6->locators[i], graph->nodes[node].origin, node };

			v->has_length[site.locator->prefix.length] = true;
			if (!vec_push(&v->sites, site))
				return false;
		}
	}
	vec_sort(&v->sites, compare_sites);
	return true;
}

/* The sites of the locator that matches the SID longest: the first, and how many. */
static const struct site *
sites_of(const struct vetting *v, const struct ted_srv6_sid *sid, uint32_t *count)
{
	const struct site *all = v->sites.items, *first = NULL;
	struct ted_srv6_locator locator = { 0 };
	struct site key = { &locator, sid->route.origin, 0 };

	for (int length = TED_SID_BITS; !first && length >= 0; length--) {
		if (!v->has_length[length])
			continue;
		locator.prefix = (struct prefix){ ted_leading_bits(&sid->addr, (unsigned)length),
						  (uint8_t)length };
		first = bsearch(&key, all, v->sites.count, sizeof(key), compare_locators);
	}
	while (first && first > all && compare_locators(first - 1, &key) == 0)
		first--;
	for (*count = 0; first && first + *count < all + v->sites.count &&
			 compare_locators(first + *count, &key) == 0;)
		++*count;
	return first;
}

static bool
add_claims(struct vetting *v, struct ted_srv6_adverts adverts, uint32_t node, uint32_t link)
{
	const struct ted_builder *builder = v->builder;

	for (uint32_t i = 0; i < adverts.count; i++) {
		const struct ted_srv6_advert *advert = &adverts.items[i];
		struct claim claim = {
			.sid = { .route = { .node = node,
					    .origin = builder->laid_nodes[node].origin },
				 .addr = advert->addr,
				 .behaviour = ted_behaviour_of(advert->code_point),
				 .structure = advert->structure,
				 .code_point = advert->code_point,
				 .link = link,
				 .is_protected = advert->is_protected },
			.place = link == TED_NONE ? builder->nodes.items[node]->facts.place
						  : builder->drafts[link]->facts.place,
		};

		if (!vec_push(&v->claims, claim))
			return false;
	}
	return true;
}

static int
compare_claims(const void *a, const void *b)
{
	const struct claim *x = a, *y = b;
	int order = ted_srv6_sid_compare(&x->sid, &y->sid);

	return order ? order : COMPARE(x->sid.route.node, y->sid.route.node);
}

static bool
collect_claims(struct vetting *v)
{
	const struct ted_graph *graph = v->builder->graph;

	vec_each(site, &v->sites)
		if (!add_claims(v, site->locator->sids, site->node, TED_NONE))
			return false;
	for (uint32_t link = 0; link < graph->link_count; link++)
		if (!add_claims(v, graph->links[link].detail->end_x_sids, graph->links[link].source,
				link))
			return false;
	vec_sort(&v->claims, compare_claims);
	return true;
}

static const char *
fault_of_advert(const struct ted_srv6_sid *sid)
{
	const struct ted_sid_structure *parts = &sid->structure;

	if (sid->behaviour.function == TED_SRV6_OTHER)
		return "its behaviour is none of End, End.X and End.DT that pced knows";
	if ((sid->behaviour.function == TED_SRV6_END_X) != (sid->link != TED_NONE))
		return "End.X is for a link, and a link has no other behaviour";
	if (parts->block + parts->node + parts->function + parts->argument > TED_SID_BITS)
		return "its structure has more than 128 bits";
	return NULL;
}

/* The claims are all those of one address. */
static const char *
fault_of_run(const struct ted_graph *graph, const struct claim *claims, uint32_t count,
	     const struct site *sites, uint32_t site_count)
{
	const struct ted_srv6_sid *sid = &claims->sid;

	if (!sites)
		return "it lies in no locator";
	if (site_count == 1 && sites->node != sid->route.node)
		return "it lies in another node's locator";
	if (site_count == 1 && count > 1)
		return "it is advertised twice";
	for (uint32_t i = 0; i < site_count; i++) {
		const struct ted_srv6_sid *other = &claims[i].sid;

		if (count != site_count || other->route.node != sites[i].node ||
		    (site_count > 1 && other->link != TED_NONE) ||
		    other->code_point != sid->code_point ||
		    memcmp(&other->structure, &sid->structure, sizeof(sid->structure)) != 0 ||
		    sites[i].locator->algorithm != sites->locator->algorithm)
			return "the nodes that have its locator disagree on it";
		if (!ted_takes_part(graph, sites[i].node, sites->locator->algorithm))
			return "its node takes no part in the locator's algorithm";
	}
	return fault_of_advert(sid);
}

static bool
set_route(struct ted_graph *graph, struct ted_node_sid *route, const struct site *sites,
	  uint32_t count)
{
	uint32_t *owners;

	route->algorithm = sites->locator->algorithm;
	if (count == 1) {
		route->addr = graph->nodes[route->node].router_id[1];
		return true;
	}
	owners = arena_alloc(&graph->arena, count, sizeof(*owners));
	for (uint32_t i = 0; owners && i < count; i++)
		owners[i] = sites[i].node;
	route->owners = (struct ted_numbers){ owners, count };
	return owners != NULL;
}

static bool
keep_sound_claims(struct vetting *v, struct ted_srv6_sid *sids, uint32_t *kept)
{
	struct ted_graph *graph = v->builder->graph;
	const struct claim *end = v->claims.items + v->claims.count;

	for (const struct claim *claim = v->claims.items, *next; claim < end; claim = next) {
		uint32_t site_count;
		const struct site *sites = sites_of(v, &claim->sid, &site_count);
		const char *fault;

		for (next = claim;
		     next < end && ted_srv6_sid_compare(&claim->sid, &next->sid) == 0;)
			next++;
		fault = fault_of_run(graph, claim, (uint32_t)(next - claim), sites, site_count);
		if (fault) {
			draft_warn(v->builder, claim->place, "node %s: SID %s is not used: %s",
				   graph->nodes[claim->sid.route.node].id,
				   addr_text(&claim->sid.addr).s, fault);
			continue;
		}
		sids[*kept] = claim->sid;
		if (!set_route(graph, &sids[(*kept)++].route, sites, site_count))
			return false;
	}
	return true;
}

bool
draft_vet_srv6_sids(struct ted_builder *builder)
{
	struct vetting v = { .builder = builder };
	bool ok = collect_sites(&v) && collect_claims(&v);

	if (ok && v.claims.count) {
		struct ted_srv6_sid *sids =
			arena_alloc(&builder->graph->arena, v.claims.count, sizeof(*sids));
		uint32_t count = 0;

		ok = sids && keep_sound_claims(&v, sids, &count) &&
		     draft_index_srv6_sids(builder, sids, count);
	}
	vec_free(&v.sites);
	vec_free(&v.claims);
	return ok;
}
