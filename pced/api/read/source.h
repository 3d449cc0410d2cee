/* Where the data of one subtree comes from: the running datastore, a resource, or both. */
#ifndef PCED_API_READ_SOURCE_H
#define PCED_API_READ_SOURCE_H

#include "pced/api/read/selection.h"
#include "pced/api/resource.h"
#include "pced/datastore/datastore.h"

struct data_source {
	const struct lysc_node *schema;
	const struct datastore_owner *owner; /* one of these may be NULL */
	const struct api_resource *resource; /* for a list, it alone gives the items */
	const struct data_source *outer;     /* the list in whose entries it is, or NULL */
	bool has_state;

	/* Of a list: what source_add() has found, or NULL. */
	const void *item;
	struct yang_data *entry;
};

struct data_sources {
	struct data_source *items;
	size_t count;
};

/* In the exchange's arena.  None if memory runs out, which fails the builder. */
struct data_sources sources_list(struct exchange *exchange, bool has_state);

/* Adds the container or leaf, or the entry that has these keys, if there is one. */
void source_add(struct data_source *source, struct exchange *exchange, enum defaults defaults,
		const char *const *keys, struct yang_data *document);

/* That of the outer list's entry which was added; NULL if there is none. */
const void *source_outer_item(const struct data_source *source);

/* Whether a list is known to have no entries, within that item of its outer list. */
bool source_is_empty(const struct data_source *source, const struct daemon *daemon,
		     const void *outer);

/* A walk through a list, as in struct api_walk.  The cursor is NULL without memory. */
void *source_new_cursor(const struct data_source *source, struct arena *arena);
enum api_step source_next(const struct data_source *source, struct daemon *daemon, void *cursor,
			  const void **item);

/* An item of the walk, as an entry. */
struct yang_data *source_describe(const struct data_source *source, struct daemon *daemon,
				  enum defaults defaults, const void *item,
				  struct yang_builder *builder);

#endif
