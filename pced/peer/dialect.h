/* What a kind of router needs beyond, or instead of, what the RFCs say.  All of it lives here. */
#ifndef PCED_PEER_DIALECT_H
#define PCED_PEER_DIALECT_H

#include "pcep/association.h"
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
	bool routes_empty_path; /* an empty ERO may send an LSP along the IGP */
	bool fails_on_delay_in_updates;

	/* Where RFC 9862 is not agreed on.  With Cisco's, a binding label goes in TLV 65505. */
	enum pcep_policy_form policy_form;
	bool omits_policy_capability; /* it may use the standard association without TLV 71 */
	bool has_plain_sr_lsps;       /* beside its policies, although RFC 9862 forbids that */
	bool ignores_preference;
	unsigned longest_name; /* 0 for no limit */
};

/* NULL for an unknown name. */
const struct dialect *dialect_named(const char *name);
const struct dialect *dialect_detect(const struct pcep_capabilities *open);

bool dialect_takes_paths_to(const struct dialect *dialect, const struct addr *destination);

/* Whether an empty ERO is known to take an LSP down, and pced will hear of it. */
bool dialect_can_tear_down(const struct dialect *dialect);

/* How SR policies are named on a session with this Open. */
enum pcep_policy_form dialect_policy_form(const struct dialect *dialect,
					  const struct pcep_capabilities *open);

#endif
