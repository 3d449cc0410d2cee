/* The configuration file.  Every leaf in it is either given to a setting or refused. */
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "pced/config/running.h"
#include "pced/config/settings.h"
#include "yang/read.h"
#include "yang/write.h"

const char *const settings_secrets[] = { "md5-key", "keystring", "token", NULL };

static const struct setting *
setting_of(const struct lysc_node *leaf)
{
	bool is_standard = strcmp(leaf->module->name, "pced") != 0;

	for (size_t i = 0; i < setting_count; i++) {
		const char *name = is_standard ? settings[i].standard_name : settings[i].name;

		if (name && strcmp(name, leaf->name) == 0)
			return &settings[i];
	}
	return NULL;
}

/* A file's names must not depend on where pced is started. */
static void
write_value(struct writer *out, const struct options *options, const struct setting *setting,
	    const char *text)
{
	const char *slash = strrchr(options->config_file, '/');

	if ((setting->traits & SETTING_NAMES_FILE) && slash && text[0] != '/')
		wr_bytes(out, options->config_file, (size_t)(slash + 1 - options->config_file));
	wr_printf(out, "%s", text);
}

static bool
take_leaf(struct options *options, const struct yang_data *leaf, struct yang_report *report)
{
	const struct setting *setting = setting_of(leaf->schema);
	struct writer value = { 0 }, place = { 0 };
	const struct given *earlier;
	bool ok;

	if (!setting)
		return yang_fail(report, leaf, "this version does not support it");
	earlier = options_given(options, setting, NULL);
	if (earlier && earlier->is_flag)
		return true;
	if (earlier && !(setting->traits & SETTING_REPEATS))
		return yang_fail(report, leaf, "this is set already, at %s", earlier->place);
	write_value(&value, options, setting, leaf->text);
	wr_printf(&place, "%s%s%" PRIu32 ": ", options->config_file,
		  report->counts_bytes ? ": byte " : ":", leaf->line);
	yang_write_path(&place, leaf);
	ok = options_give(options,
			  (struct given){ setting, wr_text(&value), wr_text(&place), false }) &&
	     !value.failed;
	wr_free(&value);
	wr_free(&place);
	return ok || yang_no_memory(report);
}

static bool
is_peer_rule(const struct lysc_node *node)
{
	return strcmp(node->name, "peer") == 0 || strcmp(node->name, "peer-group") == 0 ||
	       strcmp(node->name, "peer-defaults") == 0;
}

static bool
keep_running(struct options *options, const struct yang_data *data, struct yang_report *report)
{
	yang_write_part(&(struct yang_writing){ .encoding = YANG_CBOR, .report = report },
			data->schema->module->ctx, data->parent, data->schema, &options->running);
	return !options->running.failed || yang_no_memory(report);
}

static bool
take_members(void *argument, const struct yang_data *object, struct yang_report *report)
{
	struct options *options = argument;
	bool ok = true;

	for (const struct yang_data *data = object->first_child; ok && data; data = data->next) {
		if (data->text)
			ok = take_leaf(options, data, report);
		else if (data->schema ==
			 lys_find_path(data->schema->module->ctx, NULL, RUNNING_IN_FILE, 0))
			ok = keep_running(options, data, report);
		else if (strcmp(data->schema->name, "user") == 0)
			ok = users_read(&options->users, data, &options->arena, report);
		else if (is_peer_rule(data->schema))
			ok = peer_rules_read(&options->peers, data, &options->arena, report);
		else
			ok = take_members(options, data, report);
	}
	return ok;
}

bool
settings_read_file(struct options *options, const struct ly_ctx *schema, struct warnings *warnings,
		   struct error *error)
{
	static const struct yang_consumer consumer = { "/", take_members };
	const struct lysc_node *tops[] = { lys_find_path(schema, NULL, "/pced:settings", 0),
					   lys_find_path(schema, NULL, "/ietf-pcep:pcep", 0),
					   lys_find_path(schema, NULL, RUNNING_IN_FILE, 0) };
	const struct yang_reading reading = {
		.context = schema,
		.tops = tops,
		.top_count = COUNT_OF(tops),
		.refuses_unknown = true,
		.refuses_state = true,
		.secrets = settings_secrets,
		.consumers = &consumer,
		.consumer_count = 1,
		.argument = options,
	};
	FILE *file = fopen(options->config_file, "re");
	bool ok;

	if (!file)
		return error_set(error, "--config %s: %s", options->config_file, strerror(errno));
	ok = yang_read(&reading, file, options->config_file, warnings, error);
	fclose(file);
	return ok;
}
