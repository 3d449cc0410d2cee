#include "pced/ctl/sheet.h"

#include <stdio.h>
#include <string.h>

#include "base/log.h"

#define GAP 2

/* In characters of UTF-8. */
static size_t
width_of(const char *text)
{
	size_t width = 0;

	for (; *text; text++)
		width += (*text & 0xc0) != 0x80;
	return width;
}

void
sheet_end_cell(struct sheet *sheet)
{
	size_t *width = &sheet->widths[sheet->column];

	wr_u8(&sheet->cells, 0);
	if (!sheet->cells.failed)
		*width =
			MAX(*width, width_of((const char *)sheet->cells.bytes + sheet->cell_start));
	sheet->cell_start = sheet->cells.length;
	if (++sheet->column == sheet->column_count)
		sheet->column = 0;
}

void
sheet_add(struct sheet *sheet, const char *text)
{
	log_escape(&sheet->cells, text ? text : "-");
	sheet_end_cell(sheet);
}

void
sheet_add_headings(struct sheet *sheet, const char *headings)
{
	for (size_t length; (length = strcspn(headings, "\t"));) {
		wr_bytes(&sheet->cells, headings, length);
		sheet_end_cell(sheet);
		headings += length + (headings[length] == '\t');
	}
	sheet->column_count = sheet->column;
	sheet->column = 0;
}

bool
sheet_print(struct sheet *sheet)
{
	if (sheet->cells.failed)
		return false;
	for (size_t at = 0, i = 0; at < sheet->cells.length; i = (i + 1) % sheet->column_count) {
		const char *cell = (const char *)sheet->cells.bytes + at;

		if (i + 1 == sheet->column_count)
			puts(cell);
		else
			printf("%s%*s", cell, (int)(sheet->widths[i] + GAP - width_of(cell)), "");
		at += strlen(cell) + 1;
	}
	wr_rewind(&sheet->cells, 0);
	sheet->cell_start = 0;
	return true;
}
