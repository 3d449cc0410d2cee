/*
 * /metrics, in the text format of Prometheus.  What grows with the network is gathered in slices,
 * between which the loop goes on; the reply leaves when all is there.
 *
 *   scrape.c  the slices: LSPs, peers and links
 *   totals.c  what the daemon has counted already
 *   text.c    the format
 */
#ifndef PCED_API_METRICS_METRICS_H
#define PCED_API_METRICS_METRICS_H

#include "base/histogram.h"
#include "pced/api/exchange.h"

/* Ends the exchange, now or later. */
void metrics_serve(struct exchange *exchange);

void metrics_print_totals(struct writer *out, const struct daemon *daemon);

/* All samples of a metric must follow its heading. */
void metric_heading(struct writer *out, const char *name, const char *type, const char *help);

/* `labels` has names and values in turn, and ends with NULL; it may be NULL itself. */
void metric_sample(struct writer *out, const char *name, const char *const *labels, uint64_t value);
#define LABELS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/* Each of these is a whole metric. */
void metric_gauge(struct writer *out, const char *name, const char *help, uint64_t value);
void metric_counter(struct writer *out, const char *name, const char *help, uint64_t value);
void metric_histogram(struct writer *out, const char *name, const char *help,
		      const struct histogram *histogram);

#endif
