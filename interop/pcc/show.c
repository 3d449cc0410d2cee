#include "interop/pcc/show.h"

#include <string.h>

#include "base/program.h"
#include "base/units.h"
#include "interop/describe.h"
#include "interop/pcc/atlas.h"
#include "interop/pcc/binding.h"
#include "pcep/words.h"

static const char *const event_names[] = {
	[SHOW_PATH] = "path",       [SHOW_MOVED] = "moved",       [SHOW_NO_PATH] = "no-path",
	[SHOW_DELETED] = "deleted", [SHOW_RETURNED] = "returned", [SHOW_REFUSED] = "refused",
	[SHOW_ERROR] = "error",     [SHOW_NOTICE] = "notice",     [SHOW_UP] = "up",
	[SHOW_DOWN] = "down",       [SHOW_DELEGATED] = "granted",
};

static const char *const setup_names[] = {
	[PCEP_SETUP_RSVP_TE] = "rsvp",
	[PCEP_SETUP_SR] = "sr",
	[PCEP_SETUP_SRV6] = "srv6",
};

/* A peer's float may be beyond any integer. */
static uint64_t
whole(float value)
{
	double meant = float_meant(value);

	return meant < 0x1p64 ? (uint64_t)meant : UINT64_MAX;
}

static void
flush_line(struct fleet *fleet)
{
	if (fflush(stdout) != 0)
		fleet_abort(fleet, "nothing reads the output");
}

static void
begin_json(struct json *json, const struct router *router, const struct lsp *lsp,
	   enum show_event event)
{
	json_start(json, stdout, false);
	json_object(json, NULL);
	json_string(json, "event", event_names[event]);
	if (router->source.family != ADDR_NONE)
		json_string(json, "router", addr_text(&router->source).s);
	if (!lsp)
		return;
	json_string(json, "lsp", lsp->spec.name);
	json_uint(json, "plsp_id", lsp->plsp_id);
	json_string(json, "from", addr_text(&lsp->spec.from).s);
	json_string(json, "to", addr_text(&lsp->spec.to).s);
	json_string(json, "setup", setup_names[lsp->spec.setup_type]);
	json_bool(json, "delegated", lsp->is_delegated);
	json_bool(json, "initiated", lsp->is_initiated);
	json_double(json, "bandwidth", float_meant(lsp->spec.bandwidth));
	if (lsp->spec.color) {
		json_uint(json, "color", lsp->spec.color);
		json_uint(json, "preference", lsp->spec.preference);
	}
	if (lsp->binding)
		json_string(json, "binding", binding_text(lsp->binding).s);
}

static void
end_json(struct json *json, struct fleet *fleet)
{
	json_object_end(json);
	if (!json_finish(json))
		fleet_abort(fleet, "out of memory");
	putchar('\n');
	flush_line(fleet);
}

static void
print_line(struct fleet *fleet, enum show_event event, const char *subject, const char *text)
{
	int width = fleet->name_width;

	/* printf() counts bytes, so make up for those that continue a UTF-8 character. */
	for (const char *c = subject; *c; c++)
		width += (*c & 0xc0) == 0x80;
	program_print_line(stdout, "%-8s %-*s  %s", event_names[event], width, subject, text);
	flush_line(fleet);
}

static const char *
node_of(const struct ted_graph *graph, const struct pcep_subobject *hop)
{
	const struct addr *addr = pcep_hop_address(hop);

	return addr ? atlas_name(graph, addr) : NULL;
}

static void
print_path_json(const struct router *router, const struct lsp *lsp, const struct pcep_path *path,
		enum show_event event)
{
	struct json json;

	begin_json(&json, router, lsp, event);
	json_array(&json, "hops");
	vec_each(hop, &path->ero->route.hops) {
		const char *node = node_of(router->fleet->graph, hop);

		json_object(&json, NULL);
		describe_explicit_hop(&json, hop);
		if (node)
			json_string(&json, "node_name", node);
		json_object_end(&json);
	}
	json_array_end(&json);
	json_array(&json, "metrics");
	vec_each(object, &path->attributes.metrics) {
		json_object(&json, NULL);
		json_uint(&json, "type", object->metric.type);
		json_bool(&json, "bound", object->metric.flags & PCEP_METRIC_BOUND);
		json_double(&json, "value", float_meant(object->metric.value));
		json_object_end(&json);
	}
	json_array_end(&json);
	end_json(&json, router->fleet);
}

static void
put_place(struct writer *line, const struct ted_graph *graph, const struct addr *addr)
{
	const char *node = atlas_name(graph, addr);

	wr_printf(line, "%s", node ? node : addr_text(addr).s);
}

