/* The names and addresses of a model's nodes and links, written and read back. */
#include <string.h>

#include "tests/unit/algo/question.h"

static struct path_place
place_within(enum path_place_kind kind, uint32_t address, uint8_t length)
{
	return (struct path_place){
		.kind = kind,
		.prefix = { .addr = addr_from_u32(address >> (32 - length) << (32 - length)),
			    .length = length },
	};
}

static struct path_place
place_of_port(enum path_place_kind kind, const struct model_link *link, int end)
{
	struct path_place place;

	if (!link->is_unnumbered)
		return place_within(kind, MODEL_PORT_ADDRESS(link->ports[end]), 32);
	place = place_within(kind, MODEL_NODE_ADDRESS(end ? link->to : link->from), 32);
	place.is_unnumbered = true;
	place.number = link->ports[end] + 1;
	return place;
}

struct path_place
place_of_node(const struct model *model, uint32_t node, struct random *random)
{
	enum path_place_kind kind = random_percent(random, 30) ? PATH_NODE_OR_LINK : PATH_NODE;
	uint32_t way = random_in(random, 0, 9);

	if (way < 2)
		return (struct path_place){ .kind = kind, .name = model_node_name(node) };
	if (way < 4)
		return place_within(kind, MODEL_NODE_ADDRESS(node), way == 2 ? 31 : 30);
	for (uint32_t i = 0; way == 4 && i < model->link_count; i++)
		if (model->links[i].to == node)
			return place_of_port(PATH_NODE, &model->links[i], 1);
	return place_within(kind, MODEL_NODE_ADDRESS(node), 32);
}

struct path_place
place_of_link(const struct model *model, uint32_t link, struct random *random)
{
	enum path_place_kind kind = random_percent(random, 30) ? PATH_NODE_OR_LINK : PATH_LINK;
	uint32_t way = random_in(random, 0, 9);

	if (way < 3)
		return (struct path_place){ .kind = kind, .name = model_link_name(link) };
	if (way == 3)
		return place_within(PATH_LINK, MODEL_PORT_ADDRESS(model->links[link].ports[0]), 29);
	return place_of_port(kind, &model->links[link], (int)(way % 2));
}

static bool
has_address(const struct path_place *place, uint32_t address)
{
	const uint8_t *bytes = place->prefix.addr.bytes;
	uint32_t own = (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];

	return (own ^ address) >> (32 - place->prefix.length) == 0;
}

static bool
has_port(const struct path_place *place, const struct model_link *link, int end)
{
	if (link->is_unnumbered != place->is_unnumbered)
		return false;
	if (!link->is_unnumbered)
		return has_address(place, MODEL_PORT_ADDRESS(link->ports[end]));
	return place->number == link->ports[end] + 1 &&
	       has_address(place, MODEL_NODE_ADDRESS(end ? link->to : link->from));
}

bool
place_has_node(const struct model *model, const struct path_place *place, uint32_t node)
{
	if (place->name)
		return strcmp(place->name, model_node_name(node)) == 0;
	for (uint32_t i = 0; i < model->link_count; i++) {
		const struct model_link *link = &model->links[i];

		if ((link->from == node && has_port(place, link, 0)) ||
		    (link->to == node && has_port(place, link, 1)))
			return true;
	}
	return has_address(place, MODEL_NODE_ADDRESS(node));
}

bool
place_has_link(const struct model *model, const struct path_place *place, uint32_t link)
{
	if (place->name)
		return strcmp(place->name, model_link_name(link)) == 0;
	return has_port(place, &model->links[link], 0) || has_port(place, &model->links[link], 1);
}

bool
place_is_link(const struct model *model, const struct path_place *place)
{
	if (place->kind == PATH_NODE || place->kind == PATH_LINK)
		return place->kind == PATH_LINK;
	for (uint32_t i = 0; i < model->link_count; i++)
		if (place_has_link(model, place, i))
			return true;
	return false;
}

static void
find_links(const struct model *model, const struct path_place *place, bool *is_touched)
{
	bool is_link = place_is_link(model, place), has_node[MODEL_NODES];

	for (uint32_t i = 0; i < model->node_count; i++)
		has_node[i] = !is_link && place_has_node(model, place, i);
	for (uint32_t i = 0; i < model->link_count; i++)
		is_touched[i] =
			is_link ? place_has_link(model, place, i)
				: has_node[model->links[i].from] || has_node[model->links[i].to];
}

void
place_mark(const struct model *model, const struct path_place *place, uint64_t bit,
	   uint64_t words[MODEL_RESOURCES])
{
	uint32_t srlgs = place->kind == PATH_SRLG ? 1U << place->number : 0;
	bool is_touched[MODEL_LINKS] = { false };

	if (place->kind != PATH_SRLG)
		find_links(model, place, is_touched);
	for (uint32_t i = 0; i < model->link_count; i++) {
		if (is_touched[i] && place->kind == PATH_SRLGS_OF_LINK)
			srlgs |= model->links[i].is.srlgs;
		else if (is_touched[i])
			words[i] |= bit;
	}
	for (uint32_t i = 0; i < model->link_count; i++)
		if (model->links[i].is.srlgs & srlgs)
			words[i] |= bit;
	for (uint32_t i = 0; i < model->turn_count; i++)
		if (model->turns[i].is.srlgs & srlgs)
			words[MODEL_LINKS + i] |= bit;
}
