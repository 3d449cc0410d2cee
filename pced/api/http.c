#include "pced/api/http.h"

#include <event2/buffer.h>
#include <event2/bufferevent_ssl.h>
#include <event2/http.h>
#include <string.h>

#include "pced/daemon.h"

#define HTTP_UNAUTHORIZED 401
#define MAX_REQUEST 16384
#define IDLE_SECONDS 30

static void
respond(struct evhttp_request *request, int status, const char *text)
{
	evhttp_add_header(evhttp_request_get_output_headers(request), "Content-Type",
			  "text/plain; charset=utf-8");
	if (evhttp_request_get_command(request) != EVHTTP_REQ_HEAD)
		evbuffer_add(evhttp_request_get_output_buffer(request), text, strlen(text));
	evhttp_send_reply(request, status, NULL, NULL);
}

static void
serve_health(struct evhttp_request *request, const struct daemon *daemon)
{
	if (daemon->is_stopping)
		respond(request, HTTP_SERVUNAVAIL, "stopping\n");
	else if (!daemon_is_ready(daemon))
		respond(request, HTTP_SERVUNAVAIL, "the topology is loading\n");
	else
		respond(request, HTTP_OK, "ok\n");
}

static void
serve_metrics(struct evhttp_request *request, const struct daemon *daemon)
{
	struct writer text = { 0 };

	metrics_print(&text, daemon);
	respond(request, text.failed ? HTTP_INTERNAL : HTTP_OK, wr_text(&text));
	wr_free(&text);
}

static void
on_request(struct evhttp_request *request, void *argument)
{
	const struct http *http = argument;
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(request));
	const char *credentials =
		evhttp_find_header(evhttp_request_get_input_headers(request), "Authorization");

	if (path && strcmp(path, "/healthz") == 0) {
		serve_health(request, http->daemon);
	} else if (!token_admits(&http->token, credentials)) {
		evhttp_add_header(evhttp_request_get_output_headers(request), "WWW-Authenticate",
				  "Bearer");
		respond(request, HTTP_UNAUTHORIZED,
			"send \"Authorization: Bearer TOKEN\", with the token in pced's "
			"--state-dir\n");
	} else if (path && strcmp(path, "/metrics") == 0) {
		serve_metrics(request, http->daemon);
	} else {
		respond(request, HTTP_NOTFOUND, "this version serves /healthz and /metrics\n");
	}
}

/* With NULL, libevent serves the connection in the clear. */
static struct bufferevent *
wrap_connection(struct event_base *loop, void *argument)
{
	const struct http *http = argument;
	SSL_CTX *context = http->daemon->options->http_tls;
	SSL *tls = context ? SSL_new(context) : NULL;

	return tls ? bufferevent_openssl_socket_new(loop, -1, tls, BUFFEREVENT_SSL_ACCEPTING,
						    BEV_OPT_CLOSE_ON_FREE)
		   : NULL;
}

bool
http_open(struct http *http, struct daemon *daemon, struct error *error)
{
	const struct options *options = daemon->options;
	struct evconnlistener *socket;

	*http = (struct http){ .daemon = daemon, .server = evhttp_new(daemon->loop) };
	if (!http->server)
		return error_no_memory(error);
	if (options->state_dir && !token_load(&http->token, options->state_dir, error))
		return false;
	evhttp_set_allowed_methods(http->server, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD);
	evhttp_set_max_headers_size(http->server, MAX_REQUEST);
	evhttp_set_max_body_size(http->server, MAX_REQUEST);
	evhttp_set_timeout(http->server, IDLE_SECONDS);
	evhttp_set_bevcb(http->server, wrap_connection, http);
	evhttp_set_gencb(http->server, on_request, http);
	socket = listener_bind(daemon->loop, "HTTP", &options->http, error);
	if (!socket)
		return false;
	if (evhttp_bind_listener(http->server, socket))
		return true;
	evconnlistener_free(socket);
	return error_no_memory(error);
}

void
http_close(struct http *http)
{
	if (http->server)
		evhttp_free(http->server);
}
