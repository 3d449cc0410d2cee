/*
 * A reply of JSON as a tree, for the commands that make more of it than a view does.  A path is
 * members joined by "/".  Every function accepts NULL for what is absent.
 */
#ifndef PCED_CTL_REPLY_H
#define PCED_CTL_REPLY_H

#include <yajl/yajl_tree.h>

#include "pced/ctl/client.h"

/* Declares `entry` as a pointer to each element of the array at that path. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a declared name takes no parentheses. */
#define reply_each(entry, object, path)                                                \
	for (yajl_val *entry = reply_entries(object, path),                            \
		      *entry##_end = entry ? entry + reply_count(object, path) : NULL; \
	     entry != entry##_end; entry++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Leaves the body at its start.  NULL if it is no JSON; else it is for yajl_tree_free(). */
yajl_val reply_parse(FILE *body);

/* The value of a document's one member. */
yajl_val reply_content(yajl_val tree);

yajl_val reply_find(yajl_val object, const char *path);
yajl_val *reply_entries(yajl_val object, const char *path);
size_t reply_count(yajl_val object, const char *path);

/* A string, or a number as it was written. */
const char *reply_text(yajl_val object, const char *path);
bool reply_is(yajl_val object, const char *path, const char *text);
bool reply_flag(yajl_val object, const char *path);

/* 0 if there is none. */
uint64_t reply_number(yajl_val object, const char *path);

#endif
