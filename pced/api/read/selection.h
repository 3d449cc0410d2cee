/* What a GET wants of its target: content, depth, fields and with-defaults (RFC 8040 section 4.8).
 */
#ifndef PCED_API_READ_SELECTION_H
#define PCED_API_READ_SELECTION_H

#include "pced/api/exchange.h"

enum content {
	CONTENT_ALL,
	CONTENT_CONFIG,
	CONTENT_NONCONFIG,
};

/* RFC 6243 section 3 */
enum defaults {
	DEFAULTS_EXPLICIT,
	DEFAULTS_TRIM,
	DEFAULTS_ALL,
	DEFAULTS_TAGGED,
};

/* A node that "fields" names, or that lies on the way to one. */
struct field {
	const struct lysc_node *schema;
	struct field *children, *next;
	bool is_whole;
};

struct selection {
	const struct lysc_node *target; /* NULL for the datastore */
	enum content content;
	enum defaults defaults;
	const struct field *fields; /* the target's; NULL for all */
	unsigned depth;
};

#define SELECTION_PARAMETERS "content", "depth", "fields", "with-defaults"

/* False after it has failed the exchange. */
MUST_CHECK bool selection_read(struct selection *selection, struct exchange *exchange,
			       const struct lysc_node *target);

/* Whether the depth and the fields let in a node at or below the target. */
bool selection_reaches(const struct selection *selection, const struct lysc_node *schema);

/*
 * Removes what is not wanted from a node that the selection reaches; keys always stay.  Returns
 * whether the node itself is still wanted.
 */
bool selection_apply(const struct selection *selection, struct yang_data *data);

/* fields.c.  NULL with a failed report. */
const struct field *fields_parse(const char *text, const struct lysc_node *target,
				 struct yang_builder *builder, struct yang_report *report);
struct field *field_child(const struct field *field, const struct lysc_node *schema);

#endif
