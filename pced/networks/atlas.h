/*
 * The topology as its sources state it: what the files say, and the edits that lie over that.
 * A graph is made from it, and ietf-network:networks is read from it.  Once shared it never
 * changes, so any thread may read it.
 *
 * An edit says only what a client has written.  So a file that is read again still sets the rest,
 * and an amendment lies dormant while no file has its element.
 */
#ifndef PCED_NETWORKS_ATLAS_H
#define PCED_NETWORKS_ATLAS_H

#include "pced/networks/sheet.h"

struct atlas {
	atomic_uint references;
	const struct lexicon *lexicon;
	struct layer files, edits;
	uint64_t files_revision; /* when they were read; 0 if there are none */
};

/* One network, or what is common to all.  Either sheet may be NULL. */
struct atlas_page {
	const struct atlas *atlas;
	const char *network;
	const struct sheet *files; /* NULL too if the network was written whole */
	const struct sheet *edits;
};

/* An element as both sources have it.  Either may be NULL. */
struct atlas_item {
	struct atlas_page page;
	const struct element *original, *edit;
};

/* Starts zeroed. */
struct atlas_walk {
	size_t in_files, in_edits;
};

/* NULL without memory.  Either layer may be NULL. */
struct atlas *atlas_new(const struct lexicon *lexicon, const struct layer *files,
			const struct layer *edits);
struct atlas *atlas_share(const struct atlas *atlas);
void atlas_release(struct atlas *atlas); /* accepts NULL */

bool atlas_has_edits(const struct atlas *atlas);

/* `network` is NULL for the common page.  What is absent has nothing on its page. */
struct atlas_page atlas_page(const struct atlas *atlas, const char *network);
struct atlas_item atlas_find(struct atlas_page page, enum ted_entry_kind kind, const char *id);
struct atlas_item atlas_network(const struct atlas *atlas, const char *network);

/* Those that exist: the files' in their order, and then the others.  False after the last. */
bool atlas_next_network(const struct atlas *atlas, struct atlas_walk *walk,
			struct atlas_item *network);
bool atlas_next(struct atlas_page page, struct atlas_walk *walk, struct atlas_item *item);

/* The element that gives the item its place and its kind; NULL if the item does not exist. */
const struct element *item_basis(const struct atlas_item *item);

/* Whether it is a template or a name that an earlier file has too. */
bool item_is_repeat(const struct atlas_item *item);

/* Of an item that exists.  It has parents, which do not know it.  NULL without memory. */
struct yang_data *item_tree(const struct atlas_item *item, struct yang_builder *builder);

/* import.c */

/* Reads the files, and lays the edits of `earlier` over them.  NULL on failure. */
struct atlas *atlas_import(const struct atlas *earlier, const struct ted_import *import,
			   struct ted_snapshot **snapshot, struct warnings *warnings,
			   struct error *error);

struct atlas_survey {
	const struct ted_graph *previous; /* as in struct ted_import */
	uint64_t revision;                /* only edits of this one get remarks */
	struct yang_builder *scratch;     /* holds the culprit of a failure */
	struct yang_report *report;
	struct warnings *warnings; /* about the graph as a whole */
};

/* Makes the graph, and reads no file.  NULL with the report failed. */
struct ted_snapshot *atlas_survey(const struct atlas *atlas, const struct atlas_survey *survey);

#endif
