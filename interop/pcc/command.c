/* pceptest pcc: the command line. */
#include <getopt.h>
#include <inttypes.h>
#include <string.h>

#include "base/program.h"
#include "base/units.h"
#include "interop/pcc/fleet.h"
#include "interop/pceptest.h"
#include "ted/import.h"

#define DEFAULT_KEEPALIVE 30
#define DEFAULT_MSD 10
#define ONCE_TIMEOUT_MS 10000
#define MOST_ROUTERS 1000000
#define MOST_RANDOM 100000000

struct options {
	struct fleet_settings fleet;
	VEC(const char *) topologies, defaults, lsps, lsp_files;
	uint64_t random, seed;
	bool has_seed;
};

static int
print_usage(void)
{
	fputs("Usage: pceptest pcc --pce ADDR:PORT [OPTION]...\n"
	      "Emulate routers that get their paths from a PCE, and print the paths.\n"
	      "\n"
	      "  --pce ADDR:PORT  the PCE; nothing else is connected to\n"
	      "  --lsp WORDS      an LSP, as below; repeatable\n"
	      "  --lsps FILE      an LSP on each line; # starts a comment; repeatable\n"
	      "  --defaults WORDS what every LSP has unless it says otherwise\n"
	      "  --topology FILE  know nodes by name, in LSPs and in paths; repeatable\n"
	      "  --random N       add N LSPs between random nodes of the topology\n"
	      "  --seed S         which ones (default 1)\n"
	      "  --routers N      share the head ends among N routers (default: one each)\n"
	      "  --source ADDR    the first router's address, which the others follow\n"
	      "                   (default 127.1.0.1 if the PCE is in 127.0.0.0/8)\n"
	      "  --msd N          the most segments in a path; 0 for no limit (default 10)\n"
	      "  --keepalive S    seconds between Keepalives; 0 for none (default 30)\n"
	      "  --stateless      only request; never report or delegate\n"
	      "  --policies FORM  have SR policies: standard (RFC 9862), cisco or junos\n"
	      "  --redelegation-timeout TIME\n"
	      "                   without a session for that long, initiated LSPs are orphans\n"
	      "  --state-timeout TIME\n"
	      "                   without a PCE for that long, they are deleted\n"
	      "  --once           exit when every LSP has its answer\n"
	      "  --timeout TIME   exit after 5s, 500ms, ... (default with --once: 10s)\n"
	      "  --json           print each event as one JSON object on a line\n"
	      "  --help           print this text\n"
	      "  --version        print the version\n"
	      "\n"
	      "An LSP is FROM TO, two addresses or node names, and then any of:\n"
	      "  rsvp, sr, srv6              how it is set up (default rsvp)\n"
	      "  delegate, request           how it gets a path (default delegate); with both,\n"
	      "                              it requests one and is then delegated\n"
	      "  on-demand                   it is delegated once the PCE asks for that\n"
	      "  ipv6                        use the IPv6 addresses of named nodes\n"
	      "  name=TEXT  bandwidth=10G  priority=SETUP[/HOLD]\n"
	      "  exclude-any=MASK  include-any=MASK  include-all=MASK\n"
	      "  minimize=te|igp|hops|delay|sids  objective=CODE\n"
	      "  max-te=N  max-igp=N  max-hops=N  max-delay=5ms  max-sids=N\n"
	      "  algorithm=N  prefer-algorithm=N  class-type=N\n"
	      "  color=N  preference=N  binding=LABEL|SID\n"
	      "  group=ID  disjoint=link|node|srlg[+strict][+shortest-first]\n"
	      "\n"
	      "Example:\n"
	      "  pceptest pcc --pce 127.0.0.1:4189 --once --lsp '192.0.2.1 192.0.2.3 sr request'\n"
	      "\n"
	      "Exit status: 2 for bad usage or input; with --once, 1 if an LSP has no path or a\n"
	      "router no session; otherwise 0.\n",
	      stdout);
	return EXIT_DONE;
}

static bool
parse_number(const char *text, uint64_t least, uint64_t most, uint64_t *value, struct error *error)
{
	if (number_parse(text, most, value) && *value >= least)
		return true;
	return error_set(error, "'%s' is not a number from %" PRIu64 " to %" PRIu64, text, least,
			 most);
}

