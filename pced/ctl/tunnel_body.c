#include "pced/ctl/tunnel_body.h"

#include <inttypes.h>
#include <string.h>

#include "base/addr.h"
#include "base/program.h"
#include "base/units.h"
#include "pced/ctl/edit.h"

#define TE_TYPE(name) "ietf-te-types:" name
#define LAST_PRIORITY 7
#define LAST_LABEL 0xfffff

enum {
	TYPE,
	BANDWIDTH,
	PRIORITY,
	COLOR,
	BINDING_LABEL,
	ADMIN,
	DESCRIPTION,
	NETWORK,
	MINIMIZE,
	MAX_DELAY,
	MAX_HOPS,
	VIA,
	AVOID,
	EXCLUDE_ANY,
	INCLUDE_ANY,
	INCLUDE_ALL,
	EXCLUDE_SRLG,
	CONSTRAINT,
	PROTECT,
	OPTIONS,
};

static const char *const names[OPTIONS] = { TUNNEL_OPTIONS };

/* Failure is sticky: write everything, then look at `has_failed`. */
struct body {
	struct json *json;
	const char *values[OPTIONS];
	struct error *error;
	bool has_failed;
};

/* A table ends with no word. */
struct choice {
	const char *word, *value;
};

static void
refuse(struct body *body, size_t option, const char *expected)
{
	if (!body->has_failed)
		error_set(body->error, "--%s %s: expected %s", names[option], body->values[option],
			  expected);
	body->has_failed = true;
}

static void
put_choice(struct body *body, const char *key, size_t option, const struct choice *choices,
	   const char *expected)
{
	if (!body->values[option])
		return;
	while (choices->word && strcmp(choices->word, body->values[option]) != 0)
		choices++;
	if (choices->word)
		json_string(body->json, key, choices->value);
	else
		refuse(body, option, expected);
}

static uint64_t
number_of(struct body *body, size_t option, uint64_t least, uint64_t most)
{
	uint64_t number = 0;
	char expected[64];

	snprintf(expected, sizeof(expected), "a number from %" PRIu64 " to %" PRIu64, least, most);
	if (!number_parse(body->values[option], most, &number) || number < least)
		refuse(body, option, expected);
	return number;
}

/* RFC 7951 section 6.1 */
static void
put_wide(struct json *json, const char *key, uint64_t number)
{
	char text[24];

	snprintf(text, sizeof(text), "%" PRIu64, number);
	json_string(json, key, text);
}

static void
put_node(struct json *json, const char *text, const char *as_address, const char *as_name)
{
	struct addr addr;

	json_string(json, addr_parse(text, &addr) ? as_address : as_name, text);
}

static void
put_end(struct json *json, const char *key, const char *text)
{
	json_object(json, key);
	put_node(json, text, "te-node-id", "node-id");
	json_object_end(json);
}

static bool
is_priority(char digit)
{
	return digit >= '0' && digit <= '0' + LAST_PRIORITY;
}

static void
put_reservation(struct body *body)
{
	const char *rate = body->values[BANDWIDTH], *priority = body->values[PRIORITY];
	size_t length = priority ? strlen(priority) : 0;
	uint64_t bandwidth = 0;

	if (rate && !bandwidth_parse(rate, &bandwidth))
		refuse(body, BANDWIDTH, "a rate in bits per second, such as 100M or 2.5G");
	if (rate) {
		json_object(body->json, "te-bandwidth");
		put_wide(body->json, "generic", bandwidth);
		json_object_end(body->json);
	}
	if (!priority)
		return;
	if ((length != 1 && (length != 3 || priority[1] != '/')) || !is_priority(priority[0]) ||
	    !is_priority(priority[length - 1])) {
		refuse(body, PRIORITY, "SETUP or SETUP/HOLD, each from 0 to 7");
		return;
	}
	json_uint(body->json, "setup-priority", (uint64_t)(priority[0] - '0'));
	json_uint(body->json, "hold-priority", (uint64_t)(priority[length - 1] - '0'));
}

