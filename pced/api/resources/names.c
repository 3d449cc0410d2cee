#include "pced/api/resources/names.h"

const char *
setup_type_name(unsigned type)
{
	static const char *const names[] = {
		[PCEP_SETUP_RSVP_TE] = "rsvp-te",
		[PCEP_SETUP_SR] = "sr-mpls",
		[PCEP_SETUP_SRV6] = "srv6",
	};

	return type < COUNT_OF(names) ? names[type] : NULL;
}

struct peer *
peer_by_text(const struct daemon *daemon, const char *text)
{
	struct addr addr;

	return addr_parse(text, &addr) ? peer_find(daemon, &addr) : NULL;
}
