/* Leaves of older revisions whose meaning has passed to other leaves of the same object. */
#ifndef YANG_CHECK_RETIRED_H
#define YANG_CHECK_RETIRED_H

#include "yang/report.h"

enum yang_retired {
	YANG_NOT_RETIRED,
	YANG_RETIRED_ENABLE,
	YANG_RETIRED_INGRESS,
	YANG_RETIRED_EGRESS,
	YANG_RETIRED_KINDS,
};

/* If `parent` once had this leaf, `model` names a present one that takes the same values. */
enum yang_retired yang_retired_leaf(const struct lysc_node *parent, const char *name,
				    const char **model);

/*
 * Makes a complete object say what its retired leaves did, which are NULL where it had none, and
 * what an older default did.
 */
void yang_retired_settle(struct yang_data *object, const struct yang_data *const *retired,
			 struct arena *arena, struct yang_report *report);

#endif
