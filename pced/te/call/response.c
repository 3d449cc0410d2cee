/* The response to each request, and the state that is kept of it. */
#include <stdio.h>

#include "base/clock.h"
#include "pced/daemon.h"
#include "pced/te/call/call.h"
#include "pced/te/call/stored.h"

#define DEFAULT_MINUTES 10

static void
read_wanted(struct te_reader *reader, struct item *item)
{
	unsigned metric;

	te_each(entry, reader, item->data, "requested-metrics")
		if (te_choose(reader, entry, "metric-type", te_path_metrics, &metric))
			item->wanted.residual |= metric == TE_RESIDUAL;
	item->wanted.srlgs = te_flag(reader, item->data, "return-srlgs", false);
	item->wanted.affinities = te_flag(reader, item->data, "return-affinities", false);
}

/* These bear on no computation.  They describe the path, and so are part of what is kept. */
static void
read_description(struct te_reader *reader, const struct item *item, struct te_kept_terms *terms)
{
	const struct yang_data *sources[] = { item->tunnel, item->role_data };

	for (size_t i = 0; i < COUNT_OF(sources); i++)
		terms->recovery[i] = (struct te_kept_recovery){
			te_text(reader, sources[i], "protection-type"),
			te_text(reader, sources[i], "restoration-type"),
			te_text(reader, sources[i], "restoration-scheme"),
		};
	terms->preference = te_number(reader, item->role_data, "preference");
	terms->primary_name = te_text(reader, item->role_data, "primary-path-name");
	te_take(reader, item->role_data, "primary-reverse-path-name");
}

/* The name is only a suggestion, and a configured tunnel keeps its own. */
static const char *
tunnel_name_for(struct call *call, struct te_reader *reader, const struct item *item)
{
	const char *name = item->tunnel_name ? item->tunnel_name : "computed";
	struct writer text = { 0 };

	if (item->tunnel_name && !te_stored_tunnel(call->daemon, name))
		return name;
	wr_printf(&text, "%s-%u", name, call->serial);
	if (!item->tunnel_name)
		wr_printf(&text, "-%u", item->id);
	name = te_copy(reader, wr_text(&text));
	wr_free(&text);
	return name;
}

static const char *
path_name_for(struct te_reader *reader, const struct item *item)
{
	char name[sizeof("path-4294967295")];

	snprintf(name, sizeof(name), "path-%u", item->id);
	return item->path_name ? item->path_name : te_copy(reader, name);
}

void
response_prepare(struct call *call, struct te_reader *reader, struct item *item)
{
	const struct yang_data *state = te_take(reader, item->data, "requested-state");
	struct ted_fact minutes = te_number(reader, state, "timer");
	struct te_kept_terms terms = {
		.role = item->role,
		.path = &item->path,
		.transaction = te_text(reader, state, "transaction-id"),
		.lifetime_ms = (minutes.is_stated ? minutes.value : DEFAULT_MINUTES) * 60000,
	};

	read_wanted(reader, item);
	read_description(reader, item, &terms);
	item->response = yang_add(&call->exchange->builder, call->output,
				  "path-compute-result/" CALL_MODULE "response");
	yang_put_number(&call->exchange->builder, item->response, "response-id", item->id);
	if (!state)
		return;
	terms.tunnel_name = tunnel_name_for(call, reader, item);
	terms.path_name = path_name_for(reader, item);
	if (item->primary)
		terms.primary_name = path_name_for(reader, item->primary);
	if (!reader->fault && !(item->kept = te_kept_path_new(call->daemon->schema, &terms)))
		te_no_memory(reader);
}

void
response_fail(struct call *call, const struct item *item, enum path_failure failure,
	      const char *why)
{
	call->daemon->statistics.failures[ASKER_API][failure]++;
	te_put_failure(&call->exchange->builder, item->response, failure, why, clock_wall_ms());
}

/* What holds against every path that the item was to be diverse from. */
static unsigned
diversity_of(const struct batch *batch, const struct item *item)
{
	uint32_t position = item->leader ? item->leader->position : item->position;
	unsigned asked = 0, lost = 0;
	size_t index = 0;

	vec_each(group, &batch->groups)
		for (size_t i = 0; i < group->member_count; i++, index++)
			if (group->members[i].member == position) {
				asked |= group->diversity;
				lost |= group->diversity & ~batch->result.achieved.items[index];
			}
	return asked & ~lost;
}

static void
respond_with(struct batch *batch, struct item *item, const struct path_result *paths, size_t count)
{
	struct yang_builder *builder = &batch->call->exchange->builder;
	bool is_unproven = batch->result.is_unproven;

	for (size_t i = 0; i < count; i++) {
		struct te_found found =
			te_found_of(batch->job.snapshot, &item->path.request, &paths[i]);

		found.diversity = diversity_of(batch, item);
		found.computed_at = clock_wall_ms();
		te_put_found(builder, item->response, &found, item->wanted);
		if (item->kept)
			te_kept_path_add(item->kept, &found, item->wanted);
		is_unproven |= paths[i].is_unproven;
	}
	if (is_unproven)
		yang_put_bool(builder, item->response, "pced:unproven", true);
	if (item->kept && !te_stored_tunnel(batch->call->daemon, te_kept_tunnel_name(item->kept)) &&
	    te_kept_put(&batch->call->daemon->te_kept, item->kept)) {
		te_kept_put_reference(builder, item->response, item->kept);
		item->kept = NULL;
	}
}

/* Another member's unknown end, or unmet bound, is not this one's. */
static void
refuse(struct batch *batch, const struct item *item)
{
	const struct path_set_result *result = &batch->result;
	const struct item *leader = item->leader ? item->leader : item;
	const struct path_result *own = leader->position < result->paths.count
						? &result->paths.items[leader->position]
						: NULL;
	enum path_failure failure =
		result->failure == PATH_PCE_UNAVAILABLE ? PATH_PCE_UNAVAILABLE : PATH_NOT_FOUND;

	if (own && own->failure)
		response_fail(batch->call, item, item->leader ? failure : own->failure,
			      own->why.text);
	else
		response_fail(batch->call, item, failure, result->why.text);
}

static void
respond(struct batch *batch, struct item *item)
{
	const struct path_results *paths = &batch->result.paths;
	const struct path_result *back;

	if (batch->result.failure) {
		refuse(batch, item);
	} else if (item->leader) {
		back = &batch->ways_back.items[item->position - batch->leader_count];
		if (back->failure)
			response_fail(batch->call, item, back->failure, back->why.text);
		else
			respond_with(batch, item, back, 1);
	} else {
		respond_with(batch, item, &paths->items[item->position],
			     batch->leader_count > 1 ? 1 : paths->count);
	}
}

void
call_batch_respond(struct batch *batch)
{
	vec_each(item, &batch->items)
		if (!(*item)->is_stored)
			respond(batch, *item);
}
