/* The data that a URL names (RFC 8040 section 3.5.3). */
#ifndef PCED_API_TARGET_H
#define PCED_API_TARGET_H

#include "pced/api/exchange.h"

#define DATA_ROOT "/restconf/data"

struct target {
	const struct target *parent;    /* NULL for the datastore */
	const struct lysc_node *schema; /* likewise */
	const char **keys;              /* of a list or leaf-list; NULL for all its entries */
};

/* `path` is what follows DATA_ROOT.  NULL after it has failed the exchange. */
const struct target *target_parse(struct exchange *exchange, const char *path);

/* The step of the target that has this schema, or NULL. */
const struct target *target_step(const struct target *target, const struct lysc_node *schema);

/* Whether `schema` lies below the target. */
bool target_holds(const struct target *target, const struct lysc_node *schema);

/* The target's data in a document, or its first entry; NULL if there is none. */
struct yang_data *target_find(const struct target *target, struct yang_data *document);

/* Appends the URL of an entry of a list that has only containers above it. */
void target_write_url(struct writer *out, const char *list_path, const struct yang_data *entry);

#endif
