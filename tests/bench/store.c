/* Writes a million bookings to a new store in the directory given, and starts from them. */
#include <inttypes.h>
#include <time.h>

#include "algo/request.h"
#include "algo/route.h"
#include "base/program.h"
#include "pced/store/path_records.h"
#include "pced/store/store.h"

#define ROUTERS 1000
#define LSPS_PER_ROUTER 1000
#define HOPS 8
#define MAX_BACKLOG (16U << 20)

struct booking {
	const char *name;
	struct path_request request;
	struct path_route route;
};

static const struct record_field fields[] = {
	RECORD_TEXT(0, struct booking, name),
	RECORD_STRUCT(1, struct booking, request, &path_request_shape),
	RECORD_STRUCT(2, struct booking, route, &path_route_shape),
};
static const struct record_shape shape = RECORD_SHAPE(struct booking, fields);

struct loaded {
	struct arena arena;
	uint64_t count, bytes;
};

static void
print_lap(const char *step)
{
	static clock_t before;
	clock_t now = clock();

	printf("%-18s %.2f s of CPU\n", step, (double)(now - before) / CLOCKS_PER_SEC);
	before = now;
}

static bool
write_router(struct store *store, uint32_t router, struct error *error)
{
	struct store_edit edit = { 0 };
	struct path_hop hops[HOPS] = { 0 };
	char name[32];
	struct booking booking = { name, { .source.addr = addr_from_u32(router) }, { hops, HOPS } };

	for (uint32_t lsp = 0; lsp < LSPS_PER_ROUTER; lsp++) {
		snprintf(name, sizeof(name), "router-%" PRIu32 "/lsp-%" PRIu32, router, lsp);
		booking.request.destination.addr = addr_from_u32(lsp);
		booking.request.bandwidth = (uint64_t)lsp * 125000;
		for (uint32_t i = 0; i < HOPS; i++)
			hops[i].addr = addr_from_u32(lsp + i);
		store_put(&edit, "bookings", store_text(name), &shape, &booking);
	}
	if (store_backlog(store) > MAX_BACKLOG)
		store_flush(store);
	return store_commit(store, &edit, NULL, NULL, error);
}

static bool
take_booking(UNUSED struct record_bytes key, struct record_bytes record, void *argument,
	     struct error *error)
{
	struct loaded *loaded = argument;
	struct booking booking;

	loaded->count++;
	loaded->bytes += record.length;
	arena_reset(&loaded->arena);
	return record_read(record, &shape, &loaded->arena, &booking, error);
}

static bool
measure(const char *directory, struct loaded *loaded, struct error *error)
{
	struct store *store = store_open(directory, NULL, error);
	bool ok = store;

	for (uint32_t router = 0; ok && router < ROUTERS; router++)
		ok = write_router(store, router, error);
	store_close(store);
	if (!ok)
		return false;
	print_lap("encode and write");
	store = store_open(directory, NULL, error);
	print_lap("open and verify");
	ok = store && store_load(store, "bookings", take_booking, loaded, error);
	print_lap("load and decode");
	store_close(store);
	return ok;
}

int
main(int argc, char *argv[])
{
	struct loaded loaded = { 0 };
	struct error error;
	bool ok;

	if (argc != 2)
		return program_fail("it takes the name of a new directory");
	ok = measure(argv[1], &loaded, &error);
	arena_free(&loaded.arena);
	if (!ok)
		return program_fail("%s", error.text);
	printf("%" PRIu64 " records of %" PRIu64 " bytes in all\n", loaded.count, loaded.bytes);
	return loaded.count == (uint64_t)ROUTERS * LSPS_PER_ROUTER ? EXIT_DONE : EXIT_NO;
}
