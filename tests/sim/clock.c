#include "tests/sim/clock.h"

#include <sys/syscall.h>
#include <unistd.h>

#include "base/util.h"

#define DAWN (60 * MINUTE)

static _Thread_local uint64_t now; /* 0 while the clocks are real */

void
clock_take_over(void)
{
	now = DAWN;
}

void
clock_hand_back(void)
{
	now = 0;
}

void
clock_advance(uint64_t milliseconds)
{
	now += milliseconds;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's are reserved. */
int
clock_gettime(clockid_t clock, struct timespec *time)
{
	if (!now)
		return (int)syscall(SYS_clock_gettime, clock, time);
	*time = (struct timespec){ (time_t)(now / SECOND), (long)(now % SECOND * 1000000) };
	return 0;
}

/* Nor does it wait for the disk: pced dies here, but the machine does not. */
int
fsync(UNUSED int fd)
{
	return 0;
}

int
fdatasync(UNUSED int fd)
{
	return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
