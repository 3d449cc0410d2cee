/* RFC 8281. */
#include "tests/sim/scene.h"

static void
set(void)
{
	scene_set(THREE_WAYS);
}

static struct wish
gold(void)
{
	return wish_for("gold", "AD", 600, 4);
}

static void
open_with_gold(void)
{
	scene_start();
	intend(gold());
	expect_text(orders(), "create gold");
}

static void
stay_away(uint64_t milliseconds)
{
	router_disconnect(router_at('A'));
	pass(milliseconds);
	world_bring_up(stage);
}

TestSuite(intent, .init = set, .fini = scene_end);

static void
live(uint8_t setup_type)
{
	struct wish wish = gold();

	wish.setup_type = setup_type;
	intend(wish);
	expect_text(path_of("gold"), "ABD");
	expect_number(tunnel_named("gold")->wish.setup_type, setup_type);
	wish.bandwidth = 900;
	intend(wish);
	expect_number(tunnel_named("gold")->wish.bandwidth, 900);
	expect_number(booked_on("AB"), 900);
	wish.exclude_any = 1;
	intend(wish);
	expect_text(path_of("gold"), "ACD");
	expect_text(state_of("gold"), "up");
	world_delete_intent(stage, "gold");
	expect_text(orders(), "create gold, update gold, update gold, delete gold");
	expect_text(state_of("gold"), "gone");
	expect_number(booked_on("AB") + booked_on("AC"), 0);
}

Test(intent, is_created_changed_and_deleted_with_each_setup_type)
{
	link_at("BD")->colours = 1;
	scene_start();
	live(PCEP_SETUP_RSVP_TE);
	live(PCEP_SETUP_SR);
	live(PCEP_SETUP_SRV6);
}

Test(intent, that_is_sent_is_booked_and_not_up)
{
	scene_start();
	router_at('A')->is_paused = true;
	intend(gold());
	expect_text(state_of("gold"), "sent");
	expect_number(booked_on("AB"), 600);
	router_at('A')->is_paused = false;
	pass(1);
	expect_text(state_of("gold"), "up");
}

Test(intent, that_is_refused_books_nothing_and_is_tried_again)
{
	scene_start();
	router_at('A')->conduct = REFUSE;
	intend(gold());
	expect_text(state_of("gold"), "failed");
	expect_words(intent_problem(intent_named("gold")), "refused initiation 1 with PCErr 24/2");
	expect_number(booked_on("AB"), 0);
	expect_number(await_order(), SECOND);
	router_at('A')->conduct = OBEY;
	expect_number(await_order(), 2 * SECOND);
	expect_text(state_of("gold"), "up");
}

Test(intent, whose_change_fails_on_the_same_path_is_sent_again)
{
	struct wish wish = gold();

	scene_start();
	wish.setup_type = PCEP_SETUP_SR;
	intend(wish);
	router_at('A')->conduct = FAIL_TO_SIGNAL;
	wish.bandwidth = 900;
	intend(wish);
	expect_number(booked_on("AB"), 600);
	router_at('A')->conduct = OBEY;
	expect_number(await_order(), SECOND);
	expect_number(tunnel_named("gold")->wish.bandwidth, 900);
}

Test(intent, that_is_put_again_unchanged_sends_nothing)
{
	open_with_gold();
	intend(gold());
	expect_text(orders(), "");
}

Test(intent, with_another_destination_is_replaced)
{
	open_with_gold();
	intend(wish_for("gold", "AC", 600, 4));
	expect_text(orders(), "delete gold, create gold");
	expect_text(path_of("gold"), "AC");
}

Test(intent, without_a_path_waits_for_one)
{
	scene_start();
	cut("AB");
	cut("AC");
	cut("AE");
	intend(gold());
	expect_text(state_of("gold"), "no-path");
	mend("AE");
	expect_text(path_of("gold"), "AED");
}

Test(intent, waits_for_its_router)
{
	scene_start();
	router_disconnect(router_at('A'));
	pass(1);
	intend(gold());
	pass(5 * MINUTE);
	expect_text(intent_problem(intent_named("gold")),
		    "no peer that speaks for A has synchronised");
	expect_number(booked_on("AB"), 0);
	world_bring_up(stage);
	expect_text(state_of("gold"), "up");
}

Test(intent, waits_for_a_router_that_has_its_setup_type)
{
	router_at('A')->setup_types = PCEP_BIT(PCEP_SETUP_SR);
	scene_start();
	intend(gold());
	expect_text(orders(), "");
	expect_words(intent_problem(intent_named("gold")),
		     "lacks the capability for the setup type");
}

Test(intent, never_takes_a_routers_own_lsp_of_its_name)
{
	scene_start();
	delegate(wish_for("gold", "AC", 0, 4), "AC");
	intend(gold());
	expect_text(orders(), "");
	expect_words(intent_problem(intent_named("gold")), "which no PCE has created");
	withdraw("gold");
	expect_text(path_of("gold"), "ABD");
}

Test(intent, is_created_again_when_its_router_removes_it)
{
	open_with_gold();
	withdraw("gold");
	expect_text(orders(), "create gold");
	withdraw("gold");
	expect_number(await_order(), SECOND);
}

Test(intent, needs_nothing_after_a_short_absence)
{
	open_with_gold();
	stay_away(REDELEGATION_MS / 2);
	pass(MINUTE);
	expect_text(orders(), "");
	expect_text(state_of("gold"), "up");
}

Test(intent, adopts_its_orphan_once_the_router_has_had_time_to_delegate)
{
	open_with_gold();
	stay_away(REDELEGATION_MS + SECOND);
	expect_text(state_of("gold"), "orphaned");
	expect_number(await_order(), 5 * SECOND);
	expect_text(orders(), "adopt gold");
	expect_text(state_of("gold"), "up");
}

Test(intent, leaves_the_orphans_of_other_pces_alone)
{
	scene_start();
	delegate(gold(), "ABD")->is_created = true;
	stay_away(REDELEGATION_MS + SECOND);
	pass(MINUTE);
	expect_text(orders(), "");
}

Test(intent, is_created_again_after_a_long_absence)
{
	open_with_gold();
	stay_away(2 * MINUTE);
	pass(10 * SECOND);
	expect_text(orders(), "create gold");
}

Test(intent, that_is_deleted_in_its_routers_absence_outlives_a_restart)
{
	open_with_gold();
	router_disconnect(router_at('A'));
	pass(REDELEGATION_MS + SECOND);
	world_delete_intent(stage, "gold");
	expect_text(state_of("gold"), "deleting");
	world_kill_pced(stage);
	scene_start();
	expect_text(orders(), "adopt gold, delete gold");
	expect_text(state_of("gold"), "gone");
}

Test(intent, finds_its_head_end_by_any_address_of_the_node)
{
	router_at('A')->addr = net_address(0, ADDR_IPV6);
	open_with_gold();
}

Test(intent, finds_its_head_end_by_what_a_peer_has_reported)
{
	router_at('A')->addr = addr_from_u32(0xc0000201);
	scene_start();
	intend(gold());
	expect_text(state_of("gold"), "waiting");
	delegate(wish_for("own", "AB", 0, 4), "AB");
	expect_text(state_of("gold"), "up");
}

Test(intent, goes_to_the_configured_peer_before_any_other)
{
	struct head_end_rule rule = { "A", router_at('B')->addr };

	stage->options.lsps.head_ends = &rule;
	stage->options.lsps.head_end_count = 1;
	open_with_gold();
	cr_assert(router_tunnel(router_at('B'), "gold"));
}
