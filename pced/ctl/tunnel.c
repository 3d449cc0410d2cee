/* pcectl tunnel */
#include <string.h>
#include <unistd.h>

#include "base/program.h"
#include "pced/ctl/edit.h"
#include "pced/ctl/tunnel_body.h"

#define TUNNELS "/ietf-te:te/tunnels"
#define TUNNEL TUNNELS "/tunnel"
#define PROTECTION_COMMANDS                                                                   \
	"manual-switch|forced-switch|lockout-of-protection|clear|exercise|lockout-of-normal|" \
	"clear-lockout-of-normal|freeze|clear-freeze"

static const char usage[] =
	"Usage: pcectl tunnel create NAME FROM TO [OPTION]...  have pced set it up\n"
	"       pcectl tunnel set NAME OPTION...    change it\n"
	"       pcectl tunnel delete NAME\n"
	"       pcectl tunnel list [FILTER]...      those configured, and the routers' own\n"
	"       pcectl tunnel show NAME             its state, and that of each path\n"
	"       pcectl tunnel reoptimize [NAME]     move it, or all, to the best path\n"
	"       pcectl tunnel resetup NAME          delete its LSPs, and create them again\n"
	"       pcectl tunnel switch NAME           move its traffic to its next path\n"
	"       pcectl tunnel protection NAME COMMAND\n"
	"\n"
	"For create and set:\n"
	"  --type TYPE            rsvp-te (default), sr-mpls (default with --color) or srv6\n"
	"  --bandwidth RATE       in bits per second, such as 100M\n"
	"  --priority SETUP[/HOLD]\n"
	"  --color N, --binding-label N, --description TEXT\n"
	"  --admin up|down        while down, its paths are computed and not signalled\n"
	"For create:\n"
	"  --minimize METRIC      te (default), igp, hops or delay\n" PATH_LIMITS_USAGE
	"  --constraint NAME      a named-path-constraint of te/globals\n"
	"  --protect KIND         add a standby LSP that shares no link, node or srlg;\n"
	"                         best: as little as it can\n"
	"  --network ID\n"
	"For create, set and delete:\n" EDIT_USAGE "Filters:\n"
	"  --from NODE, --to NODE, --origin configuration|computation|router\n"
	"  --status STATUS        up, degraded, going-up, down, waiting, no-path, sent, failed,\n"
	"                         orphaned, replacing, computed or disabled\n"
	"Protection commands:\n"
	"  manual-switch, forced-switch, lockout-of-protection, clear, exercise,\n"
	"  lockout-of-normal, clear-lockout-of-normal, freeze, clear-freeze\n";

static struct writer
target_of(const struct invocation *invocation)
{
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" TUNNEL);
	remote_add_key(&target, '=', invocation->operands[0]);
	return target;
}

/* A tunnel is accepted even with a misspelt end, so a person is told how it fares. */
static int
send_body(const struct invocation *invocation, enum evhttp_cmd_type method, struct writer target)
{
	int status = tunnel_send_body(invocation, tunnel_write_body, method, target);

	if (status == EXIT_DONE && !edit_has_options(invocation) && !invocation->options.json &&
	    isatty(STDOUT_FILENO))
		edit_tell_of_tunnel(&invocation->options, invocation->operands[0]);
	return status;
}

static int
create(const struct invocation *invocation)
{
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" TUNNELS);
	return send_body(invocation, EVHTTP_REQ_POST, target);
}

static int
set(const struct invocation *invocation)
{
	for (size_t i = 0; i < VERB_OPTION_LIMIT; i++)
		if (invocation->values[i])
			return send_body(invocation, EVHTTP_REQ_PATCH, target_of(invocation));
	return program_fail("set: say what is to change; see --help");
}

static int
erase(const struct invocation *invocation)
{
	struct writer target = target_of(invocation);

	if (edit_has_options(invocation))
		return apply_edit(invocation,
				  (struct client_request){ .method = EVHTTP_REQ_DELETE }, &target);
	return remote_send(&invocation->options, EVHTTP_REQ_DELETE, &target, NULL, NULL);
}

