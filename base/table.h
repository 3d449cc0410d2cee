/*
 * A hash table from byte strings to non-null pointers.  Keys are borrowed, and must stay
 * unchanged while they are in the table.  A zeroed struct is an empty table.
 */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/util.h"

struct table {
	struct table_slot *slots;
	size_t count, capacity;
};

/* NULL if the key is absent. */
void *table_get(const struct table *table, const void *key, size_t length);

/* Adds or replaces.  False, with nothing changed, when memory runs out. */
MUST_CHECK bool table_put(struct table *table, const void *key, size_t length, void *value);

/* Makes room, so that table_put() cannot fail until there are more keys than `total`. */
MUST_CHECK bool table_reserve(struct table *table, size_t total);

void table_remove(struct table *table, const void *key, size_t length);
void table_free(struct table *table);

/* FNV-1a, which is no defence against chosen bytes. */
uint64_t digest_bytes(const unsigned char *bytes, size_t length);

#endif
