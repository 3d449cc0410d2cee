#include "algo/set/packing.h"

#include <string.h>

/* Row 0 is the objective. */
static int64_t *
row_of(const struct packing *packing, size_t row)
{
	return &packing->cells.items[row * (packing->amounts + 1)];
}

static size_t
row_count(const struct packing *packing)
{
	return packing->names.count - packing->amounts;
}

static size_t *
name_of_row(const struct packing *packing, size_t row)
{
	return &packing->names.items[packing->amounts + row];
}

int64_t *
packing_add_row(struct packing *packing, int64_t limit)
{
	size_t rows = row_count(packing), name = packing->names.count;
	int64_t *row;

	if (!vec_reserve(&packing->cells, (rows + 1) * (packing->amounts + 1)) ||
	    !vec_push(&packing->names, name))
		return NULL;
	row = row_of(packing, rows);
	memset(row, 0, packing->amounts * sizeof(*row));
	row[packing->amounts] = limit;
	return row;
}

bool
packing_begin(struct packing *packing, size_t amounts)
{
	int64_t *objective;

	packing->amounts = amounts;
	packing->denominator = 1;
	packing->names.count = 0;
	for (size_t i = 0; i < amounts; i++)
		if (!vec_push(&packing->names, i))
			return false;
	objective = packing_add_row(packing, 0);
	for (size_t i = 0; objective && i < amounts; i++)
		objective[i] = -1;
	return objective;
}

/* a * b - c * d */
static bool
cross(int64_t a, int64_t b, int64_t c, int64_t d, int64_t *result)
{
	return !__builtin_mul_overflow(a, b, &a) && !__builtin_mul_overflow(c, d, &c) &&
	       !__builtin_sub_overflow(a, c, result);
}

/* A column that would raise the sum, or `amounts`. */
static size_t
entering_column(const struct packing *packing)
{
	const size_t *names = packing->names.items;
	size_t best = packing->amounts;

	for (size_t column = 0; column < packing->amounts; column++)
		if (row_of(packing, 0)[column] < 0 &&
		    (best == packing->amounts || names[column] < names[best]))
			best = column;
	return best;
}

/* The row whose limit the column reaches first, or 0 on overflow. */
static size_t
leaving_row(const struct packing *packing, size_t column)
{
	size_t best = 0, last = packing->amounts;

	for (size_t i = 1; i < row_count(packing); i++) {
		const int64_t *row = row_of(packing, i), *leader = row_of(packing, best);
		int64_t order = -1;

		if (row[column] <= 0)
			continue;
		if (best && !cross(row[last], leader[column], leader[last], row[column], &order))
			return 0;
		if (order < 0 ||
		    (order == 0 && *name_of_row(packing, i) < *name_of_row(packing, best)))
			best = i;
	}
	return best;
}

/* Every cell is a minor of the first table, so the division leaves no remainder. */
static bool
pivot(struct packing *packing, size_t leaving, size_t column)
{
	int64_t *model = row_of(packing, leaving), lead = model[column];
	size_t name = packing->names.items[column];

	for (size_t i = 0; i < row_count(packing); i++) {
		int64_t *row = row_of(packing, i), factor = row[column];

		if (i == leaving || (factor == 0 && lead == packing->denominator))
			continue;
		for (size_t j = 0; j <= packing->amounts; j++) {
			if (!cross(row[j], lead, factor, model[j], &row[j]))
				return false;
			row[j] /= packing->denominator;
		}
		row[column] = -factor;
	}
	model[column] = packing->denominator;
	packing->denominator = lead;
	packing->names.items[column] = *name_of_row(packing, leaving);
	*name_of_row(packing, leaving) = name;
	return true;
}

bool
packing_solve(struct packing *packing)
{
	size_t column;

	while ((column = entering_column(packing)) < packing->amounts) {
		size_t row = leaving_row(packing, column);

		if (row == 0 || !pivot(packing, row, column))
			return false;
	}
	return true;
}

uint64_t
packing_sum(const struct packing *packing)
{
	return (uint64_t)(row_of(packing, 0)[packing->amounts] / packing->denominator);
}

uint64_t
packing_amount(const struct packing *packing, size_t amount, bool *is_whole)
{
	int64_t numerator = 0;

	for (size_t row = 1; row < row_count(packing); row++)
		if (*name_of_row(packing, row) == amount)
			numerator = row_of(packing, row)[packing->amounts];
	*is_whole = numerator % packing->denominator == 0;
	return (uint64_t)(numerator / packing->denominator);
}

void
packing_free(struct packing *packing)
{
	vec_free(&packing->cells);
	vec_free(&packing->names);
}
