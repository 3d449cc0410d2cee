/*
 * Writes the few documents of the module ietf-restconf, which are templates and so in no data
 * tree (RFC 8040 section 8).  They nest at most two deep.
 */
#ifndef PCED_API_ENVELOPE_H
#define PCED_API_ENVELOPE_H

#include "base/writer.h"
#include "yang/encoding.h"

/* Starts zeroed but for the encoding. */
struct envelope {
	enum yang_encoding encoding;
	struct writer out;
	struct envelope_level {
		const char *name;
		bool is_entry;
	} open[2];
	size_t depth;
	bool has_begun, needs_comma;
};

void envelope_open(struct envelope *envelope, const char *name);
void envelope_open_only_entry(struct envelope *envelope, const char *name);
void envelope_close(struct envelope *envelope);
void envelope_put(struct envelope *envelope, const char *name, const char *text);

/* An operation's name, as an empty leaf of its module (section 3.3.2). */
void envelope_put_operation(struct envelope *envelope, const struct lysc_node *operation);

/* Closes all that is open. */
struct writer *envelope_finish(struct envelope *envelope);

/* What stands before and after a document of data, to make it the datastore's (section 3.3.1). */
void envelope_begin_datastore(struct writer *out, enum yang_encoding encoding);
void envelope_end_datastore(struct writer *out, enum yang_encoding encoding);

#endif
