/* The facts of segment routing (ietf-sr-mpls-topology). */
#include "ted/import/importer.h"

#define ALGORITHM "ietf-segment-routing-common:prefix-sid-algorithm-"
#define PREFIXES TOPO_NODE_L3 "prefix"
#define PREFIX_SIDS TOPO_SR "/sids/sid"
#define FLEX_SIDS TOPO_SR "/pced:flex-algo-sid"
#define ADJACENCY_RANKS 4

void
import_label_block(struct importer *importer, const struct yang_data *sr, const char *list,
		   struct ted_label_block *block)
{
	struct ted_label_range *ranges =
		import_new(importer, importer->scratch, yang_count(sr, list), sizeof(*ranges));

	if (!ranges)
		return;
	yang_each(entry, sr, list)
		ranges[block->count++] = (struct ted_label_range){
			.first = (uint32_t)import_number(entry, "lower-bound").value,
			.last = (uint32_t)import_number(entry, "upper-bound").value,
		};
	block->ranges = ranges;
}

/* Only base MPLS imposition (RFC 8491) limits a stack. */
void
import_msds(const struct yang_data *sr, const char *list, struct ted_fact *msd,
	    struct ted_fact *erld)
{
	yang_each(entry, sr, list) {
		if (yang_is(entry, "msd-type", "ietf-sr-mpls-topology:msd-mpls"))
			import_fact(entry, "msd-value", msd);
		else if (yang_is(entry, "msd-type", "ietf-sr-mpls-topology:msd-erld"))
			import_fact(entry, "msd-value", erld);
	}
}

static enum ted_sid_kind
kind_of(const struct yang_data *sid)
{
	if (yang_is(sid, "value-type", "absolute"))
		return TED_SID_LABEL;
	return yang_is(sid, "is-local", "true") ? TED_SID_LOCAL_INDEX : TED_SID_GLOBAL_INDEX;
}

static struct ted_sid
prefix_sid(const struct yang_data *sid, const struct prefix *prefix)
{
	return (struct ted_sid){
		.value = (uint32_t)import_number(sid, "start-sid").value,
		.kind = (uint8_t)kind_of(sid),
		.family = prefix->addr.family,
	};
}

static uint32_t
range_of(const struct yang_data *sid)
{
	struct ted_fact range = import_number(sid, "range");

	return range.is_stated ? (uint32_t)range.value : 1;
}

/* The SID of this algorithm, if the whole network knows it. */
static const struct yang_data *
find_prefix_sid(const struct yang_data *entry, const char *algorithm)
{
	yang_each(sid, entry, PREFIX_SIDS)
		if (yang_is(sid, "algorithm", algorithm) && !yang_is(sid, "is-local", "true") &&
		    range_of(sid) > 0)
			return sid;
	return NULL;
}

/* Such a prefix, and its SID, belong to a node of another area or level. */
static bool
is_readvertised(const struct yang_data *entry)
{
	yang_each(sid, entry, PREFIX_SIDS)
		if (yang_is(sid, "is-readvertisment", "true"))
			return true;
	return false;
}

static struct ted_prefix_facts
prefix_facts(const struct yang_data *sid, const struct prefix *prefix, uint8_t algorithm)
{
	return (struct ted_prefix_facts){ *prefix, prefix_sid(sid, prefix), range_of(sid),
					  algorithm };
}

/* Returns how many it has listed.  Without a SID that follows the IGP, one has none. */
static size_t
list_prefix(const struct yang_data *entry, const struct prefix *prefix,
	    struct ted_prefix_facts *list)
{
	const struct yang_data *spf = find_prefix_sid(entry, ALGORITHM "shortest-path");
	const struct yang_data *strict = find_prefix_sid(entry, ALGORITHM "strict-spf");
	size_t count = 0;

	if (spf)
		list[count++] = prefix_facts(spf, prefix, TED_SPF);
	if (strict)
		list[count++] = prefix_facts(strict, prefix, TED_STRICT_SPF);
	if (count == 0)
		list[count++] = (struct ted_prefix_facts){ .prefix = *prefix };
	yang_each(sid, entry, FLEX_SIDS)
		list[count++] =
			prefix_facts(sid, prefix, (uint8_t)import_number(sid, "algorithm").value);
	return count;
}

