/* pcectl path, in three parts: its options, the computation, and its output. */
#ifndef PCED_CTL_PATH_H
#define PCED_CTL_PATH_H

#include "algo/set/set.h"
#include "algo/terms/terms.h"

/* One path that is asked for.  Each --and begins another. */
struct path_query {
	struct path_terms terms;
	const char *ends[2];
	size_t end_count;
	bool is_shortest_first;
	const char *constraint; /* a name, or NULL */
	bool gives_bandwidth, gives_priority;

	/* Where the LSP is now, and what it has there. */
	VEC(const char *) present_links;
	uint64_t present_bandwidth;
	VEC(uint32_t) present;
	VEC(struct path_credit) credits;
};

struct path_options {
	VEC(struct path_query) queries;
	VEC(const char *) files;
	const char *yang_dir, *network;
	bool strict, json, help;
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
};

/* Returns EXIT_DONE, or complains and returns another status. */
int path_options_parse(struct path_options *options, int argc, char *argv[]);
void path_options_print_usage(void);
void path_options_free(struct path_options *options);

/* Adds the query's named constraint, if it has one, to terms that are bound. */
MUST_CHECK bool path_bind_constraint(const struct path_options *options,
				     struct ted_snapshot *snapshot, struct path_query *query,
				     struct error *error);

/* The request that a report's path answers. */
const struct path_request *path_request_of(const struct path_report *report, size_t index);

/* The node that a step leads to. */
uint32_t path_node_after(const struct ted_graph *graph, const struct path_step *step);

/* Whether the path's value of that metric is worth showing. */
bool path_shows_metric(const struct path_request *request, const struct path_trace *trace,
		       enum ted_metric metric);

/* Whether weights or SRLG costs make the cost something other than one of the metrics. */
bool path_has_own_cost(const struct ted_graph *graph, const struct path_request *request);

/* The kinds of diversity, by bit. */
extern const char *const path_diversity_names[3];

/* What every two paths of a report's group are diverse in. */
unsigned path_diversity_achieved(const struct path_report *report);

/* False if the output could not be made. */
bool path_print_text(const struct path_report *report);
bool path_print_json(const struct path_report *report);

#endif
