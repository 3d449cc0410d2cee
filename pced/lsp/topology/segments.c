/* Whether two graphs forward segments alike. */
#include <string.h>

#include "pced/lsp/topology/change.h"
#include "ted/detail.h"
#include "ted/srv6.h"

static bool
sids_equal(struct ted_sid a, struct ted_sid b)
{
	return a.value == b.value && a.kind == b.kind && a.family == b.family &&
	       a.is_protected == b.is_protected;
}

static bool
blocks_equal(struct ted_label_block a, struct ted_label_block b)
{
	return a.count == b.count &&
	       (a.count == 0 || memcmp(a.ranges, b.ranges, a.count * sizeof(*a.ranges)) == 0);
}

static bool
prefix_sids_equal(const struct ted_node_sid *a, const struct ted_node_sid *b)
{
	return sids_equal(a->sid, b->sid) && addr_equal(&a->addr, &b->addr) &&
	       a->algorithm == b->algorithm;
}

static bool
have_same_srv6_limits(const struct ted_srv6_node *a, const struct ted_srv6_node *b)
{
	return a && b ? memcmp(a->msd, b->msd, sizeof(a->msd)) == 0 : a == b;
}

static bool
take_same_algorithms(const struct ted_algorithm_set *a, const struct ted_algorithm_set *b)
{
	return a && b ? memcmp(a, b, sizeof(*a)) == 0 : a == b;
}

bool
have_same_node_sids(const struct ted_node *a, const struct ted_node *b)
{
	if (a->sid_count != b->sid_count || a->msd != b->msd || !blocks_equal(a->srgb, b->srgb) ||
	    !blocks_equal(a->srlb, b->srlb) ||
	    !have_same_srv6_limits(a->detail->srv6, b->detail->srv6) ||
	    !take_same_algorithms(a->detail->algorithms, b->detail->algorithms))
		return false;
	for (uint32_t i = 0; i < a->sid_count; i++)
		if (!prefix_sids_equal(&a->sids[i], &b->sids[i]))
			return false;
	return true;
}

bool
have_same_link_sids(const struct ted_link *a, const struct ted_link *b)
{
	if (a->sid_count != b->sid_count || a->msd != b->msd)
		return false;
	for (uint32_t i = 0; i < a->sid_count; i++)
		if (!sids_equal(a->sids[i], b->sids[i]))
			return false;
	return true;
}

static bool
lead_alike(const struct comparison *c, const struct ted_node_sid *a, const struct ted_node_sid *b)
{
	if (!prefix_sids_equal(a, b) || c->nodes[a->node] != b->node ||
	    a->owners.count != b->owners.count)
		return false;
	for (uint32_t i = 0; i < a->owners.count; i++)
		if (c->nodes[a->owners.items[i]] != b->owners.items[i])
			return false;
	return true;
}

static bool
have_same_anycast(const struct comparison *c)
{
	if (c->old->network_count != c->new->network_count)
		return false;
	for (uint32_t n = 0; n < c->old->network_count; n++) {
		const struct ted_network *a = &c->old->networks[n], *b = &c->new->networks[n];

		if (a->anycast_sid_count != b->anycast_sid_count)
			return false;
		for (uint32_t i = 0; i < a->anycast_sid_count; i++)
			if (!lead_alike(c, a->anycast_sids[i], b->anycast_sids[i]))
				return false;
	}
	return true;
}

static bool
srv6_sids_equal(const struct comparison *c, const struct ted_srv6_sid *a,
		const struct ted_srv6_sid *b)
{
	return addr_equal(&a->addr, &b->addr) && a->code_point == b->code_point &&
	       a->is_protected == b->is_protected &&
	       memcmp(&a->structure, &b->structure, sizeof(a->structure)) == 0 &&
	       (a->link == TED_NONE ? TED_NONE : c->matches[a->link]) == b->link &&
	       lead_alike(c, &a->route, &b->route);
}

static bool
have_same_srv6(const struct comparison *c)
{
	const struct ted_srv6 *a = c->old->srv6, *b = c->new->srv6;

	if (!a || !b || a->sid_count != b->sid_count)
		return !a && !b;
	for (uint32_t i = 0; i < a->sid_count; i++)
		if (!srv6_sids_equal(c, &a->sids[i], &b->sids[i]))
			return false;
	return true;
}

static bool
have_same_algorithms(const struct comparison *c)
{
	if (c->old->algorithm_count != c->new->algorithm_count)
		return false;
	for (uint32_t i = 0; i < c->old->algorithm_count; i++) {
		const struct ted_algorithm *a = &c->old->algorithms[i], *b = &c->new->algorithms[i];

		if (a->number != b->number)
			return false;
		for (uint32_t link = 0; link < c->old->link_count; link++)
			if (c->matches[link] != TED_NONE &&
			    a->weights[link] != b->weights[c->matches[link]])
				return false;
	}
	return true;
}

bool
have_same_shared_sids(const struct comparison *comparison)
{
	return have_same_anycast(comparison) && have_same_srv6(comparison) &&
	       have_same_algorithms(comparison);
}
