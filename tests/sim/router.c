/* A router's session and its reports. */
#include <unistd.h>

#include "pced/peer/connection.h"
#include "tests/sim/world.h"

static bool
can_report(const struct router *router)
{
	return router->fd >= 0 && router->session.state == PCEP_UP;
}

static void
put_attributes(struct pcep_builder *b, const struct wish *wish)
{
	pcep_put_class_type(b, wish->class_type);
	pcep_put_lspa(b, &(struct pcep_lspa){ .exclude_any = wish->exclude_any,
					      .setup_priority = wish->setup,
					      .hold_priority = wish->hold });
	if (wish->bandwidth)
		pcep_put_bandwidth(b, (float)wish->bandwidth);
}

static unsigned
flags_of(const struct router *router, const struct tunnel *tunnel, bool is_up)
{
	return PCEP_LSP_ADMIN_UP | (is_up ? PCEP_LSP_UP << 4 : 0) |
	       (tunnel->is_delegated ? PCEP_LSP_DELEGATE : 0) |
	       (tunnel->is_created ? PCEP_LSP_CREATED : 0) |
	       (router->is_synchronised ? 0 : PCEP_LSP_SYNC);
}

void
router_report_instance(struct router *router, struct tunnel *tunnel,
		       const struct instance *instance, uint32_t srp_id, unsigned flags,
		       uint32_t error)
{
	const struct wish *wish = &tunnel->wish;
	enum addr_family family = wish->setup_type == PCEP_SETUP_SRV6 ? ADDR_IPV6 : ADDR_IPV4;
	struct pcep_lsp_ids ids = { net_address(wish->head, family),
				    net_address(wish->head, family),
				    net_address(wish->tail, family), instance->lsp_id,
				    (uint16_t)tunnel->plsp_id };
	struct pcep_builder b;

	if (!can_report(router))
		return;
	flags |= flags_of(router, tunnel,
			  instance->route.count && (!error || instance == &tunnel->now));
	b = pcep_begin(&router->session.out, PCEP_MSG_PCRPT);
	pcep_put_srp(&b, 0, srp_id, wish->setup_type);
	pcep_put_lsp(&b, tunnel->plsp_id, flags, wish->name, &ids);
	if (error)
		pcep_put_tlv(&b, &(struct pcep_tlv){ .type = PCEP_TLV_LSP_ERROR, .value = error });
	if (router->amend)
		router->amend(&b);
	pcep_put(&b, &(struct pcep_object){ .object_class = PCEP_OBJ_ERO,
					    .type = 1,
					    .is_raw = true,
					    .raw = { instance->ero, instance->ero_length } });
	put_attributes(&b, wish);
	cr_assert(pcep_end(&b));
	tunnel->is_reported = true;
	log_debug("router %c reports %s, instance %u, flags %#x, for %u", 'A' + router->node,
		  wish->name, instance->lsp_id, flags, srp_id);
}

void
router_report(struct router *router, struct tunnel *tunnel, uint32_t srp_id)
{
	if (!tunnel->is_reported && tunnel->old.route.count)
		router_report_instance(router, tunnel, &tunnel->old, 0, 0, 0);
	router_report_instance(router, tunnel, &tunnel->now, srp_id, 0, 0);
}

struct tunnel *
router_tunnel(struct router *router, const char *name)
{
	each_tunnel(tunnel, router)
		if (strcmp(tunnel->wish.name, name) == 0)
			return tunnel;
	return NULL;
}

/* Only RSVP-TE has instances to tell apart. */
struct tunnel *
router_add(struct router *router, const struct wish *wish)
{
	struct tunnel *tunnel = router->tunnels;

	while (tunnel->plsp_id)
		cr_assert_lt(++tunnel, router->tunnels + ROUTER_TUNNELS);
	*tunnel = (struct tunnel){ .wish = *wish,
				   .plsp_id = ++router->last_plsp_id,
				   .is_delegated = true,
				   .now.lsp_id = wish->setup_type == PCEP_SETUP_RSVP_TE };
	return tunnel;
}

void
router_remove(struct router *router, struct tunnel *tunnel, uint32_t srp_id)
{
	if (tunnel->is_reported)
		router_report_instance(router, tunnel, &(struct instance){ 0 }, srp_id,
				       PCEP_LSP_REMOVE, 0);
	*tunnel = (struct tunnel){ 0 };
}

void
router_connect(struct router *router)
{
	struct pcep_session_config config = {
		.role = PCEP_ROLE_PCC,
		.local = { .keepalive = 30,
			   .dead_timer = 120,
			   .is_stateful = true,
			   .stateful_flags = PCEP_STATEFUL_UPDATE | PCEP_STATEFUL_INITIATE,
			   .setup_types = router->setup_types,
			   .association_types = router->open.association_types,
			   .lists_junos_association = router->open.lists_junos_association,
			   .has_policy_capability = router->open.has_policy_capability,
			   .msd = NET_NODES },
	};
	int pair[2];

	cr_assert_eq(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, pair), 0);
	router->fd = pair[0];
	pcep_session_start(&router->session, &config, clock_ms());
	/* PLSP-IDs last for one session. */
	each_tunnel(tunnel, router)
		tunnel->plsp_id = ++router->last_plsp_id;
	connection_open(router->world->daemon,
			(struct transport){ .fd = pair[1], .addr = router->addr }, NULL, 0);
}

