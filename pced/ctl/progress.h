/* One line on standard error that says what pcectl waits for, if that is a terminal. */
#ifndef PCED_CTL_PROGRESS_H
#define PCED_CTL_PROGRESS_H

#include <stdint.h>

#include "base/util.h"

/* Replaces the line.  `since` is when the work began, by clock_ms(): short work shows nothing. */
PRINTF_LIKE(2, 3) void progress_show(uint64_t since, const char *format, ...);

/* Is due before anything else is printed. */
void progress_clear(void);

#endif
