"""te/globals: names from the datastore and from topology files."""

import json
import subprocess

import pytest

from support import te, tunnels
from support.router import Lsp
from support.te import TE, TYPES, bandwidth, bounds, node, request, route

LISTS = {"group": "named-admin-group", "srlg": "named-srlg", "constraint": "named-path-constraint"}

NO_RED = {"path-affinity-names": {"path-affinity-name": [
    {"usage": TYPES + "resource-aff-exclude-any", "affinity-name": [{"name": "red"}]}]}}
NO_DUCT = {"path-srlgs-names": {"path-srlgs-name": [
    {"usage": TYPES + "route-exclude-srlg", "names": ["duct"]}]}}


@pytest.fixture
def network(network):
    network.change("AB", groups=1 << 33, capacity=100)
    return network.change("AC", groups=1, srlgs=(7,))


def url(kind, name):
    return f"{TE}/globals/{LISTS[kind]}s/{LISTS[kind]}={name}"


def define(pced, kind, name, *parts, **content):
    entry = {"name": name, **te.members(**content)}
    for part in parts:
        entry |= part
    return pced.request("PUT", url(kind, name), {f"ietf-te:{LISTS[kind]}": [entry]})


def outcome(pced, *parts, **more):
    return te.outcome(te.compute(pced, request(1, "AD", *parts, **more))[0])


def globals_of(**entries):
    return {"ietf-te:te": {"globals": {
        LISTS[kind] + "s": {LISTS[kind]: each} for kind, each in entries.items()}}}


FILED = globals_of(group=[{"name": "red", "bit-position": 33}], srlg=[{"name": "duct", "value": 7}],
                   constraint=[{"name": "safe", **NO_RED, **NO_DUCT},
                               {"name": "wide", **bandwidth(500), **bounds(path_metric_te=50)}])


def test_names_are_used_kept_and_guarded(pced):
    assert 'no named-admin-group "red"' in te.refusal(define(pced, "constraint", "safe", NO_RED))
    assert define(pced, "group", "red", bit_position=33).status == 201
    assert define(pced, "srlg", "duct", value=7).status == 201
    assert define(pced, "constraint", "safe", NO_RED, NO_DUCT).status == 201
    assert [outcome(pced, NO_RED), outcome(pced, named_path_constraint="safe")] == ["CD", "ED"]

    pced.kill().start()
    assert outcome(pced, named_path_constraint="safe") == "ED"
    assert define(pced, "group", "red", bit_position=0).status == 204
    assert outcome(pced, named_path_constraint="safe") == "BD"

    for kind, name in ("group", "red"), ("srlg", "duct"):
        assert "[name='safe']" in te.refusal(pced.request("DELETE", url(kind, name)))
    assert 'needs a "value"' in te.refusal(define(pced, "srlg", "x"))
    assert "last bit position" in te.refusal(define(pced, "group", "x", bit_position=1 << 20))
    assert "as-number" in te.refusal(
        define(pced, "constraint", "x", route({"as-number-hop": {"as-number": 1}})))
    assert pced.request("DELETE", TE + "/globals").status == 204
    assert 'no named-srlg "duct"' in te.refusal(te.call(pced, request(1, "AD", NO_DUCT)))


def test_a_request_overrides_its_named_constraint(pced):
    def packet(**content):
        return {"ietf-te-mpls:packet-bandwidth": te.members(**content)}

    define(pced, "constraint", "c", bandwidth(500), bounds(path_metric_te=50))
    define(pced, "constraint", "not-b", route(always=[node("B")]))
    define(pced, "constraint", "value", packet(specification_type="specified-value",
                                               set_bandwidth="1"))
    define(pced, "constraint", "profile", packet(specification_type="specified-profile",
                                                 bandwidth_profile={"cir": "801"}))
    named = {"named-path-constraint": "c"}
    assert outcome(pced, named) == "CD"
    assert outcome(pced, named, bandwidth(0)) == "BD"
    assert outcome(pced, named, route(node("E"))) == "path-not-found"
    assert outcome(pced, named, route(node("E")), bounds(path_metric_te=0)) == "ED"
    assert outcome(pced, route(always=[node("C")]), named_path_constraint="not-b") == "ED"
    assert outcome(pced, named_path_constraint="value") == "CD"
    assert outcome(pced, named_path_constraint="profile") == "CD"
    assert "state one of them" in te.refusal(define(
        pced, "constraint", "x", bandwidth(1), packet(set_bandwidth="1")))


