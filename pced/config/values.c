#include "pced/config/values.h"

#include <string.h>

#include "base/units.h"
#include "pced/options.h"
#include "pced/peer/dialect.h"

#define MAX_SECONDS 604800

static const char no_memory[] = "out of memory";
static const char not_an_endpoint[] = "expected ADDR:PORT, such as 127.0.0.1:4189 or [::1]:4189";

const char *
set_switch(void *flag, const char *text)
{
	*(bool *)flag = strcmp(text, "true") == 0;
	return NULL;
}

const char *
set_name(void *name, const char *text)
{
	*(const char **)name = text;
	return *text ? NULL : "expected a name";
}

const char *
set_byte(void *number, const char *text)
{
	uint64_t value;

	if (!number_parse(text, UINT8_MAX, &value))
		return "expected 0 to 255";
	*(uint8_t *)number = (uint8_t)value;
	return NULL;
}

const char *
set_percent(void *byte, const char *text)
{
	return set_byte(byte, text) || *(uint8_t *)byte > 100 ? "expected 0 to 100" : NULL;
}

const char *
set_u32(void *number, const char *text)
{
	uint64_t value;

	if (!number_parse(text, UINT32_MAX, &value))
		return "expected 0 to 4294967295";
	*(uint32_t *)number = (uint32_t)value;
	return NULL;
}

const char *
set_time(void *milliseconds, const char *text)
{
	uint64_t microseconds;
	char with_unit[40];

	snprintf(with_unit, sizeof(with_unit), "%s%s", text, strchr(text, 's') ? "" : "s");
	if (!delay_parse(with_unit, &microseconds) || microseconds / 1000000 > MAX_SECONDS)
		return "expected a time of at most a week, such as 30s or 200ms";
	*(uint64_t *)milliseconds = microseconds / 1000;
	return NULL;
}

const char *
set_positive_time(void *milliseconds, const char *text)
{
	const char *fault = set_time(milliseconds, text);

	return fault || *(uint64_t *)milliseconds ? fault : "expected at least 1ms";
}

const char *
set_log_level(void *level, const char *text)
{
	return log_level_parse(text, level) ? NULL : "expected error, warning, info or debug";
}

const char *
set_te_revision(void *is_draft_29, const char *text)
{
	*(bool *)is_draft_29 = strcmp(text, "draft-29") == 0;
	return *(bool *)is_draft_29 || strcmp(text, "current") == 0
		       ? NULL
		       : "expected current or draft-29";
}

const char *
set_http(void *endpoint, const char *text)
{
	return endpoint_parse(text, HTTP_PORT, endpoint) ? NULL : not_an_endpoint;
}

const char *
set_threads(void *count, const char *text)
{
	uint64_t value;

	if (!number_parse(text, MAX_THREADS, &value) || value == 0)
		return "expected 1 to 256";
	*(unsigned *)count = (unsigned)value;
	return NULL;
}

const char *
set_dead_timer(void *whole, const char *text)
{
	struct options *options = whole;

	options->has_dead_timer = true;
	return set_byte(&options->dead_timer, text);
}

const char *
add_topology(void *whole, const char *text)
{
	struct options *options = whole;

	return vec_push(&options->topologies, text) ? NULL : no_memory;
}

const char *
add_listener(void *whole, const char *text)
{
	struct options *options = whole;
	struct endpoint endpoint;

	if (!endpoint_parse(text, PCEP_PORT, &endpoint))
		return not_an_endpoint;
	return vec_push(&options->listen, endpoint) ? NULL : no_memory;
}

const char *
add_allowed(void *whole, const char *text)
{
	struct options *options = whole;
	struct prefix prefix;

	if (!prefix_parse(text, &prefix))
		return "expected a prefix, such as 192.0.2.0/24";
	return vec_push(&options->allow, prefix) ? NULL : no_memory;
}

const char *
add_dialect(void *whole, const char *text)
{
	struct options *options = whole;
	const char *equals = strchrnul(text, '=');
	const struct dialect *dialect = *equals ? dialect_named(equals + 1) : NULL;
	struct prefix peers;
	char prefix[64];

	snprintf(prefix, sizeof(prefix), "%.*s", (int)(equals - text), text);
	if (!dialect || !prefix_parse(prefix, &peers))
		return "expected PREFIX=NAME, with a name that --help lists";
	return peer_rules_add_dialect(&options->peers, peers, dialect) ? NULL : no_memory;
}

/* The schema has checked that the text is "INDEX=TYPE/PRIORITY", with a digit for each. */
const char *
add_te_class(void *whole, const char *text)
{
	struct options *options = whole;
	struct te_class *classes = options->lsps.te_classes, *slot = &classes[text[0] - '0'];
	struct te_class class = { true, (uint8_t)(text[2] - '0'), (uint8_t)(text[4] - '0') };

	if (!options->has_te_classes)
		memset(classes, 0, sizeof(options->lsps.te_classes));
	options->has_te_classes = true;
	if (slot->is_used)
		return "that index is given twice";
	for (size_t i = 0; i < TED_PRIORITIES; i++)
		if (memcmp(&classes[i], &class, sizeof(class)) == 0)
			return "another TE class has that class type and priority";
	*slot = class;
	return NULL;
}

const char *
check_role(UNUSED void *options, const char *text)
{
	return strcmp(text, "pce") == 0 ? NULL : "the role of pced is pce";
}

const char *
refuse_setting(UNUSED void *options, UNUSED const char *text)
{
	return "this version does not support that option";
}
