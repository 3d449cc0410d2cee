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

double
bench_cpu_since(double start)
{
	static double reading = -1;
	double end = bench_clock(CLOCK_THREAD_CPUTIME_ID);

	for (int i = reading < 0 ? 1000 : 0; i > 0; i--) {
		double before = bench_clock(CLOCK_THREAD_CPUTIME_ID);
		double taken = bench_clock(CLOCK_THREAD_CPUTIME_ID) - before;

		reading = reading < 0 ? taken : MIN(reading, taken);
	}
	return end - start - reading;
}

uint64_t
bench_digest(uint64_t digest, uint64_t cost)
{
	return (digest + cost + 1) * UINT64_C(0x9e3779b97f4a7c15);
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
				     samples[count * 99 / 100], samples[count - 1] };
}