def test_the_cost_of_an_srlg_and_the_switch(pced):
    assert define(pced, "srlg", "duct", value=7, cost=21).status == 201
    assert outcome(pced, bandwidth(500)) == "ED"
    assert define(pced, "srlg", "duct", value=7, cost=19).status == 204
    assert outcome(pced, bandwidth(500)) == "CD"
    assert pced.request("PUT", TE + "/enable", {"ietf-te:enable": False}).status == 201
    assert outcome(pced) == "pce-unavailable"
    assert pced.request("DELETE", TE + "/enable").status == 204
    assert outcome(pced) == "BD"


def test_a_configured_cost_counts_for_every_path_and_lasts(start, network):
    def asked():
        return pced.stateless().ask("A", "D").path

    pced = start(on=network.change("AB", srlgs=(5,)))
    lsp = Lsp(1, network.hops("ABD"))
    router = pced.router(lsp)
    tunnels.put(pced, tunnels.tunnel("t", tunnels.path("p", compute_only=[None])))
    assert te.outcome(tunnels.primary(pced)) == "BD"
    for name, value, cost in ("duct", 7, 1), ("bridge", 5, 22), ("the-same", 5, 1):
        assert define(pced, "srlg", name, value=value, cost=cost).status == 201
    assert asked() == network.hops("ACD") and te.outcome(tunnels.primary(pced)) == "CD"
    assert router.news() == []
    pced.pcectl("tunnel", "reoptimize")
    assert router.obey(lsp) == network.hops("ACD")

    pced.change("AE", te=31)
    assert asked() == network.hops("ACD")
    pced.kill().start()
    assert asked() == network.hops("ACD")
    assert pced.request("DELETE", url("srlg", "bridge")).status == 204
    assert asked() == network.hops("ABD")


def test_the_datastore_overrides_the_names_of_a_file(prepare, network):
    pced = prepare(None)
    pced.topology.write_text(json.dumps(network.document() | FILED))
    pced.start().wait_for_log("topology loaded")
    assert outcome(pced, named_path_constraint="safe") == "ED"
    assert pced.data("ietf-te:te/globals") == FILED["ietf-te:te"]["globals"]
    assert pced.request("GET", "/ds/ietf-datastores:running/ietf-te:te/globals/named-srlgs"
                        "/named-srlg=duct").status == 404

    assert define(pced, "srlg", "duct", value=8).status == 201
    assert pced.data("ietf-te:te/globals/named-srlgs") == {
        "named-srlg": [{"name": "duct", "value": 8}]}
    assert outcome(pced, named_path_constraint="safe") == "CD"

    changed = globals_of(constraint=[{"name": "safe", **route(node("E"))}, {
        "name": "wide", **route({"as-number-hop": {"as-number": 1}})}])
    pced.topology.write_text(json.dumps(network.document() | changed))
    pced.hang_up("topology loaded")
    assert outcome(pced, named_path_constraint="safe") == "ED"
    assert pced.logged("as-number", '"wide" is not defined')
    assert '"wide"' in te.refusal(te.call(pced, request(named_path_constraint="wide")))


def test_a_tunnel_whose_name_a_file_has_dropped_waits_and_can_be_edited(prepare, network):
    def load(names):
        pced.topology.write_text(json.dumps(network.document() | names))

    pced, user = prepare(None), tunnels.tunnel("t", tunnels.path("p", named_path_constraint="safe"))
    load(FILED)
    pced.start().wait_for_log("topology loaded")
    tunnels.put(pced, user)
    load({})
    pced.hang_up("topology loaded")
    tunnels.put(pced, user | {"description": "waits"})
    assert "define it first" in tunnels.summary(pced)["problem"]
    load(FILED)
    pced.hang_up("topology loaded")
    assert te.outcome(tunnels.primary(pced)) == "ED"


def test_pcectl_path_takes_a_constraint_of_a_file(programs, network, tmp_path):
    file = tmp_path / "topology.json"
    file.write_text(json.dumps(network.document() | FILED))

    def path(*options, status=0):
        result = subprocess.run([programs / "pcectl", "--json", "path", "A", "D", "--topology",
                                 file, *options], capture_output=True, text=True)
        assert result.returncode == status
        return result.stderr if status else "".join(json.loads(result.stdout)["nodes"])

    assert path("--constraint", "safe") == "AED"
    assert path("--constraint", "wide") == "ACD"
    assert path("--constraint", "wide", "--bandwidth", "0") == "ABD"
    path("--constraint", "wide", "--exclude-node", "C", status=1)
    assert "--constraint wid: te/globals has no such" in path("--constraint", "wid", status=2)

    misspelt = globals_of(constraint=[{"name": "x", "te-bandwith": {"generic": "5"}}])
    file.write_text(json.dumps(network.document() | misspelt))
    assert 'did you mean "te-bandwidth"' in path(status=2)