static void
put_settings(struct body *body, bool is_new)
{
	static const struct choice types[] = { { "rsvp-te", TE_TYPE("path-setup-rsvp") },
					       { "sr-mpls", TE_TYPE("path-setup-sr") },
					       { "srv6", "pced:path-setup-srv6" },
					       { 0 } };
	static const struct choice states[] = { { "up", TE_TYPE("tunnel-admin-state-up") },
						{ "down", TE_TYPE("tunnel-admin-state-down") },
						{ 0 } };

	put_choice(body, "signaling-type", TYPE, types, "rsvp-te, sr-mpls or srv6");
	if (is_new && body->values[COLOR] && !body->values[TYPE])
		json_string(body->json, "signaling-type", TE_TYPE("path-setup-sr"));
	put_choice(body, "admin-state", ADMIN, states, "up or down");
	if (body->values[COLOR])
		json_uint(body->json, "color", number_of(body, COLOR, 1, UINT32_MAX));
	if (body->values[DESCRIPTION])
		json_string(body->json, "description", body->values[DESCRIPTION]);
	if (body->values[NETWORK])
		json_string(body->json, "network-id", body->values[NETWORK]);
	if (body->values[BINDING_LABEL]) {
		json_object(body->json, "ietf-te-mpls:forwarding");
		json_uint(body->json, "binding-label",
			  number_of(body, BINDING_LABEL, 16, LAST_LABEL));
		json_object_end(body->json);
	}
}

/* Opens the first entry of a list in a container of its own. */
static void
open_entry(struct json *json, const char *container, const char *list)
{
	json_object(json, container);
	json_array(json, list);
	json_object(json, NULL);
}

static void
close_entry(struct json *json)
{
	json_object_end(json);
	json_array_end(json);
	json_object_end(json);
}

static void
put_bound(struct json *json, const char *metric, uint64_t limit)
{
	json_object(json, NULL);
	json_string(json, "metric-type", metric);
	put_wide(json, "upper-bound", limit);
	json_object_end(json);
}

static void
put_metrics(struct body *body)
{
	static const struct choice metrics[] = { { "te", TE_TYPE("path-metric-te") },
						 { "igp", TE_TYPE("path-metric-igp") },
						 { "hops", TE_TYPE("path-metric-hop") },
						 { "delay", TE_TYPE("path-metric-delay-average") },
						 { 0 } };
	const char *delay = body->values[MAX_DELAY];
	uint64_t microseconds = 0;

	if (body->values[MINIMIZE]) {
		open_entry(body->json, "optimizations", "optimization-metric");
		put_choice(body, "metric-type", MINIMIZE, metrics, "te, igp, hops or delay");
		close_entry(body->json);
	}
	if (!delay && !body->values[MAX_HOPS])
		return;
	if (delay && (!delay_parse(delay, &microseconds) || !microseconds))
		refuse(body, MAX_DELAY, "a time above 0, such as 20ms");
	json_object(body->json, "path-metric-bounds");
	json_array(body->json, "path-metric-bound");
	if (delay)
		put_bound(body->json, TE_TYPE("path-metric-delay-average"), microseconds);
	if (body->values[MAX_HOPS])
		put_bound(body->json, TE_TYPE("path-metric-hop"),
			  number_of(body, MAX_HOPS, 1, UINT32_MAX));
	json_array_end(body->json);
	json_object_end(body->json);
}

static void
put_hops(struct body *body, const char *list, size_t option)
{
	char node[256];
	uint64_t index = 0;

	json_array(body->json, list);
	for (const char *text = body->values[option], *end = text; *end || !index; text = end + 1) {
		end = strchrnul(text, ',');
		if (end == text || (size_t)(end - text) >= sizeof(node))
			refuse(body, option, "nodes, with commas between");
		snprintf(node, sizeof(node), "%.*s", (int)(end - text), text);
		json_object(body->json, NULL);
		json_uint(body->json, "index", ++index);
		json_object(body->json, "numbered-node-hop");
		put_node(body->json, node, "node-id", "node-id-uri");
		if (option == VIA)
			json_string(body->json, "hop-type", "loose");
		json_object_end(body->json);
		json_object_end(body->json);
	}
	json_array_end(body->json);
}

/* Each is an entry's `key`, or with NULL a bare value. */
static void
put_names(struct body *body, size_t option, const char *usage, const char *list, const char *key)
{
	const char *text = body->values[option], *end;

	if (!text)
		return;
	json_object(body->json, NULL);
	json_string(body->json, "usage", usage);
	json_array(body->json, list);
	do {
		end = strchrnul(text, ',');
		if (end == text)
			refuse(body, option, "names, with commas between");
		if (key)
			json_object(body->json, NULL);
		json_span(body->json, key, text, (size_t)(end - text));
		if (key)
			json_object_end(body->json);
		text = end + 1;
	} while (*end);
	json_array_end(body->json);
	json_object_end(body->json);
}

