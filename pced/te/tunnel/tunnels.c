/* The tunnels by name: their edits, the events that make them due, and the start. */
#include <string.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/lsp/keep/waiters.h"
#include "pced/te/globals/owners.h"
#include "pced/te/tunnel/tunnel.h"

#define TURN_US 2000

struct tunnel *
tunnel_find(const struct tunnels *tunnels, const char *name)
{
	return table_get(&tunnels->by_name, name, strlen(name));
}

struct tunnel *
tunnel_walk_next(struct tunnel_walk *walk, struct tunnels *tunnels)
{
	struct list *entry;

	if (!walk->next) {
		walk->next = tunnels->all.next;
		list_append(&tunnels->walks, &walk->entry);
	}
	entry = walk->next;
	if (entry == &tunnels->all)
		return NULL;
	walk->next = entry->next;
	return CONTAINER_OF(entry, struct tunnel, entry);
}

void
tunnel_walk_end(struct tunnel_walk *walk)
{
	list_remove(&walk->entry);
}

void
tunnel_mark_due(struct tunnel *tunnel)
{
	struct tunnels *tunnels = tunnel->tunnels;

	if (list_is_empty(&tunnels->due))
		timer_set(tunnels->turn, 0);
	if (!list_is_linked(&tunnel->among_due))
		list_append(&tunnels->due, &tunnel->among_due);
}

static void
set_action(struct tunnel *tunnel, enum tunnel_action action)
{
	tunnel->tunnels->actions_due -= tunnel->action != ACTION_NONE;
	tunnel->tunnels->actions_due += action != ACTION_NONE;
	tunnel->action = (uint8_t)action;
}

bool
tunnels_act(struct tunnels *tunnels, enum tunnel_action action, store_callback *done,
	    void *argument)
{
	if (done && !waiters_add(&tunnels->waiters, done, argument))
		return false;
	list_each(entry, &tunnels->all) {
		set_action(CONTAINER_OF(entry, struct tunnel, entry), action);
		tunnel_mark_due(CONTAINER_OF(entry, struct tunnel, entry));
	}
	timer_set(tunnels->turn, 0);
	return true;
}

bool
tunnels_are_busy(const struct tunnels *tunnels)
{
	return tunnels && !(list_is_empty(&tunnels->due) && list_is_empty(&tunnels->to_survey));
}

/* What was vetted can still fail here, after a change of the settings or the globals. */
static void
read_plan(struct tunnel *tunnel, const struct yang_data *data)
{
	struct tunnels *tunnels = tunnel->tunnels;
	struct te_reader reader = { .arena = &tunnels->scratch };

	survey_forget(tunnel);
	company_leave(tunnel);
	plan_free(&tunnel->plan);
	free(tunnel->fault);
	tunnel->fault = NULL;
	plan_read(&reader, tunnels->daemon, &tunnels->daemon->te_globals, data, &tunnel->plan);
	list_remove(&tunnel->among_users);
	if (!te_reader_finish(&reader, data) || !(company_join(tunnel) || te_no_memory(&reader))) {
		plan_free(&tunnel->plan);
		tunnel->fault = strdup(reader.error.text);
		log_warning("tunnel %s is left as it is: %s", tunnel->name, reader.error.text);
	}
	if (tunnel->plan.uses.count || !tunnel->plan.path_count)
		list_append(&tunnels->users, &tunnel->among_users);
	arena_reset(&tunnels->scratch);
	tunnel_each_leg(leg, tunnel) {
		leg_recall(leg);
		leg->is_outdated = true;
		leg->is_released |= tunnel->is_edited;
	}
	tunnel->must_be_read = tunnel->is_edited = false;
}

static void
on_turn(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct tunnels *tunnels = argument;
	uint64_t end = clock_us() + TURN_US;

	for (struct list *entry; clock_us() < end && (entry = list_pop(&tunnels->due));) {
		struct tunnel *tunnel = CONTAINER_OF(entry, struct tunnel, among_due);
		struct error ignored;

		if (tunnel->must_be_read)
			read_plan(tunnel, tunnel->plan.data);
		if (tunnel->action && !tunnel_act(tunnel, tunnel->action, &ignored))
			log_debug("tunnel %s: %s", tunnel->name, ignored.text);
		set_action(tunnel, ACTION_NONE);
		tunnel_steer(tunnel);
	}
	if (!tunnels->actions_due)
		waiters_release(&tunnels->waiters, NULL);
	if (!list_is_empty(&tunnels->due))
		timer_set(tunnels->turn, 0);
}

