/* What a subscriber has asked for, and why it may be refused. */
#ifndef PCED_API_EVENTS_TERMS_H
#define PCED_API_EVENTS_TERMS_H

#include "pced/api/events/streams.h"
#include "pced/api/exchange.h"

#define SN "ietf-subscribed-notifications:"
#define YP "ietf-yang-push:"

/* In the order of ietf-yang-push's change-type. */
enum change_type {
	CHANGE_CREATE,
	CHANGE_DELETE,
	CHANGE_INSERT,
	CHANGE_MOVE,
	CHANGE_REPLACE,
	CHANGE_TYPES,
};

extern const char *const change_names[CHANGE_TYPES];

struct terms {
	const struct event_stream *stream; /* NULL for a datastore */
	enum api_datastore datastore;
	struct filter *filter; /* NULL for everything */
	enum yang_encoding encoding;
	uint64_t stop_ms; /* since 1970; 0 for never */

	uint64_t period_ms; /* 0 unless it is periodic */
	uint64_t anchor_ms; /* since 1970 */
	bool has_anchor;

	uint64_t dampening_ms;
	bool syncs_on_start;
	bool excludes[CHANGE_TYPES];
};

/* Each has its identity, its tag and its status (RFC 8650 section 3.3). */
enum refusal {
	REFUSAL_DATASTORE,
	REFUSAL_DSCP,
	REFUSAL_ENCODING,
	REFUSAL_FILTER,
	REFUSAL_NO_RESOURCES,
	REFUSAL_NO_SUCH,
	REFUSAL_NO_SUCH_TO_RESYNC,
	REFUSAL_ON_CHANGE,
	REFUSAL_PERIOD,
	REFUSAL_REPLAY,
	REFUSAL_SYNC,
	REFUSAL_UNCHANGING,
};

/* Fails the exchange, and returns false. */
PRINTF_LIKE(3, 4)
bool refuse(struct exchange *exchange, enum refusal refusal, const char *format, ...);

/* What the schemas leave to terms_from_input(), ending with NULL. */
extern const char *const terms_raw_members[];

/*
 * Read the input of establish-subscription, where `old` is NULL, or of modify-subscription; and
 * the query of a stream's URL.  The filter is the old one, or else the caller's to free.  False
 * after they have failed the exchange.
 */
MUST_CHECK bool terms_from_input(struct terms *terms, const struct terms *old,
				 struct exchange *exchange, const struct yang_data *input);
MUST_CHECK bool terms_from_query(struct terms *terms, struct exchange *exchange);

/* To a subscription's entry, or to subscription-modified. */
void terms_describe(const struct terms *terms, struct yang_builder *b, struct yang_data *object);

#endif
