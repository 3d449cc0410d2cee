/*
 * The filters of subscriptions.  A subtree filter is first put into XPath.
 *
 * A long list is filtered one entry at a time, on the loop.  So only that part of XPath is taken
 * which looks downwards: child steps, unions, and predicates made of comparisons with a literal,
 * and, or, not(), contains() and starts-with().  Its result is the same for an entry alone as for
 * the whole datastore, and its cost is linear; libyang's evaluator could promise neither.
 */
#ifndef PCED_API_EVENTS_FILTER_FILTER_H
#define PCED_API_EVENTS_FILTER_FILTER_H

#include "base/error.h"
#include "yang/data.h"
#include "yang/encoding.h"

#define FILTER_MOST_BYTES 8192
#define FILTER_MOST_PATHS 64
#define FILTER_MOST_KEYS 8

struct filter_step {
	const struct lys_module *module; /* NULL for any */
	const char *name;                /* likewise */
	const struct filter_test *predicate;
	struct filter_step *next;

	struct filter_step *later;      /* in the text, on whatever path */
	const struct lysc_node *parent; /* one below which it was looked for */
	bool is_in_schema;
};

enum filter_operator {
	FILTER_OR,
	FILTER_AND,
	FILTER_NOT,
	FILTER_UNION,

	/* These have a path, and those after the first a literal. */
	FILTER_EXISTS,
	FILTER_EQUAL,
	FILTER_UNEQUAL,
	FILTER_AT_MOST,
	FILTER_LESS,
	FILTER_AT_LEAST,
	FILTER_GREATER,
	FILTER_CONTAINS,
	FILTER_STARTS_WITH,
};

struct filter_test {
	enum filter_operator kind;
	const struct filter_test *left, *right;
	struct filter_step *path; /* NULL for the context node */
	const char *literal;
	bool is_number;
};

struct filter {
	struct arena arena;
	const char *text;
	const struct filter_test *test;
	struct filter_step *first_step;

	/* Of a selection, which is their union.  NULL is the root. */
	const struct filter_step *paths[FILTER_MOST_PATHS];
	size_t path_count;
};

enum filter_use {
	FILTER_EVENTS,
	FILTER_SELECTION, /* of the nodes of a datastore */
};

/* xpath.c.  NULL with an error.  filter_free() accepts NULL. */
struct filter *filter_parse(const char *text, enum filter_use use, const struct ly_ctx *context,
			    struct error *error);
void filter_free(struct filter *filter);

/* subtree.c.  Appends the XPath that selects what a subtree filter does (RFC 6241 section 6). */
struct raw_node;
MUST_CHECK bool filter_from_subtree(const struct raw_node *subtree, struct writer *xpath,
				    struct error *error);

/* apply.c.  For both, NULL lets everything through. */
bool filter_passes(const struct filter *filter, const struct yang_data *document);

/* Leaves of a document only what is selected, the way to it, and the keys on the way. */
void filter_select(const struct filter *filter, struct yang_data *document);

bool filter_step_fits(const struct filter_step *step, const struct lysc_node *schema);
bool filter_step_matches(const struct filter_step *step, const struct yang_data *data);

/* names.c.  Refuses a step that no node of the schemas fits. */
MUST_CHECK bool filter_check_names(struct filter *filter, enum filter_use use,
				   const struct ly_ctx *context, struct error *error);
bool filter_mentions(const struct filter *filter, const char *name);

/* Whether a selection may have any of this node; and tests more than keys of one above it. */
bool filter_reaches(const struct filter *filter, const struct lysc_node *schema);
bool filter_tests_above(const struct filter *filter, const struct lysc_node *schema);

/* Whether it may have any of a list within this entry. */
bool filter_enters(const struct filter *filter, const struct yang_data *entry,
		   const struct lysc_node *list);

/* Whether it can have only one entry of a list, and if so, that entry's keys. */
bool filter_names_entry(const struct filter *filter, const struct lysc_node *list,
			const char *keys[FILTER_MOST_KEYS]);

#endif
