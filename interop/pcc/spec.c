#include "interop/pcc/spec.h"

const struct spec_metric spec_metrics[SPEC_METRICS] = {
	{ "te", PCEP_METRIC_TE },          { "igp", PCEP_METRIC_IGP },
	{ "hops", PCEP_METRIC_HOPS },      { "delay", PCEP_METRIC_DELAY },
	{ "sids", PCEP_METRIC_SID_DEPTH },
};

struct spec_draft
spec_plain(void)
{
	return (struct spec_draft){
		.spec.delegates = true,
		.spec.preference = PCEP_DEFAULT_PREFERENCE,
		.spec.lspa.setup_priority = PCEP_WORST_PRIORITY,
		.spec.lspa.hold_priority = PCEP_WORST_PRIORITY,
	};
}

void
spec_set_bound(struct lsp_spec *spec, size_t metric, float value)
{
	spec->bounds[metric] = value;
	spec->bounded |= (uint8_t)(1U << metric);
}

struct pcep_binding
spec_binding(const struct lsp_spec *spec)
{
	return (struct pcep_binding){
		.type = spec->binding_label ? PCEP_BINDING_LABEL : PCEP_BINDING_SRV6,
		.label = spec->binding_label,
		.srv6_sid = spec->binding_sid,
	};
}

bool
spec_check(const struct lsp_spec *spec, struct error *error)
{
	const unsigned kinds = PCEP_DISJOINT_LINK | PCEP_DISJOINT_NODE | PCEP_DISJOINT_SRLG;

	if (spec->setup_type == PCEP_SETUP_RSVP_TE && (spec->color || spec->has_algorithm))
		return error_set(error, "color= and algorithm= need sr or srv6");
	if (spec->preference != PCEP_DEFAULT_PREFERENCE && !spec->color)
		return error_set(error, "preference= needs color=");
	if (spec->group ? !(spec->disjointness & kinds) : spec->disjointness != 0)
		return error_set(error, "group= and disjoint= need each other, and the second "
					"needs link, node or srlg");
	if (spec->yields && spec->delegates)
		return error_set(error, "it cannot be both delegate and on-demand");
	return true;
}

void
spec_put_attributes(struct pcep_builder *b, const struct lsp_spec *spec, bool has_algorithms)
{
	b->is_mandatory = true;
	if (b->type != PCEP_MSG_PCREQ)
		pcep_put_class_type(b, spec->class_type);
	if (spec->has_lspa)
		pcep_put_lspa(b, &spec->lspa);
	if (spec->has_algorithm && has_algorithms)
		pcep_put_algorithm(b, &spec->algorithm);
	if (spec->bandwidth > 0)
		pcep_put_bandwidth(b, spec->bandwidth);
	if (spec->minimized)
		pcep_put_metric(b, spec->minimized, PCEP_METRIC_COMPUTED, 0);
	for (size_t i = 0; i < SPEC_METRICS; i++)
		if (spec->bounded & 1U << i)
			pcep_put_metric(b, spec_metrics[i].type, PCEP_METRIC_BOUND,
					spec->bounds[i]);
	if (spec->objective)
		pcep_put_objective(b, spec->objective);
}

void
spec_take_reservation(struct lsp_spec *spec, const struct pcep_attributes *attributes)
{
	if (attributes->bandwidth)
		spec->bandwidth = attributes->bandwidth->bandwidth;
	if (attributes->lspa) {
		spec->lspa = attributes->lspa->lspa;
		spec->has_lspa = true;
	}
	if (attributes->algorithm) {
		spec->algorithm = *attributes->algorithm;
		spec->has_algorithm = true;
	}
	if (attributes->class_type)
		spec->class_type = attributes->class_type->class_type;
}

void
spec_take_goals(struct lsp_spec *spec, const struct pcep_attributes *attributes)
{
	if (attributes->objective)
		spec->objective = attributes->objective->code;
	vec_each(object, &attributes->metrics) {
		const struct pcep_metric *metric = &object->metric;

		if (!(metric->flags & PCEP_METRIC_BOUND) && !spec->minimized)
			spec->minimized = metric->type;
		for (size_t i = 0; i < SPEC_METRICS; i++)
			if (metric->flags & PCEP_METRIC_BOUND &&
			    spec_metrics[i].type == metric->type)
				spec_set_bound(spec, i, metric->value);
	}
}
