#include "pced/ctl/edit.h"

#include <inttypes.h>
#include <string.h>

#include "base/program.h"
#include "base/units.h"
#include "pced/ctl/sheet.h"

#define DEFAULT_TIMEOUT_US 60000000

char *
edit_name_in(yajl_val change, const char *list)
{
	const char *target = reply_text(change, "target");

	if (!target || strncmp(target, list, strlen(list)) != 0 || target[strlen(list)] != '=')
		return NULL;
	return evhttp_uridecode(target + strlen(list) + 1, false, NULL);
}

static void
write_value(struct writer *out, const char *path, const char *value)
{
	static const char module[] = "ietf-te-types:";
	uint64_t rate;

	if (!value)
		wr_printf(out, "(none)");
	else if (strstr(path, "bandwidth/") && strstr(path, "/generic") &&
		 number_parse(value, UINT64_MAX, &rate))
		wr_printf(out, "%s", bandwidth_text(rate).s);
	else
		wr_printf(
			out, "%s",
			value + (strncmp(value, module, strlen(module)) == 0 ? strlen(module) : 0));
}

static void
print_difference(yajl_val difference, const char *entry)
{
	const char *path = reply_text(difference, "target");
	struct writer line = { 0 };

	if (!path || strncmp(path, entry, strlen(entry)) != 0)
		return;
	path += strlen(entry);
	wr_printf(&line, "    %s: ", *path ? path + 1 : "value");
	write_value(&line, path, reply_text(difference, "before"));
	wr_printf(&line, " -> ");
	write_value(&line, path, reply_text(difference, "after"));
	program_print_line(stdout, "%s", wr_text(&line));
	wr_free(&line);
}

/* As "+ tunnel west": the last step of its path says enough. */
static void
print_change(yajl_val change)
{
	const char *target = reply_text(change, "target");
	const char *step = target ? strrchr(target, '/') : NULL;
	char *words;

	if (step && step[strcspn(step, ":=")] == ':')
		step = strchr(step, ':');
	words = step ? evhttp_uridecode(step + 1, false, NULL) : NULL;
	if (!words)
		return;
	if (strchr(words, '='))
		*strchr(words, '=') = ' ';
	program_print_line(stdout, "%c %s",
			   reply_is(change, "operation", "create")   ? '+'
			   : reply_is(change, "operation", "delete") ? '-'
								     : '~',
			   words);
	reply_each(difference, change, "difference") print_difference(*difference, target);
	free(words);
}

static void
print_changes(yajl_val report, bool is_dry_run)
{
	uint64_t created = reply_number(report, "created"),
		 updated = reply_number(report, "updated"),
		 deleted = reply_number(report, "deleted"), all = created + updated + deleted;

	reply_each(change, report, "change") print_change(*change);
	if (all > reply_count(report, "change"))
		printf("and %" PRIu64 " more\n", all - reply_count(report, "change"));
	if (!all)
		printf("Nothing %s.\n", is_dry_run ? "would change" : "has changed");
	else if (is_dry_run)
		printf("Would create %" PRIu64 ", change %" PRIu64 " and delete %" PRIu64 ".\n",
		       created, updated, deleted);
	else
		printf("Created %" PRIu64 ", changed %" PRIu64 " and deleted %" PRIu64 ".\n",
		       created, updated, deleted);
}

static bool
print_moves(yajl_val forecast)
{
	static const char *const leaves[] = { "name", "outcome", "from", "to", "reason" };
	struct sheet sheet = { 0 };
	bool ok;

	sheet_add_headings(&sheet, "LSP\tOUTCOME\tFROM\tTO\tWHY");
	reply_each(lsp, forecast, "lsp") for (size_t i = 0; i < COUNT_OF(leaves); i++)
		sheet_add(&sheet, reply_text(*lsp, leaves[i]));
	putchar('\n');
	ok = sheet_print(&sheet);
	wr_free(&sheet.cells);
	return ok;
}

