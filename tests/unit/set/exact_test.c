/* Seeded random sets and splits on small nets, against brute force. */
#include <criterion/criterion.h>

#include "tests/unit/set/net.h"

static struct trial trial;
static struct net net;

static void
tear_down(void)
{
	trial_free(&trial);
}

TestSuite(set_exact, .fini = tear_down);

/* PCED_SEEDS multiplies the number of cases, for a longer run. */
static uint32_t
rounds(uint32_t count)
{
	const char *factor = getenv("PCED_SEEDS");

	return count * (factor ? strtoul(factor, NULL, 10) : 1);
}

static void
decorate(struct net_link *link, struct random *random, uint32_t max_cost, bool has_limits)
{
	link->te = random_in(random, max_cost > 3 ? 1 : 0, max_cost);
	link->igp = random_in(random, 1, 3);
	link->offer = random_in(random, 3, 10);
	link->booked = random_percent(random, 20) ? random_in(random, 1, 3) : 0;
	if (random_percent(random, 35))
		link->srlgs |= UINT64_C(1) << random_in(random, 0, 5);
	if (!has_limits)
		return;
	link->is_pooled = !net.has_no_ports && random_percent(random, 25);
	link->max_lsp = random_percent(random, 15) ? random_in(random, 2, 5) : 0;
	if (random_percent(random, 25)) {
		link->components[0] = random_in(random, 2, 6);
		link->components[1] = random_in(random, 2, 6);
	}
}

static void
draw_net(struct random *random, uint32_t max_nodes, bool may_have_matrices)
{
	uint32_t nodes = random_in(random, 4, max_nodes), extra = random_in(random, 2, nodes + 1);
	uint32_t max_cost = random_percent(random, 40) ? 2 : 9;
	bool has_limits = random_percent(random, 40);

	memset(&net, 0, sizeof(net));
	net.has_no_ports = !may_have_matrices && random_percent(random, 15);
	for (uint32_t i = 1; i < nodes + extra; i++) {
		uint32_t from = i < nodes ? i : random_in(random, 0, nodes - 1);
		uint32_t to = i < nodes ? random_in(random, i > 2 ? i - 2 : 0, i - 1)
					: (from + random_in(random, 1, nodes - 1)) % nodes;
		struct net_link *link = net_join(&net, from, to, random_in(random, 1, 9));

		link[0].groups = link[1].groups =
			random_percent(random, 20) ? random_in(random, 1, 3) : 0;
		decorate(&link[0], random, max_cost, has_limits);
		link[1].srlgs = link[0].srlgs;
		decorate(&link[1], random, max_cost, has_limits);
		/* Parallel links between the same two ports could not be told apart. */
		link[1].is_pooled &= !link[0].is_pooled;
		if (i >= nodes && random_percent(random, 15)) {
			link->back = TED_NONE;
			net.link_count--;
		}
	}
	for (uint32_t node = 0; may_have_matrices && node < nodes; node++) {
		net.transit[node] = random_percent(random, 30) ? random_in(random, 3, 8) : 0;
		net.transit_srlgs[node] =
			random_percent(random, 30) ? 1 << random_in(random, 0, 5) : 0;
	}
	trial_load(&trial, &net);
}

static struct net_member
draw_member(struct random *random, bool is_sr, bool has_matrices)
{
	struct net_member member = { .from = random_in(random, 0, net.node_count - 1) };

	member.to = (member.from + random_in(random, 1, net.node_count - 1)) % net.node_count;
	member.bandwidth = random_percent(random, 50) ? random_in(random, 1, 4) : 0;
	member.max_delay = random_percent(random, 30) ? random_in(random, 8, 25) : 0;
	member.exclude_any = random_percent(random, 25) ? random_in(random, 1, 2) : 0;
	member.by_igp = random_percent(random, 20);
	member.is_sr = is_sr && random_percent(random, 85);
	member.is_bidirectional =
		!member.is_sr && !has_matrices && !net.has_no_ports && random_percent(random, 10);
	return member;
}

static struct net_group
draw_group(struct random *random, uint32_t members, bool has_all)
{
	unsigned all = (1U << members) - 1;
	unsigned some = has_all ? all : random_in(random, 1, all);
	struct net_group group = {
		.members = has_all ? all : some | random_in(random, 1, all),
		.firsts = random_percent(random, 25) ? random_in(random, 1, all) : 0,
		.diversity = random_percent(random, 40) ? random_in(random, 1, 2)
							: random_in(random, 0, 7),
		.is_relaxed = !net.has_no_ports && random_percent(random, 35),
	};

	if (!net.has_no_ports && random_percent(random, group.is_relaxed ? 50 : 10))
		group.least_shared = 1U << random_in(random, 0, 2);
	return group;
}

static struct net_set
draw_set(struct random *random, bool is_sr, bool has_matrices)
{
	struct net_set set = { .member_count = random_in(random, 2, is_sr ? 3 : 4),
			       .group_count =
				       random_percent(random, 70) ? 1 : random_in(random, 0, 2) };
	uint32_t likeness = random_in(random, 0, 2);

	for (uint32_t i = 0; i < set.member_count; i++) {
		struct net_member *member = &set.members[i];

		*member = i > 0 && likeness == 2 && !set.members[0].fixed_count
				  ? set.members[0]
				  : draw_member(random, is_sr, has_matrices);
		if (likeness == 1) {
			member->from = set.members[0].from;
			member->to = set.members[0].to;
		}
		if (random_percent(random, 8))
			brute_fix(&net, member, random);
	}
	for (uint32_t i = 0; i < set.group_count; i++)
		set.groups[i] =
			draw_group(random, set.member_count, i == 0 && random_percent(random, 70));
	return set;
}

