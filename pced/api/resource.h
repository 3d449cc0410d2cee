/*
 * What the API serves.  Each resource or operation is a struct in a file of its own under
 * resources/, and a line in the tables of resource.c.  Routing, encodings, paging and the
 * reading of bodies are done for it.  All of it runs on the loop.
 */
#ifndef PCED_API_RESOURCE_H
#define PCED_API_RESOURCE_H

#include "pced/api/exchange.h"

enum api_step {
	API_STEP_ITEM,
	API_STEP_SKIP, /* work was done, but it gave no item */
	API_STEP_END,
	API_STEP_FAILED,
};

/*
 * A list is sent in slices, between which the loop goes on.  So a cursor must hold keys, and no
 * pointer to what may be freed; an item need only last until the next step.
 */
struct api_walk {
	size_t cursor_size; /* it starts zeroed */

	/* Reads the filters, and refuses a bad one.  May be NULL. */
	bool (*begin)(const struct exchange *exchange, void *cursor, struct error *error);
	enum api_step (*next)(struct daemon *daemon, void *cursor, const void **item);
	void (*end)(void *cursor); /* may be NULL */

	const char *const *filters; /* query parameters, ending with NULL; or NULL */

	/* Before `begin`, with the item of the outer list if there is one.  May be NULL. */
	void (*enter)(struct daemon *daemon, void *cursor, const void *outer);
};

/* A container or a list, with nothing but containers above it, or one `outer` list. */
struct api_resource {
	const char *path;

	/* Adds the members of the container, or of one entry.  A container has no item. */
	void (*describe)(struct yang_builder *builder, struct yang_data *object,
			 struct daemon *daemon, const void *item);

	/* In its place, for a container whose data depends on the request, as a URL does. */
	void (*describe_to)(struct exchange *exchange, struct yang_data *object);

	/* For a list.  The keys are canonical, and in their order; NULL if no entry has them. */
	const void *(*find)(struct exchange *exchange, const char *const *keys);
	struct api_walk walk;

	/* It is configuration, but of routers: /restconf/data has it only if it is asked for. */
	bool is_learnt;

	/*
	 * For a list that also has an owner in the datastore.  Then `find` and `walk` give the
	 * configured entries too, and this gives an item's entry, or NULL if it is only state.
	 * `describe` starts from a copy of that; see yang_entry().
	 */
	const struct yang_data *(*configuration)(struct daemon *daemon, const void *item);

	/*
	 * For a list of the datastore's mount: adds what is stated of an entry, before `describe`.
	 * For the running datastore it is called alone, and must leave out all state.
	 */
	void (*state)(struct yang_builder *builder, struct yang_data *entry, const void *item,
		      bool has_state);

	/*
	 * The list in whose entries this one is, or NULL; it comes first in the table.  Its item is
	 * the `outer` of these functions, which are optional.  `find_in` stands for `find`.
	 */
	const struct api_resource *outer;
	const void *(*find_in)(struct exchange *exchange, const void *outer,
			       const char *const *keys);
	bool (*is_empty)(const struct daemon *daemon, const void *outer);
};

/* An RPC, or an action.  That of a list's entry finds the entry's keys in the exchange. */
struct api_operation {
	const char *path;

	/* Ends the exchange, now or later.  `input` may be NULL, and goes when this returns. */
	void (*run)(struct exchange *exchange, const struct yang_data *input);
};

/* Both end with NULL. */
extern const struct api_resource *const api_resources[];
extern const struct api_operation *const api_operations[];

const struct lysc_node *api_schema(const struct exchange *exchange, const char *path);

/* For an operation: replies with its output, which starts as api_output(). */
struct yang_data *api_output(struct exchange *exchange, const struct api_operation *operation);
void api_reply_output(struct exchange *exchange, struct yang_data *output);

#endif
