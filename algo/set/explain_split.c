/* Why a demand cannot be split, and what would work.  Every remedy has been tried. */
#include <inttypes.h>

#include "algo/set/splitter.h"

#define TRIAL_SEARCHES 20000

struct inquiry {
	struct path_engine *engine;
	struct path_context context;
	const struct path_request *request;
	struct path_split limits;
	struct path_set_result trial;
};

/* What the paths of the trial carry together: at least `least`, or else 0. */
static uint64_t
try_split(struct inquiry *inquiry, struct path_split limits, uint64_t least, uint64_t most,
	  bool is_any_enough)
{
	struct path_request request = *inquiry->request;
	struct split_task task = { &request, limits, least, { is_any_enough, TRIAL_SEARCHES } };
	uint64_t carried = 0;

	request.bandwidth = most;
	split_solve(inquiry->engine, &inquiry->context, &task, &inquiry->trial);
	for (size_t i = 0; !inquiry->trial.failure && i < inquiry->trial.paths.count; i++)
		carried += inquiry->trial.paths.items[i].bandwidth;
	return carried;
}

/* False if the request has a path once its bandwidth is as little as can be. */
static bool
blame_constraints(struct inquiry *inquiry, struct path_set_result *result)
{
	struct path_request request = *inquiry->request;
	struct path_result *path = &result->paths.items[0];
	struct path_result least = { 0 };
	bool is_hopeless;

	request.bandwidth = MIN(request.bandwidth, 1);
	path_find(inquiry->engine, &inquiry->context, &request, &least);
	is_hopeless = least.failure == PATH_NOT_FOUND;
	path_result_free(&least);
	if (!is_hopeless)
		return false;
	/* With the whole bandwidth, so that the remedies hold for the request as it stands. */
	path_compute(inquiry->engine, &inquiry->context, inquiry->request, path);
	result->conflict = path->conflict;
	result->why = path->why;
	return true;
}

/* Down to what bandwidth_text() shows exactly, if that works too. */
static uint64_t
round_down(struct inquiry *inquiry, uint64_t bandwidth)
{
	uint64_t step = 1, rounded;

	while (bandwidth / step >= 1000000000)
		step *= 10;
	rounded = bandwidth / step * step;
	return rounded == bandwidth || try_split(inquiry, inquiry->limits, rounded, rounded, true)
		       ? rounded
		       : bandwidth;
}

/*
 * The minimum leaves gaps among the bandwidths that work, so each trial asks for a whole range.  As
 * in strand_widest(), halving takes turns with asking for one byte more.
 */
static uint64_t
most_that_fits(struct inquiry *inquiry, bool *is_proven)
{
	uint64_t fits = 0, most = inquiry->request->bandwidth - MIN(inquiry->request->bandwidth, 1);

	*is_proven = true;
	for (bool halves = false; fits < most; halves = !halves) {
		uint64_t least = fits + (halves ? divide_up(most - fits, 2) : 1);
		uint64_t carried = try_split(inquiry, inquiry->limits, least, most, true);

		*is_proven &= carried || inquiry->trial.failure == PATH_NOT_FOUND;
		fits = MAX(fits, carried);
		most = carried ? most : least - 1;
	}
	return round_down(inquiry, fits);
}

static void
print_limits(struct writer *out, const struct inquiry *inquiry)
{
	struct path_split limits = inquiry->limits;

	wr_printf(out, "%s does not fit on %" PRIu32 " path%s",
		  bandwidth_text(inquiry->request->bandwidth).s, limits.max_paths,
		  limits.max_paths == 1 ? "" : "s");
	if (limits.min_bandwidth)
		wr_printf(out, " of at least %s", bandwidth_text(limits.min_bandwidth).s);
}

static void
find_remedies(struct inquiry *inquiry, struct path_set_remedies *remedies, struct writer *out)
{
	struct path_split more = { PATH_MAX_SPLIT, inquiry->limits.min_bandwidth };
	struct path_split finer = { inquiry->limits.max_paths, 0 };
	uint64_t whole = inquiry->request->bandwidth;
	bool is_proven;

	try_split(inquiry, more, whole, whole, false);
	if (!inquiry->trial.failure) {
		remedies->max_paths = (uint32_t)inquiry->trial.paths.count;
		wr_printf(out, "; it fits on %" PRIu32, remedies->max_paths);
	}
	if (inquiry->limits.min_bandwidth) {
		try_split(inquiry, finer, whole, whole, true);
		remedies->drops_minimum = !inquiry->trial.failure;
	}
	if (remedies->drops_minimum)
		wr_printf(out, "; it fits without the minimum");
	remedies->bandwidth = most_that_fits(inquiry, &is_proven);
	if (remedies->bandwidth)
		wr_printf(out, "; %s%s fits", is_proven ? "at most " : "",
			  bandwidth_text(remedies->bandwidth).s);
}

/* Those of the request's other constraints without which the bandwidth might fit. */
static unsigned
find_accomplices(struct inquiry *inquiry)
{
	const struct path_request *request = inquiry->request;
	unsigned others = path_constraints_of(request) & ~(unsigned)(PATH_BANDWIDTH | PATH_SIDS);
	unsigned spare = 0;

	for (unsigned rest = others; rest; rest &= rest - 1) {
		struct path_remedy change = { .dropped = spare | (rest & -rest) };
		struct path_relaxed relaxed;

		path_relax(&relaxed, request, &change);
		inquiry->request = &relaxed.request;
		try_split(inquiry, inquiry->limits, request->bandwidth, request->bandwidth, true);
		inquiry->request = request;
		if (inquiry->trial.failure == PATH_NOT_FOUND)
			spare = change.dropped;
	}
	return others & ~spare;
}

static void
print_accomplices(struct writer *out, unsigned constraints)
{
	for (bool is_first = true; constraints; is_first = false) {
		unsigned constraint = constraints & -constraints;

		constraints &= ~constraint;
		wr_printf(out, "%s", is_first ? ", given " : constraints ? ", " : " and ");
		path_constraint_print(out, constraint);
	}
}

void
path_explain_split(struct path_engine *engine, const struct path_context *context,
		   const struct path_request *request, struct path_split split,
		   struct path_set_result *result)
{
	struct inquiry inquiry = { engine, *context, request, split, { 0 } };
	struct writer words = { 0 };
	unsigned accomplices;

	inquiry.context.deadline = path_deadline(context);
	inquiry.context.has_holds = false;
	if (result->failure != PATH_NOT_FOUND || !result->paths.count ||
	    blame_constraints(&inquiry, result))
		return;
	accomplices = find_accomplices(&inquiry);
	print_limits(&words, &inquiry);
	print_accomplices(&words, accomplices);
	find_remedies(&inquiry, &result->remedies, &words);
	if (!words.failed)
		error_set(&result->why, "%s", wr_text(&words));
	result->conflict |= accomplices;
	result->paths.items[0].conflict = result->conflict;
	result->paths.items[0].why = result->why;
	wr_free(&words);
	path_set_result_free(&inquiry.trial);
}
