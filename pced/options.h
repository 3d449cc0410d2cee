/*
 * The daemon's settings.  The command line and the configuration file each give values as text;
 * where both give one setting, the flags' count.  config/settings.c has the table of settings.
 *
 * A reload replaces the contents, so the daemon's parts read a value when they need it.
 */
#ifndef PCED_OPTIONS_H
#define PCED_OPTIONS_H

#include "base/log.h"
#include "pced/config/peer_settings.h"
#include "pced/config/users.h"
#include "pced/lsp/settings.h"
#include "pced/secure/tls.h"
#include "ted/import.h"

struct ly_ctx;

/* One value of a setting. */
struct given {
	const struct setting *setting;
	const char *text;
	const char *place; /* for a message: the flag, or where it stands in the file */
	bool is_flag;
};

struct options {
	enum {
		ACTION_SERVE,
		ACTION_CHECK,
		ACTION_HELP,
		ACTION_VERSION,
	} action;
	VEC(struct given) given;
	struct arena arena;

	const char *config_file;
	struct writer running; /* its part for the running datastore, as CBOR; may be empty */
	VEC(const char *) topologies;
	const char *yang_dir, *state_dir;
	bool strict;
	unsigned threads;
	enum log_level log_level;

	VEC(struct endpoint) listen;
	VEC(struct prefix) allow;
	struct peer_rules peers;
	struct tls_files pcep_files;
	SSL_CTX *pcep_tls; /* NULL without a certificate */

	/* Of sessions that begin from now on.  Times are in seconds. */
	uint8_t keepalive, dead_timer, min_keepalive, max_keepalive;
	bool has_dead_timer, allows_negotiation;
	uint32_t max_sessions; /* 0 for no limit */
	uint64_t connect_ms, first_back_off_ms, max_back_off_ms;

	struct endpoint http;
	struct tls_files http_files;
	SSL_CTX *http_tls; /* NULL without a certificate */
	users_t users;
	uint32_t http_rate, http_max_body;
	const char *audit_log;
	FILE *audit_file;     /* NULL if the daemon's log takes its lines */
	bool writes_draft_29; /* of ietf-te */

	uint64_t hold_ms, sync_timer_ms, overload_ms;
	uint64_t state_timeout_ms, update_timeout_ms;
	struct lsp_settings lsps;
	bool has_te_classes;
};

/* Returns EXIT_DONE, or complains and returns another status.  Free the options either way. */
int options_parse(struct options *options, int argc, char *argv[]);

/*
 * Makes `fresh` from the same flags, and from what the files now hold.  A setting that needs a
 * restart keeps its value, with a warning if that is out of date.  Free `fresh` either way.
 */
MUST_CHECK bool options_reread(struct options *fresh, const struct options *old,
			       const struct ly_ctx *schema, struct warnings *warnings,
			       struct error *error);
void options_free(struct options *options);

/* Adds a value, with copies of its strings. */
MUST_CHECK bool options_give(struct options *options, struct given given);

/* The next value of a setting, or its first if `previous` is NULL.  NULL after the last. */
const struct given *options_given(const struct options *options, const struct setting *setting,
				  const struct given *previous);

struct ted_import options_import(const struct options *options);

#endif
