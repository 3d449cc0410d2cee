#include "interop/pcc/router.h"

#include <errno.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "interop/pcc/groups.h"
#include "interop/pcc/lsp.h"
#include "interop/pcc/obey.h"
#include "interop/pcc/show.h"

#define CONNECT_MS 10000
#define FIRST_RETRY_MS UINT64_C(200)
#define MOST_DOUBLINGS 5U
#define LASTING_MS 5000 /* a connection that lasts this long starts the back-off afresh */
#define DEAD_TIMER_FACTOR 4
#define READ_SIZE 65536

static void
arm(struct event *timer, uint64_t delay_ms)
{
	struct timeval delay = { (time_t)(delay_ms / 1000), (suseconds_t)(delay_ms % 1000 * 1000) };

	evtimer_add(timer, &delay);
}

static void
watch_expiry(struct router *router, uint64_t now)
{
	if (router->next_expiry)
		arm(router->expiry, router->next_expiry - MIN(router->next_expiry, now));
}

static void
lose_pce(struct router *router, uint64_t now)
{
	router->lost_at = now;
	vec_each(lsp, &router->lsps)
		if (*lsp)
			lsp_lose_pce(router, *lsp, now);
	watch_expiry(router, now);
}

static void
disconnect(struct router *router)
{
	if (router->socket < 0)
		return;
	if (router->readable)
		event_free(router->readable);
	if (router->writable)
		event_free(router->writable);
	close(router->socket);
	pcep_session_free(&router->session);
	router->fleet->connected--;
	router->fleet->synchronised -= router->is_synchronised;
	router->readable = router->writable = NULL;
	router->socket = -1;
	router->has_session = router->is_synchronised = router->is_draining = false;
}

/* Up to a quarter longer for some routers than for others, so that they do not return as one. */
static uint64_t
retry_delay(const struct router *router)
{
	uint64_t delay = FIRST_RETRY_MS << MIN(router->failures, MOST_DOUBLINGS);

	return delay + delay * (uint64_t)((router - router->fleet->routers) % 64) / 256;
}

static void
drop(struct router *router, const char *why)
{
	if (router->fleet->is_stopping) {
		evtimer_del(router->timer);
	} else {
		if (router->has_session && clock_ms() - router->connected_at >= LASTING_MS)
			router->failures = 0;
		if (router->is_synchronised)
			lose_pce(router, clock_ms());
		show_disconnected(router, why);
		arm(router->timer, retry_delay(router));
		router->failures++;
	}
	disconnect(router);
}

static bool
is_passing(int error)
{
	return error == EAGAIN || error == EINTR;
}

/* Sends what the session has, and waits for whatever comes next. */
static void
flush(struct router *router, uint64_t now)
{
	struct pcep_session *session = &router->session;
	ssize_t sent = 0;
	uint64_t deadline;

	if (session->out.length)
		sent = send(router->socket, session->out.bytes, session->out.length, MSG_NOSIGNAL);
	if (sent < 0 && !is_passing(errno)) {
		drop(router, session->state == PCEP_ENDED ? session->fault.text : strerror(errno));
		return;
	}
	pcep_session_sent(session, (size_t)MAX(sent, 0), now);
	if (session->state == PCEP_ENDED && !router->fleet->is_stopping) {
		drop(router, session->fault.text);
		return;
	}
	if (session->out.length) {
		event_add(router->writable, NULL);
	} else if (session->state == PCEP_ENDED && !router->is_draining) {
		/* Closing with input unread would reset the connection, and lose our last words. */
		shutdown(router->socket, SHUT_WR);
		router->is_draining = true;
	}
	watch_expiry(router, now);
	deadline = pcep_session_deadline(session);
	if (deadline == PCEP_NEVER)
		evtimer_del(router->timer);
	else
		arm(router->timer, deadline - MIN(deadline, now));
}

static void
take_events(struct router *router, uint64_t now)
{
	struct fleet *fleet = router->fleet;
	struct pcep_message message;
	enum pcep_event event;

	do {
		arena_reset(&fleet->scratch);
		event = pcep_session_next(&router->session, now, &fleet->scratch, &message);
		if (event == PCEP_EVENT_UP) {
			router->is_synchronised = true;
			fleet->synchronised++;
			show_synchronised(router);
			lsp_synchronise(router, now);
		} else if (event == PCEP_EVENT_MESSAGE) {
			obey(router, &message, now);
		} else if (event == PCEP_EVENT_REFUSED) {
			show_refusal(router, NULL, &router->session.fault);
		}
	} while (event != PCEP_EVENT_NONE);
}

static void
on_readable(evutil_socket_t socket, UNUSED short what, void *context)
{
	struct router *router = context;
	uint8_t bytes[READ_SIZE];
	ssize_t length = recv(socket, bytes, sizeof(bytes), 0);
	uint64_t now = clock_ms();

	if (length > 0) {
		pcep_session_receive(&router->session, bytes, (size_t)length);
		take_events(router, now);
		flush(router, now);
	} else if (length == 0 || !is_passing(errno)) {
		drop(router, length ? strerror(errno) : "the PCE closed the connection");
	}
	fleet_review(router->fleet);
}

