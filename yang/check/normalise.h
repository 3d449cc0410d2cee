/*
 * Turns the events of a front end into checked trees for the consumers.
 *
 * Bad data fails the report, but the front end should go on to the end of the document.  The
 * keys that the message needs may be yet to come, and so may a broken syntax that explains it all.
 */
#ifndef YANG_CHECK_NORMALISE_H
#define YANG_CHECK_NORMALISE_H

#include "yang/check/value.h"
#include "yang/read.h"

/* NULL, with the report failed, if a path of the reading is not in the schema or memory ran out. */
struct normaliser *normaliser_new(const struct yang_reading *reading, enum yang_encoding encoding,
				  struct yang_report *report);

/* Accepts NULL.  The report's culprit goes with it. */
void normaliser_free(struct normaliser *normaliser);

/*
 * The front end sends these well nested, and none after one has returned false.  XML has no
 * arrays: it names a list again for each entry, and other members may come in between.
 */
MUST_CHECK bool normalise_object(struct normaliser *normaliser);
MUST_CHECK bool normalise_array(struct normaliser *normaliser);
void normalise_scalar(struct normaliser *normaliser, const struct yang_scalar *scalar);
void normalise_end(struct normaliser *normaliser);

/*
 * Returns true for an unknown member that is to be kept.  The front end sends its value as usual,
 * and then the whole member, in its own encoding, to normalise_keep().
 */
bool normalise_member(struct normaliser *normaliser, const char *text, size_t length);
void normalise_keep(struct normaliser *normaliser, const struct writer *member);

/*
 * For a front end that cannot send a value until it has read others: counts it, and the `size`
 * that it takes meanwhile, towards the limits.  False, with the report failed, beyond them.
 */
MUST_CHECK bool normalise_read_ahead(struct normaliser *normaliser, size_t size);

/* After the last byte of the input. */
void normalise_finish(struct normaliser *normaliser);

/* The leaf or leaf-list whose value comes next, or NULL: XML and CBOR cannot be read without. */
const struct lysc_node *normaliser_expected_leaf(struct normaliser *normaliser);

/*
 * For XML's text within an object that has no members yet.  True if the object once was a leaf:
 * then the text is to be sent as the next scalar.
 */
bool normaliser_expect_older_leaf(struct normaliser *normaliser);

/* Whether the events are within a value that is passed over. */
bool normaliser_is_skipping(const struct normaliser *normaliser);

/* Running totals, by which the reading notices input that leads nowhere. */
struct normaliser_progress {
	uint64_t values; /* scalars, objects and arrays, known or not */
	uint64_t nodes;  /* those that became data */
};

struct normaliser_progress normaliser_progress(const struct normaliser *normaliser);

#endif
