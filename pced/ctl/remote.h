/* What the commands that talk to the daemon share.  Functions that return int give an exit status.
 */
#ifndef PCED_CTL_REMOTE_H
#define PCED_CTL_REMOTE_H

#include <getopt.h>

#include "base/json.h"
#include "base/writer.h"
#include "pced/ctl/client.h"
#include "pced/ctl/view.h"

/* The options that every such command takes, before or after its name. */
enum {
	OPTION_JSON = 0x1000,
	OPTION_URL,
	OPTION_STATE_DIR,
	OPTION_CACERT
};

#define REMOTE_OPTION_COUNT 4
extern const struct option remote_options[REMOTE_OPTION_COUNT];
extern const char remote_usage[];

/* False if it is none of them. */
bool remote_take_option(struct ctl_options *options, int option, const char *value);

#define VERB_OPTION_LIMIT 16

struct invocation {
	struct ctl_options options;
	char **operands; /* ending with NULL */
	const struct verb *verb;
	const char *values[VERB_OPTION_LIMIT]; /* of the verb's options; NULL where not given */
};

struct verb {
	const char *name;
	int least, most; /* operands */
	int (*run)(const struct invocation *invocation);
	const char *options[VERB_OPTION_LIMIT]; /* each takes a value */
};

/* Runs `pcectl NOUN VERB ...`.  The verbs end with a zeroed one. */
int remote_dispatch(struct ctl_options options, const struct verb *verbs, const char *usage,
		    int argc, char *argv[]);

/* Runs a command that is a verb by itself. */
int remote_run(struct ctl_options options, const struct verb *verb, const char *usage, int argc,
	       char *argv[]);

/* Append to a target: a key after its "=" or ",", and the verb's options as a query. */
void remote_add_key(struct writer *target, char separator, const char *key);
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

/*
 * Send, and print the reply as JSON or through the view, which may be NULL.  They free the target
 * and the input, which may be NULL too.
 */
int remote_send(const struct ctl_options *options, enum evhttp_cmd_type method,
		struct writer *target, struct remote_input *input, const struct view *view);
int remote_get(const struct ctl_options *options, struct writer *target, const struct view *view);

/* Frees the target.  EXIT_DONE once the daemon has ended the stream. */
int remote_follow(const struct ctl_options *options, struct writer *target,
		  const struct client_follower *follower);

/* Invokes an operation of the module pced with these leaves, of which NULL values are left out. */
struct remote_leaf {
	const char *name, *value;
};

int remote_invoke(const struct ctl_options *options, const char *operation,
		  const struct remote_leaf *leaves, size_t count, const struct view *view);

#endif
