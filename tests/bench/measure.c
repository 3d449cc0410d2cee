#include <stdlib.h>
#include <time.h>

#include "base/program.h"
#include "tests/bench/bench.h"

void
bench_require(bool condition, const char *what)
{
	if (!condition)
		exit(program_fail("%s", what));
}

void *
bench_alloc(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		exit(program_fail("out of memory"));
	return memory;
}

double
bench_clock(int clock)
{
	struct timespec now;

	bench_require(clock_gettime(clock, &now) == 0, "cannot read a clock");
	return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

static int
compare(const void *a, const void *b)
{
	return COMPARE(*(const double *)a, *(const double *)b);
}

struct bench_times
bench_summarise(double *samples, size_t count)
{
	double sum = 0;

	qsort(samples, count, sizeof(*samples), compare);
	for (size_t i = 0; i < count; i++)
		sum += samples[i];
	return (struct bench_times){ sum / (double)count, samples[count / 2],
				     samples[count * 99 / 100] };
}
