#include <string.h>

#include "pced/whatif/whatif.h"

#define MAX_PATHS 255

const char *const path_diversity_names[3] = { "link", "node", "srlg" };

enum own_option {
	OPT_NETWORK,
	OPT_TIME_LIMIT,
	OPT_CONSTRAINT,
	OPT_PRESENT,
	OPT_PRESENT_BANDWIDTH,
	OPT_PATHS,
	OPT_DISJOINT,
	OPT_LEAST_SHARED,
	OPT_SPLIT,
	OPT_MIN_BANDWIDTH,
	OPT_SHORTEST_FIRST, /* from here on, they take no value */
	OPT_RELAXED,
	OWN_OPTIONS,
};

static const char *const own_options[OWN_OPTIONS] = {
	[OPT_NETWORK] = "network",
	[OPT_TIME_LIMIT] = "time-limit",
	[OPT_CONSTRAINT] = "constraint",
	[OPT_PRESENT] = "present",
	[OPT_PRESENT_BANDWIDTH] = "present-bandwidth",
	[OPT_PATHS] = "paths",
	[OPT_DISJOINT] = "disjoint",
	[OPT_LEAST_SHARED] = "least-shared",
	[OPT_SPLIT] = "split",
	[OPT_MIN_BANDWIDTH] = "min-bandwidth",
	[OPT_SHORTEST_FIRST] = "shortest-first",
	[OPT_RELAXED] = "relaxed",
};

const char *
path_option_at(size_t index, bool *takes_value)
{
	if (index < OWN_OPTIONS) {
		*takes_value = index < OPT_SHORTEST_FIRST;
		return own_options[index];
	}
	*takes_value = path_term_table[index - OWN_OPTIONS].value != NULL;
	return path_term_table[index - OWN_OPTIONS].name;
}

static struct path_query *
last_query(const struct path_options *options)
{
	return &options->queries.items[options->queries.count - 1];
}

bool
path_options_add_query(struct path_options *options, struct error *error)
{
	if (options->queries.count == MAX_PATHS)
		return error_set(error, "a set has at most %d paths", MAX_PATHS);
	if (!vec_push(&options->queries, (struct path_query){ .end_count = 0 }))
		return error_no_memory(error);
	path_terms_init(&last_query(options)->terms);
	return true;
}

/* Each of these returns NULL, or what is wrong with the value. */
static const char no_memory[] = "out of memory";

static const char *
add_diversity(unsigned *kinds, const char *text)
{
	for (;; text++) {
		size_t length = strcspn(text, ","), kind = 0;

		while (kind < COUNT_OF(path_diversity_names) &&
		       (strlen(path_diversity_names[kind]) != length ||
			strncmp(text, path_diversity_names[kind], length) != 0))
			kind++;
		if (kind == COUNT_OF(path_diversity_names))
			return "expected link, node or srlg";
		*kinds |= 1U << kind;
		text += length;
		if (*text == '\0')
			return NULL;
	}
}

static const char *
set_count(uint32_t *count, const char *text)
{
	uint64_t number;

	if (!number_parse(text, MAX_PATHS, &number) || number == 0)
		return "expected 1 to 255";
	*count = (uint32_t)number;
	return NULL;
}

static const char *
set_rate(uint64_t *rate, const char *text)
{
	return bandwidth_parse(text, rate) ? NULL : "expected bits per second, such as 10G or 400M";
}

static const char *
set_time_limit(struct path_options *options, const char *text)
{
	uint64_t microseconds;

	if (!delay_parse(text, &microseconds) || microseconds < 1000)
		return "expected a time of 1ms or more, such as 30s";
	options->time_limit_ms = (uint32_t)MIN(microseconds / 1000, UINT32_MAX);
	return NULL;
}

