"""PCReq and PCRep for RSVP-TE (RFC 5440, 5521, 5541 and 8233)."""

import pytest

from support import wire
from support.router import NOWHERE
from support.wire import (COMPUTED, DELAY, HOPS, IGP, INTERFACE, NODE, SRLGS, TE, Class, Type,
                          bandwidth, bound, lspa, metric, prefix, xro)

ENDS = wire.end_points("10.0.0.1", "10.0.0.4")


@pytest.fixture
def network(network):
    """Through B for the TE metric, C for the IGP's, E for delay, and directly for hops."""
    network.change("AB", "BD", igp=50, delay=4000, capacity=100, groups=0b001)
    network.change("AC", "CD", delay=2000, capacity=500, groups=0b011)
    network.change("AE", "ED", delay=400, groups=0b110)
    network.change("BD", "CD", srlgs=[7])
    return network.join("AD", te=500, igp=500, delay=9000, capacity=1)


@pytest.fixture
def steers(pced, network):
    """Whether these constraints give that path from A to D."""
    router = pced.stateless()

    def check(nodes, *constraints):
        assert router.ask("A", "D", *constraints).path == network.hops(nodes)

    return check


def test_a_plain_request_gets_the_least_te_metric_and_no_more_objects(pced, network):
    reply = pced.stateless().ask("A", "D")
    assert reply.path == network.hops("ABD")
    assert reply.classes == [Class.RP, Class.ERO] and reply.one(Class.RP).mandatory


def test_each_metric_is_minimised_and_reported_on_request(pced, network):
    router = pced.stateless()
    for kind, nodes, cost in [(TE, "ABD", 20), (IGP, "ACD", 40), (DELAY, "AED", 800),
                              (HOPS, "AD", 1)]:
        reply = router.ask("A", "D", metric(kind, flags=COMPUTED))
        assert (reply.path, reply.metrics) == (network.hops(nodes), {(kind, False): cost})


def test_a_bound_with_the_c_flag_reports_the_computed_value(pced):
    reply = pced.stateless().ask("A", "D", metric(IGP, 1000, COMPUTED | wire.BOUND))
    assert {(kind, value) for (kind, _), value in reply.metrics.items()} == {(IGP, 100)}


def test_bounds_are_inclusive_and_hold_together(steers):
    steers("ABD", bound(IGP, 100))
    steers("ACD", bound(IGP, 99.9))
    steers("AD", bound(HOPS, 1))
    steers("AED", bound(IGP, 99), bound(DELAY, 3999))
    steers("ACD", metric(DELAY), bound(TE, 40))


def test_of_two_bounds_on_one_metric_the_first_counts(steers):
    steers("ABD", bound(IGP, 100), bound(IGP, 40))


def test_an_optional_constraint_that_can_be_met_is_met(steers):
    steers("ACD", wire.optional(bandwidth(101)))
    steers("ACD", wire.optional(bound(IGP, 99)))


def test_bandwidth_may_fill_a_link_and_no_more(steers):
    steers("ABD", bandwidth(100))
    steers("ACD", bandwidth(101))
    steers("ACD", bandwidth(100.5))
    steers("AED", bandwidth(501))


def test_a_link_offers_unreserved_else_reservable_else_its_maximum(start, network):
    network.change("AB", "BD", capacity=None).change("AB", capacity=900, reservable=800)
    network.change("AE", "ED", capacity=None)
    network.change("BD", unreserved=[1000] * 4 + [50] * 4)
    router = start().stateless()
    for nodes, *constraints in [("ABD", lspa(priority=3), bandwidth(800)),
                                ("AED", lspa(priority=3), bandwidth(801)),
                                ("ABD", lspa(priority=4), bandwidth(50)),
                                ("ACD", lspa(priority=4), bandwidth(51)),
                                ("ABD", bandwidth(51)),
                                ("AED", bandwidth(1e15))]:
        assert router.ask("A", "D", *constraints).path == network.hops(nodes)


def test_a_rate_that_a_float_cannot_hold_still_fills_its_link(start, network):
    router = start(on=network.change("AB", "BD", capacity=50_000_000_000)).stateless()
    assert router.ask("A", "D", bandwidth(50e9)).path == network.hops("ABD")


def test_the_three_affinity_masks(steers):
    steers("AED", lspa(exclude_any=0b001))
    steers("ACD", lspa(include_any=0b110))
    steers("AED", lspa(include_all=0b110))
    steers("AD", lspa(exclude_any=0b011))


