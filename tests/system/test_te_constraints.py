"""Each constraint of an ietf-te path has its effect, as tunnels-path-compute shows."""

import pytest

from support import te
from support.network import Network
from support.te import TYPES, bandwidth, bounds, interface, node, request, route

EXCLUDE = {"explicit-route-usage": TYPES + "route-exclude-object"}


@pytest.fixture
def network(network):
    """B is cheapest, C is widest and E is quickest."""
    network.change("AB", "BD", capacity=100, groups=0b01, srlgs=(7,), delay=500,
                   measured={"packet-loss": "0.300000", "delay-variation": 40})
    network.change("AC", "CD", capacity=900, groups=1 << 40 | 0b11, srlgs=(8,), delay=300, igp=1,
                   measured={"packet-loss": "0.030000", "delay-variation": 20},
                   protection="1-plus-1")
    return network.change("AE", "ED", capacity=500, delay=100, form="unnumbered",
                          measured={"packet-loss": "0.000000", "delay-variation": 30})


def expect(pced, *cases):
    """Each is the outcome from A to D, and then the parts of its request."""
    requests = [request(i, "AD", *parts) for i, (_, *parts) in enumerate(cases)]
    assert [te.outcome(each) for each in te.compute(pced, *requests)] == [c[0] for c in cases]


def affinity(usage, value):
    return {"path-affinities-values": {"path-affinities-value": [
        {"usage": f"{TYPES}resource-aff-{usage}", "value": value}]}}


def srlgs(usage, *values):
    return {"path-srlgs-lists": {"path-srlgs-list": [{"usage": TYPES + usage, "values": values}]}}


def weights(*more, **metrics):
    return {"optimizations": {"optimization-metric": [*more, *(
        {"metric-type": te.identity("path-metric-" + name), "weight": weight}
        for name, weight in te.members(**metrics).items())]}}


def wish(kind, *hops, weight=1):
    objects = {f"route-object-{kind}-object": te.indexed(hops)}
    return {"metric-type": f"{TYPES}path-metric-optimize-{kind}s", "weight": weight,
            f"explicit-route-{kind}-objects": objects}


def function(name):
    return {"optimizations": {"objective-function": {"objective-function-type": TYPES + name}}}


def test_reservations_bounds_and_groups(pced):
    expect(
        pced, ("BD",),
        ("BD", bandwidth(100)), ("CD", bandwidth(101)), ("CD", bandwidth("0x1.9p8")),
        ("path-not-found", bandwidth("0x385")),
        ("CD", {"link-protection": TYPES + "link-protection-shared"}),
        ("BD", bounds(path_metric_te=20)), ("path-not-found", bounds(path_metric_te=19)),
        ("BD", bounds(path_metric_te=0)), ("CD", bounds(path_metric_igp=2)),
        ("path-not-found", bounds(path_metric_hop=1)),
        ("CD", bounds(path_metric_delay_average=600)),
        ("ED", bounds(path_metric_delay_average=599)),
        ("ED", bounds(link_metric_delay_average=299)), ("CD", bounds(link_metric_igp=1)),
        ("CD", bounds(path_metric_delay_variation=40)),
        ("CD", bounds(link_metric_loss=10000)), ("ED", bounds(link_metric_loss=9999)),
        ("CD", bounds(path_metric_loss=19997)), ("ED", bounds(path_metric_loss=19996)),
        ("ED", affinity("exclude-any", "01")), ("CD", affinity("include-all", "00:00:00:03")),
        ("CD", affinity("include-any", "01:00:00:00:00:00")),
        ("CD", srlgs("route-exclude-srlg", 7)), ("ED", srlgs("route-exclude-object", 7, 8)),
        ("CD", srlgs("route-include-object", 8)),
        ("BD", {"encoding": TYPES + "lsp-encoding-packet"}),
        ("no-topology", {"switching-type": TYPES + "switching-otn"}),
        ("BD", {"te-topology-identifier": {"topology-id": "test"}}),
        ("no-topology", {"te-topology-identifier": {"topology-id": "test", "provider-id": 1}}),
        ("CD", {"source": {"node-id": "A"}}, bandwidth(900)),
        ("source-unknown", {"source": {"node-id": "Z"}}),
        ("destination-unknown", {"destination": {}}))


def test_the_setup_priority_chooses_the_bandwidth(start, network):
    pced = start(on=network.change("AB", unreserved=[100] * 4 + [0] * 4))
    expect(pced, ("CD", bandwidth(50)), ("BD", bandwidth(50), {"setup-priority": 3}))


def test_objectives(pced):
    expect(
        pced, ("CD", weights(igp=1)), ("ED", weights(delay_average=9)), ("ED", weights(loss=1)),
        ("BD", weights(te=21, delay_average=1)), ("ED", weights(te=19, delay_average=1)),
        ("CD", weights(residual_bandwidth=1)), ("CD", function("of-maximize-residual-bandwidth")),
        ("BD", function("of-minimize-cost-path")),
        ("CD", weights(hop=1), {"tiebreaker": TYPES + "path-tiebreaker-minfill"}),
        ("BD", weights(hop=1), {"tiebreaker": TYPES + "path-tiebreaker-maxfill"}),
        ("ED", {"optimizations": {**weights(hop=1)["optimizations"], "tiebreakers": {
            "tiebreaker": [{"tiebreaker-type": TYPES + "path-metric-delay-average"}]}}}),
        ("ED", weights(wish("include", node("E")))),
        ("CD", weights(wish("exclude", {"srlg": {"srlg": 7}}))),
        ("BD", weights(wish("include", node("E")), wish("exclude", node("E"), weight=2))),
        ("BD", weights(wish("exclude", node("B"), node("C"), node("E")))))
    by_chance = [request(i, "AD", weights(hop=1), tiebreaker=TYPES + "path-tiebreaker-random")
                 for i in range(60)]
    assert len({te.outcome(each) for each in te.compute(pced, *by_chance)}) > 1


