/*
 * How pcectl finds a daemon on this machine.  Each daemon keeps a private file with its URL and
 * token in its user's runtime folder, and another in its state directory.  It holds a lock on
 * them, so one that a killed daemon left behind misleads nobody.
 */
#ifndef PCED_API_CONTACT_H
#define PCED_API_CONTACT_H

#include <limits.h>
#include <stdio.h>

#include "base/addr.h"
#include "pced/api/token.h"

struct contact {
	char url[288];
	struct token token;
	char fingerprint[96];     /* of its certificate; empty without HTTPS */
	char state_dir[PATH_MAX]; /* absolute; empty if it has none */
};

/* Starts zeroed. */
struct contact_files {
	struct contact_file {
		FILE *file;
		char *path;
	} in_runtime, in_state;
};

/* May be repeated.  `state_dir` may be NULL. */
MUST_CHECK bool contact_publish(struct contact_files *files, const struct contact *contact,
				const char *state_dir, struct error *error);
void contact_withdraw(struct contact_files *files);

/* Of the daemon that runs with this state directory. */
MUST_CHECK bool contact_in_state_dir(const char *state_dir, struct contact *contact,
				     struct error *error);

/* Of this user's daemon at `url`, or of the only one if that is NULL. */
MUST_CHECK bool contact_find(const char *url, struct contact *contact, struct error *error);

#endif
