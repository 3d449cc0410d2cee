/* Named administrative groups, SRLGs and constraints (te/globals of ietf-te), for all networks. */
#ifndef TED_GLOBALS_H
#define TED_GLOBALS_H

#include "base/arena.h"
#include "base/util.h"
#include "ted/values.h"

#define TED_LAST_ADMIN_GROUP 65535

struct ted_name {
	const char *name;
	uint32_t value;       /* the bit position, or the SRLG */
	struct ted_fact cost; /* of an SRLG */
	const char *json;     /* of a path constraint: its entry, as a document */
};

/* Ascending by name. */
struct ted_name_list {
	const struct ted_name *items;
	uint32_t count;
};

struct ted_srlg_cost {
	uint32_t srlg, cost;
};

struct ted_globals {
	struct ted_name_list admin_groups, srlgs, constraints;
	const struct ted_srlg_cost *srlg_costs; /* ascending by SRLG, each once; no cost is 0 */
	uint32_t srlg_cost_count;
};

/* NULL if the list lacks the name. */
const struct ted_name *ted_find_name(struct ted_name_list list, const char *name);

/* 0 if it has none. */
uint32_t ted_srlg_cost_of(const struct ted_globals *globals, uint32_t srlg);

/* Makes *words a copy of itself with the bits at these positions set.  False without memory. */
MUST_CHECK bool ted_set_bits(struct arena *arena, struct ted_numbers *words,
			     struct ted_numbers positions);

#endif
