/* Gold can only go over BD, which the others fill; they can also go by way of C. */
#include "tests/sim/scene.h"

static void
set(void)
{
	scene_set("AB=10 BD=10 BC=15 CD=15");
	link_at("BC")->colours = 1;
}

static void
occupy(const char *name, uint64_t bandwidth, uint8_t priority)
{
	delegate(wish_for(name, "BD", bandwidth, priority), "BD");
}

static void
want_gold(uint64_t bandwidth, uint8_t priority)
{
	struct wish wish = wish_for("gold", "AD", bandwidth, priority);

	wish.exclude_any = 1;
	intend(wish);
}

TestSuite(preempt, .init = set, .fini = scene_end);

Test(preempt, the_victim_is_rerouted_first)
{
	scene_start();
	router_at('B')->overlap_ms = 2 * SECOND;
	occupy("lead", 600, 7);
	want_gold(600, 2);
	expect_text(orders(), "update lead");
	expect_number(await_order(), 2 * SECOND);
	expect_text(path_of("gold"), "ABD");
	expect_text(path_of("lead"), "BCD");
	expect_words(history_of("lead"), "(pre-empted by LSP gold)");
	expect_words(history_of("gold"), "pre-empts LSP lead of peer 10.0.0.2");
}

Test(preempt, nobody_is_moved_while_there_is_a_free_way)
{
	scene_start();
	occupy("lead", 600, 7);
	intend(wish_for("gold", "AD", 600, 2));
	expect_text(orders(), "create gold");
	expect_text(path_of("gold"), "ABCD");
}

Test(preempt, the_hold_priority_protects)
{
	struct wish wish = wish_for("iron", "BD", 600, 7);

	scene_start();
	wish.hold = 2;
	delegate(wish, "BD");
	want_gold(600, 2);
	expect_text(state_of("gold"), "no-path");
	want_gold(600, 1);
	expect_text(orders(), "update iron, create gold");
}

Test(preempt, one_victim_rather_than_two_and_the_smallest_that_will_do)
{
	scene_start();
	occupy("huge", 400, 7);
	occupy("enough", 300, 7);
	occupy("small", 150, 7);
	occupy("tiny", 150, 7);
	want_gold(300, 2);
	expect_text(orders(), "update enough, create gold");
}

Test(preempt, two_unimportant_victims_rather_than_one_that_matters)
{
	scene_start();
	occupy("silver", 600, 4);
	occupy("lead", 200, 7);
	occupy("tin", 200, 6);
	want_gold(400, 2);
	expect_text(orders(), "update tin, update lead, create gold");
}

Test(preempt, the_unimportant_stay_if_one_that_matters_must_go_anyway)
{
	scene_start();
	occupy("silver", 800, 4);
	occupy("lead", 200, 7);
	want_gold(400, 2);
	expect_text(orders(), "update silver, create gold");
}

Test(preempt, the_path_with_the_least_important_victims_is_taken)
{
	stage->net = net_of("AB=10 BD=10 AC=15 CD=15 AE=25 ED=25", CAPACITY);
	link_at("AE")->colours = 1;
	scene_start();
	delegate(wish_for("silver", "AD", 600, 4), "ABD");
	delegate(wish_for("lead", "AD", 600, 7), "ACD");
	want_gold(600, 2);
	expect_text(orders(), "update lead, create gold");
	expect_text(path_of("gold"), "ACD");
}

Test(preempt, nobody_is_moved_in_vain)
{
	scene_start();
	occupy("platinum", 600, 0);
	occupy("lead", 400, 7);
	want_gold(600, 2);
	pass(5 * MINUTE);
	expect_text(orders(), "");
}

Test(preempt, nobody_is_moved_unless_all_the_victims_can_be)
{
	struct wish pinned = wish_for("pinned", "BD", 500, 7);

	scene_start();
	pinned.exclude_any = 1;
	delegate(pinned, "BD");
	occupy("silver", 500, 4);
	want_gold(600, 2);
	pass(5 * MINUTE);
	expect_text(orders(), "");
}

Test(preempt, nor_if_they_cannot_all_be_at_once)
{
	link_at("BC")->capacity = 500;
	scene_start();
	occupy("lead", 500, 7);
	occupy("tin", 500, 6);
	want_gold(600, 2);
	pass(5 * MINUTE);
	expect_text(orders(), "");
	expect_number(booked_on("BC"), 0);
}

Test(preempt, a_victim_is_not_sent_to_and_fro_while_another_refuses)
{
	scene_start();
	occupy("lead", 500, 7);
	delegate(wish_for("tin", "AD", 500, 6), "ABD");
	link_at("AB")->capacity = UINT64_C(2) * CAPACITY;
	world_load_topology(stage);
	router_at('A')->conduct = REFUSE;
	want_gold(600, 2);
	pass(10 * MINUTE);
	expect_words(orders(), "update lead");
	pass(30 * MINUTE);
	expect_text(orders(), "");
}

Test(preempt, only_delegated_lsps_are_victims)
{
	scene_start();
	occupy("lead", 600, 7);
	set_delegation("lead", false);
	want_gold(600, 2);
	expect_text(orders(), "");
	set_delegation("lead", true);
	expect_text(orders(), "update lead, create gold");
}

Test(preempt, a_victim_with_no_other_path_stays_until_it_has_one)
{
	scene_start();
	cut("CD");
	occupy("lead", 600, 7);
	want_gold(600, 2);
	pass(5 * MINUTE);
	expect_text(orders(), "");
	expect_text(state_of("gold"), "no-path");
	expect_number(booked_on("AB"), 0);
	mend("CD");
	expect_text(orders(), "update lead, create gold");
}

Test(preempt, or_is_torn_down_if_the_settings_say_so)
{
	stage->options.lsps.tears_down_victims = true;
	scene_start();
	cut("CD");
	occupy("lead", 600, 7);
	want_gold(600, 2);
	expect_text(path_of("lead"), "");
	expect_text(path_of("gold"), "ABD");
	mend("CD");
	expect_text(path_of("lead"), "BCD");
}

Test(preempt, a_victim_that_cannot_move_is_replaced_by_one_that_can)
{
	struct wish pinned = wish_for("pinned", "BD", 500, 7);

	scene_start();
	pinned.exclude_any = 1;
	delegate(pinned, "BD");
	occupy("silver", 500, 4);
	want_gold(500, 2);
	expect_text(orders(), "update silver, create gold");
}

Test(preempt, a_victim_that_refuses_is_asked_again)
{
	scene_start();
	occupy("lead", 600, 7);
	router_at('B')->conduct = REFUSE;
	want_gold(600, 2);
	expect_text(orders(), "update lead");
	expect_number(await_order(), SECOND);
	router_at('B')->conduct = OBEY;
	expect_number(await_order(), 2 * SECOND);
	expect_text(state_of("gold"), "up");
}

Test(preempt, the_room_that_is_made_goes_to_nobody_else)
{
	struct wish rival = wish_for("rival", "BD", 400, 2);

	scene_start();
	router_at('B')->overlap_ms = 2 * SECOND;
	occupy("lead", 600, 7);
	want_gold(700, 2);
	rival.exclude_any = 1;
	intend(rival);
	pass(MINUTE);
	expect_text(state_of("gold"), "up");
	expect_text(state_of("rival"), "no-path");
}

Test(preempt, can_be_switched_off)
{
	stage->options.lsps.preempts = false;
	scene_start();
	occupy("lead", 600, 7);
	want_gold(600, 2);
	expect_text(orders(), "");
}
