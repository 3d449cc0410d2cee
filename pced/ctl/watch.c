/* pcectl watch: an event stream, a line for each event. */
#include <string.h>
#include <yajl/yajl_tree.h>

#include "base/addr.h"
#include "base/program.h"
#include "base/units.h"
#include "pced/ctl/remote.h"

#define DATA "data: "
#define STATE_CHANGE "ietf-subscribed-notifications:subscription-"

static const char usage[] =
	"Usage: pcectl watch [WHAT] [--name NAME] [--peer ADDR]\n"
	"Prints changes as they happen, a line for each, until it is interrupted.\n"
	"\n"
	"  WHAT             tunnels, lsps, peers, links or all, which is the default\n"
	"  --name NAME      only the tunnel, LSP or link with this name\n"
	"  --peer ADDR      only this peer and its LSPs\n";

enum {
	BY_NAME,
	BY_PEER
};

static const struct {
	const char *name, *stream;
} subjects[] = {
	{ "all", "NETCONF" }, { "tunnels", "tunnels" }, { "lsps", "lsps" },
	{ "peers", "peers" }, { "links", "topology" },
};

/* A word that begins with "$" stands for that leaf's value. */
static const struct wording {
	const char *notification;
	const char *words[10];
} wordings[] = {
	{ "pced:tunnel-changed",
	  { "tunnel", "$name", "$change", "$status", "$protection", "$bandwidth", "$nodes",
	    "$problem" } },
	{ "pced:lsp-changed",
	  { "lsp", "$name", "$peer", "$change", "$state", "$status", "$bandwidth", "$nodes",
	    "$problem" } },
	{ "pced:link-changed",
	  { "link", "$id", "$change", "$state", "$source", "$destination", "$capacity" } },
	{ "pced:topology-loaded", { "topology", "loaded", "$nodes", "nodes", "$links", "links" } },
	{ "ietf-pcep:pcep-session-up", { "peer", "$peer-addr", "up" } },
	{ "ietf-pcep:pcep-session-down", { "peer", "$peer-addr", "down", "$pced:reason" } },
	{ "ietf-pcep:pcep-session-local-overload",
	  { "peer", "$peer-addr", "is told that pced is overloaded" } },
	{ "ietf-pcep:pcep-session-local-overload-clear",
	  { "peer", "$peer-addr", "is told that pced is no longer overloaded" } },
	{ "ietf-pcep:pcep-session-peer-overload", { "peer", "$peer-addr", "is overloaded" } },
	{ "ietf-pcep:pcep-session-peer-overload-clear",
	  { "peer", "$peer-addr", "is no longer overloaded" } },
};

struct watch {
	bool is_json, has_begun;
	struct writer unread;
	struct error why; /* the first reason that the daemon has given for ending it */
};

/* NULL if there is none. */
static const char *
leaf_of(yajl_val object, const char *name)
{
	yajl_val value = yajl_tree_get(object, (const char *[]){ name, NULL }, yajl_t_any);

	return YAJL_IS_NUMBER(value) ? value->u.number.r : YAJL_GET_STRING(value);
}

static void
put_word(struct writer *line, yajl_val content, const char *word)
{
	const char *text = word[0] == '$' ? leaf_of(content, word + 1) : word;
	uint64_t rate;

	if (!text)
		return;
	if (strcmp(word, "$bandwidth") != 0 && strcmp(word, "$capacity") != 0)
		wr_printf(line, "%s%s", strcmp(word, "$destination") == 0 ? " > " : "  ", text);
	else if (number_parse(text, UINT64_MAX, &rate) && rate)
		wr_printf(line, "  %s", bandwidth_text(rate).s);
}

static void
print_event(const char *time, const char *name, yajl_val content)
{
	const struct wording unknown = { name, { name } }, *wording = &unknown;
	struct writer line = { 0 };

	for (size_t i = 0; i < COUNT_OF(wordings); i++)
		if (strcmp(wordings[i].notification, name) == 0)
			wording = &wordings[i];
	for (const char *const *word = wording->words; *word; word++)
		put_word(&line, content, *word);
	program_print_line(stdout, "%.*sZ%s", (int)strcspn(time, "+Z"), time, wr_text(&line));
	wr_free(&line);
}

