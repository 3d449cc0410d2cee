#include "pced/compute/slots.h"

#include <string.h>

void
slot_weigh(struct syncs *syncs, struct slot *slot, size_t weight)
{
	syncs->weight += weight - slot->weight;
	slot->weight = weight;
}

void
slot_free(struct syncs *syncs, struct slot *slot)
{
	if (slot->is_listed)
		table_remove(&syncs->slots, &slot->id, sizeof(slot->id));
	slot->sync->count--;
	slot->sync->missing -= !slot->question.demand;
	slot_weigh(syncs, slot, 0);
	list_remove(&slot->entry);
	list_remove(&slot->among_grouped);
	question_free(&slot->question);
	free(slot);
}

void
sync_free(struct syncs *syncs, struct sync *sync)
{
	list_each(entry, &sync->slots)
		slot_free(syncs, CONTAINER_OF(entry, struct slot, entry));
	list_remove(&sync->entry);
	list_remove(&sync->among_touched);
	ties_free(&sync->ties);
	free(sync);
}

void
sync_touch(struct syncs *syncs, struct sync *sync)
{
	if (!list_is_linked(&sync->among_touched))
		list_append(&syncs->touched, &sync->among_touched);
}

struct slot *
slot_new(struct syncs *syncs, struct sync *sync, uint32_t id, bool is_listed)
{
	struct slot *slot = calloc(1, sizeof(*slot));

	if (!slot)
		return NULL;
	*slot = (struct slot){ .id = id, .is_listed = is_listed, .sync = sync };
	if (is_listed && !table_put(&syncs->slots, &slot->id, sizeof(id), slot)) {
		free(slot);
		return NULL;
	}
	list_append(&sync->slots, &slot->entry);
	sync->count++;
	sync->missing++;
	slot_weigh(syncs, slot, sizeof(*slot) + sizeof(*sync));
	return slot;
}

static bool
tie_equal(const struct tie *a, const struct tie *b)
{
	return a->flags == b->flags && a->objective == b->objective &&
	       a->ids.count == b->ids.count &&
	       memcmp(a->ids.items, b->ids.items, a->ids.count * sizeof(*a->ids.items)) == 0;
}

/* Some routers repeat an SVEC in each message of its set. */
void
sync_add_tie(struct sync *sync, struct tie tie)
{
	bool is_needed = !sync->fault.error;

	vec_each(other, &sync->ties)
		is_needed &= !tie_equal(other, &tie);
	if (is_needed && sync->ties.count < AGENDA_MAX && vec_push(&sync->ties, tie))
		return;
	if (is_needed)
		pcep_fail(&sync->fault, PCERR_NOT_CAPABLE, "too many SVECs overlap");
	vec_free(&tie.ids);
}

struct sync *
sync_merge(struct syncs *syncs, struct sync *a, struct sync *b)
{
	struct sync *into = a->count >= b->count ? a : b, *from = into == a ? b : a;

	if (a == b)
		return a;
	list_each(entry, &from->slots)
		CONTAINER_OF(entry, struct slot, entry)->sync = into;
	list_move_all(&into->slots, &from->slots);
	into->count += from->count;
	into->missing += from->missing;
	into->has_rejection |= from->has_rejection;
	if (from->fault.error)
		into->fault = from->fault;
	vec_each(tie, &from->ties)
		sync_add_tie(into, *tie);
	from->ties.count = 0;
	if (from->deadline < into->deadline) {
		into->deadline = from->deadline;
		list_remove(&into->entry);
		list_insert_after(&from->entry, &into->entry);
	}
	sync_free(syncs, from);
	sync_touch(syncs, into);
	return into;
}
