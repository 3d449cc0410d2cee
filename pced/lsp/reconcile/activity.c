/* An LSP's timer, and the back-off after its router has failed it. */
#include <string.h>

#include "pced/daemon.h"
#include "pced/lsp/lsps.h"
#include "pced/lsp/reconcile/reconcile.h"

/* Beyond this, a pause of even a millisecond would outlast any setting. */
#define MAX_DOUBLINGS 30

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct lsp *lsp = argument;

	if (lsp_is_updating(lsp) || lsp_operation(lsp)) {
		lsp_time_out(lsp);
	} else if (lsp_is_pausing(lsp)) {
		lsp->activity->retry = LSP_MAY_TRY;
		lsp->activity->could_not_yield = 0;
		if (lsp_traits(lsp)->bandwidth)
			schedule_offer_bandwidth(lsps_of(lsp));
		lsp_reconcile(lsp);
	}
}

struct lsp_activity *
lsp_activity(struct lsp *lsp)
{
	struct lsp_activity *activity = lsp->activity;

	if (activity)
		return activity;
	activity = calloc(1, sizeof(*activity));
	if (activity)
		activity->timer = evtimer_new(lsp->peer->daemon->loop, on_timer, lsp);
	if (!activity || !activity->timer) {
		free(activity);
		lsp_fail_memory(lsp);
		return NULL;
	}
	activity->lsp = lsp;
	return lsp->activity = activity;
}

void
activity_set_text(char **place, const char *text)
{
	char *copy = text ? strdup(text) : NULL;

	free(*place);
	*place = copy;
}

void
lsp_free_activity(struct lsp *lsp)
{
	struct lsp_activity *activity = lsp->activity;

	if (!activity)
		return;
	list_remove(&activity->awaiting);
	event_free(activity->timer);
	free(activity->failure);
	free(activity->obstacle);
	free(activity->cause);
	free(activity);
	lsp->activity = NULL;
}

void
lsp_trim_activity(struct lsp *lsp)
{
	const struct lsp_activity *activity = lsp->activity;

	if (activity && activity->retry == LSP_MAY_TRY && !activity->doublings &&
	    !activity->operation && !activity->control_requests_left && !activity->failure &&
	    !activity->obstacle && !activity->cause && !activity->preemption &&
	    !activity->evictor && !activity->could_not_yield && !lsp_is_updating(lsp))
		lsp_free_activity(lsp);
}

void
lsp_pause(struct lsp *lsp)
{
	const struct lsp_settings *settings = &lsps_of(lsp)->settings;
	struct lsp_activity *activity = lsp_activity(lsp);
	uint64_t first = MIN(settings->first_pause_ms, UINT32_MAX);

	if (!activity)
		return;
	activity->doublings = MIN(activity->doublings, MAX_DOUBLINGS);
	activity->retry = LSP_PAUSING;
	timer_set(activity->timer, MIN(first << activity->doublings, settings->longest_pause_ms));
	activity->doublings++;
}

bool
lsp_is_pausing(const struct lsp *lsp)
{
	return lsp->activity && lsp->activity->retry == LSP_PAUSING;
}

/* An update that is still on its way has not failed, and may be overtaken at once. */
bool
lsp_must_pause(struct lsp *lsp)
{
	if (lsp->activity && lsp->activity->retry == LSP_HAS_TRIED && !lsp_is_updating(lsp))
		lsp_pause(lsp);
	return lsp_is_pausing(lsp);
}

void
lsp_forget_failures(struct lsp *lsp)
{
	struct lsp_activity *activity = lsp->activity;

	lsp->has_failed_setup = false;
	if (!activity || lsp_is_updating(lsp) || activity->operation)
		return;
	evtimer_del(activity->timer);
	activity->retry = LSP_MAY_TRY;
	activity->doublings = activity->vain_preemptions = 0;
	activity_set_text(&activity->failure, NULL);
	lsp_trim_activity(lsp);
}
