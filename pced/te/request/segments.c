/* The container pced:segment-routing: algorithms and compression. */
#include "pced/te/request/parts.h"

void
te_read_segments(struct translation *t, const struct yang_data *layer)
{
	const struct yang_data *data = te_take(t->reader, layer, "pced:segment-routing");
	struct path_request *request = &t->path->request;
	struct path_algorithm *algorithm = &request->algorithm;
	struct ted_fact number = te_number(t->reader, data, "algorithm");

	if (number.is_stated) {
		algorithm->is_set = true;
		algorithm->number = (uint8_t)number.value;
	}
	algorithm->is_preferred =
		!te_flag(t->reader, data, "algorithm-is-strict", !algorithm->is_preferred);
	request->compresses_sids =
		te_flag(t->reader, data, "compress-sids", request->compresses_sids);
}

void
te_settle_segments(struct translation *t, const struct yang_data *culprit)
{
	struct path_request *request = &t->path->request;
	struct path_algorithm *algorithm = &request->algorithm;

	algorithm->sets_objective =
		algorithm->number >= TED_FIRST_FLEX_ALGORITHM && !t->path->has_objective;
	/* What a named constraint lacks, its users may state; an undefined one may state it. */
	if (culprit == t->layers[TE_NAMED] || t->reader->fault)
		return;
	if (algorithm->is_set && request->setup == PATH_RSVP_TE)
		te_refuse(t->reader, TE_INVALID, culprit,
			  "an algorithm needs the signaling-type path-setup-sr or "
			  "pced:path-setup-srv6");
	if (algorithm->is_preferred && !algorithm->is_set)
		te_refuse(t->reader, TE_INVALID, culprit, "algorithm-is-strict needs an algorithm");
	if (request->compresses_sids && request->setup != PATH_SRV6)
		te_refuse(t->reader, TE_INVALID, culprit,
			  "compress-sids needs the signaling-type pced:path-setup-srv6");
}