static struct ted_prefix_sid
advertised_sid(struct importer *importer, const struct yang_data *sid, const struct prefix *prefix)
{
	struct ted_fact flex = import_number(sid, "algorithm");

	if (!yang_find(sid, "start-sid"))
		yang_fail(importer->report, sid, "the mandatory \"start-sid\" is missing");
	return (struct ted_prefix_sid){
		.prefix = *prefix,
		.algorithm = import_text(importer, sid, "algorithm"),
		.last_hop_behaviour = import_text(importer, sid, "last-hop-behavior"),
		.sid = prefix_sid(sid, prefix),
		.range = range_of(sid),
		.flex_algorithm = (uint8_t)flex.value,
		.is_node = yang_is(sid, "is-node", "true"),
		.is_readvertised = yang_is(sid, "is-readvertisment", "true"),
	};
}

void
import_prefixes(struct importer *importer, const struct yang_data *node,
		struct ted_node_facts *facts, struct ted_node_detail *detail)
{
	struct ted_prefix_facts *prefixes;
	struct ted_prefix_sid *sids;
	size_t sid_count = 0;

	yang_each(entry, node, PREFIXES)
		sid_count += yang_count(entry, PREFIX_SIDS) + yang_count(entry, FLEX_SIDS);
	detail->prefix_sids = sids = import_new(importer, importer->kept, sid_count, sizeof(*sids));
	facts->prefixes = prefixes =
		import_new(importer, importer->scratch, yang_count(node, PREFIXES) + sid_count,
			   sizeof(*prefixes));
	yang_each(entry, node, PREFIXES) {
		struct prefix prefix;

		if (!prefix_parse(yang_text(entry, "prefix"), &prefix))
			yang_fail(importer->report, entry, "the key is not a prefix");
		if (importer->report->failed)
			return;
		yang_each(sid, entry, PREFIX_SIDS)
			sids[detail->prefix_sid_count++] = advertised_sid(importer, sid, &prefix);
		yang_each(sid, entry, FLEX_SIDS)
			sids[detail->prefix_sid_count++] = advertised_sid(importer, sid, &prefix);
		if (!is_readvertised(entry))
			facts->prefix_count +=
				list_prefix(entry, &prefix, &prefixes[facts->prefix_count]);
	}
}

/*
 * Lowest is best.  A protected SID leaves the computed path when its link fails, and one that is
 * not persistent may change when its router restarts.
 */
static int
adjacency_rank(const struct yang_data *sid)
{
	return 2 * yang_is(sid, "is-eligible-for-protection", "true") +
	       yang_is(sid, "is-persistent", "false");
}

static struct ted_sid
adjacency_sid(const struct yang_data *sid)
{
	return (struct ted_sid){
		.value = (uint32_t)import_number(sid, "sid").value,
		.kind = (uint8_t)kind_of(sid),
		.family = yang_is(sid, "address-family", "ipv6") ? ADDR_IPV6 : ADDR_IPV4,
		.is_protected = yang_is(sid, "is-eligible-for-protection", "true"),
	};
}

void
import_adjacency_sids(struct importer *importer, const struct yang_data *sr,
		      struct ted_link_facts *facts, struct ted_link_detail *detail)
{
	size_t count = yang_count(sr, "sids/sid"), shared = 0;
	struct ted_sid *sids = import_new(importer, importer->scratch, count, sizeof(*sids)),
		       *set_sids;

	yang_each(sid, sr, "sids/sid")
		shared += yang_is(sid, "is-part-of-set", "true");
	detail->set_sids = set_sids =
		import_new(importer, importer->kept, shared, sizeof(*set_sids));
	facts->sids = sids;
	for (int rank = 0; sids && !importer->report->failed && rank < ADJACENCY_RANKS; rank++) {
		yang_each(sid, sr, "sids/sid") {
			if (adjacency_rank(sid) != rank)
				continue;
			if (yang_is(sid, "is-part-of-set", "true"))
				set_sids[detail->set_sid_count++] = adjacency_sid(sid);
			else
				sids[facts->sid_count++] = adjacency_sid(sid);
		}
	}
}
