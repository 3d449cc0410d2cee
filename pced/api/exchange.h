/*
 * One RESTCONF request and its reply (RFC 8040).  A handler ends the exchange with exactly one
 * reply, at once or later; that frees it.  A reply to a client that has left is dropped.
 */
#ifndef PCED_API_EXCHANGE_H
#define PCED_API_EXCHANGE_H

#include <event2/http.h>
#include <event2/keyvalq_struct.h>

#include "base/list.h"
#include "yang/build.h"
#include "yang/encoding.h"
#include "yang/report.h"

enum {
	STATUS_OK = 200,
	STATUS_CREATED = 201,
	STATUS_NO_CONTENT = 204,
	STATUS_NOT_MODIFIED = 304,
};

/* Each is a status and an error-tag (RFC 8040 section 7). */
enum api_error {
	API_INVALID,
	API_MALFORMED,
	API_UNKNOWN_MEMBER,
	API_MISSING_MEMBER,
	API_UNAUTHORISED,
	API_FORBIDDEN,
	API_NOT_FOUND,
	API_WRONG_METHOD,
	API_NOT_ACCEPTABLE,
	API_EXISTS,
	API_IN_THE_WAY, /* the request is sound, but the present state rules it out */
	API_STALE,
	API_TOO_BIG,
	API_WRONG_MEDIA,
	API_TOO_OFTEN,
	API_FAILED,
	API_UNSUPPORTED,
	API_UNAVAILABLE,
};

/* RFC 8527 section 3.1 */
enum api_datastore {
	API_UNIFIED, /* /restconf/data: the running datastore, and the state */
	API_RUNNING,
	API_INTENDED,
	API_OPERATIONAL,
};

struct exchange {
	struct daemon *daemon;
	struct list entry;
	struct evhttp_request *request; /* NULL once the client has left */
	const char *user;               /* NULL for a stranger; lasts as long as the daemon */
	bool may_write;                 /* by the user's role */
	const struct audit *audit;      /* NULL unless it tries to write */
	enum evhttp_cmd_type method;
	enum yang_encoding encoding; /* of the reply */
	enum api_datastore datastore;
	struct evkeyvalq query;
	const char *const *keys;       /* for an action, those of its entry, which exists */
	const char *const *outer_keys; /* and those of the outermost entry above it */
	struct yang_builder builder;   /* whose arena also serves whatever lasts as long */

	/* If set, is called when the client leaves, and must end the exchange. */
	void (*abandon)(void *argument);
	void *argument;
};

/* NULL, after a bare reply, without memory. */
struct exchange *exchange_new(struct daemon *daemon, struct evhttp_request *request);

/* NULL if the request lacks it. */
const char *exchange_header(const struct exchange *exchange, const char *name);
const char *exchange_parameter(const struct exchange *exchange, const char *name);
void exchange_set_header(struct exchange *exchange, const char *name, const char *value);

/* Appends the scheme and the authority by which the client has come. */
void exchange_write_origin(const struct exchange *exchange, struct writer *out);

/* With no body. */
void exchange_reply(struct exchange *exchange, int status);

/* Frees `body`.  A NULL `media_type` is YANG data in the exchange's encoding. */
void exchange_reply_with(struct exchange *exchange, int status, const char *media_type,
			 struct writer *body);

/* With one member of an object from the exchange's builder; see yang_write_part(). */
void exchange_reply_data(struct exchange *exchange, const struct yang_data *object,
			 const struct lysc_node *member);

/* With a whole document from the exchange's builder, such as a template's. */
void exchange_reply_tree(struct exchange *exchange, int status, struct yang_data *tree);

/* Each line becomes a header "Pced-Warning" of the reply. */
void exchange_warn(struct exchange *exchange, const struct warnings *warnings);

/* errors.c.  All return false.  A report gives the error its tag and its path. */
bool exchange_refuse(struct exchange *exchange, const struct yang_report *report);
bool exchange_send_refusal(struct exchange *exchange, const struct yang_refusal *refusal);
PRINTF_LIKE(3, 4)
bool exchange_fail(struct exchange *exchange, enum api_error error, const char *format, ...);
bool exchange_no_memory(struct exchange *exchange);

/* For one that replies by itself: frees the exchange, and returns the request or NULL. */
struct evhttp_request *exchange_end(struct exchange *exchange);

#endif
