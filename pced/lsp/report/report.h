/* PCRpt: the only thing that changes what an LSP is known to be (RFC 8231 sections 5.6 to 5.8). */
#ifndef PCED_LSP_REPORT_REPORT_H
#define PCED_LSP_REPORT_REPORT_H

#include "pced/lsp/lsp.h"

/* One report, read. */
struct report {
	const struct pcep_lsp_group *group;
	struct lsp *lsp;
	struct demand *demand;    /* if its terms are new */
	struct path_route asked;  /* the ERO */
	struct path_route actual; /* the RRO, else the ERO */
	uint16_t lsp_id;
	bool is_first; /* of this LSP in this session */
	bool was_stale;
	bool is_bandwidth_news; /* neither as it was last reported, nor the answer to an initiation
				 */
};

/* report.c */
void lsps_receive_reports(struct peer *peer, const struct pcep_message *pcrpt);

/* The words of its LSP-ERROR-CODE, or NULL. */
const char *report_error_words(const struct pcep_lsp_group *group);

/* For terms from the store, once there is a session to judge them by.  False without memory. */
MUST_CHECK bool report_review_terms(struct lsp *lsp);

/* paths.c.  Takes the path, and forgets the updates that it settles.  False without memory. */
MUST_CHECK bool report_take_path(const struct report *report);

/* For a report with the R flag; may free the LSP.  False without memory. */
MUST_CHECK bool report_remove_path(struct lsp *lsp, const struct pcep_lsp_group *group);

#endif
