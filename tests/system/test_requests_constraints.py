"""Performance, objective functions, include hops and protection (RFC 5541, 7896, 8233, 9488)."""

import struct

import pytest

from support import wire
from support.network import Network
from support.router import NOWHERE, Lsp
from support.wire import (COMPUTED, DELAY, HOPS, IGP, JITTER, LOSS, MIN_DELAY, NODE, TE, Class,
                          Type, bandwidth, bound, exrs, iro, loose, lspa, metric, objective,
                          prefix, utilisation)


def measured(jitter, loss, least, used, residual, available):
    rates = {"utilized": used, "residual": residual, "available": available}
    return {"delay-variation": jitter, "packet-loss": loss, "min-delay": least,
            **{f"{name}-bandwidth": f"0x1p{power}" for name, power in rates.items()}}


@pytest.fixture
def network(network):
    """Through B, C and E, half, a quarter and an eighth of 1024 bytes/s are in use."""
    network.change("AB", "BD", capacity=1024, delay=900, measured=measured(50, "10", 800, 9, 9, 9))
    network.change("AC", "CD", capacity=1024, delay=900, measured=measured(5, "2", 700, 8, 9, 8))
    network.change("AE", "ED", capacity=1024, delay=900, measured=measured(20, "1", 100, 7, 9, 9))
    return network.join("BC", te=5, igp=5)


@pytest.fixture
def steers(pced, network):
    router = pced.stateless()

    def check(nodes, *constraints):
        assert router.ask("A", "D", *constraints).path == network.hops(nodes)

    return check


def test_the_open_lists_what_can_be_asked(pced):
    tlvs = pced.stateless().peer_open.tlvs()
    assert tlvs[4] == struct.pack("!10H", 1, 2, 3, 6, 9, 10, 11, 15, 16, 17)
    assert (2,) in struct.iter_unpack("!H", tlvs[35])


def test_variation_loss_and_least_delay_are_minimised_and_reported(pced, network):
    router = pced.stateless()
    for kind, nodes, value in [(JITTER, "ACD", 10), (LOSS, "AED", 1.99), (MIN_DELAY, "AED", 200)]:
        reply = router.ask("A", "D", metric(kind, flags=COMPUTED))
        assert reply.path == network.hops(nodes)
        assert reply.metrics == {(kind, False): pytest.approx(value)}


def test_they_are_bounded_inclusively_and_loss_multiplies(steers):
    steers("ABD", bound(LOSS, 19))
    steers("ACD", bound(LOSS, 18.99))
    steers("ABD", bound(JITTER, 100))
    steers("ACD", bound(JITTER, 99))
    steers("AED", bound(MIN_DELAY, 1399))
    steers("AED", bound(JITTER, 40), bound(LOSS, 3.9))


def test_both_kinds_of_utilisation_are_ceilings(steers):
    steers("ABD", utilisation(50))
    steers("ACD", utilisation(49.9))
    steers("AED", utilisation(12.5))
    steers("ACD", utilisation(0, kind=2))


def test_further_metrics_break_ties_in_their_order(steers):
    steers("AED", metric(DELAY), metric(HOPS), metric(LOSS), metric(JITTER))
    steers("ACD", metric(DELAY), metric(HOPS), metric(JITTER), metric(LOSS))
    steers("ABD", metric(DELAY), metric(IGP))


def test_a_further_metric_rules_out_no_link_that_lacks_it(start, network):
    router = start(on=network.change("AB", delay=None).change("AC", te=10).remove("BC")).stateless()
    reply = router.ask("A", "D", metric(TE, flags=COMPUTED), metric(DELAY, flags=COMPUTED))
    assert (reply.path, reply.metrics) == (network.hops("ABD"), {(TE, False): 20})
    assert router.ask("A", "D", metric(HOPS), metric(DELAY), metric(TE)).path == network.hops("ACD")


def test_each_objective_function_chooses_its_path_and_is_named_on_request(start, network):
    network.remove("BC").change("AB", reservable=1000, unreserved=[300] * 8)
    network.change("AC", "CD", reservable=200).change("AE", reservable=1000, unreserved=[600] * 8)
    router = start().stateless()
    for code, nodes in [(1, "ABD"), (2, "ACD"), (3, "AED"), (9, "AED"), (10, "AED"), (11, "ACD")]:
        reply = router.ask("A", "D", objective(code), flags=wire.RETURN_OF)
        assert (reply.path, reply.one(Class.OF).fields("H")) == (network.hops(nodes), (code,))


def test_include_hops_are_passed_in_their_order(steers):
    steers("AED", iro(loose("10.0.0.5")))
    steers("ABCD", iro(loose("10.0.0.2"), loose("10.0.0.3")))
    steers("ACBD", iro(loose("10.0.0.3"), loose("10.0.0.2")))
    steers("ABD", iro())


def test_a_strict_hop_follows_the_one_before_at_once(steers):
    steers("ABCD", iro("10.0.0.2", "10.0.0.3"))
    steers("ACBD", iro("10.0.0.3"))


