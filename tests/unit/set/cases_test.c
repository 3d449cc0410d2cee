/* Sets and splits whose answers are known: traps, the RFC's examples, limits and words. */
#include <criterion/criterion.h>

#include "algo/set/packing.h"
#include "algo/set/verify.h"
#include "tests/unit/set/net.h"

/* The shortest path, 0 1 2 3, leaves no second one. */
#define TRAP "0-1 1-2 2-3 0-2:4 1-3:5"

/* PE1 to PE4 are 0 to 3, and R1 to R6 are 4 to 9 (RFC 8800 section 5.5). */
#define FIGURE "0-4 4-5:10 5-1 2-6 6-7 7-3 4-6 5-7"

#define THREE_WAYS "0-1b50 1-4b50 0-2:2b40 2-4:2b40 0-3:3b30 3-4:3b30"

static struct trial trial;
static struct net net;

static void
tear_down(void)
{
	trial_free(&trial);
}

TestSuite(set_cases, .fini = tear_down);

static void
load(const char *text)
{
	net_parse(&net, text);
	trial_load(&trial, &net);
}

static struct net_set
alike(uint32_t count, uint32_t from, uint32_t to, unsigned diversity)
{
	struct net_set set = {
		count, 1, .groups = { { .members = (1U << count) - 1, .diversity = diversity } }
	};

	for (uint32_t i = 0; i < count; i++)
		set.members[i] = (struct net_member){ .from = from, .to = to };
	return set;
}

static enum path_failure
find(void)
{
	path_find_set(&trial.engine, &trial.context, &trial.set, &trial.result);
	return trial.result.failure;
}

static void
expect_paths(const char *first, const char *second)
{
	cr_assert_eq(trial.result.failure, PATH_OK, "%s", trial.result.why.text);
	cr_assert_not(trial.result.is_unproven);
	cr_assert_str_eq(trial_nodes(&trial, 0), first);
	cr_assert_str_eq(trial_nodes(&trial, 1), second);
}

static void
expect_refusal(const struct net_set *set, const char *words)
{
	cr_assert_eq(trial_run(&trial, set), PATH_NOT_FOUND);
	path_explain_set(&trial.engine, &trial.context, &trial.set, &trial.result);
	cr_assert_str_eq(trial.result.why.text, words);
}

Test(set_cases, a_trap_is_no_obstacle)
{
	load(TRAP);
	for (unsigned diversity = LINK; diversity <= NODE; diversity++) {
		struct net_set set = alike(2, 0, 3, diversity);

		trial_run(&trial, &set);
		expect_paths("0 2 3", "0 1 3");
		cr_assert(trial.result.achieved.count == 2 &&
			  trial.result.achieved.items[1] == diversity);
	}
}

Test(set_cases, nor_is_one_of_srlgs)
{
	struct net_set set = alike(2, 0, 4, LINK | SRLG);

	load("0-1s1 1-4s2 0-2:2s1 2-4:2 0-3:3 3-4:3s2");
	trial_run(&trial, &set);
	expect_paths("0 2 4", "0 3 4");
}

Test(set_cases, shortest_first_follows_the_rfc)
{
	struct net_set set = alike(2, 0, 1, LINK);

	set.members[1] = (struct net_member){ .from = 2, .to = 3 };
	load(FIGURE " 2-8 8-9:10 9-3");
	trial_run(&trial, &set);
	expect_paths("0 4 5 1", "2 6 7 3");
	set.groups[0].firsts = 1;
	trial_run(&trial, &set);
	expect_paths("0 4 6 7 5 1", "2 8 9 3");
	load(FIGURE " 4-7:2");
	trial_run(&trial, &set);
	expect_paths("0 4 7 5 1", "2 6 7 3");
	load(FIGURE);
	expect_refusal(&set,
		       "the paths cannot all be diverse: the most diverse that were found share "
		       "link l8; all can be had if none comes shortest first");
}

