/* The requests of a PCReq, from when they are read until they are answered. */
#ifndef PCED_COMPUTE_QUESTION_H
#define PCED_COMPUTE_QUESTION_H

#include "pced/peer/answers.h"

/* Of requests that are computed together, and of the SVECs that tie them. */
#define AGENDA_MAX 256

struct question {
	struct reply_to reply_to;
	struct demand *demand; /* a reference */
	uint32_t replaces;     /* the PLSP-ID of the LSP that the path is for, or 0 */

	/* What that LSP has now.  Both are ascending by resource. */
	bool is_booked; /* pced knows it; otherwise there is only the RRO to go by */
	credits_t credits;
	VEC(uint32_t) present;
};

/* An SVEC. */
struct tie {
	uint32_t flags;     /* PCEP_SVEC_* */
	uint16_t objective; /* a PCEP_OF_MIN_SHARED_*, or 0 */
	VEC(uint32_t) ids;  /* ascending */
};

typedef VEC(struct tie) ties_t;

/* What is computed in one go.  A zeroed struct is empty. */
struct agenda {
	VEC(struct question) questions;
	ties_t ties;
};

/* False, with the PCErr to send, if the request cannot be honoured. */
MUST_CHECK bool question_read(struct question *question, struct peer *peer,
			      const struct pcep_request *request, bool is_in_svec,
			      struct pcep_fault *fault);
void question_free(struct question *question);

/* On a worker, for an LSP that is not booked: what it has, by its RRO.  False without memory. */
MUST_CHECK bool question_follow_rro(struct question *question, const struct ted_snapshot *snapshot,
				    struct path_tracer *tracer);

PRINTF_LIKE(4, 5)
void question_log(const struct peer *peer, const struct question *question, enum log_level level,
		  const char *format, ...);

bool tie_lists(const struct tie *tie, uint32_t request_id);
void ties_free(ties_t *ties);

/* All of an agenda but one question.  False without memory; free the copy either way. */
MUST_CHECK bool agenda_copy_without(struct agenda *copy, const struct agenda *agenda,
				    uint32_t request_id);
void agenda_free(struct agenda *agenda);

#endif
