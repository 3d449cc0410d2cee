/*
 * What one source says about the topology: a layer, with a sheet of elements for each network.
 * What is shared never changes, so an edit copies only the sheets that it touches.
 */
#ifndef PCED_NETWORKS_SHEET_H
#define PCED_NETWORKS_SHEET_H

#include <stdatomic.h>

#include "pced/networks/pack.h"

/* The numbers are stored. */
enum element_form {
	ELEMENT_WHOLE = 1,
	ELEMENT_AMENDED = 2, /* the file's, less the removals, with the tree merged into it */
	ELEMENT_DELETED = 3,
};

/* A node, a link, a template or a name; or a network without its nodes and links. */
struct element {
	atomic_uint references;
	uint32_t line;
	enum ted_entry_kind kind;
	enum element_form form;
	uint64_t serial; /* ascends within a sheet; for an edit, it is the key of the record */
	uint64_t revision;
	const char *file; /* NULL for an edit */
	const char *id;
	const char *removals; /* RESTCONF paths from the element, each ended by a newline */
	size_t size;
	const uint8_t *tree; /* packed; of no size if it is deleted */
};

struct sheet_slot {
	uint64_t serial;
	struct element *element; /* NULL once it is removed */
};

struct sheet {
	atomic_uint references;
	const char *network; /* NULL for what belongs to none */
	VEC(struct sheet_slot) slots;
	struct table by_id[TED_ENTRY_KINDS]; /* of several with one id, the first */
	struct arena names;
};

/* A zeroed struct is an empty layer. */
struct layer {
	VEC(struct sheet *) sheets;
	struct table by_network;
	struct sheet *common;
};

/* Copies the model and its texts but the file's name.  `tree` may be NULL.  NULL without memory. */
struct element *element_new(const struct element *model, struct packer *packer,
			    const struct yang_data *tree);
void element_release(struct element *element);
bool element_says_the_same(const struct element *a, const struct element *b);

/* NULL without memory. */
struct sheet *sheet_new(const char *network);
void sheet_release(struct sheet *sheet);

/* The sheet may be NULL. */
const struct element *sheet_find(const struct sheet *sheet, enum ted_entry_kind kind,
				 const char *id);

/* NULL after the last.  The position starts as 0, and the sheet may be NULL. */
const struct element *sheet_next(const struct sheet *sheet, size_t *position);

/* Takes the element, or fails if it is NULL.  Its serial is the last, or that of its namesake. */
MUST_CHECK bool sheet_put(struct sheet *sheet, struct element *element);
void sheet_remove(struct sheet *sheet, const struct element *element);

/* `network` is NULL for the common sheet, in all of these. */
const struct sheet *layer_find(const struct layer *layer, const char *network);

/* The common sheet, and then the networks'; NULL after the last.  The position starts as 0. */
const struct sheet *layer_next(const struct layer *layer, size_t *position);

/* A sheet that may be changed: a copy if it is shared, and a new one if there is none. */
struct sheet *layer_open(struct layer *layer, const char *network);

/* Takes the sheet, for a network that has none yet. */
MUST_CHECK bool layer_add(struct layer *layer, struct sheet *sheet);
void layer_remove(struct layer *layer, const char *network);

/* Into an empty layer, which needs layer_free() either way. */
MUST_CHECK bool layer_share(struct layer *to, const struct layer *from);
void layer_free(struct layer *layer);

#endif
