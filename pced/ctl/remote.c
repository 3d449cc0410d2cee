#include "pced/ctl/remote.h"

#include <string.h>
#include <yajl/yajl_tree.h>

#include "base/program.h"

#define FIRST_VERB_OPTION 0x2000

const struct option remote_options[REMOTE_OPTION_COUNT] = {
	{ "json", no_argument, NULL, OPTION_JSON },
	{ "url", required_argument, NULL, OPTION_URL },
	{ "state-dir", required_argument, NULL, OPTION_STATE_DIR },
	{ "cacert", required_argument, NULL, OPTION_CACERT },
};

const char remote_usage[] =
	"  --json           print JSON\n"
	"  --state-dir DIR  talk to the daemon that has this state directory\n"
	"  --url URL        or to the one there, with the token of --state-dir or PCED_TOKEN\n"
	"  --cacert FILE    trust these authorities for https, instead of the system's\n";

bool
remote_take_option(struct ctl_options *options, int option, const char *value)
{
	if (option == OPTION_JSON)
		options->json = true;
	else if (option == OPTION_URL)
		options->url = value;
	else if (option == OPTION_STATE_DIR)
		options->state_dir = value;
	else if (option == OPTION_CACERT)
		options->cacert = value;
	else
		return false;
	return true;
}

static int
print_usage(FILE *out, const char *usage, int status)
{
	fprintf(out, "%s\n%s", usage, remote_usage);
	return status;
}

static int
invoke(struct invocation *invocation, const char *usage, int argc, char *argv[])
{
	const struct verb *verb = invocation->verb;
	struct option known[REMOTE_OPTION_COUNT + VERB_OPTION_LIMIT + 2] = {
		[REMOTE_OPTION_COUNT] = { "help", no_argument, NULL, 'h' }
	};
	int option;

	memcpy(known, remote_options, sizeof(remote_options));
	for (int i = 0; i < VERB_OPTION_LIMIT; i++)
		known[REMOTE_OPTION_COUNT + 1 + i] =
			(struct option){ verb->options[i], required_argument, NULL,
					 FIRST_VERB_OPTION + i };
	optind = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1) {
		if (option >= FIRST_VERB_OPTION)
			invocation->values[option - FIRST_VERB_OPTION] = optarg;
		else if (option == 'h')
			return print_usage(stdout, usage, EXIT_DONE);
		else if (!remote_take_option(&invocation->options, option, optarg))
			return program_bad_option(option, argv);
	}
	if (argc - optind < verb->least || argc - optind > verb->most)
		return program_fail("%s: too %s arguments; see --help", verb->name,
				    argc - optind < verb->least ? "few" : "many");
	invocation->operands = argv + optind;
	return verb->run(invocation);
}

int
remote_run(struct ctl_options options, const struct verb *verb, const char *usage, int argc,
	   char *argv[])
{
	return invoke(&(struct invocation){ .options = options, .verb = verb }, usage, argc, argv);
}

int
remote_dispatch(struct ctl_options options, const struct verb *verbs, const char *usage, int argc,
		char *argv[])
{
	if (argc < 2)
		return print_usage(stderr, usage, EXIT_BAD_INPUT);
	if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
		return print_usage(stdout, usage, EXIT_DONE);
	for (const struct verb *verb = verbs; verb->name; verb++)
		if (strcmp(argv[1], verb->name) == 0)
			return remote_run(options, verb, usage, argc - 1, argv + 1);
	return program_fail("unknown command '%s %s'; see pcectl %s --help", argv[0], argv[1],
			    argv[0]);
}

void
remote_add_key(struct writer *target, char separator, const char *key)
{
	char *encoded = evhttp_encode_uri(key);

	wr_printf(target, "%c%s", separator, encoded ? encoded : "");
	target->failed |= !encoded;
	free(encoded);
}

