#include "pced/ctl/remote.h"

#include <string.h>

#include "base/program.h"

#define BODY "body"

void
remote_add_key(struct writer *target, char separator, const char *key)
{
	char *encoded = evhttp_encode_uri(key);

	wr_printf(target, "%c%s", separator, encoded ? encoded : "");
	target->failed |= !encoded;
	free(encoded);
}

void
remote_add_parameter(struct writer *target, const char *name, const char *value)
{
	if (!value)
		return;
	wr_printf(target, "%c%s", strchr(wr_text(target), '?') ? '&' : '?', name);
	remote_add_key(target, '=', value);
}

void
remote_add_query(struct writer *target, const struct invocation *invocation)
{
	for (size_t i = 0; i < VERB_OPTION_LIMIT; i++)
		remote_add_parameter(target, invocation->verb->options[i], invocation->values[i]);
}

void
remote_input_start(struct remote_input *input)
{
	*input = (struct remote_input){ .json.failed = true };
	input->file = open_memstream(&input->text, &input->length);
	if (input->file)
		json_start(&input->json, input->file, false);
	json_object(&input->json, NULL);
}

static bool
finish_input(struct remote_input *input)
{
	bool ok;

	json_object_end(&input->json);
	if (!input->file)
		return false;
	ok = json_finish(&input->json);
	return fclose(input->file) == 0 && ok;
}

void
remote_input_drop(struct remote_input *input)
{
	finish_input(input);
	free(input->text);
}

bool
remote_input_finish(struct remote_input *input, struct client_request *request)
{
	bool ok = finish_input(input);

	request->body = input->text;
	request->length = input->length;
	return ok;
}

int
remote_copy_out(FILE *body)
{
	char block[16384];

	for (size_t length; (length = fread(block, 1, sizeof(block), body));)
		fwrite(block, 1, length, stdout);
	return ferror(body) ? program_fail("cannot read the reply back") : EXIT_DONE;
}

/* The daemon knows a file only as the body of a request; a body of pcectl's own is no place. */
static void
tell(const char *prefix, const char *words, const struct client_request *request)
{
	const char *file = "";

	if (strncmp(words, BODY ":", strlen(BODY ":")) == 0 ||
	    strncmp(words, BODY " byte", strlen(BODY " byte")) == 0) {
		words += strlen(BODY);
		if (request->name)
			file = request->name;
		else
			words += strspn(words, ":0123456789 ");
	}
	program_print_line(stderr, "%s: %s%s", prefix, file, words);
}

/* Whether the target is an entry that a command lists; if so, it says that there is none. */
static bool
tell_of_absence(const struct client_request *request)
{
	static const struct {
		const char *list, *command;
	} lists[] = {
		{ "/tunnel=", "tunnel" },
		{ "/peer=", "peer" },
		{ "/named-admin-group=", "admin-group" },
		{ "/named-srlg=", "srlg" },
		{ "/named-path-constraint=", "constraint" },
	};
	const char *step = strrchr(request->target, '/');

	for (size_t i = 0; !request->name && i < COUNT_OF(lists); i++) {
		char *key = strncmp(step, lists[i].list, strlen(lists[i].list)) == 0
				    ? evhttp_uridecode(step + strlen(lists[i].list), false, NULL)
				    : NULL;

		if (!key)
			continue;
		program_fail("there is no such %s%s: %.*s; see pcectl %s list", lists[i].command,
			     request->method == EVHTTP_REQ_GET ? "" : " in the configuration",
			     (int)strcspn(key, "?"), key, lists[i].command);
		free(key);
		return true;
	}
	return false;
}

/* Of RFC 8040's errors, or of the status of a YANG Patch. */
static const char *
words_of(yajl_val content)
{
	yajl_val *edit = reply_entries(content, "edit-status/edit");
	yajl_val *error = reply_entries(edit ? *edit : content, "errors/error");

	if (!error)
		error = reply_entries(content, "error");
	return error ? reply_text(*error, "error-message") : NULL;
}

/* That something is not there, or is there already, is an answer rather than a misuse. */
static int
complain(const struct client_reply *reply, const struct client_request *request)
{
	yajl_val tree = reply_parse(reply->body);
	const char *words = words_of(reply_content(tree));
	bool is_answer = words && (reply->status == 404 || reply->status == 409);

	if (reply->status == 401)
		program_fail("the daemon refuses the token; is --state-dir or PCED_TOKEN its own?");
	else if (!words)
		program_fail("the server answers with status %d; is it pced?", reply->status);
	else if (reply->status != 404 || !tell_of_absence(request))
		tell("pcectl", words, request);
	yajl_tree_free(tree);
	return is_answer ? EXIT_NO : EXIT_BAD_INPUT;
}

