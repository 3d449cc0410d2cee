/* What the module pced-deviations has taken out of the schema, and why. */
#ifndef YANG_DEVIATION_H
#define YANG_DEVIATION_H

#include "yang/report.h"

/* If `parent` would have a member of this name but for a deviation, refuses it and is true. */
bool yang_refuse_deviated(const struct lysc_node *parent, const char *name,
			  const struct yang_data *culprit, struct yang_report *report);

#endif
