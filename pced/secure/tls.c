#include "pced/secure/tls.h"

#include <errno.h>
#include <openssl/err.h>
#include <openssl/x509v3.h>
#include <string.h>

/* For TLS 1.2: forward secrecy and AEAD only, which includes the suite that RFC 8253 demands. */
#define CIPHERS "ECDHE+AESGCM:ECDHE+CHACHA20"

const char *
tls_failure(void)
{
	unsigned long code = ERR_peek_error();
	const char *reason = ERR_reason_error_string(code);

	ERR_clear_error();
	if (code && ERR_SYSTEM_ERROR(code))
		return strerror(ERR_GET_REASON(code));
	if (reason)
		return reason;
	return errno ? strerror(errno) : "the peer closed the connection";
}

static bool
get_fingerprint(const X509 *certificate, struct fingerprint *fingerprint)
{
	return X509_digest(certificate, EVP_sha256(), fingerprint->bytes, NULL);
}

struct tls_identity
tls_identity_of(const X509 *certificate)
{
	struct tls_identity identity = { "", "" };
	struct fingerprint fingerprint;

	if (!certificate || !get_fingerprint(certificate, &fingerprint))
		return identity;
	X509_NAME_oneline(X509_get_subject_name(certificate), identity.subject,
			  sizeof(identity.subject));
	OPENSSL_buf2hexstr_ex(identity.fingerprint, sizeof(identity.fingerprint), NULL,
			      fingerprint.bytes, sizeof(fingerprint.bytes), ':');
	return identity;
}

bool
tls_has_fingerprint(const X509 *certificate, const struct fingerprint *fingerprint)
{
	struct fingerprint own;

	return get_fingerprint(certificate, &own) && memcmp(&own, fingerprint, sizeof(own)) == 0;
}

static bool
is_pinned(const X509 *certificate, const struct peer_settings *settings)
{
	for (size_t i = 0; i < settings->fingerprints.count; i++)
		if (tls_has_fingerprint(certificate, &settings->fingerprints.items[i]))
			return true;
	return false;
}

bool
tls_has_name(X509 *certificate, const char *name)
{
	unsigned flags = X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS;
	struct addr addr;

	if (X509_get_ext_by_NID(certificate, NID_subject_alt_name, -1) >= 0) {
		if (addr_parse(name, &addr))
			return X509_check_ip(certificate, addr.bytes, addr_size(&addr), 0) == 1;
		flags |= X509_CHECK_FLAG_NEVER_CHECK_SUBJECT;
	}
	return X509_check_host(certificate, name, 0, flags, NULL) == 1;
}

static bool
check_chain(X509_STORE_CTX *store, struct error *why)
{
	return X509_verify_cert(store) == 1 ||
	       error_set(why, "it is not trusted: %s",
			 X509_verify_cert_error_string(X509_STORE_CTX_get_error(store)));
}

static bool
check_trust(X509_STORE_CTX *store, struct tls_demand *demand)
{
	if (demand->settings.fingerprints.count)
		return is_pinned(X509_STORE_CTX_get0_cert(store), &demand->settings) ||
		       error_set(&demand->refusal, "its fingerprint is not among those configured");
	return check_chain(store, &demand->refusal);
}

static bool
check_name(X509 *certificate, const char *name, struct tls_demand *demand)
{
	return !name || tls_has_name(certificate, name) ||
	       error_set(&demand->refusal, "it lacks the name %s", name);
}

/* Stands for the demand of a handshake whose certificate is judged later. */
static struct tls_demand invitation;

/* Takes the place of OpenSSL's whole verification. */
static int
judge(X509_STORE_CTX *store, UNUSED void *argument)
{
	SSL *tls = X509_STORE_CTX_get_ex_data(store, SSL_get_ex_data_X509_STORE_CTX_idx());
	struct tls_demand *demand = SSL_get_app_data(tls);
	X509 *certificate = X509_STORE_CTX_get0_cert(store);
	struct tls_identity identity;
	struct addr_text address;

	if (!demand || demand == &invitation)
		return demand != NULL;
	address = addr_text(&demand->addr);
	if (check_trust(store, demand) &&
	    check_name(certificate, demand->settings.tls_name, demand) &&
	    check_name(certificate, demand->settings.checks_address ? address.s : NULL, demand))
		return 1;
	if (X509_STORE_CTX_get_error(store) == X509_V_OK)
		X509_STORE_CTX_set_error(store, X509_V_ERR_CERT_REJECTED);
	identity = tls_identity_of(certificate);
	return error_locate(&demand->refusal, "certificate %s (%s)", identity.subject,
			    identity.fingerprint);
}

