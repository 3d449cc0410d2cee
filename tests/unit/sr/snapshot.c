/* Tells pced what the simulated routers advertise. */
#include <criterion/criterion.h>
#include <stdio.h>

#include "ted/builder.h"
#include "tests/unit/sr/network.h"

/* RFC 8986 section 10.2; RFC 9800 section 12.1.  PSP adds 1 to these, and USP 2. */
#define END 1
#define END_X 5
#define MICRO_END 43
#define MICRO_END_X 52

struct telling {
	const struct sim_network *network;
	struct ted_builder *builder;
	struct arena *arena;
};

static void *
allocate(const struct telling *telling, size_t count, size_t size)
{
	void *memory = arena_alloc(telling->arena, count, size);

	if (!memory)
		abort();
	return memory;
}

static const char *
name_of(const struct telling *telling, uint32_t number)
{
	char *name = allocate(telling, 12, 1);

	snprintf(name, 12, "%u", number);
	return name;
}

static struct ted_numbers
mask_of(const struct telling *telling, uint32_t colours)
{
	uint32_t *word = allocate(telling, 1, sizeof(*word));

	*word = colours;
	return (struct ted_numbers){ word, colours != 0 };
}

static struct addr
address_of(struct sim_address address)
{
	struct addr addr = { .family = ADDR_IPV6 };

	for (size_t i = 0; i < SIM_GROUPS; i++) {
		addr.bytes[2 * i] = (uint8_t)(address.group[i] >> 8);
		addr.bytes[2 * i + 1] = (uint8_t)address.group[i];
	}
	return addr;
}

static struct ted_srv6_advert
advert_of(const struct sim_prefix *prefix, uint32_t link)
{
	static const uint16_t behaviours[2][2] = { { END, END_X }, { MICRO_END, MICRO_END_X } };
	unsigned groups = sim_sid_groups(prefix, link), block = prefix->block_groups;
	struct ted_srv6_advert advert = {
		.addr = address_of(sim_sid(prefix, link)),
		.code_point = behaviours[prefix->is_micro][link != SIM_NONE] + prefix->pops_early +
			      2 * prefix->pops_last,
	};

	if (prefix->states_structure)
		advert.structure =
			(struct ted_sid_structure){ 16 * block, 16, 16 * (groups - block - 1),
						    prefix->is_micro ? 16 * (SIM_GROUPS - groups)
								     : 0 };
	return advert;
}

static const struct ted_srv6_node *
srv6_of(const struct telling *telling, uint32_t number)
{
	const struct sim_network *network = telling->network;
	const struct sim_node *node = &network->nodes[number];
	struct ted_srv6_locator *locators = allocate(telling, SIM_PREFIXES, sizeof(*locators));
	struct ted_srv6_node *srv6 = allocate(telling, 1, sizeof(*srv6));

	srv6->msd[TED_MAX_SEGMENTS_LEFT] = MIN(node->max_segments_left, TED_NO_MSD);
	srv6->msd[TED_MAX_END_POP] = MIN(node->max_pop, TED_NO_MSD);
	srv6->msd[TED_MAX_H_ENCAPS] = MIN(node->max_encapsulation, TED_NO_MSD);
	srv6->msd[TED_MAX_END_D] = MIN(node->max_decapsulation, TED_NO_MSD);
	srv6->locators = locators;
	for (uint32_t i = 0; i < network->prefix_count; i++) {
		const struct sim_prefix *prefix = &network->prefixes[i];
		struct ted_srv6_advert *end;

		if (!sim_owns(prefix, number) || !sim_has_sid(network, prefix, SIM_NONE))
			continue;
		end = allocate(telling, 1, sizeof(*end));
		*end = advert_of(prefix, SIM_NONE);
		locators[srv6->locator_count++] =
			(struct ted_srv6_locator){ { address_of(prefix->locator),
						     16 * (prefix->block_groups + 1) },
						   prefix->algorithm,
						   { end, 1 } };
	}
	return srv6;
}

static const struct ted_node_detail *
detail_of(const struct telling *telling, uint32_t number)
{
	static const enum ted_metric metrics[] = { TED_METRIC_IGP, TED_METRIC_TE,
						   TED_METRIC_MIN_DELAY };
	struct ted_node_detail *detail = allocate(telling, 1, sizeof(*detail));
	struct ted_algorithm_set *algorithms = allocate(telling, 1, sizeof(*algorithms));
	struct ted_definition *told = allocate(telling, 1, sizeof(*told));

	if (telling->network->nodes[number].runs_strict)
		ted_set_add(algorithms, SIM_STRICT);
	if (telling->network->nodes[number].runs_flex)
		ted_set_add(algorithms, SIM_FLEX);
	for (size_t i = 0; i < COUNT_OF(telling->network->definitions); i++) {
		const struct sim_definition *definition = &telling->network->definitions[i];

		if (definition->node != number)
			continue;
		*told = (struct ted_definition){
			.algorithm = SIM_FLEX,
			.priority = definition->priority,
			.metric = metrics[definition->metric],
			.exclude_any = mask_of(telling, definition->exclude_any),
			.include_any = mask_of(telling, definition->include_any),
		};
		detail->definition_count = 1;
	}
	detail->definitions = told;
	detail->algorithms = algorithms;
	detail->srv6 = srv6_of(telling, number);
	return detail;
}

