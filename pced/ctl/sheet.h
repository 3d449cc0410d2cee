/* A table with aligned columns.  Starts zeroed but for their number.  Failure is sticky. */
#ifndef PCED_CTL_SHEET_H
#define PCED_CTL_SHEET_H

#include "base/writer.h"

#define SHEET_COLUMN_LIMIT 12

struct sheet {
	size_t column_count;
	struct writer cells; /* each ends with a NUL */
	size_t widths[SHEET_COLUMN_LIMIT];
	size_t column, cell_start;
};

/* Makes a cell of what has been written to `cells` since the last. */
void sheet_end_cell(struct sheet *sheet);

/* With control characters escaped; NULL is "-". */
void sheet_add(struct sheet *sheet, const char *text);

/* A whole row, as "NAME\tFROM\tTO"; it also sets the number of columns. */
void sheet_add_headings(struct sheet *sheet, const char *headings);

/* Prints the rows, and forgets all but their widths.  False if memory had run out. */
bool sheet_print(struct sheet *sheet);

#endif
