/*
 * Reads configuration so that nothing in it can be ignored.  Each function notes what it was asked
 * for, and te_reader_finish() refuses whatever nobody asked for, by its path.  So a leaf is read
 * through here only by the code that honours it; yang_find() and its kin look without noting.
 *
 * Failure is sticky and the first one counts: read everything, then finish.  Paths are as in
 * yang/data.h, and NULL stands for absent data.
 */
#ifndef PCED_TE_REQUEST_READER_H
#define PCED_TE_REQUEST_READER_H

#include "base/error.h"
#include "ted/values.h"
#include "yang/report.h"

#define TE_TYPE(name) "ietf-te-types:" name
#define TE_MPLS "ietf-te-mpls:"

enum te_fault {
	TE_SOUND,
	TE_INVALID,
	TE_UNSUPPORTED,
	TE_UNDEFINED, /* it uses a name that te/globals lacks; any other fault outranks this */
	TE_NO_MEMORY,
};

/* Starts zeroed but for the arena. */
struct te_reader {
	struct arena *arena; /* gets all that the results point to, so the data may go */
	enum te_fault fault;
	struct error error; /* "PATH: CAUSE" */
	const struct yang_data *culprit;
	size_t cause_at; /* where the cause begins in the error */
	VEC(const struct yang_data *) noted;
};

/* Declares `entry` as each entry of a list or leaf-list in turn, and notes it with its keys. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define te_each(entry, reader, data, path)                                       \
	for (const struct yang_data *entry = te_take(reader, data, path); entry; \
	     entry = te_note(reader, yang_next_entry(entry)))
/* NOLINTEND(bugprone-macro-parentheses) */

/* Both return the node, and note it with its keys, but nothing else below it. */
const struct yang_data *te_note(struct te_reader *reader, const struct yang_data *data);
const struct yang_data *te_take(struct te_reader *reader, const struct yang_data *data,
				const char *path);

/* The value of a leaf, still in the data's memory; or NULL. */
const char *te_text(struct te_reader *reader, const struct yang_data *data, const char *path);
struct ted_fact te_number(struct te_reader *reader, const struct yang_data *data, const char *path);
bool te_flag(struct te_reader *reader, const struct yang_data *data, const char *path,
	     bool otherwise);

/* A value of a leaf that pced honours, and what it means.  A table ends with no value. */
struct te_meaning {
	const char *value;
	unsigned meaning;
};

/* Whether the leaf is there with a value of the table.  Any other is refused. */
bool te_choose(struct te_reader *reader, const struct yang_data *data, const char *path,
	       const struct te_meaning *table, unsigned *meaning);

/* In the reader's arena.  Both fail the reader without memory; NULL is copied as NULL. */
void *te_new(struct te_reader *reader, size_t count, size_t size);
const char *te_copy(struct te_reader *reader, const char *text);

/* Both return false. */
PRINTF_LIKE(4, 5)
bool te_refuse(struct te_reader *reader, enum te_fault fault, const struct yang_data *culprit,
	       const char *format, ...);
bool te_no_memory(struct te_reader *reader);

/*
 * Refuses the first leaf, entry or presence container below `root` that was not noted.  State, and
 * a leaf that has its default, are passed over.  Frees the notes, and returns whether all is sound.
 * With a NULL root, only the last two.
 */
MUST_CHECK bool te_reader_finish(struct te_reader *reader, const struct yang_data *root);

/* Makes the fault that of a report, as for an owner of the datastore.  Returns false. */
bool te_reader_report(const struct te_reader *reader, struct yang_report *report);

#endif
