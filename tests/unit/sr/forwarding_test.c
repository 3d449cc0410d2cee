/*
 * Gives what pced computes to the simulated routers.  PCED_SEEDS=N tries N times as many networks,
 * and PCED_SEED=S only that one.
 */
#include <criterion/criterion.h>
#include <stdio.h>

#include "algo/compute.h"
#include "tests/unit/sr/network.h"

#define DEMANDS_PER_NETWORK 24

static const enum ted_metric metrics[SIM_METRICS] = { TED_METRIC_IGP, TED_METRIC_TE,
						      TED_METRIC_DELAY, TED_METRIC_HOPS };

/* What the answers were like, to show that each hard case turns up. */
struct tally {
	unsigned paths, refusals, with_ecmp, with_anycast, splits, flexible, containers;
	unsigned faults; /* enum sim_fault, of spoilt lists */
};

struct run {
	uint64_t seed;
	unsigned number; /* of the demand */
	struct random random;
	struct sim_network network;
	struct sim_demand demand;
	struct ted_snapshot *snapshot;
	struct path_engine engine;
	struct path_result result;
	struct tally tally;
};

struct plan {
	uint64_t first_seed, networks;
	uint32_t fewest_nodes, most_nodes;
	bool is_srv6;
	void (*judge)(struct run *run);
};

/* Criterion reports even an assertion that holds, which is slow. */
#define EXPECT(run, condition, format, ...)                                                        \
	do {                                                                                       \
		if (!(condition))                                                                  \
			cr_assert_fail("seed %lu, demand %u: " format, (unsigned long)(run)->seed, \
				       (run)->number, __VA_ARGS__);                                \
	} while (0)

static struct path_bound
bound_of(uint32_t limit)
{
	return (struct path_bound){ limit != SIM_NONE, limit };
}

static struct path_place
place_of(uint32_t node)
{
	struct addr addr = addr_from_u32(0x0a000001 + node);

	return (struct path_place){ .kind = PATH_NODE, .prefix = prefix_of_host(&addr) };
}

static void
ask(struct run *run, const struct sim_demand *demand)
{
	struct path_request request = {
		.source.addr = place_of(demand->source).prefix.addr,
		.destination.addr = place_of(demand->destination).prefix.addr,
		.setup = demand->is_srv6 ? PATH_SRV6 : PATH_SR_MPLS,
		.objective = metrics[demand->objective],
		.bandwidth = demand->bandwidth,
		.exclude_any = { &demand->exclude_any, 1 },
		.exclusions = &(struct path_exclusion){ .place = place_of(demand->excluded) },
		.exclusion_count = demand->excluded != SIM_NONE,
		.includes = &(struct path_include){ place_of(demand->via), .is_loose = true },
		.include_count = demand->via != SIM_NONE,
		.prefers_protection = demand->protection == SIM_PROTECTED_SIDS,
		.enforces_protection = demand->protection != SIM_ANY_SIDS,
		.fewest_segments = demand->wants_fewest,
		.session_msd = bound_of(demand->session_msd),
		.algorithm = { .is_set = demand->algorithm != SIM_NONE,
			       .number = (uint8_t)demand->algorithm },
		.compresses_sids = demand->packs,
	};

	for (enum sim_metric metric = 0; metric < SIM_METRICS; metric++)
		request.bounds[metrics[metric]] = bound_of(demand->bounds[metric]);
	/* pced is left to find the definition's metric by itself. */
	if (demand->algorithm == SIM_FLEX &&
	    demand->objective == sim_winner(&run->network)->metric) {
		request.algorithm.sets_objective = true;
		request.objective = TED_METRIC_HOPS;
	}
	path_find(&run->engine, &(struct path_context){ .snapshot = run->snapshot }, &request,
		  &run->result);
	EXPECT(run, run->result.failure == PATH_OK || run->result.failure == PATH_NOT_FOUND, "%s",
	       run->result.why.text);
}

/* Only what a head end gets: the labels or the addresses. */
static struct sim_list
list_of(const struct run *run)
{
	struct sim_list list = { 0 };

	EXPECT(run, run->result.hops.count <= SIM_ENTRIES, "%zu entries", run->result.hops.count);
	vec_each(hop, &run->result.hops) {
		for (size_t i = 0; i < SIM_GROUPS; i++)
			list.sids[list.count].group[i] = (uint16_t)(hop->addr.bytes[2 * i] << 8 |
								    hop->addr.bytes[2 * i + 1]);
		list.labels[list.count++] = hop->number;
	}
	return list;
}

static void
count_answer(struct run *run, const struct sim_outcome *outcome)
{
	bool has_anycast = false;

	vec_each(step, &run->result.steps)
		has_anycast |= step->sid && step->sid->owners.count;
	run->tally.paths++;
	run->tally.with_ecmp += outcome->branches > 1;
	run->tally.with_anycast += has_anycast;
	run->tally.splits += run->result.trace.has_split;
	run->tally.flexible += run->demand.algorithm == SIM_FLEX;
	run->tally.containers += run->result.steps.count > run->result.hops.count;
}

