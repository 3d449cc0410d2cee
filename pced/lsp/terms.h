/*
 * What a router asks of an LSP, kept as the PCEP objects that said it: END-POINTS, the intended
 * attributes, and the associations that the LSP is in.  That is small, loses nothing, and can be
 * stored as it is.  A demand is made of it only for as long as a path is traced or computed.
 */
#ifndef PCED_LSP_TERMS_H
#define PCED_LSP_TERMS_H

#include "pced/peer/demand.h"

/* What is asked too often to make a demand for it. */
struct lsp_traits {
	uint64_t bandwidth;
	uint8_t setup_type; /* enum pcep_setup_type */
	uint8_t class_type;
	uint8_t setup_priority;
	uint8_t hold_priority;  /* never worse than that, or two LSPs could pre-empt each other */
	bool looks_beyond_path; /* whether its path is right depends on links that it is not on */
	bool is_unsupported;    /* pced must not choose its path */
};

struct lsp_terms {
	struct lsp_traits traits;
	uint16_t length;
	bool has_associations;      /* or a VENDOR object, which may name a policy too */
	bool has_more_associations; /* than are kept; this lasts for the session */
	uint8_t objects[];
};

/*
 * These are freed with free(), are NULL without memory, and need terms_judge() before their traits
 * are read.  `earlier`, if not NULL, supplies what a later report may leave out.
 */
struct lsp_terms *terms_from_report(const struct pcep_lsp_group *report,
				    const struct lsp_terms *earlier, struct arena *scratch);
struct lsp_terms *terms_from_bytes(struct pcep_bytes objects, uint8_t setup_type);

bool terms_equal(const struct lsp_terms *a, const struct lsp_terms *b);

/* The terms as a report that has nothing else.  False without memory, or if they are damaged. */
MUST_CHECK bool terms_read(const struct lsp_terms *terms, struct arena *arena,
			   struct pcep_lsp_group *report);

/* NULL on the same grounds.  terms_judge() also sets the traits. */
struct demand *terms_demand(const struct lsp_terms *terms, const struct peer *peer);
struct demand *terms_judge(struct lsp_terms *terms, const struct peer *peer);

/* Sets those traits that follow from a request. */
void traits_take_request(struct lsp_traits *traits, const struct path_request *request);

#endif
