/* The parts of a forecast.  What returns false has run out of memory. */
#ifndef PCED_FORECAST_INTERNAL_H
#define PCED_FORECAST_INTERNAL_H

#include "pced/api/resources/lsp_walk.h"
#include "pced/daemon.h"
#include "pced/forecast/forecast.h"
#include "pced/te/tunnel/inquiry.h"
#include "pced/te/tunnel/tunnel.h"

enum outcome {
	OUTCOME_SET_UP,
	OUTCOME_MOVED,
	OUTCOME_REPLACED,
	OUTCOME_REMOVED,
	OUTCOME_NO_PATH,
	OUTCOME_COMPUTED,
	OUTCOMES,
};

/* Why it may come otherwise. */
enum caveat {
	CAVEAT_NO_TOPOLOGY,
	CAVEAT_OUT_OF_TIME,
	CAVEAT_OUT_OF_MEMORY,
	CAVEAT_PREEMPTION,
	CAVEAT_CROWDING,
	CAVEAT_ASSOCIATION,
	CAVEAT_SRLG_COST,
	CAVEATS,
};

/* An LSP as it is now.  Its resources are numbered as in the future. */
struct occupant {
	const char *name; /* NULL where there is none */
	struct addr peer;
	const char *nodes; /* NULL unless it has a route */
	struct path_route route;
	struct ted_numbers resources, sorted_resources;
	credits_t booking;
	credits_t credits; /* for staying: what others are leaving does not count against it */
	bool is_stuck;

	struct path_search *search; /* for its path, if that is still configured */
	bool is_replaced;           /* what changes cannot change in an LSP */
	bool is_resent;      /* its router is to be told of a change, and so gets the best path */
	const char *held_by; /* why pced would not move it; or NULL */

	/* The worker's. */
	bool is_right, stays;
	struct path_trace trace;
	struct error fault;
};

/* A tunnel, or an LSP of none.  Starts zeroed. */
struct subject {
	const char *tunnel_name;
	struct tunnel *tunnel; /* as it would be, with no intents; NULL if there would be none */
	struct demand *demand; /* of an LSP that is no tunnel's */
	bool is_edited, lacks_bandwidth;
	struct occupant occupants[LEGS];
	struct survey_inquiry inquiry;
	struct ted_snapshot *snapshot; /* the future, without its bookings */
	struct arena arena;
};

struct forecast_line {
	const char *name, *tunnel, *from, *to, *reason; /* each may be NULL */
	struct addr peer;
	enum outcome outcome;
};

enum pass {
	PASS_CHANGES,
	PASS_OTHER_TUNNELS,
	PASS_OTHER_LSPS,
	PASS_POSTPONED, /* once the routers have given up what the others left */
	PASSES,
};

/* A subject that is to be tried again. */
struct postponed {
	const char *name;
	struct addr peer; /* of no family for a tunnel */
	bool is_edited;
};

struct tally {
	size_t counts[OUTCOMES];
	unsigned caveats; /* a bit for each */
};

/* All that starts anew when the topology in force changes. */
struct attempt {
	struct ted_snapshot *present, *future;
	uint32_t *matches; /* from the one's resources to the other's; NULL if they are the same */
	bool *is_touched;  /* by resource of the present */
	bool touches_segments, is_ready;

	enum pass pass;
	size_t next; /* change, or postponed subject */
	VEC(struct postponed) postponed;
	credits_t leaving;    /* what stays booked until the last pass */
	uint64_t *leaving_on; /* the same, by resource; NULL while there is none */
	struct tunnel_walk tunnels;
	struct lsp_walk lsps;

	VEC(struct forecast_line) lines;
	struct tally tally;
	struct arena arena;
};

struct forecast {
	struct job job;
	struct daemon *daemon;
	const struct datastore_view *candidate;
	const struct datastore_change *changes;
	size_t change_count;
	struct te_globals globals;
	void (*done)(void *argument);
	void *argument;

	bool changes_all, changes_names, changes_costs, may_free_bandwidth;
	bool is_queued, is_ended;
	uint64_t deadline;
	struct attempt attempt;
	struct subject subject; /* there is one while it has a snapshot */
};

/* topology.c.  Unless the attempt is ready then, the second makes it so, on a worker. */
MUST_CHECK bool attempt_begin(struct attempt *attempt, const struct daemon *daemon,
			      struct ted_snapshot *present);
void attempt_compare(struct attempt *attempt);
bool attempt_touches(const struct attempt *attempt, const struct lsp *lsp);

/* subject.c.  `now` is NULL for a new tunnel, and `data` for one that is deleted. */
MUST_CHECK bool subject_take_tunnel(struct forecast *forecast, const struct tunnel *now,
				    const struct yang_data *data, bool is_edited);
MUST_CHECK bool subject_take_lsp(struct forecast *forecast, const struct lsp *lsp);

/* On a worker. */
void subject_compute(struct subject *subject, const atomic_bool *is_cancelled,
		     struct path_engine *engine);
void subject_free(struct subject *subject);

/* Adds to what is booked on a resource, or takes from it. */
MUST_CHECK bool forecast_book(struct ted_snapshot **snapshot, struct path_credit amount, bool adds);

/* "A > B > C", in that arena; NULL without memory.  Resources that are no links are passed over. */
const char *forecast_name_nodes(const struct ted_graph *graph, struct ted_numbers resources,
				struct arena *arena);

/* outcome.c.  Records what becomes of the subject, and books it. */
MUST_CHECK bool subject_conclude(struct forecast *forecast);

#endif
