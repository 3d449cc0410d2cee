#include "ted/srv6.h"

#include <string.h>

struct ted_behaviour
ted_behaviour_of(uint16_t code_point)
{
	/* Within a run, the low bits count through PSP, USP and USD. */
	static const struct {
		uint16_t first, last;
		struct ted_behaviour base;
		bool counts_flavours;
	} runs[] = {
		{ 1, 4, { TED_SRV6_END, 0 }, true },
		{ 5, 8, { TED_SRV6_END_X, 0 }, true },
		{ 18, 20, { TED_SRV6_DECAPSULATE, 0 }, false },
		{ 28, 31, { TED_SRV6_END, TED_USD }, true },
		{ 32, 35, { TED_SRV6_END_X, TED_USD }, true },
		{ 43, 50, { TED_SRV6_END, TED_NEXT_CSID }, true },
		{ 52, 59, { TED_SRV6_END_X, TED_NEXT_CSID }, true },
		{ 62, 64, { TED_SRV6_DECAPSULATE, 0 }, false },
	};

	for (size_t i = 0; i < COUNT_OF(runs); i++) {
		struct ted_behaviour behaviour = runs[i].base;

		if (code_point < runs[i].first || code_point > runs[i].last)
			continue;
		if (runs[i].counts_flavours)
			behaviour.flavours |= (uint8_t)(code_point - runs[i].first);
		return behaviour;
	}
	return (struct ted_behaviour){ TED_SRV6_OTHER, 0 };
}

int
ted_srv6_sid_compare(const void *a, const void *b)
{
	const struct ted_srv6_sid *x = a, *y = b;

	return x->route.origin != y->route.origin ? COMPARE(x->route.origin, y->route.origin)
						  : addr_compare(&x->addr, &y->addr);
}

const struct ted_srv6_sid *
ted_srv6_match(const struct ted_srv6 *srv6, uint32_t origin, const struct addr *destination)
{
	for (size_t i = 0; srv6 && i < srv6->length_count; i++) {
		struct ted_srv6_sid key = { .route.origin = origin,
					    .addr = ted_leading_bits(destination,
								     srv6->lengths[i]) };
		const struct ted_srv6_sid *found = bsearch(&key, srv6->sids, srv6->sid_count,
							   sizeof(key), ted_srv6_sid_compare);

		if (found && found->length == srv6->lengths[i])
			return found;
	}
	return NULL;
}

struct addr
ted_leading_bits(const struct addr *addr, unsigned length)
{
	struct addr leading = { .family = addr->family };

	memcpy(leading.bytes, addr->bytes, length / 8);
	if (length % 8)
		leading.bytes[length / 8] =
			addr->bytes[length / 8] & (uint8_t)(0xff00 >> length % 8);
	return leading;
}

void
ted_copy_bits(struct addr *to, unsigned to_position, const struct addr *from,
	      unsigned from_position, unsigned count)
{
	for (; count; count--, to_position++, from_position++)
		if (from->bytes[from_position / 8] & 0x80 >> from_position % 8)
			to->bytes[to_position / 8] |= (uint8_t)(0x80 >> to_position % 8);
}