void
remote_add_query(struct writer *target, const struct invocation *invocation)
{
	char separator = '?';

	for (size_t i = 0; i < VERB_OPTION_LIMIT; i++) {
		if (!invocation->values[i])
			continue;
		wr_printf(target, "%c%s", separator, invocation->verb->options[i]);
		remote_add_key(target, '=', invocation->values[i]);
		separator = '&';
	}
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

static int
copy_out(FILE *body)
{
	char block[16384];

	for (size_t length; (length = fread(block, 1, sizeof(block), body));)
		fwrite(block, 1, length, stdout);
	return ferror(body) ? program_fail("cannot read the reply back") : EXIT_DONE;
}

/* For a short reply, which is then at its start again.  NULL if it is no JSON. */
static yajl_val
parse(FILE *body)
{
	char text[8192] = "";
	bool has_text = fread(text, 1, sizeof(text) - 1, body);

	return fseek(body, 0, SEEK_SET) == 0 && has_text ? yajl_tree_parse(text, NULL, 0) : NULL;
}

static bool
tells_of_refusal(FILE *body, const char **path)
{
	yajl_val tree = parse(body), words = yajl_tree_get(tree, path, yajl_t_string);
	bool is_refusal = words != NULL;

	if (words)
		program_print_line(stderr, "pcectl: %s", words->u.string);
	yajl_tree_free(tree);
	return is_refusal;
}

/* That something is not there, or is there already, is an answer rather than a misuse. */
static int
complain(const struct client_reply *reply)
{
	const char *list[] = { "ietf-restconf:errors", "error", NULL };
	const char *message[] = { "error-message", NULL };
	yajl_val tree = parse(reply->body);
	yajl_val errors = yajl_tree_get(tree, list, yajl_t_array), words = NULL;

	if (errors && errors->u.array.len)
		words = yajl_tree_get(errors->u.array.values[0], message, yajl_t_string);
	if (reply->status == 401)
		program_fail("the daemon refuses the token; is --state-dir or PCED_TOKEN its own?");
	else if (words)
		program_print_line(stderr, "pcectl: %s", words->u.string);
	else
		program_fail("the server answers with status %d", reply->status);
	yajl_tree_free(tree);
	return words && (reply->status == 404 || reply->status == 409) ? EXIT_NO : EXIT_BAD_INPUT;
}

static int
present(const struct ctl_options *options, const struct client_reply *reply,
	const struct view *view)
{
	if (reply->status < 200 || reply->status > 299)
		return complain(reply);
	if (view && view->refusal && tells_of_refusal(reply->body, view->refusal))
		return EXIT_NO;
	if (!view || !view->path)
		return options->json && puts("{}") < 0 ? EXIT_BAD_INPUT : EXIT_DONE;
	return options->json ? copy_out(reply->body) : view_print(view, reply->body);
}

int
remote_send(const struct ctl_options *options, enum evhttp_cmd_type method, struct writer *target,
	    struct remote_input *input, const struct view *view)
{
	bool has_input = !input || finish_input(input);
	struct client_request request = { method, wr_text(target), input ? input->text : NULL };
	struct client_reply reply;
	struct error error;
	int status;

	if (!has_input || target->failed) {
		status = program_fail("out of memory");
	} else if (!client_send(options, request, &reply, &error)) {
		status = program_fail("%s", error.text);
	} else {
		status = present(options, &reply, view);
		fclose(reply.body);
	}
	wr_free(target);
	free(input ? input->text : NULL);
	return status;
}

int
remote_get(const struct ctl_options *options, struct writer *target, const struct view *view)
{
	return remote_send(options, EVHTTP_REQ_GET, target, NULL, view);
}

int
remote_follow(const struct ctl_options *options, struct writer *target,
	      const struct client_follower *follower)
{
	struct client_reply reply;
	struct error error;
	int status;

	if (target->failed) {
		status = program_fail("out of memory");
	} else if (!client_follow(options, wr_text(target), follower, &reply, &error)) {
		status = program_fail("%s", error.text);
	} else {
		status = reply.status == HTTP_OK ? EXIT_DONE : complain(&reply);
		fclose(reply.body);
	}
	wr_free(target);
	return status;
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
