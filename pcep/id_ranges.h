/* The OP-CONF-ASSOC-RANGE TLV (RFC 8697 section 5), for capabilities.c. */
#ifndef PCEP_ID_RANGES_H
#define PCEP_ID_RANGES_H

#include "pcep/capabilities.h"

/* Rows for types that have no operator-configured groups here are skipped. */
MUST_CHECK bool pcep_read_id_ranges(struct pcep_bytes rows, struct pcep_id_ranges *ranges,
				    struct pcep_fault *fault);

#endif
