/* te/tunnels: those that are configured, those of kept paths, and one for each other LSP. */
#include <string.h>

#include "pced/api/resources/all.h"
#include "pced/api/resources/lsp_walk.h"
#include "pced/api/resources/names.h"
#include "pced/api/resources/places.h"
#include "pced/api/resources/tunnel_facts.h"

#define BYTES_PER_KILOBIT 125

enum origin {
	CONFIGURATION,
	COMPUTATION,
	ROUTER,
};

static const char *const origins[] = { "configuration", "computation", "router" };

static void
summarise(struct yang_builder *b, struct yang_data *summary, const struct daemon *daemon,
	  struct tunnel_item item, const struct path_request *request)
{
	struct verdict verdict = tunnel_item_verdict(item);
	struct path_ends ends = request_ends(daemon, request);

	yang_put(b, summary, "origin",
		 origins[item.tunnel ? CONFIGURATION
			 : item.kept ? COMPUTATION
				     : ROUTER]);
	describe_end(b, summary, "source", daemon, ends.source, &request->source);
	describe_end(b, summary, "destination", daemon, ends.destination, &request->destination);
	yang_put(b, summary, "status", tunnel_status_names[verdict.status]);
	yang_put(b, summary, "problem", verdict.problem);
}

static void
describe_state(struct yang_builder *b, struct yang_data *entry, bool is_up,
	       const struct lsp_path *reported)
{
	yang_put(b, entry, "operational-state",
		 is_up ? TE_TYPE("tunnel-state-up") : TE_TYPE("tunnel-state-down"));
	if (reported && reported->bandwidth)
		yang_put_number(b, entry, "ietf-te-mpls:packet-bandwidth/signaled-bandwidth",
				(reported->bandwidth + BYTES_PER_KILOBIT / 2) / BYTES_PER_KILOBIT);
}

static void
describe_configured(struct yang_builder *b, struct yang_data *entry, struct yang_data *summary,
		    const struct tunnel *tunnel)
{
	static const uint8_t setup_types[] = { [PATH_RSVP_TE] = PCEP_SETUP_RSVP_TE,
					       [PATH_SR_MPLS] = PCEP_SETUP_SR,
					       [PATH_SRV6] = PCEP_SETUP_SRV6 };
	const struct tunnel_path *main = tunnel_main_path(tunnel);
	const struct lsp *lsp = main ? leg_lsp(tunnel_leg_on(tunnel, main)) : NULL;

	describe_state(b, entry, tunnel_is_up(tunnel), lsp ? lsp_latest_reported(lsp) : NULL);
	if (!yang_find(entry, "state-change-timestamp"))
		yang_put_time(b, entry, "state-change-timestamp", tunnel->changed_ms);
	if (!yang_find(entry, "controller/protocol-origin"))
		yang_put(b, entry, "controller/protocol-origin", TE_TYPE("protocol-origin-api"));
	if (main) {
		yang_put(b, summary, "setup-type", setup_type_name(setup_types[main->setup]));
		yang_put_number(b, summary, "bandwidth",
				lsp ? lsp_traits(lsp)->bandwidth : main->bandwidth);
	}
	if (tunnel->legs[LEG_PROTECTING].path) {
		yang_put(b, summary, "protection", protection_state(tunnel) + strlen(TE_TYPE("")));
		yang_put_bool(b, summary, "frozen", tunnel->flags & TUNNEL_IS_FROZEN);
	}
	describe_paths(b, entry, summary, tunnel);
}

static void
put_end(struct yang_builder *b, struct yang_data *entry, const char *path,
	const struct path_end *end)
{
	if (!end->name && end->addr.family != ADDR_NONE)
		yang_put(b, entry, path, addr_text(&end->addr).s);
}

static void
describe_own(struct yang_builder *b, struct yang_data *entry, struct yang_data *summary,
	     const struct lsp *lsp, const struct path_request *request)
{
	const struct lsp_traits *traits = lsp_traits(lsp);
	const struct lsp_path *reported = lsp_latest_reported(lsp);

	describe_own_name(b, entry, "name", lsp);
	yang_put(b, entry, "alias", lsp->name);
	describe_state(b, entry, lsp_state_of(lsp) == LSP_STATE_UP, reported);
	put_end(b, entry, "source/te-node-id", &request->source);
	put_end(b, entry, "destination/te-node-id", &request->destination);
	yang_put(b, entry, "controller/protocol-origin", TE_TYPE("protocol-origin-pcep"));
	yang_put(b, entry, "controller/controller-entity-id", addr_text(&lsp->peer->addr).s);
	yang_put_number(b, entry, "setup-priority", traits->setup_priority);
	yang_put_number(b, entry, "hold-priority", traits->hold_priority);
	yang_put(b, entry, "signaling-type", lsp_signalling(lsp));
	describe_own_path(b, entry, lsp);
	yang_put(b, summary, "setup-type", setup_type_name(traits->setup_type));
	yang_put_number(b, summary, "bandwidth", traits->bandwidth);
	if (reported)
		describe_route(b, summary, lsp_ledger(lsp), reported);
}

