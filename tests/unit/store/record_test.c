#include <cbor.h>
#include <criterion/criterion.h>

#include "algo/request.h"
#include "algo/route.h"
#include "pced/lsp/keep/records.h"
#include "pced/lsp/topology/overrides.h"
#include "pced/store/path_records.h"
#include "tests/unit/pcep/support.h"
#include "tests/unit/random.h"

static struct writer wr;
static struct error error;

static void
release(void)
{
	wr_free(&wr);
	release_memory();
}

TestSuite(store_record, .fini = release);

static bool
read_hex(const char *text, const struct record_shape *shape, void *value)
{
	struct pcep_bytes bytes = from_hex(text);

	return record_read((struct record_bytes){ bytes.bytes, bytes.length }, shape, &memory,
			   value, &error);
}

static const struct record_shape *
shape_under(const struct record_shape *shape, const char *name)
{
	for (size_t i = 0; i < shape->count; i++)
		if (strcmp(shape->fields[i].name, name) == 0)
			return shape->fields[i].shape;
	cr_assert_fail("no member is called %s", name);
	return NULL;
}

/* `unlisted` starts with the bytes of every member set, and those of padding clear. */
static void
strike_listed(const struct record_shape *shape, uint8_t *unlisted)
{
	for (const struct record_field *field = shape->fields; field < shape->fields + shape->count;
	     field++) {
		size_t step = field->kind == RECORD_KIND_ARRAY ? field->item_size : field->size;

		for (const struct record_field *other = shape->fields; other < field; other++)
			cr_assert_neq(other->key, field->key, "%s repeats a key", field->name);
		if (field->shape)
			cr_assert_eq(field->shape->size, field->item_size ?: field->size,
				     "%s has the wrong shape", field->name);
		if (field->kind == RECORD_KIND_LIST)
			memset(unlisted + field->count_offset, 0, field->count_size);
		if (field->kind == RECORD_KIND_LIST || !field->shape)
			memset(unlisted + field->offset, 0, field->size);
		else
			for (size_t at = 0; at < field->size; at += step)
				strike_listed(field->shape, unlisted + field->offset + at);
	}
}

static void
expect_listed(const char *type, const struct record_shape *shape, uint8_t *unlisted, size_t size)
{
	cr_assert_eq(shape->size, size);
	strike_listed(shape, unlisted);
	for (size_t i = 0; i < size; i++)
		cr_assert_eq(unlisted[i], 0,
			     "the member at byte %zu of %s is not stored: add it to "
			     "pced/store/path_records.c or pced/lsp/keep/records.c",
			     i, type);
}

#if __has_builtin(__builtin_clear_padding)
#define clear_padding __builtin_clear_padding
#else
#define clear_padding(value) cr_skip_test("this compiler cannot tell padding from members")
#endif

