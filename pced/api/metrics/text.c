#include <inttypes.h>

#include "base/writer.h"
#include "pced/api/metrics/metrics.h"

void
metric_heading(struct writer *out, const char *name, const char *type, const char *help)
{
	wr_printf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void
print_escaped(struct writer *out, const char *text)
{
	for (; *text; text++) {
		if (*text == '\\' || *text == '"' || *text == '\n')
			wr_u8(out, '\\');
		wr_u8(out, *text == '\n' ? 'n' : (uint8_t)*text);
	}
}

void
metric_sample(struct writer *out, const char *name, const char *const *labels, uint64_t value)
{
	wr_printf(out, "%s", name);
	for (size_t i = 0; labels && labels[i]; i += 2) {
		wr_printf(out, "%c%s=\"", i ? ',' : '{', labels[i]);
		print_escaped(out, labels[i + 1]);
		wr_u8(out, '"');
	}
	wr_printf(out, "%s %" PRIu64 "\n", labels ? "}" : "", value);
}

void
metric_gauge(struct writer *out, const char *name, const char *help, uint64_t value)
{
	metric_heading(out, name, "gauge", help);
	metric_sample(out, name, NULL, value);
}

void
metric_counter(struct writer *out, const char *name, const char *help, uint64_t value)
{
	metric_heading(out, name, "counter", help);
	metric_sample(out, name, NULL, value);
}

void
metric_histogram(struct writer *out, const char *name, const char *help,
		 const struct histogram *histogram)
{
	uint64_t count = 0;

	metric_heading(out, name, "histogram", help);
	for (size_t i = 0; i < HISTOGRAM_BOUNDS; i++) {
		count += histogram->counts[i];
		wr_printf(out, "%s_bucket{le=\"%g\"} %" PRIu64 "\n", name,
			  (double)histogram_bound_us(i) / 1e6, count);
	}
	count += histogram->counts[HISTOGRAM_BOUNDS];
	wr_printf(out, "%s_bucket{le=\"+Inf\"} %" PRIu64 "\n", name, count);
	wr_printf(out, "%s_sum %.6f\n", name, (double)histogram->sum_us / 1e6);
	wr_printf(out, "%s_count %" PRIu64 "\n", name, count);
}
