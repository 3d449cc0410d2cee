/*
 * A peer's LSPs from one session to the next (RFC 8231 section 5.6; RFC 8232).
 *
 *   sync.c       the phases, and stale LSPs
 *   avoidance.c  database versions, and LSPs that come back without a report
 *   trigger.c    synchronisations that pced starts
 *   speaker.c    routers that come back from another address
 */
#ifndef PCED_LSP_REPORT_SYNC_H
#define PCED_LSP_REPORT_SYNC_H

#include "pced/lsp/lsp.h"

/* sync.c.  When the session has come up. */
void sync_begin(struct peer *peer);

/* Whether the phase allows the report, which may be the end marker; and that it has been taken. */
MUST_CHECK bool sync_admit_report(struct peer *peer, const struct pcep_lsp_group *report,
				  struct pcep_fault *fault);
void sync_note_report(struct lsp *lsp, const struct pcep_lsp_group *report);

/* At the end marker: what is still stale goes, and the rest may be moved. */
void sync_finish(struct peer *peer);

/* The last half of that. */
void sync_resume(struct peer *peer);

/* When the session has ended: its LSPs become stale, and the state timeout starts. */
void sync_lose_session(struct peer *peer);
void sync_make_stale(struct lsp *lsp);
void sync_start_state_timer(struct peer *peer);

/* Returns how many have gone. */
size_t sync_purge_stale(struct peer *peer);

/* For the peer's timers. */
void sync_expire_state(struct peer *peer);
void sync_end_settling(struct peer *peer);

/* avoidance.c.  Adds to pced's Open for that address. */
void sync_offer(const struct daemon *daemon, const struct addr *addr,
		struct pcep_capabilities *local);

/* Sets the kind that the two Opens call for.  False if it has ended the session. */
MUST_CHECK bool avoidance_choose_kind(struct peer *peer);

MUST_CHECK bool avoidance_check_version(const struct peer *peer,
					const struct pcep_lsp_group *report,
					struct pcep_fault *fault);
void avoidance_take_version(struct peer *peer, const struct pcep_lsp_group *report);

/* Forgets the updates of the last session that the router has not mentioned. */
void avoidance_drop_updates(struct peer *peer);

/* The LSP that a report is about, if the session knows its PLSP-ID. */
struct lsp *sync_identify(struct peer *peer, const struct pcep_lsp_group *report);

/* trigger.c */
MUST_CHECK bool sync_desk_init(struct lsps *lsps);
void sync_desk_free(struct lsps *lsps);

/* For an operator.  They return once the question is on its way. */
MUST_CHECK bool sync_repeat(struct peer *peer, struct error *error);
MUST_CHECK bool sync_repeat_lsp(struct lsp *lsp, struct error *error);

/* Whether a PCErr was about the synchronisation.  `srp_id` is 0 if it names none. */
bool sync_take_error(struct peer *peer, uint32_t srp_id, unsigned error);

void trigger_await_turn(struct peer *peer);
void trigger_end(struct peer *peer);
void trigger_time_out(struct peer *peer);

/* Every path is in doubt until it is reported again.  The second returns how many LSPs went. */
void trigger_doubt_paths(struct peer *peer);
size_t trigger_purge_doubted(struct peer *peer);

/* speaker.c.  When the Open has come; it may refuse the session. */
void speaker_meet(struct peer *peer);
void speaker_forget(struct peer *peer);

/* For a peer of an earlier run.  False without memory. */
MUST_CHECK bool speaker_restore(struct peer *peer, const uint8_t *bytes, uint8_t length);

/* What the router had at its former address goes: the LSP of that name, or all. */
void speaker_supersede(struct peer *peer, const char *name);
size_t speaker_supersede_all(struct peer *peer);

#endif
