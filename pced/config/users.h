/* Who may use the HTTP interface, besides the holder of the token in the state directory. */
#ifndef PCED_CONFIG_USERS_H
#define PCED_CONFIG_USERS_H

#include "pced/config/peer_settings.h"

#define OWNER_NAME "owner" /* of that holder */

/* The pointers lead into the options, and so last only until the next reload. */
struct user {
	const char *name;
	bool may_write;

	/* A client that shows any one of these is this user.  Each may be NULL. */
	const char *token;
	const char *certificate_name; /* in a certificate that the authorities vouch for */
	const struct fingerprint *fingerprint;

	bool has_rate;
	uint32_t rate; /* requests a second; 0 for no limit */
};

typedef VEC(struct user) users_t;

/* Adds the user of an entry in the configuration, or fails the report. */
MUST_CHECK bool users_read(users_t *users, const struct yang_data *entry, struct arena *arena,
			   struct yang_report *report);

#endif
