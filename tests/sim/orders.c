/* What a router makes of updates and initiations. */
#include <stdio.h>

#include "tests/sim/world.h"

#define RSVP_SIGNALLING_ERROR 8 /* RFC 8231 section 7.3.3 */

static struct tunnel *
find(struct router *router, uint32_t plsp_id)
{
	each_tunnel(tunnel, router)
		if (tunnel->plsp_id == plsp_id)
			return tunnel;
	return NULL;
}

static enum order_kind
kind_of(const struct pcep_message *message, const struct pcep_lsp_group *group)
{
	if (message->type == PCEP_MSG_PCUPD && group->srp->srp.flags & PCEP_SRP_CONTROL)
		return ORDER_CONTROL;
	if (message->type == PCEP_MSG_PCUPD)
		return group->lsp->lsp.flags & PCEP_LSP_DELEGATE ? ORDER_UPDATE : ORDER_RETURN;
	if (group->srp->srp.flags & PCEP_SRP_REMOVE)
		return ORDER_DELETION;
	return group->lsp->lsp.plsp_id ? ORDER_ADOPTION : ORDER_CREATION;
}

static void
read_wish(struct wish *wish, const struct pcep_lsp_group *group)
{
	const struct pcep_attributes *stated = &group->intended;

	wish->setup_type = group->setup_type;
	wish->bandwidth = stated->bandwidth ? (uint64_t)stated->bandwidth->bandwidth : 0;
	wish->class_type = stated->class_type ? stated->class_type->class_type : 0;
	if (stated->lspa) {
		wish->exclude_any = stated->lspa->lspa.exclude_any;
		wish->setup = stated->lspa->lspa.setup_priority;
		wish->hold = stated->lspa->lspa.hold_priority;
	}
	if (group->lsp->lsp.plsp_id)
		return;
	snprintf(wish->name, sizeof(wish->name), "%s", group->name);
	wish->head = net_node_at(&group->end_points->end_points.source);
	wish->tail = net_node_at(&group->end_points->end_points.destination);
}

static void
read_path(struct router *router, struct order *order, const struct pcep_object *ero)
{
	struct instance *path = &order->path;

	path->route = net_read_route(ero);
	if (path->route.count == 0)
		return;
	cr_assert_leq(ero->raw.length, sizeof(path->ero));
	memcpy(path->ero, ero->raw.bytes, ero->raw.length);
	path->ero_length = ero->raw.length;
	path->granted = order->wish.bandwidth;
	path->always_on = path->ever_on =
		net_walk(&router->world->net, order->wish.head, &path->route).links;
	audit_order(router->world, order);
}

static void
take_order(struct router *router, enum order_kind kind, const struct pcep_lsp_group *group)
{
	static const char *const verbs[ORDER_KINDS] = {
		[ORDER_UPDATE] = "update",   [ORDER_CREATION] = "create",
		[ORDER_DELETION] = "delete", [ORDER_ADOPTION] = "adopt",
		[ORDER_CONTROL] = "ask for", [ORDER_RETURN] = "return",
	};
	struct tunnel *tunnel = find(router, group->lsp->lsp.plsp_id);
	struct order *order = &router->orders[router->order_count];

	verify(router->world, router->order_count < ROUTER_ORDERS, "pced floods %c with orders",
	       'A' + router->node);
	router->order_count++;
	router->received[kind]++;
	router->last_order_at = clock_ms();
	*order = (struct order){
		.kind = kind,
		.srp_id = group->srp_id,
		.plsp_id = group->lsp->lsp.plsp_id,
		.due_at = clock_ms() + random_in(&router->world->random, 0, router->delay_ms),
	};
	if (tunnel)
		order->wish = tunnel->wish;
	read_wish(&order->wish, group);
	world_note(router->world, "%s %s", verbs[kind], order->wish.name);
	if (kind == ORDER_CREATION || (kind == ORDER_UPDATE && tunnel))
		read_path(router, order, group->ero);
}

void
router_take_orders(struct router *router, const struct pcep_message *message, struct arena *arena)
{
	struct pcep_lsp_groups groups;

	cr_assert(pcep_group_lsps(message, arena, &groups));
	verify(router->world, router->is_synchronised, "an order before %c has synchronised",
	       'A' + router->node);
	for (const struct pcep_lsp_group *group = groups.items; group < groups.items + groups.count;
	     group++) {
		verify(router->world, !group->fault, "a faulty order: %s", group->fault->text);
		if (router->inspect)
			router->inspect(group);
		take_order(router, kind_of(message, group), group);
	}
}

static void
refuse(struct router *router, const struct order *order, unsigned error)
{
	struct pcep_object srp = { .object_class = PCEP_OBJ_SRP,
				   .type = 1,
				   .srp.id = order->srp_id };

	if (router->fd >= 0)
		cr_assert(pcep_write_error(&router->session.out,
					   &(struct pcep_fault){ .error = error }, &srp, NULL,
					   PCEP_ID_FIRST));
}

