/* The exchange that comes before TLS, and so before the session (RFC 8253 section 3.2). */
#ifndef PCEP_STARTTLS_H
#define PCEP_STARTTLS_H

#include "pcep/fault.h"

#define PCEP_STARTTLS_WAIT_MS 60000

/* The whole message. */
extern const uint8_t pcep_starttls[PCEP_HEADER_SIZE];

enum pcep_starttls_verdict {
	PCEP_STARTTLS_AGREED,   /* TLS begins, once we have sent ours too */
	PCEP_STARTTLS_DECLINED, /* an Open or a PCErr: the peer has no TLS for us */
	PCEP_STARTTLS_FAULTY,
};

/*
 * Judges the header of the peer's first message; what follows it may be TLS's.  Unless TLS is
 * agreed, `fault` is how to end the connection.  An owner that allows plain sessions may instead
 * hand a declining header to a new session.
 */
enum pcep_starttls_verdict pcep_starttls_judge(const uint8_t header[PCEP_HEADER_SIZE],
					       struct pcep_fault *fault);

/* Both return false. */
bool pcep_starttls_fail_late(struct pcep_fault *fault);
bool pcep_starttls_fail_silence(struct pcep_fault *fault);

#endif
