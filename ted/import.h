/* Topology files in, a snapshot out. */
#ifndef TED_IMPORT_H
#define TED_IMPORT_H

#include "base/error.h"
#include "ted/snapshot.h"

struct yang_data;
struct yang_report;

#define TED_NETWORK_PATH "/ietf-network:networks/network"
#define TED_NODE_PATH TED_NETWORK_PATH "/node"
#define TED_LINK_PATH TED_NETWORK_PATH "/ietf-network-topology:link"
#define TED_TEMPLATES_PATH "/ietf-network:networks/ietf-te-topology:te/templates"
#define TED_NODE_TEMPLATE_PATH TED_TEMPLATES_PATH "/node-template"
#define TED_LINK_TEMPLATE_PATH TED_TEMPLATES_PATH "/link-template"

/* The lists that are read an entry at a time.  Each has one key. */
enum ted_entry_kind {
	TED_ENTRY_NETWORK, /* it follows its nodes and links, and is without them */
	TED_ENTRY_NODE,
	TED_ENTRY_LINK,
	TED_ENTRY_NODE_TEMPLATE,
	TED_ENTRY_LINK_TEMPLATE,
	TED_ENTRY_ADMIN_GROUP,
	TED_ENTRY_SRLG,
	TED_ENTRY_CONSTRAINT,
	TED_ENTRY_KINDS,
};

const char *ted_entry_path(enum ted_entry_kind kind);

static inline bool
ted_entry_is_in_network(enum ted_entry_kind kind)
{
	return kind == TED_ENTRY_NODE || kind == TED_ENTRY_LINK;
}

/* What a te-common-status means.  It may be NULL. */
enum ted_state ted_state_named(const char *status);

struct ted_import {
	const char *const *files; /* none gives an empty topology */
	size_t file_count;
	const char *yang_dir; /* further modules to load; may be NULL */
	bool strict;          /* refuse a file that needs a repair */

	/* The graph that is to be replaced, or NULL: its templates may refuse a change. */
	const struct ted_graph *previous;

	/* Optional: sees each entry that has been accepted.  Returns false without memory. */
	bool (*keep)(void *argument, enum ted_entry_kind kind, const struct yang_data *entry,
		     const char *file);
	void *argument;
};

/*
 * Reads all of the files or none.  On failure returns NULL, and `error` names the file, the
 * line, the data path and the cause.  Repairs and doubts go to `warnings`.  Runs in any thread.
 */
struct ted_snapshot *ted_import(const struct ted_import *import, struct warnings *warnings,
				struct error *error);

/* Reads them alike, but judges each entry only by itself, and makes no graph. */
MUST_CHECK bool ted_import_check(const struct ted_import *import, struct warnings *warnings,
				 struct error *error);

/* For entries that are already in memory.  NULL without memory. */
struct ted_importer *ted_importer_new(const struct ted_graph *previous, struct warnings *warnings);

/* `file` must outlive the importer.  False with the report failed. */
MUST_CHECK bool ted_importer_take(struct ted_importer *importer, enum ted_entry_kind kind,
				  const struct yang_data *entry, const char *file,
				  struct yang_report *report);

/* At most once.  NULL on failure. */
struct ted_snapshot *ted_importer_finish(struct ted_importer *importer, struct error *error);
void ted_importer_free(struct ted_importer *importer); /* accepts NULL */

#endif
