#include "pced/compute/sync.h"

#include "base/clock.h"
#include "pced/compute/inquiry.h"
#include "pced/compute/slots.h"
#include "pced/daemon.h"

/* Bytes for each peer.  Beyond this sets are cancelled, and at twice as much the session ends. */
#define MAX_WEIGHT ((size_t)16 << 20)

/* How much larger an object may be in memory than on the wire. */
#define EXPANSION 16

static struct slot *
find_slot(const struct peer *peer, uint32_t id)
{
	return peer->lane.syncs ? table_get(&peer->lane.syncs->slots, &id, sizeof(id)) : NULL;
}

/* One PCErr names the requests that have come, and in REQ-MISSING TLVs those that have not. */
static void
report_missing(struct peer *peer, const struct sync *sync, const char *why)
{
	struct pcep_builder b = peer_begin(peer, PCEP_MSG_PCERR);
	bool ids_first = peer->dialect->order == PCEP_ID_FIRST;

	for (int part = 0; part < 2; part++) {
		bool is_for_ids = ids_first == (part == 0);

		if (!is_for_ids)
			pcep_put(&b, &(struct pcep_object){ .object_class = PCEP_OBJ_ERROR,
							    .type = 1,
							    .code = PCERR_MISSING_REQUEST });
		list_each(entry, &sync->slots) {
			const struct slot *slot = CONTAINER_OF(entry, struct slot, entry);
			const struct demand *demand = slot->question.demand;

			if (demand && is_for_ids)
				pcep_put_rp(&b, slot->question.reply_to.flags, slot->id,
					    demand_setup_type(demand));
			else if (!demand && !is_for_ids)
				pcep_put_tlv(&b, &(struct pcep_tlv){ .type = PCEP_TLV_REQ_MISSING,
								     .value = slot->id });
		}
	}
	pcep_end(&b);
	peer_log(peer, LOG_LEVEL_WARNING,
		 "a set of %zu requests is cancelled with %zu missing: %s; sent PCErr 7",
		 sync->count, sync->missing, why);
}

static void
refuse_each(struct peer *peer, const struct sync *sync)
{
	list_each(entry, &sync->slots) {
		const struct slot *slot = CONTAINER_OF(entry, struct slot, entry);
		struct pcep_object rp = { .object_class = PCEP_OBJ_RP, .type = 1 };
		struct pcep_tlv setup = { .type = PCEP_TLV_SETUP_TYPE };

		if (!slot->question.demand)
			continue;
		setup.value = demand_setup_type(slot->question.demand);
		rp.rp.id = slot->id;
		rp.rp.flags = slot->question.reply_to.flags;
		rp.tlvs = (struct pcep_tlvs){ &setup, 1 };
		peer_refuse(peer, &sync->fault, &rp, NULL);
	}
}

/* Only the slots of requests that are still to come remain. */
static void
cancel_sync(struct syncs *syncs, struct sync *sync, const char *why)
{
	if (sync->fault.error) {
		refuse_each(syncs->peer, sync);
	} else {
		report_missing(syncs->peer, sync, why);
		pcep_fail(&sync->fault, PCERR_MISSING_REQUEST, "its set has been cancelled");
	}
	sync->is_cancelled = true;
	ties_free(&sync->ties);
	list_each(entry, &sync->slots) {
		struct slot *slot = CONTAINER_OF(entry, struct slot, entry);

		if (slot->question.demand || slot->is_rejected)
			slot_free(syncs, slot);
	}
}

static void
on_timer(UNUSED evutil_socket_t fd, UNUSED short what, void *argument)
{
	struct syncs *syncs = argument;
	uint64_t now = clock_ms();

	list_each(entry, &syncs->all) {
		struct sync *sync = CONTAINER_OF(entry, struct sync, entry);

		if (sync->deadline > now) {
			timer_set(syncs->timer, sync->deadline - now);
			return;
		}
		if (!sync->is_cancelled && peer_is_up(syncs->peer))
			cancel_sync(syncs, sync, "the SyncTimer ran out");
		sync_free(syncs, sync);
	}
}

