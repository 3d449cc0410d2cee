#include "algo/metric.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#define STEPS_PER_NEPER 1e14

/* Far above the rounding of a long path's terms, and far below the topology's unit. */
#define LOSS_TOLERANCE 100

/* What is left of the traffic beyond this is less than any bound can tell from nothing. */
#define TOTAL_LOSS (20 * STEPS_PER_NEPER)

static uint64_t
steps_of(double fraction)
{
	return (uint64_t)(fraction < 1 ? fmin(-log1p(-fraction) * STEPS_PER_NEPER, TOTAL_LOSS)
				       : TOTAL_LOSS);
}

uint64_t
path_loss_term(uint32_t loss)
{
	return steps_of(loss / (100.0 * TED_PERCENT));
}

uint64_t
path_loss_bound(double percent)
{
	return percent < 100 ? steps_of(percent / 100) + LOSS_TOLERANCE : (uint64_t)1 << 62;
}

double
path_loss_percent(uint64_t loss)
{
	double steps = (double)(loss - MIN(loss, LOSS_TOLERANCE / 2));

	return ceil(-expm1(-steps / STEPS_PER_NEPER) * 100 * TED_PERCENT) / TED_PERCENT;
}

const char *
path_metric_name(unsigned gauge)
{
	static const char *const names[TED_GAUGES] = {
		[TED_METRIC_TE] = "TE metric",
		[TED_METRIC_IGP] = "IGP metric",
		[TED_METRIC_HOPS] = "hop count",
		[TED_METRIC_DELAY] = "delay",
		[TED_METRIC_JITTER] = "delay variation",
		[TED_METRIC_LOSS] = "loss",
		[TED_METRIC_MIN_DELAY] = "minimum delay",
		[TED_GAUGE_MAX_DELAY] = "maximum delay",
		[TED_GAUGE_UTILISATION] = "utilisation",
		[TED_GAUGE_RESERVED_UTILISATION] = "reserved utilisation",
	};

	return names[gauge];
}

struct units_text
path_gauge_text(unsigned gauge, uint64_t value)
{
	struct units_text text;

	if (gauge <= TED_METRIC_HOPS)
		snprintf(text.s, sizeof(text.s), "%" PRIu64, value);
	else if (gauge == TED_METRIC_LOSS || gauge >= TED_GAUGE_UTILISATION)
		snprintf(text.s, sizeof(text.s), "%.10g%%", (double)value / TED_PERCENT);
	else
		text = delay_text(value);
	return text;
}

struct units_text
path_metric_text(enum ted_metric metric, uint64_t value)
{
	if (metric == TED_METRIC_LOSS)
		value = (uint64_t)llround(path_loss_percent(value) * TED_PERCENT);
	return path_gauge_text(metric, value);
}
