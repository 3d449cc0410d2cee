/*
 * A request that edits the running datastore.  Its body is read while the edit is built, and so
 * on the datastore's thread.  An edit goes on if its client leaves.
 */
#ifndef PCED_API_WRITE_WRITE_H
#define PCED_API_WRITE_WRITE_H

#include "pced/api/body.h"
#include "pced/api/preconditions.h"
#include "pced/datastore/edit.h"

struct write {
	struct edit_request request;
	struct exchange *exchange; /* the loop's alone */
	const struct datastore *datastore;
	enum evhttp_cmd_type method;
	struct edit_step step; /* as far as the URL tells it */
	struct preconditions preconditions;
	struct body body;
	bool wants_report;
	struct forecast *forecast; /* of a dry run; or NULL */

	/* What the building sets. */
	struct yang_builder builder;
	struct edit *edit;
	bool is_refused; /* by body.refusal */
	bool has_created;
	const struct target *created; /* by POST */
	struct writer location;
	const char *patch_id, *edit_id; /* once known; the edit is the one that failed */
};

/* Both return false with body.refusal set. */
MUST_CHECK bool plain_build(struct write *write);
MUST_CHECK bool patch_build(struct write *write);

/* With the status of a YANG Patch.  `refusal` is NULL if all went well. */
void patch_reply(const struct write *write, const struct yang_refusal *refusal);

/* With what a dry run would change, or an edit has. */
void preview_reply(const struct write *write, const struct datastore_change *changes, size_t count);

#endif
