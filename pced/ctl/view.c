#include "pced/ctl/view.h"

#include <inttypes.h>
#include <string.h>

#include "base/log.h"
#include "base/program.h"
#include "pced/ctl/sheet.h"
#include "yang/read.h"
#include "yang/schema.h"

#define TE_TYPES "ietf-te-types:"
#define VALUE_COLUMN 26

/* A longer table is printed in parts, and its columns widen when they must. */
#define TABLE_PART_BYTES ((size_t)1 << 20)

struct printer {
	const struct view *view;
	struct sheet sheet; /* without columns, its cells are plain text */
	size_t count, entry_count;
};

struct units_text
view_duration(uint64_t s)
{
	struct units_text text;

	if (s >= 86400)
		snprintf(text.s, sizeof(text.s), "%" PRIu64 "d%02" PRIu64 "h", s / 86400,
			 s / 3600 % 24);
	else if (s >= 3600)
		snprintf(text.s, sizeof(text.s), "%" PRIu64 "h%02" PRIu64 "m", s / 3600,
			 s / 60 % 60);
	else
		snprintf(text.s, sizeof(text.s), "%" PRIu64 "s", s);
	return text;
}

/* ietf-te gives that as a string, in no units. */
static bool
is_te_bandwidth(const struct yang_data *leaf, uint64_t *rate)
{
	return strcmp(leaf->schema->name, "generic") == 0 && leaf->parent && leaf->parent->schema &&
	       strcmp(leaf->parent->schema->name, "te-bandwidth") == 0 &&
	       number_parse(leaf->text, UINT64_MAX, rate);
}

static void
write_value(struct writer *out, const struct yang_data *leaf)
{
	const char *units = leaf->is_number && leaf->schema->nodetype == LYS_LEAF
				    ? ((const struct lysc_node_leaf *)leaf->schema)->units
				    : NULL;
	uint64_t rate = leaf->number;

	if (units ? strcmp(units, "bytes per second") == 0 : is_te_bandwidth(leaf, &rate))
		wr_printf(out, "%s", bandwidth_text(rate).s);
	else if (leaf->type->basetype == LY_TYPE_IDENT &&
		 strncmp(leaf->text, TE_TYPES, strlen(TE_TYPES)) == 0)
		log_escape(out, leaf->text + strlen(TE_TYPES));
	else if (units && strcmp(units, "microseconds") == 0)
		wr_printf(out, "%s", delay_text(leaf->number).s);
	else if (units && strcmp(units, "seconds") == 0)
		wr_printf(out, "%s", view_duration(leaf->number).s);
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
	for (const struct column *column = printer->view->columns; column->heading; column++) {
		const struct yang_data *leaf = find_cell(entry, column->path);

		if (leaf) {
			write_values(&printer->sheet.cells, leaf);
			sheet_end_cell(&printer->sheet);
		} else {
			sheet_add(&printer->sheet, entry ? column->absent : column->heading);
		}
	}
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
		wr_printf(&printer->sheet.cells, "%s", printer->count ? "\n" : "");
		write_members(&printer->sheet.cells, entry, 0, printer->view->omitted);
	} else {
		if (!printer->count)
			add_row(printer, NULL);
		add_row(printer, entry);
		if (printer->sheet.cells.length > TABLE_PART_BYTES)
			sheet_print(&printer->sheet);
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
	return !printer->sheet.cells.failed || yang_no_memory(report);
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
	bool ok, is_missing;

	while (view->columns && view->columns[printer.sheet.column_count].heading)
		printer.sheet.column_count++;
	ok = context && read_reply(&printer, context, reply, &error);
	is_missing = ok && !printer.entry_count && view->if_missing;
	if (is_missing)
		program_print_line(stderr, "pcectl: %s", view->if_missing);
	else if (ok && !printer.count && view->if_empty)
		puts(view->if_empty);
	else if (ok && printer.count && view->columns)
		sheet_print(&printer.sheet);
	else if (ok)
		fputs(wr_text(&printer.sheet.cells), stdout);
	wr_free(&printer.sheet.cells);
	ly_ctx_destroy(context);
	if (!ok)
		return program_fail("%s", error.text);
	return is_missing ? EXIT_NO : EXIT_DONE;
}