def test_each_kind_of_exclusion(steers):
    steers("ACD", xro(prefix("10.0.0.2", NODE)))
    steers("ACD", xro(prefix("10.1.1.2", NODE)))
    steers("ACD", xro(prefix("2001:db8::2", NODE)))
    steers("AED", xro(prefix("10.0.0.2", NODE, length=31)))
    steers("ACD", xro(prefix("10.1.2.4", INTERFACE)))
    steers("ACD", xro(prefix("10.1.2.2", INTERFACE)))
    steers("AED", xro(prefix("10.1.2.4", SRLGS)))
    steers("AED", xro(wire.srlg(7)))
    steers("AD", xro(wire.srlg(7), prefix("10.0.0.5", NODE)))
    steers("ABD", xro(prefix(NOWHERE, NODE)))
    steers("ABD", xro())


def test_the_srlgs_of_a_node_are_excluded(steers):
    steers("AED", xro(prefix("10.0.0.2", SRLGS)))


def test_a_desired_exclusion_gives_way_only_when_it_must(steers):
    avoid_e = xro(prefix("10.0.0.5", NODE, top_bit=True))
    steers("ACD", metric(DELAY), avoid_e)
    steers("AED", bandwidth(501), avoid_e)


def test_a_desired_exclusion_does_not_give_way_with_another_that_must(steers):
    steers("AED", bandwidth(101), xro(prefix("10.0.0.3", NODE, top_bit=True),
                                      prefix("10.0.0.4", NODE, top_bit=True)))


def test_an_exclusion_that_cannot_be_understood_is_never_skipped(pced):
    reply = pced.stateless().ask("A", "D", xro(wire.subobject(99, bytes(6))))
    assert Class.ERO not in reply.classes


def test_the_metric_falls_back_to_the_igp_and_then_to_1(start, network):
    network.change("AB", "BD", te=None).change("AE", te=None, igp=None)
    router = start().stateless()
    reply = router.ask("A", "D", metric(TE, flags=COMPUTED))
    assert (reply.path, reply.metrics) == (network.hops("AED"), {(TE, False): 31})


def test_a_link_of_unknown_delay_is_not_used_when_delay_matters(start, network):
    router = start(on=network.change("AB", "AE", delay=None)).stateless()
    for constraint in metric(DELAY), bound(DELAY, 1e6):
        assert router.ask("A", "D", constraint).path == network.hops("ACD")


@pytest.mark.parametrize("form, hop", [("ipv4", "10.1.1.2"), ("ipv6", "2001:db8:1::2"),
                                       ("unnumbered", ("10.0.0.2", 102)), (None, "10.0.0.2")])
def test_a_hop_names_the_far_end_of_its_link(start, network, form, hop):
    router = start(on=network.change("AB", form=form)).stateless()
    assert router.ask("A", "D").path == [hop, "10.1.2.4"]


def test_parallel_links_are_told_apart(start, network):
    router = start(on=network.join("AB2", te=5, form="unnumbered", groups=8)).stateless()
    assert router.ask("A", "B").path == [("10.0.0.2", 802)]
    for constraint in (lspa(exclude_any=8), xro(wire.unnumbered("10.0.0.1", 801)),
                       xro(wire.unnumbered("10.0.0.2", 802))):
        assert router.ask("A", "B", constraint).path == ["10.1.1.2"]


def test_an_end_point_is_any_address_of_its_node(pced, network):
    router = pced.stateless()
    for ends in [("10.0.1.1", "10.0.2.4"), ("10.1.3.1", "10.1.6.4"),
                 ("2001:db8::1", "2001:db8::4")]:
        assert router.ask(*ends).path == network.hops("ABD")


def test_no_path_says_which_end_is_unknown(pced):
    router = pced.stateless()
    ends = [("A", NOWHERE), (NOWHERE, "D"), (NOWHERE, "203.0.113.2")]
    assert [router.ask(*pair).vector for pair in ends] == [
        wire.UNKNOWN_DESTINATION, wire.UNKNOWN_SOURCE, 6]


def test_no_path_returns_the_constraint_that_cannot_be_met_and_no_other(pced):
    router = pced.stateless()
    for unmet in (bandwidth(1001), lspa(include_all=8), bound(TE, 19), bound(DELAY, 799),
                  xro(prefix("10.1.0.0", INTERFACE, length=16))):
        reply = router.ask("A", "D", unmet, bound(HOPS, 9))
        assert (reply.vector, reply.unmet) == (0, [(unmet.cls, unmet.body)])


def test_no_path_to_a_node_that_is_cut_off_blames_no_constraint(start, network):
    reply = start(on=network.join("DF", up=False)).stateless().ask("A", "F", bandwidth(1))
    assert (reply.vector, reply.unmet) == (0, [])


def test_a_path_from_a_node_to_itself_is_no_path(pced):
    assert pced.stateless().ask("A", "10.0.1.1").path is None