static bool
parse_byte(const char *text, uint8_t *byte, struct error *error)
{
	uint64_t value = 0;
	bool is_good = parse_number(text, 0, UINT8_MAX, &value, error);

	*byte = (uint8_t)value;
	return is_good;
}

/* A bare number is seconds here, where for a delay it is microseconds. */
static bool
parse_timeout(const char *text, uint64_t *milliseconds, struct error *error)
{
	char with_unit[32];
	uint64_t microseconds;

	if (snprintf(with_unit, sizeof(with_unit), "%s%s", text,
		     text[strspn(text, "0123456789.")] ? "" : "s") >= (int)sizeof(with_unit) ||
	    !delay_parse(with_unit, &microseconds) || microseconds < 1000)
		return error_set(error, "'%s' is not a time of 1ms or more, such as 5s", text);
	*milliseconds = microseconds / 1000;
	return true;
}

static bool
parse_policy_form(const char *text, enum pcep_policy_form *form, struct error *error)
{
	if (strcmp(text, "standard") == 0)
		*form = PCEP_POLICY_STANDARD;
	else if (strcmp(text, "cisco") == 0)
		*form = PCEP_POLICY_CISCO;
	else if (strcmp(text, "junos") == 0)
		*form = PCEP_POLICY_JUNOS;
	else
		return error_set(error, "'%s' is not standard, cisco or junos", text);
	return true;
}

static bool
parse_fleet_option(struct fleet_settings *fleet, int option, const char *text, struct error *error)
{
	uint64_t count = 0;

	switch (option) {
	case 'p':
		return (endpoint_parse(text, PCEP_PORT, &fleet->pce) && fleet->pce.port &&
			!addr_is_unspecified(&fleet->pce.addr)) ||
		       error_set(error, "'%s' is not an address and port to connect to", text);
	case 'a':
		return (addr_parse(text, &fleet->source) && !addr_is_unspecified(&fleet->source)) ||
		       error_set(error, "'%s' is not an address to connect from", text);
	case 'n':
		if (!parse_number(text, 1, MOST_ROUTERS, &count, error))
			return false;
		fleet->router_count = (size_t)count;
		return true;
	case 'm':
		return parse_byte(text, &fleet->msd, error);
	case 'k':
		return parse_byte(text, &fleet->keepalive, error);
	case 'P':
		return parse_policy_form(text, &fleet->policy_form, error);
	case 'R':
		return parse_timeout(text, &fleet->redelegation_ms, error);
	case 'E':
		return parse_timeout(text, &fleet->state_timeout_ms, error);
	case 'T':
		return parse_timeout(text, &fleet->timeout_ms, error);
	default:
		fleet->is_stateless |= option == 'S';
		fleet->once |= option == 'o';
		fleet->json |= option == 'j';
		return true;
	}
}

static bool
parse_option(struct options *options, int option, const char *text, struct error *error)
{
	switch (option) {
	case 'l':
		return vec_push(&options->lsps, text) || error_no_memory(error);
	case 'f':
		return vec_push(&options->lsp_files, text) || error_no_memory(error);
	case 'd':
		return vec_push(&options->defaults, text) || error_no_memory(error);
	case 't':
		return vec_push(&options->topologies, text) || error_no_memory(error);
	case 'r':
		return parse_number(text, 1, MOST_RANDOM, &options->random, error);
	case 's':
		options->has_seed = true;
		return parse_number(text, 0, UINT64_MAX, &options->seed, error);
	default:
		return parse_fleet_option(&options->fleet, option, text, error);
	}
}

static bool
fill_plan(struct plan *plan, const struct options *options, struct error *error)
{
	if (options->fleet.is_stateless && !plan_set_defaults(plan, "request", error))
		return false;
	vec_each(text, &options->defaults)
		if (!plan_set_defaults(plan, *text, error))
			return error_locate(error, "--defaults '%s'", *text);
	vec_each(text, &options->lsps)
		if (!plan_add(plan, *text, error))
			return error_locate(error, "--lsp '%s'", *text);
	vec_each(path, &options->lsp_files)
		if (!plan_add_file(plan, *path, error))
			return false;
	if (options->random && !plan_add_random(plan, options->random, options->seed, error))
		return error_locate(error, "--random");
	return true;
}