static void
put_hop(struct writer *line, const struct ted_graph *graph, const struct pcep_subobject *hop)
{
	const struct addr *addr = pcep_hop_address(hop);

	wr_printf(line, hop->is_loose ? " ~> " : " > ");
	if (addr)
		put_place(line, graph, addr);
	if (hop->type == PCEP_SUB_SR)
		wr_printf(line, "%s[%s%u]", addr ? " " : "",
			  hop->sr.flags & PCEP_SR_LABEL ? "" : "index ", hop->sr.sid);
	else if (hop->type == PCEP_SUB_SRV6)
		wr_printf(line, "%s[%s]", addr ? " " : "", addr_text(&hop->sr.srv6_sid).s);
	else if (hop->type == PCEP_SUB_UNNUMBERED && !node_of(graph, hop))
		wr_printf(line, "%%%u", hop->unnumbered.interface);
	else if (!addr)
		wr_printf(line, "(subobject %u)", hop->type);
}

/* A bound says nothing about the path, and a cost of 0 is the router's own question echoed. */
static void
put_cost(struct writer *line, const struct pcep_metric *metric)
{
	if (metric->flags & PCEP_METRIC_BOUND || metric->value == 0)
		return;
	wr_printf(line, ", %s ", pcep_metric_words(metric->type));
	if (metric->type == PCEP_METRIC_DELAY)
		wr_printf(line, "%s", delay_text(whole(metric->value)).s);
	else
		wr_printf(line, "%.15g", float_meant(metric->value));
}

void
show_path(const struct router *router, const struct lsp *lsp, const struct pcep_path *path)
{
	enum show_event event = lsp->ero.length ? SHOW_MOVED : SHOW_PATH;
	struct fleet *fleet = router->fleet;
	struct writer line = { 0 };

	if (fleet->settings.json) {
		print_path_json(router, lsp, path, event);
		return;
	}
	put_place(&line, fleet->graph, &lsp->spec.from);
	vec_each(hop, &path->ero->route.hops)
		put_hop(&line, fleet->graph, hop);
	wr_printf(&line, "  (%s", pcep_setup_type_words(lsp->spec.setup_type));
	if (lsp->spec.bandwidth > 0)
		wr_printf(&line, ", %s", bandwidth_text(whole(lsp->spec.bandwidth)).s);
	if (lsp->spec.color)
		wr_printf(&line, ", colour %u", lsp->spec.color);
	if (lsp->binding)
		wr_printf(&line, ", binding %s", binding_text(lsp->binding).s);
	vec_each(object, &path->attributes.metrics)
		put_cost(&line, &object->metric);
	wr_printf(&line, "%s)", lsp->is_initiated ? ", initiated" : "");
	print_line(fleet, event, lsp->spec.name, wr_text(&line));
	wr_free(&line);
}

void
show_note(const struct router *router, const struct lsp *lsp, enum show_event event,
	  const char *text)
{
	struct json json;

	if (router->fleet->settings.json) {
		begin_json(&json, router, lsp, event);
		json_string(&json, "text", text);
		end_json(&json, router->fleet);
	} else if (lsp || router->source.family == ADDR_NONE) {
		print_line(router->fleet, event, lsp ? lsp->spec.name : "router", text);
	} else {
		print_line(router->fleet, event, addr_text(&router->source).s, text);
	}
}

void
show_refusal(const struct router *router, const struct lsp *lsp, const struct pcep_fault *fault)
{
	struct writer text = { 0 };

	wr_printf(&text, "%s", fault->text);
	if (fault->error)
		wr_printf(&text, "; sent %s", pcep_error_text(fault->error).s);
	show_note(router, lsp, SHOW_REFUSED, wr_text(&text));
	wr_free(&text);
}

void
show_synchronised(const struct router *router)
{
	struct fleet *fleet = router->fleet;
	char subject[32], text[96];

	snprintf(text, sizeof(text), "in session with the PCE at %s",
		 endpoint_text(&fleet->settings.pce).s);
	if (fleet->settings.json) {
		show_note(router, NULL, SHOW_UP, text);
	} else if (fleet->synchronised == fleet->router_count) {
		snprintf(subject, sizeof(subject), "%zu router%s", fleet->router_count,
			 fleet->router_count == 1 ? "" : "s");
		print_line(fleet, SHOW_UP, subject, text);
		fleet->last_trouble[0] = '\0';
	}
}

void
show_disconnected(const struct router *router, const char *why)
{
	struct fleet *fleet = router->fleet;
	struct writer text = { 0 };

	if (!fleet->settings.json && strcmp(why, fleet->last_trouble) == 0)
		return;
	snprintf(fleet->last_trouble, sizeof(fleet->last_trouble), "%s", why);
	wr_printf(&text, "%s: %s; trying again", endpoint_text(&fleet->settings.pce).s, why);
	show_note(router, NULL, SHOW_DOWN, wr_text(&text));
	wr_free(&text);
}
