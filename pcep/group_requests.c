/* A PCReq as SVECs and requests (RFC 5440 section 6.4). */
#include "pcep/gather.h"
#include "pcep/layout.h"
#include "pcep/monitoring.h"
#include "pcep/words.h"

static bool
ends_before(struct pcep_objects so_far, const struct pcep_object *next)
{
	/* END-POINTS after an SVEC is a request that lost its RP. */
	return next->object_class == PCEP_OBJ_RP || next->object_class == PCEP_OBJ_SVEC ||
	       (next->object_class == PCEP_OBJ_END_POINTS &&
		so_far.items[0].object_class == PCEP_OBJ_SVEC);
}

static bool
refuse_raw(const struct pcep_object *object, struct pcep_fault *fault)
{
	const char *name = pcep_class_words(object->object_class);

	if (pcep_object_layout(object))
		return pcep_fail(fault, PCERR_UNSUPPORTED_TYPE, "%s type %u is not supported", name,
				 object->type);
	return pcep_fail(fault, PCERR_UNKNOWN_TYPE, "%s type %u is unknown", name, object->type);
}

/* RFC 8233 sections 3.1.4 and 3.2.3.1 give performance constraints an error of their own. */
static bool
refuse_class(const struct pcep_object *object, struct pcep_fault *fault)
{
	unsigned code = object->object_class;

	if (!pcep_class_is_assigned(code))
		return pcep_fail(fault, PCERR_UNKNOWN_CLASS, "object class %u is unknown", code);
	return pcep_fail(fault,
			 code == PCEP_OBJ_BU ? PCERR_UNSUPPORTED_PERFORMANCE
					     : PCERR_UNSUPPORTED_CLASS,
			 "the %s object is not supported", pcep_class_words(code));
}

static bool
refuse_metric(unsigned type, struct pcep_fault *fault)
{
	bool is_performance = type >= PCEP_METRIC_DELAY && type <= PCEP_METRIC_P2MP_LOSS;

	return pcep_fail(
		fault, is_performance ? PCERR_UNSUPPORTED_PERFORMANCE : PCERR_UNSUPPORTED_PARAMETER,
		"metric type %u (%s) is not supported", type, pcep_metric_words(type));
}

static bool
check_support(const struct pcep_object *object, const struct pcep_support *support,
	      struct pcep_fault *fault)
{
	uint64_t classes = support->classes | PCEP_BIT(PCEP_OBJ_RP) | PCEP_BIT(PCEP_OBJ_END_POINTS);

	if (!pcep_set_has(classes, object->object_class))
		return refuse_class(object, fault);
	if (object->fault)
		return true;
	if (object->is_raw)
		return refuse_raw(object, fault);
	if (object->object_class == PCEP_OBJ_METRIC &&
	    !pcep_set_has(support->metrics, object->metric.type))
		return refuse_metric(object->metric.type, fault);
	if (object->object_class == PCEP_OBJ_OF && !pcep_set_has(support->objectives, object->code))
		return pcep_fail(fault, PCERR_UNSUPPORTED_PARAMETER,
				 "objective function %u (%s) is not supported", object->code,
				 pcep_objective_words(object->code));
	return true;
}

static void
place(struct gatherer *g, struct pcep_request *request, const struct pcep_object *object)
{
	if (object->object_class == PCEP_OBJ_RP)
		request->rp = object;
	else if (object->object_class == PCEP_OBJ_SVEC)
		request->svec = object;
	else if (object->object_class == PCEP_OBJ_END_POINTS)
		pcep_keep_first(&request->end_points, object);
	else if (object->object_class == PCEP_OBJ_LSP)
		pcep_keep_first(&request->lsp, object);
	else if (object->object_class == PCEP_OBJ_RRO)
		pcep_keep_first(&request->rro, object);
	else if (object->object_class == PCEP_OBJ_BANDWIDTH &&
		 object->type == PCEP_BANDWIDTH_EXISTING)
		pcep_keep_first(&request->existing_bandwidth, object);
	else
		pcep_gather_attribute(g, &request->attributes, object);
}

static void
blame(struct pcep_request *request, const struct pcep_object *object,
      const struct pcep_fault *fault)
{
	request->fault = fault;
	request->culprit = object;
}

