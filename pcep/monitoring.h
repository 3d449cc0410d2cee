/* Questions about a PCE's health, and its answers (RFC 5886). */
#ifndef PCEP_MONITORING_H
#define PCEP_MONITORING_H

#include "pcep/build.h"

/* What leads a PCMonReq, or a PCReq that is monitored in band.  It points into the message. */
struct pcep_monitoring {
	const struct pcep_object *monitoring; /* NULL if a PCReq is not monitored */
	const struct pcep_object *pcc_id;     /* or NULL */
	const struct pcep_object *rp;         /* of the first request, or NULL */
	struct pcep_objects head; /* all before the requests; its PCE-IDs are the chain to follow */
};

struct pcep_health {
	struct addr pce_id;
	struct pcep_proc_time time;
	bool is_overloaded;
	uint16_t overload_seconds; /* how long that should last */
};

/* False if an object is faulty, or a PCMonReq has no MONITORING object. */
MUST_CHECK bool pcep_read_monitoring(const struct pcep_message *request,
				     struct pcep_monitoring *monitoring, struct pcep_fault *fault);

/* The objects of a request that follow those of monitoring. */
struct pcep_objects pcep_after_monitoring(struct pcep_objects objects);

/*
 * The two halves of an answer.  In a PCRep the first follows the RP, and the second ends the
 * response.  Of the health, only what was asked for goes out.
 */
void pcep_put_monitoring(struct pcep_builder *b, const struct pcep_monitoring *asked);
void pcep_put_health(struct pcep_builder *b, const struct pcep_monitoring *asked,
		     const struct pcep_health *health);

/* A whole PCMonRep, from the last PCE of the chain. */
bool pcep_write_health(struct writer *wr, const struct pcep_monitoring *asked,
		       const struct pcep_health *health);

#endif
