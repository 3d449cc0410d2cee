/* Why an LSP moves, in which order, and why it does not. */
#include "tests/sim/scene.h"

static void
set(void)
{
	scene_set(THREE_WAYS);
}

static void
open_with_detour(uint64_t bandwidth)
{
	scene_start();
	cut("AB");
	delegate(wish_for("gold", "AD", bandwidth, 4), "ACD");
}

TestSuite(reroute, .init = set, .fini = scene_end);

Test(reroute, concerns_only_the_lsps_on_the_link)
{
	scene_start();
	delegate(wish_for("hit", "AD", 100, 4), "ABD");
	delegate(wish_for("spared", "AD", 100, 4), "AED");
	world_set_link(stage, net_link_between(&stage->net, 0, 1), true, true);
	cr_assert(lsp_named("hit")->tracing && !lsp_named("spared")->tracing);
	pass(10 * MINUTE);
	expect_text(orders(), "update hit");
}

Test(reroute, gives_the_best_way_to_the_best_priority)
{
	scene_start();
	delegate(wish_for("filler", "AD", 600, 0), "ACD");
	delegate(wish_for("lead", "AD", 300, 7), "ABD");
	delegate(wish_for("gold", "AD", 300, 1), "ABD");
	delegate(wish_for("silver", "AD", 300, 4), "ABD");
	cut("BD");
	expect_text(orders(), "update gold, update silver, update lead");
	expect_text(path_of("gold"), "ACD");
	expect_text(path_of("lead"), "AED");
}

Test(reroute, of_two_that_are_computed_at_once_one_gets_the_room)
{
	stage->net = net_of("AD=1 BD=1 AC=5 BC=5 CD=5", CAPACITY);
	scene_start();
	delegate(wish_for("first", "AD", 600, 4), "AD");
	delegate(wish_for("second", "BD", 600, 4), "BD");
	link_at("AD")->is_down = link_at("BD")->is_down = true;
	world_load_topology(stage);
	pass(MINUTE);
	expect_number(world_orders(stage), 1);
}

TestSuite(reoptimise, .init = set, .fini = scene_end);

Test(reoptimise, on_a_timer)
{
	stage->options.lsps.reoptimise_every_ms = 5 * MINUTE;
	scene_start();
	pass(2 * MINUTE);
	delegate(wish_for("gold", "AD", 0, 4), "ACD");
	expect_number(await_order(), 3 * MINUTE - 10 * SECOND);
	expect_text(path_of("gold"), "ABD");
	expect_words(history_of("gold"), "(a better path than its own)");
}

Test(reoptimise, a_while_after_a_link_returns)
{
	open_with_detour(0);
	mend("AB");
	expect_number(await_order(), MINUTE);
	expect_text(path_of("gold"), "ABD");
}

Test(reoptimise, a_while_after_bandwidth_comes_free)
{
	scene_start();
	delegate(wish_for("first", "AD", 600, 4), NULL);
	delegate(wish_for("gold", "AD", 600, 4), NULL);
	expect_text(path_of("gold"), "ACD");
	withdraw("first");
	expect_number(await_order(), MINUTE);
	expect_text(path_of("gold"), "ABD");
}

Test(reoptimise, not_for_bandwidth_that_nobody_lacked)
{
	scene_start();
	delegate(wish_for("first", "AD", 100, 4), "ABD");
	delegate(wish_for("gold", "AD", 100, 4), "ACD");
	withdraw("first");
	pass(10 * MINUTE);
	expect_text(orders(), "");
}

Test(reoptimise, never_if_both_are_off)
{
	stage->options.lsps.reoptimise_every_ms = stage->options.lsps.reoptimise_after_ms = 0;
	open_with_detour(100);
	mend("AB");
	pass(90 * MINUTE);
	expect_text(orders(), "");
}

Test(reoptimise, for_the_least_gain_or_on_demand_for_any)
{
	struct error error;

	stage->options.lsps.least_gain_percent = 34;
	open_with_detour(0);
	delegate(wish_for("far", "AD", 0, 4), "AED");
	mend("AB");
	pass(10 * MINUTE);
	expect_text(orders(), "update far");
	cr_assert(lsp_reoptimise(lsp_named("gold"), &error));
	expect_text(orders(), "update gold");
	expect_number(lsps_reoptimise(&stage->daemon->lsps), 2);
	pass(MINUTE);
	expect_text(orders(), "");
}

Test(reoptimise, waits_twice_as_long_after_each_flap)
{
	open_with_detour(0);
	for (int i = 0; i < 2; i++) {
		mend("AB");
		pass(SECOND);
		cut("AB");
	}
	mend("AB");
	expect_number(await_order(), 4 * MINUTE);
}

Test(reoptimise, damping_never_keeps_a_repair_off_a_link)
{
	open_with_detour(0);
	mend("AB");
	cut("AC");
	expect_text(path_of("gold"), "ABD");
}

Test(reoptimise, is_paced_for_each_router_by_priority)
{
	stage->options.lsps.reoptimise_pace_ms = 2 * SECOND;
	open_with_detour(0);
	delegate(wish_for("lead", "AD", 0, 7), "ACD");
	delegate(wish_for("platinum", "AD", 0, 0), "ACD");
	delegate(wish_for("other", "BC", 0, 5), "BDEAC");
	mend("AB");
	lsps_reoptimise(&stage->daemon->lsps);
	expect_text(orders(), "update platinum, update other");
	expect_number(await_order(), 2 * SECOND);
	expect_text(orders(), "update gold");
	expect_number(await_order(), 2 * SECOND);
	expect_text(orders(), "update lead");
}

Test(reoptimise, that_is_refused_leaves_the_lsp_right)
{
	open_with_detour(100);
	router_at('A')->conduct = REFUSE;
	mend("AB");
	await_order();
	pass(10 * MINUTE);
	expect_text(lsp_status_name(lsp_status(lsp_named("gold"))), "right");
	expect_number(booked_on("AB"), 0);
}
