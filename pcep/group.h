/*
 * Views that split a message into its requests, responses, LSPs or errors.
 *
 * Each group is judged alone, and one that breaks the rules carries the `fault` to answer it
 * with, so that it does not take its neighbours along.  Such a group has whichever of its objects
 * were readable, for the PCErr and the log; one without a fault has all that its message type
 * requires.  No member points to a raw object, except in the lists named `objects` and `ignored`.
 *
 * Within a group, objects may come in any order, and of those that must not repeat the first
 * counts.  Views lie in the arena and point into the message.  They fail only for want of memory.
 */
#ifndef PCEP_GROUP_H
#define PCEP_GROUP_H

#include "pcep/message.h"

/* What is asked of a path, or said about it.  Each may be absent; an empty XRO counts as absent. */
struct pcep_attributes {
	const struct pcep_object *lspa, *bandwidth, *objective, *iro, *xro, *load_balancing;
	const struct pcep_object *class_type;
	const struct pcep_algorithm *algorithm; /* from the LSPA */
	const struct pcep_tlvs *auto_bandwidth; /* likewise; its sub-TLVs */
	struct pcep_objects metrics;            /* one for each type and B flag */
	struct pcep_objects utilizations;       /* BU objects, one of each kind */
	struct pcep_objects associations, vendors;
};

/* What the receiver of a PCReq can honour, as sets of PCEP_BIT()s. */
struct pcep_support {
	uint64_t classes; /* besides RP and END-POINTS */
	uint64_t metrics, objectives, setup_types;
};

/*
 * RFC 5440 section 7.2: what is unknown or unsupported is a fault if it has the P flag, and
 * otherwise is in `ignored` and nowhere else.  The flags of the RP are the caller's to judge.
 */
struct pcep_request {
	struct pcep_objects objects, ignored;
	const struct pcep_fault *fault;
	const struct pcep_object *culprit; /* the object that caused the fault, if one did */
	const struct pcep_object *svec;    /* only in the `svecs` of struct pcep_requests */
	const struct pcep_object *rp, *end_points, *lsp;
	const struct pcep_object *rro, *existing_bandwidth; /* of the LSP to reoptimise */
	uint8_t setup_type;
	struct pcep_attributes attributes;
};

struct pcep_requests {
	const struct pcep_request *items; /* at least one */
	size_t count;
	const struct pcep_request *svecs; /* each with the attributes of its set, and no RP */
	size_t svec_count;
};

/* A receiver that supports MONITORING finds it with pcep/monitoring.h, and not here. */
MUST_CHECK bool pcep_group_requests(const struct pcep_message *pcreq,
				    const struct pcep_support *support, struct arena *arena,
				    struct pcep_requests *requests);

struct pcep_path {
	const struct pcep_object *ero;
	struct pcep_attributes attributes;
};

struct pcep_response {
	struct pcep_objects objects;
	const struct pcep_fault *fault;
	const struct pcep_object *rp, *lsp, *no_path;
	uint8_t setup_type;
	struct pcep_attributes attributes; /* those before the first ERO */
	const struct pcep_path *paths;
	size_t path_count;
};

struct pcep_responses {
	const struct pcep_response *items; /* at least one */
	size_t count;
};

MUST_CHECK bool pcep_group_responses(const struct pcep_message *pcrep, struct arena *arena,
				     struct pcep_responses *responses);

/*
 * One LSP of a PCRpt, PCUpd or PCInitiate.  Unknown objects are skipped, whatever their P flag.
 * A report may lack its ERO if it ends the synchronisation, removes the LSP or delegates it.
 * What takes state to judge is left to the caller: the name in a first report, the right to
 * delegate, whether the PLSP-ID exists and the setup type fits.
 */
struct pcep_lsp_group {
	struct pcep_objects objects;
	const struct pcep_fault *fault;
	const struct pcep_object *srp, *lsp, *end_points, *ero, *rro;
	const char *name;               /* or NULL */
	const struct pcep_lsp_ids *ids; /* or NULL */
	const uint64_t *db_version;     /* or NULL */
	uint32_t srp_id;                /* 0 without an SRP */
	uint8_t setup_type;
	bool is_end_of_sync;
	struct pcep_attributes intended;
	struct pcep_attributes actual; /* only bandwidth and metrics (RFC 8231 section 6.1) */
};

struct pcep_lsp_groups {
	const struct pcep_lsp_group *items; /* at least one */
	size_t count;
};

MUST_CHECK bool pcep_group_lsps(const struct pcep_message *message, struct arena *arena,
				struct pcep_lsp_groups *groups);

/*
 * Errors or notifications, with the requests or operations that they concern, whichever of the
 * two the peer put first.  The fault is only for the log: an error is never answered.
 */
struct pcep_notice {
	struct pcep_objects objects;
	const struct pcep_fault *fault;
	struct pcep_objects ids;     /* RP and SRP objects */
	struct pcep_objects reasons; /* PCEP-ERROR or NOTIFICATION objects */
	const struct pcep_object *lsp;
};

struct pcep_notices {
	const struct pcep_notice *items; /* at least one */
	size_t count;
};

MUST_CHECK bool pcep_group_notices(const struct pcep_message *pcerr_or_pcntf, struct arena *arena,
				   struct pcep_notices *notices);

#endif
