#include "pced/ctl/view.h"

#include <inttypes.h>
#include <string.h>

#include "base/log.h"
#include "base/program.h"
#include "base/units.h"
#include "yang/read.h"
#include "yang/schema.h"

#define COLUMN_LIMIT 12
#define VALUE_COLUMN 26

/* A longer table is printed in parts, and its columns widen when they must. */
#define TABLE_PART_BYTES ((size_t)1 << 20)

struct printer {
	const struct view *view;
	struct writer cells; /* each ends with a NUL */
	size_t widths[COLUMN_LIMIT], count, entry_count;
};

static void
write_seconds(struct writer *out, uint64_t s)
{
	if (s >= 86400)
		wr_printf(out, "%" PRIu64 "d%02" PRIu64 "h", s / 86400, s / 3600 % 24);
	else if (s >= 3600)
		wr_printf(out, "%" PRIu64 "h%02" PRIu64 "m", s / 3600, s / 60 % 60);
	else
		wr_printf(out, "%" PRIu64 "s", s);
}

static void
write_value(struct writer *out, const struct yang_data *leaf)
{
	const char *units = leaf->is_number && leaf->schema->nodetype == LYS_LEAF
				    ? ((const struct lysc_node_leaf *)leaf->schema)->units
				    : NULL;

	if (units && strcmp(units, "bytes per second") == 0)
		wr_printf(out, "%s", bandwidth_text(leaf->number).s);
	else if (units && strcmp(units, "microseconds") == 0)
		wr_printf(out, "%s", delay_text(leaf->number).s);
	else if (units && strcmp(units, "seconds") == 0)
		write_seconds(out, leaf->number);
	else if (leaf->type->basetype == LY_TYPE_BOOL)
		wr_printf(out, "%s", strcmp(leaf->text, "true") == 0 ? "yes" : "no");
	else
		log_escape(out, leaf->text);
}

/* Returns the last entry. */
static const struct yang_data *
write_values(struct writer *out, const struct yang_data *leaf)
{
	for (write_value(out, leaf); yang_next_entry(leaf); write_value(out, leaf)) {
		leaf = leaf->next;
		wr_u8(out, ' ');
	}
	return leaf;
}

static size_t
width_of(const char *text)
{
	size_t width = 0;

	for (; *text; text++)
		width += (*text & 0xc0) != 0x80;
	return width;
}

static const struct yang_data *
find_cell(const struct yang_data *entry, const char *path)
{
	return entry && strncmp(path, "../", 3) == 0 ? yang_find(entry->parent, path + 3)
						     : yang_find(entry, path);
}

/* With a NULL entry, the headings. */
static void
add_row(struct printer *printer, const struct yang_data *entry)
{
	struct writer *cells = &printer->cells;

	for (size_t i = 0; printer->view->columns[i].heading; i++) {
		const struct column *column = &printer->view->columns[i];
		const struct yang_data *leaf = find_cell(entry, column->path);
		size_t start = cells->length;

		if (leaf)
			write_values(cells, leaf);
		else
			wr_printf(cells, "%s",
				  !entry           ? column->heading
				  : column->absent ? column->absent
						   : "-");
		wr_u8(cells, 0);
		if (!cells->failed)
			printer->widths[i] = MAX(printer->widths[i],
						 width_of((const char *)cells->bytes + start));
	}
}

static void
print_table(struct printer *printer)
{
	const char *cell = (const char *)printer->cells.bytes, *end = cell + printer->cells.length;

	for (size_t i = 0; cell < end; cell += strlen(cell) + 1) {
		bool is_last = !printer->view->columns[i + 1].heading;

		if (is_last)
			puts(cell);
		else
			printf("%s%*s", cell, (int)(printer->widths[i] + 2 - width_of(cell)), "");
		i = is_last ? 0 : i + 1;
	}
	wr_rewind(&printer->cells, 0);
}

static void
write_members(struct writer *out, const struct yang_data *object, int indent, const char *omitted)
{
	for (const struct yang_data *data = object->first_child; data; data = data->next) {
		const struct yang_data *first = data->first_child;

		if (omitted && strcmp(data->schema->name, omitted) == 0)
			continue;
		if (data->text) {
			wr_printf(out, "%*s%-*s ", indent, "", VALUE_COLUMN - indent,
				  data->schema->name);
			data = write_values(out, data);
			wr_u8(out, '\n');
		} else if (first && first->schema->nodetype == LYS_LIST &&
			   first->schema == data->last_child->schema) {
			/* A container that only wraps a list adds nothing. */
			write_members(out, data, indent, omitted);
		} else {
			wr_printf(out, "%*s%s\n", indent, "", data->schema->name);
			write_members(out, data, indent + 2, omitted);
		}
	}
}

static void
add(struct printer *printer, const struct yang_data *entry)
{
	if (!printer->view->columns) {
		wr_printf(&printer->cells, "%s", printer->count ? "\n" : "");
		write_members(&printer->cells, entry, 0, printer->view->omitted);
	} else {
		if (!printer->count)
			add_row(printer, NULL);
		add_row(printer, entry);
		if (printer->cells.length > TABLE_PART_BYTES && !printer->cells.failed)
			print_table(printer);
	}
	printer->count++;
}

static bool
take(void *argument, const struct yang_data *entry, struct yang_report *report)
{
	struct printer *printer = argument;

	if (printer->view->rows) {
		yang_each(row, entry, printer->view->rows)
			add(printer, row);
	} else {
		add(printer, entry);
	}
	printer->entry_count++;
	return !printer->cells.failed || yang_no_memory(report);
}

static bool
take_output(void *printer, const struct yang_data *document, struct yang_report *report)
{
	return !document->first_child || take(printer, document->first_child, report);
}

/* What a newer daemon says beyond our schema is passed over. */
static bool
read_reply(struct printer *printer, const struct ly_ctx *context, FILE *reply, struct error *error)
{
	const struct lysc_node *top = lys_find_path(context, NULL, printer->view->path, false);
	struct yang_consumer consumer = { printer->view->path, take };
	struct yang_reading reading = { .context = context,
					.tops = &top,
					.top_count = 1,
					.consumers = &consumer,
					.consumer_count = 1,
					.argument = printer };
	struct warnings warnings = { 0 };
	bool ok;

	if (top->nodetype == LYS_RPC) {
		top = &((const struct lysc_node_action *)top)->output.node;
		consumer = (struct yang_consumer){ "/", take_output };
	}
	ok = yang_read(&reading, reply, "the reply", &warnings, error);
	warnings_free(&warnings);
	return ok;
}

int
view_print(const struct view *view, FILE *reply)
{
	struct printer printer = { .view = view };
	struct error error;
	struct ly_ctx *context = yang_schema_load(NULL, &error);
	bool ok = context && read_reply(&printer, context, reply, &error);
	bool is_missing = ok && !printer.entry_count && view->if_missing;

	if (is_missing)
		program_print_line(stderr, "pcectl: %s", view->if_missing);
	else if (ok && !printer.count && view->if_empty)
		puts(view->if_empty);
	else if (ok && printer.count && view->columns)
		print_table(&printer);
	else if (ok)
		fputs(wr_text(&printer.cells), stdout);
	wr_free(&printer.cells);
	ly_ctx_destroy(context);
	if (!ok)
		return program_fail("%s", error.text);
	return is_missing ? EXIT_NO : EXIT_DONE;
}
