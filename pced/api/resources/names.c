#include "pced/api/resources/names.h"

#include <string.h>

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

bool
filter_check(const char *filter, const char *value, const char *const *names, size_t count,
	     struct error *error)
{
	struct writer choices = { 0 };

	for (size_t i = 0; i < count; i++)
		if (!value || strcmp(value, names[i]) == 0)
			return true;
	for (size_t i = 0; i < count; i++)
		wr_printf(&choices, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", names[i]);
	error_set(error, "%s %s: expected %s", filter, value, wr_text(&choices));
	wr_free(&choices);
	return false;
}
