#include "pced/api/http.h"

#include <event2/bufferevent_ssl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "pced/api/media.h"
#include "pced/api/metrics/metrics.h"
#include "pced/api/restconf.h"
#include "pced/daemon.h"

#define MAX_HEADERS 16384
#define IDLE_SECONDS 30

/* A body that is too large by no more than this is read, so that the refusal can be RESTCONF's. */
#define BODY_GRACE (1 << 20)

static void
reply_text(struct exchange *exchange, int status, const char *media_type, const char *text)
{
	struct writer body = { 0 };

	wr_printf(&body, "%s\n", text);
	exchange_reply_with(exchange, status, media_type, &body);
}

static const char *
trouble_of(const struct daemon *daemon)
{
	if (daemon->is_stopping)
		return "stopping";
	if (!daemon_is_ready(daemon))
		return "the topology is loading";
	return daemon->is_configured ? NULL : "the configuration is loading";
}

static void
serve_health(struct exchange *exchange)
{
	const char *trouble = trouble_of(exchange->daemon);

	reply_text(exchange, trouble ? HTTP_SERVUNAVAIL : HTTP_OK, "text/plain; charset=utf-8",
		   trouble ? trouble : "ok");
}

/* RFC 8040 section 3.1 */
static void
serve_host_meta(struct exchange *exchange)
{
	reply_text(exchange, HTTP_OK, "application/xrd+xml",
		   "<XRD xmlns=\"http://docs.oasis-open.org/ns/xri/xrd-1.0\">"
		   "<Link rel=\"restconf\" href=\"/restconf\"/></XRD>");
}

static const struct page {
	const char *path;
	void (*serve)(struct exchange *exchange);
	bool is_public;
} pages[] = {
	{ "/healthz", serve_health, true },
	{ "/.well-known/host-meta", serve_host_meta, true },
	{ "/metrics", metrics_serve, false },
};

static const struct page *
find_page(const char *path)
{
	for (size_t i = 0; i < COUNT_OF(pages); i++)
		if (strcmp(path, pages[i].path) == 0)
			return &pages[i];
	return NULL;
}

/* For an error too, the client should get an encoding that it reads. */
static void
guess_encoding(struct exchange *exchange)
{
	const char *type = exchange_header(exchange, "Content-Type");
	enum yang_encoding encoding = YANG_JSON;

	if (media_parse(type, &encoding) || media_parse_patch(type, &encoding))
		exchange->encoding = encoding;
	if (media_negotiate(exchange_header(exchange, "Accept"), &encoding))
		exchange->encoding = encoding;
}

static void
route(struct exchange *exchange, struct http *http, const char *path)
{
	static const char root[] = RESTCONF_ROOT;
	const struct page *page = find_page(path);

	guess_encoding(exchange);
	if (!(page && page->is_public) && !guard_admit(&http->guard, exchange, path))
		return;
	if (strncmp(path, root, strlen(root)) == 0)
		restconf_serve(exchange, path + strlen(root));
	else if (!page)
		exchange_fail(exchange, API_NOT_FOUND,
			      "pced serves /restconf, /metrics and /healthz");
	else if (restconf_check_method(exchange, READING_METHODS))
		page->serve(exchange);
}

static void
on_request(struct evhttp_request *request, void *argument)
{
	struct http *http = argument;
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));
	struct exchange *exchange = exchange_new(http->daemon, request);

	if (exchange)
		route(exchange, http, path ? path : "");
}

/* With NULL, libevent serves the connection in the clear. */
static struct bufferevent *
wrap_connection(struct event_base *loop, void *argument)
{
	const struct http *http = argument;
	SSL_CTX *context = http->daemon->options->http_tls;
	SSL *tls = context ? SSL_new(context) : NULL;

	if (!tls)
		return NULL;
	guard_greet(tls, http->daemon);
	return bufferevent_openssl_socket_new(loop, -1, tls, BUFFEREVENT_SSL_ACCEPTING,
					      BEV_OPT_CLOSE_ON_FREE);
}

static bool
listen_for_http(struct http *http, struct error *error)
{
	struct evconnlistener *socket =
		listener_bind(http->daemon->loop, "HTTP", &http->daemon->options->http, error);

	if (!socket)
		return false;
	http->endpoint = listener_endpoint(socket);
	/* Connections inherit it.  The last slice of a reply would wait for a delayed ACK. */
	setsockopt(evconnlistener_get_fd(socket), IPPROTO_TCP, TCP_NODELAY, &(int){ 1 },
		   sizeof(int));
	if (evhttp_bind_listener(http->server, socket))
		return true;
	evconnlistener_free(socket);
	return error_no_memory(error);
}

bool
http_open(struct http *http, struct daemon *daemon, struct error *error)
{
	const char *state_dir = daemon->options->state_dir;

	*http = (struct http){ .daemon = daemon, .server = evhttp_new(daemon->loop) };
	list_init(&http->exchanges);
	if (!http->server)
		return error_no_memory(error);
	if (!(state_dir ? token_load(&http->token, state_dir, error)
			: token_make(&http->token, error)))
		return false;
	evhttp_set_allowed_methods(http->server, READING_METHODS | EVHTTP_REQ_OPTIONS |
							 EVHTTP_REQ_POST | EVHTTP_REQ_PUT |
							 EVHTTP_REQ_PATCH | EVHTTP_REQ_DELETE);
	evhttp_set_default_content_type(http->server, NULL);
	evhttp_set_max_headers_size(http->server, MAX_HEADERS);
	evhttp_set_timeout(http->server, IDLE_SECONDS);
	evhttp_set_bevcb(http->server, wrap_connection, http);
	evhttp_set_gencb(http->server, on_request, http);
	if (!listen_for_http(http, error))
		return false;
	http_configure(http);
	return true;
}

static void
publish(struct http *http)
{
	const struct options *options = http->daemon->options;
	struct endpoint local = http->endpoint;
	struct contact contact = { .token = http->token };
	struct error error;

	if (addr_is_unspecified(&local.addr))
		local.addr = local.addr.family == ADDR_IPV6
				     ? (struct addr){ ADDR_IPV6, { [15] = 1 } }
				     : addr_from_u32(0x7f000001);
	snprintf(contact.url, sizeof(contact.url), "%s://%s", options->http_tls ? "https" : "http",
		 endpoint_text(&local).s);
	if (options->http_tls)
		snprintf(contact.fingerprint, sizeof(contact.fingerprint), "%s",
			 tls_identity_of(SSL_CTX_get0_certificate(options->http_tls)).fingerprint);
	if (options->state_dir && !realpath(options->state_dir, contact.state_dir))
		contact.state_dir[0] = '\0';
	if (!contact_publish(&http->contact, &contact, options->state_dir, &error))
		log_warning("pcectl may not find this daemon by itself: %s", error.text);
}

void
http_configure(struct http *http)
{
	evhttp_set_max_body_size(http->server,
				 (ev_ssize_t)http->daemon->options->http_max_body + BODY_GRACE);
	publish(http);
}

void
http_close(struct http *http)
{
	if (!http->server)
		return;
	contact_withdraw(&http->contact);
	evhttp_free(http->server);
	list_each(entry, &http->exchanges)
		exchange_end(CONTAINER_OF(entry, struct exchange, entry));
	guard_free(&http->guard);
}
