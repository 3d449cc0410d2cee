/* Shows each figure as it comes, and at the end all of them as docs/performance.md has them. */
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "tests/bench/trial.h"

#define MAX_COLUMNS 8

struct text {
	char s[96];
};

struct row {
	const char *table;
	struct text name, cells[MAX_COLUMNS];
};

static struct {
	VEC(struct row) rows;
	VEC(const char *) tables;
	const char *columns[MAX_COLUMNS], *table;
	size_t column_count, next_row;
	unsigned targets, misses;
} report;

void
report_column(const char *graph)
{
	bench_require(report.column_count < MAX_COLUMNS, "too many graphs");
	report.columns[report.column_count++] = graph;
}

void
report_table(const char *title)
{
	report.table = title;
	vec_each(known, &report.tables)
		if (*known == title)
			return;
	bench_require(vec_push(&report.tables, title), "out of memory");
}

/* A new row follows the one that was filled last. */
static struct row *
find_row(const char *label, const char *name)
{
	struct row new = { .table = report.table }, *place;

	snprintf(new.name.s, sizeof(new.name.s), "%s%s%s", label, *label ? ": " : "", name);
	vec_each(row, &report.rows)
		if (row->table == new.table && strcmp(row->name.s, new.name.s) == 0)
			return row;
	bench_require(vec_reserve(&report.rows, report.rows.count + 1), "out of memory");
	place = &report.rows.items[report.next_row];
	memmove(place + 1, place, (report.rows.count++ - report.next_row) * sizeof(*place));
	*place = new;
	return place;
}

void
report_cell(const char *label, const char *row, const char *format, ...)
{
	struct row *found = find_row(label, row);
	struct text *cell = &found->cells[report.column_count - 1];
	va_list arguments;

	report.next_row = (size_t)(found - report.rows.items) + 1;
	va_start(arguments, format);
	vsnprintf(cell->s, sizeof(cell->s), format, arguments);
	va_end(arguments);
	printf("%-8s %-16s %-56s %s\n", report.columns[report.column_count - 1], report.table,
	       found->name.s, cell->s);
}

struct figure {
	char s[24];
};

/* Two or three digits that count, or all of the whole ones in threes. */
static struct figure
figure_of(double number)
{
	long whole = lround(number);
	struct figure figure;

	if (whole >= 1000000)
		snprintf(figure.s, sizeof(figure.s), "%d,%03ld,%03ld", (int)(whole / 1000000),
			 whole / 1000 % 1000, whole % 1000);
	else if (whole >= 1000)
		snprintf(figure.s, sizeof(figure.s), "%ld,%03ld", whole / 1000, whole % 1000);
	else if (number == (double)whole || number >= 20)
		snprintf(figure.s, sizeof(figure.s), "%d", (int)whole);
	else
		snprintf(figure.s, sizeof(figure.s), "%.*f", number < 2 ? 2 : 1, number);
	return figure;
}

void
report_number(const char *label, const char *row, double number)
{
	report_cell(label, row, "%s", figure_of(number).s);
}

void
report_spread(const char *label, const char *row, struct bench_times times)
{
	char name[64];

	snprintf(name, sizeof(name), "%s, median / 99%% / worst", row);
	report_cell(label, name, "%s / %s / %s", figure_of(times.median).s, figure_of(times.p99).s,
		    figure_of(times.worst).s);
}

void
report_ratio(const char *label, const char *row, double ratio, double target)
{
	bool is_met = target < 0 ? ratio <= -target : ratio >= target;

	if (target == 0) {
		report_number(label, row, ratio);
		return;
	}
	report.targets++;
	report.misses += !is_met;
	report_cell(label, row, "**%s** (%s %s%s)", figure_of(ratio).s,
		    target < 0 ? "at most" : "target", figure_of(fabs(target)).s,
		    is_met ? "" : ", MISSED");
}

static void
print_table(const char *title)
{
	printf("\n| %s |", title);
	for (size_t i = 0; i < report.column_count; i++)
		printf(" %s |", report.columns[i]);
	printf("\n|---|");
	for (size_t i = 0; i < report.column_count; i++)
		printf("--:|");
	putchar('\n');
	vec_each(row, &report.rows) {
		if (row->table != title)
			continue;
		printf("| %s |", row->name.s);
		for (size_t i = 0; i < report.column_count; i++)
			printf(" %s |", row->cells[i].s);
		putchar('\n');
	}
}

void
report_print(void)
{
	vec_each(title, &report.tables)
		print_table(*title);
	printf("\nTimes are in microseconds. Every cost was equal. %u of %u targets were met.\n",
	       report.targets - report.misses, report.targets);
	vec_free(&report.rows);
	vec_free(&report.tables);
}
