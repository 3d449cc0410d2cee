/*
 * LSPs in disjoint (RFC 8800), protection (RFC 8745) and bidirectional (RFC 9059) groups, whichever
 * routers have them.  A group is made from its members' terms and intents, and ends with the last.
 *
 *   registry.c    who is in which group, and what updates say of it
 *   admission.c   whether a member contradicts the others, and so must stay outside
 *   echo.c        a reverse LSP that both of its ends report
 *   judge.c       whether the paths are as the group asks; if not, which member is wrong
 *   footprint.c   what two paths have in common
 *   placement.h   the job that computes members together, in place of a repair
 */
#ifndef PCED_LSP_GROUP_GROUPS_H
#define PCED_LSP_GROUP_GROUPS_H

#include "pced/lsp/extension.h"

struct groups {
	struct lsp_extension extension;
	struct lsp_extension candidates; /* see candidates.h */
	struct table by_key, by_candidate;
	struct list changed;   /* groups whose members have yet to be reconciled */
	struct list undecided; /* those that wait for a member which cannot move just now */
	struct list placements;
	struct event *review, *retry;
};

MUST_CHECK bool groups_init(struct lsps *lsps);
void groups_free(struct lsps *lsps);

/* When its terms or its intent have changed.  Want of memory is dealt with here. */
void groups_follow_terms(struct lsp *lsp);

/* Before a report is taken: sends a PCErr if it leaves an unknown group.  `lsp` may be NULL. */
void groups_check_departures(struct peer *peer, const struct lsp *lsp,
			     const struct pcep_lsp_group *report);

/* After the terms of a report are taken: sends the PCErrs that its associations deserve. */
void groups_take_report(struct lsp *lsp, const struct pcep_lsp_group *report);

/* If another router reports the same LSP, takes what that has booked out of its claims. */
void groups_discount_echo(const struct lsp *lsp, claims_t *claims);

/* Why some group bars it, in which case pced must not choose its path; else NULL. */
const char *group_refusal(const struct lsp *lsp);

/* What its path does against one of its groups, or NULL.  The text lasts until the next change. */
const char *group_fault(const struct lsp *lsp);

#endif
