/* The small values of which the graph, and what sources say about it, are made. */
#ifndef TED_VALUES_H
#define TED_VALUES_H

#include <stdbool.h>
#include <stdint.h>

#define TED_NONE UINT32_MAX          /* no node, link or label */
#define TED_AMBIGUOUS (TED_NONE - 1) /* more than one node */
#define TED_UNSTATED UINT32_MAX      /* the link does not state that metric or gauge */
#define TED_UNLIMITED UINT64_MAX     /* the link states no bandwidth */
#define TED_NO_MSD UINT16_MAX        /* no maximum SID depth is stated */
#define TED_PRIORITIES 8
#define TED_PERCENT 1000000 /* loss and utilisation are in millionths of a percent */

enum ted_metric {
	TED_METRIC_TE,
	TED_METRIC_IGP,
	TED_METRIC_HOPS,
	TED_METRIC_DELAY,  /* microseconds */
	TED_METRIC_JITTER, /* delay variation, in microseconds */
	TED_METRIC_LOSS,
	TED_METRIC_MIN_DELAY, /* for want of one, the delay */
	TED_METRICS,
};

/* The first metrics lie in the arcs, the others among the gauges. */
#define TED_ARC_METRICS TED_METRIC_JITTER

enum ted_direction {
	TED_FORWARD,  /* the links that leave a node */
	TED_BACKWARD, /* the links that enter it */
};

/* Switching capabilities, clients before their servers. */
enum ted_layer {
	TED_LAYER_PACKET,
	TED_LAYER_EVPL,
	TED_LAYER_L2,
	TED_LAYER_TDM,
	TED_LAYER_OTN,
	TED_LAYER_DATA_CHANNEL,
	TED_LAYER_LAMBDA,
	TED_LAYER_FIBRE,
	TED_LAYER_OTHER,
};

/* Best first. */
enum ted_state {
	TED_UP,
	TED_DRAINED, /* the IGP still forwards over it, but no path may use it */
	TED_DOWN,
};

/* A value that the source may leave out. */
struct ted_fact {
	bool is_stated;
	uint64_t value;
};

#define TED_STATED(number) ((struct ted_fact){ true, (number) })

struct ted_numbers {
	const uint32_t *items;
	uint32_t count;
};

struct ted_label_range {
	uint32_t first, last;
};

/* An SRGB or SRLB.  An index counts through the ranges in their order (RFC 8660 section 2.4). */
struct ted_label_block {
	const struct ted_label_range *ranges;
	uint32_t count;
};

enum ted_sid_kind {
	TED_SID_NONE,
	TED_SID_LABEL,        /* an absolute value */
	TED_SID_GLOBAL_INDEX, /* into the SRGB of the router that reads it */
	TED_SID_LOCAL_INDEX,  /* into its owner's SRLB */
};

struct ted_sid {
	uint32_t value;
	uint8_t kind;      /* enum ted_sid_kind */
	uint8_t family;    /* enum addr_family */
	bool is_protected; /* of an adjacency SID: traffic takes a detour when the link fails */
};

/* The lengths of the parts of an SRv6 SID, in bits (RFC 8986 section 3.1); all 0 if unknown. */
struct ted_sid_structure {
	uint8_t block, node, function, argument;
};

#endif
