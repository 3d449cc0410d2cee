/* Intents in groups and SR policies, with binding SIDs, as each kind of router is told of them. */
#include "pced/lsp/keep/keep.h"
#include "pced/peer/connection.h"
#include "tests/sim/scene.h"

/* Of the latest order.  Routers repeat its associations and bindings in their reports. */
static struct told {
	struct pcep_policy policy;
	struct membership joined;
	unsigned joins, departures;
	uint32_t bound, withdrawn;
	bool has_cisco_binding;
} told;

static void
note_bindings(struct pcep_tlvs tlvs)
{
	struct pcep_binding binding;

	vec_each(tlv, &tlvs) {
		if (!pcep_read_binding(tlv, &binding))
			continue;
		*(binding.flags & PCEP_BINDING_REMOVE ? &told.withdrawn : &told.bound) =
			binding.label;
		told.has_cisco_binding = tlv->type == PCEP_TLV_CISCO_BINDING;
	}
}

static void
inspect(const struct pcep_lsp_group *order)
{
	struct pcep_policy policy;
	struct pcep_fault fault;

	cr_assert(pcep_read_policy(&order->intended, &policy, &fault), "%s", fault.text);
	told = (struct told){ .policy = policy };
	note_bindings(order->lsp->tlvs);
	vec_each(object, &order->intended.associations) {
		if (object->association.flags & PCEP_ASSOCIATION_REMOVE)
			told.departures++;
		else if (membership_read(object, &told.joined, &fault))
			told.joins++;
	}
}

static void
amend(struct pcep_builder *b)
{
	if (told.bound && !told.has_cisco_binding)
		pcep_put_binding(b, &(struct pcep_binding){ .type = PCEP_BINDING_LABEL,
							    .label = told.bound });
	if (told.joins)
		membership_put(b, &told.joined, 0);
	if (told.policy.form != PCEP_POLICY_CISCO)
		pcep_put_policy(b, &told.policy);
}

static void
set(void)
{
	scene_set(THREE_WAYS);
	each_router(router, stage) {
		router->inspect = inspect;
		router->amend = amend;
	}
}

TestSuite(group, .init = set, .fini = scene_end);

static struct intent_spec
spec_for(const char *source, const char *destination, const struct membership *membership)
{
	return (struct intent_spec){
		.request = { .source.name = source, .destination.name = destination },
		.memberships = membership,
		.membership_count = membership != NULL,
	};
}

static void
put(const char *name, struct intent_spec spec)
{
	struct error error;

	cr_assert(intent_put(&stage->daemon->lsps, name, &spec, &error), "%s", error.text);
	keep_flush(stage->daemon);
	world_turn(stage);
}

static struct membership
disjoint(uint32_t flags)
{
	return (struct membership){
		.group = { PCEP_ASSOCIATION_DISJOINT, 7, net_address(0, ADDR_IPV4) },
		.disjointness.flags = flags | PCEP_DISJOINT_STRICT,
	};
}

static void
open_with_pair(void)
{
	struct membership links = disjoint(PCEP_DISJOINT_LINK);

	scene_start();
	put("one", spec_for("A", "D", &links));
	put("other", spec_for("A", "D", &links));
	expect_text(path_of("one"), "ABD");
	expect_text(path_of("other"), "ACD");
}

Test(group, is_kept_for_a_router_that_does_not_speak_of_it)
{
	open_with_pair();
	expect_number(told.joins, 0);
	orders();
	cut("BD");
	expect_text(orders(), "update one");
	expect_text(path_of("one"), "AED");
}

Test(group, is_named_to_a_router_that_lists_it_and_left_again)
{
	router_at('A')->open.association_types = PCEP_BIT(PCEP_ASSOCIATION_DISJOINT);
	open_with_pair();
	expect_number(told.joined.group.id, 7);
	put("other", spec_for("A", "D", NULL));
	expect_number(told.joins, 0);
	expect_number(told.departures, 1);
	expect_text(path_of("other"), "ABD");
}

Test(group, outlives_a_restart_without_an_update)
{
	open_with_pair();
	orders();
	world_kill_pced(stage);
	scene_start();
	expect_text(orders(), "");
	cut("BD");
	expect_text(path_of("one"), "AED");
}

