#include "pced/peer/listener.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "pced/daemon.h"
#include "pced/peer/peer.h"
#include "pced/secure/md5.h"

#define MAX_WAITING 16384
#define PAUSE_MS 1000

static bool
is_known(const struct daemon *daemon, const struct addr *addr)
{
	struct prefix host = prefix_of_host(addr);
	size_t owners = 0;

	vec_each(prefix, &daemon->options->allow)
		if (prefix_contains(prefix, addr))
			return true;
	if (daemon_is_ready(daemon))
		ted_addresses_in(daemon->ledger.snapshot->graph, &host, &owners);
	return owners > 0 || addr_is_loopback(addr) || peer_find(daemon, addr);
}

static void
turn_away(struct caller caller, const char *why)
{
	log_warning("peer %s: refused: %s", addr_text(&caller.addr).s, why);
	close(caller.fd);
}

static void
receive(struct listeners *listeners, struct caller caller)
{
	struct daemon *daemon = listeners->daemon;
	struct peer_settings settings = peer_settings_for(&daemon->options->peers, &caller.addr);
	struct transport transport = { .fd = caller.fd,
				       .addr = caller.addr,
				       .is_signed = caller.is_signed };

	if (settings.admission == ADMIT_NEVER)
		turn_away(caller, "the configuration does not admit it");
	else if (settings.md5_key && !caller.is_signed)
		turn_away(caller, "it connected before it had an MD5 key");
	else if (settings.admission == ADMIT_ALWAYS || is_known(daemon, &caller.addr))
		handshake_begin(daemon, transport, false);
	else if (daemon_is_ready(daemon) || listeners->waiting.count >= MAX_WAITING ||
		 !vec_push(&listeners->waiting, caller))
		turn_away(caller,
			  "no node of the topology has that address, and no --allow covers it");
}

void
listeners_admit_waiting(struct listeners *listeners)
{
	vec_each(caller, &listeners->waiting)
		receive(listeners, *caller);
	vec_free(&listeners->waiting);
}

static void
on_accept(UNUSED struct evconnlistener *socket, evutil_socket_t fd, struct sockaddr *from,
	  UNUSED int length, void *argument)
{
	struct listeners *listeners = argument;
	struct addr addr = endpoint_from_sockaddr(from).addr;
	const char *key = peer_settings_for(&listeners->daemon->options->peers, &addr).md5_key;

	receive(listeners, (struct caller){ fd, addr, key != NULL });
}

/* Typically for want of descriptors; trying again at once would only spin. */
static void
pause_socket(struct evconnlistener *socket)
{
	log_error("cannot accept a connection: %s", strerror(errno));
	evconnlistener_disable(socket);
}

static void
on_accept_error(struct evconnlistener *socket, void *argument)
{
	struct listeners *listeners = argument;

	pause_socket(socket);
	timer_set(listeners->resume, PAUSE_MS);
}

static void
on_resume(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct listeners *listeners = argument;

	vec_each(socket, &listeners->sockets)
		evconnlistener_enable(*socket);
}

/* Not yet listening.  -1, with errno set, on failure. */
static int
bind_socket(const struct endpoint *endpoint, bool is_ipv6_only)
{
	struct sockaddr_storage address;
	socklen_t length = endpoint_to_sockaddr(endpoint, &address);
	int fd = socket(address.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), failure;

	if (fd < 0)
		return -1;
	setsockopt(fd, SOL_SOCKET, SO_KEEPALIVE, &(int){ 1 }, sizeof(int));
	if (evutil_make_listen_socket_reuseable(fd) == 0 &&
	    (!is_ipv6_only || evutil_make_listen_socket_ipv6only(fd) == 0) &&
	    bind(fd, (struct sockaddr *)&address, length) == 0)
		return fd;
	failure = errno;
	close(fd);
	errno = failure;
	return -1;
}

struct endpoint
listener_endpoint(struct evconnlistener *socket)
{
	struct sockaddr_storage address = { 0 };

	getsockname(evconnlistener_get_fd(socket), (struct sockaddr *)&address,
		    &(socklen_t){ sizeof(address) });
	return endpoint_from_sockaddr((struct sockaddr *)&address);
}

