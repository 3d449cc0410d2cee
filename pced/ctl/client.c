#include "pced/ctl/client.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent_ssl.h>
#include <event2/event.h>
#include <event2/keyvalq_struct.h>
#include <openssl/err.h>
#include <signal.h>
#include <string.h>

#include "base/clock.h"
#include "pced/api/contact.h"
#include "pced/ctl/progress.h"
#include "pced/secure/tls.h"

#define PATIENCE_SECONDS 60
#define TICK_US 200000
#define JSON "application/yang-data+json"

struct client {
	struct contact contact;
	char host[256]; /* without an IPv6 address's brackets */
	char authority[272];
	uint16_t port;
	bool is_https;

	struct event_base *loop;
	SSL_CTX *context;
	struct evhttp_connection *connection;
	struct client_request request;
	struct client_reply *reply;
	uint64_t started_at;
	bool is_done, has_failed;
	struct error why;
};

static bool
find_daemon(const struct ctl_options *options, struct contact *contact, struct error *error)
{
	const char *token = getenv("PCED_TOKEN"), *url = options->url;
	struct contact local;

	if (!url)
		return options->state_dir ? contact_in_state_dir(options->state_dir, contact, error)
					  : contact_find(NULL, contact, error);
	if (snprintf(contact->url, sizeof(contact->url), "%s", url) >= (int)sizeof(contact->url))
		return error_set(error, "--url %s: it is too long", url);
	if (*url && url[strlen(url) - 1] == '/')
		contact->url[strlen(url) - 1] = '\0';
	if (contact_find(contact->url, &local, error))
		*contact = local;
	if (options->state_dir)
		return token_read(&contact->token, options->state_dir, error);
	if (token && *token)
		snprintf(contact->token.text, sizeof(contact->token.text), "%s", token);
	return contact->token.text[0] != '\0';
}

static bool
is_loopback(const char *host)
{
	struct addr addr;

	return addr_parse(host, &addr) ? addr_is_loopback(&addr) : strcmp(host, "localhost") == 0;
}

static bool
take_url(struct client *client, const struct evhttp_uri *uri, struct error *error)
{
	const char *scheme = uri ? evhttp_uri_get_scheme(uri) : NULL;
	const char *host = uri ? evhttp_uri_get_host(uri) : NULL;

	if (!scheme || !host || !*host || *evhttp_uri_get_path(uri) ||
	    (strcmp(scheme, "http") != 0 && strcmp(scheme, "https") != 0))
		return error_set(error, "expected a URL such as https://pce.example:8189");
	client->is_https = strcmp(scheme, "https") == 0;
	client->port = client->is_https ? 443 : 80;
	if (evhttp_uri_get_port(uri) > 0)
		client->port = (uint16_t)evhttp_uri_get_port(uri);
	snprintf(client->authority, sizeof(client->authority), "%s:%u", host, client->port);
	host += *host == '[';
	snprintf(client->host, sizeof(client->host), "%.*s", (int)strcspn(host, "]"), host);
	return client->is_https || is_loopback(client->host) ||
	       error_set(error, "beyond loopback the token is sent only by https");
}

static bool
parse_url(struct client *client, struct error *error)
{
	struct evhttp_uri *uri = evhttp_uri_parse(client->contact.url);
	bool ok = take_url(client, uri, error);

	if (uri)
		evhttp_uri_free(uri);
	return ok;
}

/* A local daemon has told us its certificate, which need not name loopback. */
static int
verify(X509_STORE_CTX *store, void *argument)
{
	struct client *client = argument;
	const char *expected = client->contact.fingerprint;

	if (*expected)
		return strcmp(tls_identity_of(X509_STORE_CTX_get0_cert(store)).fingerprint,
			      expected) == 0 ||
		       error_set(&client->why, "its certificate is not the local daemon's");
	return X509_verify_cert(store) == 1 ||
	       error_set(&client->why, "its certificate is not trusted: %s; see --cacert",
			 X509_verify_cert_error_string(X509_STORE_CTX_get_error(store)));
}

