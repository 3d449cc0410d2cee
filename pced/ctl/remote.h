/* What the commands that talk to the daemon share.  Functions that return int give an exit status.
 */
#ifndef PCED_CTL_REMOTE_H
#define PCED_CTL_REMOTE_H

#include "base/json.h"
#include "base/writer.h"
#include "pced/ctl/command.h"
#include "pced/ctl/reply.h"
#include "pced/ctl/view.h"

/* Append to a target: a key after its "=" or ",", a parameter unless its value is NULL,
 * and the verb's options as parameters. */
void remote_add_key(struct writer *target, char separator, const char *key);
void remote_add_parameter(struct writer *target, const char *name, const char *value);
void remote_add_query(struct writer *target, const struct invocation *invocation);

/* The body of a request.  Its members go between remote_input_start() and remote_send(). */
struct remote_input {
	struct json json;
	FILE *file;
	char *text;
	size_t length;
};

void remote_input_start(struct remote_input *input);
void remote_input_drop(struct remote_input *input);

/* Makes it the request's body.  Its text is to be freed either way. */
MUST_CHECK bool remote_input_finish(struct remote_input *input, struct client_request *request);

/* Prints the daemon's warnings, and its refusal.  Only after EXIT_DONE is there a reply to free. */
int remote_ask(const struct ctl_options *options, struct client_request request,
	       struct client_reply *reply);

/* The same for a request that lacks its target, which it frees. */
int remote_ask_at(const struct ctl_options *options, struct client_request request,
		  struct writer *target, struct client_reply *reply);
int remote_copy_out(FILE *body);

/* The same, giving a tree to free, or NULL.  The second gets a path below /restconf/data. */
int remote_fetch(const struct ctl_options *options, struct client_request request, yajl_val *tree);
int remote_fetch_data(const struct ctl_options *options, const char *path, yajl_val *tree);

/* Frees the target.  EXIT_DONE once the daemon has ended the stream. */
int remote_follow(const struct ctl_options *options, struct writer *target,
		  const struct client_follower *follower);

/*
 * Send, and print the reply as JSON or through the view, which may be NULL.  They free the target
 * and the input, which may be NULL too.
 */
int remote_send(const struct ctl_options *options, enum evhttp_cmd_type method,
		struct writer *target, struct remote_input *input, const struct view *view);
int remote_get(const struct ctl_options *options, struct writer *target, const struct view *view);

/* Invokes an operation of the module pced with these leaves, of which NULL values are left out. */
struct remote_leaf {
	const char *name, *value;
};

int remote_invoke(const struct ctl_options *options, const char *operation,
		  const struct remote_leaf *leaves, size_t count, const struct view *view);

#endif
