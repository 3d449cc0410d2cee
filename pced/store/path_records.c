/*
 * Keys, and the numbers of the enums, are on operators' disks: a new member takes the next key, and
 * a new enumerator goes last.  A new constraint also raises the version in format.c.
 */
#include "pced/store/path_records.h"

#include "algo/request.h"
#include "algo/route.h"

static const struct record_field place[] = {
	RECORD_UP_TO(0, struct path_place, kind, PATH_NODE_OR_LINK),
	RECORD_BOOL(1, struct path_place, is_unnumbered),
	RECORD_TEXT(2, struct path_place, name),
	RECORD_ADDRESS(3, struct path_place, prefix.addr),
	RECORD_UP_TO(4, struct path_place, prefix.length, 128),
	RECORD_NUMBER(5, struct path_place, number),
	RECORD_UP_TO(6, struct path_place, way, PATH_INCOMING),
	RECORD_TEXT(7, struct path_place, port),
};
static const struct record_shape place_shape = RECORD_SHAPE(struct path_place, place);

static const struct record_field exclusion[] = {
	RECORD_STRUCT(0, struct path_exclusion, place, &place_shape),
	RECORD_BOOL(1, struct path_exclusion, is_desired),
	RECORD_NUMBER(2, struct path_exclusion, leg),
};
static const struct record_shape exclusion_shape = RECORD_SHAPE(struct path_exclusion, exclusion);

static const struct record_field include[] = {
	RECORD_STRUCT(0, struct path_include, place, &place_shape),
	RECORD_BOOL(1, struct path_include, is_loose),
};
static const struct record_shape include_shape = RECORD_SHAPE(struct path_include, include);

static const struct record_field wish[] = {
	RECORD_STRUCT(0, struct path_wish, place, &place_shape),
	RECORD_UP_TO(1, struct path_wish, kind, PATH_MUST_PASS),
	RECORD_NUMBER(2, struct path_wish, weight),
};
static const struct record_shape wish_shape = RECORD_SHAPE(struct path_wish, wish);

static const struct record_field bound[] = {
	RECORD_BOOL(0, struct path_bound, is_set),
	RECORD_NUMBER(1, struct path_bound, limit),
};
static const struct record_shape bound_shape = RECORD_SHAPE(struct path_bound, bound);

static const struct record_field ceiling[] = {
	RECORD_UP_TO(0, struct path_ceiling, gauge, TED_GAUGES - 1),
	RECORD_NUMBER(1, struct path_ceiling, limit),
};
static const struct record_shape ceiling_shape = RECORD_SHAPE(struct path_ceiling, ceiling);

static const struct record_field srlg_cost[] = {
	RECORD_NUMBER(0, struct path_srlg_cost, srlg),
	RECORD_NUMBER(1, struct path_srlg_cost, cost),
};
static const struct record_shape srlg_cost_shape = RECORD_SHAPE(struct path_srlg_cost, srlg_cost);

#define REQUEST struct path_request