static SSL *
new_tls(struct client *client, const char *authorities, struct error *error)
{
	SSL_CTX *context = client->context = SSL_CTX_new(TLS_client_method());
	struct addr addr;
	SSL *tls;

	if (!context || !SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) ||
	    !(authorities ? SSL_CTX_load_verify_file(context, authorities)
			  : SSL_CTX_set_default_verify_paths(context))) {
		error_set(error, "%s: %s", authorities ? authorities : "TLS", tls_failure());
		return NULL;
	}
	SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
	SSL_CTX_set_cert_verify_callback(context, verify, client);
	tls = SSL_new(context);
	if (tls && SSL_set1_host(tls, client->host) &&
	    (addr_parse(client->host, &addr) || SSL_set_tlsext_host_name(tls, client->host)))
		return tls;
	SSL_free(tls);
	error_no_memory(error);
	return NULL;
}

static bool
prepare(struct client *client, const struct ctl_options *options, struct error *error)
{
	struct bufferevent *channel = NULL;

	client->loop = event_base_new();
	if (!client->loop)
		return error_no_memory(error);
	if (client->is_https) {
		SSL *tls = new_tls(client, options->cacert, error);

		if (!tls)
			return false;
		channel = bufferevent_openssl_socket_new(
			client->loop, -1, tls, BUFFEREVENT_SSL_CONNECTING,
			BEV_OPT_CLOSE_ON_FREE | BEV_OPT_DEFER_CALLBACKS);
		if (!channel)
			return error_no_memory(error);
	}
	client->connection = evhttp_connection_base_bufferevent_new(client->loop, NULL, channel,
								    client->host, client->port);
	if (!client->connection)
		return error_no_memory(error);
	evhttp_connection_set_timeout(client->connection, client->request.patience_seconds);
	return true;
}

static void
on_piece(struct evhttp_request *request, void *argument)
{
	struct client *client = argument;
	const struct client_follower *follower = client->request.follower;
	struct evbuffer *piece = evhttp_request_get_input_buffer(request);
	size_t length = evbuffer_get_length(piece);
	const unsigned char *bytes = evbuffer_pullup(piece, -1);

	if (follower && evhttp_request_get_response_code(request) == HTTP_OK) {
		error_set(&client->why, "the connection is lost; has pced stopped?");
		if (bytes && !follower->take(follower->argument, bytes, length)) {
			client->has_failed = !error_set(&client->why, "cannot print its events");
			event_base_loopbreak(client->loop);
		}
	} else if (length && (!bytes || fwrite(bytes, 1, length, client->reply->body) != length)) {
		client->has_failed =
			!error_set(&client->why, "cannot keep the reply: %s", strerror(errno));
	}
}

static void
on_error(enum evhttp_request_error cause, void *argument)
{
	struct client *client = argument;

	client->has_failed = true;
	if (cause == EVREQ_HTTP_TIMEOUT)
		error_set(&client->why, "no answer within %d s", client->request.patience_seconds);
}

static void
on_done(struct evhttp_request *request, void *argument)
{
	struct client *client = argument;
	struct evkeyval *header =
		request ? evhttp_request_get_input_headers(request)->tqh_first : NULL;

	for (; header; header = header->next.tqe_next)
		if (strcasecmp(header->key, "Pced-Warning") == 0)
			warnings_add(&client->reply->warnings, "%s", header->value);
	client->reply->status = request ? evhttp_request_get_response_code(request) : 0;
	client->is_done = true;
	event_base_loopbreak(client->loop);
}

static void
on_tick(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	const struct client *client = argument;
	size_t length = client->request.length;
	size_t unsent = evbuffer_get_length(
		bufferevent_get_output(evhttp_connection_get_bufferevent(client->connection)));
	long received = ftell(client->reply->body);

	if (unsent && unsent < length)
		progress_show(client->started_at, "sending, %zu%%", 100 - 100 * unsent / length);
	else if (received > 0)
		progress_show(client->started_at, "receiving, %ld kB", received / 1000);
	else
		progress_show(client->started_at, "waiting for pced");
}

