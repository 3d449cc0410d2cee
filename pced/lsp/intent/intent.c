/* The intents by name, and what an operator can do with them. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/intent/life.h"
#include "pced/lsp/reconcile/reconcile.h"

struct intent *
intent_find(const struct lsps *lsps, const char *name)
{
	return table_get(&lsps->intents->by_name, name, strlen(name));
}

struct intent *
intent_next(const struct lsps *lsps, const struct intent *previous)
{
	struct list *entry = previous ? previous->entry.next : lsps->intents->all.next;

	return entry == &lsps->intents->all ? NULL : CONTAINER_OF(entry, struct intent, entry);
}

void
intent_changed(struct intent *intent)
{
	intent_announce(intent->lsps, intent, INTENT_EVENT_CHANGED);
}

static void
destroy(struct intent *intent)
{
	while (intent) {
		struct intent *successor = intent->successor;

		list_remove(&intent->entry);
		list_remove(&intent->among_unsettled);
		arena_free(&intent->arena);
		free(intent->obstacle);
		free(intent->first_choice);
		free(intent);
		intent = successor;
	}
}

static struct intent *
make(struct lsps *lsps, const char *name, const struct intent_spec *spec)
{
	size_t size = strlen(name) + 1;
	struct intent *intent = calloc(1, sizeof(*intent) + size);

	if (!intent)
		return NULL;
	intent->lsps = lsps;
	memcpy(intent->name, name, size);
	if (intent_set_spec(intent, spec))
		return intent;
	free(intent);
	return NULL;
}

static bool
create(struct lsps *lsps, const char *name, const struct intent_spec *spec,
       struct intent_progress progress)
{
	struct intent *intent = make(lsps, name, spec);

	if (!intent || !table_put(&lsps->intents->by_name, intent->name, strlen(name), intent)) {
		destroy(intent);
		return false;
	}
	intent->progress = progress;
	list_append(&lsps->intents->all, &intent->entry);
	intent_unsettle(intent);
	intent_changed(intent);
	return true;
}

static bool
change(struct intent *intent, const struct intent_spec *spec)
{
	bool must_be_told = !intent_specs_signal_alike(&intent->spec, spec);
	bool had_binding = intent_has_binding(&intent->spec) || intent->progress.drops_binding;

	if (!intent_set_spec(intent, spec))
		return false;
	intent->progress.drops_binding =
		had_binding && intent->progress.was_sent && !intent_has_binding(spec);
	if (must_be_told && intent->progress.was_sent) {
		intent->progress.is_unsent = true;
		intent->is_on_its_way = false;
	}
	intent_changed(intent);
	if (intent->lsp) {
		lsp_note_traits(intent->lsp);
		lsp_review(intent->lsp);
	}
	if (list_is_linked(&intent->among_unsettled))
		intent_unsettle(intent);
	return true;
}

static void
start_deletion(struct intent *intent)
{
	intent->progress.is_deleted = true;
	intent->setbacks = intent->lost_sessions = 0;
	intent_changed(intent);
	if (!intent->progress.was_sent) {
		intent_finish(intent);
	} else if (intent->lsp) {
		lsp_forget_failures(intent->lsp);
		lsp_reconcile(intent->lsp);
	}
}

static bool
replace(struct intent *intent, const struct intent_spec *spec)
{
	struct intent *successor = make(intent->lsps, intent->name, spec);

	if (!successor)
		return false;
	destroy(intent->successor);
	intent->successor = successor;
	start_deletion(intent);
	return true;
}

bool
intent_put(struct lsps *lsps, const char *name, const struct intent_spec *spec, struct error *error)
{
	struct intent *intent = intent_find(lsps, name);
	bool ok;

	if (!intent_check(lsps, name, spec, error))
		return false;
	if (!intent)
		ok = create(lsps, name, spec, (struct intent_progress){ 0 });
	else if (intent->progress.is_deleted || !intent_specs_share_lsp(&intent->spec, spec) ||
		 !intent_can_rebind(intent, spec))
		ok = replace(intent, spec);
	else
		ok = change(intent, spec);
	return ok || error_no_memory(error);
}

/* It is not checked: settings that have changed meanwhile must not lose it. */
bool
intent_restore(struct lsps *lsps, const char *name, const struct intent_spec *spec,
	       struct intent_progress progress, const struct intent_spec *successor)
{
	struct intent *intent = create(lsps, name, spec, progress) ? intent_find(lsps, name) : NULL;

