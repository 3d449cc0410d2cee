/* What a link measures besides the metrics of its arcs, ready for a search to read. */
#ifndef TED_GAUGES_H
#define TED_GAUGES_H

#include "ted/values.h"

struct ted_graph;
struct ted_link_facts;

/* Gauges are numbers of one link.  The first are the metrics, which also add up along a path. */
enum ted_gauge {
	TED_GAUGE_MAX_DELAY = TED_METRICS,
	TED_GAUGE_UTILISATION,          /* LBU of RFC 8233 section 3.2.1, in TED_PERCENT */
	TED_GAUGE_RESERVED_UTILISATION, /* LRBU of section 3.2.2 */
	TED_GAUGES,
};

/* Weakest first (RFC 4202 section 2.2).  A link that states none is unprotected. */
enum ted_protection {
	TED_EXTRA_TRAFFIC,
	TED_UNPROTECTED,
	TED_SHARED,
	TED_ONE_FOR_ONE,
	TED_ONE_PLUS_ONE,
	TED_ENHANCED,
	TED_PROTECTIONS,
};

struct ted_gauges {
	uint64_t reservable;                          /* bytes per second, or TED_UNLIMITED */
	uint32_t value[TED_GAUGES - TED_ARC_METRICS]; /* each may be TED_UNSTATED */
	uint32_t reverse;                             /* the same link the other way, or TED_NONE */
	uint8_t protection;                           /* enum ted_protection */
};

/* All but the reverse. */
struct ted_gauges ted_gauges_from(const struct ted_link_facts *facts);

/* Sets each link's reverse.  The graph needs its links and arcs. */
void ted_gauges_pair(const struct ted_graph *graph, struct ted_gauges *gauges);

/* The end of its identity in ietf-te-types, as "1-plus-1". */
const char *ted_protection_name(enum ted_protection protection);

#endif
