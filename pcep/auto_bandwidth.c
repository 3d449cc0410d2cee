#include "pcep/auto_bandwidth.h"

#include <math.h>

#define MAX_SECONDS 604800
#define MAX_SAMPLES 31

static const struct form {
	const char *name;
	bool is_interval, has_percent, has_samples;
} forms[PCEP_AUTO_TYPES] = {
	[PCEP_AUTO_SAMPLE_INTERVAL] = { "sample interval", .is_interval = true },
	[PCEP_AUTO_INTERVAL] = { "adjustment interval", .is_interval = true },
	[PCEP_AUTO_DOWN_INTERVAL] = { "downward adjustment interval", .is_interval = true },
	[PCEP_AUTO_THRESHOLD] = { .name = "adjustment threshold" },
	[PCEP_AUTO_PERCENTAGE] = { "adjustment threshold", .has_percent = true },
	[PCEP_AUTO_DOWN_THRESHOLD] = { .name = "downward adjustment threshold" },
	[PCEP_AUTO_DOWN_PERCENTAGE] = { "downward adjustment threshold", .has_percent = true },
	[PCEP_AUTO_MINIMUM] = { .name = "minimum bandwidth" },
	[PCEP_AUTO_MAXIMUM] = { .name = "maximum bandwidth" },
	[PCEP_AUTO_OVERFLOW] = { "overflow threshold", .has_samples = true },
	[PCEP_AUTO_OVERFLOW_PERCENTAGE] = { "overflow threshold", false, true, true },
	[PCEP_AUTO_UNDERFLOW] = { "underflow threshold", .has_samples = true },
	[PCEP_AUTO_UNDERFLOW_PERCENTAGE] = { "underflow threshold", false, true, true },
};

static bool
check_knob(unsigned type, struct pcep_knob knob, struct error *error)
{
	const struct form *form = &forms[type];

	if (form->is_interval)
		return (knob.seconds >= 1 && knob.seconds <= MAX_SECONDS) ||
		       error_set(error, "the %s is from 1 to %d seconds", form->name, MAX_SECONDS);
	if (form->has_percent && (knob.percent < 1 || knob.percent > 100))
		return error_set(error, "the %s is from 1 to 100 percent", form->name);
	if (form->has_samples && (knob.samples < 1 || knob.samples > MAX_SAMPLES))
		return error_set(error, "the %s counts 1 to %d samples", form->name, MAX_SAMPLES);
	return (isfinite(knob.bandwidth) && knob.bandwidth >= 0) ||
	       error_set(error, "the %s is not a bandwidth", form->name);
}

static bool
check_together(const struct pcep_knob *knobs, struct error *error)
{
	const struct pcep_knob *sample = &knobs[PCEP_AUTO_SAMPLE_INTERVAL],
			       *least = &knobs[PCEP_AUTO_MINIMUM],
			       *most = &knobs[PCEP_AUTO_MAXIMUM];

	for (unsigned type = PCEP_AUTO_INTERVAL; type <= PCEP_AUTO_DOWN_INTERVAL; type++)
		if (sample->is_stated && knobs[type].is_stated &&
		    sample->seconds > knobs[type].seconds)
			return error_set(error, "the sample interval is longer than the %s",
					 forms[type].name);
	if (least->is_stated && most->is_stated && least->bandwidth > most->bandwidth)
		return error_set(error, "the minimum bandwidth is above the maximum");
	return true;
}

bool
pcep_auto_bandwidth_check(const struct pcep_auto_bandwidth *settings, struct error *error)
{
	for (unsigned type = 1; type < PCEP_AUTO_TYPES; type++)
		if (settings->knobs[type].is_stated &&
		    !check_knob(type, settings->knobs[type], error))
			return false;
	return check_together(settings->knobs, error);
}

static bool
read_knob(struct pcep_knob *place, const struct pcep_tlv *tlv, struct error *error)
{
	struct pcep_knob knob = { .is_stated = true };

	if (tlv->is_raw)
		return error_set(error, "the %s has the wrong length", forms[tlv->type].name);
	if (forms[tlv->type].is_interval) {
		knob.seconds = tlv->value;
	} else {
		knob.percent = tlv->threshold.percent;
		knob.samples = tlv->threshold.samples;
		knob.bandwidth = tlv->threshold.bandwidth;
	}
	if (!check_knob(tlv->type, knob, error))
		return false;
	*place = knob;
	return true;
}

bool
pcep_auto_bandwidth_read(struct pcep_auto_bandwidth *settings, struct pcep_tlvs stated,
			 struct error *error)
{
	struct pcep_auto_bandwidth next = *settings;
	uint64_t seen = PCEP_BIT(0);
	bool ok = true;

	vec_each(tlv, &stated) {
		if (tlv->type >= PCEP_AUTO_TYPES || pcep_set_has(seen, tlv->type))
			continue;
		seen |= PCEP_BIT(tlv->type);
		ok &= read_knob(&next.knobs[tlv->type], tlv, error);
	}
	if (check_together(next.knobs, error))
		*settings = next;
	else
		ok = false;
	settings->is_enabled = true;
	return ok;
}

bool
pcep_auto_bandwidth_equal(const struct pcep_auto_bandwidth *a, const struct pcep_auto_bandwidth *b)
{
	for (unsigned type = 1; a->is_enabled && type < PCEP_AUTO_TYPES; type++) {
		const struct pcep_knob *x = &a->knobs[type], *y = &b->knobs[type];

		if (x->is_stated != y->is_stated || x->percent != y->percent ||
		    x->samples != y->samples || x->seconds != y->seconds)
			return false;
	}
	return a->is_enabled == b->is_enabled;
}

void
pcep_auto_bandwidth_put(struct pcep_builder *b, const struct pcep_auto_bandwidth *settings)
{
	struct pcep_tlv tlvs[PCEP_AUTO_TYPES];
	size_t count = 0;

	for (unsigned type = 1; type < PCEP_AUTO_TYPES; type++) {
		const struct pcep_knob *knob = &settings->knobs[type];
		struct pcep_tlv tlv = {
			.type = (uint16_t)type,
			.threshold = { knob->percent, knob->samples, knob->bandwidth },
		};

		if (forms[type].is_interval)
			tlv.value = knob->seconds;
		if (knob->is_stated)
			tlvs[count++] = tlv;
	}
	if (settings->is_enabled)
		pcep_put_auto_bandwidth(b, (struct pcep_tlvs){ tlvs, count });
}
