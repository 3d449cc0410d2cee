/* What a kind of router needs beyond, or instead of, what the RFCs say.  All of it lives here. */
#ifndef PCED_PEER_DIALECT_H
#define PCED_PEER_DIALECT_H

#include "pcep/capabilities.h"

struct dialect {
	const char *name;
	enum pcep_order order;
	unsigned max_segments; /* whatever its MSD; 0 for no limit */
	bool needs_pacing;     /* and each message in one piece */
	bool fails_on_ipv6_paths;
	bool fails_on_unasked_objects; /* it gets back no object or value but those it must have */
	bool waits_after_error;        /* a PCErr does not end its request */
	bool asks_only_once;           /* NO-PATH is final for the session */
	bool ignores_returned_delegation; /* any PCUpd is a new path to it */
	bool hides_empty_path; /* it does not report that an empty ERO has taken effect */
	bool cannot_adopt;
	bool has_cisco_policies; /* colour in a VENDOR object, and the binding SID in TLV 65505 */
	bool ignores_preference;
	unsigned longest_name; /* 0 for no limit */
};

/* NULL for an unknown name. */
const struct dialect *dialect_named(const char *name);
const struct dialect *dialect_detect(const struct pcep_capabilities *open);

bool dialect_takes_paths_to(const struct dialect *dialect, const struct addr *destination);

#endif
