/*
 * One unit flows through as many copies of the network as there are legs; a link leads into a later
 * copy where it meets include hops.  A node is entered once in all copies together.  Cycles apart
 * from the path need no rule, since they stay in one copy and can only add to every sum.
 */
#include <criterion/criterion.h>
#include <glpk.h>
#include <math.h>

#include "tests/unit/algo/oracle.h"

#define MOST_LEGS 4
#define MOST_COLUMNS (MOST_LEGS * MODEL_LINKS)

/* Loss is in thousandths of a neper, with a margin beyond the solver's tolerance. */
#define LOSS_SCALE 1000
#define LOSS_MARGIN 1e-3

struct programme {
	struct terms terms;
	glp_prob *problem;
	uint32_t first_met;
	struct column {
		uint32_t link, met, met_after;
	} columns[1 + MOST_COLUMNS]; /* GLPK counts from 1 */
	int column_count;
};

/* The rows are: flow for each leg and node, entries for each node, sums for each direction. */
static int
flow_row(uint32_t met, uint32_t node)
{
	return (int)(1 + met * MODEL_NODES + node);
}

static int
entry_row(uint32_t node)
{
	return flow_row(MOST_LEGS, node);
}

static int
sum_row(bool is_back, enum ted_metric metric)
{
	return entry_row(MODEL_NODES) + is_back * TED_METRICS + (int)metric;
}

static void
add_rows(struct programme *programme)
{
	const struct question *question = programme->terms.question;
	const struct path_request *request = &question->request;
	glp_prob *problem = programme->problem;

	glp_add_rows(problem, sum_row(true, TED_METRICS - 1));
	for (int row = 1; row < entry_row(0); row++)
		glp_set_row_bnds(problem, row, GLP_FX, 0, 0);
	glp_set_row_bnds(problem, flow_row(programme->first_met, question->source), GLP_FX, 1, 1);
	glp_set_row_bnds(problem, flow_row(request->include_count, question->destination), GLP_FX,
			 -1, -1);
	for (uint32_t node = 0; node < MODEL_NODES; node++)
		glp_set_row_bnds(problem, entry_row(node), GLP_UP, 0, node != question->source);
	for (int metric = 0; metric < TED_METRICS; metric++) {
		double limit = (double)request->bounds[metric].limit;

		if (!request->bounds[metric].is_set ||
		    (metric == TED_METRIC_LOSS && question->loss_percent >= 100))
			continue;
		if (metric == TED_METRIC_LOSS)
			limit = -LOSS_SCALE * log1p(-question->loss_percent / 100) + LOSS_MARGIN;
		glp_set_row_bnds(problem, sum_row(false, metric), GLP_UP, 0, limit);
		glp_set_row_bnds(problem, sum_row(true, metric), GLP_UP, 0, limit);
	}
}

static void
add_column(struct programme *programme, struct column column)
{
	const struct terms *terms = &programme->terms;
	const struct model_link *link = &terms->model->links[column.link];
	int rows[4 + 2 * TED_METRICS] = { 0, flow_row(column.met, link->from),
					  flow_row(column.met_after, link->to),
					  entry_row(link->to) };
	double values[COUNT_OF(rows)] = { 0, 1, -1, 1 };
	int count = 3, index = glp_add_cols(programme->problem, 1);

	for (int is_back = 0; is_back <= terms->request->is_bidirectional; is_back++) {
		const struct term *term = &terms->of[is_back ? link->reverse : column.link];

		for (int metric = 0; metric < TED_METRICS; metric++) {
			if (!terms->request->bounds[metric].is_set)
				continue;
			rows[++count] = sum_row(is_back, metric);
			values[count] = metric == TED_METRIC_LOSS
						? -LOSS_SCALE * log((double)term->delivery)
						: (double)term->cost[metric];
		}
	}
	programme->columns[index] = column;
	programme->column_count = index;
	glp_set_col_kind(programme->problem, index, GLP_BV);
	glp_set_obj_coef(programme->problem, index, (double)terms->of[column.link].objective);
	glp_set_mat_col(programme->problem, index, count, rows, values);
}

static void
add_columns(struct programme *programme, uint32_t met)
{
	const struct terms *terms = &programme->terms;

	for (uint32_t i = 0; i < terms->model->link_count; i++) {
		const struct model_link *link = &terms->model->links[i];
		struct column column = { i, met, terms_hops_after(terms, met, i) };

		if (column.met_after != MODEL_NONE && link->from != link->to &&
		    link->from != terms->question->destination && terms_admit(terms, met, i) &&
		    (!terms->request->is_bidirectional ||
		     terms_admit(terms, TERMS_NO_LEG, link->reverse)))
			add_column(programme, column);
	}
}

/* Reads the solution's path, and forbids it for the next solution. */
static struct oracle_route
take_route(struct programme *programme)
{
	const struct terms *terms = &programme->terms;
	struct oracle_route route = { 0 };
	int taken[1 + ORACLE_HOPS], row = glp_add_rows(programme->problem, 1);
	double ones[1 + ORACLE_HOPS];

	for (uint32_t at = terms->question->source; at != terms->question->destination;) {
		int i = 1;

		while (terms->model->links[programme->columns[i].link].from != at ||
		       glp_mip_col_val(programme->problem, i) < 0.5)
			i++;
		at = terms->model->links[programme->columns[i].link].to;
		route.hops[route.count++] = programme->columns[i].link;
		taken[route.count] = i;
		ones[route.count] = 1;
	}
	glp_set_mat_row(programme->problem, row, (int)route.count, taken, ones);
	glp_set_row_bnds(programme->problem, row, GLP_UP, 0, route.count - 1);
	return route;
}

static bool
solve(glp_prob *problem)
{
	glp_iocp options;
	int status;

	glp_init_iocp(&options);
	options.presolve = GLP_ON;
	options.msg_lev = GLP_MSG_OFF;
	options.tol_obj = 1e-12;
	status = glp_intopt(problem, &options);
	if (status == GLP_ENOPFS || (status == 0 && glp_mip_status(problem) == GLP_NOFEAS))
		return false;
	if (status != 0 || glp_mip_status(problem) != GLP_OPT)
		cr_assert_fail("GLPK ends with %d", status);
	return true;
}

struct oracle_answer
oracle_solve(const struct model *model, const struct question *question)
{
	static struct programme programme;
	struct oracle_answer answer = { 0 };

	terms_set(&programme.terms, model, question);
	programme.problem = glp_create_prob();
	programme.first_met = branch_start(&programme.terms).hops_met;
	programme.column_count = 0;
	add_rows(&programme);
	for (uint32_t met = programme.first_met; met <= question->request.include_count; met++)
		add_columns(&programme, met);
	/* A path may exceed a bound by the margin or the tolerance.  Exact numbers tell. */
	while (!answer.exists && programme.column_count && solve(programme.problem)) {
		struct oracle_route route = take_route(&programme);

		answer = oracle_judge(model, question, &route);
	}
	glp_delete_prob(programme.problem);
	glp_free_env();
	return answer;
}
