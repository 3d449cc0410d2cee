/* --wait: until the daemon has computed what an edit calls for, and the routers have answered. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/program.h"
#include "base/table.h"
#include "pced/ctl/edit.h"
#include "pced/ctl/progress.h"

#define TUNNEL "/ietf-te:te/tunnels/tunnel"
#define MOST_NAMED 20
#define LEAST_PAUSE_MS 50
#define GLANCE_MS 500

struct waiter {
	const struct ctl_options *options;
	struct table names; /* of the tunnels that count; empty if all do */
	VEC(char *) kept;

	uint64_t work, updating; /* as of the latest look */
	size_t count, under_way;
	yajl_val tunnels;
};

/* An edit of anything but tunnels may concern any of them. */
static bool
list_names(struct waiter *waiter, yajl_val report)
{
	uint64_t all = reply_number(report, "created") + reply_number(report, "updated") +
		       reply_number(report, "deleted");

	reply_each(change, report, "change")
	{
		char *name = edit_name_in(*change, TUNNEL);

		if (name && !vec_push(&waiter->kept, name)) {
			free(name);
			return false;
		}
	}
	if (waiter->kept.count == all)
		vec_each(name, &waiter->kept)
			if (!table_put(&waiter->names, *name, strlen(*name), *name))
				return false;
	return true;
}

static bool
counts(const struct waiter *waiter, yajl_val tunnel)
{
	const char *name = reply_text(tunnel, "name");

	return name && (!waiter->names.count || table_get(&waiter->names, name, strlen(name)));
}

static bool
has_status(yajl_val tunnel, const char *status)
{
	return reply_is(tunnel, "pced:summary/status", status);
}

/* A router may report an LSP as down until it has signalled it. */
static bool
is_under_way(yajl_val tunnel)
{
	bool is = has_status(tunnel, "sent") || has_status(tunnel, "replacing") ||
		  has_status(tunnel, "going-up") || has_status(tunnel, "down");

	reply_each(path, tunnel, "pced:summary/path") is |=
		reply_is(*path, "status", "sent") || reply_is(*path, "status", "replacing");
	return is;
}

static bool
is_well(yajl_val tunnel)
{
	return has_status(tunnel, "up") || has_status(tunnel, "computed") ||
	       has_status(tunnel, "disabled");
}

static int
fetch_number(const struct waiter *waiter, const char *path, bool is_list, uint64_t *number)
{
	yajl_val tree;
	int status = remote_fetch_data(waiter->options, path, &tree);

	*number = is_list ? reply_count(reply_content(tree), "")
			  : reply_number(reply_content(tree), "");
	yajl_tree_free(tree);
	return status;
}

/* The lists are read only once the cheap figure allows hope, or `is_last`. */
static int
look(struct waiter *waiter, bool is_last)
{
	int status = fetch_number(waiter, "/pced:status/work-pending", false, &waiter->work);

	if (status != EXIT_DONE || (waiter->work && !is_last))
		return status;
	status = fetch_number(waiter, "/pced:lsps/lsp?status=updating&fields=name", true,
			      &waiter->updating);
	yajl_tree_free(waiter->tunnels);
	waiter->tunnels = NULL;
	if (status == EXIT_DONE)
		status = remote_fetch_data(waiter->options,
					   TUNNEL
					   "?origin=configuration&"
					   "fields=name;pced:summary(status;problem;path/status)",
					   &waiter->tunnels);
	waiter->count = waiter->under_way = 0;
	reply_each(tunnel, reply_content(waiter->tunnels), "")
	{
		waiter->count += counts(waiter, *tunnel);
		waiter->under_way += counts(waiter, *tunnel) && is_under_way(*tunnel);
	}
	/* A router's answer since the first look may have made more work. */
	return status == EXIT_DONE
		       ? fetch_number(waiter, "/pced:status/work-pending", false, &waiter->work)
		       : status;
}

static bool
is_settled(const struct waiter *waiter)
{
	return !waiter->work && !waiter->updating && !waiter->under_way;
}

static int
poll_until(struct waiter *waiter, uint64_t deadline)
{
	for (uint64_t start = clock_ms();;) {
		uint64_t before = clock_ms();
		int status = look(waiter, before >= deadline);

		if (status != EXIT_DONE || is_settled(waiter) || before >= deadline)
			return status;
		if (waiter->work)
			progress_show(start, "pced is computing");
		else
			progress_show(start, "%zu of %zu tunnels settled, %" PRIu64 " LSPs moving",
				      waiter->count - waiter->under_way, waiter->count,
				      waiter->updating);
		/* So that it keeps the daemon busy half the time at most. */
		usleep((useconds_t)(1000 * MIN(MAX(clock_ms() - before,
						   LEAST_PAUSE_MS + (before - start) / 10),
					       999)));
	}
}

static int
judge(const struct waiter *waiter)
{
	size_t amiss = 0;

	reply_each(tunnel, reply_content(waiter->tunnels), "")
	{
		const char *problem = reply_text(*tunnel, "pced:summary/problem");

		if (counts(waiter, *tunnel) && !is_well(*tunnel) && ++amiss <= MOST_NAMED)
			program_fail("tunnel %s is not up (%s)%s%s", reply_text(*tunnel, "name"),
				     reply_text(*tunnel, "pced:summary/status"),
				     problem ? ": " : "", problem ? problem : "");
	}
	if (!is_settled(waiter))
		program_fail("the time is up before all has settled; see pcectl status");
	if (amiss)
		program_fail("the edit is in force, but %zu of %zu tunnels %s not up; see pcectl "
			     "tunnel show NAME",
			     amiss, waiter->count, amiss == 1 ? "is" : "are");
	else if (is_settled(waiter) && !waiter->options->json)
		puts("All has settled.");
	return amiss || !is_settled(waiter) ? EXIT_NO : EXIT_DONE;
}

int
edit_wait(const struct ctl_options *options, yajl_val report, uint64_t timeout_ms)
{
	struct waiter waiter = { .options = options };
	int status = list_names(&waiter, report) ? poll_until(&waiter, clock_ms() + timeout_ms)
						 : program_fail("out of memory");

	progress_clear();
	if (status == EXIT_DONE)
		status = judge(&waiter);
	yajl_tree_free(waiter.tunnels);
	table_free(&waiter.names);
	vec_each(name, &waiter.kept)
		free(*name);
	vec_free(&waiter.kept);
	return status;
}

void
edit_tell_of_tunnel(const struct ctl_options *options, const char *name)
{
	struct waiter waiter = { .options = options, .work = 1 };
	struct writer path = { 0 };
	yajl_val tree = NULL;

	for (uint64_t end = clock_ms() + GLANCE_MS; waiter.work && clock_ms() < end;
	     usleep(1000 * LEAST_PAUSE_MS))
		if (fetch_number(&waiter, "/pced:status/work-pending", false, &waiter.work) !=
		    EXIT_DONE)
			return;
	wr_printf(&path, TUNNEL);
	remote_add_key(&path, '=', name);
	wr_printf(&path, "/pced:summary");
	if (!path.failed && remote_fetch_data(options, wr_text(&path), &tree) == EXIT_DONE) {
		const char *nodes = reply_text(reply_content(tree), "nodes"),
			   *problem = reply_text(reply_content(tree), "problem");

		program_print_line(stdout, "%s: %s%s%s%s%s", name,
				   reply_text(reply_content(tree), "status"), nodes ? ", " : "",
				   nodes ? nodes : "", problem ? "; " : "", problem ? problem : "");
	}
	yajl_tree_free(tree);
	wr_free(&path);
}
