#include "yang/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Keeps a file full of unknown names from crowding out the other warnings. */
#define SKIPPED_KINDS_LIMIT 50

/* What a copy lacks matters more, and gets all of the room that the repairs leave. */
#define DROPPED_KINDS_LIMIT (WARNINGS_LIMIT - YANG_REPAIRS - 2)

static const char *const repair_texts[YANG_REPAIRS] = {
	[YANG_REPAIR_BYTE_ORDER_MARK] = "a byte-order mark",
	[YANG_REPAIR_UTF_16] = "text in UTF-16 or UTF-32",
	[YANG_REPAIR_CODE_PAGE] = "text in Latin-1 or another code page",
	[YANG_REPAIR_CRLF] = "CRLF line ends",
	[YANG_REPAIR_COMMENT] = "a comment",
	[YANG_REPAIR_TRAILING_COMMA] = "a trailing comma",
	[YANG_REPAIR_RESTCONF] = "a RESTCONF wrapper",
	[YANG_REPAIR_NETCONF] = "a NETCONF wrapper",
	[YANG_REPAIR_BARE] = "the outer levels are left out",
	[YANG_REPAIR_MODULE_MISSING] = "a missing module name",
	[YANG_REPAIR_MODULE_PREFIX] = "a prefix for a module name",
	[YANG_REPAIR_MODULE_WRONG] = "the wrong module name",
	[YANG_REPAIR_UNDECLARED] = "a prefix that is not declared",
	[YANG_REPAIR_OLDER] = "a name or form of an older revision",
	[YANG_REPAIR_NO_ARRAY] = "a single entry without its array",
	[YANG_REPAIR_ARRAY] = "an array around a container",
	[YANG_REPAIR_REPEAT] = "a value listed twice",
	[YANG_REPAIR_QUOTED] = "a number or boolean in quotes",
	[YANG_REPAIR_UNQUOTED] = "a number that needs quotes",
	[YANG_REPAIR_NOTATION] = "a number in another notation",
	[YANG_REPAIR_SPACE] = "white space around a value",
	[YANG_REPAIR_JSON_FORM] = "a value in JSON's form, not CBOR's",
	[YANG_REPAIR_QUOTED_KEY] = "quotes around a key in the URL",
};

void
yang_repaired(struct yang_report *report, enum yang_repair repair, const char *example)
{
	struct yang_tally *tally = &report->repairs[repair];

	if (report->strict) {
		yang_fail_here(report, report->within, "strict reading refuses a repair: %s%s%s%s",
			       repair_texts[repair], example ? ", at \"" : "",
			       example ? example : "", example ? "\"" : "");
		return;
	}
	if (!tally->count)
		*tally = (struct yang_tally){ repair_texts[repair], example, report->line, 0 };
	tally->count++;
}

static struct yang_tally *
find_remark(const struct yang_report *report, const char *text)
{
	return table_get(&report->remarks_by_text, text, strlen(text));
}

static struct yang_tally *
add_remark(struct yang_report *report, uint32_t line, const char *text)
{
	struct yang_tally *tally = arena_alloc(&report->arena, 1, sizeof(*tally));
	const char *copy = arena_strdup(&report->arena, text);

	if (!tally || !copy || !vec_push(&report->remarks, tally))
		return NULL;
	*tally = (struct yang_tally){ .text = copy, .first_line = line };
	return table_put(&report->remarks_by_text, copy, strlen(copy), tally) ? tally : NULL;
}

static struct yang_tally *
count_remark(struct yang_report *report, uint32_t line, const char *text)
{
	struct yang_tally *tally = find_remark(report, text);

	if (!tally)
		tally = add_remark(report, line, text);
	if (tally)
		tally->count++;
	else
		yang_no_memory(report);
	return tally;
}

struct yang_tally *
yang_unknown(struct yang_report *report, enum yang_fate fate, const char *format, ...)
{
	static const char *const verbs[] = {
		[YANG_SKIPPED] = "skipped", [YANG_KEPT] = "kept", [YANG_DROPPED] = "dropped"
	};
	size_t limit = fate == YANG_DROPPED ? DROPPED_KINDS_LIMIT : SKIPPED_KINDS_LIMIT;
	char text[512];
	size_t start = (size_t)snprintf(text, sizeof(text), "%s: ", verbs[fate]);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text + start, sizeof(text) - start, format, arguments);
	va_end(arguments);
	if (report->remarks.count >= limit && !find_remark(report, text))
		snprintf(text + start, sizeof(text) - start, YANG_FURTHER_UNKNOWN);
	return count_remark(report, report->line, text);
}

