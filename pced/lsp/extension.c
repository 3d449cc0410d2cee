#include "pced/lsp/extension.h"

#include "pced/api/events/events.h"
#include "pced/daemon.h"

static struct lsp_extension *
extension_at(struct list *entry)
{
	return CONTAINER_OF(entry, struct lsp_extension, entry);
}

void
lsps_extend(struct lsps *lsps, struct lsp_extension *extension)
{
	list_append(&lsps->extensions, &extension->entry);
}

void
lsp_attach(struct lsp *lsp, struct lsp_extension *owner, struct lsp_attachment *attachment)
{
	*attachment = (struct lsp_attachment){ lsp->attachments, owner };
	lsp->attachments = attachment;
}

struct lsp_attachment *
lsp_attachment(const struct lsp *lsp, const struct lsp_extension *owner)
{
	struct lsp_attachment *attachment = lsp->attachments;

	while (attachment && attachment->owner != owner)
		attachment = attachment->next;
	return attachment;
}

void
lsp_detach(struct lsp *lsp, struct lsp_attachment *attachment)
{
	struct lsp_attachment **place = &lsp->attachments;

	while (*place != attachment)
		place = &(*place)->next;
	*place = attachment->next;
	attachment->owner->release(attachment->owner, attachment);
}

void
lsp_detach_all(struct lsp *lsp)
{
	while (lsp->attachments)
		lsp_detach(lsp, lsp->attachments);
}

void
lsp_announce(struct lsp *lsp, enum lsp_event event)
{
	events_note_lsp(lsp);
	list_each(entry, &lsps_of(lsp)->extensions)
		if (extension_at(entry)->lsp_changed)
			extension_at(entry)->lsp_changed(extension_at(entry), lsp, event);
}

void
intent_announce(struct lsps *lsps, struct intent *intent, enum intent_event event)
{
	list_each(entry, &lsps->extensions)
		if (extension_at(entry)->intent_changed)
			extension_at(entry)->intent_changed(extension_at(entry), intent, event);
}

void
network_announce(struct lsps *lsps, enum network_event event)
{
	list_each(entry, &lsps->extensions)
		if (extension_at(entry)->network_changed)
			extension_at(entry)->network_changed(extension_at(entry), event);
}

bool
extensions_vet_report(struct peer *peer, struct lsp *lsp, const struct pcep_lsp_group *report,
		      struct pcep_fault *fault)
{
	list_each(entry, &peer->daemon->lsps.extensions) {
		struct lsp_extension *extension = extension_at(entry);

		if (extension->vet_report &&
		    !extension->vet_report(extension, peer, lsp, report, fault))
			return false;
	}
	return true;
}

bool
extensions_read_report(struct lsp *lsp, const struct pcep_lsp_group *report)
{
	list_each(entry, &lsps_of(lsp)->extensions) {
		struct lsp_extension *extension = extension_at(entry);

		if (extension->read_report && !extension->read_report(extension, lsp, report))
			return false;
	}
	return true;
}

void
extensions_put(const struct lsp *lsp, enum lsp_place place, struct pcep_builder *b)
{
	list_each(entry, &lsps_of(lsp)->extensions)
		if (extension_at(entry)->put)
			extension_at(entry)->put(extension_at(entry), lsp, place, b);
}

bool
extensions_compute(struct lsp *lsp, unsigned rank, struct lane *lane)
{
	list_each(entry, &lsps_of(lsp)->extensions)
		if (extension_at(entry)->compute &&
		    extension_at(entry)->compute(extension_at(entry), lsp, rank, lane))
			return true;
	return false;
}