static struct ted_fact
depth_of(uint32_t msd)
{
	return (struct ted_fact){ msd != SIM_NONE, msd };
}

static bool
add_node(const struct telling *telling, uint32_t number, struct error *error)
{
	const struct sim_node *node = &telling->network->nodes[number];
	struct ted_prefix_facts prefixes[SIM_PREFIXES];
	struct ted_label_range srgb[2];
	struct ted_node_facts facts = { .id = name_of(telling, number),
					.te_node_id = addr_from_u32(0x0a000001 + number),
					.prefixes = prefixes,
					.srgb = { srgb, node->srgb[1].size ? 2 : 1 },
					.msd = depth_of(node->msd),
					.detail = detail_of(telling, number) };

	for (size_t i = 0; i < COUNT_OF(srgb); i++)
		srgb[i] = (struct ted_label_range){ node->srgb[i].first,
						    node->srgb[i].first + node->srgb[i].size - 1 };
	for (uint32_t i = 0; i < telling->network->prefix_count; i++) {
		const struct sim_prefix *prefix = &telling->network->prefixes[i];
		struct addr addr = addr_from_u32(0x0a010000 + i);

		if (sim_owns(prefix, number))
			prefixes[facts.prefix_count++] = (struct ted_prefix_facts){
				.prefix = prefix_of_host(&addr),
				.sid = { .value = prefix->sid,
					 .kind = prefix->is_absolute ? TED_SID_LABEL
								     : TED_SID_GLOBAL_INDEX },
				.algorithm = prefix->algorithm,
			};
	}
	return ted_builder_add_node(telling->builder, &facts, error);
}

static const struct ted_link_detail *
end_x_sids_of(const struct telling *telling, uint32_t link)
{
	const struct sim_network *network = telling->network;
	struct ted_link_detail *detail = allocate(telling, 1, sizeof(*detail));
	struct ted_srv6_advert *sids = allocate(telling, 2, sizeof(*sids));

	detail->end_x_sids.items = sids;
	for (uint32_t i = 0; i < network->prefix_count; i++) {
		if (!sim_has_sid(network, &network->prefixes[i], link))
			continue;
		sids[detail->end_x_sids.count] = advert_of(&network->prefixes[i], link);
		sids[detail->end_x_sids.count++].is_protected = network->links[link].is_protected;
	}
	return detail;
}

static bool
add_link(const struct telling *telling, uint32_t number, struct error *error)
{
	static const enum ted_state states[] = { TED_UP, TED_DRAINED, TED_DOWN };
	const struct sim_link *link = &telling->network->links[number];
	struct ted_sid sid = { link->label, TED_SID_LABEL, ADDR_IPV4, link->is_protected };

	return ted_builder_add_link(
		telling->builder,
		&(struct ted_link_facts){ .id = name_of(telling, number),
					  .source = name_of(telling, link->from),
					  .destination = name_of(telling, link->to),
					  .state = states[link->state],
					  .te_metric = TED_STATED(link->metric[SIM_TE]),
					  .igp_metric = TED_STATED(link->metric[SIM_IGP]),
					  .delay = TED_STATED(link->metric[SIM_DELAY]),
					  .reservable = TED_STATED(link->capacity),
					  .affinity = mask_of(telling, link->colours),
					  .sids = &sid,
					  .sid_count = link->label != SIM_NONE,
					  .msd = depth_of(link->msd),
					  .detail = end_x_sids_of(telling, number) },
		error);
}

struct ted_snapshot *
sim_snapshot(const struct sim_network *network)
{
	struct warnings warnings = { 0 };
	struct ted_builder *builder = ted_builder_new(&warnings);
	struct telling telling = { network, builder, ted_builder_arena(builder) };
	struct ted_snapshot *snapshot = NULL;
	struct error error;
	bool ok = true;

	for (uint32_t i = 0; ok && i < network->node_count; i++)
		ok = add_node(&telling, i, &error);
	for (uint32_t i = 0; ok && i < network->link_count; i++)
		ok = add_link(&telling, i, &error);
	if (ok &&
	    ted_builder_end_network(builder, &(struct ted_network_facts){ .id = "sim" }, &error))
		snapshot = ted_builder_finish(builder, &error);
	if (!snapshot)
		cr_assert_fail("%s", error.text);
	warnings_free(&warnings);
	return snapshot;
}
