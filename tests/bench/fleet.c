#include "tests/bench/fleet.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "base/clock.h"
#include "pcep/group.h"

#define BANDWIDTH 100 /* so that a million fit on any link that passes the light filter */
#define PATIENCE_MS 60000

static void
flush(struct fleet_router *router)
{
	struct writer *out = &router->session.out;

	while (out->length) {
		ssize_t length = send(router->fd, out->bytes, out->length, MSG_NOSIGNAL);

		bench_require(length > 0, "cannot write to pced");
		pcep_session_sent(&router->session, (size_t)length, clock_ms());
	}
}

/* On its own route, unless an update gives it another. */
static void
report(struct fleet *fleet, uint32_t lsp, unsigned flags, const struct pcep_lsp_group *update)
{
	const itinerary_t *route = &fleet->routes->items[lsp % fleet->routes->count];
	uint32_t head = route->items[0], tail = route->items[route->count - 1];
	uint32_t plsp_id = lsp / fleet->router_count + 1;
	struct addr source = addr_from_u32(bench_address(head));
	struct pcep_lsp_ids ids = { source, source, addr_from_u32(bench_address(tail)), 1,
				    (uint16_t)plsp_id };
	struct pcep_builder b =
		pcep_begin(&fleet->routers[lsp % fleet->router_count].session.out, PCEP_MSG_PCRPT);
	char name[64];

	snprintf(name, sizeof(name), "router%" PRIu32 "-to-router%" PRIu32 "-%" PRIu32, head, tail,
		 plsp_id);
	pcep_put_srp(&b, 0, update ? update->srp_id : 0, PCEP_SETUP_RSVP_TE);
	pcep_put_lsp(&b, plsp_id, flags | PCEP_LSP_DELEGATE | PCEP_LSP_ADMIN_UP | PCEP_LSP_UP << 4,
		     name, &ids);
	if (update)
		pcep_put(&b, update->ero);
	else
		pcep_put_route(&b, PCEP_OBJ_ERO);
	for (size_t i = 1; !update && i < route->count; i++) {
		struct addr hop = addr_from_u32(bench_address(route->items[i]));

		pcep_put_address(&b, &hop);
	}
	pcep_put_lspa(&b, &(struct pcep_lspa){ .exclude_any = bench_light.exclude_any,
					       .setup_priority = lsp % 8,
					       .hold_priority = lsp % 8 });
	pcep_put_bandwidth(&b, BANDWIDTH);
	pcep_put_metric(&b, PCEP_METRIC_TE, 0, 0);
	bench_require(pcep_end(&b), "cannot encode a report");
}

static void
obey(struct fleet *fleet, uint32_t router, const struct pcep_message *message, uint32_t limit)
{
	struct pcep_lsp_groups groups;
	uint32_t lsp;

	bench_require(pcep_group_lsps(message, &fleet->arena, &groups), "out of memory");
	bench_require(message->type == PCEP_MSG_PCUPD && groups.items->ero,
		      "pced has sent something other than an update");
	lsp = (groups.items->lsp->lsp.plsp_id - 1) * fleet->router_count + router;
	bench_require(lsp < limit, "pced has moved an LSP that was not on the link");
	fleet->last_update_at = bench_clock(CLOCK_MONOTONIC);
	if (fleet->update_count++ == 0)
		fleet->first_update_at = fleet->last_update_at;
	report(fleet, lsp, 0, groups.items);
}

static void
receive(struct fleet *fleet, uint32_t index, uint32_t limit)
{
	struct fleet_router *router = &fleet->routers[index];
	static uint8_t bytes[65536];
	ssize_t length = recv(router->fd, bytes, sizeof(bytes), 0);
	struct pcep_message message;
	enum pcep_event event;

	bench_require(length > 0, "pced has closed a session");
	pcep_session_receive(&router->session, bytes, (size_t)length);
	while ((event = pcep_session_next(&router->session, clock_ms(), &fleet->arena, &message))) {
		if (event == PCEP_EVENT_MESSAGE && message.type != PCEP_MSG_PCNTF)
			obey(fleet, index, &message, limit);
		arena_reset(&fleet->arena);
	}
	flush(router);
}

static void
launch(struct fleet *fleet, uint32_t index, const struct process *pced)
{
	static const struct pcep_session_config config = {
		.role = PCEP_ROLE_PCC,
		.local = { .is_stateful = true, .stateful_flags = PCEP_STATEFUL_UPDATE },
	};
	struct fleet_router *router = &fleet->routers[index];
	struct addr source = addr_from_u32(fleet->first_address + index);
	struct pcep_builder b;

	router->fd = process_connect(&pced->pcep, &source);
	fleet->polls[index] = (struct pollfd){ .fd = router->fd, .events = POLLIN };
	pcep_session_start(&router->session, &config, clock_ms());
	for (flush(router); router->session.state != PCEP_UP;)
		receive(fleet, index, 0);
	for (uint32_t lsp = index; lsp < fleet->lsp_count; lsp += fleet->router_count)
		report(fleet, lsp, PCEP_LSP_SYNC, NULL);
	b = pcep_begin(&router->session.out, PCEP_MSG_PCRPT);
	pcep_put_lsp(&b, 0, 0, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	bench_require(pcep_end(&b), "cannot encode a report");
	flush(router);
}

void
fleet_launch(struct fleet *fleet, const struct process *pced)
{
	fleet->routers = bench_alloc(fleet->router_count, sizeof(*fleet->routers));
	fleet->polls = bench_alloc(fleet->router_count, sizeof(*fleet->polls));
	for (uint32_t i = 0; i < fleet->router_count; i++)
		launch(fleet, i, pced);
}

void
fleet_free(struct fleet *fleet)
{
	for (uint32_t i = 0; i < fleet->router_count; i++) {
		close(fleet->routers[i].fd);
		pcep_session_free(&fleet->routers[i].session);
	}
	free(fleet->routers);
	free(fleet->polls);
	arena_free(&fleet->arena);
}

void
fleet_put_back(struct fleet *fleet, uint32_t count)
{
	for (uint32_t lsp = 0; lsp < count; lsp++)
		report(fleet, lsp, 0, NULL);
	for (uint32_t i = 0; i < fleet->router_count; i++)
		flush(&fleet->routers[i]);
	fleet->update_count = 0;
}

void
fleet_obey(struct fleet *fleet, uint32_t count)
{
	while (fleet->update_count < count) {
		bench_require(poll(fleet->polls, fleet->router_count, PATIENCE_MS) > 0,
			      "an LSP on the link has not been moved");
		for (uint32_t i = 0; i < fleet->router_count; i++)
			if (fleet->polls[i].revents)
				receive(fleet, i, count);
	}
}
