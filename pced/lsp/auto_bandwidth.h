/*
 * Auto-bandwidth (RFC 8733).  A router measures an LSP's traffic and, if the LSP is delegated, asks
 * for another bandwidth in a report.  The path that it has keeps its booking; the wish becomes the
 * LSP's constraint, and is granted by an update like any repair.
 */
#ifndef PCED_LSP_AUTO_BANDWIDTH_H
#define PCED_LSP_AUTO_BANDWIDTH_H

#include "pced/lsp/extension.h"
#include "pcep/auto_bandwidth.h"

void auto_bandwidth_init(struct lsps *lsps);

/* The attributes in force: its intent's, else its router's.  NULL while the feature is off. */
const struct pcep_auto_bandwidth *auto_bandwidth_of(const struct lsp *lsp);

/* Whether the report's bandwidth is a wish, and not what its path has. */
bool auto_bandwidth_is_asking(const struct lsp *lsp, const struct pcep_lsp_group *report);

/* Whether it needs an update for that reason. */
bool auto_bandwidth_is_due(const struct lsp *lsp);

/* Sets the bandwidth in its traits, once it has another intent.  The caller reconciles it. */
void auto_bandwidth_aim(struct lsp *lsp);

/*
 * For an LSP that must leave its path, and finds none for its wish: it is to look for one with the
 * bandwidth that it has.  False if that is no less.
 */
bool auto_bandwidth_fall_back(struct lsp *lsp);

/* When the peer or pced has become overwhelmed, or is so no longer. */
void auto_bandwidth_review(struct peer *peer);

#endif
