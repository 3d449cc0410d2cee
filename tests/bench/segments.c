/* The checked label stack against the checked RSVP-TE route, under the light filter. */
#include <string.h>
#include <time.h>

#include "tests/bench/trial.h"

#define MSD 4
#define MOST_TIMES_RSVP 3
#define TIME_LIMIT_MS 1000

enum outcome {
	FITS,
	DEARER,
	REFUSED,
	UNPROVEN,
	CUT_OFF,
	OUTCOMES,
};

struct answer {
	uint64_t cost;
	size_t hops;
	double time;
	bool is_proven;
};

static struct answer *
answer_all(struct trial *trial, enum path_setup setup, struct path_bound msd, uint32_t count)
{
	struct path_context context = { .snapshot = trial->snapshot,
					.time_limit_ms = TIME_LIMIT_MS };
	struct answer *answers = bench_alloc(count, sizeof(*answers));
	struct path_result *result = &trial->result;

	trial->request.setup = setup;
	trial->request.session_msd = msd;
	for (uint32_t i = count; i < count + DUEL_WARM_UP; i++)
		path_find(&trial->engine, &context,
			  trial_request(trial, trial->workload.queries[i]), result);
	for (uint32_t i = 0; i < count; i++) {
		const struct path_request *request =
			trial_request(trial, trial->workload.queries[i]);
		double start = bench_clock(CLOCK_THREAD_CPUTIME_ID);

		path_find(&trial->engine, &context, request, result);
		answers[i].time = bench_cpu_since(start);
		answers[i].cost =
			result->failure ? BENCH_NO_PATH : result->trace.cost[request->objective];
		answers[i].hops = result->hops.count;
		answers[i].is_proven =
			result->failure ? result->failure == PATH_NOT_FOUND : !result->is_unproven;
	}
	return answers;
}

/* The answer without an MSD has the least cost, and says whether that fits. */
static enum outcome
judge(struct bench_query query, uint64_t least, struct answer unlimited, struct answer limited)
{
	if (!unlimited.is_proven || !limited.is_proven)
		return UNPROVEN;
	trial_expect(query, unlimited.cost, least);
	if (unlimited.hops <= MSD) {
		trial_expect(query, limited.cost, least);
		return least == BENCH_NO_PATH ? CUT_OFF : FITS;
	}
	bench_require(limited.cost > least && limited.hops <= MSD, "a label stack is wrong");
	return limited.cost == BENCH_NO_PATH ? REFUSED : DEARER;
}

static struct bench_times
times_of(const struct answer *answers, const enum outcome *outcomes, uint32_t count,
	 enum outcome outcome)
{
	double *samples = bench_alloc(count, sizeof(*samples));
	struct bench_times times = { 0 };
	size_t taken = 0;

	for (uint32_t i = 0; i < count; i++)
		if (outcomes[i] == outcome)
			samples[taken++] = answers[i].time;
	if (taken)
		times = bench_summarise(samples, taken);
	free(samples);
	return times;
}

static void
report_outcomes(const char *label, const struct answer *rsvp, const struct answer *sr,
		const enum outcome *outcomes, uint32_t count)
{
	static const char *const names[] = { "SR, fits", "SR, dearer", "SR, refused" };
	struct bench_times route = times_of(rsvp, outcomes, count, FITS);
	unsigned tally[OUTCOMES] = { 0 };

	for (uint32_t i = 0; i < count; i++)
		tally[outcomes[i]]++;
	report_cell(label, "fits / dearer / refused / out of time", "%u / %u / %u / %u",
		    tally[FITS], tally[DEARER], tally[REFUSED], tally[UNPROVEN]);
	report_spread(label, "RSVP-TE, fits", route);
	for (enum outcome outcome = FITS; outcome < COUNT_OF(names); outcome++)
		if (tally[outcome])
			report_spread(label, names[outcome],
				      times_of(sr, outcomes, count, outcome));
	if (tally[FITS])
		report_ratio(label, "SR over RSVP-TE where it fits, medians",
			     times_of(sr, outcomes, count, FITS).median / route.median,
			     -MOST_TIMES_RSVP);
}

static struct bench_boost *
boost_for(const struct bench_workload *workload, enum ted_metric objective)
{
	struct bench_workload copy = *workload;
	struct bench_boost *boost;

	copy.links = bench_alloc(copy.link_count, sizeof(*copy.links));
	memcpy(copy.links, workload->links, copy.link_count * sizeof(*copy.links));
	for (uint32_t i = 0; objective == TED_METRIC_DELAY && i < copy.link_count; i++)
		copy.links[i].metric = copy.links[i].delay;
	boost = bench_boost_new(&copy);
	free(copy.links);
	return boost;
}

static void
compare(struct trial *trial, const char *label, enum ted_metric objective, uint32_t count)
{
	struct bench_boost *boost = boost_for(&trial->workload, objective);
	enum outcome *outcomes = bench_alloc(count, sizeof(*outcomes));
	struct answer *unlimited, *rsvp, *limited;

	trial_filter(trial, &bench_light);
	trial->request.objective = objective;
	unlimited = answer_all(trial, PATH_SR_MPLS, (struct path_bound){ 0 }, count);
	rsvp = answer_all(trial, PATH_RSVP_TE, (struct path_bound){ 0 }, count);
	limited = answer_all(trial, PATH_SR_MPLS, (struct path_bound){ true, MSD }, count);
	for (uint32_t i = 0; i < count; i++) {
		struct bench_query query = trial->workload.queries[i];
		uint64_t least = bench_boost_search(boost, &bench_light, query, true);

		trial_expect(query, rsvp[i].cost, least);
		outcomes[i] = judge(query, least, unlimited[i], limited[i]);
	}
	report_outcomes(label, rsvp, limited, outcomes, count);
	free(unlimited);
	free(rsvp);
	free(limited);
	free(outcomes);
	bench_boost_free(boost);
}

void
trial_segments(struct trial *trial)
{
	report_table("Segment routing");
	compare(trial, "Cost", TED_METRIC_TE, trial->plan.count.segments);
	compare(trial, "Delay", TED_METRIC_DELAY, trial->plan.count.segments / 4);
}
