/*
 * What a reading has to say about one document: its repairs and remarks, counted by kind so
 * that a large file gives a few lines, and the reason why it is refused.  A zeroed struct is
 * an empty report.
 */
#ifndef YANG_REPORT_H
#define YANG_REPORT_H

#include "base/arena.h"
#include "base/error.h"
#include "base/table.h"
#include "yang/data.h"

/* Departures from the standards that have only one possible meaning. */
enum yang_repair {
	YANG_REPAIR_BYTE_ORDER_MARK,
	YANG_REPAIR_UTF_16,
	YANG_REPAIR_CODE_PAGE,
	YANG_REPAIR_CRLF,
	YANG_REPAIR_COMMENT,
	YANG_REPAIR_TRAILING_COMMA,
	YANG_REPAIR_RESTCONF,
	YANG_REPAIR_NETCONF,
	YANG_REPAIR_BARE,
	YANG_REPAIR_MODULE_MISSING,
	YANG_REPAIR_MODULE_PREFIX,
	YANG_REPAIR_MODULE_WRONG,
	YANG_REPAIR_UNDECLARED,
	YANG_REPAIR_OLDER,
	YANG_REPAIR_NO_ARRAY,
	YANG_REPAIR_ARRAY,
	YANG_REPAIR_REPEAT,
	YANG_REPAIR_QUOTED,
	YANG_REPAIR_UNQUOTED,
	YANG_REPAIR_NOTATION,
	YANG_REPAIR_SPACE,
	YANG_REPAIR_JSON_FORM,
	YANG_REPAIR_QUOTED_KEY,
	YANG_REPAIRS,
};

/* What becomes of data that no schema knows. */
enum yang_fate {
	YANG_SKIPPED, /* nothing wanted it */
	YANG_KEPT,    /* it goes into a copy, unchecked */
	YANG_DROPPED, /* a copy lacks it */
};

/* Why data is refused, as far as the error tags tell it apart (RFC 7950 sections 8.3 and 15). */
enum yang_fault {
	YANG_FAULT_VALUE,
	YANG_FAULT_SYNTAX,
	YANG_FAULT_UNKNOWN,     /* a member that is not in the schema, or whose "when" is false */
	YANG_FAULT_UNSUPPORTED, /* it is in the schema, but pced cannot honour it */
	YANG_FAULT_MISSING,
	YANG_FAULT_NO_CASE,
	YANG_FAULT_TWO_CASES,
	YANG_FAULT_TOO_FEW,
	YANG_FAULT_TOO_MANY,
	YANG_FAULT_NOT_UNIQUE,
	YANG_FAULT_MUST,
	YANG_FAULT_DANGLING, /* a reference to nothing */

	/* Of an edit. */
	YANG_FAULT_EXISTS,
	YANG_FAULT_ABSENT,
	YANG_FAULT_NO_POINT, /* the entry beside which another should go is absent */
	YANG_FAULT_IN_USE,
	YANG_FAULT_STALE, /* the data is not as the client last saw it */
	YANG_FAULT_TOO_BIG,
	YANG_FAULT_RESOURCE, /* memory or the disk */
};

/* A failed report in a form that outlives the data. */
struct yang_refusal {
	enum yang_fault fault;
	char path[1024]; /* an instance-identifier; empty if no node is to blame */
	struct error error;
};

struct yang_tally {
	const char *text, *example; /* the example may be NULL */
	uint32_t first_line;
	size_t count;
};

struct yang_report {
	uint32_t line;                  /* where the front end is */
	bool counts_bytes;              /* every "line" is an offset, since the input is not text */
	const struct yang_data *within; /* the innermost open object, or NULL */

	const char *const *secrets; /* as in struct yang_reading */
	bool strict;                /* a repair fails the report */
	enum yang_fate loss;        /* of data that is not kept */
	struct yang_tally repairs[YANG_REPAIRS];
	VEC(struct yang_tally *) remarks;
	struct table remarks_by_text;
	struct arena arena;

	bool failed;
	enum yang_fault fault;
	struct error cause;
	uint32_t failed_line;
	const struct yang_data *culprit; /* may be NULL */
};

/* `example` is the name of a node, or NULL; it must outlive the report. */
void yang_repaired(struct yang_report *report, enum yang_repair repair, const char *example);

#define YANG_FURTHER_UNKNOWN "further unknown data"

/*
 * For data that cannot be understood.  Past a limit, new texts are counted together.  Returns
 * where it was counted, or NULL when memory has run out.
 */
PRINTF_LIKE(3, 4)
struct yang_tally *yang_unknown(struct yang_report *report, enum yang_fate fate, const char *format,
				...);

/* For a consumer's doubts.  `text` is the kind, so it should not vary.  `about` may be NULL. */
void yang_remark(struct yang_report *report, const struct yang_data *about, const char *text);

/*
 * Refuse the document, unless it is refused already, and return false.  The first blames the
 * current line, somewhere within `within`; the second blames the line of `culprit`.
 */
PRINTF_LIKE(3, 4)
bool yang_fail_here(struct yang_report *report, const struct yang_data *within, const char *format,
		    ...);
PRINTF_LIKE(3, 4)
bool yang_fail(struct yang_report *report, const struct yang_data *culprit, const char *format,
	       ...);
bool yang_no_memory(struct yang_report *report);

/* As yang_fail(), for another fault than a bad value.  `culprit` may be NULL. */
PRINTF_LIKE(4, 5)
bool yang_refuse(struct yang_report *report, enum yang_fault fault, const struct yang_data *culprit,
		 const char *format, ...);

/* Gives up on input that cannot be decoded; this replaces an earlier failure.  Returns false. */
PRINTF_LIKE(2, 3) bool yang_abort(struct yang_report *report, const char *format, ...);

/*
 * Both word a failed report as "NAME:LINE: PATH: CAUSE", or from the path on if `name` is NULL.
 * The culprit must still exist.
 */
void yang_report_error(const struct yang_report *report, const char *name, struct error *error);
void yang_report_refusal(const struct yang_report *report, const char *name,
			 struct yang_refusal *refusal);

void yang_report_warnings(const struct yang_report *report, const char *name,
			  struct warnings *warnings);
void yang_report_free(struct yang_report *report);

#endif
