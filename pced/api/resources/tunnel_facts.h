/* What the resources of te/tunnels and te/lsps share. */
#ifndef PCED_API_RESOURCES_TUNNEL_FACTS_H
#define PCED_API_RESOURCES_TUNNEL_FACTS_H

#include "pced/api/resources/lsp_facts.h"
#include "pced/te/request/result.h"
#include "pced/te/tunnel/tunnel.h"

/* One that is configured; paths that a call has kept; or an LSP of neither, named NAME@PEER. */
struct tunnel_item {
	struct tunnel *tunnel;
	struct lsp *lsp;
	const struct te_kept_tunnel *kept;
};

enum tunnel_status {
	TUNNEL_UP,
	TUNNEL_DEGRADED,
	TUNNEL_GOING_UP,
	TUNNEL_DOWN,
	TUNNEL_WAITING,
	TUNNEL_NO_PATH,
	TUNNEL_SENT,
	TUNNEL_FAILED,
	TUNNEL_ORPHANED,
	TUNNEL_REPLACING,
	TUNNEL_COMPUTED,
	TUNNEL_DISABLED,
	TUNNEL_STATUSES,
};

struct verdict {
	enum tunnel_status status;
	const char *problem; /* may be NULL */
};

/* tunnel_facts.c */
extern const char *const tunnel_status_names[TUNNEL_STATUSES];

/* By NAME@PEER, or NULL. */
struct lsp *lsp_by_own_name(const struct daemon *daemon, const char *name);

/* All members are NULL if there is none. */
struct tunnel_item tunnel_item_named(const struct daemon *daemon, const char *name);

/* The leg whose LSP it is, or NULL. */
const struct leg *leg_of_lsp(const struct lsp *lsp);

struct verdict path_verdict(const struct tunnel *tunnel, const struct tunnel_path *path);
struct verdict tunnel_item_verdict(struct tunnel_item item);

/* The path that carries its traffic, or is to; NULL if it has a fault. */
const struct tunnel_path *tunnel_main_path(const struct tunnel *tunnel);

/* Only the ends and the network are set; their names lie in the arena.  False without memory. */
MUST_CHECK bool tunnel_item_ends(struct tunnel_item item, struct arena *arena,
				 struct path_request *request);

/* The route with its links and costs, as far as they are known.  It lasts as long as the builder.
 */
struct te_found found_on(struct yang_builder *b, const struct daemon *daemon,
			 const struct lsp_path *route, bool is_segment_routed);

/* te_lsps.c.  Adds a reference to the LSP, if it is reported, and returns that or NULL. */
struct yang_data *describe_lsp_reference(struct yang_builder *b, struct yang_data *path,
					 const struct lsp *lsp);

/* Its signaling-type. */
const char *lsp_signalling(const struct lsp *lsp);

/* The key of an LSP's own tunnel. */
void describe_own_name(struct yang_builder *b, struct yang_data *parent, const char *path,
		       const struct lsp *lsp);

/* tunnel_paths.c.  The values of path-type. */
extern const char *const path_role_names[ROLES];

/* The state of each path, and its line of the summary. */
void describe_paths(struct yang_builder *b, struct yang_data *entry, struct yang_data *summary,
		    const struct tunnel *tunnel);
void describe_own_path(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp);

#endif
