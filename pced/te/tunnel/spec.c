/* From one path of a plan to what its intent asks for. */
#include "pced/te/tunnel/plan.h"

#define BYTES_PER_KILOBIT 125

static void
read_limit(struct te_reader *reader, const struct yang_data *data, const char *path,
	   struct pcep_knob *knob)
{
	struct ted_fact kilobits = te_number(reader, data, path);

	knob->is_stated = kilobits.is_stated;
	knob->bandwidth = (float)kilobits.value * BYTES_PER_KILOBIT;
}

static void
read_trigger(struct te_reader *reader, const struct yang_data *data, const char *threshold,
	     struct pcep_knob *knob)
{
	struct ted_fact percent = te_number(reader, data, threshold),
			samples = te_number(reader, data, "trigger-event-count");

	if (!te_flag(reader, data, "enabled", false))
		return;
	if (!percent.is_stated)
		te_refuse(reader, TE_INVALID, data, "it needs its %s", threshold);
	knob->is_stated = true;
	knob->percent = (uint8_t)percent.value;
	knob->samples = samples.is_stated ? (uint8_t)MIN(samples.value, UINT8_MAX) : 1;
}

/* ietf-te-mpls's leaves are those of RFC 8733 section 5.2.  An LSP starts with the least. */
static void
read_auto_bandwidth(struct te_reader *reader, const struct yang_data *tunnel,
		    struct intent_spec *spec)
{
	const struct yang_data *data =
		te_take(reader, tunnel, "ietf-te-mpls:packet-bandwidth/auto-bandwidth");
	struct ted_fact interval = te_number(reader, data, "adjust-interval"),
			threshold = te_number(reader, data, "adjust-threshold");
	struct pcep_auto_bandwidth settings = { .is_enabled =
							te_flag(reader, data, "enabled", false) };
	struct pcep_knob *knobs = settings.knobs;
	uint64_t least = MIN(te_number(reader, data, "min-bw").value, LEDGER_MAX_BANDWIDTH);

	knobs[PCEP_AUTO_INTERVAL] = (struct pcep_knob){ .is_stated = interval.is_stated,
							.seconds = (uint32_t)interval.value };
	knobs[PCEP_AUTO_PERCENTAGE] = (struct pcep_knob){ .is_stated = threshold.is_stated,
							  .percent = (uint8_t)threshold.value };
	read_limit(reader, data, "min-bw", &knobs[PCEP_AUTO_MINIMUM]);
	read_limit(reader, data, "max-bw", &knobs[PCEP_AUTO_MAXIMUM]);
	read_trigger(reader, te_take(reader, data, "overflow"), "overflow-threshold",
		     &knobs[PCEP_AUTO_OVERFLOW_PERCENTAGE]);
	read_trigger(reader, te_take(reader, data, "underflow"), "underflow-threshold",
		     &knobs[PCEP_AUTO_UNDERFLOW_PERCENTAGE]);
	if (!settings.is_enabled)
		return;
	spec->auto_bandwidth = settings;
	spec->request.bandwidth = MAX(spec->request.bandwidth, least * BYTES_PER_KILOBIT);
}

/* The hops of the way there are in the wrong order for the way back, and so are their legs. */
static void
turn_round(struct te_reader *reader, struct te_path *path)
{
	struct path_request *request = &path->request;
	struct path_end source = request->source;
	struct path_exclusion *kept = te_new(reader, request->exclusion_count + 1, sizeof(*kept));
	size_t count = 0;

	for (size_t i = 0; kept && i < request->exclusion_count; i++)
		if (!request->exclusions[i].leg)
			kept[count++] = request->exclusions[i];
	request->exclusions = kept;
	request->exclusion_count = count;
	request->includes = NULL;
	request->include_count = 0;
	request->source = request->destination;
	request->destination = source;
	path->has_hops = false;
}

/* A path without hops has the ends of its primary, whose hops may be all that gives them. */
static void
borrow_ends(struct te_path *path, const struct te_path *primary, bool is_reverse)
{
	struct path_request *request = &path->request;

	if (!te_end_is_given(&request->source))
		request->source =
			is_reverse ? primary->request.destination : primary->request.source;
	if (!te_end_is_given(&request->destination))
		request->destination =
			is_reverse ? primary->request.source : primary->request.destination;
}

static void
read_constraints(struct te_reader *reader, const struct plan *plan, struct tunnel_path *path,
		 struct tunnel_path *active, struct te_path *stated)
{
	const struct tunnel_path *primary = plan_primary_of(plan, path, active);
	struct te_layers layers = { path->data, path == primary ? NULL : primary->data, plan->data,
				    path_is_reverse(path) };
	struct te_path lender;

	if (path->forward && !path->data) {
		read_constraints(reader, plan, path->forward, active, stated);
		turn_round(reader, stated);
		return;
	}
	te_read_path(reader, plan->globals, layers, stated);
	if (path == primary || stated->has_hops ||
	    !(stated->starts_elsewhere || stated->ends_elsewhere))
		return;
	te_read_path(reader, plan->globals,
		     (struct te_layers){ .path = primary->data, .tunnel = plan->data }, &lender);
	borrow_ends(stated, &lender, layers.is_reverse);
}

void
plan_specify(struct te_reader *reader, const struct plan *plan, struct tunnel_path *path,
	     struct tunnel_path *active, struct path_spec *spec)
{
	struct intent_spec *intent = &spec->intent;
	const struct te_path *stated = &spec->stated;

	*spec = (struct path_spec){ .intent.memberships = spec->memberships };
	read_constraints(reader, plan, path, active, &spec->stated);
	intent->request = stated->request;
	intent->request.seed = (uint32_t)plan_hash(yang_text(plan->data, "name"), 0);
	intent->hold_priority = stated->hold_priority.is_stated
					? (uint8_t)stated->hold_priority.value
					: stated->request.priority;
	intent->class_type = stated->class_type;
	intent->color = te_number(reader, plan->data, "color");
	if (!path_is_reverse(path))
		intent->binding_label =
			te_number(reader, plan->data, "ietf-te-mpls:forwarding/binding-label");
	read_auto_bandwidth(reader, plan->data, intent);
	spec_read_associations(reader, plan, path, spec);
}