Test(set_cases, refusals_name_what_is_in_the_way)
{
	struct net_set set = alike(2, 0, 6, LINK);

	load("0-1 0-2 1-2 2-3 3-4 4-6 3-6");
	expect_refusal(&set, "the paths cannot avoid sharing link l6");
	cr_assert_eq(trial.result.conflict, PATH_DIVERSITY);
	load("0-1 0-3 1-3 3-4 4-6 3-6");
	set = alike(2, 0, 6, NODE);
	expect_refusal(&set, "the paths cannot avoid sharing node 3; they can be link diverse");
	load("0-1s7 0-2s7 1-6 2-6");
	set = alike(2, 0, 6, NODE | SRLG);
	expect_refusal(&set, "the paths cannot avoid sharing SRLG 7; they can be node diverse");
	load("0-1 0-2 0-3:2 1-4 2-5 3-5 4-6 5-6:2 4-7 7-6 1-2:9 8-6");
	set = alike(4, 0, 6, LINK);
	trial_run(&trial, &set);
	path_explain_set(&trial.engine, &trial.context, &trial.set, &trial.result);
	cr_assert(strstr(trial.result.why.text, "; the first 2 of the 4 can be had"), "%s",
		  trial.result.why.text);
}

Test(set_cases, a_member_without_a_path_is_named)
{
	struct net_set set = alike(2, 0, 3, LINK);

	load(TRAP);
	set.members[1].max_delay = 2;
	cr_assert_eq(trial_run(&trial, &set), PATH_NOT_FOUND);
	path_explain_set(&trial.engine, &trial.context, &trial.set, &trial.result);
	cr_assert(strstr(trial.result.why.text, "path 2: ") == trial.result.why.text);
	cr_assert_eq(trial.result.conflict, PATH_BOUND(TED_METRIC_DELAY));
	cr_assert_eq(trial.result.paths.items[0].failure, PATH_OK);
	cr_assert_eq(trial.result.paths.items[1].remedies.items[0].value, 3);
	set.members[1].to = 99;
	cr_assert_eq(trial_run(&trial, &set), PATH_DESTINATION_UNKNOWN);
	trial.memberships[0][1].member = 2;
	cr_assert_eq(find(), PATH_PCE_UNAVAILABLE);
	cr_assert_str_eq(trial.result.why.text, "group 1 has a member that is not in the set");
}

Test(set_cases, a_relaxed_group_reports_what_it_achieved)
{
	struct net_set set = alike(2, 0, 6, LINK | NODE | SRLG);

	load("0-1 0-3:3 1-3 3-4 4-6 3-6");
	set.groups[0].is_relaxed = true;
	cr_assert_eq(trial_run(&trial, &set), PATH_OK);
	cr_assert_eq(trial_cost(&trial), 8);
	cr_assert_eq(trial.result.achieved.items[0], LINK | SRLG);
}

Test(set_cases, lsps_stay_where_they_are_in_a_tie)
{
	struct net_set set = alike(2, 0, 4, LINK);
	uint32_t present[2][2];

	load("0-1 1-4 0-2:2 2-4 0-3:2 3-4");
	for (uint32_t way = 1; way <= 2; way++) {
		trial_ask(&trial, &set);
		for (uint32_t i = 0; i < 2; i++) {
			present[i][0] = trial_link(&trial, i ? 0 : 4 * way);
			present[i][1] = trial_link(&trial, i ? 2 : 4 * way + 2);
			trial.members[i].present = (struct ted_numbers){ present[i], 2 };
		}
		find();
		expect_paths(way == 1 ? "0 2 4" : "0 3 4", "0 1 4");
	}
	/* The first has lost its path, and does not take that of the second. */
	trial.members[0].present.count = 0;
	cr_assert_eq(find(), PATH_OK);
	cr_assert_str_eq(trial_nodes(&trial, 1), "0 1 4");
}

Test(set_cases, a_credit_serves_only_its_owner)
{
	struct net_set set = alike(2, 0, 1, 0);
	static struct path_credit credit = { 0, 6 };

	net_parse(&net, "0-1b10 0-2 2-1");
	net.links[0].booked = 6;
	trial_load(&trial, &net);
	credit.resource = trial_link(&trial, 0);
	set.members[0].bandwidth = 6;
	for (uint64_t second = 4; second <= 5; second++) {
		set.members[1].bandwidth = second;
		trial_ask(&trial, &set);
		trial.members[0].credits = &credit;
		trial.members[0].credit_count = 1;
		find();
		expect_paths("0 1", second == 4 ? "0 1" : "0 2 1");
	}
}

Test(set_cases, members_share_the_room_of_a_turn)
{
	struct net_set set = alike(2, 0, 2, 0);

	net_parse(&net, "0-1 1-2 0-2:9");
	net.transit[1] = 100;
	net.entry.out = 2;
	net.entry.bandwidth = 10;
	trial_load(&trial, &net);
	for (uint64_t each = 5; each <= 6; each++) {
		set.members[0].bandwidth = set.members[1].bandwidth = each;
		cr_assert_eq(trial_run(&trial, &set), PATH_OK);
		cr_assert_eq(trial_cost(&trial), each == 5 ? 4 : 11);
	}
}

