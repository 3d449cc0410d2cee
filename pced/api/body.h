/* The body of a request, through the reader that files go through. */
#ifndef PCED_API_BODY_H
#define PCED_API_BODY_H

#include "pced/api/exchange.h"

/* An edit is read on a thread, and an operation's input on the loop. */
#define EDIT_BODY_LIMIT ((size_t)128 << 20)
#define INPUT_BODY_LIMIT ((size_t)4 << 20)

/* Starts zeroed. */
struct body {
	struct evbuffer *bytes; /* NULL if there are none */
	enum yang_encoding encoding;
	bool is_yang_patch;

	/* Of the last reading. */
	struct warnings warnings;
	struct yang_refusal refusal;
};

struct body_reading {
	const struct lysc_node *const *tops;
	size_t top_count;

	/* What the tops stand in, for the paths in messages; for content_of(), what that does. */
	struct yang_data *parent;

	/* To refuse the body, it fails the report. */
	bool (*take)(void *argument, struct yang_data *document, struct yang_report *report);
	const struct lysc_node *(*content_of)(void *argument, const struct yang_data *object);
	void *argument;
	const char *const *raw_members; /* see struct yang_reading */
};

/* Takes the bytes from the request.  False after it has failed the exchange. */
MUST_CHECK bool body_open(struct body *body, struct exchange *exchange, size_t limit);

/* There must be bytes.  Runs in any thread.  False with the refusal set. */
MUST_CHECK bool body_read(struct body *body, const struct body_reading *reading);

void body_free(struct body *body);

#endif
