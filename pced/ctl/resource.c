/* pcectl get, delete and call: any resource or operation of RESTCONF, by its path. */
#include <string.h>

#include "base/program.h"
#include "pced/api/media.h"
#include "pced/ctl/document.h"
#include "pced/ctl/edit.h"

#define PATH_USAGE                                                                            \
	"PATH is as in a URL, such as ietf-te:te/tunnels/tunnel=west.  In a key, write / as " \
	"%2F.\n"

enum {
	DATASTORE,
	FORMAT,
	FIRST_PARAMETER
};

static const struct hint hints[] = {
	{ "PATH", "ietf-te:te|ietf-te:te/tunnels|ietf-te:te/globals|ietf-te:te/lsps|"
		  "ietf-network:networks|ietf-pcep:pcep|pced:lsps|pced:links|pced:status|"
		  "ietf-yang-library:yang-library" },
	{ "datastore", "running|intended|operational" },
	{ "format", "json|xml|cbor" },
	{ "content", "all|config|nonconfig" },
	{ "with-defaults", "explicit|trim|report-all|report-all-tagged" },
	{ 0 },
};

/* Encodes what no URL may hold, and leaves what has a meaning in one. */
static struct writer
target_of(const char *path, const char *datastore)
{
	struct writer target = { 0 };

	if (datastore)
		wr_printf(&target, "/restconf/ds/ietf-datastores:%s", datastore);
	else if (strncmp(path, "/restconf", strlen("/restconf")) != 0)
		wr_printf(&target, "/restconf/data");
	path += *path == '/';
	if (*path)
		wr_u8(&target, '/');
	for (const unsigned char *each = (const unsigned char *)path; *each; each++)
		if (*each <= ' ' || *each > '~' || strchr("\"#<>[\\]^`{|}", *each))
			wr_printf(&target, "%%%02X", *each);
		else
			wr_u8(&target, *each);
	return target;
}

static bool
is_among(const char *word, const char *const words[3], size_t *index)
{
	for (*index = 0; word && *index < 3; ++*index)
		if (strcmp(word, words[*index]) == 0)
			return true;
	return !word;
}

static int
relay(const struct ctl_options *options, struct client_request request, struct writer *target)
{
	struct client_reply reply;
	int status = remote_ask_at(options, request, target, &reply);

	if (status != EXIT_DONE)
		return status;
	status = remote_copy_out(reply.body);
	client_reply_free(&reply);
	return status;
}

static int
get(const struct invocation *invocation)
{
	static const char *const datastores[] = { "running", "intended", "operational" };
	static const char *const formats[] = {
		[YANG_JSON] = "json", [YANG_XML] = "xml", [YANG_CBOR] = "cbor"
	};
	const char *const *values = invocation->values;
	struct writer target;
	size_t index;

	if (!is_among(values[DATASTORE], datastores, &index))
		return program_fail("--datastore %s: expected running, intended or operational",
				    values[DATASTORE]);
	if (!is_among(values[FORMAT], formats, &index))
		return program_fail("--format %s: expected json, xml or cbor", values[FORMAT]);
	if (index != YANG_JSON && invocation->options.json)
		return program_fail("--json does not go with --format %s", values[FORMAT]);
	target = target_of(invocation->operands[0], values[DATASTORE]);
	for (size_t i = FIRST_PARAMETER; invocation->verb->options[i]; i++)
		remote_add_parameter(&target, invocation->verb->options[i], values[i]);
	return relay(&invocation->options,
		     (struct client_request){ .method = EVHTTP_REQ_GET,
					      .accept = media_type_of((enum yang_encoding)index) },
		     &target);
}

const struct command get_command = {
	.name = "get",
	.summary = "print any data of RESTCONF",
	.usage = "Usage: pcectl get PATH [OPTION]...\n" PATH_USAGE "\n"
		 "  --datastore NAME       running, intended or operational\n"
		 "  --format NAME          json (default), xml or cbor\n"
		 "  --content KIND         all, config or nonconfig\n"
		 "  --depth N, --fields 'a/b;c'\n"
		 "  --with-defaults MODE   explicit, trim, report-all or report-all-tagged\n"
		 "  --offset N, --limit N  a part of a long list\n",
	.verbs = (const struct verb[]){ { "", "PATH", get,
					  .options = { "datastore", "format", "content", "depth",
						       "fields", "with-defaults", "offset",
						       "limit" } },
					{ 0 } },
	.hints = hints,
};

static int
erase(const struct invocation *invocation)
{
	struct writer target = target_of(invocation->operands[0], NULL);

	return apply_edit(invocation, (struct client_request){ .method = EVHTTP_REQ_DELETE },
			  &target);
}

const struct command delete_command = {
	.name = "delete",
	.summary = "delete any configuration",
	.usage = "Usage: pcectl delete PATH [OPTION]...\n" PATH_USAGE "\n" EDIT_USAGE,
	.verbs = (const struct verb[]){ { "", "PATH", erase, { EDIT_OPTIONS }, { EDIT_FLAGS } },
					{ 0 } },
	.hints = hints,
};

static int
call(const struct invocation *invocation)
{
	const char *name = invocation->operands[0], *file = invocation->operands[1];
	struct client_request request = { .method = EVHTTP_REQ_POST };
	struct document document = { 0 };
	struct writer path = { 0 }, target;
	struct error error;
	int status;

	if (file && !document_read(&document, file, &error)) {
		wr_free(&document.bytes);
		return program_fail("%s", error.text);
	}
	if (file)
		request = document_request(&document, EVHTTP_REQ_POST, NULL);
	wr_printf(&path, "%s%s", strchr(name, '/') ? "" : "/restconf/operations/", name);
	target = target_of(wr_text(&path), NULL);
	target.failed |= path.failed;
	status = relay(&invocation->options, request, &target);
	wr_free(&path);
	wr_free(&document.bytes);
	return status;
}

const struct command call_command = {
	.name = "call",
	.summary = "invoke any RPC or action",
	.usage = "Usage: pcectl call OPERATION [FILE]\n"
		 "OPERATION is MODULE:NAME, as pcectl get /restconf/operations lists them, or the\n"
		 "path of an action.  FILE has its input; - is standard input.\n",
	.verbs = (const struct verb[]){ { "", "OPERATION [FILE]", .run = call }, { 0 } },
};