/* The keys come first, so that no caller can slip in unsigned. */
static struct evconnlistener *
open_socket(struct event_base *loop, const char *protocol, const struct endpoint *endpoint,
	    bool is_ipv6_only, const struct peer_rules *keys, struct error *error)
{
	int fd = bind_socket(endpoint, is_ipv6_only);
	struct evconnlistener *socket = NULL;
	struct endpoint bound;

	if (fd >= 0 && keys && !md5_follow_rules(fd, NULL, keys, error)) {
		close(fd);
		return NULL;
	}
	if (fd >= 0)
		socket = evconnlistener_new(loop, NULL, NULL,
					    LEV_OPT_CLOSE_ON_FREE | LEV_OPT_CLOSE_ON_EXEC,
					    SOMAXCONN, fd);
	if (!socket) {
		error_set(error, "cannot listen for %s on %s: %s", protocol,
			  endpoint_text(endpoint).s, strerror(errno));
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	bound = listener_endpoint(socket);
	log_info("%s listening on %s", protocol, endpoint_text(&bound).s);
	return socket;
}

static void
on_lone_resume(UNUSED evutil_socket_t fd, UNUSED short what, void *socket)
{
	evconnlistener_enable(socket);
}

/* The argument belongs to whoever takes the connections, so it cannot lead to a timer of ours. */
static void
on_lone_error(struct evconnlistener *socket, UNUSED void *argument)
{
	struct timeval pause = { .tv_sec = PAUSE_MS / 1000 };

	pause_socket(socket);
	if (event_base_once(evconnlistener_get_base(socket), -1, EV_TIMEOUT, on_lone_resume, socket,
			    &pause) != 0)
		evconnlistener_enable(socket);
}

struct evconnlistener *
listener_bind(struct event_base *loop, const char *protocol, const struct endpoint *endpoint,
	      struct error *error)
{
	struct evconnlistener *socket = open_socket(loop, protocol, endpoint, false, NULL, error);

	if (socket)
		evconnlistener_set_error_cb(socket, on_lone_error);
	return socket;
}

/* [::] takes IPv4 too, unless that has a socket of its own on the same port. */
static bool
leaves_ipv4_out(const struct options *options, const struct endpoint *endpoint)
{
	vec_each(other, &options->listen)
		if (endpoint->addr.family == ADDR_IPV6 && other->addr.family == ADDR_IPV4 &&
		    other->port == endpoint->port)
			return true;
	return false;
}

bool
listeners_open(struct listeners *listeners, struct daemon *daemon, struct error *error)
{
	const struct options *options = daemon->options;

	*listeners =
		(struct listeners){ .daemon = daemon,
				    .resume = evtimer_new(daemon->loop, on_resume, listeners) };
	if (!listeners->resume || !vec_reserve(&listeners->sockets, options->listen.count))
		return error_no_memory(error);
	vec_each(endpoint, &options->listen) {
		struct evconnlistener *socket =
			open_socket(daemon->loop, "PCEP", endpoint,
				    leaves_ipv4_out(options, endpoint), &options->peers, error);

		if (!socket)
			return false;
		listeners->sockets.items[listeners->sockets.count++] = socket;
		evconnlistener_set_cb(socket, on_accept, listeners);
		evconnlistener_set_error_cb(socket, on_accept_error);
	}
	return true;
}

bool
listeners_change_keys(struct listeners *listeners, const struct peer_rules *old,
		      const struct peer_rules *rules, struct error *error)
{
	vec_each(socket, &listeners->sockets)
		if (!md5_follow_rules(evconnlistener_get_fd(*socket), old, rules, error))
			return false;
	return true;
}

void
listeners_close(struct listeners *listeners)
{
	vec_each(socket, &listeners->sockets)
		evconnlistener_free(*socket);
	vec_each(caller, &listeners->waiting)
		close(caller->fd);
	vec_free(&listeners->sockets);
	vec_free(&listeners->waiting);
	event_destroy(listeners->resume);
	listeners->resume = NULL;
}