void
tls_demand_certificate(SSL *tls, struct tls_demand *demand)
{
	SSL_set_app_data(tls, demand);
	SSL_set_verify(tls, SSL_VERIFY_PEER | SSL_VERIFY_FAIL_IF_NO_PEER_CERT, NULL);
}

void
tls_invite_certificate(SSL *tls)
{
	SSL_set_app_data(tls, &invitation);
	SSL_set_verify(tls, SSL_VERIFY_PEER, NULL);
}

bool
tls_is_vouched_for(const SSL *tls, const SSL_CTX *context, struct error *why)
{
	X509_STORE_CTX *store = X509_STORE_CTX_new();
	bool ok = (store &&
		   X509_STORE_CTX_init(store, SSL_CTX_get_cert_store(context),
				       SSL_get0_peer_certificate(tls),
				       SSL_get_peer_cert_chain(tls)) &&
		   X509_STORE_CTX_set_default(store, "ssl_client")) ||
		  error_no_memory(why);

	ok = ok && check_chain(store, why);
	X509_STORE_CTX_free(store);
	ERR_clear_error();
	return ok;
}

/* OpenSSL would otherwise stop the daemon to ask at the terminal. */
static int
know_no_passphrase(UNUSED char *buffer, UNUSED int size, UNUSED int writing, UNUSED void *argument)
{
	return -1;
}

static bool
refuse_file(struct error *error, const char *file, const char *content)
{
	return error_set(error, "%s: cannot use it as %s in PEM: %s", file, content, tls_failure());
}

static bool
load_identity(SSL_CTX *context, const struct tls_files *files, struct error *error)
{
	const char *key = files->key ? files->key : files->certificate;

	SSL_CTX_set_default_passwd_cb(context, know_no_passphrase);
	if (!SSL_CTX_use_certificate_chain_file(context, files->certificate))
		return refuse_file(error, files->certificate, "a certificate");
	return (SSL_CTX_use_PrivateKey_file(context, key, SSL_FILETYPE_PEM) &&
		SSL_CTX_check_private_key(context)) ||
	       refuse_file(error, key, "the certificate's unencrypted private key");
}

static bool
load_trust(SSL_CTX *context, const struct tls_files *files, struct error *error)
{
	X509_STORE *store = SSL_CTX_get_cert_store(context);
	X509_LOOKUP *lookup;

	if (files->authorities && !SSL_CTX_load_verify_file(context, files->authorities))
		return refuse_file(error, files->authorities, "authorities' certificates");
	/* An operator who names an intermediate authority trusts that one, and not its root. */
	X509_STORE_set_flags(store, X509_V_FLAG_PARTIAL_CHAIN);
	if (!files->revocations)
		return true;
	lookup = X509_STORE_add_lookup(store, X509_LOOKUP_file());
	return (lookup && X509_load_crl_file(lookup, files->revocations, X509_FILETYPE_PEM) &&
		X509_STORE_set_flags(store, X509_V_FLAG_CRL_CHECK)) ||
	       refuse_file(error, files->revocations, "revocation lists");
}

static bool
set_policy(SSL_CTX *context, struct error *error)
{
	/* A resumed session would escape the checks that are in force now. */
	SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
	SSL_CTX_set_num_tickets(context, 0);
	/* PCEP and HTTP frame their messages, and so notice a cut themselves. */
	SSL_CTX_set_options(context, SSL_OP_NO_TICKET | SSL_OP_NO_RENEGOTIATION |
					     SSL_OP_IGNORE_UNEXPECTED_EOF);
	SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE |
					  SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER |
					  SSL_MODE_RELEASE_BUFFERS);
	SSL_CTX_set_cert_verify_callback(context, judge, NULL);
	return (SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) &&
		SSL_CTX_set_cipher_list(context, CIPHERS)) ||
	       error_set(error, "cannot set up TLS: %s", tls_failure());
}

SSL_CTX *
tls_context_new(const struct tls_files *files, struct error *error)
{
	SSL_CTX *context = SSL_CTX_new(TLS_method());

	ERR_clear_error();
	if (!context)
		error_no_memory(error);
	else if (set_policy(context, error) && load_identity(context, files, error) &&
		 load_trust(context, files, error))
		return context;
	SSL_CTX_free(context);
	return NULL;
}
