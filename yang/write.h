/*
 * Writes YANG data in canonical form: members in the order of the schema, and so keys first;
 * entries in their own order; values as their types spell them; kept members last.
 *
 * A long list need not be in the tree.  Its entries are written into a batch, one at a time, and
 * the batch takes the list's place when the parent is written.  Or, to send the beginning before
 * the end is known, the parent is written with a gap, and the entries are put into that later.
 */
#ifndef YANG_WRITE_H
#define YANG_WRITE_H

#include "yang/encoding.h"
#include "yang/output/sink.h"
#include "yang/report.h"

/* Starts zeroed but for the list.  If it is never used up, its spool needs sink_free(). */
struct yang_batch {
	const struct lysc_node *list;
	struct sink spool;
	size_t count;
};

/* Starts zeroed but for the list, of which the document may have only one instance. */
struct yang_gap {
	const struct lysc_node *list;
	size_t offset; /* where its entries belong in the output */
	size_t indent, count;
	bool names_module;
};

struct yang_writing {
	enum yang_encoding encoding; /* kept members must be in it already */
	struct yang_batch *batches;
	size_t batch_count;
	struct yang_gap *gaps;
	size_t gap_count;
	struct yang_report *report; /* is told of each value that the encoding cannot express */
	bool is_draft_29;           /* ietf-te is written as in that revision */
};

/* Failure shows in the sink. */
void yang_write_entry(const struct yang_writing *writing, const struct yang_data *entry,
		      struct yang_batch *batch);
void yang_write_document(const struct yang_writing *writing, const struct ly_ctx *context,
			 const struct yang_data *document, struct sink *sink);

/*
 * Appends to `out` a document that has one member of `object`, as RESTCONF does for a resource
 * (RFC 8040 section 4.3).  If `member` is NULL, `object` is a document, and is written whole.
 */
void yang_write_part(const struct yang_writing *writing, const struct ly_ctx *context,
		     const struct yang_data *object, const struct lysc_node *member,
		     struct writer *out);

/* Appends the next entry of a gap that has been written. */
void yang_write_into_gap(const struct yang_writing *writing, const struct yang_data *entry,
			 struct yang_gap *gap, struct writer *out);

#endif
