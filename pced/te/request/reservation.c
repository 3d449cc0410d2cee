/* Bandwidth, priorities, link protection and signalling. */
#include <string.h>

#include "base/units.h"
#include "pced/te/request/parts.h"

#define BYTES_PER_KILOBIT 125
#define MOST_BYTES ((uint64_t)1 << 56)

enum specification {
	BY_VALUE,
	BY_PROFILE,
	MEASURED,
};

/* The te-bandwidth of RFC 8776: decimal, hexadecimal, a hexadecimal float, or a list of them. */
static struct ted_fact
read_generic(struct te_reader *reader, const struct yang_data *layer)
{
	const struct yang_data *leaf = te_take(reader, layer, "te-bandwidth/generic");
	uint64_t bytes;
	double value;

	if (!leaf)
		return (struct ted_fact){ 0 };
	if (strchr(leaf->text, ','))
		te_refuse(reader, TE_UNSUPPORTED, leaf,
			  "a list is not supported; give one number of bytes per second");
	if (number_parse(leaf->text, UINT64_MAX, &bytes))
		return TED_STATED(bytes);
	value = float_meant(strtof(leaf->text, NULL));
	return TED_STATED(value <= (double)MOST_BYTES ? (uint64_t)value : UINT64_MAX);
}

/* Of a profile, a link reserves the committed rate. */
static struct ted_fact
read_packet(struct translation *t, const struct yang_data *packet)
{
	static const struct te_meaning specifications[] = {
		{ "specified-value", BY_VALUE },
		{ "specified-profile", BY_PROFILE },
		{ "auto", MEASURED },
		{ 0 },
	};
	struct ted_fact class_type = te_number(t->reader, packet, "class-type"), rate = { 0 };
	unsigned specification = BY_VALUE;

	if (class_type.is_stated)
		t->path->class_type = (uint8_t)class_type.value;
	if (te_choose(t->reader, packet, "specification-type", specifications, &specification))
		t->path->is_auto_bandwidth = specification == MEASURED;
	if (specification == BY_VALUE) {
		rate = te_number(t->reader, packet, "set-bandwidth");
		rate.value = MIN(rate.value, MOST_BYTES) * BYTES_PER_KILOBIT;
	} else if (specification == BY_PROFILE) {
		rate = te_number(t->reader, packet, "bandwidth-profile/cir");
		rate.value = rate.value / 8 + (rate.value % 8 != 0);
	}
	return rate;
}

static void
read_bandwidth(struct translation *t, const struct yang_data *layer)
{
	const struct yang_data *holder = yang_find(layer, TE_MPLS "packet-bandwidth");
	struct ted_fact generic = read_generic(t->reader, layer), packet = read_packet(t, holder);
	uint64_t bytes = MAX(generic.value, packet.value);

	if (bytes > MOST_BYTES)
		te_refuse(t->reader, TE_INVALID, layer, "the bandwidth is above %s",
			  bandwidth_text(MOST_BYTES).s);
	else if (generic.is_stated && packet.is_stated && generic.value != packet.value)
		te_refuse(t->reader, TE_INVALID, holder,
			  "this is %s, but \"te-bandwidth\" is %s; state one of them",
			  bandwidth_text(packet.value).s, bandwidth_text(generic.value).s);
	else if (generic.is_stated || packet.is_stated)
		t->path->request.bandwidth = bytes;
}

void
te_read_reservation(struct translation *t, const struct yang_data *layer)
{
	static const struct te_meaning protections[] = {
		{ TE_TYPE("link-protection-extra-traffic"), TED_EXTRA_TRAFFIC },
		{ TE_TYPE("link-protection-unprotected"), TED_UNPROTECTED },
		{ TE_TYPE("link-protection-shared"), TED_SHARED },
		{ TE_TYPE("link-protection-1-for-1"), TED_ONE_FOR_ONE },
		{ TE_TYPE("link-protection-1-plus-1"), TED_ONE_PLUS_ONE },
		{ TE_TYPE("link-protection-enhanced"), TED_ENHANCED },
		{ 0 },
	};
	static const struct te_meaning setups[] = {
		{ TE_TYPE("path-setup-rsvp"), PATH_RSVP_TE },
		{ TE_TYPE("path-setup-sr"), PATH_SR_MPLS },
		{ "pced:path-setup-srv6", PATH_SRV6 },
		{ 0 },
	};
	struct path_request *request = &t->path->request;
	struct ted_fact setup = te_number(t->reader, layer, "setup-priority");
	struct ted_fact hold = te_number(t->reader, layer, "hold-priority");
	unsigned meaning;

	read_bandwidth(t, layer);
	if (setup.is_stated)
		request->priority = (uint8_t)MIN(setup.value, TED_PRIORITIES - 1);
	if (hold.is_stated)
		t->path->hold_priority = hold;
	if (te_choose(t->reader, layer, "link-protection", protections, &meaning))
		request->least_protection = (enum ted_protection)meaning;
	if (te_choose(t->reader, layer, "signaling-type", setups, &meaning))
		request->setup = (enum path_setup)meaning;
}
