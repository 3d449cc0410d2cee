/* pced:compute-path: pcectl path, on a worker. */
#include "pced/api/resources/all.h"
#include "pced/daemon.h"
#include "pced/whatif/whatif.h"

/* For so long, a user who may only read can keep a worker from the routers. */
#define MOST_SECONDS 300

struct whatif {
	struct job job;
	struct exchange *exchange; /* not to be used once the job is cancelled */
	bool as_json;

	struct arena texts;
	bool has_run_out;
	struct path_options stated;
	struct path_options bound; /* anew for each topology that the job runs on */

	enum path_failure failure;
	char *report; /* NULL without memory */
};

static struct whatif *
whatif_of(struct job *job)
{
	return CONTAINER_OF(job, struct whatif, job);
}

static const char *
keep(struct whatif *whatif, const struct yang_data *data, const char *leaf)
{
	const char *text = yang_text(data, leaf);
	const char *kept = text ? arena_strdup(&whatif->texts, text) : NULL;

	whatif->has_run_out |= text && !kept;
	return kept;
}

static bool
read_input(struct whatif *whatif, const struct yang_data *input, struct error *error)
{
	struct path_options *options = &whatif->stated;

	yang_each(path, input, "path") {
		if (!path_options_add_query(options, error))
			return false;
		path_options_add_end(options, keep(whatif, path, "source"));
		path_options_add_end(options, keep(whatif, path, "destination"));
		yang_each(option, path, "option") {
			const char *name = keep(whatif, option, "name"),
				   *value = keep(whatif, option, "value");

			if (!whatif->has_run_out && !path_options_set(options, name, value, error))
				return false;
		}
	}
	if (whatif->has_run_out)
		return error_no_memory(error);
	if (options->time_limit_ms > MOST_SECONDS * 1000)
		return error_set(error,
				 "--time-limit: the daemon allows %ds; for more, use --topology",
				 MOST_SECONDS);
	return path_options_finish(options, error);
}

static bool
restate(struct path_options *options, const struct path_options *stated, struct error *error)
{
	path_options_free(options);
	*options = (struct path_options){ 0 };
	vec_each(query, &stated->queries) {
		if (!path_options_add_query(options, error))
			return false;
		path_options_add_end(options, query->ends[0]);
		path_options_add_end(options, query->ends[1]);
		vec_each(given, &query->given)
			if (!path_options_set(options, given->name, given->text, error))
				return false;
	}
	return path_options_finish(options, error);
}

static enum job_outcome
prepare(struct job *job)
{
	struct whatif *whatif = whatif_of(job);
	struct exchange *exchange = whatif->exchange;
	struct error error;

	if (restate(&whatif->bound, &whatif->stated, &error) &&
	    path_options_bind(&whatif->bound, job->snapshot, &exchange->daemon->te_globals, &error))
		return JOB_READY;
	exchange->abandon = NULL;
	exchange_fail(exchange, API_INVALID, "%s", error.text);
	return JOB_DONE;
}

static char *
print(const struct path_report *report, bool as_json)
{
	char *text = NULL;
	size_t length;
	FILE *out = open_memstream(&text, &length);
	bool ok = out && (as_json ? path_print_json : path_print_text)(out, report) && !ferror(out);

	if (out && fclose(out) == 0 && ok)
		return text;
	free(text);
	return NULL;
}

static void
run(struct job *job, struct path_engine *engine)
{
	struct whatif *whatif = whatif_of(job);
	struct path_report report = { .options = &whatif->bound };
	struct path_context context = { .snapshot = job->snapshot,
					.is_cancelled = &job->is_cancelled };

	free(whatif->report);
	whatif->report = path_report_compute(&report, engine, context)
				 ? print(&report, whatif->as_json)
				 : NULL;
	whatif->failure = report.result.failure;
	path_set_result_free(&report.result);
}

static enum job_outcome
finish(struct job *job)
{
	struct whatif *whatif = whatif_of(job);
	struct exchange *exchange = whatif->exchange;
	struct yang_data *output = api_output(exchange, &compute_path_operation);

	if (whatif->failure)
		exchange->daemon->statistics.failures[ASKER_API][whatif->failure]++;
	if (!whatif->report)
		yang_run_out(&exchange->builder);
	yang_put_bool(&exchange->builder, output, "found", !whatif->failure);
	yang_put(&exchange->builder, output, "report", whatif->report);
	exchange->abandon = NULL;
	api_reply_output(exchange, output);
	return JOB_DONE;
}

static void
destroy(struct job *job)
{
	struct whatif *whatif = whatif_of(job);

	path_options_free(&whatif->stated);
	path_options_free(&whatif->bound);
	arena_free(&whatif->texts);
	free(whatif->report);
	free(whatif);
}

static void
abandon(void *argument)
{
	struct whatif *whatif = argument;
	struct exchange *exchange = whatif->exchange;

	exchange->abandon = NULL;
	queue_cancel(&exchange->daemon->queue, &whatif->job);
	exchange_fail(exchange, API_UNAVAILABLE, "the computation is cancelled");
}

static void
compute_path(struct exchange *exchange, const struct yang_data *input)
{
	static const struct job_kind kind = { prepare, run, finish, destroy };
	struct whatif *whatif = calloc(1, sizeof(*whatif));
	struct error error;

	if (!whatif) {
		exchange_no_memory(exchange);
		return;
	}
	whatif->job.kind = &kind;
	whatif->job.reads_ledger = true;
	whatif->exchange = exchange;
	whatif->as_json = yang_is(input, "format", "json");
	if (!read_input(whatif, input, &error)) {
		destroy(&whatif->job);
		exchange_fail(exchange, API_INVALID, "%s", error.text);
		return;
	}
	exchange->abandon = abandon;
	exchange->argument = whatif;
	queue_submit(&exchange->daemon->queue, &exchange->daemon->what_ifs, &whatif->job);
}

const struct api_operation compute_path_operation = { "/pced:compute-path", compute_path };