/* The topology's warnings are left to pcectl: here it only supplies names. */
static int
run(const struct options *options)
{
	struct ted_import import = { .files = options->topologies.items,
				     .file_count = options->topologies.count };
	struct ted_snapshot *topology = NULL;
	struct warnings warnings = { 0 };
	struct error error;
	struct plan plan;
	int status;

	if (import.file_count) {
		topology = ted_import(&import, &warnings, &error);
		warnings_free(&warnings);
		if (!topology)
			return program_fail("%s", error.text);
	}
	plan_start(&plan, topology ? topology->graph : NULL);
	status = fill_plan(&plan, options, &error) ? fleet_run(&options->fleet, &plan)
						   : program_fail("%s", error.text);
	plan_free(&plan);
	ted_snapshot_release(topology);
	return status;
}

static int
check_and_run(struct options *options)
{
	struct fleet_settings *fleet = &options->fleet;

	if (fleet->pce.addr.family == ADDR_NONE)
		return program_fail("pcc needs --pce ADDR:PORT; see --help");
	if (fleet->source.family != ADDR_NONE && fleet->source.family != fleet->pce.addr.family)
		return program_fail("--source and --pce must both be IPv4, or both IPv6");
	if (options->has_seed && !options->random)
		return program_fail("--seed has no effect without --random");
	if (fleet->state_timeout_ms && fleet->state_timeout_ms < fleet->redelegation_ms)
		return program_fail("--state-timeout cannot be less than --redelegation-timeout");
	if (fleet->is_stateless &&
	    (fleet->policy_form || fleet->state_timeout_ms || fleet->redelegation_ms))
		return program_fail(
			"--stateless routers have no policies, and no state to time out");
	if (fleet->once && !fleet->timeout_ms)
		fleet->timeout_ms = ONCE_TIMEOUT_MS;
	return run(options);
}

static int
parse_and_run(struct options *options, int argc, char *argv[])
{
	static const struct option known[] = {
		{ "pce", required_argument, NULL, 'p' },
		{ "lsp", required_argument, NULL, 'l' },
		{ "lsps", required_argument, NULL, 'f' },
		{ "defaults", required_argument, NULL, 'd' },
		{ "topology", required_argument, NULL, 't' },
		{ "random", required_argument, NULL, 'r' },
		{ "seed", required_argument, NULL, 's' },
		{ "routers", required_argument, NULL, 'n' },
		{ "source", required_argument, NULL, 'a' },
		{ "msd", required_argument, NULL, 'm' },
		{ "keepalive", required_argument, NULL, 'k' },
		{ "timeout", required_argument, NULL, 'T' },
		{ "policies", required_argument, NULL, 'P' },
		{ "redelegation-timeout", required_argument, NULL, 'R' },
		{ "state-timeout", required_argument, NULL, 'E' },
		{ "stateless", no_argument, NULL, 'S' },
		{ "once", no_argument, NULL, 'o' },
		{ "json", no_argument, NULL, 'j' },
		{ "help", no_argument, NULL, 'h' },
		{ "version", no_argument, NULL, 'V' },
		{ 0 },
	};
	struct error error;
	int option, index = 0;

	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, &index)) != -1) {
		if (option == 'h')
			return print_usage();
		if (option == 'V')
			return program_version();
		if (option == '?' || option == ':')
			return program_bad_option(option, argv);
		if (!parse_option(options, option, optarg, &error))
			return program_fail("--%s: %s", known[index].name, error.text);
	}
	if (optind < argc)
		return program_fail("unexpected '%s'; the words of an --lsp go in quotes",
				    argv[optind]);
	return check_and_run(options);
}

int
pceptest_pcc(int argc, char *argv[])
{
	struct options options = {
		.fleet = { .keepalive = DEFAULT_KEEPALIVE, .msd = DEFAULT_MSD },
		.seed = 1,
	};
	int status = parse_and_run(&options, argc, argv);

	vec_free(&options.topologies);
	vec_free(&options.defaults);
	vec_free(&options.lsps);
	vec_free(&options.lsp_files);
	return status;
}