static void
describe(struct yang_builder *b, struct yang_data *entry, struct daemon *daemon,
	 const void *argument)
{
	const struct tunnel_item *item = argument;
	struct yang_data *summary = yang_add(b, entry, "pced:summary");
	struct path_request request;

	if (!tunnel_item_ends(*item, &b->arena, &request)) {
		yang_run_out(b);
		return;
	}
	summarise(b, summary, daemon, *item, &request);
	if (item->tunnel)
		describe_configured(b, entry, summary, item->tunnel);
	else if (item->kept)
		te_kept_describe(b, entry, item->kept);
	else
		describe_own(b, entry, summary, item->lsp, &request);
}

static const struct yang_data *
configuration(UNUSED struct daemon *daemon, const void *argument)
{
	const struct tunnel_item *item = argument;

	return item->tunnel ? item->tunnel->plan.data : NULL;
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	struct tunnel_item item = tunnel_item_named(exchange->daemon, keys[0]);

	return item.tunnel || item.lsp || item.kept
		       ? arena_copy(&exchange->builder.arena, &item, 1, sizeof(item))
		       : NULL;
}

/* The texts are the exchange's. */
struct cursor {
	struct tunnel_walk tunnels;
	struct lsp_walk lsps;
	uint64_t kept;
	enum origin among;
	struct tunnel_item item;
	const char *origin, *from, *to, *status;
};

static bool
begin(const struct exchange *exchange, void *argument, struct error *error)
{
	struct cursor *cursor = argument;

	cursor->origin = exchange_parameter(exchange, "origin");
	cursor->from = exchange_parameter(exchange, "from");
	cursor->to = exchange_parameter(exchange, "to");
	cursor->status = exchange_parameter(exchange, "status");
	while (cursor->origin && cursor->among < ROUTER &&
	       strcmp(cursor->origin, origins[cursor->among]) != 0)
		cursor->among++;
	return filter_check("origin", cursor->origin, origins, COUNT_OF(origins), error) &&
	       filter_check("status", cursor->status, tunnel_status_names, TUNNEL_STATUSES,
			    error) &&
	       (!cursor->from || node_check(exchange->daemon, cursor->from, error)) &&
	       (!cursor->to || node_check(exchange->daemon, cursor->to, error));
}

static enum api_step
filter(const struct cursor *cursor, const struct daemon *daemon)
{
	struct arena arena = { 0 };
	struct path_request request;
	struct path_ends ends;
	bool ok;

	if (cursor->status &&
	    strcmp(cursor->status, tunnel_status_names[tunnel_item_verdict(cursor->item).status]) !=
		    0)
		return API_STEP_SKIP;
	if (!cursor->from && !cursor->to)
		return API_STEP_ITEM;
	ok = tunnel_item_ends(cursor->item, &arena, &request);
	if (ok)
		ends = request_ends(daemon, &request);
	arena_free(&arena);
	if (!ok)
		return API_STEP_FAILED;
	return (!cursor->from || node_is_called(daemon, ends.source, cursor->from)) &&
			       (!cursor->to || node_is_called(daemon, ends.destination, cursor->to))
		       ? API_STEP_ITEM
		       : API_STEP_SKIP;
}

/* A tunnel that is configured under the same name hides it. */
static enum api_step
next_own(struct daemon *daemon, struct cursor *cursor)
{
	enum api_step step = lsp_walk_next(&cursor->lsps, daemon, &cursor->item.lsp);
	const struct lsp *lsp = cursor->item.lsp;
	struct writer name = { 0 };

	if (step != API_STEP_ITEM)
		return step;
	if (leg_of_lsp(lsp) || lsp->is_unborn)
		return API_STEP_SKIP;
	wr_printf(&name, "%s@%s", lsp->name, addr_text(&lsp->peer->addr).s);
	if (tunnel_find(daemon->tunnels, wr_text(&name)) ||
	    te_kept_find(&daemon->te_kept, wr_text(&name)))
		step = API_STEP_SKIP;
	wr_free(&name);
	return step;
}

static enum api_step
next(struct daemon *daemon, void *argument, const void **item)
{
	struct cursor *cursor = argument;
	enum api_step step = API_STEP_ITEM;

	cursor->item = (struct tunnel_item){ 0 };
	*item = &cursor->item;
	if (cursor->among == CONFIGURATION)
		cursor->item.tunnel = tunnel_walk_next(&cursor->tunnels, daemon->tunnels);
	else if (cursor->among == COMPUTATION)
		cursor->item.kept = te_kept_next(&daemon->te_kept, &cursor->kept);
	if (cursor->among == ROUTER) {
		step = next_own(daemon, cursor);
	} else if (!cursor->item.tunnel && !cursor->item.kept) {
		cursor->among++;
		step = cursor->origin ? API_STEP_END : API_STEP_SKIP;
	}
	return step == API_STEP_ITEM ? filter(cursor, daemon) : step;
}

static void
end(void *argument)
{
	struct cursor *cursor = argument;

	tunnel_walk_end(&cursor->tunnels);
	lsp_walk_end(&cursor->lsps);
}

static const char *const filters[] = { "origin", "from", "to", "status", NULL };

const struct api_resource tunnel_resource = {
	.path = "/ietf-te:te/tunnels/tunnel",
	.describe = describe,
	.find = find,
	.walk = { sizeof(struct cursor), begin, next, end, filters },
	.configuration = configuration,
};
