#include "ted/labels.h"

#include <stdlib.h>

uint32_t
ted_block_size(const struct ted_label_block *block)
{
	uint32_t size = 0;

	for (uint32_t i = 0; i < block->count; i++)
		size += block->ranges[i].last - block->ranges[i].first + 1;
	return size;
}

uint32_t
ted_block_index(const struct ted_label_block *block, uint32_t label)
{
	uint32_t before = 0;

	for (uint32_t i = 0; i < block->count; i++) {
		const struct ted_label_range *range = &block->ranges[i];

		if (label >= range->first && label <= range->last)
			return before + label - range->first;
		before += range->last - range->first + 1;
	}
	return TED_NONE;
}

static uint32_t
block_label(const struct ted_label_block *block, uint32_t index)
{
	for (uint32_t i = 0; i < block->count; i++) {
		const struct ted_label_range *range = &block->ranges[i];

		if (index <= range->last - range->first)
			return range->first + index;
		index -= range->last - range->first + 1;
	}
	return TED_NONE;
}

uint32_t
ted_sid_label(const struct ted_node *reader, struct ted_sid sid)
{
	switch (sid.kind) {
	case TED_SID_LABEL:
		return sid.value >= TED_FIRST_LABEL && sid.value <= TED_LAST_LABEL ? sid.value
										   : TED_NONE;
	case TED_SID_GLOBAL_INDEX:
		return block_label(&reader->srgb, sid.value);
	case TED_SID_LOCAL_INDEX:
		return block_label(&reader->srlb, sid.value);
	default:
		return TED_NONE;
	}
}

int
ted_node_sid_compare(const void *a, const void *b)
{
	const struct ted_node_sid *x = *(const struct ted_node_sid *const *)a;
	const struct ted_node_sid *y = *(const struct ted_node_sid *const *)b;

	return COMPARE(ted_sid_key(x->origin, x->sid), ted_sid_key(y->origin, y->sid));
}

/* A label is an absolute value, else an index into the reader's SRGB. */
static struct ted_sid
read_as(enum ted_sid_kind kind, const struct ted_node *reader, uint32_t label)
{
	return (struct ted_sid){
		.value = kind == TED_SID_LABEL ? label : ted_block_index(&reader->srgb, label),
		.kind = (uint8_t)kind,
	};
}

static const struct ted_node_sid *
find_node_sid(const struct ted_network *network, uint32_t origin, struct ted_sid sid)
{
	uint64_t key = ted_sid_key(origin, sid);
	uint32_t low = 0;

	for (uint32_t count = network->sid_count; count > 1; count -= count / 2)
		low += network->sid_keys[low + count / 2] <= key ? count / 2 : 0;
	return network->sid_count && network->sid_keys[low] == key ? network->sids[low] : NULL;
}

const struct ted_node_sid *
ted_node_sid_by_label(const struct ted_network *network, const struct ted_node *reader,
		      uint32_t label)
{
	const struct ted_node_sid *absolute =
		network->has_absolute_sids ? find_node_sid(network, reader->origin,
							   read_as(TED_SID_LABEL, reader, label))
					   : NULL;

	if (absolute)
		return absolute;
	return find_node_sid(network, reader->origin, read_as(TED_SID_GLOBAL_INDEX, reader, label));
}