Test(group, holds_back_an_intent_that_contradicts_it)
{
	struct membership nodes = disjoint(PCEP_DISJOINT_NODE);

	open_with_pair();
	put("third", spec_for("A", "D", &nodes));
	expect_words(intent_problem(intent_named("third")), "another disjointness");
	cr_assert_null(tunnel_named("third"));
	put("one", spec_for("A", "D", NULL));
	put("other", spec_for("A", "D", NULL));
	expect_text(path_of("third"), "ABD");
}

Test(group, must_have_an_id_that_its_source_leaves_to_operators)
{
	struct membership links = disjoint(PCEP_DISJOINT_LINK);
	struct pcep_id_ranges ranges = { { { PCEP_ASSOCIATION_DISJOINT, 100, 10 } }, 1 };

	scene_start();
	peer_find(stage->daemon, &router_at('A')->addr)->connection->session.peer.configured_ids =
		ranges;
	links.group.source = router_at('A')->addr;
	put("one", spec_for("A", "D", &links));
	expect_words(intent_problem(intent_named("one")), "outside the range");
	links.group.id = 109;
	put("one", spec_for("A", "D", &links));
	expect_text(path_of("one"), "ABD");
}

Test(group, moves_both_ends_of_a_co_routed_pair)
{
	struct membership both = {
		.group = { PCEP_ASSOCIATION_DOUBLE_SIDED, ASSOCIATION_FIRST_OWN_ID },
		.bidirectional = PCEP_BIDIRECTIONAL_CO_ROUTED,
	};

	scene_start();
	put("there", spec_for("A", "B", &both));
	put("back", spec_for("B", "A", &both));
	cut("AB");
	expect_text(path_of("there"), "ACDB");
	expect_text(path_of("back"), "BDCA");
}

static struct intent_spec
candidate(uint32_t preference, uint32_t label)
{
	struct intent_spec spec = spec_for("A", "D", NULL);

	spec.request.setup = PATH_SR_MPLS;
	spec.color = (struct ted_fact){ .is_stated = true, .value = 9 };
	spec.preference = (struct ted_fact){ .is_stated = true, .value = preference };
	spec.binding_label = (struct ted_fact){ .is_stated = label != 0, .value = label };
	return spec;
}

static void
expect_policy(enum pcep_policy_form form)
{
	scene_start();
	put("high", candidate(200, 4000));
	expect_text(orders(), "create high");
	expect_number(told.policy.form, form);
	expect_number(told.policy.color, form ? 9 : 0);
	expect_number(told.policy.preference, form ? 200 : PCEP_DEFAULT_PREFERENCE);
	expect_number(told.bound, 4000);
	expect_number(told.has_cisco_binding, form == PCEP_POLICY_CISCO);
}

Test(group, candidate_paths_of_a_standard_policy_differ)
{
	uint32_t first;

	router_at('A')->open.association_types = PCEP_BIT(PCEP_ASSOCIATION_SR_POLICY);
	router_at('A')->open.has_policy_capability = true;
	expect_policy(PCEP_POLICY_STANDARD);
	first = told.policy.candidate.discriminator;
	put("low", candidate(50, 0));
	expect_number(told.policy.preference, 50);
	expect_text(orders(), "create low");
	cr_assert_neq(told.policy.candidate.discriminator, first);
}

Test(group, junos_has_its_own_association)
{
	router_at('A')->open.lists_junos_association = true;
	expect_policy(PCEP_POLICY_JUNOS);
}

Test(group, ios_xr_cannot_change_a_binding_in_place)
{
	router_at('A')->open.association_types = PCEP_BIT(PCEP_ASSOCIATION_CISCO_POLICY);
	expect_policy(PCEP_POLICY_CISCO);
	put("high", candidate(200, 4001));
	pass(10 * SECOND);
	expect_words(orders(), "delete high");
	expect_number(told.bound, 4001);
}

Test(group, a_binding_is_changed_and_withdrawn_by_updates)
{
	expect_policy(PCEP_POLICY_NONE);
	put("high", candidate(200, 4001));
	expect_text(orders(), "update high");
	expect_number(told.withdrawn, 4000);
	expect_number(told.bound, 4001);
	put("high", candidate(200, 0));
	expect_number(told.withdrawn, 4001);
	expect_number(told.bound, 0);
}
