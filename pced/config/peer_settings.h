/*
 * What the configuration says of peers.  A rule covers a prefix; each setting of a peer comes
 * from the longest prefix that states it.
 */
#ifndef PCED_CONFIG_PEER_SETTINGS_H
#define PCED_CONFIG_PEER_SETTINGS_H

#include "base/addr.h"
#include "yang/report.h"

#define MD5_KEY_LIMIT 80 /* bytes, in Linux */

enum admission {
	ADMIT_IF_KNOWN, /* by loopback, --allow or the topology */
	ADMIT_ALWAYS,
	ADMIT_NEVER,
};

enum tls_mode {
	TLS_OFF,
	TLS_OPTIONAL,
	TLS_STRICT,
};

struct fingerprint {
	uint8_t bytes[32]; /* SHA-256 */
};

/* With or without the colons that `openssl x509 -fingerprint` prints. */
MUST_CHECK bool fingerprint_parse(const char *text, struct fingerprint *fingerprint);

/* The pointers lead into the options, and so last only until the next reload. */
struct peer_settings {
	enum admission admission;
	const char *description;       /* may be NULL */
	const struct dialect *dialect; /* NULL to detect it */
	bool is_pce;
	uint16_t connect_port; /* 0 if pced only waits for the peer */
	struct {
		const char *const *items;
		size_t count;
	} head_ends;

	const char *md5_key; /* may be NULL */
	enum tls_mode tls_mode;
	const char *tls_name; /* may be NULL */
	bool checks_address;
	struct {
		const struct fingerprint *items;
		size_t count;
	} fingerprints;

	bool takes_compressed_sids;
	bool optimises_sync, trusts_speaker_id, may_monitor;

	uint32_t max_lsps, max_request_rate; /* 0 for no limit */
	uint32_t max_unsent;                 /* bytes */
};

struct peer_rule {
	struct prefix prefix;          /* of the family ADDR_NONE for the defaults */
	struct peer_settings settings; /* zero where not stated */
	uint32_t stated;
	uint32_t order; /* of two rules for one prefix, the later counts */
};

struct peer_rules {
	VEC(struct peer_rule) rules; /* prefixes, shortest first; then hosts, by address */
	size_t first_host;
	enum tls_mode default_tls_mode;
};

struct peer_settings peer_settings_for(const struct peer_rules *peers, const struct addr *addr);

/* For the addresses of a prefix that no longer one covers. */
struct peer_settings peer_settings_within(const struct peer_rules *peers,
					  const struct prefix *prefix);

/* The MD5 key that is stated for this very prefix, or NULL.  The defaults are those of length 0. */
const char *peer_rules_key_of_prefix(const struct peer_rules *peers, const struct prefix *prefix);

/* Adds the rule of a peer, a peer group or the defaults, or fails the report. */
MUST_CHECK bool peer_rules_read(struct peer_rules *peers, const struct yang_data *entry,
				struct arena *arena, struct yang_report *report);
MUST_CHECK bool peer_rules_add_dialect(struct peer_rules *peers, struct prefix prefix,
				       const struct dialect *dialect);

/* After the last rule, and before the first question. */
void peer_rules_sort(struct peer_rules *peers);

/* "every peer", "peer ADDR" or "peers ADDR/LENGTH". */
struct peer_rule_text {
	char s[80];
} peer_rule_text(const struct peer_rule *rule);

#endif