void
yang_remark(struct yang_report *report, const struct yang_data *about, const char *text)
{
	count_remark(report, about ? about->line : 0, text);
}

PRINTF_LIKE(4, 0)
static void
record_failure(struct yang_report *report, const struct yang_data *culprit, uint32_t line,
	       const char *format, va_list arguments)
{
	if (report->failed)
		return;
	report->failed = true;
	report->failed_line = line;
	report->culprit = culprit;
	vsnprintf(report->cause.text, sizeof(report->cause.text), format, arguments);
}

bool
yang_fail_here(struct yang_report *report, const struct yang_data *within, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	record_failure(report, within, report->line, format, arguments);
	va_end(arguments);
	return false;
}

bool
yang_fail(struct yang_report *report, const struct yang_data *culprit, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	record_failure(report, culprit, culprit->line, format, arguments);
	va_end(arguments);
	return false;
}

bool
yang_refuse(struct yang_report *report, enum yang_fault fault, const struct yang_data *culprit,
	    const char *format, ...)
{
	va_list arguments;

	if (!report->failed)
		report->fault = fault;
	va_start(arguments, format);
	record_failure(report, culprit, culprit ? culprit->line : report->line, format, arguments);
	va_end(arguments);
	return false;
}

bool
yang_no_memory(struct yang_report *report)
{
	return yang_refuse(report, YANG_FAULT_RESOURCE, NULL, "out of memory");
}

bool
yang_abort(struct yang_report *report, const char *format, ...)
{
	va_list arguments;

	report->failed = false;
	report->fault = YANG_FAULT_SYNTAX;
	va_start(arguments, format);
	record_failure(report, report->within, report->line, format, arguments);
	va_end(arguments);
	return false;
}

/* What stands between the name of the input and a position in it. */
static const char *
unit(const struct yang_report *report)
{
	return report->counts_bytes ? ": byte " : ":";
}

void
yang_report_error(const struct yang_report *report, const char *name, struct error *error)
{
	struct writer path = { 0 };

	*error = report->cause;
	yang_write_path(&path, report->culprit);
	if (path.length)
		error_locate(error, "%s", wr_text(&path));
	if (name)
		error_locate(error, "%s%s%" PRIu32, name, unit(report), report->failed_line);
	wr_free(&path);
}

void
yang_report_refusal(const struct yang_report *report, const char *name,
		    struct yang_refusal *refusal)
{
	struct writer path = { 0 };

	yang_write_path(&path, report->culprit);
	refusal->fault = report->fault;
	snprintf(refusal->path, sizeof(refusal->path), "%s",
		 path.length < sizeof(refusal->path) && yang_has_exact_path(report->culprit)
			 ? wr_text(&path)
			 : "");
	yang_report_error(report, name, &refusal->error);
	wr_free(&path);
}

static void
warn(const struct yang_report *report, const struct yang_tally *tally, const char *kind,
     const char *name, struct warnings *warnings)
{
	char example[128] = "", times[64] = "";

	if (!tally->count)
		return;
	if (tally->example)
		snprintf(example, sizeof(example), ", at \"%s\"", tally->example);
	if (tally->count > 1)
		snprintf(times, sizeof(times), " (the first of %zu)", tally->count);
	if (name)
		warnings_add(warnings, "%s%s%" PRIu32 ": %s%s%s%s", name, unit(report),
			     tally->first_line, kind, tally->text, example, times);
	else
		warnings_add(warnings, "%s%s%s%s", kind, tally->text, example, times);
}

void
yang_report_warnings(const struct yang_report *report, const char *name, struct warnings *warnings)
{
	for (size_t i = 0; i < YANG_REPAIRS; i++)
		warn(report, &report->repairs[i], "repaired: ", name, warnings);
	vec_each(remark, &report->remarks)
		warn(report, *remark, "", name, warnings);
}

void
yang_report_free(struct yang_report *report)
{
	vec_free(&report->remarks);
	table_free(&report->remarks_by_text);
	arena_free(&report->arena);
}
