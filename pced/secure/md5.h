/* TCP-MD5 (RFC 2385).  The kernel signs and checks; a segment that fails is dropped unanswered. */
#ifndef PCED_SECURE_MD5_H
#define PCED_SECURE_MD5_H

#include "pced/config/peer_settings.h"

/* Sets or replaces a socket's key for these peers, or removes it if `key` is NULL.  Sets errno. */
MUST_CHECK bool md5_set_key(int fd, const struct prefix *peers, const char *key);

/*
 * Takes a listening socket from the keys of `old`, which may be NULL, to those of `rules`.  No
 * peer that has a key in both is without one meanwhile.
 */
MUST_CHECK bool md5_follow_rules(int fd, const struct peer_rules *old,
				 const struct peer_rules *rules, struct error *error);

#endif
