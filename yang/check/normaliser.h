/* The state that the normaliser's files share: normalise.c has values, resolve.c names. */
#ifndef YANG_CHECK_NORMALISER_H
#define YANG_CHECK_NORMALISER_H

#include "yang/check/member.h"
#include "yang/check/normalise.h"
#include "yang/check/retired.h"

/* The container and the entry that a bare document leaves out. */
#define IMPLIED_LEVELS 2

struct stream {
	const struct lysc_node *schema; /* NULL for the document */
	const struct yang_consumer *consumer;
	struct arena arena; /* holds one instance at a time */
};

enum frame_kind {
	FRAME_OBJECT,
	FRAME_IMPLIED, /* an object that the document leaves out; it ends with the one around it */
	FRAME_SURPLUS, /* a wrapper or an older level, whose members are the outer object's */
	FRAME_ARRAY,
};

/* An open object or array that the schema knows. */
struct frame {
	enum frame_kind kind;
	struct yang_member *member;
	struct yang_data *data; /* the object; for an array, the object around it */
	struct arena *arena;    /* where its children go */
	struct stream *stream;  /* set if a consumer takes this object */
	uint64_t serial;
	size_t held_before;
	const struct yang_data *retired[YANG_RETIRED_KINDS];
};

/* What the last name says of the value that comes next.  Zeroed, the value is passed over. */
struct named {
	struct yang_member *member;
	struct yang_member *moved_into; /* the container in which the member now is */
	bool is_surplus;                /* the value is an object that adds no level */
	enum yang_retired retired;      /* the member only lends its type */
};

struct normaliser {
	const struct yang_reading *reading;
	struct yang_report *report;
	enum yang_encoding encoding;
	bool keeps_unknown;
	struct arena arena; /* the members, and the data that no consumer takes */
	struct yang_member root;
	struct yang_member *subject; /* its container is the root's first child; may be NULL */
	struct yang_data document;
	bool has_subject;
	struct stream *streams;
	struct table unknown; /* from a parent and a name to the tally that counts them */

	struct frame frames[YANG_DEPTH_LIMIT + IMPLIED_LEVELS];
	size_t depth;
	size_t skipped_depth; /* open objects and arrays within a value that is passed over */
	struct named named;
	uint64_t serial;
	size_t held; /* bytes of data that no consumer has taken yet */
	struct normaliser_progress progress;
};

static inline struct frame *
top(struct normaliser *n)
{
	return &n->frames[n->depth - 1];
}

static inline struct stream *
stream_of(const struct normaliser *n, const struct lysc_node *schema)
{
	for (size_t i = 0; i < n->reading->consumer_count; i++)
		if (n->streams[i].schema == schema)
			return &n->streams[i];
	return NULL;
}

bool normaliser_open_object(struct normaliser *n, struct yang_member *member, enum frame_kind kind);

/* Notes that the innermost object has this member, and fails the report if it may not again. */
bool normaliser_mark_seen(struct normaliser *n, struct yang_member *member);

#endif
