/* How each term changes a request; see struct path_term.  Private to this folder. */
#ifndef ALGO_TERMS_SETTERS_H
#define ALGO_TERMS_SETTERS_H

#include "algo/terms/terms.h"

#define TERM_NO_MEMORY "out of memory"

enum term_switch {
	TERM_SR_MPLS,
	TERM_SRV6,
	TERM_MICRO_SIDS,
	TERM_FEWEST_SEGMENTS,
	TERM_IGNORE_MSD,
	TERM_BIDIRECTIONAL,
};

/* Beyond the kinds of place, which mean a mandatory exclusion of that kind. */
enum term_exclusion {
	TERM_DESIRED = PATH_NODE_OR_LINK + 1,
	TERM_ON_LEG,
};

typedef const char *term_setter(struct path_terms *terms, const struct path_term *term,
				const char *text);

/* quantities.c */
term_setter term_metric, term_weight, term_objective, term_tie_break, term_seed, term_bandwidth,
	term_priority, term_bound, term_ceiling, term_link_protection, term_local_protection,
	term_switch, term_msd, term_algorithm;

/* places.c */
term_setter term_groups, term_exclusion, term_via, term_wish, term_wish_weight, term_srlg_cost;

#endif
