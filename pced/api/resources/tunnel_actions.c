/* tunnels-actions, tunnel-action and protection-external-commands. */
#include <string.h>

#include "pced/api/resources/all.h"
#include "pced/api/resources/tunnel_facts.h"
#include "pced/daemon.h"
#include "pced/lsp/keep/keep.h"

#define TUNNEL "/ietf-te:te/tunnels/tunnel"
#define COMPUTATION "ietf-te-path-computation:"
#define TRANSACTIONS "tunnel-info/" COMPUTATION "path-compute-transaction-id"

/* ACTION_NONE after it has failed the exchange. */
static enum tunnel_action
read_action(struct exchange *exchange, const struct yang_data *input, const char *path)
{
	static const struct te_meaning actions[] = {
		{ TE_TYPE("tunnel-action-reoptimize"), ACTION_REOPTIMISE },
		{ TE_TYPE("tunnel-action-resetup"), ACTION_RESETUP },
		{ "ietf-te-mpls:tunnel-action-resetup", ACTION_RESETUP },
		{ TE_TYPE("tunnel-action-switchpath"), ACTION_SWITCH_PATH },
	};

	for (size_t i = 0; i < COUNT_OF(actions); i++)
		if (yang_is(input, path, actions[i].value))
			return (enum tunnel_action)actions[i].meaning;
	exchange_fail(exchange, yang_find(input, path) ? API_INVALID : API_MISSING_MEMBER,
		      "%s must be tunnel-action-reoptimize, -resetup or -switchpath", path);
	return ACTION_NONE;
}

static void
reply(struct exchange *exchange, const struct api_operation *operation, const char *failure)
{
	struct yang_data *output = api_output(exchange, operation);

	yang_put(&exchange->builder, output, "action-result",
		 failure ? TE_TYPE("te-action-fail") : TE_TYPE("te-action-success"));
	yang_put(&exchange->builder, output, "pced:reason", failure);
	api_reply_output(exchange, output);
}

static void
on_stored(const struct error *refusal, void *argument)
{
	struct exchange *exchange = argument;
	const struct api_operation *operation = exchange->argument;

	if (refusal)
		exchange_fail(exchange, API_FAILED, "it is in force, but not yet stored: %s",
			      refusal->text);
	else if (operation == &protection_operation)
		exchange_reply(exchange, STATUS_NO_CONTENT);
	else
		reply(exchange, operation, NULL);
}

/* For an order that lasts.  It is in force first, since it may be what saves the traffic. */
static void
reply_once_stored(struct exchange *exchange, const struct api_operation *operation)
{
	exchange->argument = (void *)operation;
	if (!keep_await_intents(exchange->daemon, on_stored, exchange))
		exchange_no_memory(exchange);
}

static bool
act(struct tunnel_item item, enum tunnel_action action, struct error *error)
{
	if (item.kept)
		return error_set(error,
				 "it only shows paths that were computed; configure it first");
	if (!item.tunnel && action != ACTION_REOPTIMISE)
		return error_set(error, "a router's own LSP can only be reoptimised");
	if (!item.tunnel)
		return lsp_reoptimise(item.lsp, error);
	if (!tunnel_act(item.tunnel, action, error))
		return error_locate(error, "tunnel %s", item.tunnel->name);
	tunnel_steer(item.tunnel);
	return true;
}

static void
act_on(struct exchange *exchange, const struct api_operation *operation, const char *name,
       enum tunnel_action action)
{
	struct tunnel_item item = tunnel_item_named(exchange->daemon, name);
	struct error error;

	if (!item.tunnel && !item.lsp && !item.kept)
		exchange_fail(exchange, API_NOT_FOUND,
			      "there is no tunnel %s; see pcectl tunnel list", name);
	else if (!act(item, action, &error))
		reply(exchange, operation, error.text);
	else if (action == ACTION_SWITCH_PATH)
		reply_once_stored(exchange, operation);
	else
		reply(exchange, operation, NULL);
}

static void
act_on_one(struct exchange *exchange, const struct yang_data *input)
{
	enum tunnel_action action = read_action(exchange, input, "action-type");

	if (action)
		act_on(exchange, &tunnel_action_operation, exchange->keys[0], action);
}

static void
on_all_switched(const struct error *refusal, void *exchange)
{
	if (refusal)
		exchange_fail(exchange, API_FAILED, "%s", refusal->text);
	else
		reply_once_stored(exchange, &tunnels_actions_operation);
}

