/* From the steps of a search's answer to the hops that a router is told. */
#ifndef ALGO_ENCODE_H
#define ALGO_ENCODE_H

#include "algo/compute.h"

/* Sets the result's hops from its steps.  False without memory. */
MUST_CHECK bool path_encode(const struct query *query, struct path_result *result);

#endif
