/* Words for the values of ted/values.h. */
#include <stdio.h>
#include <string.h>

#include "base/units.h"
#include "ted/describe/say.h"

#define STANDARD_IDENTITY "ietf-"

void
say_text(struct ted_description *d, const char *fact, const char *text)
{
	if (text)
		say(d, fact, "%s", text);
}

void
say_flag(struct ted_description *d, const char *fact, bool is_set)
{
	if (is_set)
		say(d, fact, "yes");
}

void
say_number(struct ted_description *d, const char *fact, struct ted_fact number)
{
	if (number.is_stated)
		say(d, fact, "%" PRIu64, number.value);
}

/* Writes ", " before all but the first item of a text. */
static void
separate(struct ted_description *d)
{
	if (d->text.length)
		wr_printf(&d->text, ", ");
}

void
say_numbers(struct ted_description *d, const char *fact, struct ted_numbers set)
{
	uint32_t *sorted;

	if (!set.count)
		return;
	sorted = arena_copy(&d->arena, set.items, set.count, sizeof(*sorted));
	d->failed |= !sorted;
	if (!sorted)
		return;
	qsort(sorted, set.count, sizeof(*sorted), compare_u32);
	for (uint32_t i = 0; i < set.count; i++) {
		separate(d);
		wr_printf(&d->text, "%" PRIu32, sorted[i]);
	}
	say_written(d, fact);
}

void
say_identity(struct ted_description *d, const char *fact, const char *identity)
{
	const char *colon = identity ? strchr(identity, ':') : NULL;

	if (colon && strncmp(identity, STANDARD_IDENTITY, strlen(STANDARD_IDENTITY)) == 0)
		identity = colon + 1;
	say_text(d, fact, identity);
}

void
say_state(struct ted_description *d, const char *fact, enum ted_state state)
{
	static const char *const names[] = { "up", "drained", "down" };

	say_text(d, fact, names[state]);
}

void
say_layer(struct ted_description *d, enum ted_layer layer)
{
	static const char *const names[TED_LAYER_OTHER + 1] = {
		NULL, "EVPL", "L2", "TDM", "OTN", "data channel", "lambda", "fibre", "other",
	};

	say_text(d, "layer", names[layer]);
}

void
say_address(struct ted_description *d, const char *fact, const struct addr *addr)
{
	if (addr->family != ADDR_NONE)
		say_text(d, fact, addr_text(addr).s);
}

void
say_delay(struct ted_description *d, const char *fact, struct ted_fact delay)
{
	if (delay.is_stated)
		say_text(d, fact, delay_text(delay.value).s);
}

void
say_bandwidth(struct ted_description *d, const char *fact, struct ted_fact bandwidth)
{
	struct units_text text;
	uint64_t meant;

	if (!bandwidth.is_stated)
		return;
	text = bandwidth_text(bandwidth.value);
	if (bandwidth_parse(text.s, &meant) && meant == bandwidth.value)
		say_text(d, fact, text.s);
	else
		say(d, fact, "%s (%" PRIu64 " bytes/s)", text.s, bandwidth.value);
}

/* The plain fact is that of the weakest priority; the runs that differ from it follow. */
void
say_offers(struct ted_description *d, const char *fact, const uint64_t offers[TED_PRIORITIES])
{
	uint64_t weakest = offers[TED_PRIORITIES - 1];

	say_bandwidth(d, fact, (struct ted_fact){ weakest != TED_UNLIMITED, weakest });
	for (int first = 0, last; first < TED_PRIORITIES; first = last + 1) {
		char name[96];

		for (last = first; last + 1 < TED_PRIORITIES && offers[last + 1] == offers[first];)
			last++;
		if (offers[first] == weakest)
			continue;
		if (first == last)
			snprintf(name, sizeof(name), "%s at priority %d", fact, first);
		else
			snprintf(name, sizeof(name), "%s at priorities %d-%d", fact, first, last);
		if (offers[first] == TED_UNLIMITED)
			say(d, name, "not stated");
		else
			say_bandwidth(d, name, TED_STATED(offers[first]));
	}
}

void
say_by_priority(struct ted_description *d, const char *fact,
		const struct ted_fact bandwidths[TED_PRIORITIES])
{
	uint64_t offers[TED_PRIORITIES];

	for (int p = 0; p < TED_PRIORITIES; p++)
		offers[p] = bandwidths[p].is_stated ? bandwidths[p].value : TED_UNLIMITED;
	say_offers(d, fact, offers);
}

void
say_groups(struct ted_description *d, const char *fact, struct ted_numbers words)
{
	for (uint64_t group = 0; group < (uint64_t)words.count * 32; group++) {
		if (!(words.items[group / 32] >> group % 32 & 1))
			continue;
		separate(d);
		wr_printf(&d->text, "%" PRIu64, group);
	}
	say_written(d, fact);
}

void
say_affinity(struct ted_description *d, struct ted_numbers words)
{
	say_groups(d, "admin groups", words);
}

void
say_block(struct ted_description *d, const char *fact, struct ted_label_block block)
{
	for (uint32_t i = 0; i < block.count; i++) {
		separate(d);
		wr_printf(&d->text, "%" PRIu32, block.ranges[i].first);
		if (block.ranges[i].last != block.ranges[i].first)
			wr_printf(&d->text, "-%" PRIu32, block.ranges[i].last);
	}
	say_written(d, fact);
}

void
say_labels(struct ted_description *d, const char *fact, const struct ted_label_set *labels)
{
	if (labels && labels->count == 0)
		say(d, fact, "none");
	else if (labels)
		say_block(d, fact, (struct ted_label_block){ labels->ranges, labels->count });
}

void
say_msd(struct ted_description *d, uint16_t msd)
{
	say_number(d, "MSD", (struct ted_fact){ msd != TED_NO_MSD, msd });
}

void
say_sid(struct ted_description *d, const char *fact, struct ted_sid sid)
{
	static const char *const kinds[] = {
		[TED_SID_LABEL] = "label",
		[TED_SID_GLOBAL_INDEX] = "index",
		[TED_SID_LOCAL_INDEX] = "local index",
	};

	if (sid.kind != TED_SID_NONE)
		say(d, fact, "%s %" PRIu32 "%s%s", kinds[sid.kind], sid.value,
		    sid.family == ADDR_IPV6 ? ", IPv6" : "", sid.is_protected ? ", protected" : "");
}