static void
gather(struct gatherer *g, const struct pcep_support *support, struct pcep_request *request)
{
	struct pcep_fault fault;

	*request = (struct pcep_request){ .objects = g->group };
	for (size_t i = 0; i < g->group.count; i++) {
		const struct pcep_object *object = &g->group.items[i];

		if (check_support(object, support, &fault)) {
			if (object->fault && !request->fault)
				blame(request, object, object->fault);
			if (!object->is_raw)
				place(g, request, object);
		} else if (!object->is_mandatory) {
			pcep_gather_into(g, &request->ignored, object);
		} else if (!request->fault) {
			blame(request, object, pcep_gather_fault(g, &fault));
		}
	}
	request->setup_type = pcep_setup_type(request->rp);
}

/* RFC 5440 section 7.4.2: without its RRO, the LSP's own bandwidth would be counted twice. */
static bool
needs_rro(const struct pcep_request *request, const struct pcep_support *support)
{
	const struct pcep_object *held = request->existing_bandwidth
						 ? request->existing_bandwidth
						 : request->attributes.bandwidth;

	return request->rp->rp.flags & PCEP_RP_REOPTIMIZE && held && held->bandwidth > 0 &&
	       pcep_set_has(support->classes, PCEP_OBJ_RRO);
}

/* In a PCMonReq no object has the P flag (RFC 5886 section 3). */
static bool
check_request(const struct pcep_request *request, const struct pcep_support *support,
	      bool has_p_flags, struct pcep_fault *fault)
{
	if (!request->rp) {
		pcep_fail(fault, PCERR_MISSING_RP, "a request has no RP object");
		fault->second_error = request->end_points ? 0 : PCERR_MISSING_END_POINTS;
		return false;
	}
	if (has_p_flags && !request->rp->is_mandatory)
		return pcep_fail(fault, PCERR_P_FLAG, "the RP object lacks the P flag");
	if (request->rp->rp.id == 0)
		return pcep_fail(fault, PCERR_UNKNOWN_REQUEST, "request id 0 is invalid");
	if (!pcep_set_has(support->setup_types, request->setup_type))
		return pcep_fail_session(
			fault, PCERR_UNSUPPORTED_SETUP_TYPE, PCEP_CLOSE_UNEXPLAINED,
			"path setup type %u (%s) is not supported", request->setup_type,
			pcep_setup_type_words(request->setup_type));
	if (!request->end_points)
		return pcep_fail(fault, PCERR_MISSING_END_POINTS, "it has no END-POINTS object");
	if (has_p_flags && !request->end_points->is_mandatory)
		return pcep_fail(fault, PCERR_P_FLAG, "the END-POINTS object lacks the P flag");
	/* RFC 5455 section 3.3 */
	if (has_p_flags && request->attributes.class_type &&
	    !request->attributes.class_type->is_mandatory)
		return pcep_fail(fault, PCERR_P_FLAG, "the CLASSTYPE object lacks the P flag");
	if (!request->rro && needs_rro(request, support))
		return pcep_fail(fault, PCERR_MISSING_RRO,
				 "it reoptimises an LSP with bandwidth, but has no RRO");
	return true;
}

static bool
starts_with(struct pcep_objects group, enum pcep_class wanted)
{
	return group.count && group.items[0].object_class == wanted;
}

bool
pcep_group_requests(const struct pcep_message *pcreq, const struct pcep_support *support,
		    struct arena *arena, struct pcep_requests *requests)
{
	struct pcep_objects rest = pcep_set_has(support->classes, PCEP_OBJ_MONITORING)
					   ? pcep_after_monitoring(pcreq->objects)
					   : pcreq->objects;
	struct gatherer g = { .arena = arena };
	size_t room = pcep_count_groups(rest, ends_before);
	struct pcep_request *items = arena_alloc(arena, room, sizeof(*items)), *svecs = NULL;
	struct pcep_fault fault;

	*requests = (struct pcep_requests){ .items = items };
	/* A message without a request gets an empty one, which says what is missing. */
	while (items && (rest.count || !requests->count)) {
		struct pcep_request *request = &items[requests->count];

		g.group = pcep_take_group(&rest, ends_before);
		gather(&g, support, request);
		if (!starts_with(g.group, PCEP_OBJ_SVEC)) {
			/* Optional extras before the first request are no request. */
			if (rest.count && request->ignored.count == g.group.count &&
			    !starts_with(g.group, PCEP_OBJ_RP))
				continue;
			if (!request->fault &&
			    !check_request(request, support, pcreq->type != PCEP_MSG_PCMONREQ,
					   &fault))
				request->fault = pcep_gather_fault(&g, &fault);
			requests->count++;
		} else if (request->svec || request->fault) {
			if (!svecs)
				requests->svecs = svecs = arena_alloc(arena, room, sizeof(*svecs));
			if (!svecs)
				return false;
			svecs[requests->svec_count++] = *request;
		}
	}
	return items && !g.failed;
}
