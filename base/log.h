/*
 * The daemon's log: a line per event on standard error, safe from any thread.  Control
 * characters are escaped, so that text from a peer or a file cannot forge a line.
 */
#ifndef BASE_LOG_H
#define BASE_LOG_H

#include <stdarg.h>
#include <stdbool.h>

#include "base/util.h"
#include "base/writer.h"

enum log_level {
	LOG_LEVEL_ERROR,
	LOG_LEVEL_WARNING,
	LOG_LEVEL_INFO,
	LOG_LEVEL_DEBUG,
};

/* "error", "warning", "info" (the default) or "debug". */
MUST_CHECK bool log_level_parse(const char *name, enum log_level *level);
void log_set_level(enum log_level level);
bool log_wants(enum log_level level);

PRINTF_LIKE(2, 3) void log_line(enum log_level level, const char *format, ...);

/* The same, with "SUBJECT: " before the text. */
PRINTF_LIKE(3, 0)
void log_about(enum log_level level, const char *subject, const char *format, va_list arguments);

/* Appends text with its control characters as \xNN, for a terminal. */
void log_escape(struct writer *out, const char *text);

#define log_error(...) log_line(LOG_LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_line(LOG_LEVEL_INFO, __VA_ARGS__)
#define log_debug(...) log_line(LOG_LEVEL_DEBUG, __VA_ARGS__)

#endif
