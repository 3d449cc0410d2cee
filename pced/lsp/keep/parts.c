/* What extensions add to the record of an LSP or a peer.  A part that none claims is dropped. */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"

static struct lsp_extension *
extension_at(struct list *entry)
{
	return CONTAINER_OF(entry, struct lsp_extension, entry);
}

static bool
add_part(struct kept_parts *parts, const char *owner, const struct writer *saved,
	 struct arena *arena)
{
	struct kept_part *items = arena_alloc(arena, parts->count + 1, sizeof(*items));
	const uint8_t *bytes = arena_copy(arena, saved->bytes, saved->length, 1);

	if (!items || !bytes)
		return false;
	if (parts->count)
		memcpy(items, parts->items, parts->count * sizeof(*items));
	items[parts->count++] = (struct kept_part){ owner, { bytes, saved->length } };
	parts->items = items;
	return true;
}

bool
parts_save(struct keeper *keeper, const struct peer *peer, const struct lsp *lsp,
	   struct kept_parts *parts)
{
	struct writer *saved = &keeper->record;

	list_each(entry, &keeper->daemon->lsps.extensions) {
		struct lsp_extension *extension = extension_at(entry);

		if (lsp && extension->save_lsp)
			extension->save_lsp(extension, lsp, saved);
		if (!lsp && extension->save_peer)
			extension->save_peer(extension, peer, saved);
		if (saved->failed || (saved->length && !add_part(parts, extension->stored_as, saved,
								 &keeper->scratch)))
			return false;
		wr_rewind(saved, 0);
	}
	return true;
}

static bool
load_part(struct peer *peer, struct lsp *lsp, const struct kept_part *part, struct error *error)
{
	list_each(entry, &peer->daemon->lsps.extensions) {
		struct lsp_extension *extension = extension_at(entry);

		if (!extension->stored_as || strcmp(extension->stored_as, part->owner) != 0)
			continue;
		if (lsp && extension->load_lsp)
			return extension->load_lsp(extension, lsp, part->bytes, error);
		if (!lsp && extension->load_peer)
			return extension->load_peer(extension, peer, part->bytes, error);
	}
	return true;
}

bool
parts_load(struct peer *peer, struct lsp *lsp, struct kept_parts parts, struct error *error)
{
	for (size_t i = 0; i < parts.count; i++)
		if (parts.items[i].owner && !load_part(peer, lsp, &parts.items[i], error))
			return error_locate(error, "%s", parts.items[i].owner);
	return true;
}
