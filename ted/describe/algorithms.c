/* Words for flexible algorithms and SRv6. */
#include "ted/describe/say.h"
#include "ted/srv6.h"

static const char *
metric_word(enum ted_metric metric)
{
	if (metric == TED_METRIC_MIN_DELAY)
		return "least delay";
	return metric == TED_METRIC_TE ? "TE" : "IGP";
}

static void
say_definition(struct ted_description *d, const struct ted_definition *definition)
{
	say_number(d, "priority", TED_STATED(definition->priority));
	say_text(d, "metric", metric_word(definition->metric));
	say_number(d, "calculation type",
		   (struct ted_fact){ definition->calculation, definition->calculation });
	say_groups(d, "exclude any", definition->exclude_any);
	say_groups(d, "include any", definition->include_any);
	say_groups(d, "include all", definition->include_all);
	say_numbers(d, "exclude SRLGs", definition->exclude_srlgs);
}

void
say_winning_definitions(struct ted_description *d, uint32_t origin)
{
	const struct ted_graph *graph = d->snapshot->graph;

	for (uint32_t i = 0; i < graph->algorithm_count; i++) {
		struct ted_winner winner = graph->algorithms[i].winners[origin];
		size_t scope;

		if (!winner.definition)
			continue;
		scope = say_enter(d, "algorithm %u", winner.definition->algorithm);
		say_text(d, "defined by", graph->nodes[winner.node].id);
		say_definition(d, winner.definition);
		say_leave(d, scope);
	}
}

static void
say_behaviour(struct ted_description *d, uint16_t code_point)
{
	static const char *const functions[] = { "other", "End", "End.X", "End.DT" };
	static const char *const flavours[] = { "PSP", "USP", "USD", "NEXT-CSID" };
	struct ted_behaviour behaviour = ted_behaviour_of(code_point);

	wr_printf(&d->text, "%s", functions[behaviour.function]);
	for (size_t i = 0; i < COUNT_OF(flavours); i++)
		if (behaviour.flavours >> i & 1)
			wr_printf(&d->text, ", %s", flavours[i]);
	say(d, "behaviour", " (%u)", code_point);
}

void
say_srv6_sids(struct ted_description *d, struct ted_srv6_adverts sids)
{
	for (uint32_t i = 0; i < sids.count; i++) {
		const struct ted_srv6_advert *sid = &sids.items[i];
		struct ted_sid_structure parts = sid->structure;
		size_t scope = say_enter(d, "SID %s", addr_text(&sid->addr).s);

		say_behaviour(d, sid->code_point);
		if (parts.block || parts.node || parts.function || parts.argument)
			say(d, "structure", "%u/%u/%u/%u", parts.block, parts.node, parts.function,
			    parts.argument);
		say_flag(d, "protected", sid->is_protected);
		say_leave(d, scope);
	}
}

static void
say_srv6(struct ted_description *d, const struct ted_srv6_node *srv6)
{
	static const char *const depths[TED_SRV6_MSDS] = {
		[TED_MAX_SEGMENTS_LEFT] = "max segments left",
		[TED_MAX_END_POP] = "max End pop",
		[TED_MAX_H_ENCAPS] = "max H.Encaps",
		[TED_MAX_END_D] = "max End D",
	};

	for (size_t i = 0; i < COUNT_OF(depths); i++)
		say_number(d, depths[i],
			   (struct ted_fact){ srv6->msd[i] != TED_NO_MSD, srv6->msd[i] });
	for (uint32_t i = 0; i < srv6->locator_count; i++) {
		const struct ted_srv6_locator *locator = &srv6->locators[i];
		size_t scope = say_enter(d, "locator %s/%u", addr_text(&locator->prefix.addr).s,
					 locator->prefix.length);

		say_number(d, "algorithm", TED_STATED(locator->algorithm));
		say_leave(d, scope);
		say_srv6_sids(d, locator->sids);
	}
}

void
say_node_algorithms(struct ted_description *d, const struct ted_node_detail *detail)
{
	for (unsigned number = 0; detail->algorithms && number <= UINT8_MAX; number++)
		if (number == TED_SPF || ted_set_has(detail->algorithms, (uint8_t)number))
			wr_printf(&d->text, "%s%u", number ? ", " : "", number);
	say_written(d, "algorithms");
	for (uint32_t i = 0; i < detail->definition_count; i++) {
		size_t scope = say_enter(d, "definition %u", detail->definitions[i].algorithm);

		say_definition(d, &detail->definitions[i]);
		say_leave(d, scope);
	}
	if (detail->srv6)
		say_srv6(d, detail->srv6);
}