static void
act_on_all(struct exchange *exchange, enum tunnel_action action)
{
	store_callback *done = action == ACTION_SWITCH_PATH ? on_all_switched : NULL;

	if (!tunnels_act(exchange->daemon->tunnels, action, done, exchange)) {
		exchange_no_memory(exchange);
		return;
	}
	if (action == ACTION_REOPTIMISE)
		lsps_reoptimise(&exchange->daemon->lsps);
	if (!done)
		reply(exchange, &tunnels_actions_operation, NULL);
}

/* `disruptive` allows what pced never needs: its moves are make-before-break. */
static void
act_on_some(struct exchange *exchange, const struct yang_data *input)
{
	enum tunnel_action action = read_action(exchange, input, "action-info/action");
	const char *name = yang_text(input, "tunnel-info/tunnel");

	if (!action)
		return;
	if (name) {
		act_on(exchange, &tunnels_actions_operation, name, action);
		return;
	}
	if (!yang_find(input, "tunnel-info/all")) {
		exchange_fail(exchange, API_MISSING_MEMBER, "tunnel-info needs all, or a tunnel");
		return;
	}
	act_on_all(exchange, action);
}

/* pced switches both ends and both directions at once, and knows only normal traffic. */
static bool
check_scope(const struct tunnel *tunnel, const struct yang_data *input, struct error *error)
{
	const char *name = yang_text(input, "path-name"), *type = yang_text(input, "path-type");

	if (yang_find(input, "extra-traffic-tunnel-ref") ||
	    (yang_find(input, "traffic-type") && !yang_is(input, "traffic-type", "normal-traffic")))
		return error_set(error, "traffic-type: PCEP can switch only normal-traffic");
	if (yang_is(input, "ingress-node", "false") && !yang_is(input, "egress-node", "true"))
		return error_set(error, "ingress-node: the command applies to neither end");
	for (size_t i = 0; i < LEGS; i++) {
		const struct tunnel_path *path = tunnel->legs[i].path;

		if (path && (!name || strcmp(name, path->name) == 0) &&
		    (!type || strcmp(type, path_role_names[path->role]) == 0))
			return true;
	}
	return !(name || type) ||
	       error_set(error, "path-name: the tunnel neither works on nor is protected by that");
}

static void
command(struct exchange *exchange, const struct yang_data *input)
{
	struct tunnel *tunnel = tunnel_find(exchange->daemon->tunnels, exchange->keys[0]);
	const char *identity = yang_text(input, "protection-external-command");
	struct error error;

	if (!identity) {
		exchange_fail(exchange, API_MISSING_MEMBER,
			      "protection-external-command is needed");
	} else if (!tunnel) {
		exchange_fail(exchange, API_IN_THE_WAY,
			      "only a configured tunnel takes such a command");
	} else if (!check_scope(tunnel, input, &error)) {
		exchange_fail(exchange, API_INVALID, "%s", error.text);
	} else if (!protection_obey(tunnel, identity, &error)) {
		exchange_fail(exchange, API_IN_THE_WAY, "tunnel %s: %s", tunnel->name, error.text);
	} else {
		tunnel_steer(tunnel);
		reply_once_stored(exchange, &protection_operation);
	}
}

static void
delete_kept(struct exchange *exchange, const struct yang_data *input)
{
	struct yang_data *output = api_output(exchange, &tunnels_actions_operation);

	if (!yang_find(input, TRANSACTIONS)) {
		exchange_fail(exchange, API_MISSING_MEMBER,
			      "tunnel-info needs a path-compute-transaction-id");
		return;
	}
	yang_put(&exchange->builder, output, "action-result", TE_TYPE("te-action-success"));
	yang_each(id, input, TRANSACTIONS)
		if (te_kept_delete(&exchange->daemon->te_kept, id->text))
			yang_put(&exchange->builder, output,
				 COMPUTATION
				 "path-computed-delete-result/path-compute-transaction-id",
				 id->text);
	api_reply_output(exchange, output);
}

static void
serve_rpc(struct exchange *exchange, const struct yang_data *input)
{
	if (yang_is(input, "action-info/action", COMPUTATION "tunnel-action-path-compute-delete"))
		delete_kept(exchange, input);
	else
		act_on_some(exchange, input);
}

const struct api_operation tunnels_actions_operation = { "/ietf-te:tunnels-actions", serve_rpc };
const struct api_operation tunnel_action_operation = { TUNNEL "/tunnel-action", act_on_one };
const struct api_operation protection_operation = { TUNNEL "/protection-external-commands",
						    command };