static struct tunnel *
create(struct tunnels *tunnels, const char *name)
{
	size_t length = strlen(name);
	struct tunnel *tunnel = calloc(1, sizeof(*tunnel) + length + 1);

	if (tunnel)
		memcpy(tunnel->name, name, length + 1);
	if (!tunnel || !table_put(&tunnels->by_name, tunnel->name, length, tunnel)) {
		free(tunnel);
		log_error("tunnel %s: out of memory; it takes effect with its next edit", name);
		return NULL;
	}
	tunnel->tunnels = tunnels;
	tunnel->changed_ms = clock_wall_ms();
	tunnel->first_choice = te_kept_claim(&tunnels->daemon->te_kept, name);
	tunnel_each_leg(leg, tunnel)
		leg->tunnel = tunnel;
	list_append(&tunnels->all, &tunnel->entry);
	return tunnel;
}

/* Its intents stay. */
static void
destroy(struct tunnel *tunnel)
{
	list_each(entry, &tunnel->tunnels->walks) {
		struct tunnel_walk *walk = CONTAINER_OF(entry, struct tunnel_walk, entry);

		if (walk->next == &tunnel->entry)
			walk->next = tunnel->entry.next;
	}
	tunnel_each_leg(leg, tunnel) {
		if (leg->intent)
			leg->intent->leg = NULL;
		free(leg->fault);
	}
	survey_forget(tunnel);
	company_leave(tunnel);
	set_action(tunnel, ACTION_NONE);
	table_remove(&tunnel->tunnels->by_name, tunnel->name, strlen(tunnel->name));
	list_remove(&tunnel->entry);
	list_remove(&tunnel->among_due);
	list_remove(&tunnel->among_rivals);
	list_remove(&tunnel->among_users);
	event_destroy(tunnel->timer);
	plan_free(&tunnel->plan);
	free(tunnel->fault);
	free(tunnel->first_choice);
	free(tunnel);
}

static void
apply(struct daemon *daemon, const struct datastore_change *change)
{
	struct tunnels *tunnels = daemon->tunnels;
	const char *name = yang_text(change->after ? change->after : change->before, "name");
	struct tunnel *tunnel = tunnel_find(tunnels, name);

	if (change->after && (tunnel || (tunnel = create(tunnels, name)))) {
		tunnel->is_edited = tunnels->has_started;
		tunnel->reoptimises_at = 0;
		read_plan(tunnel, change->after);
		if (tunnels->has_started)
			tunnel_steer(tunnel);
	} else if (tunnel) {
		tunnel_each_leg(leg, tunnel)
			leg_withdraw(leg);
		destroy(tunnel);
	}
}

/* An intent outlives its tunnel if pced died between storing the one deletion and the other. */
static void
settle(struct daemon *daemon)
{
	struct tunnels *tunnels = daemon->tunnels;

	if (tunnels->has_started)
		return;
	tunnels->has_started = true;
	for (struct intent *intent = intent_next(&daemon->lsps, NULL), *next; intent;
	     intent = next) {
		const struct intent_note *note = leg_note_of(intent);
		struct tunnel *tunnel = note ? tunnel_find(tunnels, note->tunnel) : NULL;

		next = intent_next(&daemon->lsps, intent);
		if (tunnel && note->leg < LEGS && !tunnel->legs[note->leg].intent)
			leg_adopt(tunnel, intent);
		else if (note)
			intent_delete(intent);
	}
	list_each(entry, &tunnels->all)
		tunnel_steer(CONTAINER_OF(entry, struct tunnel, entry));
}

/* Clashes that only the edit or a change of path brings about show in the state. */
static bool
vet_name(struct daemon *daemon, const struct datastore_view *candidate, const struct plan *plan,
	 const struct tunnel_path *path, struct yang_report *report)
{
	struct writer name = { 0 };
	const struct intent *intent;
	const struct tunnel *owner;

	leg_write_name(&name, plan, LEG_WORKING, path);
	intent = intent_find(&daemon->lsps, wr_text(&name));
	wr_free(&name);
	owner = intent && intent->leg ? intent->leg->tunnel : NULL;
	if (!owner || path->is_compute_only || yang_is(plan->data, "name", owner->name) ||
	    datastore_find(candidate, &tunnel_owner, (const char *[]){ owner->name }) !=
		    owner->plan.data)
		return true;
	return yang_fail(report, path->data ? path->data : plan->data,
			 "tunnel %s has an LSP named %s already", owner->name, intent->name);
}

/*
 * As the standard's leafref demands.  But until the topology files are read nobody knows their
 * names, and a tunnel whose name they have dropped must stay open to edits.
 */
static bool
vet_uses(const struct daemon *daemon, const struct plan *plan, const struct tunnel_path *path,
	 struct yang_report *report)
{
	const struct tunnel *present;

	if (!path->is_undefined || !daemon->ledger.snapshot)
		return true;
	present = tunnel_find(daemon->tunnels, yang_text(plan->data, "name"));
	if (present)
		plan_each_path(each, &present->plan)
			if (each->is_undefined)
				return true;
	return yang_refuse(report, YANG_FAULT_DANGLING, path->data ? path->data : plan->data, "%s",
			   path->finding.why);
}

