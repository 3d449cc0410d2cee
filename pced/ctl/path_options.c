#include <ctype.h>
#include <getopt.h>
#include <string.h>
#include <strings.h>

#include "base/program.h"
#include "pced/ctl/path.h"

void
path_options_print_usage(void)
{
	fputs("Usage: pcectl [--json] path SOURCE DESTINATION --topology FILE [OPTION]...\n"
	      "Compute the best path between two nodes, given by id, name or any address.\n"
	      "\n"
	      "  --topology FILE      the network; repeatable\n"
	      "  --network ID         which network, by its id or its topology identifier\n"
	      "  --strict             refuse a topology that needs a repair\n"
	      "  --yang-dir DIR       also load the YANG modules in DIR\n"
	      "  --metric NAME        what to minimise: te (default), igp, hops or delay\n"
	      "  --sr                 give an SR-MPLS label stack, not an RSVP-TE route\n"
	      "  --msd N              at most N labels; implies --sr\n"
	      "  --bandwidth RATE     in bits per second: 10G, 400M, 64k\n"
	      "  --priority N         the setup priority, 0 (best) to 7 (default)\n"
	      "  --exclude-any MASK   avoid links in any of these administrative groups\n"
	      "  --include-any MASK   use only links in at least one of them\n"
	      "  --include-all MASK   use only links in all of them; 0x... may be any length\n"
	      "  --exclude-node NODE  repeatable, as are the next two\n"
	      "  --exclude-link LINK  a link id (one direction) or an interface address (both)\n"
	      "  --exclude-srlg N\n"
	      "  --max-te N, --max-igp N, --max-hops N\n"
	      "  --max-delay TIME     5ms, 800us\n"
	      "\n"
	      "Exit status: 0 there is a path; 1 there is none; 2 bad usage or input.\n",
	      stdout);
}

enum {
	OPT_TOPOLOGY = 256,
	OPT_NETWORK,
	OPT_YANG_DIR,
	OPT_STRICT,
	OPT_JSON,
	OPT_METRIC,
	OPT_SR,
	OPT_MSD,
	OPT_BANDWIDTH,
	OPT_PRIORITY,
	OPT_EXCLUDE_ANY,
	OPT_INCLUDE_ANY,
	OPT_INCLUDE_ALL,
	OPT_EXCLUDE_NODE,
	OPT_EXCLUDE_LINK,
	OPT_EXCLUDE_SRLG,
	OPT_MAX, /* plus the metric */
};

static const struct option known[] = {
	{ "topology", required_argument, NULL, OPT_TOPOLOGY },
	{ "network", required_argument, NULL, OPT_NETWORK },
	{ "yang-dir", required_argument, NULL, OPT_YANG_DIR },
	{ "strict", no_argument, NULL, OPT_STRICT },
	{ "json", no_argument, NULL, OPT_JSON },
	{ "metric", required_argument, NULL, OPT_METRIC },
	{ "sr", no_argument, NULL, OPT_SR },
	{ "msd", required_argument, NULL, OPT_MSD },
	{ "bandwidth", required_argument, NULL, OPT_BANDWIDTH },
	{ "priority", required_argument, NULL, OPT_PRIORITY },
	{ "exclude-any", required_argument, NULL, OPT_EXCLUDE_ANY },
	{ "include-any", required_argument, NULL, OPT_INCLUDE_ANY },
	{ "include-all", required_argument, NULL, OPT_INCLUDE_ALL },
	{ "exclude-node", required_argument, NULL, OPT_EXCLUDE_NODE },
	{ "exclude-link", required_argument, NULL, OPT_EXCLUDE_LINK },
	{ "exclude-srlg", required_argument, NULL, OPT_EXCLUDE_SRLG },
	{ "max-te", required_argument, NULL, OPT_MAX + TED_METRIC_TE },
	{ "max-igp", required_argument, NULL, OPT_MAX + TED_METRIC_IGP },
	{ "max-hops", required_argument, NULL, OPT_MAX + TED_METRIC_HOPS },
	{ "max-delay", required_argument, NULL, OPT_MAX + TED_METRIC_DELAY },
	{ "help", no_argument, NULL, 'h' },
	{ 0 },
};

/* Each of these returns NULL, or what is wrong with the value. */
static const char no_memory[] = "out of memory";

static const char *
set_metric(struct path_request *request, const char *text)
{
	static const char *const names[TED_ARC_METRICS] = { "te", "igp", "hops", "delay" };

	for (enum ted_metric metric = 0; metric < TED_ARC_METRICS; metric++) {
		if (strcasecmp(text, names[metric]) == 0) {
			request->objective = metric;
			return NULL;
		}
	}
	return "expected te, igp, hops or delay";
}

/* A repeated bound or mask adds to the earlier one, so that neither is dropped. */
static const char *
tighten(struct path_bound *bound, bool is_delay, const char *text)
{
	uint64_t limit;

	if (is_delay ? !delay_parse(text, &limit) : !number_parse(text, INT64_MAX, &limit))
		return is_delay ? "expected a time, such as 5ms or 800us"
				: "expected a whole number";
	*bound = (struct path_bound){ true, bound->is_set ? MIN(bound->limit, limit) : limit };
	return NULL;
}