static struct syncs *
syncs_of(struct peer *peer)
{
	struct syncs *syncs = peer->lane.syncs;

	if (syncs || !(syncs = calloc(1, sizeof(*syncs))))
		return syncs;
	syncs->timer = evtimer_new(peer->daemon->loop, on_timer, syncs);
	if (!syncs->timer) {
		free(syncs);
		return NULL;
	}
	syncs->peer = peer;
	list_init(&syncs->all);
	list_init(&syncs->touched);
	list_init(&syncs->grouped);
	return peer->lane.syncs = syncs;
}

static struct sync *
new_sync(struct peer *peer)
{
	struct syncs *syncs = syncs_of(peer);
	struct sync *sync = syncs ? calloc(1, sizeof(*sync)) : NULL;
	uint64_t time = peer->daemon->options->sync_timer_ms;

	if (!sync)
		return NULL;
	sync->deadline = clock_ms() + time;
	list_init(&sync->slots);
	if (list_is_empty(&syncs->all))
		timer_set(syncs->timer, time);
	list_append(&syncs->all, &sync->entry);
	sync_touch(syncs, sync);
	return sync;
}

static void
drop_if_empty(struct syncs *syncs, struct sync *sync)
{
	if (sync->count == 0)
		sync_free(syncs, sync);
}

/* The id of a cancelled set's request is free for a new set. */
static struct sync *
list_id(struct peer *peer, struct sync *sync, uint32_t id)
{
	struct slot *slot = find_slot(peer, id);

	if (slot && !slot->sync->is_cancelled)
		return sync_merge(peer->lane.syncs, sync, slot->sync);
	if (slot) {
		struct sync *cancelled = slot->sync;

		slot_free(peer->lane.syncs, slot);
		drop_if_empty(peer->lane.syncs, cancelled);
	}
	return slot_new(peer->lane.syncs, sync, id, true) ? sync : NULL;
}

bool
syncs_add_svec(struct peer *peer, const struct pcep_object *svec, uint16_t objective,
	       const struct pcep_fault *fault)
{
	struct tie tie = { .flags = svec->svec.flags, .objective = objective };
	struct sync *sync = new_sync(peer);

	vec_each(id, &svec->svec.request_ids) {
		sync = sync ? list_id(peer, sync, *id) : NULL;
		if (sync && tie.ids.count <= AGENDA_MAX && !vec_push(&tie.ids, *id))
			sync = NULL;
	}
	if (!sync) {
		vec_free(&tie.ids);
		return false;
	}
	if (fault)
		sync->fault = *fault;
	else if (tie.ids.count > AGENDA_MAX)
		pcep_fail(&sync->fault, PCERR_NOT_CAPABLE, "an SVEC may list %d requests at most",
			  AGENDA_MAX);
	vec_sort(&tie.ids, compare_u32);
	sync_add_tie(sync, tie);
	return true;
}

bool
syncs_list(const struct peer *peer, uint32_t request_id)
{
	return find_slot(peer, request_id) != NULL;
}

bool
syncs_agree(const struct peer *peer, const struct question *question, struct pcep_fault *fault)
{
	const struct slot *own = find_slot(peer, question->reply_to.id);

	if (!peer->lane.syncs)
		return true;
	list_each(entry, &peer->lane.syncs->grouped)
		if (!demands_agree(question->demand,
				   CONTAINER_OF(entry, struct slot, among_grouped)->question.demand,
				   fault))
			return false;
	if (!own || own->sync->count > AGENDA_MAX)
		return true;
	list_each(entry, &own->sync->slots) {
		const struct demand *other =
			CONTAINER_OF(entry, struct slot, entry)->question.demand;

		if (other && !demands_agree(question->demand, other, fault))
			return false;
	}
	return true;
}

static void
join_fellows(struct syncs *syncs, struct slot *slot)
{
	list_each(entry, &syncs->grouped) {
		struct slot *other = CONTAINER_OF(entry, struct slot, among_grouped);

		if (other->sync != slot->sync &&
		    demands_share_group(slot->question.demand, other->question.demand))
			sync_merge(syncs, other->sync, slot->sync);
	}
	list_append(&syncs->grouped, &slot->among_grouped);
}

/* A request that comes twice replaces itself. */
bool
syncs_take(struct peer *peer, const struct question *question, size_t size,
	   struct pcep_fault *fault)
{
	struct slot *slot = find_slot(peer, question->reply_to.id);
	struct sync *sync = slot ? slot->sync : new_sync(peer);

