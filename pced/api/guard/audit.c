#include "pced/api/guard/audit.h"

#include <errno.h>
#include <event2/buffer.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/json.h"
#include "pced/api/media.h"
#include "pced/daemon.h"

#define QUOTED_BYTES 4096

struct audit {
	struct endpoint client;
	const char *path; /* without the query, where a careless client may put a token */
	size_t size, quoted;
	char body[];
};

static bool
has_text(const struct exchange *exchange)
{
	const char *type = exchange_header(exchange, "Content-Type");
	enum yang_encoding encoding;

	return (media_parse(type, &encoding) || media_parse_patch(type, &encoding)) &&
	       encoding != YANG_CBOR;
}

bool
audit_begin(struct exchange *exchange, const char *path)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(exchange->request);
	const struct sockaddr *client =
		evhttp_connection_get_addr(evhttp_request_get_connection(exchange->request));
	size_t size = evbuffer_get_length(body);
	size_t quoted = has_text(exchange) ? MIN(size, QUOTED_BYTES) : 0;
	struct audit *audit = arena_alloc(&exchange->builder.arena, 1, sizeof(*audit) + quoted);

	if (!audit || !(audit->path = arena_strdup(&exchange->builder.arena, path)))
		return false;
	if (client)
		audit->client = endpoint_from_sockaddr(client);
	audit->size = size;
	audit->quoted = (size_t)MAX(evbuffer_copyout(body, audit->body, quoted), 0);
	exchange->audit = audit;
	return true;
}

static const char *
method_name(enum evhttp_cmd_type method)
{
	switch (method) {
	case EVHTTP_REQ_PUT:
		return "PUT";
	case EVHTTP_REQ_PATCH:
		return "PATCH";
	case EVHTTP_REQ_DELETE:
		return "DELETE";
	default:
		return "POST";
	}
}

static void
put_time(struct json *json)
{
	time_t now = time(NULL);
	struct tm utc;
	char text[32];

	strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
	json_string(json, "time", text);
}

/* Only a body that was accepted is quoted: no resource takes a secret, but a client may send one.
 */
static bool
describe(FILE *out, const struct exchange *exchange, int status)
{
	const struct audit *audit = exchange->audit;
	const char *dry_run = exchange_parameter(exchange, "dry-run");
	struct json json;

	json_start(&json, out, false);
	json_object(&json, NULL);
	put_time(&json);
	if (exchange->user)
		json_string(&json, "user", exchange->user);
	json_string(&json, "client", endpoint_text(&audit->client).s);
	json_string(&json, "method", method_name(exchange->method));
	json_string(&json, "path", audit->path);
	if (dry_run && strcmp(dry_run, "true") == 0)
		json_bool(&json, "dry-run", true);
	if (status)
		json_uint(&json, "status", (uint64_t)status);
	json_uint(&json, "bytes", audit->size);
	if (status / 100 == 2 && audit->quoted)
		json_span(&json, "body", audit->body, audit->quoted);
	json_object_end(&json);
	return json_finish(&json) && fputc('\n', out) != EOF;
}

/* In one write, so that lines stay whole beside another writer's. */
static bool
append(int fd, const char *line, size_t length)
{
	errno = ENOSPC;
	if (write(fd, line, length) == (ssize_t)length)
		return true;
	log_error("cannot write to the audit log: %s", strerror(errno));
	return false;
}

void
audit_end(const struct exchange *exchange, int status)
{
	FILE *file = exchange->daemon->options->audit_file;
	char *line = NULL;
	size_t length = 0;
	FILE *out = open_memstream(&line, &length);
	bool is_whole = out && describe(out, exchange, status);

	if ((out && fclose(out) != 0) || !is_whole)
		log_error("audit: no memory for a write to %s", exchange->audit->path);
	else if (!file || !append(fileno(file), line, length))
		log_line(file ? LOG_LEVEL_ERROR : LOG_LEVEL_INFO, "audit: %.*s",
			 (int)strcspn(line, "\n"), line);
	free(line);
}