def test_a_number_that_is_no_quantity_never_gets_a_path(pced):
    for value in float("nan"), -1:
        for constraint in bandwidth(value), bound(TE, value):
            router = pced.stateless()
            router.request("A", "D", constraint)
            assert Class.ERO not in router.take(lambda m: m.type != Type.KEEPALIVE).classes


def test_the_objective_function_is_returned_on_request(pced, network):
    reply = pced.stateless().ask("A", "D", wire.objective(1), flags=wire.RETURN_OF)
    assert (reply.path, reply.one(Class.OF).fields("H")) == (network.hops("ABD"), (1,))
    assert reply.one(Class.RP).fields("I") == (wire.RETURN_OF,)
    refusal = pced.stateless().ask("A", NOWHERE, flags=wire.RETURN_OF)
    assert refusal.one(Class.RP).fields("I") == (0,)


REFUSED = {
    "iro": (wire.UNSUPPORTED["iro"], (4, 4)),
    "exrs": (wire.iro(wire.exrs(wire.subobject(32, bytes(2)))), (11, 32)),
    "xro": (xro(wire.subobject(99, bytes(6))), (4, 4)),
    "no paths": (wire.load_balancing(0, 1), (4, 4)),
    "utilisation": (wire.UNSUPPORTED["utilisation"], (4, 5)),
    "association": (wire.association(3, 1), (26, 1)),
    "objective": (wire.objective(7), (4, 4)),
    "objective of a set": (wire.objective(6), (4, 4)),
    "metric": (bound(200, 1), (4, 4)),
    "metric of a tree": (bound(15, 1), (4, 5)),
    "inter-layer": (wire.UNSUPPORTED["inter-layer"], (4, 1)),
    "unknown": (wire.Object(200, bytes(4)), (3, 1)),
}


def test_an_unsupported_constraint_is_refused_if_mandatory(pced):
    router = pced.stateless()
    for name, (constraint, error) in REFUSED.items():
        assert router.ask("A", "D", constraint).error == error, name


def test_an_unsupported_constraint_comes_back_with_the_i_flag_if_optional(pced, network):
    router = pced.stateless()
    for name, (constraint, _) in REFUSED.items():
        reply = router.ask("A", "D", wire.optional(constraint), wire.optional(bandwidth(101)))
        assert reply.path == network.hops("ACD"), name
        assert reply.ignored == [(constraint.cls, constraint.body)], name
    assert len(pced.logged("is ignored")) == len(REFUSED)


def test_an_optional_constraint_that_cannot_be_met_does_not_give_way(pced):
    router = pced.stateless()
    for unmet in bandwidth(1001), bound(TE, 19), lspa(include_all=8):
        assert router.ask("A", "D", wire.optional(unmet)).unmet == [(unmet.cls, unmet.body)]


def test_what_is_understood_of_an_ignored_xro_is_still_avoided(steers):
    steers("ACD", wire.optional(xro(wire.subobject(99, bytes(6)), prefix("10.0.0.2", NODE))))


def test_each_request_of_a_message_has_its_own_constraints(pced, network):
    router = pced.stateless()
    router.send(Type.PCREQ, wire.rp(7), ENDS, metric(DELAY), wire.rp(0xFFFFFFFF), ENDS,
                wire.rp(9), bandwidth(101), ENDS)
    assert [router.answer(number).path for number in (7, 0xFFFFFFFF, 9)] == [
        network.hops(nodes) for nodes in ("AED", "ABD", "ACD")]


@pytest.mark.parametrize("threads", ["1", "4"])
def test_thousands_of_pipelined_requests_each_get_their_own_answer(start, network, threads):
    router = start("--threads", threads).stateless()
    kinds = [(TE, "ABD"), (IGP, "ACD"), (DELAY, "AED")]
    numbers = range(1000, 4000)
    router.write(b"".join(wire.message(Type.PCREQ, wire.rp(n), ENDS, metric(kinds[n % 3][0]))
                          for n in numbers))
    replies = [router.expect(Type.PCREP) for _ in numbers]
    assert {reply.request_id: reply.path for reply in replies} == {
        n: network.hops(kinds[n % 3][1]) for n in numbers}
    assert router.news() == []


def test_a_peer_that_leaves_with_requests_pending_harms_nobody(pced, network):
    leaver = pced.stateless()
    leaver.write(b"".join(wire.message(Type.PCREQ, wire.rp(n), ENDS) for n in range(1, 2000)))
    leaver.hang_up()
    router = pced.stateless(leaver.address)
    assert router.ask("A", "D", metric(IGP)).path == network.hops("ACD") and router.news() == []


def test_an_ignored_object_too_long_to_return_does_not_cost_the_path(pced, network):
    reply = pced.stateless().ask("A", "D", wire.Object(200, bytes(65500), mandatory=False))
    assert reply.path == network.hops("ABD")