static const struct record_field request[] = {
	RECORD_ADDRESS(0, REQUEST, source.addr),
	RECORD_TEXT(1, REQUEST, source.name),
	RECORD_ADDRESS(2, REQUEST, destination.addr),
	RECORD_TEXT(3, REQUEST, destination.name),
	RECORD_TEXT(4, REQUEST, network),
	RECORD_UP_TO(5, REQUEST, setup, PATH_SRV6),
	RECORD_BOOL(6, REQUEST, needs_route),
	RECORD_BOOL(7, REQUEST, is_bidirectional),
	RECORD_UP_TO(8, REQUEST, objective, TED_METRICS - 1),
	RECORD_ARRAY(9, REQUEST, weights, NULL),
	RECORD_LIST(10, REQUEST, srlg_costs, srlg_cost_count, &srlg_cost_shape),
	RECORD_UP_TO(11, REQUEST, bottleneck, PATH_LEAST_RESERVED_UTILISATION),
	{ RECORD_MEMBER(ARRAY, 12, REQUEST, tie_metrics), RECORD_ITEMS(REQUEST, tie_metrics, NULL),
	  .most = TED_METRICS - 1 },
	RECORD_UP_TO(13, REQUEST, tie_metric_count, TED_METRICS),
	RECORD_UP_TO(14, REQUEST, tie_breaker, PATH_RANDOM),
	RECORD_NUMBER(15, REQUEST, seed),
	RECORD_NUMBER(16, REQUEST, bandwidth),
	RECORD_UP_TO(17, REQUEST, priority, TED_PRIORITIES - 1),
	RECORD_LIST(18, REQUEST, exclude_any.items, exclude_any.count, NULL),
	RECORD_LIST(19, REQUEST, include_any.items, include_any.count, NULL),
	RECORD_LIST(20, REQUEST, include_all.items, include_all.count, NULL),
	RECORD_ARRAY(21, REQUEST, bounds, &bound_shape),
	RECORD_LIST(22, REQUEST, ceilings, ceiling_count, &ceiling_shape),
	RECORD_UP_TO(23, REQUEST, least_protection, TED_PROTECTIONS - 1),
	RECORD_LIST(24, REQUEST, exclusions, exclusion_count, &exclusion_shape),
	RECORD_LIST(25, REQUEST, includes, include_count, &include_shape),
	RECORD_LIST(26, REQUEST, wishes, wish_count, &wish_shape),
	RECORD_BOOL(27, REQUEST, prefers_protection),
	RECORD_BOOL(28, REQUEST, enforces_protection),
	RECORD_BOOL(29, REQUEST, fewest_segments),
	RECORD_BOOL(30, REQUEST, ignores_msd),
	RECORD_STRUCT(31, REQUEST, max_segments, &bound_shape),
	RECORD_STRUCT(32, REQUEST, session_msd, &bound_shape),
	RECORD_BOOL(33, REQUEST, algorithm.is_set),
	RECORD_BOOL(34, REQUEST, algorithm.is_preferred),
	RECORD_BOOL(35, REQUEST, algorithm.sets_objective),
	RECORD_NUMBER(36, REQUEST, algorithm.number),
	RECORD_BOOL(37, REQUEST, compresses_sids),
	RECORD_NUMBER(38, REQUEST, layers),
};
const struct record_shape path_request_shape = RECORD_SHAPE(REQUEST, request);

static const struct record_field structure[] = {
	RECORD_NUMBER(0, struct ted_sid_structure, block),
	RECORD_NUMBER(1, struct ted_sid_structure, node),
	RECORD_NUMBER(2, struct ted_sid_structure, function),
	RECORD_NUMBER(3, struct ted_sid_structure, argument),
};
static const struct record_shape structure_shape =
	RECORD_SHAPE(struct ted_sid_structure, structure);

static bool
has_structure(const void *hop)
{
	return ((const struct path_hop *)hop)->kind == PATH_HOP_SRV6;
}

static bool
has_number(const void *hop)
{
	return !has_structure(hop);
}

static const struct record_field hop[] = {
	RECORD_UP_TO(0, struct path_hop, kind, PATH_HOP_OPAQUE),
	RECORD_ADDRESS(1, struct path_hop, addr),
	{ RECORD_MEMBER(NUMBER, 2, struct path_hop, number), .applies = has_number },
	{ RECORD_MEMBER(STRUCT, 3, struct path_hop, structure), .shape = &structure_shape,
	  .applies = has_structure },
	RECORD_BOOL(4, struct path_hop, is_loose),
	RECORD_NUMBER(5, struct path_hop, behaviour),
	RECORD_BOOL(6, struct path_hop, has_algorithm),
	RECORD_NUMBER(7, struct path_hop, algorithm),
	RECORD_NUMBER(8, struct path_hop, packed),
};
const struct record_shape path_hop_shape = RECORD_SHAPE(struct path_hop, hop);

static const struct record_field route[] = {
	RECORD_LIST(0, struct path_route, hops, count, &path_hop_shape),
};
const struct record_shape path_route_shape = RECORD_SHAPE(struct path_route, route);