int
remote_ask(const struct ctl_options *options, struct client_request request,
	   struct client_reply *reply)
{
	struct error error;
	int status;

	if (!client_send(options, request, reply, &error)) {
		program_fail("%s", error.text);
		return EXIT_BAD_INPUT;
	}
	vec_each(line, &reply->warnings.lines)
		tell("warning", *line, &request);
	if (reply->status >= 200 && reply->status <= 299)
		return EXIT_DONE;
	status = complain(reply, &request);
	client_reply_free(reply);
	return status;
}

int
remote_fetch(const struct ctl_options *options, struct client_request request, yajl_val *tree)
{
	struct client_reply reply;
	int status = remote_ask(options, request, &reply);

	*tree = NULL;
	if (status != EXIT_DONE)
		return status;
	*tree = reply_parse(reply.body);
	client_reply_free(&reply);
	return *tree ? EXIT_DONE : program_fail("cannot read the reply");
}

int
remote_fetch_data(const struct ctl_options *options, const char *path, yajl_val *tree)
{
	struct writer target = { 0 };
	int status;

	*tree = NULL;
	wr_printf(&target, "/restconf/data%s", path);
	status = target.failed ? program_fail("out of memory")
			       : remote_fetch(options,
					      (struct client_request){ .method = EVHTTP_REQ_GET,
								       .target = wr_text(&target) },
					      tree);
	wr_free(&target);
	return status;
}

int
remote_ask_at(const struct ctl_options *options, struct client_request request,
	      struct writer *target, struct client_reply *reply)
{
	int status = EXIT_BAD_INPUT;

	request.target = wr_text(target);
	if (target->failed)
		program_fail("out of memory");
	else
		status = remote_ask(options, request, reply);
	wr_free(target);
	return status;
}

int
remote_follow(const struct ctl_options *options, struct writer *target,
	      const struct client_follower *follower)
{
	struct client_request request = { .method = EVHTTP_REQ_GET,
					  .accept = "text/event-stream",
					  .follower = follower };
	struct client_reply reply;
	int status = remote_ask_at(options, request, target, &reply);

	if (status == EXIT_DONE)
		client_reply_free(&reply);
	return status;
}

static bool
tells_of_refusal(FILE *body, const char **path)
{
	yajl_val tree = reply_parse(body), words = yajl_tree_get(tree, path, yajl_t_string);
	bool is_refusal = words != NULL;

	if (words)
		program_print_line(stderr, "pcectl: %s", words->u.string);
	yajl_tree_free(tree);
	return is_refusal;
}

static int
present(const struct ctl_options *options, FILE *body, const struct view *view)
{
	if (view && view->refusal && tells_of_refusal(body, view->refusal))
		return EXIT_NO;
	if (!view || !view->path)
		return options->json && puts("{}") < 0 ? EXIT_BAD_INPUT : EXIT_DONE;
	return options->json ? remote_copy_out(body) : view_print(view, body);
}

int
remote_send(const struct ctl_options *options, enum evhttp_cmd_type method, struct writer *target,
	    struct remote_input *input, const struct view *view)
{
	struct client_request request = { .method = method };
	struct client_reply reply;
	int status;

	target->failed |= input && !remote_input_finish(input, &request);
	status = remote_ask_at(options, request, target, &reply);
	free(input ? input->text : NULL);
	if (status != EXIT_DONE)
		return status;
	status = present(options, reply.body, view);
	client_reply_free(&reply);
	return status;
}

int
remote_get(const struct ctl_options *options, struct writer *target, const struct view *view)
{
	return remote_send(options, EVHTTP_REQ_GET, target, NULL, view);
}

int
remote_invoke(const struct ctl_options *options, const char *operation,
	      const struct remote_leaf *leaves, size_t count, const struct view *view)
{
	struct writer target = { 0 };
	struct remote_input input;

	wr_printf(&target, "/restconf/operations/pced:%s", operation);
	remote_input_start(&input);
	json_object(&input.json, "pced:input");
	for (size_t i = 0; i < count; i++)
		if (leaves[i].value)
			json_string(&input.json, leaves[i].name, leaves[i].value);
	json_object_end(&input.json);
	return remote_send(options, EVHTTP_REQ_POST, &target, &input, view);
}
