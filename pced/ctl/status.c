/* pcectl status */
#include <inttypes.h>
#include <string.h>

#include "base/program.h"
#include "base/units.h"
#include "pced/ctl/remote.h"

static const char usage[] = "Usage: pcectl status\n"
			    "Says how the daemon is, and where to look if something is amiss.\n";

/* One gauge of /metrics, by state. */
struct census {
	const char *metric, *key;
	const char *lookup; /* the command that lists those of a state */
	const char *states[6];
	size_t first_amiss;
	uint64_t counts[6];
};

static void
count(struct census *census, const char *line)
{
	char start[64];

	for (size_t i = 0; census->states[i]; i++) {
		int length = snprintf(start, sizeof(start), "%s{state=\"%s\"} ", census->metric,
				      census->states[i]);

		if (strncmp(line, start, (size_t)length) == 0)
			census->counts[i] = strtoull(line + length, NULL, 10);
	}
}

static int
take_censuses(const struct ctl_options *options, struct census *links, struct census *lsps)
{
	struct client_reply reply;
	char line[4096];
	int status = remote_ask(
		options, (struct client_request){ .method = EVHTTP_REQ_GET, .target = "/metrics" },
		&reply);

	if (status != EXIT_DONE)
		return status;
	while (fgets(line, sizeof(line), reply.body)) {
		count(links, line);
		count(lsps, line);
	}
	client_reply_free(&reply);
	return EXIT_DONE;
}

static void
print_census(const char *heading, uint64_t total, const struct census *census)
{
	const char *separator = ": ", *amiss = NULL;

	printf("%-10s%" PRIu64, heading, total);
	for (size_t i = 0; census->states[i]; i++) {
		if (!census->counts[i])
			continue;
		printf("%s%" PRIu64 " %s", separator, census->counts[i], census->states[i]);
		separator = ", ";
		amiss = i >= census->first_amiss ? census->states[i] : amiss;
	}
	if (amiss)
		printf("; see %s %s", census->lookup, amiss);
	putchar('\n');
}

static void
print_text(yajl_val status, const struct census *links, const struct census *lsps)
{
	uint64_t awaited = reply_number(status, "awaited-peers");
	uint64_t pending = reply_number(status, "work-pending");
	const char *version = reply_text(status, "version");

	program_print_line(stdout, "pced      %s, up for %s", version ? version : "?",
			   view_duration(reply_number(status, "uptime")).s);
	printf("nodes     %" PRIu64 "%s\n", reply_number(status, "nodes"),
	       !reply_is(status, "topology", "loaded") ? "; a topology is being loaded"
	       : reply_number(status, "nodes")
		       ? ""
		       : "; give pced --topology FILE, or pcectl apply one");
	print_census("links", reply_number(status, "links"), links);
	printf("sessions  %" PRIu64, reply_number(status, "sessions"));
	if (awaited)
		printf("; %" PRIu64 " yet to return since the start, see pcectl peer list",
		       awaited);
	putchar('\n');
	print_census("LSPs", reply_number(status, "lsps"), lsps);
	printf("tunnels   %" PRIu64 " configured\n", reply_number(status, "tunnels"));
	printf("store     %s\n", reply_is(status, "store", "none")
					 ? "none; without --state-dir, a restart forgets all"
				 : reply_is(status, "store", "working")
					 ? "working"
					 : "refuses to write; see its disk, and the log");
	printf("work      %" PRIu64 " pending\n", pending);
}

static void
write_census(struct json *json, const struct census *census)
{
	json_object(json, census->key);
	for (size_t i = 0; census->states[i]; i++)
		json_uint(json, census->states[i], census->counts[i]);
	json_object_end(json);
}

static int
print_json(yajl_val status, const struct census *links, const struct census *lsps)
{
	struct json json;

	json_start(&json, stdout, true);
	json_object(&json, NULL);
	for (size_t i = 0; YAJL_IS_OBJECT(status) && i < status->u.object.len; i++) {
		const char *key = status->u.object.keys[i];

		if (YAJL_IS_STRING(status->u.object.values[i]))
			json_string(&json, key, reply_text(status, key));
		else
			json_uint(&json, key, reply_number(status, key));
	}
	write_census(&json, links);
	write_census(&json, lsps);
	json_object_end(&json);
	return json_finish(&json) ? EXIT_DONE : program_fail("cannot write the output");
}

static int
run(const struct invocation *invocation)
{
	const struct ctl_options *options = &invocation->options;
	struct census links = { "pced_links",
				"links-by-state",
				"pcectl link list --state",
				{ "up", "drained", "down" },
				.first_amiss = 1 };
	struct census lsps = { "pced_lsps",
			       "lsps-by-status",
			       "pcectl lsp list --status",
			       { "right", "undelegated", "updating", "stale", "violating" },
			       .first_amiss = 3 };
	yajl_val tree;
	int status = remote_fetch_data(options, "/pced:status", &tree);

	if (status == EXIT_DONE)
		status = take_censuses(options, &links, &lsps);
	if (status == EXIT_DONE && options->json)
		status = print_json(reply_content(tree), &links, &lsps);
	else if (status == EXIT_DONE)
		print_text(reply_content(tree), &links, &lsps);
	yajl_tree_free(tree);
	return status;
}

const struct command status_command = {
	.name = "status",
	.summary = "the daemon at a glance",
	.usage = usage,
	.verbs = (const struct verb[]){ { "", "", .run = run }, { 0 } },
};
