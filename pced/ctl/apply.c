/* pcectl apply: a file as one edit.  Its first member says where it belongs. */
#include <string.h>

#include "base/program.h"
#include "pced/ctl/document.h"
#include "pced/ctl/edit.h"

#define TE "/ietf-te:te"
#define GLOBALS TE "/globals"
#define NETWORKS "/ietf-network:networks"

static const char usage[] =
	"Usage: pcectl apply FILE [OPTION]...\n"
	"Merges tunnels, te/globals or networks into the configuration, or performs a YANG Patch:\n"
	"all of it, or none.  FILE is JSON, XML or CBOR; - is standard input.\n"
	"\n"
	"  --replace              delete what the file lacks, within its outermost "
	"container\n" EDIT_USAGE "\n"
	"Exit status: 0 done; 1 an LSP would have no path, or a tunnel is not up; 2 refused.\n";

static const struct home {
	const char *top;
	const char *merged_at;
	const char *replaced_at; /* NULL for the entries of a list */
} homes[] = {
	{ "data", "", "" },
	{ "te", "", TE },
	{ "networks", "", NETWORKS },
	{ "network", NETWORKS, NULL },
	{ "tunnels", TE "/tunnels", TE "/tunnels" },
	{ "tunnel", TE "/tunnels", NULL },
	{ "globals", GLOBALS, GLOBALS },
	{ "named-admin-groups", GLOBALS "/named-admin-groups", GLOBALS "/named-admin-groups" },
	{ "named-admin-group", GLOBALS "/named-admin-groups", NULL },
	{ "named-srlgs", GLOBALS "/named-srlgs", GLOBALS "/named-srlgs" },
	{ "named-srlg", GLOBALS "/named-srlgs", NULL },
	{ "named-path-constraints", GLOBALS "/named-path-constraints",
	  GLOBALS "/named-path-constraints" },
	{ "named-path-constraint", GLOBALS "/named-path-constraints", NULL },
};

static int
send_to(const struct invocation *invocation, struct client_request request, const char *path)
{
	struct writer target = { 0 };

	wr_printf(&target, "/restconf/data%s", path);
	return apply_edit(invocation, request, &target);
}

static int
send_patch(const struct invocation *invocation, const struct document *document)
{
	struct client_request request = document_request(document, EVHTTP_REQ_PATCH, NULL);

	if (invocation->flags[EDIT_FLAG_COUNT])
		return program_fail(
			"a YANG Patch says itself what it replaces; leave out --replace");
	if (document->encoding == YANG_CBOR)
		return program_fail("%s: a YANG Patch is JSON or XML", document->name);
	request.type = document->encoding == YANG_XML ? "application/yang-patch+xml"
						      : "application/yang-patch+json";
	return send_to(invocation, request, "");
}

static int
send_document(const struct invocation *invocation, const struct document *document)
{
	bool replaces = invocation->flags[EDIT_FLAG_COUNT];
	const struct home *home = homes;

	if (strcmp(document->top, "yang-patch") == 0)
		return send_patch(invocation, document);
	if (strcmp(document->top, "input") == 0)
		return program_fail("%s is the input of an operation; see pcectl compute and call",
				    document->name);
	while (home < homes + COUNT_OF(homes) && strcmp(home->top, document->top) != 0)
		home++;
	if (home == homes + COUNT_OF(homes))
		return program_fail("%s begins with \"%s\"; expected te, tunnels, tunnel, globals, "
				    "networks, network or yang-patch",
				    document->name, document->top);
	if (replaces && !home->replaced_at)
		return program_fail("--replace needs a container, and %s holds entries of \"%s\"; "
				    "put \"%ss\" around them",
				    document->name, home->top, home->top);
	return send_to(
		invocation,
		document_request(document, replaces ? EVHTTP_REQ_PUT : EVHTTP_REQ_PATCH, NULL),
		replaces ? home->replaced_at : home->merged_at);
}

static int
run(const struct invocation *invocation)
{
	struct document document;
	struct error error;
	int status = document_read(&document, invocation->operands[0], &error)
			     ? send_document(invocation, &document)
			     : program_fail("%s", error.text);

	wr_free(&document.bytes);
	return status;
}

const struct command apply_command = {
	.name = "apply",
	.summary = "write tunnels, globals or networks; --dry-run shows what would move",
	.usage = usage,
	.verbs =
		(const struct verb[]){
			{ "", "FILE", run, { EDIT_OPTIONS }, { EDIT_FLAGS, "replace" } }, { 0 } },
};
