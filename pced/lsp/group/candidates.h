/*
 * The candidate paths that routers report, held to RFC 9862.  One that breaks a rule gets the
 * PCErr, and is kept and routed all the same: a policy asks nothing of a path.
 */
#ifndef PCED_LSP_GROUP_CANDIDATES_H
#define PCED_LSP_GROUP_CANDIDATES_H

struct lsps;

void candidates_init(struct lsps *lsps);

#endif
