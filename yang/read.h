/*
 * Reads YANG data as a stream, so that memory never holds the document:
 *
 *	bytes -> gzip -> UTF-8 -> front end -> normaliser -> a small tree per entry -> consumer
 *
 * A front end (in input/, chosen by the content) knows one syntax.  The normaliser (in
 * check/) knows the schema: it resolves names, checks values and keys, and repairs what is
 * unambiguous.
 * libyang compiles the schemas and judges values, but builds no tree here: its parser needs the
 * whole document in memory, and stops at the first departure from the standard.
 *
 * Constraints between nodes are left to the consumers: "when", "must", mandatory leaves, the
 * cases of a choice and the targets of references.
 */
#ifndef YANG_READ_H
#define YANG_READ_H

#include <stdio.h>

#include "yang/encoding.h"
#include "yang/limits.h"
#include "yang/report.h"

/*
 * Takes each instance of a list or container once it is complete.  The instance is then freed,
 * and is no part of the tree that a consumer further up gets; so it falls to the consumer to
 * notice a repeated key.  To refuse the document, return yang_fail().
 */
struct yang_consumer {
	const char *path; /* absolute; "/" is the document, once the whole input has proved sound */
	bool (*take)(void *argument, const struct yang_data *data, struct yang_report *report);
};

struct yang_reading {
	const struct ly_ctx *context;

	/*
	 * What the document is about: a list directly within a top-level container.  A document
	 * may leave out the container, or be one bare entry; it is refused if it has no entry.
	 */
	const char *subject;

	/*
	 * The nodes that may stand at the top, beside the subject's container: containers, lists,
	 * or the input of an operation.  Without a subject, a document may leave out the first,
	 * and may be empty.
	 */
	const struct lysc_node *const *tops;
	size_t top_count;

	bool refuses_unknown; /* for requests and settings, where to skip a member is to disobey */
	bool refuses_state;   /* nodes with "config false" */
	const struct lysc_node *refuses_unknown_in; /* such a part of another document; or NULL */

	/*
	 * A container within which state is not refused, nor what is unknown in one of its entries
	 * that the document holds whole, or beside it if it is the only top; or NULL.  Topologies
	 * are written with both.
	 */
	const struct lysc_node *tolerated;

	/* The names of leaves whose values no message may quote, ending with NULL; or NULL. */
	const char *const *secrets;

	/* The names of unknown members of the first top that are kept as they are; likewise. */
	const char *const *raw_members;

	bool strict; /* refuse what would be repaired */

	/*
	 * For a document that is to be written again.  It is read whole, whatever it is about.
	 * Unknown members are kept if it has the encoding of the copy and is not read strictly.
	 */
	bool is_copy;
	enum yang_encoding copy_encoding;

	const struct yang_consumer *consumers;
	size_t consumer_count;
	void *argument;

	/*
	 * Optional: the one node that an anydata member of `object` holds, or NULL to pass over
	 * its content.  Without this, such a member is unknown.
	 */
	const struct lysc_node *(*content_of)(void *argument, const struct yang_data *object);

	/* Optional: sees the report of a refused document, while the culprit still exists. */
	void (*on_refusal)(void *argument, const struct yang_report *report);
};

/*
 * `name` stands for the input in messages.  On failure `error` is "NAME:LINE: PATH: CAUSE", with
 * " byte N" for the line in CBOR, and the consumers may have taken part of the document.
 * Warnings are added in either case.
 */
MUST_CHECK bool yang_read(const struct yang_reading *reading, FILE *file, const char *name,
			  struct warnings *warnings, struct error *error);

#endif
