/* The attributes of auto-bandwidth, as plain values (RFC 8733 section 5.2). */
#ifndef PCEP_AUTO_BANDWIDTH_H
#define PCEP_AUTO_BANDWIDTH_H

#include "base/error.h"
#include "pcep/build.h"

#define PCEP_AUTO_TYPES (PCEP_AUTO_UNDERFLOW_PERCENTAGE + 1)

/* One sub-TLV.  The members that its type lacks are 0. */
struct pcep_knob {
	bool is_stated;
	uint8_t percent; /* 1 to 100 */
	uint8_t samples; /* 1 to 31, in a row, for an overflow or underflow */
	union {
		uint32_t seconds; /* 1 to 604800 */
		float bandwidth;  /* bytes a second; beside a percentage, the least change */
	};
};

/* A zeroed struct stands for an LSP without the feature. */
struct pcep_auto_bandwidth {
	bool is_enabled;
	struct pcep_knob knobs[PCEP_AUTO_TYPES]; /* by enum pcep_auto_bandwidth_type */
};

/* The error names the attribute that is out of range, or at odds with another. */
MUST_CHECK bool pcep_auto_bandwidth_check(const struct pcep_auto_bandwidth *settings,
					  struct error *error);

/*
 * Enables the feature and takes the sub-TLVs; what they leave out keeps its value.  So does what
 * they get wrong, and then the result is false.
 */
MUST_CHECK bool pcep_auto_bandwidth_read(struct pcep_auto_bandwidth *settings,
					 struct pcep_tlvs stated, struct error *error);

bool pcep_auto_bandwidth_equal(const struct pcep_auto_bandwidth *a,
			       const struct pcep_auto_bandwidth *b);

/* A TLV for an LSPA, with every attribute that is stated; nothing if the feature is off. */
void pcep_auto_bandwidth_put(struct pcep_builder *b, const struct pcep_auto_bandwidth *settings);

#endif
