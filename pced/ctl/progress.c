#include "pced/ctl/progress.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"

#define SHORT_MS 500

static int shown_width;

/* It pads with spaces, which even a dumb terminal knows. */
void
progress_show(uint64_t since, const char *format, ...)
{
	uint64_t elapsed = clock_ms() - since;
	va_list arguments;
	char text[64];
	int width;

	if (elapsed < SHORT_MS || !isatty(STDERR_FILENO))
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	width = fprintf(stderr, "\r%s (%" PRIu64 " s)", text, elapsed / 1000);
	fprintf(stderr, "%*s", MAX(shown_width - width, 0), "");
	shown_width = MAX(shown_width, width);
}

void
progress_clear(void)
{
	if (shown_width > 0)
		fprintf(stderr, "\r%*s\r", shown_width, "");
	shown_width = 0;
}
