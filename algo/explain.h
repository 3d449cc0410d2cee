#ifndef ALGO_EXPLAIN_H
#define ALGO_EXPLAIN_H

#include "algo/search/search.h"

/*
 * For a query that has no answer: finds constraints that cannot be met together, though they can
 * without any one of them, and puts that into a sentence.  Returns them as enum path_constraint;
 * none if no links join the two ends at all.
 */
unsigned explain_query(struct search *search, const struct query *query, struct error *why);

#endif