static bool
print_forecast(yajl_val forecast)
{
	uint64_t set_up = reply_number(forecast, "set-up"), moved = reply_number(forecast, "moved"),
		 removed = reply_number(forecast, "removed"),
		 stuck = reply_number(forecast, "no-path");

	if (reply_count(forecast, "lsp") && !print_moves(forecast))
		return false;
	if (set_up + moved + removed + stuck)
		printf("LSPs: %" PRIu64 " to set up, %" PRIu64 " to move, %" PRIu64
		       " to remove, %" PRIu64 " with no path.\n",
		       set_up, moved, removed, stuck);
	else if (!reply_count(forecast, "caveat"))
		puts("No LSP would move.");
	reply_each(caveat, forecast, "caveat")
		program_print_line(stdout, "Note: %s.", reply_text(*caveat, ""));
	return true;
}

static int
present(const struct invocation *invocation, FILE *body, uint64_t timeout_ms)
{
	const struct ctl_options *options = &invocation->options;
	yajl_val tree = reply_parse(body), report = reply_content(tree);
	yajl_val forecast = reply_find(report, "forecast");
	int status = EXIT_DONE;

	if (!report)
		status = program_fail("cannot read the reply");
	else if (options->json)
		status = remote_copy_out(body);
	else
		print_changes(report, invocation->flags[EDIT_DRY_RUN]);
	if (report && invocation->flags[EDIT_DRY_RUN] && !options->json &&
	    !print_forecast(forecast))
		status = program_fail("out of memory");
	if (status == EXIT_DONE && reply_number(forecast, "no-path"))
		status = EXIT_NO;
	if (status == EXIT_DONE && invocation->flags[EDIT_WAIT] && fflush(stdout) == 0)
		status = edit_wait(options, report, timeout_ms);
	yajl_tree_free(tree);
	return status;
}

static const char *
timeout_of(const struct invocation *invocation)
{
	for (size_t i = 0; i < VERB_OPTION_LIMIT; i++)
		if (invocation->values[i] &&
		    strcmp(invocation->verb->options[i], EDIT_OPTIONS) == 0)
			return invocation->values[i];
	return NULL;
}

bool
edit_has_options(const struct invocation *invocation)
{
	return invocation->flags[EDIT_DRY_RUN] || invocation->flags[EDIT_WAIT] ||
	       timeout_of(invocation);
}

static int
check_options(const struct invocation *invocation, uint64_t *timeout_us)
{
	const char *timeout = timeout_of(invocation);

	if (invocation->flags[EDIT_DRY_RUN] && invocation->flags[EDIT_WAIT])
		return program_fail("a dry run leaves nothing to --wait for");
	if (timeout && !invocation->flags[EDIT_WAIT])
		return program_fail("--timeout needs --wait");
	if (timeout && (!delay_parse(timeout, timeout_us) || *timeout_us < 1000))
		return program_fail("--timeout %s: expected a time with its unit, such as 30s",
				    timeout);
	return EXIT_DONE;
}

/* Whatever is refused exits with 2, since 1 says that the edit is sound and a path is lacking. */
int
apply_edit(const struct invocation *invocation, struct client_request request,
	   struct writer *target)
{
	uint64_t timeout_us = DEFAULT_TIMEOUT_US;
	struct client_reply reply;
	int status = check_options(invocation, &timeout_us);

	if (status != EXIT_DONE) {
		wr_free(target);
		return status;
	}
	remote_add_parameter(target, invocation->flags[EDIT_DRY_RUN] ? "dry-run" : "report",
			     "true");
	request.patience_seconds = CLIENT_LONG_PATIENCE_SECONDS;
	if (remote_ask_at(&invocation->options, request, target, &reply) != EXIT_DONE)
		return EXIT_BAD_INPUT;
	status = present(invocation, reply.body, timeout_us / 1000);
	client_reply_free(&reply);
	return status;
}
