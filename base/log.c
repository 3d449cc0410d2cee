#include "base/log.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

static const char *const level_names[] = { "error", "warning", "info", "debug" };
static _Atomic enum log_level threshold = LOG_LEVEL_INFO;

bool
log_level_parse(const char *name, enum log_level *level)
{
	for (size_t i = 0; i < COUNT_OF(level_names); i++) {
		if (strcmp(name, level_names[i]) == 0) {
			*level = (enum log_level)i;
			return true;
		}
	}
	return false;
}

void
log_set_level(enum log_level level)
{
	threshold = level;
}

bool
log_wants(enum log_level level)
{
	return level <= threshold;
}

void
log_escape(struct writer *out, const char *text)
{
	for (const uint8_t *c = (const uint8_t *)text; *c; c++) {
		/* U+0080 to U+009F are controls too. */
		if (c[0] == 0xc2 && c[1] >= 0x80 && c[1] <= 0x9f)
			wr_printf(out, "\\x%02x", *++c);
		else if (*c < 0x20 || *c == 0x7f)
			wr_printf(out, "\\x%02x", *c);
		else
			wr_u8(out, *c);
	}
}

void
log_about(enum log_level level, const char *subject, const char *format, va_list arguments)
{
	struct writer raw = { 0 }, safe = { 0 };
	struct timespec now;
	struct tm utc;
	char stamp[32];

	if (!log_wants(level))
		return;
	if (subject)
		wr_printf(&raw, "%s: ", subject);
	wr_vprintf(&raw, format, arguments);
	log_escape(&safe, wr_text(&raw));
	clock_gettime(CLOCK_REALTIME, &now);
	strftime(stamp, sizeof(stamp), "%Y-%m-%dT%H:%M:%S", gmtime_r(&now.tv_sec, &utc));
	fprintf(stderr, "%s.%03ldZ %s: %s\n", stamp, now.tv_nsec / 1000000, level_names[level],
		wr_text(&safe));
	wr_free(&raw);
	wr_free(&safe);
}

void
log_line(enum log_level level, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	log_about(level, NULL, format, arguments);
	va_end(arguments);
}
