/*
 * A small linear programme, solved exactly: the greatest sum of some amounts, none below zero,
 * where each row limits a weighted sum of them and no weight is negative.
 *
 * This is the simplex method with Bland's rule, on whole numbers over one common denominator.
 */
#ifndef ALGO_SET_PACKING_H
#define ALGO_SET_PACKING_H

#include <stdint.h>

#include "base/vec.h"

/* A zeroed struct is ready for packing_begin(). */
struct packing {
	size_t amounts;
	VEC(int64_t) cells; /* a weight for each amount and then the limit, row by row */
	VEC(size_t) names;  /* of the variables: one for each column, then one for each row */
	int64_t denominator;
};

MUST_CHECK bool packing_begin(struct packing *packing, size_t amounts);

/* The new row's weights, all zero, valid until the next row.  NULL without memory. */
int64_t *packing_add_row(struct packing *packing, int64_t limit);

/* Some row must limit every amount.  False if the numbers grew too large. */
MUST_CHECK bool packing_solve(struct packing *packing);

/* Both are rounded down. */
uint64_t packing_sum(const struct packing *packing);
uint64_t packing_amount(const struct packing *packing, size_t amount, bool *is_whole);

void packing_free(struct packing *packing);

#endif
