/*
 * How other parts of the daemon follow LSPs and add to them.  A part embeds a struct lsp_extension,
 * sets the callbacks that it needs, and registers it.  No callback may free an LSP or an intent.
 */
#ifndef PCED_LSP_EXTENSION_H
#define PCED_LSP_EXTENSION_H

#include "pced/lsp/lsp.h"
#include "pcep/build.h"

struct lsps;

enum lsp_event {
	LSP_EVENT_REPORTED, /* a report has been taken in */
	LSP_EVENT_BOOKED,   /* its paths, or the links that they lead over, may have changed */
	LSP_EVENT_STALE,
	LSP_EVENT_STUCK,   /* it needs a path, and there is none */
	LSP_EVENT_REMOVED, /* it is about to be freed, as all are when the daemon stops */
};

enum intent_event {
	INTENT_EVENT_CHANGED, /* in its specification or its progress */
	INTENT_EVENT_REMOVED, /* for good; not when the daemon stops */
};

enum network_event {
	NETWORK_EVENT_TOPOLOGY,
	NETWORK_EVENT_BANDWIDTH, /* some has come free */
};

/* In the order in which they come in a message. */
enum lsp_place {
	LSP_PLACE_LSP_TLVS,     /* in the LSP object, after the name */
	LSP_PLACE_ASSOCIATIONS, /* before the ERO of a PCUpd, and after that of a PCInitiate */
	LSP_PLACE_LSPA_TLVS,    /* only if there is an LSPA */
	LSP_PLACE_END,
};

struct lsp_extension {
	struct list entry;

	void (*lsp_changed)(struct lsp_extension *self, struct lsp *lsp, enum lsp_event event);
	void (*intent_changed)(struct lsp_extension *self, struct intent *intent,
			       enum intent_event event);
	void (*network_changed)(struct lsp_extension *self, enum network_event event);

	/*
	 * Sees each sound report first, the end marker too; `lsp` is NULL unless the session knows
	 * the PLSP-ID.  To refuse it, sets the fault and returns false.
	 */
	bool (*vet_report)(struct lsp_extension *self, struct peer *peer, struct lsp *lsp,
			   const struct pcep_lsp_group *report, struct pcep_fault *fault);

	/* Reads a report whose terms and path the LSP has taken.  False without memory. */
	bool (*read_report)(struct lsp_extension *self, struct lsp *lsp,
			    const struct pcep_lsp_group *report);

	/* Adds to a PCUpd or PCInitiate, as `b->type` says.  One without a path takes only
	 * associations. */
	void (*put)(struct lsp_extension *self, const struct lsp *lsp, enum lsp_place place,
		    struct pcep_builder *b);

	/*
	 * Asked when it is an LSP's turn to be repaired or reoptimised.  An extension that computes
	 * it with others returns true, and in time calls lsp_send_path() or lsp_leave_stuck().  Its
	 * job goes in that lane, and counts among the schedule's running ones of that rank.
	 */
	bool (*compute)(struct lsp_extension *self, struct lsp *lsp, unsigned rank,
			struct lane *lane);

	/* Frees an attachment of an LSP that is going. */
	void (*release)(struct lsp_extension *self, struct lsp_attachment *attachment);
};

/*
 * An extension's state for one LSP; it is embedded in a struct of the extension's own.  It is not
 * stored, so after a restart the LSP's router is made to synchronise in full.
 */
struct lsp_attachment {
	struct lsp_attachment *next;
	struct lsp_extension *owner;
};

/* It must outlive the LSPs, or be taken out with list_remove() once it has no attachments. */
void lsps_extend(struct lsps *lsps, struct lsp_extension *extension);

void lsp_attach(struct lsp *lsp, struct lsp_extension *owner, struct lsp_attachment *attachment);

/* NULL if the LSP has none of that owner's. */
struct lsp_attachment *lsp_attachment(const struct lsp *lsp, const struct lsp_extension *owner);

/* Takes it out, and has its owner release it. */
void lsp_detach(struct lsp *lsp, struct lsp_attachment *attachment);
void lsp_detach_all(struct lsp *lsp);

/* These ask each extension in turn. */
void lsp_announce(struct lsp *lsp, enum lsp_event event);
void intent_announce(struct lsps *lsps, struct intent *intent, enum intent_event event);
void network_announce(struct lsps *lsps, enum network_event event);
MUST_CHECK bool extensions_vet_report(struct peer *peer, struct lsp *lsp,
				      const struct pcep_lsp_group *report,
				      struct pcep_fault *fault);
MUST_CHECK bool extensions_read_report(struct lsp *lsp, const struct pcep_lsp_group *report);
void extensions_put(const struct lsp *lsp, enum lsp_place place, struct pcep_builder *b);
bool extensions_compute(struct lsp *lsp, unsigned rank, struct lane *lane);

#endif
