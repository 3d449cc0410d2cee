/* RFC 8231 section 5.7, and RFC 8741. */
#include "pced/lsp/report/delegation.h"
#include "tests/sim/scene.h"

static void
open_with_gold(void)
{
	scene_open(THREE_WAYS);
	delegate(wish_for("gold", "AD", 600, 4), "ABD");
}

static void
ask_for_gold(void)
{
	struct error error;

	cr_assert(lsp_request_delegation(lsp_named("gold"), &error), "%s", error.text);
}

TestSuite(delegation, .init = open_with_gold, .fini = scene_end);

Test(delegation, is_accepted_in_silence)
{
	expect_text(orders(), "");
	expect_text(lsp_status_name(lsp_status(lsp_named("gold"))), "right");
}

Test(delegation, that_is_revoked_keeps_its_booking_and_gets_no_update)
{
	set_delegation("gold", false);
	cut("AB");
	pass(5 * MINUTE);
	expect_text(orders(), "");
	expect_number(booked_on("BD"), 600);
	set_delegation("gold", true);
	expect_text(path_of("gold"), "ACD");
}

Test(delegation, that_is_revoked_under_an_update_frees_the_new_path)
{
	router_at('A')->is_paused = true;
	cut("AB");
	set_delegation("gold", false);
	expect_number(booked_on("AC"), 600);
	router_at('A')->is_paused = false;
	pass(5 * MINUTE);
	expect_text(orders(), "update gold");
	expect_number(booked_on("AC"), 0);
	expect_words(history_of("gold"), "refused update 1 with PCErr 19/1");
}

Test(delegation, is_returned_and_the_path_stays)
{
	struct error error;

	cr_assert(lsp_return_delegation(lsp_named("gold"), &error));
	expect_text(orders(), "return gold");
	cr_assert_not(tunnel_named("gold")->is_delegated);
	cr_assert_not(lsp_return_delegation(lsp_named("gold"), &error));
	expect_text(error.text, "LSP gold is not delegated");
	cut("AB");
	expect_text(orders(), "");
	expect_text(path_of("gold"), "ABD");
}

Test(delegation, is_asked_for_and_then_used)
{
	set_delegation("gold", false);
	cut("AB");
	ask_for_gold();
	pass(5 * MINUTE);
	expect_text(orders(), "ask for gold, update gold");
	expect_text(path_of("gold"), "ACD");
}

Test(delegation, is_never_asked_for_while_it_is_held)
{
	struct error error;

	cr_assert_not(lsp_request_delegation(lsp_named("gold"), &error));
	expect_text(error.text, "LSP gold is delegated already");
	expect_text(orders(), "");
}

Test(delegation, is_asked_of_a_silent_router_five_times_with_growing_pauses)
{
	set_delegation("gold", false);
	router_at('A')->conduct = IGNORE;
	ask_for_gold();
	for (uint64_t pause = SECOND; pause <= 8 * SECOND; pause *= 2)
		expect_number(await_order(), 30 * SECOND + pause);
	pass(10 * MINUTE);
	expect_text(orders(), "ask for gold");
	expect_words(lsp_problem(lsp_named("gold")), "has not answered control request 5");
}

Test(delegation, is_no_longer_asked_for_once_it_is_given)
{
	set_delegation("gold", false);
	router_at('A')->conduct = REFUSE;
	ask_for_gold();
	expect_text(orders(), "ask for gold");
	set_delegation("gold", true);
	pass(5 * MINUTE);
	expect_text(orders(), "");
	cr_assert_null(lsp_problem(lsp_named("gold")));
}

/* RFC 8281 section 6 */
Test(delegation, of_an_initiated_lsp_cannot_be_revoked)
{
	intend(wish_for("ours", "AD", 0, 4));
	router_at('A')->earned_error = PCERR_IRREVOCABLE;
	set_delegation("ours", false);
	expect_text(orders(), "create ours, error, adopt ours");
	expect_text(state_of("ours"), "up");
}
