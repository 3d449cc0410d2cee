#include "pced/config/running.h"

#include <libyang/libyang.h>

#include "pced/daemon.h"
#include "pced/datastore/edit.h"
#include "yang/read.h"

struct file_edit {
	struct edit_request request;
	struct daemon *daemon;
	running_callback *callback;
	struct writer bytes; /* a copy, since a reload frees the options */

	struct edit *edit;
	bool is_refused;
	struct yang_refusal refusal;
};

static bool
take_document(void *argument, const struct yang_data *document, struct yang_report *report)
{
	static const struct target datastore;
	struct file_edit *file = argument;

	return edit_perform_for(file->edit,
				&(struct edit_step){ .operation = EDIT_REPLACE,
						     .target = &datastore,
						     .data = document },
				report);
}

static void
on_refusal(void *argument, const struct yang_report *report)
{
	struct file_edit *file = argument;

	file->is_refused = true;
	yang_report_refusal(report, NULL, &file->refusal);
}

static bool
build(struct edit_request *request, struct edit *edit, struct yang_report *report)
{
	static const struct yang_consumer consumer = { "/", take_document };
	struct file_edit *file = CONTAINER_OF(request, struct file_edit, request);
	const struct lysc_node *top = lys_find_path(file->daemon->schema, NULL, RUNNING_IN_FILE, 0);
	const struct yang_reading reading = {
		.context = file->daemon->schema,
		.tops = &top,
		.top_count = 1,
		.refuses_unknown = true,
		.consumers = &consumer,
		.consumer_count = 1,
		.argument = file,
		.on_refusal = on_refusal,
	};
	FILE *stream = fmemopen(file->bytes.bytes, file->bytes.length, "r");
	struct warnings warnings = { 0 };
	struct error error;
	bool ok;

	if (!stream)
		return yang_no_memory(report);
	file->edit = edit;
	ok = yang_read(&reading, stream, "the file", &warnings, &error);
	warnings_free(&warnings);
	fclose(stream);
	return ok || yang_fail_here(report, NULL, "%s", error.text);
}

static void
finish(struct edit_request *request, const struct yang_report *report,
       UNUSED const struct datastore_change *changes, size_t change_count)
{
	struct file_edit *file = CONTAINER_OF(request, struct file_edit, request);
	const char *name = file->daemon->options->config_file;
	struct warnings warnings = { 0 };

	yang_report_warnings(report, NULL, &warnings);
	vec_each(line, &warnings.lines)
		log_warning("%s: %s", name, *line);
	if (report->failed && !file->is_refused)
		on_refusal(file, report);
	if (report->failed)
		error_locate(&file->refusal.error, "%s", name);
	else if (change_count)
		log_info("%s: changed entries of the running datastore: %zu", name, change_count);
	file->callback(file->daemon, report->failed ? &file->refusal : NULL);
	warnings_free(&warnings);
	wr_free(&file->bytes);
	free(file);
}

bool
running_submit_file(struct daemon *daemon, running_callback *callback)
{
	const struct writer *running = &daemon->options->running;
	struct file_edit *file = calloc(1, sizeof(*file));

	if (!file)
		return false;
	file->request =
		(struct edit_request){ .build = build, .finish = finish, .is_from_file = true };
	file->daemon = daemon;
	file->callback = callback;
	if (running->length)
		wr_bytes(&file->bytes, running->bytes, running->length);
	else
		wr_printf(&file->bytes, "{}");
	if (file->bytes.failed) {
		wr_free(&file->bytes);
		free(file);
		return false;
	}
	datastore_submit(daemon->datastore, &file->request);
	return true;
}
