/* Between intents and the rest of lsp/. */
#ifndef PCED_LSP_INTENT_LIFE_H
#define PCED_LSP_INTENT_LIFE_H

#include "pced/lsp/intent/policy.h"

/* A router that ends so many sessions rather than delete an LSP is left alone. */
#define INTENT_MAX_LOST_SESSIONS 3

struct intents {
	struct table by_name;
	struct list all;

	/* Those that have no LSP on a session, or have yet to be sent: reviewed, or to be so. */
	struct list unsettled, due;
	struct event *review;
	bool awaits_removal; /* one of them waits for some other LSP to go */
	struct lsp_extension policy;
};

/* intent.c */
MUST_CHECK bool intents_init(struct lsps *lsps);
void intents_free(struct lsps *lsps);

/* Once a deleted intent has no LSP left: frees it, and starts its successor. */
void intent_finish(struct intent *intent);
void intent_changed(struct intent *intent);

/* spec.c.  False or NULL without memory. */
MUST_CHECK bool intent_set_spec(struct intent *intent, const struct intent_spec *spec);
struct demand *intent_demand(const struct intent *intent, const struct peer *peer);

/* Whether an update can take an LSP from the one to the other; and whether it need be sent. */
bool intent_specs_share_lsp(const struct intent_spec *a, const struct intent_spec *b);
bool intent_specs_signal_alike(const struct intent_spec *a, const struct intent_spec *b);

/* head_ends.c.  Gives each unsettled intent its peer and its LSP, if it can have them. */
void intents_review(struct lsps *lsps);
void intents_review_soon(struct lsps *lsps);

/* The same for those alone that have changed, so that an edit does not cost more for the rest. */
void intents_review_due(struct lsps *lsps);
void intent_unsettle(struct intent *intent);

/* life.c.  Makes the LSP the intent's, or its router's own again. */
void intent_bind(struct intent *intent, struct lsp *lsp);
void intent_unbind(struct intent *intent);

/* Whether an LSP of its name, with these flags, is the one that it created. */
bool intent_is_its_lsp(const struct intent *intent, unsigned lsp_flags);

/* Whether one that ends there is known to be another; and both questions, for a reported LSP. */
bool intent_rules_out(const struct intent *intent, const struct addr *destination);
bool intent_owns(const struct intent *intent, const struct lsp *lsp, struct error *why);

/* For the reconciler.  intent_pursue() sends the deletion or adoption that is due. */
void intent_pursue(struct intent *intent);
bool intent_wants_path(const struct intent *intent);
bool intent_is_unsent(const struct intent *intent);

/* What happens to LSPs, an intent's or not. */
void intents_meet_lsp(struct lsp *lsp, bool is_bandwidth_news);
void intents_lose_lsp(struct lsp *lsp);
void intent_note_sent(struct intent *intent);
void intent_note_confirmed(struct intent *intent);
void intent_note_removal(struct intent *intent);
void intent_lose_session(struct intent *intent);

#endif
