/* The objects that state a path's objective, affinities, bandwidth and bounds. */
#include <math.h>
#include <string.h>

#include "pced/compute/ledger.h"
#include "pced/peer/draft.h"
#include "pcep/words.h"

#define LSPA_SIZE 16

enum ted_metric
demand_metric(unsigned pcep_type)
{
	switch (pcep_type) {
	case PCEP_METRIC_TE:
		return TED_METRIC_TE;
	case PCEP_METRIC_IGP:
		return TED_METRIC_IGP;
	case PCEP_METRIC_HOPS:
		return TED_METRIC_HOPS;
	case PCEP_METRIC_DELAY:
		return TED_METRIC_DELAY;
	case PCEP_METRIC_DELAY_VARIATION:
		return TED_METRIC_JITTER;
	case PCEP_METRIC_LOSS:
		return TED_METRIC_LOSS;
	case PCEP_METRIC_MIN_DELAY:
		return TED_METRIC_MIN_DELAY;
	default:
		return TED_METRICS;
	}
}

unsigned
demand_metric_type(enum ted_metric metric)
{
	unsigned type = PCEP_METRIC_MIN_DELAY;

	while (type > 0 && demand_metric(type) != metric)
		type--;
	return type;
}

uint64_t
demand_bandwidth(float bytes_per_second)
{
	return (uint64_t)fmin(ceil(float_meant(bytes_per_second)), (double)LEDGER_MAX_BANDWIDTH);
}

/* RFC 5440 section 7.8 leaves it to the PCE how to minimise several: here each in its turn. */
static void
minimise(struct draft *draft, enum ted_metric metric)
{
	struct path_request *request = &draft->demand->request;

	if (!draft->has_objective)
		request->objective = metric;
	else if (metric != request->objective)
		request->tie_metrics[request->tie_metric_count++] = (uint8_t)metric;
	draft->has_objective = true;
}

/* RFC 5541 section 4; RFC 8233 section 3.3 */
static void
read_objective(struct draft *draft, const struct pcep_object *object,
	       const struct pcep_algorithm *algorithm)
{
	struct path_request *request = &draft->demand->request;

	/* RFC 9933 section 5.2: the OF still binds, and so does the metric of the definition. */
	if (object->code == PCEP_OF_MIN_LOSS && algorithm &&
	    algorithm->number >= TED_FIRST_FLEX_ALGORITHM) {
		draft_pass_over(draft, object, PCERR_UNSUPPORTED_COMBINATION,
				"the least loss under a flexible algorithm is not supported");
		return;
	}
	switch (object->code) {
	case PCEP_OF_MIN_COST:
		break;
	case PCEP_OF_MIN_LOAD:
		request->bottleneck = PATH_LEAST_LOAD;
		break;
	case PCEP_OF_MAX_RESIDUAL:
		request->bottleneck = PATH_MOST_RESIDUAL;
		break;
	case PCEP_OF_MIN_LOSS:
		minimise(draft, TED_METRIC_LOSS);
		break;
	case PCEP_OF_MAX_UNUSED:
		request->bottleneck = PATH_LEAST_UTILISATION;
		break;
	case PCEP_OF_MAX_UNUSED_RESERVABLE:
		request->bottleneck = PATH_LEAST_RESERVED_UTILISATION;
		break;
	default:
		draft_pass_over(draft, object, PCERR_UNSUPPORTED_PARAMETER,
				"objective function %u (%s) is not supported for one path",
				object->code, pcep_objective_words(object->code));
		return;
	}
	draft->demand->objective_function = object->code;
	draft_keep(draft, object, 0);
}

/* RFC 9933 sections 5.2.1 and 5.2.2 */
static void
read_algorithm(struct draft *draft, const struct pcep_algorithm *algorithm)
{
	struct path_request *request = &draft->demand->request;
	bool is_flexible = algorithm->number >= TED_FIRST_FLEX_ALGORITHM;

	if (request->setup == PATH_RSVP_TE || (algorithm->number > TED_STRICT_SPF && !is_flexible))
		draft_refuse(draft, PCERR_UNSUPPORTED_COMBINATION,
			     "SR algorithm %u is not supported for this path", algorithm->number);
	request->algorithm = (struct path_algorithm){
		.is_set = true,
		.is_preferred = !(algorithm->flags & PCEP_ALGORITHM_STRICT),
		.sets_objective = is_flexible,
		.number = algorithm->number,
	};
}

/* Of its TLVs only the algorithm goes back: an echo of the others would agree to them. */
static void
keep_lspa(struct draft *draft, const struct pcep_object *object,
	  const struct pcep_algorithm *algorithm)
{
	struct pcep_object kept = *object;
	uint8_t body[LSPA_SIZE + 8] = { 0 };

	memcpy(body, object->raw.bytes, LSPA_SIZE);
	kept.raw = (struct pcep_bytes){ body, algorithm ? sizeof(body) : LSPA_SIZE };
	if (algorithm) {
		uint8_t tlv[] = {
			0, PCEP_TLV_ALGORITHM, 0, 4, 0, 0, algorithm->flags, algorithm->number
		};

		memcpy(body + LSPA_SIZE, tlv, sizeof(tlv));
	}
	draft_keep(draft, &kept, PATH_AFFINITIES | PATH_ENFORCED_PROTECTION | PATH_ALGORITHM);
}