	if (sync && sync->is_cancelled) {
		*fault = sync->fault;
		return false;
	}
	if (!sync ||
	    (!slot && !(slot = slot_new(peer->lane.syncs, sync, question->reply_to.id, false))))
		return pcep_fail_memory(fault);
	sync->missing -= !slot->question.demand;
	question_free(&slot->question);
	list_remove(&slot->among_grouped);
	slot->question = *question;
	slot_weigh(peer->lane.syncs, slot,
		   sizeof(*slot) + sizeof(*sync) + sizeof(*question->demand) + EXPANSION * size);
	sync_touch(peer->lane.syncs, sync);
	if (question->demand->membership_count)
		join_fellows(peer->lane.syncs, slot);
	return true;
}

void
syncs_note_rejection(struct peer *peer, uint32_t request_id)
{
	struct slot *slot = find_slot(peer, request_id);
	struct sync *sync = slot ? slot->sync : NULL;

	if (!slot)
		return;
	slot->is_rejected = sync->has_rejection = true;
	if (sync->is_cancelled)
		slot_free(peer->lane.syncs, slot);
	sync_touch(peer->lane.syncs, sync);
}

static void
start_sync(struct syncs *syncs, struct sync *sync)
{
	struct agenda agenda = { 0 };

	if (!vec_reserve(&agenda.questions, sync->count)) {
		peer_fail_memory(syncs->peer);
		return;
	}
	list_each(entry, &sync->slots) {
		struct slot *slot = CONTAINER_OF(entry, struct slot, entry);

		agenda.questions.items[agenda.questions.count++] = slot->question;
		demand_share(slot->question.demand);
		slot_free(syncs, slot);
	}
	agenda.ties = sync->ties;
	sync->ties = (ties_t){ 0 };
	inquiry_start(syncs->peer, &agenda);
}

static void
settle(struct syncs *syncs, struct sync *sync)
{
	if (sync->is_cancelled || sync->count == 0)
		return;
	if (sync->count > AGENDA_MAX && !sync->fault.error)
		pcep_fail(&sync->fault,
			  sync->ties.count ? PCERR_NOT_CAPABLE : PCERR_TOO_MANY_MEMBERS,
			  "%d requests at most are computed together", AGENDA_MAX);
	if (sync->fault.error || sync->has_rejection)
		cancel_sync(syncs, sync, "one was refused");
	else if (sync->missing == 0)
		start_sync(syncs, sync);
	else if (syncs->weight > MAX_WEIGHT)
		cancel_sync(syncs, sync, "too many requests wait for their sets");
}

void
syncs_settle(struct peer *peer)
{
	struct syncs *syncs = peer->lane.syncs;

	if (!syncs)
		return;
	while (list_pop(&syncs->grouped))
		;
	for (struct list *entry; (entry = list_pop(&syncs->touched));) {
		struct sync *sync = CONTAINER_OF(entry, struct sync, among_touched);

		if (peer_is_up(peer))
			settle(syncs, sync);
		drop_if_empty(syncs, sync);
	}
	if (syncs->weight > 2 * MAX_WEIGHT && peer_is_up(peer)) {
		peer_log(peer, LOG_LEVEL_WARNING,
			 "its SVECs list too many requests that never come");
		peer_fail_memory(peer);
	}
}

void
syncs_cancel(struct peer *peer, uint32_t request_id)
{
	struct slot *slot = find_slot(peer, request_id);

	if (!slot)
		return;
	if (slot->question.demand)
		question_log(peer, &slot->question, LOG_LEVEL_INFO, "cancelled by the peer");
	sync_touch(peer->lane.syncs, slot->sync);
	slot_free(peer->lane.syncs, slot);
	syncs_settle(peer);
}

void
syncs_free(struct peer *peer)
{
	struct syncs *syncs = peer->lane.syncs;

	if (!syncs)
		return;
	list_each(entry, &syncs->all)
		sync_free(syncs, CONTAINER_OF(entry, struct sync, entry));
	table_free(&syncs->slots);
	event_destroy(syncs->timer);
	free(syncs);
	peer->lane.syncs = NULL;
}

size_t
syncs_gathered(const struct peer *peer)
{
	size_t count = 0;

	if (!peer->lane.syncs)
		return 0;
	list_each(entry, &peer->lane.syncs->all)
		list_each(member, &CONTAINER_OF(entry, struct sync, entry)->slots)
			count += CONTAINER_OF(member, struct slot, entry)->question.demand != NULL;
	return count;
}