static void
start_session(struct router *router, uint64_t now)
{
	const struct fleet_settings *settings = &router->fleet->settings;
	struct pcep_session_config config = {
		.role = PCEP_ROLE_PCC,
		.local.keepalive = settings->keepalive,
		.local.dead_timer =
			(uint8_t)MIN(DEAD_TIMER_FACTOR * settings->keepalive, UINT8_MAX),
		.local.session_id = router->session_id++,
		.local.is_stateful = !settings->is_stateless,
		.local.stateful_flags = PCEP_STATEFUL_UPDATE | PCEP_STATEFUL_INITIATE |
					PCEP_STATEFUL_TRIGGERED_RESYNC,
		.local.setup_types = PCEP_BIT(PCEP_SETUP_RSVP_TE) | PCEP_BIT(PCEP_SETUP_SR) |
				     PCEP_BIT(PCEP_SETUP_SRV6),
		.local.sr_flags = PCEP_SR_CAPABILITY_ALGORITHM |
				  (settings->msd ? 0 : PCEP_SR_CAPABILITY_NO_LIMIT),
		.local.msd = settings->msd,
		.local.srv6_flags = PCEP_SRV6_CAPABILITY_ALGORITHM,
		.local.srv6_msds.encapsulation = settings->msd,
	};

	groups_offer(settings, &config.local);
	pcep_session_start(&router->session, &config, now);
	router->has_session = true;
	router->connected_at = now;
	event_add(router->readable, NULL);
}

static void
on_writable(evutil_socket_t socket, UNUSED short what, void *context)
{
	struct router *router = context;
	uint64_t now = clock_ms();
	int error = 0;

	if (!router->has_session) {
		if (getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){ sizeof(error) }))
			error = errno;
		if (!error)
			start_session(router, now);
	}
	if (error)
		drop(router, strerror(error));
	else
		flush(router, now);
	fleet_review(router->fleet);
}

static bool
open_socket(struct router *router)
{
	struct fleet *fleet = router->fleet;
	struct sockaddr_storage local;
	socklen_t length;

	router->socket = socket(fleet->settings.pce.addr.family == ADDR_IPV6 ? AF_INET6 : AF_INET,
				SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (router->socket < 0)
		return false;
	fleet->connected++;
	router->readable =
		event_new(fleet->loop, router->socket, EV_READ | EV_PERSIST, on_readable, router);
	router->writable = event_new(fleet->loop, router->socket, EV_WRITE, on_writable, router);
	if (!router->readable || !router->writable ||
	    setsockopt(router->socket, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int)) != 0)
		return false;
	if (router->source.family == ADDR_NONE)
		return true;
	length = endpoint_to_sockaddr(&(struct endpoint){ router->source, 0 }, &local);
	return bind(router->socket, (struct sockaddr *)&local, length) == 0;
}

static void
dial(struct router *router)
{
	struct sockaddr_storage pce;
	socklen_t length = endpoint_to_sockaddr(&router->fleet->settings.pce, &pce);

	if (!open_socket(router)) {
		fleet_abort(router->fleet, "cannot open a socket%s%s: %s",
			    router->source.family ? " at " : "",
			    router->source.family ? addr_text(&router->source).s : "",
			    strerror(errno));
	} else if (connect(router->socket, (struct sockaddr *)&pce, length) &&
		   errno != EINPROGRESS) {
		drop(router, strerror(errno));
	} else {
		event_add(router->writable, NULL);
		arm(router->timer, CONNECT_MS);
	}
}

static void
on_timer(UNUSED evutil_socket_t none, UNUSED short what, void *context)
{
	struct router *router = context;
	uint64_t now = clock_ms();

	if (router->socket < 0) {
		dial(router);
	} else if (!router->has_session) {
		drop(router, strerror(ETIMEDOUT));
	} else {
		pcep_session_tick(&router->session, now);
		flush(router, now);
	}
	fleet_review(router->fleet);
}

static void
on_expiry(UNUSED evutil_socket_t none, UNUSED short what, void *context)
{
	struct router *router = context;
	uint64_t now = clock_ms();

	lsp_expire(router, now);
	if (router->has_session)
		flush(router, now);
	else
		watch_expiry(router, now);
	fleet_review(router->fleet);
}

bool
router_start(struct router *router, uint64_t delay_ms)
{
	router->timer = evtimer_new(router->fleet->loop, on_timer, router);
	router->expiry = evtimer_new(router->fleet->loop, on_expiry, router);
	if (router->timer)
		arm(router->timer, delay_ms);
	return router->timer && router->expiry;
}

void
router_stop(struct router *router)
{
	if (router->has_session) {
		pcep_session_close(&router->session, PCEP_CLOSE_UNEXPLAINED, "stopping");
		flush(router, clock_ms());
	} else {
		drop(router, "stopping");
	}
}

void
router_free(struct router *router)
{
	disconnect(router);
	if (router->timer)
		event_free(router->timer);
	if (router->expiry)
		event_free(router->expiry);
	lsp_free_all(router);
}
