/* Between the daemon's things and their names in the model. */
#ifndef PCED_API_RESOURCES_NAMES_H
#define PCED_API_RESOURCES_NAMES_H

#include "pced/peer/peer.h"

/* Of an enum pcep_setup_type; NULL for one that the model lacks. */
const char *setup_type_name(unsigned type);

/* NULL if no peer has that address. */
struct peer *peer_by_text(const struct daemon *daemon, const char *text);

/* Refuses a filter's value, unless it is NULL or one of these. */
MUST_CHECK bool filter_check(const char *filter, const char *value, const char *const *names,
			     size_t count, struct error *error);

#endif