static const char *
set_value(struct path_options *options, struct path_query *query, size_t option, const char *text)
{
	switch (option) {
	case OPT_NETWORK:
		options->network = text;
		return NULL;
	case OPT_TIME_LIMIT:
		return set_time_limit(options, text);
	case OPT_CONSTRAINT:
		if (query->constraint)
			return "a path has one named constraint";
		query->constraint = text;
		return NULL;
	case OPT_PRESENT:
		return vec_push(&query->present_links, text) ? NULL : no_memory;
	case OPT_PRESENT_BANDWIDTH:
		return set_rate(&query->present_bandwidth, text);
	case OPT_PATHS:
		return set_count(&options->path_count, text);
	case OPT_DISJOINT:
		return add_diversity(&options->group.diversity, text);
	case OPT_LEAST_SHARED:
		return add_diversity(&options->group.least_shared, text);
	case OPT_SPLIT:
		return set_count(&options->split.max_paths, text);
	case OPT_MIN_BANDWIDTH:
		return set_rate(&options->split.min_bandwidth, text);
	default:
		return NULL;
	}
}

void
path_options_add_end(struct path_options *options, const char *text)
{
	struct path_query *query = last_query(options);

	if (query->end_count < COUNT_OF(query->ends))
		query->ends[query->end_count] = text;
	query->end_count++;
}

bool
path_options_set(struct path_options *options, const char *name, const char *text,
		 struct error *error)
{
	struct path_query *query = last_query(options);
	const char *known, *fault;
	size_t option = 0;
	bool takes_value;

	while ((known = path_option_at(option, &takes_value)) && strcmp(known, name) != 0)
		option++;
	if (!known)
		return error_set(error, "unknown option --%s; see pcectl path --help", name);
	if (takes_value != (text != NULL))
		return error_set(error, "--%s %s value", name, text ? "takes no" : "needs a");
	if (!vec_push(&query->given, (struct path_given){ name, text }))
		return error_no_memory(error);
	query->gives_bandwidth |= strcmp(name, "bandwidth") == 0;
	query->gives_priority |= strcmp(name, "priority") == 0;
	if (option >= OWN_OPTIONS)
		return path_terms_set(&query->terms, &path_term_table[option - OWN_OPTIONS], text,
				      error);
	options->group.is_relaxed |= option == OPT_RELAXED || option == OPT_LEAST_SHARED;
	query->is_shortest_first |= option == OPT_SHORTEST_FIRST;
	fault = text ? set_value(options, query, option, text) : NULL;
	return !fault || error_set(error, "--%s %s: %s", name, text, fault);
}

static bool
finish_query(const struct path_options *options, struct path_query *query, struct error *error)
{
	if (query->end_count != COUNT_OF(query->ends))
		return error_set(error, "%s needs a source and a destination; see path --help",
				 query == options->queries.items ? "path" : "--and");
	if (query->is_shortest_first && !options->group.diversity)
		return error_set(error, "--shortest-first needs --disjoint");
	if (query->present_bandwidth && query->present_links.count == 0)
		return error_set(error, "--present-bandwidth needs --present");
	query->terms.request.network = options->network;
	return path_terms_set_ends(&query->terms, query->ends[0], query->ends[1], error) &&
	       path_terms_finish(&query->terms, error);
}

/* An option that would have no effect is refused. */
static const char *
find_contradiction(const struct path_options *options)
{
	const struct path_group *group = &options->group;
	bool is_split = options->split.max_paths;

	if (group->is_relaxed && !group->diversity)
		return "--relaxed and --least-shared need --disjoint";
	if (group->least_shared & (group->least_shared - 1))
		return "--least-shared counts one kind";
	if (options->path_count && options->queries.count > 1)
		return "--paths and --and both say how many paths there are; give one";
	if (is_split && (options->path_count || group->diversity || options->queries.count > 1))
		return "--split does not go with --paths, --disjoint or --and";
	if (is_split && options->queries.items[0].terms.request.bandwidth == 0)
		return "--split needs --bandwidth";
	return options->split.min_bandwidth && !is_split ? "--min-bandwidth needs --split" : NULL;
}

bool
path_options_finish(struct path_options *options, struct error *error)
{
	vec_each(query, &options->queries)
		if (!finish_query(options, query, error))
			return false;
	return !find_contradiction(options) || error_set(error, "%s", find_contradiction(options));
}

void
path_options_free(struct path_options *options)
{
	vec_each(query, &options->queries) {
		path_terms_free(&query->terms);
		vec_free(&query->given);
		vec_free(&query->present_links);
		vec_free(&query->present);
		vec_free(&query->credits);
	}
	vec_free(&options->queries);
}
