#include <getopt.h>
#include <string.h>

#include "base/program.h"
#include "pced/ctl/path.h"

#define MAX_PATHS 255

const char *const path_diversity_names[3] = { "link", "node", "srlg" };

void
path_options_print_usage(void)
{
	fputs("Usage: pcectl [--json] path SOURCE DESTINATION --topology FILE [OPTION]...\n"
	      "Compute the best path between two nodes, given by id, name or any address.\n"
	      "\n"
	      "  --topology FILE              the network; repeatable\n"
	      "  --network ID                 which network, by its id or its topology identifier\n"
	      "  --strict                     refuse a topology that needs a repair\n"
	      "  --yang-dir DIR               also load the YANG modules in DIR\n"
	      "  --time-limit TIME            for the search, and again for explaining; 10s by "
	      "default\n"
	      "\n"
	      "Constraints.  Those that name a limit or a place can be repeated.\n",
	      stdout);
	path_terms_print_help(stdout);
	fputs("  --constraint NAME            a named-path-constraint; other options override it\n"
	      "  --present LINK               a link that the LSP is on now, and stays on in a "
	      "tie\n"
	      "  --present-bandwidth RATE     what it has there, and may use again\n"
	      "\n"
	      "Several paths\n"
	      "  --paths N                    the N best, or with --disjoint N diverse ones "
	      "(default 2)\n"
	      "  --disjoint KINDS             link, node or srlg, or several with commas\n"
	      "  --and SOURCE DESTINATION     another path of the set, with the constraints after "
	      "it\n"
	      "  --shortest-first             this path of the set keeps its own best cost\n"
	      "  --relaxed                    share as little as possible, rather than fail\n"
	      "  --least-shared KIND          the same, counting only links, nodes or SRLGs\n"
	      "  --split N                    spread the bandwidth over at most N paths\n"
	      "  --min-bandwidth RATE         of each of those\n"
	      "\n"
	      "Exit status: 0 there is a path; 1 there is none; 2 bad usage or input.\n",
	      stdout);
}

enum {
	OPT_OPERAND = 1,
	OPT_TOPOLOGY = 256,
	OPT_NETWORK,
	OPT_YANG_DIR,
	OPT_STRICT,
	OPT_JSON,
	OPT_TIME_LIMIT,
	OPT_CONSTRAINT,
	OPT_PRESENT,
	OPT_PRESENT_BANDWIDTH,
	OPT_PATHS,
	OPT_DISJOINT,
	OPT_AND,
	OPT_SHORTEST_FIRST,
	OPT_RELAXED,
	OPT_LEAST_SHARED,
	OPT_SPLIT,
	OPT_MIN_BANDWIDTH,
	OPT_TERM, /* plus its position in the table */
};

static const struct option own_options[] = {
	{ "topology", required_argument, NULL, OPT_TOPOLOGY },
	{ "network", required_argument, NULL, OPT_NETWORK },
	{ "yang-dir", required_argument, NULL, OPT_YANG_DIR },
	{ "strict", no_argument, NULL, OPT_STRICT },
	{ "json", no_argument, NULL, OPT_JSON },
	{ "time-limit", required_argument, NULL, OPT_TIME_LIMIT },
	{ "constraint", required_argument, NULL, OPT_CONSTRAINT },
	{ "present", required_argument, NULL, OPT_PRESENT },
	{ "present-bandwidth", required_argument, NULL, OPT_PRESENT_BANDWIDTH },
	{ "paths", required_argument, NULL, OPT_PATHS },
	{ "disjoint", required_argument, NULL, OPT_DISJOINT },
	{ "and", no_argument, NULL, OPT_AND },
	{ "shortest-first", no_argument, NULL, OPT_SHORTEST_FIRST },
	{ "relaxed", no_argument, NULL, OPT_RELAXED },
	{ "least-shared", required_argument, NULL, OPT_LEAST_SHARED },
	{ "split", required_argument, NULL, OPT_SPLIT },
	{ "min-bandwidth", required_argument, NULL, OPT_MIN_BANDWIDTH },
	{ "help", no_argument, NULL, 'h' },
};

/* Those and the terms, for getopt_long().  NULL without memory. */
static struct option *
list_options(void)
{
	size_t count = 0;
	struct option *all;

	while (path_term_table[count].name)
		count++;
	all = calloc(COUNT_OF(own_options) + count + 1, sizeof(*all));
	if (!all)
		return NULL;
	memcpy(all + count, own_options, sizeof(own_options));
	for (size_t i = 0; i < count; i++)
		all[i] =
			(struct option){ path_term_table[i].name,
					 path_term_table[i].value ? required_argument : no_argument,
					 NULL, OPT_TERM + (int)i };
	return all;
}

