/*
 * What a peer asks of a path, in a request or a report: as the one request type, and as it was
 * said.
 *
 * An object that pced supports binds whatever its P flag.  RFC 5440 section 7.2 would let an
 * optional one give way, but a router need not read the I flag, and would then signal a path that
 * breaks its own configuration or overbooks a link.
 */
#ifndef PCED_PEER_DEMAND_H
#define PCED_PEER_DEMAND_H

#include "algo/set/set.h"
#include "pced/peer/memberships.h"
#include "pcep/capabilities.h"

#define DEMAND_MAX_GROUPS 8 /* that one request may be in */

struct peer;

/* An object of the peer's, kept so that it can be sent back unchanged. */
struct stated {
	struct pcep_bytes body;
	uint8_t object_class, type;
	bool is_mandatory;
	bool is_ignored;      /* optional, and not supported */
	unsigned constraints; /* those that it sets, as enum path_constraint */
};

/* Immutable, so workers may read it.  Only the loop counts its references. */
struct demand {
	unsigned references;
	struct path_request request;
	uint8_t hold_priority, class_type;
	uint16_t objective_function;
	uint32_t wanted_metrics; /* a bit for each PCEP metric type whose value is to be returned */
	const struct stated *stated; /* in the order of RFC 5541 section 3.2 */
	size_t stated_count;
	const char *unsupported; /* in a report: why pced must not choose its path; else NULL */

	const struct membership *memberships;
	size_t membership_count;

	/* Only in a request. */
	struct path_split split; /* max_paths is 0 unless it balances load */
	struct former_path {
		uint32_t plsp_id;        /* or 0 */
		struct path_route route; /* its RRO */
		uint64_t bandwidth;      /* 0 unless it is being reoptimised, or has failed */
		bool has_failed;
	} former; /* the LSP that the path is for */

	uint32_t masks[3];
	struct arena arena;
};

/* Adds to pced's Open what it can compute. */
void demand_advertise(struct pcep_capabilities *local);

/* What pced can honour in this peer's requests and SVECs. */
struct pcep_support demand_support(const struct peer *peer);

/* NULL, with the PCErr to send, if the request cannot be honoured. */
struct demand *demand_from_request(const struct peer *peer, const struct pcep_request *request,
				   bool is_in_svec, struct pcep_fault *fault);

/* NULL without memory. */
struct demand *demand_from_report(const struct peer *peer, const struct pcep_lsp_group *report);

/* Whether objects of this class, read or not, bear on a path. */
bool demand_is_constraint(unsigned object_class);

/* The ends and the bandwidth of one path of a split, for its hold.  NULL without memory. */
struct demand *demand_part(const struct demand *whole, uint64_t bandwidth);

struct demand *demand_share(struct demand *demand);

/* Accepts NULL. */
void demand_release(struct demand *demand);

enum pcep_setup_type demand_setup_type(const struct demand *demand);

/* Its place in that group, or NULL. */
const struct membership *demand_membership(const struct demand *demand,
					   const struct pcep_group_id *group);

/* Whether that is its protection group, and a disjoint group says how far it is to keep apart. */
bool demand_overrules(const struct demand *demand, const struct membership *membership);

/* False, with the PCErr to send, if the two ask different things of a group that both are in. */
MUST_CHECK bool demands_agree(const struct demand *a, const struct demand *b,
			      struct pcep_fault *fault);
bool demands_share_group(const struct demand *a, const struct demand *b);

/* The value of a BANDWIDTH object, in whole bytes per second. */
uint64_t demand_bandwidth(float bytes_per_second);

/* The graph's metric for a PCEP metric type; TED_METRICS if it has none. */
enum ted_metric demand_metric(unsigned pcep_type);
unsigned demand_metric_type(enum ted_metric metric);

#endif