static void
read_lspa(struct draft *draft, const struct pcep_object *object,
	  const struct pcep_algorithm *algorithm)
{
	const struct pcep_lspa *lspa = &object->lspa;
	struct demand *demand = draft->demand;

	demand->masks[0] = lspa->exclude_any;
	demand->masks[1] = lspa->include_any;
	demand->masks[2] = lspa->include_all;
	demand->request.exclude_any = (struct ted_numbers){ &demand->masks[0], 1 };
	demand->request.include_any = (struct ted_numbers){ &demand->masks[1], 1 };
	demand->request.include_all = (struct ted_numbers){ &demand->masks[2], 1 };
	demand->request.priority = lspa->setup_priority;
	demand->request.prefers_protection = lspa->flags & PCEP_LSPA_LOCAL_PROTECTION;
	demand->request.enforces_protection = lspa->flags & PCEP_LSPA_ENFORCE_PROTECTION;
	demand->hold_priority = lspa->hold_priority;
	if (algorithm)
		read_algorithm(draft, algorithm);
	keep_lspa(draft, object, algorithm);
}

/* Rounds down, but not by the error of the multiplication. */
static uint32_t
percent_limit(float percent)
{
	return (uint32_t)fmin(float_meant(percent) * TED_PERCENT + 1e-3, TED_UNSTATED - 1);
}

/* RFC 8233 section 3.2.3 */
static void
read_utilizations(struct draft *draft, struct pcep_objects objects)
{
	struct path_request *request = &draft->demand->request;
	struct path_ceiling *ceilings = draft_alloc(draft, objects.count, sizeof(*ceilings));

	request->ceilings = ceilings;
	for (size_t i = 0; ceilings && i < objects.count; i++) {
		const struct pcep_object *object = &objects.items[i];
		unsigned kind = object->bu.kind;
		unsigned gauge = kind == PCEP_BU_LINK ? TED_GAUGE_UTILISATION
						      : TED_GAUGE_RESERVED_UTILISATION;

		if (kind != PCEP_BU_LINK && kind != PCEP_BU_RESERVED) {
			draft_pass_over(draft, object, PCERR_UNSUPPORTED_PERFORMANCE,
					"utilisation of type %u is not supported", kind);
			continue;
		}
		ceilings[request->ceiling_count++] =
			(struct path_ceiling){ gauge, percent_limit(object->bu.percent) };
		draft_keep(draft, object, PATH_CEILING(gauge));
	}
}

static void
read_bound(struct draft *draft, const struct pcep_object *object, enum ted_metric metric)
{
	struct path_request *request = &draft->demand->request;
	struct path_bound *bound =
		metric == TED_METRICS ? &request->max_segments : &request->bounds[metric];
	double value = float_meant(object->metric.value);
	uint64_t limit =
		metric == TED_METRIC_LOSS ? path_loss_bound(value) : (uint64_t)fmin(value, 0x1p62);

	*bound = (struct path_bound){ true, bound->is_set ? MIN(bound->limit, limit) : limit };
	draft_keep(draft, object, metric == TED_METRICS ? PATH_DEPTH : PATH_BOUND(metric));
}

static void
read_metric(struct draft *draft, const struct pcep_object *object)
{
	unsigned type = object->metric.type, flags = object->metric.flags;
	enum ted_metric metric = demand_metric(type);

	if (!pcep_set_has(demand_support(draft->peer).metrics, type)) {
		draft_pass_over(draft, object, PCERR_UNSUPPORTED_PARAMETER,
				"metric type %u (%s) is not supported", type,
				pcep_metric_words(type));
		return;
	}
	if (flags & PCEP_METRIC_COMPUTED)
		draft->demand->wanted_metrics |= 1U << type;
	if (flags & PCEP_METRIC_BOUND) {
		read_bound(draft, object, metric);
		return;
	}
	/* RFC 9933 section 5.2.2: nothing goes before the metric of a flexible algorithm. */
	if (metric == TED_METRICS)
		draft->demand->request.fewest_segments =
			!draft->demand->request.algorithm.sets_objective;
	else
		minimise(draft, metric);
	draft_keep(draft, object, 0);
}

void
draft_read_attributes(struct draft *draft, const struct pcep_attributes *attributes)
{
	struct demand *demand = draft->demand;

	if (attributes->objective)
		read_objective(draft, attributes->objective, attributes->algorithm);
	if (attributes->lspa)
		read_lspa(draft, attributes->lspa, attributes->algorithm);
	if (attributes->bandwidth) {
		demand->request.bandwidth = demand_bandwidth(attributes->bandwidth->bandwidth);
		draft_keep(draft, attributes->bandwidth, PATH_BANDWIDTH)->type =
			PCEP_BANDWIDTH_REQUESTED;
	}
	if (attributes->utilizations.count)
		read_utilizations(draft, attributes->utilizations);
	vec_each(metric, &attributes->metrics)
		read_metric(draft, metric);
	if (attributes->iro || attributes->xro)
		draft_read_places(draft, attributes->iro, attributes->xro);
	if (attributes->class_type)
		demand->class_type = attributes->class_type->class_type;
}