static void
expect_verdict(struct verdict got, struct verdict best, uint32_t seed)
{
	if (!got.is_valid || trial.result.is_unproven || got.broken != best.broken ||
	    got.shared != best.shared || got.cost != best.cost)
		cr_assert_fail("seed %u: valid %d, unproven %d, %lu/%lu/%lu against %lu/%lu/%lu",
			       seed, got.is_valid, trial.result.is_unproven, got.broken, got.shared,
			       got.cost, best.broken, best.shared, best.cost);
}

static void
expect_outcome(bool is_possible, uint32_t seed)
{
	if (trial.result.failure != (is_possible ? PATH_OK : PATH_NOT_FOUND))
		cr_assert_fail("seed %u: possible %d, failure %d: %s", seed, is_possible,
			       trial.result.failure, trial.result.why.text);
}

/* Returns how many there were. */
static unsigned
try_set_remedies(const struct net_set *set, uint32_t seed)
{
	struct net_set weaker = *set, smaller = *set, fairer = *set;
	struct path_set_remedies remedies;

	path_explain_set(&trial.engine, &trial.context, &trial.set, &trial.result);
	remedies = trial.result.remedies;
	smaller.member_count = remedies.member_count;
	for (uint32_t i = 0; i < set->group_count; i++) {
		unsigned *diversity = &weaker.groups[i].diversity;

		*diversity = (*diversity | (*diversity & NODE ? LINK : 0)) & remedies.diversity;
		fairer.groups[i].firsts = 0;
	}
	if ((remedies.diversity && !brute_set(&net, &weaker).is_valid) ||
	    (remedies.member_count && !brute_set(&net, &smaller).is_valid) ||
	    (remedies.drops_shortest_first && !brute_set(&net, &fairer).is_valid) ||
	    trial.result.failure != PATH_NOT_FOUND)
		cr_assert_fail("seed %u: %s", seed, trial.result.why.text);
	return !!remedies.diversity + !!remedies.member_count + remedies.drops_shortest_first;
}

static void
compare_sets(uint32_t cases, bool is_sr)
{
	uint32_t found = 0, broken = 0, remedies = 0;

	for (uint32_t seed = 0; seed < cases; seed++) {
		struct random random = { seed };
		bool has_matrices = !is_sr && random_percent(&random, 15);
		struct net_set set;
		struct verdict best;

		draw_net(&random, is_sr ? 6 : 8, has_matrices);
		set = draw_set(&random, is_sr, has_matrices);
		best = brute_set(&net, &set);
		trial_run(&trial, &set);
		expect_outcome(best.is_valid, seed);
		if (best.is_valid)
			expect_verdict(judge_set(&net, &set, &trial), best, seed);
		else
			remedies += try_set_remedies(&set, seed);
		found += best.is_valid;
		broken += best.broken > 0;
	}
	cr_assert(found > cases / 3 && found < cases * 9 / 10 && broken > cases / 20 &&
			  remedies > cases / 20,
		  "%u found, %u broken, %u remedies", found, broken, remedies);
}

Test(set_exact, rsvp_sets_equal_brute_force)
{
	compare_sets(rounds(3000), false);
}

Test(set_exact, sr_sets_equal_brute_force)
{
	compare_sets(rounds(800), true);
}

static unsigned
try_split_remedies(struct net_member member, struct path_split split, uint32_t seed)
{
	struct path_set_remedies *remedies = &trial.result.remedies;
	struct path_split more = { NET_MEMBERS, split.min_bandwidth };
	struct net_member less = member;

	path_explain_split(&trial.engine, &trial.context, trial.requests, split, &trial.result);
	while (--less.bandwidth && !brute_split(&net, &less, split).is_valid)
		continue;
	more.max_paths = remedies->max_paths;
	if (remedies->bandwidth != less.bandwidth ||
	    remedies->drops_minimum !=
		    brute_split(&net, &member, (struct path_split){ split.max_paths, 0 })
			    .is_valid ||
	    (more.max_paths && more.max_paths <= 4 &&
	     brute_split(&net, &member, more).shared != more.max_paths))
		cr_assert_fail("seed %u: %lu fits: %s", seed, less.bandwidth,
			       trial.result.why.text);
	return remedies->max_paths > 0;
}

Test(set_exact, splits_equal_brute_force)
{
	uint32_t cases = rounds(1000), several = 0, remedies = 0;

	for (uint32_t seed = 0; seed < cases; seed++) {
		struct random random = { seed };
		bool is_sr = random_percent(&random, 20),
		     has_matrices = !is_sr && random_percent(&random, 15);
		struct path_split split = { random_in(&random, 1, 3), random_in(&random, 0, 4) };
		struct net_set set = { .member_count = 1 };
		struct verdict best;

		draw_net(&random, is_sr ? 4 : 6, has_matrices);
		set.members[0] = draw_member(&random, is_sr, has_matrices);
		set.members[0].bandwidth = random_in(&random, 2, 15);
		best = brute_split(&net, set.members, split);
		trial_ask(&trial, &set);
		path_find_split(&trial.engine, &trial.context, trial.requests, split,
				&trial.result);
		expect_outcome(best.is_valid, seed);
		if (best.is_valid)
			expect_verdict(judge_split(&net, set.members, &trial), best, seed);
		else
			remedies += try_split_remedies(set.members[0], split, seed);
		several += best.shared > 1;
	}
	cr_assert(several > cases / 8 && remedies > cases / 10, "%u split, %u remedies", several,
		  remedies);
}
