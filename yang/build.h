/*
 * Makes trees of YANG data for the writer.  Paths are as in yang/data.h.  The containers on the
 * way are made as needed, and a list or leaf-list at the end gets a new entry.
 *
 * Values are taken on trust, and must be canonical; only their characters are checked.  Failure
 * is sticky: what fails is NULL, and NULL is accepted as a parent.
 */
#ifndef YANG_BUILD_H
#define YANG_BUILD_H

#include "base/error.h"
#include "yang/data.h"

struct ly_ctx;

/* Starts zeroed but for the context. */
struct yang_builder {
	const struct ly_ctx *context;
	struct arena arena;
	bool failed;
	struct error error;
};

/* An object without a parent: the document if `schema` is NULL. */
struct yang_data *yang_new(struct yang_builder *builder, const struct lysc_node *schema);
struct yang_data *yang_add(struct yang_builder *builder, struct yang_data *parent,
			   const char *path);

/* The same by schema, however far below the parent. */
struct yang_data *yang_add_schema(struct yang_builder *builder, struct yang_data *parent,
				  const struct lysc_node *schema);

/* The entry of a list with one key that has this value; it is added if there is none. */
struct yang_data *yang_entry(struct yang_builder *builder, struct yang_data *parent,
			     const char *path, const char *key);

/* Gives `to` the value of `from`, and copies of its children.  The texts are shared. */
void yang_copy(struct yang_builder *builder, struct yang_data *to, const struct yang_data *from);

/* Nothing is added for NULL.  Each byte that YANG does not allow becomes "?". */
void yang_put(struct yang_builder *builder, struct yang_data *parent, const char *path,
	      const char *text);
void yang_put_number(struct yang_builder *builder, struct yang_data *parent, const char *path,
		     uint64_t number);
void yang_put_bool(struct yang_builder *builder, struct yang_data *parent, const char *path,
		   bool value);

/* A date-and-time, from milliseconds since 1970. */
void yang_put_time(struct yang_builder *builder, struct yang_data *parent, const char *path,
		   uint64_t milliseconds);

/* Fails the builder for want of memory, and returns NULL. */
void *yang_run_out(struct yang_builder *builder);

/* Replaces, in place, what no YANG string may hold (RFC 7950 section 9.4). */
void yang_clean_text(char *text);

#endif