Test(set_cases, holds_and_shortages_are_told_apart)
{
	struct net_set set = alike(2, 0, 2, 0);

	net_parse(&net, "0-1b10 1-2");
	net.links[0].held = 3;
	trial_load(&trial, &net);
	trial.context.has_holds = true;
	for (uint64_t each = 5; each <= 6; each++) {
		set.members[0].bandwidth = set.members[1].bandwidth = each;
		expect_refusal(&set,
			       "there is no room for all of the paths at once: they cannot avoid "
			       "overdrawing link l0");
		cr_assert_eq(trial.result.is_blocked_by_holds, each == 5);
	}
}

Test(set_cases, a_grid_of_equal_links_is_proven)
{
	net_grid(&net, 12);
	trial_load(&trial, &net);
	for (uint32_t count = 2; count <= 5; count++) {
		struct net_set set = alike(count, 26, 117, NODE);

		cr_assert_eq(trial_run(&trial, &set), count < 5 ? PATH_OK : PATH_NOT_FOUND);
		cr_assert_not(trial.result.is_unproven);
		cr_assert_eq(trial_cost(&trial), count < 5 ? 14 * count + 4 * (count - 2) : 0);
	}
}

/* Paths between opposite corners must meet, but it takes a very long search to prove that. */
Test(set_cases, a_limit_is_never_taken_for_a_proof)
{
	struct net_set set = alike(2, 0, 143, NODE);
	atomic_bool is_cancelled = true;

	net_grid(&net, 12);
	trial_load(&trial, &net);
	set.members[1] = (struct net_member){ .from = 11, .to = 132 };
	trial.context.memory_limit = 1 << 20;
	cr_assert_eq(trial_run(&trial, &set), PATH_PCE_UNAVAILABLE);
	cr_assert(strstr(trial.result.why.text, "ran out of memory"));
	set.groups[0].is_relaxed = true;
	cr_assert_eq(trial_run(&trial, &set), PATH_OK);
	cr_assert(trial.result.is_unproven && trial.result.paths.items[1].is_unproven);
	trial.context.is_cancelled = &is_cancelled;
	cr_assert_eq(trial_run(&trial, &set), PATH_PCE_UNAVAILABLE);
	cr_assert(strstr(trial.result.why.text, "time limit"));
}

/* Wherever the memory ends, the answer is right or is marked. */
Test(set_cases, every_memory_limit_is_survived)
{
	struct net_set set = alike(2, 0, 4, LINK | SRLG);

	load("0-1s1b5 1-4s2 0-2:2s1b4 2-4:2 0-3:3b3 3-4:3s2");
	for (size_t limit = 1; limit < 20000; limit += 16) {
		trial.context.memory_limit = limit;
		if (trial_run(&trial, &set) != PATH_PCE_UNAVAILABLE)
			cr_assert_eq(trial_cost(&trial), 10);
		trial.requests[0].bandwidth = 11;
		path_find_split(&trial.engine, &trial.context, trial.requests,
				(struct path_split){ 3, 2 }, &trial.result);
		if (trial.result.failure != PATH_PCE_UNAVAILABLE)
			cr_assert_eq(trial.result.paths.count, 3);
	}
	cr_assert(!trial.result.failure && !trial.result.is_unproven);
}

Test(set_cases, the_checker_refuses_a_faulty_set)
{
	struct net_set set = alike(2, 0, 2, 0);
	struct error why;

	load("0-1s1b10 1-2");
	set.members[0].bandwidth = set.members[1].bandwidth = 5;
	cr_assert_eq(trial_run(&trial, &set), PATH_OK);
	for (unsigned diversity = LINK; diversity <= SRLG; diversity *= 2) {
		trial.groups[0].diversity = diversity;
		cr_assert_not(set_verify(&trial.context, &trial.set, &trial.result, &why));
		cr_assert_str_eq(why.text, "paths 1 and 2 are not diverse");
	}
	trial.groups[0].is_relaxed = true;
	cr_assert(set_verify(&trial.context, &trial.set, &trial.result, &why));
	trial.result.achieved.items[1] = SRLG;
	cr_assert_not(set_verify(&trial.context, &trial.set, &trial.result, &why));
	trial.result.achieved.items[1] = 0;
	trial.requests[1].bandwidth = trial.result.paths.items[1].bandwidth = 6;
	cr_assert_not(set_verify(&trial.context, &trial.set, &trial.result, &why));
	cr_assert_str_eq(why.text, "together they overdraw link l0");
}

