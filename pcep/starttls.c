#include "pcep/starttls.h"

#include "pcep/layout.h"
#include "pcep/words.h"

#define give_up(fault, error, ...) \
	pcep_fail_session(fault, error, PCEP_CLOSE_UNEXPLAINED, __VA_ARGS__)

const uint8_t pcep_starttls[PCEP_HEADER_SIZE] = { PCEP_VERSION << PCEP_VERSION_SHIFT,
						  PCEP_MSG_STARTTLS, 0, PCEP_HEADER_SIZE };

enum pcep_starttls_verdict
pcep_starttls_judge(const uint8_t header[PCEP_HEADER_SIZE], struct pcep_fault *fault)
{
	unsigned type = header[1], length = (unsigned)header[2] << 8 | header[3];

	if (header[0] >> PCEP_VERSION_SHIFT != PCEP_VERSION) {
		give_up(fault, PCERR_NOT_STARTTLS, "its first bytes are not PCEP");
	} else if (type == PCEP_MSG_STARTTLS && length == PCEP_HEADER_SIZE) {
		return PCEP_STARTTLS_AGREED;
	} else if (type == PCEP_MSG_STARTTLS) {
		give_up(fault, PCERR_NOT_STARTTLS, "its StartTLS has a length of %u", length);
	} else if (type == PCEP_MSG_OPEN) {
		give_up(fault, PCERR_INVALID_OPEN, "it sent an Open where StartTLS was due");
		return PCEP_STARTTLS_DECLINED;
	} else if (type == PCEP_MSG_PCERR) {
		give_up(fault, 0, "it sent a PCErr where StartTLS was due");
		return PCEP_STARTTLS_DECLINED;
	} else {
		give_up(fault, PCERR_NOT_STARTTLS, "%s (type %u) before StartTLS",
			pcep_message_words(type), type);
	}
	return PCEP_STARTTLS_FAULTY;
}

bool
pcep_starttls_fail_late(struct pcep_fault *fault)
{
	return give_up(fault, PCERR_LATE_STARTTLS, "StartTLS after other messages");
}

bool
pcep_starttls_fail_silence(struct pcep_fault *fault)
{
	return give_up(fault, PCERR_NO_STARTTLS, "no StartTLS within %u s",
		       PCEP_STARTTLS_WAIT_MS / 1000);
}
