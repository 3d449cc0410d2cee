/* Seeded random sets on nets of 30 to 60 nodes, against an integer programme that GLPK solves. */
#include <criterion/criterion.h>
#include <glpk.h>
#include <math.h>

#include "tests/unit/set/net.h"

#define SRLGS 24

/* What a relaxed group pays for each thing that it shares: more than any paths cost. */
#define PENALTY 10000

static struct trial trial;
static struct net net;

struct programme {
	glp_prob *problem;
	const struct net_set *set;
	int length, columns[NET_MEMBERS * NET_LINKS];
	double weights[NET_MEMBERS * NET_LINKS];
};

static int
add_column(struct programme *programme, double cost)
{
	int column = glp_add_cols(programme->problem, 1);

	glp_set_col_kind(programme->problem, column, GLP_BV);
	glp_set_obj_coef(programme->problem, column, cost);
	return column;
}

/* Whether the member takes the link. */
static int
column_of(uint32_t member, uint32_t link)
{
	return (int)(1 + member * net.link_count + link);
}

static void
add_term(struct programme *programme, int column, double weight)
{
	programme->columns[++programme->length] = column;
	programme->weights[programme->length] = weight;
}

static void
end_row(struct programme *programme, int kind, double limit)
{
	int row = glp_add_rows(programme->problem, 1);

	glp_set_row_bnds(programme->problem, row, kind, limit, limit);
	glp_set_mat_row(programme->problem, row, programme->length, programme->columns,
			programme->weights);
	programme->length = 0;
}

static void
add_member(struct programme *programme, uint32_t index)
{
	const struct net_member *member = &programme->set->members[index];

	for (uint32_t link = 0; link < net.link_count; link++) {
		int column = add_column(programme,
					member->by_igp ? net.links[link].igp : net.links[link].te);

		if (net.links[link].groups & member->exclude_any ||
		    net.links[link].offer < member->bandwidth)
			glp_set_col_bnds(programme->problem, column, GLP_FX, 0, 0);
	}
	for (uint32_t node = 0; node < net.node_count; node++) {
		for (uint32_t link = 0; link < net.link_count; link++)
			if (net.links[link].from == node || net.links[link].to == node)
				add_term(programme, column_of(index, link),
					 net.links[link].from == node ? 1 : -1);
		end_row(programme, GLP_FX, (node == member->from) - (node == member->to));
	}
	for (uint32_t link = 0; link < net.link_count; link++)
		add_term(programme, column_of(index, link), net.links[link].delay);
	end_row(programme, member->max_delay ? GLP_UP : GLP_FR, member->max_delay);
}

/* The terms so far count the users of one thing. */
static void
end_exclusive_row(struct programme *programme, int allowed)
{
	if (programme->set->groups[0].is_relaxed)
		add_term(programme, add_column(programme, PENALTY),
			 allowed - (int)programme->set->member_count);
	end_row(programme, GLP_UP, allowed);
}

static void
keep_links_apart(struct programme *programme)
{
	for (uint32_t link = 0; link < net.link_count; link += 2) {
		for (uint32_t member = 0; member < programme->set->member_count; member++) {
			add_term(programme, column_of(member, link), 1);
			add_term(programme, column_of(member, link + 1), 1);
		}
		end_exclusive_row(programme, 1);
	}
}

/* One path may pass through a node, and none if it is the end of another. */
static void
keep_nodes_apart(struct programme *programme)
{
	for (uint32_t node = 0; node < net.node_count; node++) {
		bool is_end = false;

		for (uint32_t index = 0; index < programme->set->member_count; index++) {
			const struct net_member *member = &programme->set->members[index];
			bool is_own_end = node == member->from || node == member->to;

			is_end |= is_own_end;
			for (uint32_t link = 0; !is_own_end && link < net.link_count; link++)
				if (net.links[link].to == node)
					add_term(programme, column_of(index, link), 1);
		}
		end_exclusive_row(programme, !is_end);
	}
}

static void
keep_srlg_apart(struct programme *programme, unsigned srlg)
{
	int exposed[NET_MEMBERS];

	for (uint32_t member = 0; member < programme->set->member_count; member++) {
		exposed[member] = add_column(programme, 0);
		for (uint32_t link = 0; link < net.link_count; link += 2) {
			if (!(net.links[link].srlgs >> srlg & 1))
				continue;
			add_term(programme, column_of(member, link), 1);
			add_term(programme, column_of(member, link + 1), 1);
			add_term(programme, exposed[member], -1);
			end_row(programme, GLP_UP, 0);
		}
	}
	for (uint32_t member = 0; member < programme->set->member_count; member++)
		add_term(programme, exposed[member], 1);
	end_exclusive_row(programme, 1);
}

