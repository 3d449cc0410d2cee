"""What topology check and pced --check say of topologies that are legal, and probably wrong."""

import subprocess

import pytest

from support.whole_model import (ALGORITHM, L3, LINKS, SR, TE, binary, document, link, node, prefix,
                                 rate)

METRIC = {"te-igp-metric": 10}


def cables(*names, attributes=METRIC):
    return [link(a + b, a, b, attributes) for name in names for a, b in (name, name[::-1])]


def network(nodes, links, name="net", **members):
    return {"network-id": name, LINKS: links, **members,
            "node": [node(each) if isinstance(each, str) else each for each in nodes]}


def router(name, *prefixes, last_label=16099):
    block = {"srgb": [{"lower-bound": 16000, "upper-bound": last_label}]}
    return node(name, **{L3 + "l3-node-attributes": {"prefix": list(prefixes), SR: block}})


def port(name, te_id):
    return {"tp-id": name, TE + "te-tp-id": te_id}


@pytest.fixture
def warnings(topology):
    return lambda *networks: topology.json("check", document(*networks))["warnings"]


@pytest.fixture
def of_pair(warnings):
    """The warnings about nodes A and B with a cable between them."""
    return lambda a, b: warnings(network([a, b], cables("AB")))


@pytest.mark.parametrize("name", ["triangle.json", "europe.json", "ladder.json"])
def test_bundled_examples_are_clean(topology, source, name):
    assert topology.json("check", source / "docs/examples" / name)["warnings"] == []


def test_links_without_a_reverse(warnings):
    links = [*cables("AB"), link("BC", "B", "C"), link("AB2", "A", "B"), link("CC", "C", "C")]
    assert warnings(network("ABC", links)) == [
        "2 links lead from A to B, but only 1 back",
        "link BC has no reverse: no link leads from C to B",
        "link CC leads from node C to itself"]


def test_islands_and_isolated_nodes(warnings):
    assert warnings(network("ABCDEF", cables("AB", "CD", "DE"))) == [
        "node A is on an island of 2 nodes: no links join it to C",
        "node F is isolated: it has no link"]
    assert warnings(network("A", [link("out", "A")])) == []


def test_findings_are_summed_up_by_kind(warnings):
    spokes = [f"n{number}" for number in range(5000)]
    found = warnings(network(["hub", *spokes], [link(name, "hub", name) for name in spokes]))
    assert len(found) == 3
    assert found[2].endswith("from n2 to hub (and 4997 more of this kind)")


def test_several_networks_are_named_and_kept_apart(warnings):
    nodes = [node("A", port("p", "198.51.100.1")), "B"]
    assert warnings(network(nodes, cables("AB")), network([*nodes, "C"], cables("AB"), "west")) == [
        "network west: node C is isolated: it has no link"]


def test_duplicate_addresses(of_pair):
    a = node("A", port("p", "198.51.100.1"), port("q", "fe80::1"),
             **{TE + "te-node-id": "192.0.2.1"})
    b = node("B", port("p", "198.51.100.1"), port("q", "fe80::1"), port("r", "192.0.2.1"))
    assert of_pair(a, b) == ["nodes A and B both have the address 192.0.2.1",
                             "nodes A and B both have the address 198.51.100.1"]


def test_duplicate_ids_and_names(of_pair, warnings):
    named = {TE + "te": {"te-node-attributes": {"name": "Rome"}}}
    a = node("A", port("p", 1), port("q", 1), **named)
    assert of_pair(a, node("B", port("p", 1), **named)) == [
        "nodes A and B both have the name Rome",
        "node A: termination points p and q both have the id 1"]
    same = {TE + "te-topology-identifier": {"provider-id": 1, "topology-id": "t"}}
    assert warnings(*(network("AB", cables("AB"), name, **same) for name in "xy")) == [
        "network y: network x has the topology identifier 1/0/t too"]


@pytest.mark.parametrize("a, b, words", [
    (node("A", **{TE + "te-node-id": "192.0.2.1"}), node("B", **{TE + "te-node-id": "192.0.2.1"}),
     "both have the id"),
    (router("A", prefix("192.0.2.1/32", 1)), router("B", prefix("192.0.2.2/32", 1)),
     "both have it"),
    (router("A", prefix("192.0.2.1/32", 100)), router("B", prefix("192.0.2.2/32", 2)), "outside"),
])
def test_what_the_builder_says_is_said_once(of_pair, a, b, words):
    warning, = of_pair(a, b)
    assert words in warning


