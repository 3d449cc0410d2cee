/* pcectl link */
#include "pced/ctl/remote.h"

#define LINKS "/pced:links/link"
#define OPERATION "/pced:set-link-state"

static const char usage[] =
	"Usage: pcectl link list [--node NODE] [--state up|drained|down]\n"
	"       pcectl link down LINK    it has failed: no path and no IGP route uses it\n"
	"       pcectl link drain LINK   move paths off it, while the IGP still uses it\n"
	"       pcectl link up LINK      end either\n"
	"\n"
	"LINK is two nodes, for all links between them in both directions; an interface\n"
	"address, for both directions; or a link id, for one.\n"
	"  --network NAME   if several networks have such a link\n";

static const struct column columns[] = {
	{ "LINK", "id", NULL },
	{ "FROM", "source", NULL },
	{ "TO", "destination", NULL },
	{ "STATE", "state", "absent" },
	{ "OPERATOR", "set-by-operator", NULL },
	{ "CAPACITY", "capacity", NULL },
	{ "BOOKED", "booked", NULL },
	{ "LSPS", "lsps", NULL },
	{ "NETWORK", "network", NULL },
	{ 0 },
};

static int
list(const struct invocation *invocation)
{
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" LINKS);
	remote_add_query(&target, invocation);
	return remote_get(
		&invocation->options, &target,
		&(struct view){ .path = LINKS, .columns = columns, .if_empty = "No links." });
}

static int
set_state(const struct invocation *invocation, const char *state)
{
	char *const *operands = invocation->operands;
	struct writer target = { 0 };
	struct remote_input input;

	wr_printf(&target, "/restconf/operations" OPERATION);
	remote_input_start(&input);
	json_object(&input.json, "pced:input");
	if (operands[1]) {
		json_object(&input.json, "between");
		json_string(&input.json, "node", operands[0]);
		json_string(&input.json, "other-node", operands[1]);
		json_object_end(&input.json);
	} else {
		json_string(&input.json, "link", operands[0]);
	}
	if (invocation->values[0])
		json_string(&input.json, "network", invocation->values[0]);
	json_string(&input.json, "state", state);
	json_object_end(&input.json);
	return remote_send(&invocation->options, EVHTTP_REQ_POST, &target, &input,
			   &(struct view){ .path = OPERATION, .rows = "link", .columns = columns });
}

static int
down(const struct invocation *invocation)
{
	return set_state(invocation, "down");
}

static int
drain(const struct invocation *invocation)
{
	return set_state(invocation, "drained");
}

static int
up(const struct invocation *invocation)
{
	return set_state(invocation, "up");
}

static const struct verb verbs[] = {
	{ "list", "", list, .options = { "node", "state" } },
	{ "down", "LINK|NODE [NODE]", down, .options = { "network" } },
	{ "drain", "LINK|NODE [NODE]", drain, .options = { "network" } },
	{ "up", "LINK|NODE [NODE]", up, .options = { "network" } },
	{ 0 },
};

static const struct hint hints[] = {
	{ "state", "up|drained|down" },
	{ 0 },
};

const struct command link_command = {
	.name = "link",
	.summary = "list links; take one out of use",
	.usage = usage,
	.verbs = verbs,
	.hints = hints,
};