/* The least cost with the penalties, or -1 if there is no set. */
static long
solve(const struct net_set *set)
{
	static struct programme programme;
	unsigned diversity = set->groups[0].diversity;
	glp_iocp options;
	long optimum;

	programme = (struct programme){ .problem = glp_create_prob(), .set = set };
	for (uint32_t member = 0; member < set->member_count; member++)
		add_member(&programme, member);
	for (uint32_t link = 0; link < net.link_count; link++) {
		for (uint32_t member = 0; member < set->member_count; member++)
			add_term(&programme, column_of(member, link),
				 (double)set->members[member].bandwidth);
		end_row(&programme, GLP_UP, (double)net.links[link].offer);
	}
	if (diversity & (LINK | NODE))
		keep_links_apart(&programme);
	if (diversity & NODE)
		keep_nodes_apart(&programme);
	for (unsigned srlg = 0; diversity & SRLG && srlg < SRLGS; srlg++)
		keep_srlg_apart(&programme, srlg);
	glp_init_iocp(&options);
	options.presolve = GLP_ON;
	options.msg_lev = GLP_MSG_OFF;
	glp_intopt(programme.problem, &options);
	optimum = glp_mip_status(programme.problem) == GLP_OPT
			  ? lround(glp_mip_obj_val(programme.problem))
			  : -1;
	glp_delete_prob(programme.problem);
	return optimum;
}

/* A ring with chords that are mostly short, as in a real network. */
static void
draw_net(struct random *random)
{
	uint32_t nodes = random_in(random, 30, 60);

	memset(&net, 0, sizeof(net));
	for (uint32_t i = 0; i < 2 * nodes; i++) {
		uint32_t span = i < nodes ? 1
					  : random_in(random, 2,
						      random_percent(random, 70) ? 5 : nodes / 2);
		struct net_link *link =
			net_join(&net, i % nodes, (i + span) % nodes, random_in(random, 1, 20));

		link[0].srlgs = link[1].srlgs =
			random_percent(random, 45) ? 1 << random_in(random, 0, SRLGS - 1) : 0;
		link[0].groups = link[1].groups = random_percent(random, 10);
		link[0].delay = link[1].delay = random_in(random, 1, 20);
		link[0].igp = link[1].igp = random_in(random, 1, 20);
		link[0].offer = random_in(random, 3, 10);
		link[1].offer = random_in(random, 3, 10);
	}
	trial_load(&trial, &net);
}

static struct net_set
draw_set(struct random *random)
{
	struct net_set set = { .member_count = random_in(random, 2, 3), .group_count = 1 };
	uint32_t from = random_in(random, 0, net.node_count - 1), far = random_in(random, 5, 20);
	bool are_alike = random_percent(random, 40), have_own_ends = random_percent(random, 40);

	for (uint32_t i = 0; i < set.member_count; i++) {
		struct net_member *member = &set.members[i];

		member->from =
			(from + (have_own_ends ? random_in(random, 0, 2) : 0)) % net.node_count;
		member->to = (from + far + (have_own_ends ? random_in(random, 0, 2) : 0)) %
			     net.node_count;
		member->bandwidth = random_percent(random, 50) ? random_in(random, 2, 4) : 0;
		member->max_delay = random_percent(random, 40) ? random_in(random, 50, 100) : 0;
		member->exclude_any = random_percent(random, 30);
		member->by_igp = random_percent(random, 20);
		if (are_alike)
			*member = set.members[0];
	}
	set.groups[0] = (struct net_group){ .members = 7, .diversity = random_in(random, 0, 7) };
	set.groups[0].is_relaxed = set.groups[0].diversity == LINK && random_percent(random, 70);
	return set;
}

static long
shared_links(void)
{
	unsigned users[NET_LINKS / 2] = { 0 };
	long shared = 0;

	for (size_t i = 0; i < trial.result.paths.count; i++)
		vec_each(link, &trial.result.paths.items[i].trace.links)
			shared += ++users[trial_net_link(&trial, *link) / 2] == 2;
	return shared;
}

Test(set_glpk, sets_equal_an_integer_programme)
{
	const char *factor = getenv("PCED_SEEDS");
	uint32_t cases = 120 * (factor ? strtoul(factor, NULL, 10) : 1), found = 0;

	for (uint32_t seed = 0; seed < cases; seed++) {
		struct random random = { seed };
		struct net_set set;
		long optimum, got;

		draw_net(&random);
		set = draw_set(&random);
		optimum = solve(&set);
		trial_run(&trial, &set);
		got = (long)(trial_cost(&trial) +
			     (set.groups[0].is_relaxed ? PENALTY * shared_links() : 0));
		cr_assert_eq(trial.result.failure, optimum < 0 ? PATH_NOT_FOUND : PATH_OK,
			     "seed %u: %s", seed, trial.result.why.text);
		cr_assert(optimum < 0 || (got == optimum && !trial.result.is_unproven),
			  "seed %u: %ld against %ld", seed, got, optimum);
		found += optimum >= 0;
	}
	cr_assert(found > cases / 2 && found < cases);
	trial_free(&trial);
	glp_free_env();
}
