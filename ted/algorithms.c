#include "ted/algorithms.h"

#include "ted/detail.h"

const struct ted_algorithm *
ted_algorithm_of(const struct ted_graph *graph, uint8_t number)
{
	for (uint32_t i = 0; i < graph->algorithm_count; i++)
		if (graph->algorithms[i].number == number)
			return &graph->algorithms[i];
	return NULL;
}

const struct ted_definition *
ted_definition_of(const struct ted_graph *graph, uint32_t origin, uint8_t number)
{
	const struct ted_algorithm *algorithm = ted_algorithm_of(graph, number);

	return algorithm ? algorithm->winners[origin].definition : NULL;
}

bool
ted_takes_part(const struct ted_graph *graph, uint32_t node, uint8_t number)
{
	const struct ted_algorithm_set *stated = graph->nodes[node].detail->algorithms;

	if (number == TED_SPF)
		return true;
	return stated ? ted_set_has(stated, number) : number == TED_STRICT_SPF;
}
