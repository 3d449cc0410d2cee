#include "pcep/id_ranges.h"

#include "base/reader.h"

#define ROW_SIZE 8

static const uint16_t known_types[] = { PCEP_ASSOCIATION_PROTECTION, PCEP_ASSOCIATION_DISJOINT,
					PCEP_ASSOCIATION_SINGLE_SIDED,
					PCEP_ASSOCIATION_DOUBLE_SIDED };

static bool
read_row(struct reader *rows, struct pcep_id_range *range)
{
	return rd_skip(rows, 2) && rd_u16(rows, &range->type) && rd_u16(rows, &range->first) &&
	       rd_u16(rows, &range->count);
}

static bool
reject(struct pcep_fault *fault, struct pcep_id_range range, const char *cause)
{
	return pcep_fail_session(fault, PCERR_INVALID_OPEN, PCEP_CLOSE_UNEXPLAINED,
				 "Open: the range of %u ids from %u, for association type %u, %s",
				 range.count, range.first, range.type, cause);
}

/* Section 5.1.  Each id is marked once at most, so the rows cost no more than there are ids. */
static bool
read_type(struct reader rows, unsigned type, struct pcep_id_ranges *ranges, size_t *found,
	  struct pcep_fault *fault)
{
	uint64_t taken[(PCEP_ALL_ASSOCIATIONS + 1) / 64] = { 0 };
	struct pcep_id_range range;

	while (read_row(&rows, &range)) {
		unsigned end = (unsigned)range.first + range.count;

		if (range.type != type)
			continue;
		if (!range.first || !range.count || end > PCEP_ALL_ASSOCIATIONS)
			return reject(fault, range, "is invalid");
		for (unsigned id = range.first; id < end; id++) {
			if (taken[id / 64] & PCEP_BIT(id % 64))
				return reject(fault, range, "overlaps another");
			taken[id / 64] |= PCEP_BIT(id % 64);
		}
		if (*found < PCEP_MAX_ID_RANGES)
			ranges->items[*found] = range;
		++*found;
	}
	return true;
}

bool
pcep_read_id_ranges(struct pcep_bytes rows, struct pcep_id_ranges *ranges, struct pcep_fault *fault)
{
	size_t found = 0;

	if (rows.length % ROW_SIZE)
		return pcep_fail_session(fault, PCERR_INVALID_OPEN, PCEP_CLOSE_UNEXPLAINED,
					 "Open: its ranges of association ids have length %zu",
					 rows.length);
	for (size_t i = 0; i < COUNT_OF(known_types); i++)
		if (!read_type((struct reader){ rows.bytes, rows.length }, known_types[i], ranges,
			       &found, fault))
			return false;
	ranges->count = found > PCEP_MAX_ID_RANGES ? 0 : (uint8_t)found;
	return true;
}

bool
pcep_id_is_configurable(const struct pcep_id_ranges *ranges, unsigned type, unsigned id)
{
	bool has_range = false;

	for (size_t i = 0; i < ranges->count; i++) {
		struct pcep_id_range range = ranges->items[i];

		if (range.type == type && id >= range.first && id - range.first < range.count)
			return true;
		has_range |= range.type == type;
	}
	return !has_range;
}