static bool
fill_in(struct evhttp_request *request, const struct client *client)
{
	const struct client_request *wish = &client->request;
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);
	char credentials[sizeof(client->contact.token) + 8];
	char length[24];

	/* libevent states it by itself only for POST and PUT. */
	snprintf(length, sizeof(length), "%zu", wish->length);
	snprintf(credentials, sizeof(credentials), "Bearer %s", client->contact.token.text);
	evhttp_request_set_chunked_cb(request, on_piece);
	evhttp_request_set_error_cb(request, on_error);
	return evhttp_add_header(headers, "Host", client->authority) == 0 &&
	       evhttp_add_header(headers, "Authorization", credentials) == 0 &&
	       evhttp_add_header(headers, "Accept", wish->accept ? wish->accept : JSON) == 0 &&
	       (!wish->body ||
		(evhttp_add_header(headers, "Content-Type", wish->type ? wish->type : JSON) == 0 &&
		 evhttp_add_header(headers, "Content-Length", length) == 0 &&
		 evbuffer_add_reference(evhttp_request_get_output_buffer(request), wish->body,
					wish->length, NULL, NULL) == 0));
}

/* Without memory for a timer, it shows no progress. */
static void
await_reply(struct client *client)
{
	struct event *tick = event_new(client->loop, -1, EV_PERSIST, on_tick, client);

	client->started_at = clock_ms();
	if (tick && !client->request.is_quiet && !client->request.follower)
		evtimer_add(tick, &(struct timeval){ .tv_usec = TICK_US });
	event_base_dispatch(client->loop);
	if (tick)
		event_free(tick);
	progress_clear();
}

static bool
converse(struct client *client, struct error *error)
{
	struct evhttp_request *request = evhttp_request_new(on_done, client);

	if (!request || !fill_in(request, client)) {
		if (request)
			evhttp_request_free(request);
		return error_set(error, "cannot make the request");
	}
	if (evhttp_make_request(client->connection, request, client->request.method,
				client->request.target) == 0 &&
	    !client->is_done)
		await_reply(client);
	if (client->reply->status && !client->has_failed)
		return fseek(client->reply->body, 0, SEEK_SET) == 0 ||
		       error_set(error, "cannot keep the reply: %s", strerror(errno));
	return error_set(error, "%s",
			 client->why.text[0] ? client->why.text
					     : "no whole answer; is pced running there?");
}

bool
client_send(const struct ctl_options *options, struct client_request request,
	    struct client_reply *reply, struct error *error)
{
	struct client client = { .request = request, .reply = reply };
	void (*on_broken_pipe)(int);
	bool ok;

	if (!request.patience_seconds)
		client.request.patience_seconds = PATIENCE_SECONDS;
	if (!find_daemon(options, &client.contact, &client.why))
		return error_set(error, "%s%s%s", client.why.text, request.advice ? "; " : "",
				 request.advice ? request.advice : "");
	client.why.text[0] = '\0';
	*reply = (struct client_reply){ .body = tmpfile() };
	if (!reply->body)
		return error_set(error, "cannot make a temporary file: %s", strerror(errno));
	on_broken_pipe = signal(SIGPIPE, SIG_IGN);
	ok = parse_url(&client, error) && prepare(&client, options, error) &&
	     converse(&client, error);
	if (client.connection)
		evhttp_connection_free(client.connection);
	if (client.loop)
		event_base_free(client.loop);
	SSL_CTX_free(client.context);
	signal(SIGPIPE, on_broken_pipe);
	if (!ok)
		client_reply_free(reply);
	return ok || error_locate(error, "%s", client.contact.url);
}

void
client_reply_free(struct client_reply *reply)
{
	fclose(reply->body);
	warnings_free(&reply->warnings);
}
