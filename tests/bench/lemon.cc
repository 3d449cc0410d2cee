// The baseline for a disjoint pair: LEMON's Suurballe on its static graph, keeping its maps.
// The best pair never crosses a link both ways, so that needs no rule here.
#include <algorithm>
#include <lemon/static_graph.h>
#include <lemon/suurballe.h>
#include <vector>

#include "tests/bench/bench.h"

using graph = lemon::StaticDigraph;

struct bench_lemon {
	graph links;
	graph::ArcMap<int> metrics{ links };
	lemon::Suurballe<graph> suurballe{ links, metrics };
};

bench_lemon *
bench_lemon_new(const bench_workload *workload)
{
	std::vector<bench_link> links(workload->links, workload->links + workload->link_count);
	std::vector<std::pair<int, int>> ends;
	bench_lemon *lemon = new bench_lemon;

	std::stable_sort(links.begin(), links.end(),
			 [](const bench_link &a, const bench_link &b) { return a.from < b.from; });
	for (const bench_link &link : links)
		ends.emplace_back(link.from, link.to);
	lemon->links.build(int(workload->node_count), ends.begin(), ends.end());
	for (size_t i = 0; i < links.size(); i++)
		lemon->metrics[graph::arc(int(i))] = int(links[i].metric);
	return lemon;
}

// totalLength() would read every link.
uint64_t
bench_lemon_search(bench_lemon *lemon, bench_query query)
{
	uint64_t cost = 0;

	if (lemon->suurballe.run(graph::node(int(query.from)), graph::node(int(query.to)), 2) < 2)
		return BENCH_NO_PATH;
	for (int i = 0; i < 2; i++)
		for (int j = 0; j < lemon->suurballe.path(i).length(); j++)
			cost += uint64_t(lemon->metrics[lemon->suurballe.path(i).nth(j)]);
	return cost;
}

void
bench_lemon_free(bench_lemon *lemon)
{
	delete lemon;
}
