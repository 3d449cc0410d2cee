/* RFC 4124 and 4125.  On every link, voice may have 300 and data 800, of 1000 in all. */
#include "tests/sim/scene.h"

static void
open_with_classes(void)
{
	static const struct te_class classes[TED_PRIORITIES] = { { true, 1, 0 }, { true, 0, 7 } };

	scene_set(TWO_WAYS);
	memcpy(stage->options.lsps.te_classes, classes, sizeof(classes));
	for (unsigned i = 0; i < stage->net.link_count; i++) {
		stage->net.links[i].allotments[0] = 300;
		stage->net.links[i].allotments[1] = 800;
	}
	link_at("AC")->colours = 1;
	scene_start();
}

static struct wish
voice(const char *name, uint64_t bandwidth)
{
	struct wish wish = wish_for(name, "AD", bandwidth, 0);

	wish.class_type = 1;
	return wish;
}

static struct wish
data(const char *name, uint64_t bandwidth)
{
	return wish_for(name, "AD", bandwidth, 7);
}

TestSuite(te_class, .init = open_with_classes, .fini = scene_end);

Test(te_class, has_its_own_allotment)
{
	intend(voice("first", 200));
	intend(voice("second", 200));
	intend(voice("third", 200));
	expect_text(path_of("first"), "ABD");
	expect_text(path_of("second"), "ACD");
	expect_text(state_of("third"), "no-path");
	expect_number(tunnel_named("first")->wish.class_type, 1);
}

Test(te_class, does_not_draw_on_that_of_another)
{
	delegate(data("bulk", 700), NULL);
	delegate(voice("calls", 300), NULL);
	pass(5 * MINUTE);
	expect_text(orders(), "update bulk, update calls");
	expect_text(path_of("bulk"), "ABD");
	expect_text(path_of("calls"), "ABD");
}

Test(te_class, shares_the_links_total_with_the_others)
{
	intend(voice("calls", 300));
	intend(data("bulk", 800));
	expect_text(path_of("bulk"), "ACD");
}

Test(te_class, pre_empts_another_for_the_links_total)
{
	struct wish calls = voice("calls", 300);

	calls.exclude_any = 1;
	delegate(data("bulk", 800), "ABD");
	intend(calls);
	expect_text(orders(), "update bulk, create calls");
}

Test(te_class, pre_empts_no_other_for_its_own_allotment)
{
	struct wish calls = voice("calls", 200);

	calls.exclude_any = 1;
	delegate(data("bulk", 700), "ABD");
	delegate(voice("earlier", 200), "ABD");
	intend(calls);
	expect_text(orders(), "");
}

Test(te_class, that_outgrows_its_allotment_is_the_one_to_move)
{
	struct tunnel *calls = delegate(voice("calls", 200), "ABD");

	delegate(voice("earlier", 100), "ABD");
	delegate(data("bulk", 500), "ABD");
	calls->wish.bandwidth = 250;
	set_delegation("calls", true);
	expect_text(orders(), "update calls");
}

Test(te_class, that_is_not_configured_is_declined)
{
	delegate(wish_for("odd", "AD", 100, 3), "ABD");
	expect_text(orders(), "return odd");
	expect_words(history_of("odd"), "are no TE class");
}