static void
take_member(struct watch *watch, const char *time, const char *name, yajl_val content)
{
	const char *reason = leaf_of(content, "reason");

	if (strncmp(name, STATE_CHANGE, strlen(STATE_CHANGE)) != 0) {
		if (!watch->is_json)
			print_event(time, name, content);
	} else if (reason && !watch->why.text[0]) {
		error_set(&watch->why, "%s",
			  strstr(reason, "unsupportable-volume")   ? "its output is read too slowly"
			  : strstr(reason, "no-such-subscription") ? "an operator has killed it"
			  : strstr(reason, "stream-unavailable")   ? "its user is no longer let in"
								   : reason);
	}
}

static void
take_event(struct watch *watch, const char *json)
{
	yajl_val tree = yajl_tree_parse(json, NULL, 0);
	yajl_val event = yajl_tree_get(tree, (const char *[]){ "ietf-restconf:notification", NULL },
				       yajl_t_object);
	const char *time = leaf_of(event, "eventTime");

	if (watch->is_json)
		puts(json);
	for (size_t i = 0; time && i < event->u.object.len; i++)
		if (YAJL_IS_OBJECT(event->u.object.values[i]))
			take_member(watch, time, event->u.object.keys[i],
				    event->u.object.values[i]);
	yajl_tree_free(tree);
}

/* pced puts each event on one line. */
static bool
on_text(void *argument, const unsigned char *bytes, size_t length)
{
	struct watch *watch = argument;
	struct writer *unread = &watch->unread;
	size_t start = 0;

	if (!watch->has_begun)
		fputs("Watching; ^C ends it.\n", stderr);
	watch->has_begun = true;
	wr_bytes(unread, bytes, length);
	for (uint8_t *end; !unread->failed && start < unread->length &&
			   (end = memchr(unread->bytes + start, '\n', unread->length - start));
	     start = (size_t)(end - unread->bytes) + 1) {
		const char *line = (const char *)unread->bytes + start;

		*end = '\0';
		if (strncmp(line, DATA, strlen(DATA)) == 0)
			take_event(watch, line + strlen(DATA));
	}
	wr_consume(unread, start);
	return !unread->failed && fflush(stdout) == 0;
}

/* Either of two leaves must have the value. */
static void
add_condition(struct writer *xpath, const char *leaf, const char *other_leaf, const char *value)
{
	char quote = value && strchr(value, '\'') ? '"' : '\'';

	if (value)
		wr_printf(xpath, "[%s=%c%s%c or %s=%c%s%c]", leaf, quote, value, quote, other_leaf,
			  quote, value, quote);
}

static bool
add_filter(struct writer *target, const struct invocation *invocation)
{
	const char *name = invocation->values[BY_NAME], *peer = invocation->values[BY_PEER];
	struct writer xpath = { 0 };
	struct addr addr = { 0 };

	if (peer && !addr_parse(peer, &addr))
		return false;
	if (!name && !peer)
		return true;
	wr_printf(&xpath, "/*");
	add_condition(&xpath, "name", "id", name);
	add_condition(&xpath, "peer", "peer-addr", peer ? addr_text(&addr).s : NULL);
	wr_printf(target, "?filter");
	remote_add_key(target, '=', wr_text(&xpath));
	target->failed |= xpath.failed;
	wr_free(&xpath);
	return true;
}

static int
follow(const struct ctl_options *options, struct writer *target)
{
	struct watch watch = { .is_json = options->json };
	struct client_follower follower = { on_text, &watch };
	int status = remote_follow(options, target, &follower);

	wr_free(&watch.unread);
	if (status != EXIT_DONE)
		return status;
	return program_fail("the daemon has ended the watch%s%s", watch.why.text[0] ? ": " : "",
			    watch.why.text);
}

static int
run(const struct invocation *invocation)
{
	const char *what = invocation->operands[0] ? invocation->operands[0] : "all";
	struct writer target = { 0 };

	for (size_t i = 0; i < COUNT_OF(subjects); i++) {
		if (strcmp(what, subjects[i].name) != 0)
			continue;
		wr_printf(&target, "/restconf/streams/%s/json", subjects[i].stream);
		if (add_filter(&target, invocation))
			return follow(&invocation->options, &target);
		wr_free(&target);
		return program_fail("--peer %s: expected an address; see pcectl peer list",
				    invocation->values[BY_PEER]);
	}
	return program_fail("cannot watch '%s'; say tunnels, lsps, peers, links or all", what);
}

const struct command watch_command = {
	.name = "watch",
	.summary = "print changes as they happen",
	.usage = usage,
	.verbs = (const struct verb[]){ { "", "[WHAT]", run, .options = { "name", "peer" } },
					{ 0 } },
	.hints = (const struct hint[]){ { "WHAT", "all|tunnels|lsps|peers|links" },
					{ "name", "TUNNEL|LSP" },
					{ 0 } },
};