/* The packets must also go just where pced says, and at the cost that it says. */
static void
expect_no_violation(struct run *run)
{
	const struct path_trace *trace = &run->result.trace;
	bool is_traced[SIM_LINKS] = { 0 };
	struct sim_outcome outcome;
	struct sim_list list;

	ask(run, &run->demand);
	run->tally.refusals += run->result.failure != PATH_OK;
	if (run->result.failure)
		return;
	list = list_of(run);
	outcome = sim_forward(&run->network, &run->demand, &list);
	EXPECT(run, !outcome.faults, "faults %#x", outcome.faults);
	for (enum sim_metric metric = 0; metric < SIM_METRICS; metric++)
		EXPECT(run, outcome.worst[metric] == trace->cost[metrics[metric]],
		       "metric %u is %u", metric, outcome.worst[metric]);
	vec_each(link, &trace->links)
		is_traced[strtoul(run->snapshot->graph->links[*link].id, NULL, 10)] = true;
	for (uint32_t link = 0; link < SIM_LINKS; link++)
		EXPECT(run, is_traced[link] == outcome.crossed[link], "link %u", link);
	EXPECT(run, trace->has_branches == (outcome.branches > 1), "%u branches", outcome.branches);
	count_answer(run, &outcome);
}

/* Brute force goes as deep as the answer, so it must find that or one as good. */
static void
expect_best(struct run *run)
{
	struct sim_rank answer = { SIM_FAR, SIM_FAR }, best;
	unsigned depth = run->demand.is_srv6 ? 3 : 4;

	expect_no_violation(run);
	if (!run->result.failure) {
		answer.cost = (uint32_t)run->result.trace.cost[metrics[run->demand.objective]];
		answer.entries = (uint32_t)run->result.hops.count;
		depth = MAX(depth, (unsigned)run->result.steps.count);
	}
	best = sim_best(&run->network, &run->demand, depth, answer);
	EXPECT(run, sim_rank_compare(&run->demand, answer, best) == 0,
	       "pced has cost %u in %u entries, and brute force %u in %u", answer.cost,
	       answer.entries, best.cost, best.entries);
}

/* Plants a fault: pced does not hear of the constraints, or its answer is garbled. */
static void
spoil(struct run *run)
{
	const struct sim_demand *demand = &run->demand;
	struct sim_demand lax = { demand->source,
				  demand->destination,
				  demand->is_srv6,
				  .algorithm = SIM_NONE,
				  .bounds = { SIM_NONE, SIM_NONE, SIM_NONE, SIM_NONE },
				  .excluded = SIM_NONE,
				  .via = demand->excluded,
				  .session_msd = SIM_NONE };
	struct sim_list list;

	ask(run, &lax);
	if (run->result.failure)
		return;
	list = list_of(run);
	if (random_percent(&run->random, 50)) {
		size_t entry = random_in(&run->random, 0, (uint32_t)list.count - 1);

		list.labels[entry] ^= 1;
		list.sids[entry].group[2] ^= 1;
	} else if (list.count > 1 && random_percent(&run->random, 50)) {
		list.labels[list.count] = list.labels[0];
		list.sids[list.count++] = list.sids[0];
	}
	run->tally.faults |= sim_forward(&run->network, demand, &list).faults;
}

static uint64_t
setting(const char *name, uint64_t otherwise)
{
	const char *text = getenv(name);

	return text ? strtoull(text, NULL, 10) : otherwise;
}

static struct tally
follow(struct plan plan)
{
	static struct run run;
	uint64_t count = getenv("PCED_SEED") ? 1 : plan.networks * setting("PCED_SEEDS", 1);

	run = (struct run){ .seed = setting("PCED_SEED", plan.first_seed) };
	for (; count--; run.seed++) {
		run.random = (struct random){ run.seed };
		sim_invent_network(&run.random,
				   random_in(&run.random, plan.fewest_nodes, plan.most_nodes),
				   &run.network);
		run.snapshot = sim_snapshot(&run.network);
		for (run.number = 0; run.number < DEMANDS_PER_NETWORK; run.number++) {
			run.demand = sim_invent_demand(&run.random, &run.network, plan.is_srv6);
			plan.judge(&run);
		}
		ted_snapshot_release(run.snapshot);
	}
	path_result_free(&run.result);
	path_engine_free(&run.engine);
	return run.tally;
}

static void
follow_varied(struct plan plan)
{
	struct tally tally = follow(plan);

	cr_log_info("%u refusals, %u lists: %u with ECMP, %u with anycast, %u split, %u flexible, "
		    "%u packed",
		    tally.refusals, tally.paths, tally.with_ecmp, tally.with_anycast, tally.splits,
		    tally.flexible, tally.containers);
	cr_expect(getenv("PCED_SEED") ||
		  (tally.refusals && tally.with_ecmp && tally.with_anycast && tally.splits &&
		   tally.flexible && (tally.containers > 0) == plan.is_srv6));
}

Test(forwarding, label_stacks_violate_nothing)
{
	follow_varied((struct plan){ 10000000, 300, 8, SIM_NODES, false, expect_no_violation });
}

Test(forwarding, srv6_lists_violate_nothing)
{
	follow_varied((struct plan){ 20000000, 100, 8, SIM_NODES, true, expect_no_violation });
}

Test(forwarding, label_stacks_equal_brute_force)
{
	follow_varied((struct plan){ 30000000, 60, 4, 7, false, expect_best });
}

Test(forwarding, srv6_lists_equal_brute_force)
{
	follow_varied((struct plan){ 40000000, 30, 4, 6, true, expect_best });
}

Test(forwarding, the_routers_notice_every_kind_of_planted_fault)
{
	struct tally labels = follow((struct plan){ 50000000, 60, 6, 10, false, spoil });
	struct tally sids = follow((struct plan){ 60000000, 60, 6, 10, true, spoil });

	cr_expect_eq(labels.faults, SIM_ALL_FAULTS & ~SIM_HEADER_TOO_LONG, "%#x", labels.faults);
	cr_expect_eq(sids.faults, SIM_ALL_FAULTS, "%#x", sids.faults);
}
