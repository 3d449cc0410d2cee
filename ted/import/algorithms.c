/* Flexible algorithms and SRv6, which the module pced adds to a topology. */
#include "ted/import/importer.h"
#include "ted/srv6.h"

#define DEFINITIONS TOPO_NODE_L3 "pced:flex-algo-definition"
#define LOCATORS TOPO_NODE_L3 "pced:srv6/locator"
#define END_X_SIDS TOPO_LINK_L3 "pced:srv6/end-x-sid"
#define DEFAULT_PRIORITY 128
#define PLAIN_END 1
#define PLAIN_END_X 5

static uint64_t
number_or(const struct yang_data *data, const char *path, uint64_t otherwise)
{
	struct ted_fact fact = import_number(data, path);

	return fact.is_stated ? fact.value : otherwise;
}

static void
read_groups(struct importer *importer, const struct yang_data *entry, const char *path,
	    struct ted_numbers *words)
{
	struct ted_numbers positions = { 0 };

	import_numbers(importer, importer->scratch, entry, path, &positions);
	if (!ted_set_bits(importer->kept, words, positions))
		yang_no_memory(importer->report);
}

static void
read_definition(struct importer *importer, const struct yang_data *entry,
		struct ted_definition *definition)
{
	struct ted_numbers *srlgs = &definition->exclude_srlgs;

	definition->algorithm = (uint8_t)import_number(entry, "algorithm").value;
	definition->priority = (uint8_t)number_or(entry, "priority", DEFAULT_PRIORITY);
	definition->calculation = (uint8_t)import_number(entry, "calculation-type").value;
	definition->metric = TED_METRIC_IGP;
	if (yang_is(entry, "metric-type", "te"))
		definition->metric = TED_METRIC_TE;
	else if (yang_is(entry, "metric-type", "min-delay"))
		definition->metric = TED_METRIC_MIN_DELAY;
	read_groups(importer, entry, "exclude-any", &definition->exclude_any);
	read_groups(importer, entry, "include-any", &definition->include_any);
	read_groups(importer, entry, "include-all", &definition->include_all);
	import_numbers(importer, importer->kept, entry, "exclude-srlg", srlgs);
	if (srlgs->count)
		qsort((uint32_t *)srlgs->items, srlgs->count, sizeof(*srlgs->items), compare_u32);
}

static struct ted_srv6_advert
read_sid(struct importer *importer, const struct yang_data *entry, uint16_t plain)
{
	struct ted_srv6_advert sid = {
		.code_point = (uint16_t)number_or(entry, "behavior", plain),
		.structure = { (uint8_t)import_number(entry, "structure/block").value,
			       (uint8_t)import_number(entry, "structure/node").value,
			       (uint8_t)import_number(entry, "structure/function").value,
			       (uint8_t)import_number(entry, "structure/argument").value },
		.is_protected = yang_is(entry, "is-protected", "true"),
	};

	import_address(importer, yang_find(entry, "sid"), &sid.addr);
	return sid;
}

static struct ted_srv6_adverts
read_sids(struct importer *importer, const struct yang_data *holder, const char *list,
	  uint16_t plain)
{
	struct ted_srv6_advert *items =
		import_new(importer, importer->kept, yang_count(holder, list), sizeof(*items));
	struct ted_srv6_adverts sids = { items, 0 };

	yang_each(entry, items ? holder : NULL, list)
		items[sids.count++] = read_sid(importer, entry, plain);
	return sids;
}

static const struct ted_srv6_node *
read_srv6(struct importer *importer, const struct yang_data *node)
{
	static const char *const depths[TED_SRV6_MSDS] = {
		[TED_MAX_SEGMENTS_LEFT] = "msds/max-segments-left",
		[TED_MAX_END_POP] = "msds/max-end-pop",
		[TED_MAX_H_ENCAPS] = "msds/max-h-encaps",
		[TED_MAX_END_D] = "msds/max-end-d",
	};
	const struct yang_data *data = yang_find(node, TOPO_NODE_L3 "pced:srv6");
	struct ted_srv6_node *srv6 =
		import_new(importer, importer->kept, data != NULL, sizeof(*srv6));
	struct ted_srv6_locator *locators;

	if (!srv6)
		return NULL;
	for (size_t i = 0; i < COUNT_OF(depths); i++)
		srv6->msd[i] = (uint16_t)number_or(data, depths[i], TED_NO_MSD);
	srv6->locators = locators =
		import_new(importer, importer->kept, yang_count(node, LOCATORS), sizeof(*locators));
	yang_each(entry, locators ? node : NULL, LOCATORS) {
		struct ted_srv6_locator *locator = &locators[srv6->locator_count++];

		if (!prefix_parse(yang_text(entry, "prefix"), &locator->prefix))
			yang_fail(importer->report, entry, "the key is not a prefix");
		locator->prefix.addr =
			ted_leading_bits(&locator->prefix.addr, locator->prefix.length);
		locator->algorithm = (uint8_t)import_number(entry, "algorithm").value;
		locator->sids = read_sids(importer, entry, "end-sid", PLAIN_END);
	}
	return srv6;
}

/* A router that lists no algorithms takes part in those for which it has a SID or a locator. */
static const struct ted_algorithm_set *
read_participation(struct importer *importer, const struct yang_data *node,
		   const struct ted_node_facts *facts, const struct ted_srv6_node *srv6)
{
	struct ted_algorithm_set set = { 0 };

	yang_each(leaf, node, TOPO_NODE_L3 "pced:algorithms")
		ted_set_add(&set, (uint8_t)leaf->number);
	if (yang_find(node, TOPO_NODE_L3 "pced:algorithms"))
		return import_keep(importer, &set, sizeof(set));
	for (size_t i = 0; i < facts->prefix_count; i++)
		if (facts->prefixes[i].algorithm >= TED_FIRST_FLEX_ALGORITHM)
			ted_set_add(&set, facts->prefixes[i].algorithm);
	for (uint32_t i = 0; srv6 && i < srv6->locator_count; i++)
		if (srv6->locators[i].algorithm >= TED_FIRST_FLEX_ALGORITHM)
			ted_set_add(&set, srv6->locators[i].algorithm);
	if (!set.words[2] && !set.words[3])
		return NULL;
	ted_set_add(&set, TED_STRICT_SPF);
	return import_keep(importer, &set, sizeof(set));
}

void
import_node_algorithms(struct importer *importer, const struct yang_data *node,
		       const struct ted_node_facts *facts, struct ted_node_detail *detail)
{
	struct ted_definition *definitions = import_new(
		importer, importer->kept, yang_count(node, DEFINITIONS), sizeof(*definitions));

	detail->definitions = definitions;
	yang_each(entry, definitions ? node : NULL, DEFINITIONS)
		read_definition(importer, entry, &definitions[detail->definition_count++]);
	detail->srv6 = read_srv6(importer, node);
	detail->algorithms = read_participation(importer, node, facts, detail->srv6);
}

void
import_end_x_sids(struct importer *importer, const struct yang_data *link,
		  struct ted_link_detail *detail)
{
	struct ted_srv6_adverts sids = read_sids(importer, link, END_X_SIDS, PLAIN_END_X);

	detail->end_x_sids.items = sids.items;
	detail->end_x_sids.count = sids.count;
}
