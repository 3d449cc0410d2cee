/*
 * The checker of sets and splits.  Each path has passed algo/check/ already; this judges them
 * together, link against link, and shares no code with the searches.
 */
#ifndef ALGO_SET_VERIFY_H
#define ALGO_SET_VERIFY_H

#include "algo/set/set.h"

/* Whether the strict groups and the reported diversity hold, and all of the paths have room. */
bool set_verify(const struct path_context *context, const struct path_set *set,
		const struct path_set_result *result, struct error *why);

/* The parts must add up to no less than `least`, and no more than the request's bandwidth. */
bool split_verify(const struct path_context *context, const struct path_request *request,
		  uint64_t least, struct path_split split, const struct path_set_result *result,
		  struct error *why);

#endif
