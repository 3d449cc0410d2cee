// The baseline for a bound on delay: Boost Graph's r_c_shortest_paths.  It is given a CSR graph
// that is filtered already, and stops at the first label that it settles at the target.
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <boost/property_map/transform_value_property_map.hpp>
#include <vector>

#include "tests/bench/bench.h"

namespace
{

struct sums {
	uint32_t cost, delay;

	bool operator<(const sums &other) const
	{
		return cost != other.cost ? cost < other.cost : delay < other.delay;
	}

	bool operator==(const sums &other) const
	{
		return cost == other.cost && delay == other.delay;
	}
};

using graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, sums,
						 boost::no_property, uint32_t, uint32_t>;

// The single-result form returns whichever label at the target was made first, so this keeps the
// one that was settled there.
struct keep_cheapest : boost::default_r_c_shortest_paths_visitor {
	uint32_t target;
	uint64_t *cost;

	keep_cheapest(uint32_t node, uint64_t *result) : target(node), cost(result)
	{
	}

	template <class Label> void on_label_popped(const Label &label, const graph &)
	{
		if (label.resident_vertex == target)
			*cost = label.cumulated_resource_consumption.cost;
	}
};

template <class Extend>
uint64_t
solve(const graph &links, bench_query query, sums start, Extend extend)
{
	std::vector<graph::edge_descriptor> path;
	uint64_t cost = BENCH_NO_PATH;
	sums found;

	boost::r_c_shortest_paths(
		links, get(boost::vertex_index, links), get(boost::edge_index, links), query.from,
		query.to, path, found, start, extend,
		[](const sums &a, const sums &b) { return a.cost <= b.cost && a.delay <= b.delay; },
		boost::default_r_c_shortest_paths_allocator(), keep_cheapest(query.to, &cost));
	return cost;
}

template <class Weigh>
void
measure(const graph &links, uint32_t from, Weigh weigh, std::vector<uint64_t> &distances)
{
	boost::dijkstra_shortest_paths_no_color_map(
		links, from,
		boost::weight_map(boost::make_transform_value_property_map(
					  weigh, get(boost::edge_bundle, links)))
			.distance_map(distances.data()));
}

graph
make_graph(const bench_workload *workload, const bench_filter *filter, bool is_reversed)
{
	std::vector<std::pair<uint32_t, uint32_t>> ends;
	std::vector<sums> links;

	for (uint32_t i = 0; i < workload->link_count; i++) {
		const bench_link &link = workload->links[i];

		if (!bench_passes(filter, &link))
			continue;
		ends.emplace_back(is_reversed ? link.to : link.from,
				  is_reversed ? link.from : link.to);
		links.push_back({ link.metric, link.delay });
	}
	return graph(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(), links.begin(),
		     workload->node_count);
}

} // namespace

struct bench_labels {
	graph links, reversed;
	std::vector<uint64_t> fastest, cheapest; // to the target; the latter with its delay below
};

bench_labels *
bench_labels_new(const bench_workload *workload, const bench_filter *filter)
{
	std::vector<uint64_t> nodes(workload->node_count);

	return new bench_labels{ make_graph(workload, filter, false),
				 make_graph(workload, filter, true), nodes, nodes };
}

uint64_t
bench_labels_search(bench_labels *labels, bench_query query)
{
	return solve(
		labels->links, query, { 0, 0 },
		[query](const graph &links, sums &next, const sums &so_far,
			graph::edge_descriptor edge) {
			next = { so_far.cost + links[edge].cost, so_far.delay + links[edge].delay };
			return next.delay <= query.max_delay;
		});
}

// The distances that place the bound also guide Boost, which is then fast enough for every query.
bool
bench_labels_pose(bench_labels *labels, bench_query *query, unsigned percent, uint64_t *cost)
{
	const std::vector<uint64_t> &fastest = labels->fastest, &cheapest = labels->cheapest;
	auto cost_to_go = [&](uint32_t node) { return uint32_t(cheapest[node] >> 32); };
	auto extend = [&](const graph &links, sums &next, const sums &so_far,
			  graph::edge_descriptor edge) {
		uint32_t from = source(edge, links), to = target(edge, links);

		next = { so_far.cost + links[edge].cost + cost_to_go(to) - cost_to_go(from),
			 so_far.delay + links[edge].delay };
		return fastest[to] != UINT64_MAX && next.delay + fastest[to] <= query->max_delay;
	};
	uint64_t least, most;

	measure(
		labels->reversed, query->to, [](const sums &link) { return uint64_t(link.delay); },
		labels->fastest);
	least = fastest[query->from];
	if (least == UINT64_MAX || least < 2)
		return false;
	measure(
		labels->reversed, query->to,
		[](const sums &link) { return uint64_t(link.cost) << 32 | link.delay; },
		labels->cheapest);
	most = uint32_t(cheapest[query->from]);
	query->max_delay = uint32_t(percent ? least + (most - least) * percent / 100 : least - 1);
	*cost = solve(labels->links, *query, { cost_to_go(query->from), 0 }, extend);
	return true;
}

void
bench_labels_free(bench_labels *labels)
{
	delete labels;
}