def test_anycast_is_no_duplicate(of_pair):
    assert of_pair(*(router(name, prefix("192.0.2.9/32", 9)) for name in "AB")) == []


def test_sids_outside_an_srgb(of_pair):
    a = router("A", prefix("192.0.2.1/32", 50), prefix("192.0.2.8/32", 98, range=3),
               prefix("192.0.2.4/32", 30000, **{"value-type": "absolute"}),
               prefix("198.51.100.0/24", 200))
    assert sorted(of_pair(a, router("B", prefix("192.0.2.2/32", 2), last_label=16050))) == [
        "node A: SID 100 of 192.0.2.8/32 is outside the node's SRGB",
        "node A: SID 200 of 198.51.100.0/24 is outside the node's SRGB",
        "node A: SID 98 is outside the SRGB of node B",
        "node A: its absolute SID 30000 is outside its SRGB"]


def test_a_second_algorithm_takes_another_nodes_sid(of_pair):
    both = prefix("192.0.2.1/32", 1)
    both[SR]["sids"]["sid"].append({"algorithm": ALGORITHM + "strict-spf", "start-sid": 2})
    [warning] = of_pair(router("A", both), router("B", prefix("192.0.2.2/32", 2)))
    assert "SID 2 is not used: 192.0.2.1 at node A and 192.0.2.2 at node B both have it" in warning


def test_dangling_references(of_pair):
    support = {"supporting-node": [{"network-ref": "below", "node-ref": "X"}]}
    point = {"tunnel-tp-id": binary(1), "local-link-connectivities": {
        "local-link-connectivity": [{"link-tp-ref": "p"}, {"link-tp-ref": "q"}]}}
    found = of_pair(node("A", **support),
                    node("B", "p", **support, **{TE + "te": {"tunnel-termination-point": [point]}}))
    assert [warning for warning in found if "not applied" not in warning] == [
        "node A refers to network below, which is not loaded",
        "node B has no termination point 'q', to which its tunnel termination point AAAB refers"]


@pytest.mark.parametrize("generic, advice", [
    (10**10, '80 Gbit/s, which looks like bits for bytes: 10 Gbit/s is "generic": "1250000000"'),
    (10**9, '8 Gbit/s, which looks like bits for bytes: 1 Gbit/s is "generic": "125000000"'),
    (10**11, '800 Gbit/s, which looks like bits for bytes: 100 Gbit/s is "generic": "12500000000"'),
    (1_250_000_000, None), (2_500_000_000, None), (50 * 10**9, None), (0, None),
])
def test_bandwidth_in_bits(warnings, generic, advice):
    found = warnings(network("AB", cables("AB", attributes={"max-link-bandwidth": rate(generic)})))
    assert found == [f"link {name} offers {advice}" for name in ("AB", "BA") if advice]


def test_segment_routing_without_igp_metrics(warnings):
    routers = [router("A", prefix("192.0.2.1/32", 1)), router("B", prefix("192.0.2.2/32", 2))]
    links = [link("AB", "A", "B", {"te-default-metric": 5}), link("BA", "B", "A", METRIC)]
    warning, = warnings(network(routers, links))
    assert warning.startswith("link AB has the default IGP metric, 1")
    assert len(warnings(network(routers, cables("AB", attributes=None)))) == 2
    assert warnings(network("AB", links)) == []
    assert warnings(network(routers, cables("AB", attributes={"te-igp-metric": 1}))) == []


def test_pced_check_warns_too(programs, topology):
    path = topology.write(document(network("ABC", cables("AB"))))
    result = subprocess.run([programs / "pced", "--check", "--topology", path],
                            capture_output=True, text=True, timeout=60, check=False)
    assert result.returncode == 0
    assert result.stderr == "warning: node C is isolated: it has no link\n"


def test_an_anycast_address_names_no_node(topology):
    shared = prefix("192.0.2.9/32", 9)
    routers = [router("A", shared), router("B", shared, prefix("192.0.2.200/32", 2))]
    table = topology("show", topology.write(document(network(routers, cables("AB"))))).stdout
    rows = [line.split()[:3] for line in table.splitlines()]
    assert ["A", "-", "up"] in rows and ["B", "192.0.2.200", "up"] in rows
