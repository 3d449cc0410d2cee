#include "pced/peer/dialler.h"

#include <errno.h>
#include <string.h>

#include "pced/daemon.h"
#include "pced/peer/peer.h"
#include "pced/secure/md5.h"

struct call {
	struct dialler *dialler;
	struct list entry;
	struct addr addr;
	struct event *timer;
	uint64_t last_pause_ms;
	bool skips_tls;
};

static struct call *
find(const struct dialler *dialler, const struct addr *addr)
{
	return table_get(&dialler->calls_by_addr, addr, sizeof(*addr));
}

static void
forget(struct call *call)
{
	table_remove(&call->dialler->calls_by_addr, &call->addr, sizeof(call->addr));
	list_remove(&call->entry);
	event_destroy(call->timer);
	free(call);
}

/* The peer knows pced by the address on which it listens. */
static bool
bind_source(int fd, const struct options *options, uint8_t family)
{
	struct sockaddr_storage address;

	vec_each(listen, &options->listen) {
		if (listen->addr.family == family) {
			socklen_t length = endpoint_to_sockaddr(
				&(struct endpoint){ listen->addr, 0 }, &address);

			return bind(fd, (struct sockaddr *)&address, length) == 0;
		}
	}
	return true;
}

static bool
start_connecting(struct transport *transport, const struct options *options)
{
	struct peer_settings settings = peer_settings_for(&options->peers, &transport->addr);
	struct prefix host = prefix_of_host(&transport->addr);
	struct sockaddr_storage address;
	socklen_t length = endpoint_to_sockaddr(
		&(struct endpoint){ transport->addr, settings.connect_port }, &address);

	transport->is_signed = settings.md5_key != NULL;
	transport->fd = socket(address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	return transport->fd >= 0 && bind_source(transport->fd, options, host.addr.family) &&
	       (!settings.md5_key || md5_set_key(transport->fd, &host, settings.md5_key)) &&
	       (connect(transport->fd, (struct sockaddr *)&address, length) == 0 ||
		errno == EINPROGRESS);
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct call *call = argument;
	struct daemon *daemon = call->dialler->daemon;
	const struct peer *peer = peer_find(daemon, &call->addr);
	struct transport transport = { .addr = call->addr, .is_outgoing = true };
	bool skips_tls = call->skips_tls;
	struct error why;

	/* The end of either sets the timer again. */
	if ((peer && peer->connection) ||
	    handshake_is_outgoing_to(&daemon->handshakes, &call->addr))
		return;
	call->skips_tls = false;
	if (start_connecting(&transport, daemon->options)) {
		handshake_begin(daemon, transport, skips_tls);
		return;
	}
	error_set(&why, "cannot connect: %s", strerror(errno));
	log_warning("peer %s: no session: %s", addr_text(&call->addr).s, why.text);
	statistics_note_failure(daemon, &call->addr, why.text);
	transport_close(&transport);
	dialler_try_later(call->dialler, &call->addr);
}

static struct call *
call_new(struct dialler *dialler, const struct addr *addr)
{
	struct call *call = calloc(1, sizeof(*call));

	if (!call)
		return NULL;
	*call = (struct call){ .dialler = dialler,
			       .addr = *addr,
			       .timer = evtimer_new(dialler->daemon->loop, on_timer, call) };
	list_append(&dialler->calls, &call->entry);
	if (call->timer && table_put(&dialler->calls_by_addr, &call->addr, sizeof(*addr), call))
		return call;
	forget(call);
	return NULL;
}

void
dialler_init(struct dialler *dialler, struct daemon *daemon)
{
	*dialler = (struct dialler){ .daemon = daemon };
	list_init(&dialler->calls);
}

void
dialler_stop(struct dialler *dialler)
{
	list_each(entry, &dialler->calls)
		forget(CONTAINER_OF(entry, struct call, entry));
	table_free(&dialler->calls_by_addr);
}

void
dialler_configure(struct dialler *dialler)
{
	dialler_stop(dialler);
	vec_each(rule, &dialler->daemon->options->peers.rules) {
		struct call *call;

		if (!rule->settings.connect_port)
			continue;
		call = call_new(dialler, &rule->prefix.addr);
		if (call)
			timer_set(call->timer, 0);
		else
			log_error("%s: not called: out of memory", peer_rule_text(rule).s);
	}
}

void
dialler_try_later(struct dialler *dialler, const struct addr *addr)
{
	const struct options *options = dialler->daemon->options;
	struct call *call = find(dialler, addr);

	if (!call)
		return;
	if (call->skips_tls) {
		timer_set(call->timer, 0);
		return;
	}
	call->last_pause_ms = MIN(MAX(2 * call->last_pause_ms, options->first_back_off_ms),
				  options->max_back_off_ms);
	timer_set(call->timer, call->last_pause_ms);
}

void
dialler_note_success(struct dialler *dialler, const struct addr *addr)
{
	struct call *call = find(dialler, addr);

	if (call)
		call->last_pause_ms = 0;
}

void
dialler_skip_tls_once(struct dialler *dialler, const struct addr *addr)
{
	struct call *call = find(dialler, addr);

	if (call)
		call->skips_tls = true;
}
