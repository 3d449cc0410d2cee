/* The parts of path_check().  Private to the checker. */
#ifndef ALGO_CHECK_VERDICT_H
#define ALGO_CHECK_VERDICT_H

#include "algo/check/check.h"

/* Sets `why` to the resource's name, the cause and the amount.  Returns false. */
bool verdict_blame(const struct ted_graph *graph, uint32_t resource, const char *cause,
		   const char *amount, struct error *why);

bool verdict_names_node(const struct ted_graph *graph, const struct path_place *place,
			uint32_t node);

/* Whether the link is that place, is in it, or starts or ends there. */
bool verdict_touches(const struct ted_graph *graph, const struct path_place *place, uint32_t link);

/* Whether the place stands for one of these SRLGs. */
bool verdict_at_risk(const struct ted_graph *graph, uint32_t network,
		     const struct path_place *place, struct ted_numbers srlgs);

/* Loops, include hops with the exclusions between them, and what must be passed. */
bool verdict_on_order(const struct ted_graph *graph, const struct path_request *request,
		      const struct path_trace *trace, struct error *why);

bool verdict_on_segments(const struct ted_graph *graph, const struct path_request *request,
			 const struct path_trace *trace, struct error *why);

#endif
