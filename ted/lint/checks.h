/* What the checks of ted/lint.h share. */
#ifndef TED_LINT_CHECKS_H
#define TED_LINT_CHECKS_H

#include "base/writer.h"
#include "ted/facts.h"
#include "ted/lint.h"

#define LINT_SHOWN 3

/* The findings that have one format. */
struct lint_kind {
	const char *format;
	const char *shown[LINT_SHOWN];
	size_t count;
};

/* Failure is sticky. */
struct lint {
	const struct ted_graph *graph;
	VEC(struct lint_kind) kinds;
	struct table seen; /* see lint_claim() */
	struct arena arena;
	struct writer scratch;
	bool failed;
};

PRINTF_LIKE(3, 4) void lint_warn(struct lint *lint, uint32_t origin, const char *format, ...);

/* Zeroed, and freed when the check ends.  NULL once anything has failed. */
void *lint_alloc(struct lint *lint, size_t count, size_t size);

/*
 * A check's own set of keys, each within a scope such as a node.  Both return the key's earlier
 * owner, or NULL; lint_claim() then makes `owner` its owner.
 */
const void *lint_claim(struct lint *lint, uint32_t scope, const char *key, const void *owner);
const void *lint_owner(struct lint *lint, uint32_t scope, const char *key);

void lint_addresses(struct lint *lint);
void lint_algorithms(struct lint *lint);
void lint_bandwidths(struct lint *lint);
void lint_igp_metrics(struct lint *lint);
void lint_islands(struct lint *lint);
void lint_micro_sids(struct lint *lint);
void lint_node_names(struct lint *lint);
void lint_port_ids(struct lint *lint);
void lint_prefix_sids(struct lint *lint);
void lint_references(struct lint *lint);
void lint_reverses(struct lint *lint);
void lint_srgbs(struct lint *lint);
void lint_topology_ids(struct lint *lint);

#endif