static bool
vet(struct daemon *daemon, const struct datastore_view *candidate,
    const struct datastore_change *change, struct yang_report *report)
{
	struct te_reader reader = { .arena = &daemon->tunnels->scratch };
	struct te_globals globals = te_globals_of(daemon, candidate);
	struct plan plan;
	bool ok;

	if (!change->after)
		return true;
	plan_read(&reader, daemon, &globals, change->after, &plan);
	ok = te_reader_finish(&reader, change->after) || te_reader_report(&reader, report);
	plan_each_path(path, &plan)
		ok = ok && vet_uses(daemon, &plan, path, report) &&
		     vet_name(daemon, candidate, &plan, path, report);
	plan_free(&plan);
	arena_reset(&daemon->tunnels->scratch);
	return ok;
}

const struct datastore_owner tunnel_owner = { "/ietf-te:te/tunnels/tunnel", vet, apply, settle };

static bool
uses(const struct tunnel *tunnel, uint64_t use)
{
	vec_each(each, &tunnel->plan.uses)
		if (*each == use)
			return true;
	return !tunnel->plan.path_count;
}

static void
read_again(struct tunnel *tunnel, bool is_edited)
{
	tunnel->must_be_read = true;
	tunnel->is_edited |= is_edited;
	tunnel_mark_due(tunnel);
}

static void
on_global(void *argument, enum te_global_kind kind, const char *name)
{
	struct tunnels *tunnels = argument;
	uint64_t use = name ? plan_use(kind, name) : 0;

	if (!name) {
		list_each(entry, &tunnels->all)
			read_again(CONTAINER_OF(entry, struct tunnel, entry), false);
		return;
	}
	list_each(entry, &tunnels->users) {
		struct tunnel *tunnel = CONTAINER_OF(entry, struct tunnel, among_users);

		if (uses(tunnel, use))
			read_again(tunnel, true);
	}
}

/* What is found for its other paths depends on where this one leads, and on what it books. */
static void
on_lsp(UNUSED struct lsp_extension *self, struct lsp *lsp, enum lsp_event event)
{
	struct tunnel *tunnel = lsp->intent && lsp->intent->leg ? lsp->intent->leg->tunnel : NULL;

	if (!tunnel)
		return;
	if (event == LSP_EVENT_BOOKED || event == LSP_EVENT_REMOVED) {
		survey_forget(tunnel);
		company_alert(tunnel);
	}
	tunnel_mark_due(tunnel);
}

static void
on_intent(UNUSED struct lsp_extension *self, struct intent *intent, enum intent_event event)
{
	if (!intent->leg)
		return;
	tunnel_mark_due(intent->leg->tunnel);
	if (event == INTENT_EVENT_REMOVED)
		intent->leg->intent = NULL;
}

static void
on_network(struct lsp_extension *self, enum network_event event)
{
	struct tunnels *tunnels = CONTAINER_OF(self, struct tunnels, extension);

	if (event == NETWORK_EVENT_TOPOLOGY)
		surveys_follow_topology(tunnels);
	else
		surveys_follow_bandwidth(tunnels);
}

bool
tunnels_open(struct daemon *daemon, struct error *error)
{
	struct tunnels *tunnels = daemon->tunnels = calloc(1, sizeof(*tunnels));

	if (!tunnels)
		return error_no_memory(error);
	tunnels->daemon = daemon;
	list_init(&tunnels->all);
	list_init(&tunnels->users);
	list_init(&tunnels->rivals);
	list_init(&tunnels->walks);
	list_init(&tunnels->due);
	list_init(&tunnels->waiters);
	tunnels->extension = (struct lsp_extension){ .lsp_changed = on_lsp,
						     .intent_changed = on_intent,
						     .network_changed = on_network };
	lsps_extend(&daemon->lsps, &tunnels->extension);
	daemon->te_globals.changed = on_global;
	daemon->te_globals.argument = tunnels;
	tunnels->turn = evtimer_new(daemon->loop, on_turn, tunnels);
	return (surveys_init(tunnels) && tunnels->turn) || error_no_memory(error);
}

void
tunnels_close(struct tunnels *tunnels)
{
	if (!tunnels)
		return;
	waiters_dismiss(&tunnels->waiters);
	list_each(entry, &tunnels->all)
		destroy(CONTAINER_OF(entry, struct tunnel, entry));
	list_each(entry, &tunnels->walks)
		list_remove(entry);
	list_remove(&tunnels->extension.entry);
	list_remove(&tunnels->lane.entry);
	tunnels->daemon->te_globals.changed = NULL;
	tunnels->daemon->tunnels = NULL;
	table_free(&tunnels->by_name);
	table_free(&tunnels->circles);
	arena_free(&tunnels->scratch);
	event_destroy(tunnels->turn);
	event_destroy(tunnels->next_survey);
	event_destroy(tunnels->retry);
	free(tunnels);
}