/* Outside a union, GCC 12 misplaces the padding of what follows a long array. */
#define EXPECT_LISTED(type, shape)                                             \
	do {                                                                   \
		union {                                                        \
			type members;                                          \
		} value;                                                       \
		memset(&value, 0xff, sizeof(value));                           \
		clear_padding(&value);                                         \
		expect_listed(#type, shape, (uint8_t *)&value, sizeof(value)); \
	} while (0)

Test(store_record, no_member_of_a_request_or_route_is_forgotten)
{
	const struct record_shape *request = &path_request_shape;

	EXPECT_LISTED(struct path_request, request);
	EXPECT_LISTED(struct path_srlg_cost, shape_under(request, "srlg_costs"));
	EXPECT_LISTED(struct path_ceiling, shape_under(request, "ceilings"));
	EXPECT_LISTED(struct path_exclusion, shape_under(request, "exclusions"));
	EXPECT_LISTED(struct path_include, shape_under(request, "includes"));
	EXPECT_LISTED(struct path_wish, shape_under(request, "wishes"));
	EXPECT_LISTED(struct path_route, &path_route_shape);
	EXPECT_LISTED(struct path_hop, &path_hop_shape);
}

Test(store_record, no_member_of_an_intent_or_a_booking_is_forgotten)
{
	EXPECT_LISTED(struct kept_intent, &kept_intent_shape);
	EXPECT_LISTED(struct membership,
		      shape_under(shape_under(&kept_intent_shape, "spec"), "memberships"));
	EXPECT_LISTED(struct kept_booking, &kept_booking_shape);
	EXPECT_LISTED(struct kept_path, shape_under(&kept_booking_shape, "paths"));
	EXPECT_LISTED(struct kept_peer, &kept_peer_shape);
	EXPECT_LISTED(struct link_override, &kept_link_shape);
}

static void fill_struct(struct random *r, const struct record_shape *shape, char *value);

static void
set_number(void *member, size_t size, uint64_t number)
{
	uint8_t u8 = number;
	uint16_t u16 = number;
	uint32_t u32 = number;

	memcpy(member,
	       size == 1   ? (void *)&u8
	       : size == 2 ? (void *)&u16
	       : size == 4 ? (void *)&u32
			   : &number,
	       size);
}

static void
fill_member(struct random *r, const struct record_field *field, char *parent)
{
	static const char *const texts[] = { NULL, "", "Lyon", "Z\xfcrich" };
	struct record_field item = record_item_of(field);
	uint64_t bits[2] = { random_next(r) >> random_in(r, 0, 63), random_next(r) };
	char *member = parent + field->offset;
	size_t count = random_in(r, 0, 3);

	if (field->kind == RECORD_KIND_NUMBER) {
		set_number(member, field->size,
			   field->most ? bits[0] % (field->most + 1) : bits[0]);
	} else if (field->kind == RECORD_KIND_ADDRESS) {
		*(struct addr *)member = addr_from_bytes(count % 3, bits);
	} else if (field->kind == RECORD_KIND_TEXT) {
		*(const char **)member = texts[count];
	} else if (field->kind == RECORD_KIND_STRUCT) {
		fill_struct(r, field->shape, member);
	} else {
		if (field->kind == RECORD_KIND_LIST) {
			member = *(char **)member = arena_alloc(&memory, count, item.size);
			set_number(parent + field->count_offset, field->count_size, count);
		} else {
			count = field->size / item.size;
		}
		for (size_t i = 0; i < count; i++)
			fill_member(r, &item, member + i * item.size);
	}
}

static void
fill_struct(struct random *r, const struct record_shape *shape, char *value)
{
	for (size_t i = 0; i < shape->count; i++)
		if (random_percent(r, 70))
			fill_member(r, &shape->fields[i], value);
}

/* Writes it, has libcbor's own parser look at it, and reads it back. */
static void
round_trip(const struct record_shape *shape, const void *value, void *copy)
{
	struct cbor_load_result result;
	cbor_item_t *item;

	wr_rewind(&wr, 0);
	record_write(&wr, shape, value);
	item = cbor_load(wr.bytes, wr.length, &result);
	cr_assert(item && cbor_isa_map(item) && result.read == wr.length);
	cbor_decref(&item);
	cr_assert(record_read((struct record_bytes){ wr.bytes, wr.length }, shape, &memory, copy,
			      &error),
		  "%s", error.text);
}

Test(store_record, random_requests_and_routes_come_back)
{
	struct random r = { 1 };

	for (unsigned round = 0; round < 300; round++) {
		struct path_request request = { 0 }, copy, second;
		struct path_route route = { 0 }, route_copy;
		struct pcep_bytes first;

		fill_struct(&r, &path_request_shape, (char *)&request);
		round_trip(&path_request_shape, &request, &copy);
		first = (struct pcep_bytes){ arena_copy(&memory, wr.bytes, wr.length, 1),
					     wr.length };
		cr_assert(copy.bandwidth == request.bandwidth &&
			  copy.wish_count == request.wish_count);
		cr_assert_eq(!copy.network, !request.network);
		cr_assert_arr_eq(copy.weights, request.weights, sizeof(copy.weights));
		round_trip(&path_request_shape, &copy, &second);
		expect_bytes(&wr, first);

		fill_struct(&r, &path_route_shape, (char *)&route);
		round_trip(&path_route_shape, &route, &route_copy);
		cr_assert_eq(route_copy.count, route.count);
		for (size_t i = 0; i < route.count; i++)
			cr_assert_arr_eq(&route_copy.hops[i], &route.hops[i],
					 sizeof(route.hops[i]));
	}
}

/* If this fails, stores that exist would be misread: undo the change, or add a migration. */
Test(store_record, the_bytes_of_format_1_keep_their_meaning)
{
	static const char request_hex[] =
		"bf 0044c0000201 03644c796f6e 0502 0806 0b04 0e03 101a07735940 1281 05"
		" 15 87 bfff bfff bfff bf0001011903e8ff bfff bfff bfff"
		" 16 81 bf00090101ff 1705 1819 81 bf00bf0004ffff 181a 81 bf0102ff ff";
	static const char route_hex[] =
		"bf 00 82 bf 0002 02193e84 ff"
		" bf 0004 0150fc000000000400000000000000000000 03bf0018200110ff ff ff";
	struct path_request request = {
		.source.addr = address("192.0.2.1"),
		.destination.name = "Lyon",
		.setup = PATH_SRV6,
		.objective = TED_METRIC_MIN_DELAY,
		.bottleneck = PATH_LEAST_RESERVED_UTILISATION,
		.tie_breaker = PATH_RANDOM,
		.bandwidth = 125000000,
		.exclude_any = { (uint32_t[]){ 5 }, 1 },
		.bounds[TED_METRIC_DELAY] = { true, 1000 },
		.ceilings = &(struct path_ceiling){ TED_GAUGE_RESERVED_UTILISATION, 1 },
		.ceiling_count = 1,
		.least_protection = TED_ENHANCED,
		.includes = &(struct path_include){ .place.kind = PATH_NODE_OR_LINK },
		.include_count = 1,
		.wishes = &(struct path_wish){ .kind = PATH_MUST_PASS },
		.wish_count = 1,
	};
	struct path_hop hops[] = {
		{ .kind = PATH_HOP_LABEL, .number = 16004 },
		{ .kind = PATH_HOP_SRV6,
		  .addr = address("fc00:0:4::"),
		  .structure = { 32, 16, 0, 0 } },
	};

	record_write(&wr, &path_request_shape, &request);
	expect_bytes(&wr, from_hex(request_hex));
	wr_rewind(&wr, 0);
	record_write(&wr, &path_route_shape, &(struct path_route){ hops, 2 });
	expect_bytes(&wr, from_hex(route_hex));
}

/* `names` are those of the keys from 0 on.  Later keys may follow. */
static void
expect_keys(const struct record_shape *shape, const char *names)
{
	char *rest = arena_strdup(&memory, names);

	for (unsigned key = 0; rest; key++) {
		const char *name = strsep(&rest, " ");

		cr_assert(key < shape->count && shape->fields[key].key == key, "%s is gone", name);
		cr_assert_str_eq(shape->fields[key].name, name);
	}
}

/* A member may get another name here, but its key never another meaning. */
Test(store_record, the_keys_of_format_1_keep_their_members)
{
	const struct record_shape *spec = shape_under(&kept_intent_shape, "spec");

	expect_keys(&kept_peer_shape, "addr is_stateful speaker_id db_version");
	expect_keys(&kept_link_shape, "origin link state");
	expect_keys(&kept_booking_shape,
		    "peer name has_terms terms setup_type has_more_associations has_intent "
		    "is_created is_bidirectional paths plsp_id is_delegated is_partial");
	expect_keys(shape_under(&kept_booking_shape, "paths"),
		    "route.hops bandwidth srp_id lsp_id operational is_initiation");
	expect_keys(&kept_intent_shape,
		    "name spec progress.was_sent progress.is_unsent progress.is_deleted "
		    "has_successor successor progress.drops_binding");
	expect_keys(spec, "request hold_priority class_type color preference binding_label "
			  "binding_sid asks_for_binding policy_name candidate_name memberships "
			  "auto_bandwidth.is_enabled auto_bandwidth.knobs");
	expect_keys(
		shape_under(spec, "memberships"),
		"group.type group.id group.source group.has_global_source group.global_source "
		"group.extended_id.bytes disjointness.flags disjointness.objective protection.type "
		"protection.is_protecting protection.is_secondary bidirectional");
	expect_keys(shape_under(spec, "auto_bandwidth.knobs"), "is_stated percent samples seconds");
	expect_keys(
		&path_request_shape,
		"source.addr source.name destination.addr destination.name network setup "
		"needs_route is_bidirectional objective weights srlg_costs bottleneck tie_metrics "
		"tie_metric_count tie_breaker seed bandwidth priority exclude_any.items "
		"include_any.items include_all.items bounds ceilings least_protection exclusions "
		"includes wishes prefers_protection enforces_protection fewest_segments "
		"ignores_msd max_segments session_msd algorithm.is_set algorithm.is_preferred "
		"algorithm.sets_objective algorithm.number compresses_sids");
	expect_keys(&path_hop_shape,
		    "kind addr number structure is_loose behaviour has_algorithm algorithm packed");
	cr_assert(TED_DRAINED == 1 && TED_DOWN == 2);
}

Test(store_record, unknown_keys_are_skipped_whatever_they_hold)
{
	struct path_hop hop;

	cr_assert(read_hex("a6 1863 83 20 f5 fb3ff0000000000000  1864 bf 6161 9f c1 00 ff ff  0002"
			   " 1865 7f 6161 6162 ff  1866 a1 00 f6  0207",
			   &path_hop_shape, &hop),
		  "%s", error.text);
	cr_assert(hop.kind == PATH_HOP_LABEL && hop.number == 7 && !hop.is_loose);
}

Test(store_record, a_bad_record_names_member_and_cause)
{
	static const char *const cases[][2] = {
		{ "", "the record is cut short, or is not CBOR" },
		{ "bf 0500", "the record is cut short, or is not CBOR" },
		{ "80", "a map was expected" },
		{ "a0 00", "1 bytes follow the record" },
		{ "a1 6161 00", "a key was expected" },
		{ "a1 0563616263", "setup: a number was expected" },
		{ "a1 051863", "setup: 99 is too large" },
		{ "a1 0f1b0000000100000000", "seed: 4294967296 is too large" },
		{ "a1 0043010203", "source.addr: no address has 3 bytes" },
		{ "a1 04626100", "network: the text holds a zero byte" },
		{ "a1 0c811863", "tie_metrics: 99 is too large" },
		{ "a1 098c000000000000000000000000", "weights: 12 items are too many" },
		{ "a1 129b00ffffffffffffff",
		  "exclude_any.items: the record is cut short, or is not CBOR" },
		{ "a1 181981a100a10102", "includes: place: is_unnumbered: 2 is too large" },
		{ "a1 1863ff", "the record is nested wrongly, or too deeply" },
	};
	struct path_request request;

	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		cr_assert_not(read_hex(cases[i][0], &path_request_shape, &request));
		cr_expect_str_eq(error.text, cases[i][1]);
	}
}

Test(store_record, damaged_records_are_read_or_refused_within_their_bytes)
{
	struct random r = { 2 };
	unsigned refused = 0;

	for (unsigned round = 0; round < 3000; round++) {
		struct path_request request = { 0 };
		uint8_t *bytes;

		fill_struct(&r, &path_request_shape, (char *)&request);
		wr_rewind(&wr, 0);
		record_write(&wr, &path_request_shape, &request);
		bytes = memcpy(malloc(wr.length), wr.bytes, wr.length);
		bytes[random_in(&r, 0, wr.length - 1)] = random_next(&r);
		refused += !record_read((struct record_bytes){ bytes, wr.length },
					&path_request_shape, &memory, &request, &error);
		free(bytes);
		arena_reset(&memory);
	}
	cr_assert(refused > 1000 && refused < 3000);
}