/* Each of these returns NULL, or what is wrong with the value. */
static const char no_memory[] = "out of memory";

static const char *
add_query(struct path_options *options)
{
	if (!vec_push(&options->queries, (struct path_query){ .end_count = 0 }))
		return no_memory;
	path_terms_init(&options->queries.items[options->queries.count - 1].terms);
	return NULL;
}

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
set_value(struct path_options *options, struct path_query *query, int option, const char *text)
{
	switch (option) {
	case OPT_TOPOLOGY:
		return vec_push(&options->files, text) ? NULL : no_memory;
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
	case OPT_AND:
		return add_query(options);
	default:
		return NULL;
	}
}

static void
add_end(struct path_query *query, const char *text)
{
	if (query->end_count < COUNT_OF(query->ends))
		query->ends[query->end_count] = text;
	query->end_count++;
}

static int
take_option(struct path_options *options, const struct option *option, const char *text)
{
	struct path_query *query = &options->queries.items[options->queries.count - 1];
	struct error error;
	const char *fault;

	query->gives_bandwidth |= strcmp(option->name, "bandwidth") == 0;
	query->gives_priority |= strcmp(option->name, "priority") == 0;
	if (option->val >= OPT_TERM)
		return path_terms_set(&query->terms, &path_term_table[option->val - OPT_TERM], text,
				      &error)
			       ? EXIT_DONE
			       : program_fail("%s", error.text);
	if (option->val == OPT_NETWORK)
		options->network = text;
	if (option->val == OPT_YANG_DIR)
		options->yang_dir = text;
	options->strict |= option->val == OPT_STRICT;
	options->json |= option->val == OPT_JSON;
	options->group.is_relaxed |= option->val == OPT_RELAXED || option->val == OPT_LEAST_SHARED;
	query->is_shortest_first |= option->val == OPT_SHORTEST_FIRST;
	fault = set_value(options, query, option->val, text);
	return fault ? program_fail("--%s %s: %s", option->name, text ? text : "", fault)
		     : EXIT_DONE;
}

static int
read_arguments(struct path_options *options, const struct option *known, int argc, char *argv[])
{
	int option, index = 0, status = EXIT_DONE;

	optind = 0;
	/* The "-" keeps operands in their place, after the --and that they belong to. */
	while (status == EXIT_DONE && !options->help &&
	       (option = getopt_long(argc, argv, "-:h", known, &index)) != -1) {
		if (option == 'h')
			options->help = true;
		else if (option == OPT_OPERAND)
			add_end(&options->queries.items[options->queries.count - 1], optarg);
		else if (option < OPT_TOPOLOGY)
			status = program_bad_option(option, argv);
		else
			status = take_option(options, &known[index], optarg);
	}
	while (optind < argc)
		add_end(&options->queries.items[options->queries.count - 1], argv[optind++]);
	return status;
}

static int
finish_query(const struct path_options *options, struct path_query *query)
{
	struct error error;

	if (query->end_count != COUNT_OF(query->ends))
		return program_fail("%s needs a source and a destination; see path --help",
				    query == options->queries.items ? "path" : "--and");
	if (query->is_shortest_first && !options->group.diversity)
		return program_fail("--shortest-first needs --disjoint");
	if (query->present_bandwidth && query->present_links.count == 0)
		return program_fail("--present-bandwidth needs --present");
	query->terms.request.network = options->network;
	if (!path_terms_set_ends(&query->terms, query->ends[0], query->ends[1], &error) ||
	    !path_terms_finish(&query->terms, &error))
		return program_fail("%s", error.text);
	return EXIT_DONE;
}

/* An option that would have no effect is refused. */
static const char *
find_contradiction(const struct path_options *options)
{
	const struct path_group *group = &options->group;
	bool is_split = options->split.max_paths;

	if (options->files.count == 0)
		return "path needs --topology FILE";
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

int
path_options_parse(struct path_options *options, int argc, char *argv[])
{
	struct option *known = list_options();
	int status = known && !add_query(options) ? read_arguments(options, known, argc, argv)
						  : program_fail(no_memory);

	free(known);
	if (options->help || status != EXIT_DONE)
		return status;
	vec_each(query, &options->queries)
		if (finish_query(options, query) != EXIT_DONE)
			return EXIT_BAD_INPUT;
	return find_contradiction(options) ? program_fail("%s", find_contradiction(options))
					   : EXIT_DONE;
}

void
path_options_free(struct path_options *options)
{
	vec_each(query, &options->queries) {
		path_terms_free(&query->terms);
		vec_free(&query->present_links);
		vec_free(&query->present);
		vec_free(&query->credits);
	}
	vec_free(&options->queries);
	vec_free(&options->files);
}