static enum path_failure
split(uint32_t to, uint64_t bandwidth, struct path_split limits)
{
	struct net_set set = alike(1, 0, to, 0);

	set.members[0].bandwidth = bandwidth;
	trial_ask(&trial, &set);
	path_find_split(&trial.engine, &trial.context, trial.requests, limits, &trial.result);
	path_explain_split(&trial.engine, &trial.context, trial.requests, limits, &trial.result);
	return trial.result.failure;
}

Test(set_cases, a_split_has_the_fewest_paths_and_then_the_cheapest)
{
	struct error why;

	load(THREE_WAYS);
	cr_assert(!split(4, 50, (struct path_split){ 3, 0 }) && trial.result.paths.count == 1);
	cr_assert(!split(4, 0, (struct path_split){ 3, 0 }) && trial.result.paths.count == 1);
	cr_assert(!split(4, 120, (struct path_split){ 3, 0 }) && trial.result.paths.count == 3);
	split(4, 60, (struct path_split){ 3, 25 });
	expect_paths("0 1 4", "0 2 4");
	cr_assert(split_verify(&trial.context, trial.requests, 60, (struct path_split){ 2, 25 },
			       &trial.result, &why));
	cr_assert_not(split_verify(&trial.context, trial.requests, 60, (struct path_split){ 2, 31 },
				   &trial.result, &why));
	trial.result.paths.items[0].bandwidth--;
	cr_assert_not(split_verify(&trial.context, trial.requests, 60, (struct path_split){ 2, 0 },
				   &trial.result, &why));
}

/* The widest path takes from both of the only two that would do. */
Test(set_cases, a_split_escapes_the_widest_path)
{
	load("0-1b6 1-2b6 2-3b6 0-2b5 1-3b5");
	split(3, 10, (struct path_split){ 2, 0 });
	cr_assert(!trial.result.failure && trial.result.paths.count == 2);
	cr_assert_eq(trial_cost(&trial), 4);
}

Test(set_cases, a_split_that_is_refused_says_what_fits)
{
	load("0-1b625000000 1-4b625000000 0-2b500000000 2-4b500000000 0-3b375000000 3-4b375000000");
	cr_assert_eq(split(4, 1250000000, (struct path_split){ 2, 0 }), PATH_NOT_FOUND);
	cr_assert_str_eq(trial.result.why.text,
			 "10 Gbit/s does not fit on 2 paths; it fits on 3; at most 9 Gbit/s fits");
	cr_assert_eq(split(4, 1250000000, (struct path_split){ 8, 437500000 }), PATH_NOT_FOUND);
	cr_assert_str_eq(trial.result.why.text,
			 "10 Gbit/s does not fit on 8 paths of at least 3.5 Gbit/s; "
			 "it fits without the minimum; at most 9 Gbit/s fits");
	cr_assert_eq(split(4, UINT64_MAX, (struct path_split){ UINT32_MAX, 0 }), PATH_NOT_FOUND);
	cr_assert_eq(trial.result.remedies.bandwidth, 1500000000);
	cr_assert_eq(split(4, 1, (struct path_split){ 0, 0 }), PATH_NOT_FOUND);
	cr_assert_eq(trial.result.remedies.max_paths, 1);
	cr_assert_eq(split(99, 1, (struct path_split){ 2, 0 }), PATH_DESTINATION_UNKNOWN);
}

/* Three amounts, each two of which have 5 between them: the best is 2.5 each. */
Test(set_cases, the_linear_programme_tells_fractions)
{
	struct packing packing = { 0 };
	bool is_whole;

	cr_assert(packing_begin(&packing, 3));
	for (size_t i = 0; i < 3; i++) {
		int64_t *row = packing_add_row(&packing, 5);

		row[i] = row[(i + 1) % 3] = 1;
	}
	cr_assert(packing_solve(&packing));
	cr_assert_eq(packing_sum(&packing), 7);
	for (size_t i = 0; i < 3; i++)
		cr_assert(packing_amount(&packing, i, &is_whole) == 2 && !is_whole);
	packing_free(&packing);
}
