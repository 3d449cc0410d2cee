/* How long things took, in buckets from 10 microseconds to 10 seconds.  Starts zeroed. */
#ifndef BASE_HISTOGRAM_H
#define BASE_HISTOGRAM_H

#include <stddef.h>
#include <stdint.h>

#define HISTOGRAM_BOUNDS 13

struct histogram {
	uint64_t counts[HISTOGRAM_BOUNDS + 1]; /* the last has what exceeds every bound */
	uint64_t sum_us;
};

/* Inclusive: 10, 30, 100, 300 and so on. */
static inline uint64_t
histogram_bound_us(size_t bucket)
{
	uint64_t bound = bucket % 2 ? 30 : 10;

	for (; bucket >= 2; bucket -= 2)
		bound *= 10;
	return bound;
}

static inline void
histogram_add(struct histogram *histogram, uint64_t microseconds)
{
	size_t bucket = 0;

	while (bucket < HISTOGRAM_BOUNDS && microseconds > histogram_bound_us(bucket))
		bucket++;
	histogram->counts[bucket]++;
	histogram->sum_us += microseconds;
}

#endif
