#include "pced/api/guard/guard.h"

#include <event2/buffer.h>
#include <event2/bufferevent_ssl.h>
#include <inttypes.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/guard/audit.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"

#define SECOND_US 1000000
#define OPERATIONS RESTCONF_ROOT "/operations/"

/* Of the lines that anyone who can connect can add to the audit log, in a second. */
#define STRANGER_RATE 10

/* Any other operation needs the right to write. */
static const char *const reading_operations[] = {
	OPERATIONS "ietf-subscribed-notifications:establish-subscription",
	OPERATIONS "ietf-subscribed-notifications:modify-subscription",
	OPERATIONS "ietf-subscribed-notifications:delete-subscription",
	OPERATIONS "ietf-te:tunnels-path-compute",
	OPERATIONS "ietf-yang-push:resync-subscription",
	OPERATIONS "pced:compute-path",
};

static bool
only_reads(const struct exchange *exchange, const char *path)
{
	bool is_listed = false;
	size_t length;
	char *decoded;

	if (exchange->method & (READING_METHODS | EVHTTP_REQ_OPTIONS))
		return true;
	decoded = evhttp_uridecode(path, false, &length);
	for (size_t i = 0; decoded && i < COUNT_OF(reading_operations); i++)
		is_listed |=
			length == strlen(decoded) && strcmp(decoded, reading_operations[i]) == 0;
	free(decoded);
	return is_listed;
}

static bool
spend(uint64_t *paid_us, uint32_t rate)
{
	uint64_t now = clock_us(), due = MAX(*paid_us, now) + SECOND_US / rate;

	if (due > now + SECOND_US)
		return false;
	*paid_us = due;
	return true;
}

static struct allowance *
allowance_of(struct guard *guard, const char *user)
{
	size_t length = strlen(user);
	struct allowance *allowance = table_get(&guard->allowances, user, length);

	if (allowance)
		return allowance;
	allowance = arena_alloc(&guard->arena, 1, sizeof(*allowance) + length + 1);
	if (!allowance)
		return NULL;
	memcpy(allowance->user, user, length + 1);
	return table_put(&guard->allowances, allowance->user, length, allowance) ? allowance : NULL;
}

static bool
check_rate(struct guard *guard, struct exchange *exchange, const struct user *user)
{
	uint32_t rate = user->has_rate ? user->rate : exchange->daemon->options->http_rate;
	struct allowance *allowance = allowance_of(guard, user->name);

	if (!allowance)
		return exchange_no_memory(exchange);
	exchange->user = allowance->user;
	if (!rate || spend(&allowance->paid_us, rate))
		return true;
	exchange_set_header(exchange, "Retry-After", "1");
	return exchange_fail(exchange, API_TOO_OFTEN,
			     "the user %s may send %" PRIu32 " requests a second", user->name,
			     rate);
}

static bool
check_size(struct exchange *exchange)
{
	uint32_t limit = exchange->daemon->options->http_max_body;

	return evbuffer_get_length(evhttp_request_get_input_buffer(exchange->request)) <= limit ||
	       exchange_fail(exchange, API_TOO_BIG, "a body may have %" PRIu32 " bytes", limit);
}

static bool
refuse_stranger(struct guard *guard, struct exchange *exchange, const char *path,
		const struct error *why)
{
	if (!only_reads(exchange, path) && spend(&guard->strangers_paid_us, STRANGER_RATE) &&
	    !audit_begin(exchange, path))
		return exchange_no_memory(exchange);
	exchange_set_header(exchange, "WWW-Authenticate", "Bearer");
	return exchange_fail(exchange, API_UNAUTHORISED, "%s", why->text);
}

bool
guard_admit(struct guard *guard, struct exchange *exchange, const char *path)
{
	SSL *tls = bufferevent_openssl_get_ssl(evhttp_connection_get_bufferevent(
		evhttp_request_get_connection(exchange->request)));
	const struct user *user;
	struct error why;

	if (exchange->daemon->options->http_tls && !tls) {
		exchange_set_header(exchange, "Connection", "close");
		return exchange_fail(exchange, API_UNAVAILABLE, "connect again, with HTTPS");
	}
	user = guard_identify(exchange, tls, &why);
	if (!user)
		return refuse_stranger(guard, exchange, path, &why);
	if (!check_rate(guard, exchange, user))
		return false;
	exchange->may_write = user->may_write;
	if (only_reads(exchange, path))
		return check_size(exchange);
	if (!audit_begin(exchange, path))
		return exchange_no_memory(exchange);
	if (!user->may_write)
		return exchange_fail(exchange, API_FORBIDDEN,
				     "the user %s is read-only; this needs the role read-write",
				     user->name);
	return check_size(exchange);
}

void
guard_free(struct guard *guard)
{
	table_free(&guard->allowances);
	arena_free(&guard->arena);
}
