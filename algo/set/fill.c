/* Splits that are found quickly: each path takes what it can of the room that is left. */
#include "algo/set/splitter.h"

struct filling {
	struct splitter *splitter;
	struct ground ground; /* its part is the next one, and its snapshot has the earlier ones */
	struct ted_snapshot *residual;
	uint64_t left;
};

static struct filling
begin(struct splitter *splitter)
{
	return (struct filling){
		splitter, { .context = splitter->work.context }, NULL, splitter->most
	};
}

static bool
leave(struct filling *filling, uint32_t resource, uint64_t room)
{
	bool ok = room_narrow(&filling->ground.context, filling->splitter->request.priority,
			      resource, room, &filling->residual);

	filling->ground.context.snapshot = filling->residual;
	return work_has_memory(&filling->splitter->work, ok);
}

static bool
book(struct filling *filling, struct use use, uint64_t bandwidth)
{
	uint64_t room = splitter_room(filling->splitter, &filling->ground.context, use.resource);

	return room == TED_UNLIMITED || leave(filling, use.resource, room - use.times * bandwidth);
}

/* Adds the best path that carries `need`, with as much as leaves a whole part or nothing over. */
static bool
add_part(struct filling *filling, uint64_t need)
{
	struct splitter *splitter = filling->splitter;
	const struct strand *strand = strand_find(splitter, &filling->ground, need);
	uint64_t part = strand ? MIN(strand->width, filling->left) : 0;

	if (!strand)
		return false;
	if (part < filling->left && filling->left / 2 >= splitter->narrowest)
		part = MIN(part, filling->left - splitter->narrowest);
	for (const struct use *use = strand->uses; use < strand->uses + strand->use_count; use++) {
		struct use component = { ground_component(splitter, &filling->ground, *use),
					 use->times };

		if (!book(filling, *use, part) ||
		    (component.resource != TED_NONE && !book(filling, component, part)))
			return false;
	}
	splitter->work.memory->latest.items[filling->ground.part++].bandwidth = part;
	filling->left -= part;
	return true;
}

static void
finish(struct filling *filling)
{
	struct splitter *splitter = filling->splitter;

	if (splitter->most - filling->left >= splitter->least)
		splitter_offer(splitter, filling->ground.part);
	ted_snapshot_release(filling->residual);
}

static void
add_widest_parts(struct filling *filling)
{
	struct splitter *splitter = filling->splitter;
	uint64_t most = splitter->widest;

	while (filling->left && filling->ground.part < splitter->max_count) {
		const struct strand *widest;

		most = MIN(most, filling->left);
		widest = strand_widest(splitter, &filling->ground, splitter->narrowest, most);
		if (!widest)
			return;
		most = MIN(most, widest->width);
		if (!add_part(filling, most))
			return;
	}
}

void
fill_widest(struct splitter *splitter)
{
	struct filling filling = begin(splitter);

	add_widest_parts(&filling);
	finish(&filling);
}

/* No link gives more than it has in the flow, so that an early path blocks no later one. */
void
fill_flow(struct splitter *splitter)
{
	const struct flow *flow = &splitter->work.memory->flow;
	uint32_t *links = work_alloc(&splitter->work, flow->edges.count, sizeof(*links));
	struct filling filling = begin(splitter);
	uint32_t count = 0;

	vec_each(link, &flow->edges)
		if (links && flow->amounts[*link] && leave(&filling, *link, flow->amounts[*link]))
			links[count++] = *link;
	filling.ground.context.confined = (struct ted_numbers){ links, count };
	if (count)
		add_widest_parts(&filling);
	finish(&filling);
}

void
fill_cheapest(struct splitter *splitter, uint32_t count)
{
	struct filling filling = begin(splitter);
	bool ok = true;

	while (ok && filling.left >= splitter->narrowest && filling.ground.part < count) {
		uint64_t even = divide_up(filling.left, count - filling.ground.part);

		ok = add_part(&filling, MAX(even, splitter->narrowest));
	}
	finish(&filling);
}
