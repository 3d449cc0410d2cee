/* A reply for people: its entries as the rows of a table, or each in full.  Units are the schema's.
 */
#ifndef PCED_CTL_VIEW_H
#define PCED_CTL_VIEW_H

#include <stdio.h>

#include "base/units.h"

struct column {
	const char *heading;
	const char *path;   /* of a leaf or leaf-list within the entry */
	const char *absent; /* what stands for it where it is missing; by default "-" */
};

struct view {
	const char *path;             /* of the reply or its operation; NULL prints nothing */
	const struct column *columns; /* ending with a zeroed one; NULL to show everything */

	/* Each of these may be NULL. */
	const char *if_empty;
	const char *if_missing; /* a complaint: a reply without entries is the answer no */
	const char *rows;       /* a list in each entry, shown instead; "../" leads to that entry */
	const char **refusal;   /* the JSON members that lead to why an operation says no */
	const char *omitted;    /* the name of members that are not shown */
};

/* Returns an exit status. */
int view_print(const struct view *view, FILE *reply);

struct units_text view_duration(uint64_t seconds);

#endif