static void
put_groups(struct body *body)
{
	if (body->values[EXCLUDE_ANY] || body->values[INCLUDE_ANY] || body->values[INCLUDE_ALL]) {
		json_object(body->json, "path-affinity-names");
		json_array(body->json, "path-affinity-name");
		put_names(body, EXCLUDE_ANY, TE_TYPE("resource-aff-exclude-any"), "affinity-name",
			  "name");
		put_names(body, INCLUDE_ANY, TE_TYPE("resource-aff-include-any"), "affinity-name",
			  "name");
		put_names(body, INCLUDE_ALL, TE_TYPE("resource-aff-include-all"), "affinity-name",
			  "name");
		json_array_end(body->json);
		json_object_end(body->json);
	}
	if (body->values[EXCLUDE_SRLG]) {
		json_object(body->json, "path-srlgs-names");
		json_array(body->json, "path-srlgs-name");
		put_names(body, EXCLUDE_SRLG, TE_TYPE("route-exclude-srlg"), "names", NULL);
		json_array_end(body->json);
		json_object_end(body->json);
	}
}

static void
put_limits(struct body *body)
{
	put_groups(body);
	put_metrics(body);
	if (body->values[VIA] || body->values[AVOID]) {
		json_object(body->json, "explicit-route-objects");
		if (body->values[AVOID])
			put_hops(body, "route-object-exclude-always", AVOID);
		if (body->values[VIA])
			put_hops(body, "route-object-include-exclude", VIA);
		json_object_end(body->json);
	}
}

static void
put_primary(struct body *body)
{
	open_entry(body->json, "primary-paths", "primary-path");
	json_string(body->json, "name", "primary");
	if (body->values[CONSTRAINT])
		json_string(body->json, "named-path-constraint", body->values[CONSTRAINT]);
	put_limits(body);
	close_entry(body->json);
}

static void
put_protection(struct body *body)
{
	static const struct choice kinds[] = {
		{ "link", "link" }, { "node", "node" }, { "srlg", "link srlg" }, { 0 }
	};

	json_object(body->json, "protection");
	json_string(body->json, "protection-type", TE_TYPE("lsp-protection-1-for-1"));
	json_object_end(body->json);
	open_entry(body->json, "secondary-paths", "secondary-path");
	json_string(body->json, "name", "secondary");
	if (strcmp(body->values[PROTECT], "best") != 0)
		put_choice(body, "disjointness", PROTECT, kinds, "link, node, srlg or best");
	close_entry(body->json);
}

static struct body
start_body(struct json *json, const struct invocation *invocation, struct error *error)
{
	struct body body = { .json = json, .error = error };

	for (size_t given = 0; given < VERB_OPTION_LIMIT; given++)
		for (size_t i = 0; invocation->values[given] && i < OPTIONS; i++)
			if (strcmp(names[i], invocation->verb->options[given]) == 0)
				body.values[i] = invocation->values[given];
	return body;
}

bool
tunnel_write_body(struct json *json, const struct invocation *invocation, struct error *error)
{
	struct body body = start_body(json, invocation, error);
	char *const *operands = invocation->operands;

	json_array(json, "ietf-te:tunnel");
	json_object(json, NULL);
	json_string(json, "name", operands[0]);
	put_settings(&body, operands[1] != NULL);
	put_reservation(&body);
	if (operands[1]) {
		put_end(json, "source", operands[1]);
		put_end(json, "destination", operands[2]);
		put_primary(&body);
	}
	if (body.values[PROTECT])
		put_protection(&body);
	json_object_end(json);
	json_array_end(json);
	return !body.has_failed;
}

bool
constraint_write_body(struct json *json, const struct invocation *invocation, struct error *error)
{
	struct body body = start_body(json, invocation, error);

	json_array(json, "ietf-te:named-path-constraint");
	json_object(json, NULL);
	json_string(json, "name", invocation->operands[0]);
	put_reservation(&body);
	put_limits(&body);
	json_object_end(json);
	json_array_end(json);
	return !body.has_failed;
}

int
tunnel_send_body(const struct invocation *invocation, body_writer *write,
		 enum evhttp_cmd_type method, struct writer target)
{
	struct client_request request = { .method = method };
	struct remote_input input;
	struct error error;
	int status;

	remote_input_start(&input);
	if (!write(&input.json, invocation, &error)) {
		remote_input_drop(&input);
		wr_free(&target);
		return program_fail("%s", error.text);
	}
	if (!edit_has_options(invocation))
		return remote_send(&invocation->options, method, &target, &input, NULL);
	target.failed |= !remote_input_finish(&input, &request);
	status = apply_edit(invocation, request, &target);
	free(input.text);
	return status;
}
