/* OpenSSL's contexts, and whether a peer's certificate is the expected one. */
#ifndef PCED_SECURE_TLS_H
#define PCED_SECURE_TLS_H

#include <openssl/ssl.h>

#include "pced/config/peer_settings.h"

/* In PEM.  All but the certificate may be NULL. */
struct tls_files {
	const char *certificate; /* followed by its chain */
	const char *key;         /* by default, in the certificate's file */
	const char *authorities, *revocations;
};

/* For either role, with TLS 1.2 or later.  NULL on failure, which names the file. */
SSL_CTX *tls_context_new(const struct tls_files *files, struct error *error);

/* What a handshake demands of the other side.  The owner keeps it up to date. */
struct tls_demand {
	struct addr addr;
	struct peer_settings settings;
	struct error refusal; /* empty unless the certificate was refused */
};

/* Has the handshake demand a certificate, and judge it (RFC 8253 section 3.4). */
void tls_demand_certificate(SSL *tls, struct tls_demand *demand);

/* Has the handshake ask a client for a certificate, and take any or none.  Judge it with these. */
void tls_invite_certificate(SSL *tls);
bool tls_is_vouched_for(const SSL *tls, const SSL_CTX *context, struct error *why);
bool tls_has_fingerprint(const X509 *certificate, const struct fingerprint *fingerprint);

/* The common name counts only where there is no subjectAltName. */
bool tls_has_name(X509 *certificate, const char *name);

/* Why OpenSSL's last call failed.  It empties the queue of errors. */
const char *tls_failure(void);

/* A certificate, for people.  Empty for NULL. */
struct tls_identity {
	char subject[256];
	char fingerprint[3 * sizeof(struct fingerprint)];
} tls_identity_of(const X509 *certificate);

#endif
