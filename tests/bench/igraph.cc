// The baseline for several paths: igraph's implementation of Yen's algorithm, asked for links only.
#include <igraph/igraph.h>

#include "tests/bench/bench.h"

// igraph aborts on any error.
struct bench_igraph {
	igraph_t graph;
	igraph_vector_t weights;
	igraph_vector_int_list_t paths;
};

bench_igraph *
bench_igraph_new(const bench_workload *workload)
{
	bench_igraph *igraph = new bench_igraph;
	igraph_vector_int_t ends;

	igraph_set_warning_handler(igraph_warning_handler_ignore);
	igraph_vector_int_init(&ends, 0);
	igraph_vector_init(&igraph->weights, 0);
	igraph_vector_int_list_init(&igraph->paths, 0);
	for (uint32_t i = 0; i < workload->link_count; i++) {
		igraph_vector_int_push_back(&ends, workload->links[i].from);
		igraph_vector_int_push_back(&ends, workload->links[i].to);
		igraph_vector_push_back(&igraph->weights, workload->links[i].metric);
	}
	igraph_create(&igraph->graph, &ends, workload->node_count, IGRAPH_DIRECTED);
	igraph_vector_int_destroy(&ends);
	return igraph;
}

uint64_t
bench_igraph_search(bench_igraph *igraph, bench_query query)
{
	uint64_t digest = 0;

	igraph_get_k_shortest_paths(&igraph->graph, &igraph->weights, nullptr, &igraph->paths,
				    BENCH_SEVERAL, query.from, query.to, IGRAPH_OUT);
	for (igraph_integer_t i = 0; i < igraph_vector_int_list_size(&igraph->paths); i++) {
		const igraph_vector_int_t *path = igraph_vector_int_list_get_ptr(&igraph->paths, i);
		double cost = 0;

		for (igraph_integer_t j = 0; j < igraph_vector_int_size(path); j++)
			cost += VECTOR(igraph->weights)[VECTOR(*path)[j]];
		digest = bench_digest(digest, uint64_t(cost));
	}
	return digest;
}

void
bench_igraph_free(bench_igraph *igraph)
{
	igraph_vector_int_list_destroy(&igraph->paths);
	igraph_vector_destroy(&igraph->weights);
	igraph_destroy(&igraph->graph);
	delete igraph;
}