def test_an_interface_includes_its_link(steers, network):
    steers("ABCD", iro(loose(network["CD"].hop)))


def test_an_exrs_holds_only_between_its_hops(steers):
    avoid_b = exrs(prefix("10.0.0.2", NODE))
    steers("ACBD", iro(avoid_b, loose("10.0.0.3")))
    steers("ABCD", iro(loose("10.0.0.3"), avoid_b))
    steers("ACD", iro(avoid_b, loose("10.0.0.3"), avoid_b))
    steers("ABD", iro(exrs(wire.subobject(99, bytes(2), top_bit=True))))


def test_an_exrs_without_hops_holds_for_the_whole_path(steers, pced):
    steers("ACD", iro(exrs(prefix("10.0.0.2", NODE))))
    steers("ACD", iro(exrs(prefix("10.0.0.2", NODE, top_bit=True))))
    hopeless = iro(exrs(prefix("10.0.0.4", NODE)))
    assert pced.stateless().ask("A", "D", hopeless).unmet == [(Class.IRO, hopeless.body)]


@pytest.mark.parametrize("first, second", [
    (iro(loose("10.0.0.2")), iro(loose("10.0.0.3"))), (lspa(), lspa(include_any=4)),
    (wire.load_balancing(2, 0), wire.load_balancing(1, 0))])
def test_a_second_object_of_a_kind_is_not_dropped_in_silence(pced, network, first, second):
    router = pced.stateless()
    assert router.ask("A", "D", first, second).error == (4, 4)
    reply = router.ask("A", "D", first, wire.optional(second))
    assert (reply.path, reply.ignored) == (network.hops("ABD"), [(second.cls, second.body)])


def test_ignored_objects_come_back_in_the_order_of_the_grammar(pced):
    unsupported = [wire.Object(200, bytes(4)), wire.UNSUPPORTED["iro"], bound(200, 1),
                   utilisation(5, kind=9), objective(77)]
    reply = pced.stateless().ask("A", "D", *map(wire.optional, unsupported))
    assert reply.ignored == [(item.cls, item.body) for item in reversed(unsupported)]


def test_no_path_returns_what_conflicts_and_the_log_says_what_would_work(pced):
    router = pced.stateless()
    for unmet in ([iro(loose(NOWHERE))], [iro("10.0.0.4", "10.0.0.2")], [utilisation(12)],
                  [bound(LOSS, 1.9)], [bound(JITTER, 39), bound(LOSS, 3)],
                  [bound(TE, 59), iro(loose("10.0.0.5"))]):
        reply = router.ask("A", "D", bandwidth(1), *unmet)
        assert (reply.vector, reply.unmet) == (0, [(item.cls, item.body) for item in unmet])
    assert pced.logged("request 1 ", "no-inclusion-hop", NOWHERE)
    assert pced.logged("request 3 ", "12.5") and pced.logged("request 4 ", "1.99")


def test_a_percentage_that_is_no_quantity_never_gets_a_path(pced):
    router = pced.stateless()
    for value in float("nan"), -1:
        for constraint in utilisation(value), bound(LOSS, value), wire.load_balancing(2, value):
            assert router.ask("A", "D", constraint).type == Type.PCERR


def test_protection_is_enforced_either_way_for_rsvp_te(start, network):
    router = start(on=network.change("AB", "BD", "AE", protection="1-plus-1")).stateless()
    assert router.ask("A", "D", lspa(flags=3)).path == network.hops("ABD")
    assert router.ask("A", "D", lspa(flags=2)).path == network.hops("ACD")
    assert router.ask("A", "C", lspa(flags=3)).unmet == [(Class.LSPA, lspa(flags=3).body)]


def test_protection_is_enforced_either_way_for_sr(start):
    network = Network(AB=10, BD=10).join("AD", te=1, igp=99)
    network.join("AD2", te=2, igp=99, protected_label=900)
    router = start(on=network).stateless()
    for flags, label in (1, network["AD"].label), (2, network["AD"].label), (3, 900):
        assert router.ask("A", "D", lspa(flags=flags), sr=True).path == [label]


def test_a_class_type_without_a_te_class_is_refused(pced):
    assert pced.stateless().ask("A", "D", wire.class_type(3)).error == (12, 1)


@pytest.mark.parametrize("constraint, nodes", [
    (iro(loose("10.0.0.5")), "AED"), (utilisation(30), "ACD"), (bound(LOSS, 2), "AED")])
def test_a_delegated_lsp_is_held_to_them_too(pced, network, constraint, nodes):
    router = pced.router(Lsp(1, network.hops("ABD"), [constraint]))
    update, = router.news()
    assert update.path == network.hops(nodes)
    assert update.one(Class(constraint.cls)).body == constraint.body


def test_a_delegated_lsp_gets_the_path_of_its_objective_function(pced, network):
    assert pced.router(Lsp(1, [], [objective(9)])).moves() == [(1, network.hops("AED"))]