static const char *
add_to_mask(struct arena *arena, struct ted_numbers *mask, const char *text)
{
	static const char expected[] = "expected a mask, such as 5 or 0x80000001";
	bool is_hex = strncasecmp(text, "0x", 2) == 0 && text[2];
	size_t digits = is_hex ? strlen(text) - 2 : 0;
	uint32_t count = MAX(mask->count, (uint32_t)(digits / 8 + 1));
	uint32_t *words = arena_alloc(arena, count, sizeof(*words));
	uint64_t low = 0;

	if (!words)
		return no_memory;
	if (!is_hex && !number_parse(text, UINT32_MAX, &low))
		return expected;
	words[0] = (uint32_t)low;
	for (size_t i = 0; i < digits; i++) {
		int digit = tolower((unsigned char)text[digits + 1 - i]);

		if (!isxdigit(digit))
			return expected;
		words[i / 8] |= (uint32_t)(isdigit(digit) ? digit - '0' : digit - 'a' + 10)
				<< 4 * (i % 8);
	}
	for (uint32_t i = 0; i < mask->count; i++)
		words[i] |= mask->items[i];
	*mask = (struct ted_numbers){ words, count };
	return NULL;
}

static const char *
add_exclusion(struct path_options *options, enum path_place_kind kind, const char *text)
{
	struct path_exclusion exclusion = { .place = { .kind = kind, .name = text } };
	uint64_t srlg = 0;

	if (kind == PATH_SRLG && !number_parse(text, UINT32_MAX, &srlg))
		return "expected an SRLG's number";
	exclusion.place.number = (uint32_t)srlg;
	return vec_push(&options->exclusions, exclusion) ? NULL : no_memory;
}

static const char *
set_constraint(struct path_options *options, int option, const char *text)
{
	struct path_request *request = &options->request;
	uint64_t priority;

	switch (option) {
	case OPT_METRIC:
		return set_metric(request, text);
	case OPT_MSD:
		request->setup = PATH_SR_MPLS;
		return tighten(&request->max_segments, false, text);
	case OPT_BANDWIDTH:
		return bandwidth_parse(text, &request->bandwidth)
			       ? NULL
			       : "expected bits per second, such as 10G or 400M";
	case OPT_PRIORITY:
		if (!number_parse(text, TED_PRIORITIES - 1, &priority))
			return "expected 0 to 7";
		request->priority = (uint8_t)priority;
		return NULL;
	case OPT_EXCLUDE_ANY:
		return add_to_mask(&options->arena, &request->exclude_any, text);
	case OPT_INCLUDE_ANY:
		return add_to_mask(&options->arena, &request->include_any, text);
	case OPT_INCLUDE_ALL:
		return add_to_mask(&options->arena, &request->include_all, text);
	case OPT_EXCLUDE_NODE:
		return add_exclusion(options, PATH_NODE, text);
	case OPT_EXCLUDE_LINK:
		return add_exclusion(options, PATH_LINK, text);
	case OPT_EXCLUDE_SRLG:
		return add_exclusion(options, PATH_SRLG, text);
	default:
		return tighten(&request->bounds[option - OPT_MAX],
			       option == OPT_MAX + TED_METRIC_DELAY, text);
	}
}

static const char *
set_option(struct path_options *options, int option, const char *text)
{
	if (option == OPT_TOPOLOGY)
		return vec_push(&options->files, text) ? NULL : no_memory;
	if (option == OPT_NETWORK)
		options->request.network = text;
	else if (option == OPT_YANG_DIR)
		options->yang_dir = text;
	else if (option == OPT_STRICT)
		options->strict = true;
	else if (option == OPT_JSON)
		options->json = true;
	else if (option == OPT_SR)
		options->request.setup = PATH_SR_MPLS;
	else
		return set_constraint(options, option, text);
	return NULL;
}

static struct path_end
end_named(const char *text)
{
	struct path_end end = { .name = text };

	/* Its family chooses between the IPv4 and the IPv6 hops and SIDs. */
	if (!addr_parse(text, &end.addr))
		end.addr.family = ADDR_NONE;
	return end;
}

int
path_options_parse(struct path_options *options, int argc, char *argv[])
{
	int option, index = 0;

	options->request.priority = TED_PRIORITIES - 1;
	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, &index)) != -1) {
		const char *fault;

		options->help = option == 'h';
		if (options->help)
			return EXIT_DONE;
		if (option < OPT_TOPOLOGY)
			return program_bad_option(option, argv);
		fault = set_option(options, option, optarg);
		if (fault)
			return program_fail("--%s %s: %s", known[index].name, optarg, fault);
	}
	if (argc - optind != 2)
		return program_fail("path needs a source and a destination; see path --help");
	if (options->files.count == 0)
		return program_fail("path needs --topology FILE");
	options->request.source = end_named(argv[optind]);
	options->request.destination = end_named(argv[optind + 1]);
	options->request.exclusions = options->exclusions.items;
	options->request.exclusion_count = options->exclusions.count;
	return EXIT_DONE;
}

void
path_options_free(struct path_options *options)
{
	vec_free(&options->files);
	vec_free(&options->exclusions);
	arena_free(&options->arena);
}
