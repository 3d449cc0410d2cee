/* pcectl lsp */
#include "base/program.h"
#include "pced/ctl/remote.h"

#define LSPS "/pced:lsps/lsp"

static const char usage[] =
	"Usage: pcectl lsp list [FILTER]...     the LSPs that routers report or pced initiates\n"
	"       pcectl lsp show NAME            all about one\n"
	"       pcectl lsp history NAME         when it moved, and why\n"
	"       pcectl lsp reoptimize [NAME]    move it, or all, if there is a better path\n"
	"       pcectl lsp request NAME         ask its router to delegate it\n"
	"       pcectl lsp return NAME          give its delegation back\n"
	"       pcectl lsp retry-deletion NAME  ask its router again to delete it\n"
	"\n"
	"  --peer ADDR      only that peer's; for every command\n"
	"Filters:\n"
	"  --name NAME, --from NODE, --to NODE\n"
	"  --link LINK      a link id (one direction) or an interface address (both)\n"
	"  --state STATE    up, down, going-up, going-down, unsent, sent or unknown\n"
	"  --status STATUS  right, violating, updating, undelegated or stale\n";

static int
list(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "NAME", "name", NULL },
		{ "PEER", "peer", NULL },
		{ "FROM", "source", NULL },
		{ "TO", "destination", NULL },
		{ "TYPE", "setup-type", NULL },
		{ "STATE", "state", NULL },
		{ "STATUS", "status", NULL },
		{ "BANDWIDTH", "bandwidth", NULL },
		{ "PATH", "reported-path/nodes", NULL },
		{ 0 },
	};
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" LSPS);
	remote_add_query(&target, invocation);
	return remote_get(
		&invocation->options, &target,
		&(struct view){ .path = LSPS, .columns = columns, .if_empty = "No LSPs." });
}

/* A name is unique only on its router, so this filters the list. */
static int
get_named(const struct invocation *invocation, struct view view)
{
	struct writer target = { 0 };
	struct error missing;

	error_set(&missing, "there is no LSP %s; see pcectl lsp list", invocation->operands[0]);
	view.path = LSPS;
	view.if_missing = missing.text;
	wr_printf(&target, "/restconf/data" LSPS);
	remote_add_query(&target, invocation);
	wr_printf(&target, "%cname", invocation->values[0] ? '&' : '?');
	remote_add_key(&target, '=', invocation->operands[0]);
	return remote_get(&invocation->options, &target, &view);
}

static int
show(const struct invocation *invocation)
{
	return get_named(invocation, (struct view){ .omitted = "history" });
}

static int
history(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "TIME", "time", NULL },
		{ "PEER", "../peer", NULL },
		{ "EVENT", "event", NULL },
		{ "WHAT", "text", NULL },
		{ 0 },
	};

	return get_named(invocation, (struct view){ .rows = "history",
						    .columns = columns,
						    .if_empty = "Nothing has happened to it." });
}

static int
invoke(const struct invocation *invocation, const char *operation, const struct view *view)
{
	const struct remote_leaf leaves[] = { { "name", invocation->operands[0] },
					      { "peer", invocation->values[0] } };

	return remote_invoke(&invocation->options, operation, leaves, COUNT_OF(leaves), view);
}

static int
reoptimise(const struct invocation *invocation)
{
	return invoke(invocation, "reoptimize-lsps",
		      &(struct view){ .path = "/pced:reoptimize-lsps" });
}

static int
request(const struct invocation *invocation)
{
	return invoke(invocation, "request-delegation", NULL);
}

static int
give_back(const struct invocation *invocation)
{
	return invoke(invocation, "return-delegation", NULL);
}

static int
retry_deletion(const struct invocation *invocation)
{
	return invoke(invocation, "retry-deletion", NULL);
}

static const struct verb verbs[] = {
	{ "list", "", list,
	  .options = { "peer", "name", "from", "to", "link", "state", "status" } },
	{ "show", "LSP", show, .options = { "peer" } },
	{ "history", "LSP", history, .options = { "peer" } },
	{ "reoptimize", "[LSP]", reoptimise, .options = { "peer" } },
	{ "request", "LSP", request, .options = { "peer" } },
	{ "return", "LSP", give_back, .options = { "peer" } },
	{ "retry-deletion", "LSP", retry_deletion, .options = { "peer" } },
	{ 0 },
};

static const struct hint hints[] = {
	{ "name", "LSP" },
	{ "state", "up|down|going-up|going-down|unsent|sent|unknown" },
	{ "status", "right|violating|updating|undelegated|stale" },
	{ 0 },
};

const struct command lsp_command = {
	.name = "lsp",
	.summary = "list and inspect LSPs; move them, or their delegation",
	.usage = usage,
	.verbs = verbs,
	.hints = hints,
};
