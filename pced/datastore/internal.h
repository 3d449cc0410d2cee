/* What the datastore's files share. */
#ifndef PCED_DATASTORE_INTERNAL_H
#define PCED_DATASTORE_INTERNAL_H

#include <libyang/libyang.h>

#include "pced/datastore/mount.h"
#include "pced/loop.h"
#include "pced/store/store.h"

/* Merging two lists within an entry takes the product of their lengths. */
#define ENTRY_NODE_LIMIT 20000
#define ENTRY_KEY_LIMIT 4096 /* bytes */

/* One allocation: the nodes, the root first, then their texts and the key. */
struct entry {
	uint64_t serial; /* orders the entries, and is the key of the record; never 0 */
	uint64_t revision;
	bool is_from_file;
	struct record_bytes key; /* a zero, then the value of each key with its terminator */
	struct yang_data nodes[];
};

struct slot {
	uint64_t serial;
	struct entry *entry; /* NULL once it is deleted */
};

/* The entries of one owner. */
struct shelf {
	const struct datastore_owner *owner;
	const struct lysc_node *schema;
	struct yang_data *parent; /* of each entry; it does not know them as children */
	struct table by_key;
	VEC(struct slot) slots;               /* ascending */
	VEC(const struct shelf *) references; /* those that its entries may need an entry of */
};

/* What an edit makes of one key. */
struct draft {
	struct entry *before, *after; /* the same, or both NULL, if nothing changes */
	uint64_t serial;
	size_t step; /* the last that wrote it */
};

/* What an edit makes of one shelf. */
struct overlay {
	struct table by_key;
	VEC(struct draft *) drafts;
};

struct datastore_view {
	struct datastore *datastore;
	struct overlay *overlays; /* one for each shelf; NULL in the running view */
};

struct edit {
	struct edit_request *request;
	struct datastore_view candidate;
	struct yang_report report;
	struct yang_builder scratch; /* for one step */
	struct arena arena;
	size_t step;
	uint64_t revision, last_serial;

	VEC(struct datastore_change) changes;
	struct store_edit records;
	size_t progress; /* how many changes have been vetted, or applied */
	bool has_switched;
	struct datastore_mount *mount; /* NULL unless the edit has acquired it */
	size_t shown_count;            /* the last of the changes, which are the mount's */
	bool changes_mount, has_left_mount_behind;
	bool spares_file; /* there is a configuration file, and this edit is not its own */
};

enum stage {
	STAGE_IDLE,
	STAGE_BUILDING,
	STAGE_VETTING,
	STAGE_EXAMINING,
	STAGE_EXAMINED,
	STAGE_STORING,
	STAGE_APPLYING,
};

/* While an edit is being built, its thread reads the shelves; so they change only in later stages.
 */
struct datastore {
	struct daemon *daemon;
	const struct datastore_owner *const *owners;
	VEC(struct shelf) shelves;
	struct datastore_mount *mount; /* may be NULL */
	struct yang_builder skeleton;  /* the shelves' parents */
	struct datastore_view running;
	uint64_t revision, last_serial;

	struct list requests; /* that wait */
	struct list observers;
	enum stage stage;
	struct edit edit; /* unless idle */
	pthread_t thread;
	struct doorbell built;
	struct event *turn;
};

/* entry.c */

/* A copy without void containers, or NULL with the report failed. */
struct entry *entry_new(const struct shelf *shelf, const struct yang_data *tree,
			struct yang_report *report);
void entry_write_key(struct writer *out, const struct yang_data *tree);

/* Whether it is a container that means nothing by itself, and holds only such. */
bool tree_is_void(const struct yang_data *data);

/* view.c */

/* That whose entries are of this schema, or hold it; or NULL. */
struct shelf *shelf_around(const struct datastore *datastore, const struct lysc_node *schema);

/* Whether the node is the mount's container, or lies within it. */
bool is_mounted(const struct datastore *datastore, const struct lysc_node *schema);

/* The first with this serial or a later one, or NULL. */
struct slot *shelf_slot_from(const struct shelf *shelf, uint64_t serial);
struct overlay *view_overlay(const struct datastore_view *view, const struct shelf *shelf);
struct entry *view_find(const struct datastore_view *view, const struct shelf *shelf,
			struct record_bytes key);
struct entry *view_find_keys(const struct datastore_view *view, const struct shelf *shelf,
			     const char *const *keys);
struct entry *view_next(const struct datastore_view *view, const struct shelf *shelf,
			uint64_t *cursor);

/* datastore.c.  After shelf_reserve(), that many new entries cannot fail. */
MUST_CHECK bool shelf_reserve(struct shelf *shelf, size_t count);
void shelf_replace(struct shelf *shelf, const struct entry *before, struct entry *after);

/* review.c: lists the changes, validates them, and makes their records. */
bool edit_review(struct edit *edit);

/* records.c */
void record_encode(struct writer *out, const struct entry *entry);
void records_add(struct edit *edit, const struct shelf *shelf, const struct draft *draft,
		 const struct writer *encoded);
void records_add_revision(struct edit *edit);
MUST_CHECK bool records_load(struct datastore *datastore, struct store *store, struct error *error);

/* commit.c */
MUST_CHECK bool commits_init(struct datastore *datastore, struct error *error);

#endif