def test_route_objects(pced, network):
    a_to_b, b_from_a, c_from_a = "10.1.1.1", "10.1.1.2", "10.1.3.3"

    def unnumbered(**names):
        return {"unnumbered-link-hop": te.members(**names)}

    expect(
        pced, ("CD", route(node("C"))), ("CD", route(node("A"), node("C"), node("D"))),
        ("path-not-found", route(node("D"))), ("BD", route(node("D", "loose"))),
        ("ED", route({"numbered-node-hop": {"node-id-uri": "E"}})),
        ("no-inclusion-hop", route(node("Z"))),
        ("CD", route(interface(c_from_a))),
        ("CD", route(interface(c_from_a, direction="incoming"))),
        ("path-not-found", route(interface(c_from_a, direction="outgoing"))),
        ("CD", route(interface("10.1.3.1", direction="outgoing"),
                     interface(c_from_a, direction="incoming"), node("C"))),
        ("ED", route(unnumbered(node_id="10.0.0.5", link_tp_id=505))),
        ("ED", route(unnumbered(node_id_uri="A", link_tp_id=501))),
        ("ED", route(unnumbered(node_id_uri="A", link_tp_id_uri="p5"))),
        ("CD", route(always=[unnumbered(node_id="10.0.0.2", link_tp_id_uri="p2")])),
        ("CD", route(always=[node("B")])), ("CD", route(always=[interface(b_from_a)])),
        ("BD", route(always=[interface(a_to_b, direction="incoming")])),
        ("CD", route(always=[interface(a_to_b, direction="outgoing")])),
        ("CD", route(node("B") | EXCLUDE)), ("CD", route({"srlg": {"srlg": 7}} | EXCLUDE)),
        ("CD", route(interface(a_to_b) | {"explicit-route-usage": TYPES + "route-exclude-srlg"})),
        ("CD", route({"srlg": {"srlg": 8}})),
        # An exclusion among the hops holds only up to the next of them.
        ("CD", route({"srlg": {"srlg": 7}} | EXCLUDE, node("D", "loose"))),
        ("BD", route(node("B"), interface(a_to_b) | EXCLUDE)))


def test_a_computed_route_can_be_given_back_as_an_explicit_one(start):
    network = Network(AB=1, BC=1, CD=1, DE=1, AE=1).change("BC", form="unnumbered")
    pced = start(on=network.change("CD", form=None).change("DE", form="ipv6"))
    found, = te.properties(te.compute(pced, request(1, "AE", route(node("B"))))[0])
    hops = found["path-route-objects"]["path-route-object"]
    assert te.hops_of(found, "unnumbered-link-hop") == [
        {"link-tp-id": 203, "node-id": "10.0.0.3", "direction": "incoming"},
        {"link-tp-id-uri": "p3", "node-id": "10.0.0.4", "direction": "incoming"}]
    assert [hop["link-tp-id"] for hop in te.hops_of(found, "numbered-link-hop")] == [
        network["AB"].hop, network["DE"].hop]
    again, = te.compute(pced, request(1, "AE", route(*hops)))
    assert te.outcome(again) == "BCDE"


def test_a_segment_takes_its_ends_from_its_hops(start):
    pced = start(on=Network(XA=1, AB=1, BD=1, DY=1, AC=2, CD=2))
    enters, leaves = interface("10.1.1.1"), interface("10.1.4.4")
    head, transit, tail, steered, empty = te.compute(
        pced, request(1, None, route(leaves), source={"node-id": "A"}, path_out_segment={}),
        request(2, None, route(enters, leaves), path_in_segment={}, path_out_segment={}),
        request(3, None, route(enters), destination={"node-id": "D"}),
        request(4, None, route(enters, node("B") | EXCLUDE, leaves)), request(5, None))
    assert list(map(te.outcome, (head, transit, tail, steered, empty))) == [
        "BD", "BD", "BD", "CD", "source-unknown"]


def test_what_cannot_be_honoured_is_refused_by_name(pced):
    label = {"label-hop": {"te-label": {"generic": "AAA+hA=="}}}
    for words, *parts in [
        ('cannot honour "as-number"', route({"as-number-hop": {"as-number": 1}})),
        ("label-hop/te-label/generic", route(label)),
        ('"tunnel-tp-id"', {"source": {"node-id": "A", "tunnel-tp-id": "AQ=="}}),
        ('"path-setup-static" is not supported', {"signaling-type": TYPES + "path-setup-static"}),
        ("residual-bandwidth\" is not supported", bounds(path_metric_residual_bandwidth=5)),
        ("not supported", function("of-minimize-load-most-loaded-link")),
        ("a list is not supported", bandwidth("1,2")), ("is above", bandwidth(10**30)),
        ('use "unnumbered-link-hop"', route(interface(5))), ("names no hop", route({})),
        ("hold-priority, 5", {"setup-priority": 2, "hold-priority": 5}),
        ('no named-path-constraint "x"', {"named-path-constraint": "x"}),
        ("63 in all", srlgs("route-include-object", *range(64))),
        ("at least one", {"k-requested-paths": 0}),
        ("only RSVP-TE", {"signaling-type": TYPES + "path-setup-sr", "bidirectional": True}),
        ("Only a router allocates", {"path-in-segment": {"label-restrictions": {}}}),
        ('did you mean "setup-priority"', {"setup-prority": 1}),
    ]:
        refusal = te.refusal(te.call(pced, request(1), request(2, "AD", *parts)))
        assert words in refusal and "path-request[request-id='2']" in refusal
