#include "ted/facts.h"

#include <string.h>

/* No priority has more than a stronger one, and each has at least what a weaker one has. */
static uint64_t
unreserved_nearby(const struct ted_link_facts *link, int priority)
{
	for (int other = priority; other >= 0; other--)
		if (link->unreserved[other].is_stated)
			return link->unreserved[other].value;
	for (int other = priority; other < TED_PRIORITIES; other++)
		if (link->unreserved[other].is_stated)
			return link->unreserved[other].value;
	return TED_UNLIMITED;
}

uint64_t
ted_link_facts_offer(const struct ted_link_facts *link, int priority)
{
	struct ted_fact whole = link->reservable.is_stated ? link->reservable : link->max_bandwidth;
	struct ted_fact unreserved = link->unreserved[priority];

	if (!whole.is_stated)
		return unreserved_nearby(link, priority);
	return unreserved.is_stated ? MIN(unreserved.value, whole.value) : whole.value;
}

struct ted_turn_facts
ted_matrix_facts_entry(const struct ted_matrix_facts *matrix, size_t index)
{
	const struct ted_turn_facts *defaults = &matrix->defaults;
	struct ted_turn_facts entry = matrix->entries[index];

	if (!entry.is_allowed.is_stated)
		entry.is_allowed =
			defaults->is_allowed.is_stated ? defaults->is_allowed : TED_STATED(true);
	for (int metric = 0; metric < TED_METRICS; metric++)
		if (!entry.metric[metric].is_stated)
			entry.metric[metric] = defaults->metric[metric];
	if (!entry.bandwidth.is_stated)
		entry.bandwidth = defaults->bandwidth;
	if (!entry.affinity.items && !entry.affinity_names.items) {
		entry.affinity = defaults->affinity;
		entry.affinity_names = defaults->affinity_names;
	}
	if (!entry.srlgs.items && !entry.srlg_names.items) {
		entry.srlgs = defaults->srlgs;
		entry.srlg_names = defaults->srlg_names;
	}
	if (!entry.from_labels)
		entry.from_labels = defaults->from_labels;
	if (!entry.to_labels)
		entry.to_labels = defaults->to_labels;
	if (!entry.underlay)
		entry.underlay = defaults->underlay;
	return entry;
}

bool
ted_matrix_facts_allow_unlisted(const struct ted_matrix_facts *matrix)
{
	if (matrix->defaults.is_allowed.is_stated)
		return matrix->defaults.is_allowed.value;
	for (size_t i = 0; i < matrix->entry_count; i++)
		if (ted_matrix_facts_entry(matrix, i).is_allowed.value)
			return false;
	return true;
}

bool
ted_tunnel_point_reaches(const struct ted_tunnel_point *point, const char *port,
			 struct ted_turn_facts *terms)
{
	static const struct ted_matrix_facts unrestricted;
	const struct ted_matrix_facts *list =
		point->local_links ? point->local_links : &unrestricted;

	for (size_t i = 0; i < list->entry_count; i++) {
		if (strcmp(list->entries[i].to, port) == 0) {
			*terms = ted_matrix_facts_entry(list, i);
			return terms->is_allowed.value;
		}
	}
	*terms = list->defaults;
	return ted_matrix_facts_allow_unlisted(list);
}