void
router_end_overlap(struct router *router, struct tunnel *tunnel)
{
	if (tunnel->old.route.count && tunnel->is_reported)
		router_report_instance(router, tunnel, &tunnel->old, 0, PCEP_LSP_REMOVE, 0);
	tunnel->old = (struct instance){ 0 };
}

/* RSVP finds out that a link is down; segments are pushed regardless. */
static bool
can_signal(const struct router *router, const struct order *order)
{
	return order->wish.setup_type != PCEP_SETUP_RSVP_TE ||
	       !net_walk(&router->world->net, order->wish.head, &order->path.route).is_broken;
}

static bool
makes_before_break(const struct tunnel *tunnel, const struct order *order)
{
	return tunnel->now.lsp_id && tunnel->now.route.count && order->path.route.count;
}

static void
fail_to_move(struct router *router, struct tunnel *tunnel, const struct order *order)
{
	struct instance attempt = order->path;

	if (!makes_before_break(tunnel, order)) {
		router_report_instance(router, tunnel, &tunnel->now, order->srp_id, 0,
				       RSVP_SIGNALLING_ERROR);
		return;
	}
	attempt.lsp_id = tunnel->now.lsp_id + 1;
	router_report_instance(router, tunnel, &attempt, order->srp_id, 0, RSVP_SIGNALLING_ERROR);
	router_report_instance(router, tunnel, &attempt, 0, PCEP_LSP_REMOVE, RSVP_SIGNALLING_ERROR);
}

/* A tunnel of its own keeps the constraints that it was configured with. */
static void
move(struct router *router, struct tunnel *tunnel, const struct order *order)
{
	uint16_t lsp_id = tunnel->now.lsp_id;
	uint64_t ever_on = tunnel->now.ever_on;

	router_end_overlap(router, tunnel);
	if (makes_before_break(tunnel, order)) {
		tunnel->old = tunnel->now;
		tunnel->old_until = clock_ms() + router->overlap_ms;
		lsp_id++;
	}
	if (tunnel->is_created)
		tunnel->wish = order->wish;
	tunnel->now = order->path;
	tunnel->now.lsp_id = lsp_id;
	/* If the answer is lost, pced cannot tell the same segments from those that it had. */
	if (order->wish.setup_type != PCEP_SETUP_RSVP_TE)
		tunnel->now.ever_on |= ever_on;
	tunnel->now.granted = MIN(tunnel->now.granted, tunnel->wish.bandwidth);
	router_report(router, tunnel, order->srp_id);
}

static void
create(struct router *router, const struct order *order, bool is_signalled)
{
	struct tunnel *tunnel;

	if (router_tunnel(router, order->wish.name) || !is_signalled) {
		refuse(router, order, is_signalled ? PCERR_NAME_IN_USE : PCERR_SIGNALLING_FAILED);
		return;
	}
	tunnel = router_add(router, &order->wish);
	tunnel->is_created = true;
	move(router, tunnel, order);
}

static void
change(struct router *router, struct tunnel *tunnel, const struct order *order, bool is_signalled)
{
	verify(router->world,
	       tunnel->is_created ||
		       (order->kind != ORDER_DELETION && order->kind != ORDER_ADOPTION),
	       "pced takes %s, which it has not created, for its own", tunnel->wish.name);
	if (order->kind != ORDER_UPDATE && order->kind != ORDER_DELETION) {
		tunnel->is_delegated = order->kind != ORDER_RETURN;
		router_report(router, tunnel, order->srp_id);
	} else if (!tunnel->is_delegated) {
		refuse(router, order, PCERR_NOT_DELEGATED);
	} else if (order->kind == ORDER_DELETION) {
		router_remove(router, tunnel, order->srp_id);
	} else if (is_signalled) {
		move(router, tunnel, order);
	} else {
		fail_to_move(router, tunnel, order);
	}
}

void
router_carry_out_first(struct router *router)
{
	struct random *random = &router->world->random;
	struct order order = router->orders[0];
	struct tunnel *tunnel = find(router, order.plsp_id);
	enum conduct conduct = random_percent(random, router->whims)
				       ? random_in(random, REFUSE, IGNORE)
				       : router->conduct;
	bool is_signalled = conduct == OBEY && can_signal(router, &order);

	memmove(router->orders, router->orders + 1, --router->order_count * sizeof(order));
	if (conduct == IGNORE)
		return;
	if (conduct == REFUSE)
		refuse(router, &order, PCERR_INITIATION_FAILED);
	else if (order.kind == ORDER_CREATION)
		create(router, &order, is_signalled);
	else if (tunnel)
		change(router, tunnel, &order, is_signalled);
	else
		refuse(router, &order, PCERR_UNKNOWN_PLSP_ID);
}
