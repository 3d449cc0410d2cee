/*
 * Paths that a request asked to have kept ("requested-state").  Each shows as a compute-only path
 * of a tunnel in the operational datastore, until its timer ends or its transaction is deleted.
 * They book nothing, and are not stored.
 */
#ifndef PCED_TE_CALL_KEPT_H
#define PCED_TE_CALL_KEPT_H

#include "pced/loop.h"
#include "pced/te/request/path.h"
#include "pced/te/request/result.h"

#define TE_MAX_KEPT 10000

struct te_kept_path;
struct te_kept_tunnel;

struct te_kept {
	VEC(struct te_kept_tunnel *) tunnels; /* oldest first */
	struct table by_name;
	size_t path_count;
	uint64_t last_serial, next_expiry;
	struct event *timer;
	unsigned calls; /* counts those of the RPC */
};

struct te_kept_terms {
	const char *tunnel_name, *path_name;
	const char *primary_name; /* of a primary reverse path; may be NULL */
	const char *transaction;  /* may be NULL */
	enum te_role role;
	const struct te_path *path;
	struct ted_fact preference;
	struct te_kept_recovery {
		const char *protection, *restoration, *scheme;
	} recovery[2]; /* of the tunnel, and of the path */
	uint64_t lifetime_ms;
};

MUST_CHECK bool te_kept_init(struct te_kept *kept, struct event_base *loop, struct error *error);
void te_kept_free(struct te_kept *kept);

/* Copies the terms.  NULL without memory, which te_kept_path_free() accepts. */
struct te_kept_path *te_kept_path_new(const struct ly_ctx *context,
				      const struct te_kept_terms *terms);
void te_kept_path_add(struct te_kept_path *path, const struct te_found *found,
		      struct te_wanted wanted);
void te_kept_path_free(struct te_kept_path *path);
const char *te_kept_tunnel_name(const struct te_kept_path *path);

/*
 * Takes the path, in place of one of the same name, or a primary between other ends.  False if
 * there is no room.
 */
MUST_CHECK bool te_kept_put(struct te_kept *kept, struct te_kept_path *path);

/* Tells a response where the path is. */
void te_kept_put_reference(struct yang_builder *builder, struct yang_data *response,
			   const struct te_kept_path *path);

/* NULL if there is none, or no more.  The cursor starts as 0, and stays good across changes. */
const struct te_kept_tunnel *te_kept_find(const struct te_kept *kept, const char *name);
const struct te_kept_tunnel *te_kept_next(const struct te_kept *kept, uint64_t *cursor);

/* Sets only the ends, which last as long as the tunnel. */
void te_kept_ends(const struct te_kept_tunnel *tunnel, struct path_request *request);

/* Fills an empty entry of te/tunnels/tunnel. */
void te_kept_describe(struct yang_builder *builder, struct yang_data *entry,
		      const struct te_kept_tunnel *tunnel);

/* Forgets the paths of a transaction.  Returns whether there were any. */
bool te_kept_delete(struct te_kept *kept, const char *transaction);

/*
 * A tunnel of this name has been configured: forgets its paths, and their transactions.  Returns
 * its primary path as the `first_choice` of an intent, for the caller to free; or NULL.
 */
char *te_kept_claim(struct te_kept *kept, const char *name);

#endif
