/*
 * Metrics as paths add them up.  Loss multiplies, so a path carries -ln(1 - loss) in steps of
 * 1e-14, which adds.  The others are in the topology's units.
 */
#ifndef ALGO_METRIC_H
#define ALGO_METRIC_H

#include "base/units.h"
#include "ted/gauges.h"

/* So many steps of a path's loss make about one of the topology's, a millionth of a percent. */
#define PATH_LOSS_STEPS 1000000

uint64_t path_loss_term(uint32_t loss);

/* What a link or turn with that value adds to a path. */
static inline uint64_t
path_metric_term(enum ted_metric metric, uint32_t value)
{
	return metric == TED_METRIC_LOSS && value ? path_loss_term(value) : value;
}

/* The bound that admits a loss of that many percent. */
uint64_t path_loss_bound(double percent);

/* A path's loss, rounded up to a millionth of a percent. */
double path_loss_percent(uint64_t loss);

/* "TE metric", "delay", "utilisation" and so on, for a metric or any other gauge. */
const char *path_metric_name(unsigned gauge);

/* A path's value of that metric, with its unit. */
struct units_text path_metric_text(enum ted_metric metric, uint64_t value);

/* The same for one link's value of a gauge. */
struct units_text path_gauge_text(unsigned gauge, uint64_t value);

#endif
