/* From an update to its confirmation, refusal or time-out. */
#include "pced/lsp/history.h"
#include "tests/sim/scene.h"

/* Two ways from A to D that share AF. */
#define FORK "AF=10 FB=10 BD=10 FC=15 CD=15"

static void
open_with_gold(void)
{
	scene_open(FORK);
	delegate(wish_for("gold", "AD", 600, 4), "AFBD");
}

static const char *
status_of_gold(void)
{
	return lsp_status_name(lsp_status(lsp_named("gold")));
}

TestSuite(signalling, .init = open_with_gold, .fini = scene_end);

Test(signalling, both_paths_are_booked_and_a_shared_link_once)
{
	router_at('A')->overlap_ms = 2 * SECOND;
	cut("BD");
	expect_text(path_of("gold"), "AFCD");
	expect_number(booked_on("AF"), 600);
	expect_number(booked_on("FB"), 600);
	expect_number(booked_on("FC"), 600);
	pass(2 * SECOND);
	expect_number(booked_on("AF"), 600);
	expect_number(booked_on("FB"), 0);
}

Test(signalling, an_update_is_pending_until_it_is_confirmed)
{
	router_at('A')->is_paused = true;
	cut("BD");
	pass(29 * SECOND);
	expect_text(status_of_gold(), "updating");
	router_at('A')->is_paused = false;
	pass(5 * MINUTE);
	expect_text(status_of_gold(), "right");
	expect_text(orders(), "update gold");
}

Test(signalling, a_refusal_frees_the_path_and_the_pauses_double)
{
	router_at('A')->conduct = REFUSE;
	cut("BD");
	expect_number(booked_on("FC"), 0);
	expect_text(status_of_gold(), "violating");
	expect_words(lsp_problem(lsp_named("gold")), "the router refused update 1 with PCErr 24/2");
	for (unsigned i = 0; i < 9; i++)
		expect_number(await_order(), MIN(SECOND << i, 64 * SECOND));
	router_at('A')->conduct = OBEY;
	await_order();
	expect_text(path_of("gold"), "AFCD");
	cr_assert_null(lsp_problem(lsp_named("gold")));
}

Test(signalling, a_failed_setup_frees_the_path_and_the_pauses_double)
{
	router_at('A')->conduct = FAIL_TO_SIGNAL;
	cut("BD");
	expect_number(booked_on("FC"), 0);
	expect_number(booked_on("FB"), 600);
	expect_words(lsp_problem(lsp_named("gold")), "RSVP");
	for (unsigned i = 0; i < 4; i++)
		expect_number(await_order(), SECOND << i);
}

Test(signalling, silence_frees_the_path_at_the_time_out)
{
	router_at('A')->conduct = IGNORE;
	cut("BD");
	pass(30 * SECOND - 1);
	expect_number(booked_on("FC"), 600);
	pass(1);
	expect_number(booked_on("FC"), 0);
	expect_text(lsp_problem(lsp_named("gold")), "the router has not answered update 1");
	expect_number(await_order(), SECOND);
	expect_number(await_order(), 32 * SECOND);
}

Test(signalling, an_answer_after_the_time_out_still_counts)
{
	router_at('A')->is_paused = true;
	cut("BD");
	pass(30 * SECOND);
	router_at('A')->is_paused = false;
	pass(5 * MINUTE);
	expect_text(orders(), "update gold");
	expect_number(booked_on("FC"), 600);
	cr_assert_null(lsp_problem(lsp_named("gold")));
}

/* RFC 8231 section 7.2 */
Test(signalling, an_answer_settles_the_updates_before_it)
{
	struct router *router = router_at('A');

	router->is_paused = true;
	cut("BD");
	mend("BD");
	cut("CD");
	expect_text(orders(), "update gold, update gold");
	router->orders[0] = router->orders[--router->order_count];
	router->is_paused = false;
	pass(SECOND);
	expect_text(status_of_gold(), "right");
	expect_number(booked_on("FC"), 0);
}

Test(signalling, ids_skip_the_reserved_values_when_they_wrap)
{
	lsp_named("gold")->peer->last_srp_id = UINT32_MAX - 2;
	cut("BD");
	mend("BD");
	cut("CD");
	expect_words(history_of("gold"), "has taken the path of update 4294967294\n");
	expect_words(history_of("gold"), "has taken the path of update 1\n");
}

Test(signalling, the_history_says_when_it_moved_and_why)
{
	cut("BD");
	cut("CD");
	expect_words(history_of("gold"),
		     "delegation: delegated\n"
		     "sent: new path A > F > C > D, TE metric 40, 4.8 kbit/s (link 4 is down)\n"
		     "confirmed: the router has taken the path of update 1\n"
		     "stuck: violating (link 8 is down), and left as it is");
	expect_number(lsp_named("gold")->history->time_ms, clock_ms());
}

Test(signalling, the_history_keeps_the_latest_records)
{
	router_at('A')->conduct = REFUSE;
	cut("BD");
	pass(30 * MINUTE);
	expect_number(stage->daemon->lsps.record_count, lsp_default_settings.history_per_lsp);
	cr_assert_not(strstr(history_of("gold"), "delegated"));
}