/* It may have acted on orders whose answers are lost. */
void
router_disconnect(struct router *router)
{
	if (router->fd < 0)
		return;
	close(router->fd);
	router->fd = -1;
	pcep_session_free(&router->session);
	while (router->order_count && random_percent(&router->world->random, 70))
		router_carry_out_first(router);
	router->order_count = 0;
	router->is_synchronised = router->is_mute = false;
	each_tunnel(tunnel, router)
		tunnel->is_reported = false;
	if (!router->lost_at)
		router->lost_at = clock_ms();
}

/* A slow router spreads it over several turns, between which anything can happen. */
static void
synchronise(struct router *router)
{
	struct pcep_builder b;

	each_tunnel(tunnel, router) {
		if (router->delay_ms && random_percent(&router->world->random, 10)) {
			return;
		}
		if (!tunnel->is_reported)
			router_report(router, tunnel, 0);
	}
	b = pcep_begin(&router->session.out, PCEP_MSG_PCRPT);
	pcep_put_lsp(&b, 0, 0, NULL, NULL);
	pcep_put_route(&b, PCEP_OBJ_ERO);
	cr_assert(pcep_end(&b));
	router->is_synchronised = true;
	router->lost_at = 0;
}

static void
take_error(struct router *router, const struct pcep_message *message)
{
	unsigned error = pcep_find_object(message->objects, PCEP_OBJ_ERROR)->code;

	verify(router->world, error == router->earned_error, "pced has sent %c PCErr %#x",
	       'A' + router->node, error);
	world_note(router->world, "error");
}

static void
take_messages(struct router *router)
{
	struct arena arena = { 0 };
	struct pcep_message message;
	enum pcep_event event;

	while ((event = pcep_session_next(&router->session, clock_ms(), &arena, &message))) {
		verify(router->world, event != PCEP_EVENT_REFUSED, "pced's message is faulty: %s",
		       router->session.fault.text);
		if (event != PCEP_EVENT_MESSAGE)
			continue;
		if (message.type == PCEP_MSG_PCERR)
			take_error(router, &message);
		else if (!router->is_mute && message.type != PCEP_MSG_PCNTF)
			router_take_orders(router, &message, &arena);
	}
	arena_free(&arena);
}

static void
receive(struct router *router)
{
	uint8_t bytes[8192];
	ssize_t length;

	while ((length = read(router->fd, bytes, sizeof(bytes))) > 0)
		pcep_session_receive(&router->session, bytes, (size_t)length);
	take_messages(router);
	if (length == 0 || router->session.state == PCEP_ENDED)
		router_disconnect(router);
}

/* RFC 8231 section 5.7.5; RFC 8281 section 6.  Not while the PCE is being told what there is. */
static void
miss_pce(struct router *router)
{
	uint64_t absence = clock_ms() - router->lost_at;

	if (absence > ROUTER_STATE_MS)
		each_tunnel(tunnel, router)
			if (tunnel->is_reported && tunnel->now.route.count)
				router_disconnect(router);
	each_tunnel(tunnel, router) {
		if (tunnel->is_reported)
			continue;
		if (absence > REDELEGATION_MS && tunnel->is_created)
			tunnel->is_delegated = false;
		if (absence <= ROUTER_STATE_MS)
			continue;
		tunnel->now = (struct instance){ .lsp_id = tunnel->now.lsp_id };
		tunnel->old = (struct instance){ 0 };
		if (tunnel->is_created)
			router_remove(router, tunnel, 0);
	}
}

static bool
send_all(struct router *router)
{
	struct writer *out = &router->session.out;

	pcep_session_tick(&router->session, clock_ms());
	if (out->length == 0)
		return false;
	cr_assert_eq(write(router->fd, out->bytes, out->length), (ssize_t)out->length);
	pcep_session_sent(&router->session, out->length, clock_ms());
	return true;
}

bool
router_turn(struct router *router)
{
	if (router->fd >= 0)
		receive(router);
	if (router->lost_at)
		miss_pce(router);
	if (router->is_mute)
		return false;
	if (can_report(router) && !router->is_synchronised)
		synchronise(router);
	while (!router->is_paused && router->order_count && router->orders[0].due_at <= clock_ms())
		router_carry_out_first(router);
	each_tunnel(tunnel, router)
		if (tunnel->old.route.count && tunnel->old_until <= clock_ms())
			router_end_overlap(router, tunnel);
	return router->fd >= 0 && send_all(router);
}
