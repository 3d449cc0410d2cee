/*
 * The form of an event on the wire (RFC 8040 section 6.4): a notification in JSON or XML, on one
 * line of a server-sent event.  A long one is written in parts, between which the text is sent.
 */
#ifndef PCED_API_EVENTS_MESSAGE_H
#define PCED_API_EVENTS_MESSAGE_H

#include "pced/api/exchange.h"
#include "yang/write.h"

/* Events, or parts of them, that are yet to be sent. */
struct messages {
	struct writer text;
	struct yang_writing writing;
	struct yang_report report;
	uint64_t count; /* of all that were begun */
};

void messages_init(struct messages *out, const struct daemon *daemon, enum yang_encoding encoding);
void messages_free(struct messages *out);

/* The notification with this name, "module:name", in a document of its own. */
struct yang_data *notification_new(struct yang_builder *builder, const char *name);
void message_put(struct messages *out, const struct yang_data *notification);

/* Around the members that follow the id in a notification of ietf-yang-push. */
void message_begin_push(struct messages *out, const char *name, uint32_t id);
void message_end_push(struct messages *out, const char *name, bool is_incomplete);

/* Whichever suits the encoding. */
void message_put_either(struct messages *out, const char *json, const char *xml);

/* A member that follows another.  Its value needs no escapes. */
void message_put_leaf(struct messages *out, const char *name, const char *value);

/* What the writer of YANG data has written, without its line breaks and indentation. */
void message_put_written(struct messages *out, const uint8_t *bytes, size_t length);

/* A document that has only this node, which has no siblings of its schema. */
void message_put_data(struct messages *out, const struct yang_data *data);

#endif