	if (intent && successor)
		intent->successor = make(lsps, name, successor);
	return intent && (!successor || intent->successor);
}

void
intent_delete(struct intent *intent)
{
	destroy(intent->successor);
	intent->successor = NULL;
	start_deletion(intent);
}

bool
lsp_retry_deletion(struct lsp *lsp, struct error *error)
{
	if (!lsp->intent || !lsp->intent->progress.is_deleted)
		return error_set(error, "LSP %s is not being deleted", lsp->name);
	start_deletion(lsp->intent);
	return true;
}

/* The successor lends its specification, so that pointers to the intent stay good. */
static void
succeed(struct intent *intent)
{
	struct intent *successor = intent->successor;
	struct arena arena = intent->arena;

	intent->spec = successor->spec;
	intent->traits = successor->traits;
	intent->arena = successor->arena;
	successor->arena = arena;
	destroy(successor);
	intent->successor = NULL;
	intent->progress = (struct intent_progress){ 0 };
	intent->setbacks = intent->lost_sessions = 0;
	intent_unsettle(intent);
	intent_changed(intent);
}

void
intent_finish(struct intent *intent)
{
	if (!intent->successor) {
		intent_abandon(intent);
		return;
	}
	intent_unbind(intent);
	succeed(intent);
}

void
intent_abandon(struct intent *intent)
{
	intent_unbind(intent);
	intent_announce(intent->lsps, intent, INTENT_EVENT_REMOVED);
	table_remove(&intent->lsps->intents->by_name, intent->name, strlen(intent->name));
	destroy(intent);
}

static bool
has_failed(const struct lsp *lsp)
{
	return lsp && lsp->activity && lsp->activity->failure;
}

enum intent_state
intent_state(const struct intent *intent)
{
	const struct lsp *lsp = intent->lsp;

	if (intent->progress.is_deleted)
		return has_failed(lsp) || intent->lost_sessions ? INTENT_DELETION_FAILED
								: INTENT_DELETING;
	if (!lsp || lsp_is_stale(lsp))
		return INTENT_WAITING;
	if (lsp->is_unborn && lsp_is_updating(lsp))
		return INTENT_SENT;
	if (lsp->is_stuck && !lsp_current_path(lsp))
		return INTENT_NO_PATH;
	if (lsp->is_unborn)
		return has_failed(lsp) ? INTENT_FAILED : INTENT_WAITING;
	if (!lsp->is_delegated)
		return INTENT_ORPHANED;
	return lsp_is_up(lsp) ? INTENT_UP : INTENT_DOWN;
}

const char *
intent_state_name(enum intent_state state)
{
	static const char *const names[INTENT_STATES] = {
		[INTENT_WAITING] = "waiting",
		[INTENT_NO_PATH] = "no-path",
		[INTENT_SENT] = "sent",
		[INTENT_FAILED] = "failed",
		[INTENT_DOWN] = "down",
		[INTENT_UP] = "up",
		[INTENT_ORPHANED] = "orphaned",
		[INTENT_DELETING] = "deleting",
		[INTENT_DELETION_FAILED] = "deletion-failed",
	};

	return names[state];
}

const char *
intent_problem(const struct intent *intent)
{
	if (intent->lost_sessions && !has_failed(intent->lsp))
		return "its router ended the session rather than delete it";
	if (!intent->lsp)
		return intent->obstacle;
	return lsp_is_stale(intent->lsp) ? "its router's session has ended"
					 : lsp_problem(intent->lsp);
}

static void
on_review(UNUSED evutil_socket_t fd, UNUSED short what, void *lsps)
{
	intents_review_due(lsps);
}

bool
intents_init(struct lsps *lsps)
{
	struct intents *intents = lsps->intents = calloc(1, sizeof(*intents));

	if (!intents)
		return false;
	list_init(&intents->all);
	list_init(&intents->unsettled);
	list_init(&intents->due);
	intents->policy.put = policy_put;
	lsps_extend(lsps, &intents->policy);
	intents->review = evtimer_new(lsps->daemon->loop, on_review, lsps);
	return intents->review != NULL;
}

void
intents_free(struct lsps *lsps)
{
	struct intents *intents = lsps->intents;

	if (!intents)
		return;
	list_each(entry, &intents->all)
		destroy(CONTAINER_OF(entry, struct intent, entry));
	table_free(&intents->by_name);
	list_remove(&intents->policy.entry);
	event_destroy(intents->review);
	free(intents);
}
