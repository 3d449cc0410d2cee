/*
 * A request as people write it: terms such as "max-delay 5ms", which are the constraint options of
 * pcectl.  They are read without a topology, and then bound to one, which knows the names.
 */
#ifndef ALGO_TERMS_TERMS_H
#define ALGO_TERMS_TERMS_H

#include <stdio.h>

#include "algo/request.h"

/* A word of a term that only a topology can give a meaning. */
struct path_pending {
	enum path_pending_kind {
		PATH_PENDING_GROUPS, /* `index` counts exclude-any, include-any, include-all */
		PATH_PENDING_EXCLUSION,
		PATH_PENDING_INCLUDE,
		PATH_PENDING_WISH,
		PATH_PENDING_SRLG_COST,
	} kind;
	size_t index;
	const char *term, *text;
};

struct path_terms {
	struct path_request request; /* points into this struct's memory, but not into the struct */
	bool has_metric;
	uint8_t wish_weight;
	VEC(struct path_exclusion) exclusions;
	VEC(struct path_include) includes;
	VEC(struct path_wish) wishes;
	VEC(struct path_ceiling) ceilings;
	VEC(struct path_srlg_cost) srlg_costs;
	VEC(struct path_pending) pending;
	struct arena arena;
};

struct path_term {
	const char *name;
	const char *value; /* what it takes, for the help; NULL if nothing */
	const char *help;

	/* Returns NULL, or what is wrong with the text. */
	const char *(*set)(struct path_terms *terms, const struct path_term *term,
			   const char *text);
	unsigned which; /* tells apart the terms that share that function */
};

/* Ends with an entry that has no name. */
extern const struct path_term path_term_table[];

/* NULL if there is no such term. */
const struct path_term *path_term_named(const char *name);
void path_terms_print_help(FILE *out);

void path_terms_init(struct path_terms *terms);

/* These keep copies of the text.  An error names the term as an option: "--max-delay x: ...". */
MUST_CHECK bool path_terms_set(struct path_terms *terms, const struct path_term *term,
			       const char *text, struct error *error);
MUST_CHECK bool path_terms_set_ends(struct path_terms *terms, const char *source,
				    const char *destination, struct error *error);

/* After the last term: refuses those that contradict each other, and completes the request. */
MUST_CHECK bool path_terms_finish(struct path_terms *terms, struct error *error);

/* Where the bit of a named admin group, or the value of a named SRLG, is found. */
struct path_names {
	struct ted_fact (*look_up)(const void *argument, bool is_srlg, const char *name);
	const void *argument;
};

/*
 * After that: gives names their values.  It refuses a place that the topology lacks, since a
 * misspelt exclusion would exclude nothing, and the path would look right.  An unknown end or
 * include hop passes, to fail with its own identity.
 */
MUST_CHECK bool path_terms_bind(struct path_terms *terms, const struct ted_graph *graph,
				const struct path_names *names, struct error *error);
void path_terms_free(struct path_terms *terms);

/* "te", "delay-variation", "utilisation" and so on. */
const char *path_gauge_keyword(unsigned gauge);

/* "max-delay", "max-link-loss", "affinities" and so on, for one enum path_constraint. */
struct units_text path_constraint_keyword(unsigned constraint);

/* The exclude-any, include-any or include-all mask, by 0, 1 or 2. */
static inline struct ted_numbers *
path_terms_mask(struct path_terms *terms, size_t which)
{
	struct path_request *request = &terms->request;

	return which == 0   ? &request->exclude_any
	       : which == 1 ? &request->include_any
			    : &request->include_all;
}

#endif
