/* pcectl peer */
#include "pced/ctl/remote.h"

#define PEERS "/ietf-pcep:pcep/entity/peers/peer"
#define SESSION "sessions/session/"

static const char usage[] =
	"Usage: pcectl peer list        the peers: connected, lost or configured\n"
	"       pcectl peer show ADDR   one peer and its session\n"
	"       pcectl peer reset ADDR  close its session; its LSPs stay booked\n"
	"       pcectl peer resync ADDR [LSP]\n"
	"                               have it report all its LSPs again, or one\n";

static int
list(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "PEER", "addr", NULL },
		{ "SESSION", SESSION "state", "none" },
		{ "AGE", SESSION "pced:age", NULL },
		{ "SYNC", SESSION "lspdb-sync", NULL },
		{ "LSPS", "pced:lsp-count", NULL },
		{ "DIALECT", SESSION "pced:dialect", NULL },
		{ "PROTECTION", SESSION "pced:protection", NULL },
		{ "DESCRIPTION", "description", NULL },
		{ 0 },
	};
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" PEERS);
	return remote_get(
		&invocation->options, &target,
		&(struct view){ .path = PEERS, .columns = columns, .if_empty = "No peers." });
}

static int
show(const struct invocation *invocation)
{
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" PEERS);
	remote_add_key(&target, '=', invocation->operands[0]);
	return remote_get(&invocation->options, &target, &(struct view){ .path = PEERS });
}

static int
reset(const struct invocation *invocation)
{
	struct remote_leaf peer = { "peer", invocation->operands[0] };

	return remote_invoke(&invocation->options, "reset-peer", &peer, 1, NULL);
}

static int
resync(const struct invocation *invocation)
{
	struct remote_leaf leaves[] = { { "peer", invocation->operands[0] },
					{ "lsp", invocation->operands[1] } };

	return remote_invoke(&invocation->options, "resync", leaves, leaves[1].value ? 2 : 1, NULL);
}

static const struct verb verbs[] = {
	{ "list", "", .run = list },
	{ "show", "PEER", .run = show },
	{ "reset", "PEER", .run = reset },
	{ "resync", "PEER [LSP]", .run = resync },
	{ 0 },
};

const struct command peer_command = {
	.name = "peer",
	.summary = "list and inspect routers; reset a session",
	.usage = usage,
	.verbs = verbs,
};
