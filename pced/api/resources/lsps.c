/* The list of LSPs, with its filters. */
#include <string.h>

#include "pced/api/resources/all.h"
#include "pced/api/resources/lsp_facts.h"
#include "pced/api/resources/lsp_groups.h"
#include "pced/api/resources/lsp_walk.h"
#include "pced/api/resources/names.h"
#include "pced/api/resources/places.h"
#include "pced/lsp/history.h"
#include "pced/lsp/intent/intent.h"

static void
describe_ends(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp)
{
	const struct daemon *daemon = lsp->peer->daemon;
	struct demand *demand = lsp_demand(lsp);
	struct path_ends ends;

	if (!demand) {
		yang_run_out(b);
		return;
	}
	ends = request_ends(daemon, &demand->request);
	describe_end(b, entry, "source", daemon, ends.source, &demand->request.source);
	describe_end(b, entry, "destination", daemon, ends.destination,
		     &demand->request.destination);
	demand_release(demand);
}

static void
describe_history(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp)
{
	VEC(const struct lsp_record *) records = { 0 };

	for (const struct lsp_record *record = lsp->history; record; record = record->older)
		if (!vec_push(&records, record))
			yang_run_out(b);
	while (records.count) {
		const struct lsp_record *record = records.items[--records.count];
		struct yang_data *data = yang_add(b, entry, "history");

		yang_put_time(b, data, "time", record->time_ms);
		yang_put(b, data, "event", lsp_record_kind_name(record->kind));
		yang_put(b, data, "text", record->text);
	}
	vec_free(&records);
}

/* The tunnel of a deleted intent has gone, so only its LSP can show that it lingers. */
static void
describe_problem(struct yang_builder *b, struct yang_data *entry, const struct lsp *lsp)
{
	const struct intent *intent = lsp->intent;
	bool is_deleted = intent && intent->progress.is_deleted;

	yang_put(b, entry, "problem", is_deleted ? intent_problem(intent) : lsp_problem(lsp));
	if (is_deleted)
		yang_put(b, entry, "removal", intent_state_name(intent_state(intent)));
}

static void
describe(struct yang_builder *b, struct yang_data *entry, UNUSED struct daemon *daemon,
	 const void *item)
{
	const struct lsp *lsp = item;
	const struct lsp_traits *traits = lsp_traits(lsp);
	const struct lsp_path *reported = lsp_latest_reported(lsp), *sent = lsp_latest_sent(lsp);

	yang_put(b, entry, "peer", addr_text(&lsp->peer->addr).s);
	yang_put(b, entry, "name", lsp->name);
	if (lsp->plsp_id)
		yang_put_number(b, entry, "plsp-id", lsp->plsp_id);
	describe_ends(b, entry, lsp);
	yang_put(b, entry, "setup-type", setup_type_name(traits->setup_type));
	yang_put(b, entry, "origin",
		 lsp->intent       ? "pced"
		 : lsp->is_created ? "other-pce"
				   : "router");
	yang_put_bool(b, entry, "delegated", lsp->is_delegated);
	yang_put(b, entry, "state", lsp_state_names[lsp_state_of(lsp)]);
	yang_put(b, entry, "status", lsp_status_name(lsp_status(lsp)));
	describe_problem(b, entry, lsp);
	yang_put_number(b, entry, "bandwidth", traits->bandwidth);
	yang_put_number(b, entry, "setup-priority", traits->setup_priority);
	yang_put_number(b, entry, "hold-priority", traits->hold_priority);
	if (traits->class_type)
		yang_put_number(b, entry, "class-type", traits->class_type);
	if (reported)
		describe_route(b, yang_add(b, entry, "reported-path"), lsp_ledger(lsp), reported);
	if (sent)
		describe_route(b, yang_add(b, entry, "sent-path"), lsp_ledger(lsp), sent);
	describe_groups(b, entry, lsp);
	describe_history(b, entry, lsp);
}

static const void *
find(struct exchange *exchange, const char *const *keys)
{
	const struct peer *peer = peer_by_text(exchange->daemon, keys[0]);

	return peer ? lsp_find_named(peer, keys[1]) : NULL;
}

