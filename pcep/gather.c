#include "pcep/gather.h"

void
pcep_gather_into(struct gatherer *g, struct pcep_objects *list, const struct pcep_object *object)
{
	struct pcep_object *items = (struct pcep_object *)list->items;

	/* The list can grow no longer than what is left of the group. */
	if (!items)
		items = arena_alloc(g->arena, g->group.count - (size_t)(object - g->group.items),
				    sizeof(*items));
	if (!items) {
		g->failed = true;
		return;
	}
	items[list->count++] = *object;
	list->items = items;
}

/* RFC 5440 section 7.8 */
static bool
has_metric(struct pcep_objects list, const struct pcep_metric *metric)
{
	for (size_t i = 0; i < list.count; i++)
		if (list.items[i].metric.type == metric->type &&
		    !((list.items[i].metric.flags ^ metric->flags) & PCEP_METRIC_BOUND))
			return true;
	return false;
}

/* RFC 8233 section 3.2.3.1 */
static bool
has_utilization(struct pcep_objects list, uint8_t kind)
{
	for (size_t i = 0; i < list.count; i++)
		if (list.items[i].bu.kind == kind)
			return true;
	return false;
}

static void
gather_lspa(struct pcep_attributes *attributes, const struct pcep_object *lspa)
{
	const struct pcep_tlv *algorithm = pcep_find_tlv(lspa->tlvs, PCEP_TLV_ALGORITHM);
	const struct pcep_tlv *automatic = pcep_find_tlv(lspa->tlvs, PCEP_TLV_AUTO_BANDWIDTH);

	attributes->lspa = lspa;
	attributes->algorithm = algorithm ? &algorithm->algorithm : NULL;
	attributes->auto_bandwidth = automatic ? &automatic->tlvs : NULL;
}

void
pcep_gather_attribute(struct gatherer *g, struct pcep_attributes *attributes,
		      const struct pcep_object *object)
{
	if (object->is_raw)
		return;
	switch (object->object_class) {
	case PCEP_OBJ_LSPA:
		if (!attributes->lspa)
			gather_lspa(attributes, object);
		break;
	case PCEP_OBJ_CLASS_TYPE:
		pcep_keep_first(&attributes->class_type, object);
		break;
	case PCEP_OBJ_BANDWIDTH:
		pcep_keep_first(&attributes->bandwidth, object);
		break;
	case PCEP_OBJ_OF:
		pcep_keep_first(&attributes->objective, object);
		break;
	case PCEP_OBJ_IRO:
		pcep_keep_first(&attributes->iro, object);
		break;
	case PCEP_OBJ_XRO:
		if (object->route.hops.count)
			pcep_keep_first(&attributes->xro, object);
		break;
	case PCEP_OBJ_LOAD_BALANCING:
		pcep_keep_first(&attributes->load_balancing, object);
		break;
	case PCEP_OBJ_METRIC:
		if (!has_metric(attributes->metrics, &object->metric))
			pcep_gather_into(g, &attributes->metrics, object);
		break;
	case PCEP_OBJ_BU:
		if (!has_utilization(attributes->utilizations, object->bu.kind))
			pcep_gather_into(g, &attributes->utilizations, object);
		break;
	case PCEP_OBJ_ASSOCIATION:
		pcep_gather_into(g, &attributes->associations, object);
		break;
	case PCEP_OBJ_VENDOR:
		pcep_gather_into(g, &attributes->vendors, object);
		break;
	default:
		break;
	}
}

const struct pcep_fault *
pcep_gather_fault(struct gatherer *g, const struct pcep_fault *fault)
{
	const struct pcep_fault *copy = arena_copy(g->arena, fault, 1, sizeof(*fault));

	g->failed |= !copy;
	return copy;
}

bool
pcep_check_objects(struct pcep_objects objects, struct pcep_fault *fault)
{
	for (size_t i = 0; i < objects.count; i++) {
		if (objects.items[i].fault) {
			*fault = *objects.items[i].fault;
			return false;
		}
	}
	return true;
}
