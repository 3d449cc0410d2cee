/*
 * The question that pcectl path asks, and its answer.  It books nothing.  pcectl runs this on
 * topology files, and the daemon on the topology in force (pced:compute-path), so the two agree.
 *
 *	set, finish -> bind -> compute -> print
 */
#ifndef PCED_WHATIF_WHATIF_H
#define PCED_WHATIF_WHATIF_H

#include "algo/set/set.h"
#include "algo/terms/terms.h"

struct te_globals;

/* One path that is asked for.  Each --and begins another. */
struct path_query {
	struct path_terms terms;
	const char *ends[2];
	size_t end_count;
	VEC(struct path_given {
		const char *name;
		const char *text;
	}) given; /* the options, to pass them on */
	bool is_shortest_first;
	const char *constraint; /* a name, or NULL */
	bool gives_bandwidth, gives_priority;

	/* Where the LSP is now, and what it has there. */
	VEC(const char *) present_links;
	uint64_t present_bandwidth;
	VEC(uint32_t) present;
	VEC(struct path_credit) credits;
};

/* Starts zeroed.  It points to the texts that it is given. */
struct path_options {
	VEC(struct path_query) queries;
	const char *network;
	uint32_t time_limit_ms;

	uint32_t path_count;     /* 0 if it is not given */
	struct path_group group; /* without its members */
	struct path_split split;
};

/* What was computed.  Only a set or a split has more than the paths. */
struct path_report {
	const struct ted_graph *graph;
	const struct path_options *options;
	struct path_set_result result;
	bool is_list; /* more than one path was asked for */
	bool has_srlg_costs;
};

/* options.c.  The name of each option in turn, the terms included; NULL after the last. */
const char *path_option_at(size_t index, bool *takes_value);

/* Begins a query, to which the ends and options that follow belong. */
MUST_CHECK bool path_options_add_query(struct path_options *options, struct error *error);
void path_options_add_end(struct path_options *options, const char *text);
MUST_CHECK bool path_options_set(struct path_options *options, const char *name, const char *text,
				 struct error *error);

/* Refuses options that contradict each other, or would have no effect. */
MUST_CHECK bool path_options_finish(struct path_options *options, struct error *error);
void path_options_free(struct path_options *options);

/* compute.c.  Gives names their values, after which the globals may go.  Only once. */
MUST_CHECK bool path_options_bind(struct path_options *options, const struct ted_snapshot *snapshot,
				  const struct te_globals *globals, struct error *error);

/* For a report that has only its options; its result is to be freed.  False without memory. */
MUST_CHECK bool path_report_compute(struct path_report *report, struct path_engine *engine,
				    struct path_context context);

/* constraint.c.  Adds the query's named constraint. */
MUST_CHECK bool path_query_inherit(struct path_query *query, const struct te_globals *globals,
				   struct error *error);

/* The request that a report's path answers. */
const struct path_request *path_request_of(const struct path_report *report, size_t index);

/* The node that a step leads to. */
uint32_t path_node_after(const struct ted_graph *graph, const struct path_step *step);

/* Whether the path's value of that metric is worth showing. */
bool path_shows_metric(const struct path_request *request, const struct path_trace *trace,
		       enum ted_metric metric);

/* Whether weights or SRLG costs make the cost something other than one of the metrics. */
bool path_has_own_cost(const struct path_report *report, const struct path_request *request);

/* The kinds of diversity, by bit. */
extern const char *const path_diversity_names[3];

/* What every two paths of a report's group are diverse in. */
unsigned path_diversity_achieved(const struct path_report *report);

/* False if the output could not be made. */
bool path_print_text(FILE *out, const struct path_report *report);
bool path_print_json(FILE *out, const struct path_report *report);

#endif