/* The texts are the exchange's. */
struct cursor {
	struct lsp_walk walk;
	const char *from, *to, *state, *status;
	link_ids_t accounts; /* of the links asked for; they outlive a reload */
};

static bool
read_link(const struct daemon *daemon, const char *link, struct cursor *cursor, struct error *error)
{
	if (!links_called(daemon, NULL, link, &cursor->accounts, error))
		return false;
	vec_each(each, &cursor->accounts)
		*each = daemon->ledger.account_of[*each];
	return true;
}

static bool
begin(const struct exchange *exchange, void *argument, struct error *error)
{
	const char *peer = exchange_parameter(exchange, "peer"),
		   *link = exchange_parameter(exchange, "link"), *statuses[LSP_STATUSES];
	const struct daemon *daemon = exchange->daemon;
	struct cursor *cursor = argument;

	for (enum lsp_status status = 0; status < LSP_STATUSES; status++)
		statuses[status] = lsp_status_name(status);
	cursor->walk.name = exchange_parameter(exchange, "name");
	cursor->from = exchange_parameter(exchange, "from");
	cursor->to = exchange_parameter(exchange, "to");
	cursor->state = exchange_parameter(exchange, "state");
	cursor->status = exchange_parameter(exchange, "status");
	if (peer && !addr_parse(peer, &cursor->walk.peer))
		return error_set(error, "peer %s: expected an address; see pcectl peer list", peer);
	return filter_check("state", cursor->state, lsp_state_names, LSP_STATES, error) &&
	       filter_check("status", cursor->status, statuses, LSP_STATUSES, error) &&
	       (!cursor->from || node_check(daemon, cursor->from, error)) &&
	       (!cursor->to || node_check(daemon, cursor->to, error)) &&
	       (!link || read_link(daemon, link, cursor, error));
}

static bool
is_on_link(const struct cursor *cursor, const struct lsp *lsp)
{
	for (const struct lsp_path *path = lsp->paths; path; path = path->next)
		vec_each(account, &cursor->accounts)
			if (lsp_path_uses(path, *account))
				return true;
	return false;
}

static enum api_step
filter_ends(const struct cursor *cursor, const struct lsp *lsp)
{
	const struct daemon *daemon = lsp->peer->daemon;
	struct demand *demand = lsp_demand(lsp);
	struct path_ends ends;

	if (!demand)
		return API_STEP_FAILED;
	ends = request_ends(daemon, &demand->request);
	demand_release(demand);
	return (!cursor->from || node_is_called(daemon, ends.source, cursor->from)) &&
			       (!cursor->to || node_is_called(daemon, ends.destination, cursor->to))
		       ? API_STEP_ITEM
		       : API_STEP_SKIP;
}

static enum api_step
next(struct daemon *daemon, void *argument, const void **item)
{
	struct cursor *cursor = argument;
	struct lsp *lsp;
	enum api_step step = lsp_walk_next(&cursor->walk, daemon, &lsp);

	if (step != API_STEP_ITEM)
		return step;
	*item = lsp;
	if ((cursor->state && strcmp(cursor->state, lsp_state_names[lsp_state_of(lsp)]) != 0) ||
	    (cursor->status && strcmp(cursor->status, lsp_status_name(lsp_status(lsp))) != 0) ||
	    (cursor->accounts.count && !is_on_link(cursor, lsp)))
		return API_STEP_SKIP;
	return cursor->from || cursor->to ? filter_ends(cursor, lsp) : API_STEP_ITEM;
}

static void
end(void *argument)
{
	struct cursor *cursor = argument;

	lsp_walk_end(&cursor->walk);
	vec_free(&cursor->accounts);
}

static const char *const filters[] = {
	"name", "peer", "from", "to", "link", "state", "status", NULL,
};

const struct api_resource lsp_resource = {
	.path = "/pced:lsps/lsp",
	.describe = describe,
	.find = find,
	.walk = { sizeof(struct cursor), begin, next, end, filters },
};
