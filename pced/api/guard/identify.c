#include <string.h>

#include "pced/api/guard/guard.h"
#include "pced/daemon.h"

static const struct user owner = { .name = OWNER_NAME, .may_write = true };

static bool
knows_certificates(const struct options *options)
{
	vec_each(user, &options->users)
		if (user->certificate_name || user->fingerprint)
			return true;
	return false;
}

/* A browser troubles its user with a choice whenever a certificate is asked for. */
void
guard_greet(SSL *tls, const struct daemon *daemon)
{
	if (knows_certificates(daemon->options))
		tls_invite_certificate(tls);
}

static const struct user *
user_of_token(const struct daemon *daemon, const char *authorization, struct error *why)
{
	if (token_is_shown(daemon->http.token.text, authorization))
		return &owner;
	vec_each(user, &daemon->options->users)
		if (user->token && token_is_shown(user->token, authorization))
			return user;
	error_set(why, "send \"Authorization: Bearer TOKEN\", with a user's token or the one in "
		       "pced's --state-dir");
	return NULL;
}

static const struct user *
user_of_certificate(const struct options *options, SSL *tls, struct error *why)
{
	X509 *certificate = SSL_get0_peer_certificate(tls);
	struct tls_identity identity;

	vec_each(user, &options->users)
		if (user->fingerprint && tls_has_fingerprint(certificate, user->fingerprint))
			return user;
	if (tls_is_vouched_for(tls, options->http_tls, why)) {
		vec_each(user, &options->users)
			if (user->certificate_name &&
			    tls_has_name(certificate, user->certificate_name))
				return user;
		error_set(why, "it has no user's certificate-name");
	}
	identity = tls_identity_of(certificate);
	error_locate(why, "certificate %s (%s)", identity.subject, identity.fingerprint);
	return NULL;
}

/* A browser shows its certificate on behalf of any page that it has open. */
static bool
is_from_other_site(const struct exchange *exchange)
{
	const char *origin = exchange_header(exchange, "Origin");
	struct writer own = { 0 };
	bool is_other;

	if (!origin)
		return false;
	exchange_write_origin(exchange, &own);
	is_other = own.failed || strcasecmp(origin, wr_text(&own)) != 0;
	wr_free(&own);
	return is_other;
}

const struct user *
guard_identify(struct exchange *exchange, SSL *tls, struct error *why)
{
	const char *authorization = exchange_header(exchange, "Authorization");

	if (authorization || !tls || !exchange->daemon->options->http_tls ||
	    !SSL_get0_peer_certificate(tls))
		return user_of_token(exchange->daemon, authorization, why);
	if (!is_from_other_site(exchange))
		return user_of_certificate(exchange->daemon->options, tls, why);
	error_set(why, "a certificate does not count for a page of another site; send a token");
	return NULL;
}
