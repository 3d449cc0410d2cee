/*
 * PCReq: from a peer's requests to their replies.
 *
 *   intake.c    reads a message into questions, and refuses those that cannot be honoured
 *   sync.c      gathers those that belong together, over as many messages as it takes
 *   inquiry.c   is the job that sees an agenda through the queue, and answers
 *   solution.c  computes it, and grant.c holds its bandwidth
 */
#ifndef PCED_COMPUTE_INQUIRY_H
#define PCED_COMPUTE_INQUIRY_H

#include "pced/compute/question.h"

void inquiries_receive(struct peer *peer, const struct pcep_message *pcreq);

/* Takes all that the agenda holds. */
void inquiry_start(struct peer *peer, struct agenda *agenda);

/*
 * RFC 5440 section 7.14.  An unknown id is ignored: the reply may have crossed the notice.  The
 * rest of a set goes on without the request.
 */
void inquiry_cancel(struct peer *peer, uint32_t request_id);
void inquiries_cancel_all(struct peer *peer);

/* With those that wait for the rest of their sets. */
size_t inquiries_unanswered(const struct peer *peer);

#endif