static int
list(const struct invocation *invocation)
{
	static const struct column columns[] = {
		{ "NAME", "name", NULL },
		{ "FROM", "pced:summary/source", NULL },
		{ "TO", "pced:summary/destination", NULL },
		{ "TYPE", "pced:summary/setup-type", NULL },
		{ "COLOR", "color", NULL },
		{ "STATUS", "pced:summary/status", NULL },
		{ "BANDWIDTH", "pced:summary/bandwidth", NULL },
		{ "PATH", "pced:summary/nodes", NULL },
		{ 0 },
	};
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data" TUNNEL);
	remote_add_query(&target, invocation);
	return remote_get(
		&invocation->options, &target,
		&(struct view){ .path = TUNNEL, .columns = columns, .if_empty = "No tunnels." });
}

static int
show(const struct invocation *invocation)
{
	struct writer target = target_of(invocation);

	return remote_get(&invocation->options, &target,
			  &(struct view){ .path = TUNNEL, .rows = "pced:summary" });
}

static int
act(const struct invocation *invocation, const char *action)
{
	static const char *refusal[] = { "ietf-te:output", "pced:reason", NULL };
	struct writer target = { 0 };
	struct remote_input input;

	wr_printf(&target, "/restconf/operations/ietf-te:tunnels-actions");
	remote_input_start(&input);
	json_object(&input.json, "ietf-te:input");
	json_object(&input.json, "tunnel-info");
	if (invocation->operands[0])
		json_string(&input.json, "tunnel", invocation->operands[0]);
	else
		json_empty(&input.json, "all");
	json_object_end(&input.json);
	json_object(&input.json, "action-info");
	json_string(&input.json, "action", action);
	json_object_end(&input.json);
	json_object_end(&input.json);
	return remote_send(&invocation->options, EVHTTP_REQ_POST, &target, &input,
			   &(struct view){ .refusal = refusal });
}

static int
reoptimise(const struct invocation *invocation)
{
	return act(invocation, "ietf-te-types:tunnel-action-reoptimize");
}

static int
set_up_again(const struct invocation *invocation)
{
	return act(invocation, "ietf-te-types:tunnel-action-resetup");
}

static int
switch_path(const struct invocation *invocation)
{
	return act(invocation, "ietf-te-types:tunnel-action-switchpath");
}

static int
send_command(const struct invocation *invocation, const char *word)
{
	struct writer target = target_of(invocation);
	struct remote_input input;
	char identity[64];

	snprintf(identity, sizeof(identity), "ietf-te-types:%s%s",
		 strncmp(word, "clear", strlen("clear")) == 0 ? "" : "action-", word);
	wr_printf(&target, "/protection-external-commands");
	remote_input_start(&input);
	json_object(&input.json, "ietf-te:input");
	json_string(&input.json, "protection-external-command", identity);
	json_object_end(&input.json);
	return remote_send(&invocation->options, EVHTTP_REQ_POST, &target, &input, NULL);
}

static int
command(const struct invocation *invocation)
{
	const char *word = invocation->operands[1];

	if (command_is_among(PROTECTION_COMMANDS, word, strlen(word)))
		return send_command(invocation, word);
	return program_fail("%s is no protection command; see --help", invocation->operands[1]);
}

static const struct verb verbs[] = {
	{ "create", "NAME FROM TO", create, { TUNNEL_OPTIONS, EDIT_OPTIONS }, { EDIT_FLAGS } },
	{ "set", "TUNNEL", set, { TUNNEL_OWN_OPTIONS, EDIT_OPTIONS }, { EDIT_FLAGS } },
	{ "delete", "TUNNEL", erase, { EDIT_OPTIONS }, { EDIT_FLAGS } },
	{ "list", "", list, .options = { "origin", "from", "to", "status" } },
	{ "show", "TUNNEL", .run = show },
	{ "reoptimize", "[TUNNEL]", .run = reoptimise },
	{ "resetup", "TUNNEL", .run = set_up_again },
	{ "switch", "TUNNEL", .run = switch_path },
	{ "protection", "TUNNEL COMMAND", .run = command },
	{ 0 },
};

static const struct hint hints[] = {
	{ "type", "rsvp-te|sr-mpls|srv6" },
	{ "admin", "up|down" },
	{ "minimize", "te|igp|hops|delay" },
	{ "protect", "link|node|srlg|best" },
	{ "origin", "configuration|router" },
	{ "status", "up|degraded|going-up|down|waiting|no-path|sent|failed|orphaned|replacing|"
		    "computed|disabled" },
	{ "COMMAND", PROTECTION_COMMANDS },
	{ 0 },
};

const struct command tunnel_command = {
	.name = "tunnel",
	.summary = "create, change, list and act on tunnels",
	.usage = usage,
	.verbs = verbs,
	.hints = hints,
};
