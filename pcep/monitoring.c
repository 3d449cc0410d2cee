#include "pcep/monitoring.h"

#include "pcep/gather.h"

struct pcep_objects
pcep_after_monitoring(struct pcep_objects objects)
{
	const uint64_t classes = PCEP_BIT(PCEP_OBJ_MONITORING) | PCEP_BIT(PCEP_OBJ_PCC_ID) |
				 PCEP_BIT(PCEP_OBJ_PCE_ID);

	while (objects.count && pcep_set_has(classes, objects.items[0].object_class))
		objects = (struct pcep_objects){ objects.items + 1, objects.count - 1 };
	return objects;
}

bool
pcep_read_monitoring(const struct pcep_message *request, struct pcep_monitoring *monitoring,
		     struct pcep_fault *fault)
{
	struct pcep_objects rest = pcep_after_monitoring(request->objects);
	struct pcep_objects head = { request->objects.items, request->objects.count - rest.count };

	*monitoring = (struct pcep_monitoring){
		.monitoring = pcep_find_object(head, PCEP_OBJ_MONITORING),
		.pcc_id = pcep_find_object(head, PCEP_OBJ_PCC_ID),
		.rp = pcep_find_object(rest, PCEP_OBJ_RP),
		.head = head,
	};
	if (!pcep_check_objects(head, fault))
		return false;
	if (!monitoring->monitoring && request->type == PCEP_MSG_PCMONREQ)
		return pcep_fail(fault, PCERR_MISSING_MONITORING, "it has no MONITORING object");
	return true;
}

static void
put_speaker(struct pcep_builder *b, enum pcep_class role, const struct addr *addr)
{
	struct pcep_object object = {
		.object_class = (uint8_t)role,
		.type = addr->family == ADDR_IPV6 ? PCEP_TYPE_IPV6 : PCEP_TYPE_IPV4,
		.speaker = *addr,
	};

	pcep_put(b, &object);
}

void
pcep_put_monitoring(struct pcep_builder *b, const struct pcep_monitoring *asked)
{
	struct pcep_object object = {
		.object_class = PCEP_OBJ_MONITORING,
		.type = 1,
		.monitoring = asked->monitoring->monitoring,
	};

	/* That flag is the answerer's to set. */
	object.monitoring.flags &= ~(uint32_t)PCEP_MONITORING_INCOMPLETE;
	pcep_put(b, &object);
	if (asked->pcc_id)
		put_speaker(b, PCEP_OBJ_PCC_ID, &asked->pcc_id->speaker);
}

void
pcep_put_health(struct pcep_builder *b, const struct pcep_monitoring *asked,
		const struct pcep_health *health)
{
	uint32_t flags = asked->monitoring->monitoring.flags;
	struct pcep_object time = {
		.object_class = PCEP_OBJ_PROC_TIME,
		.type = 1,
		.proc_time = health->time,
	};
	struct pcep_object overload = {
		.object_class = PCEP_OBJ_OVERLOAD,
		.type = 1,
		.overload_seconds = health->overload_seconds,
	};

	/* RFC 5886 section 4.4: a general question concerns no request that has a time of its own.
	 */
	if (flags & PCEP_MONITORING_GENERAL)
		time.proc_time.current = 0;
	put_speaker(b, PCEP_OBJ_PCE_ID, &health->pce_id);
	if (flags & PCEP_MONITORING_TIME)
		pcep_put(b, &time);
	if (flags & PCEP_MONITORING_OVERLOAD && health->is_overloaded)
		pcep_put(b, &overload);
}

bool
pcep_write_health(struct writer *wr, const struct pcep_monitoring *asked,
		  const struct pcep_health *health)
{
	struct pcep_builder b = pcep_begin(wr, PCEP_MSG_PCMONREP);

	pcep_put_monitoring(&b, asked);
	if (asked->rp)
		pcep_put_rp(&b, asked->rp->rp.flags, asked->rp->rp.id, pcep_setup_type(asked->rp));
	pcep_put_health(&b, asked, health);
	return pcep_end(&b);
}
