/* A member of a request as JSON or XML wrote it, for content that no schema fits. */
#ifndef PCED_API_EVENTS_FILTER_RAW_H
#define PCED_API_EVENTS_FILTER_RAW_H

#include "base/error.h"
#include "yang/data.h"
#include "yang/encoding.h"

/* Each entry of a JSON array is a node of its own, as in XML. */
struct raw_node {
	const char *module; /* NULL if it names none; the namespace, if no module has that */
	const char *name;
	const char *text; /* without white space around it; NULL if that leaves nothing */
	struct raw_node *parent, *first_child, *last_child, *next;
};

/* In the arena.  NULL with an error. */
const struct raw_node *raw_read(const struct yang_kept *member, enum yang_encoding encoding,
				const struct ly_ctx *context, struct arena *arena,
				struct error *error);

#endif
