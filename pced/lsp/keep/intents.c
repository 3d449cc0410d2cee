/* An intent is one record with its progress and its successor, so that they change together. */
#include "pced/daemon.h"
#include "pced/lsp/keep/keeper.h"

static bool
save(struct keeper *keeper, struct keep_entry *entry)
{
	const struct intent *intent = CONTAINER_OF(entry, struct intent, kept);
	struct kept_intent kept = {
		.name = intent->name,
		.spec = intent->spec,
		.progress = intent->progress,
		.has_successor = intent->successor != NULL,
	};

	if (intent->successor)
		kept.successor = intent->successor->spec;
	record_write(&keeper->record, &kept_intent_shape, &kept);
	return true;
}

static bool
load(struct keeper *keeper, struct record_bytes record, struct keep_entry **entry,
     struct error *error)
{
	struct lsps *lsps = &keeper->daemon->lsps;
	struct kept_intent kept;
	struct intent *earlier;

	if (!record_read(record, &kept_intent_shape, &keeper->scratch, &kept, error))
		return false;
	if (!kept.name)
		return error_set(error, "it has no name");
	earlier = intent_find(lsps, kept.name);
	if (earlier)
		intent_abandon(earlier);
	if (!intent_restore(lsps, kept.name, &kept.spec, kept.progress,
			    kept.has_successor ? &kept.successor : NULL))
		return error_no_memory(error);
	*entry = &intent_find(lsps, kept.name)->kept;
	return true;
}

const struct keep_collection keep_intents = { "intents", save, load };
