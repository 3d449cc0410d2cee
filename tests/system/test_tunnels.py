"""te/tunnels: from a write to an LSP on a router, and from its reports to the state."""

import json
import struct
import subprocess

import pytest

from support import wire
from support.network import Network
from support.router import Lsp
from support.tunnels import (TUNNELS, associations, error_reason, head_end, lines, members, path,
                             primary, put, refusal, state, summary, te, tunnel, url)
from support.waiting import wait_until
from support.wire import Class, Type

MPLS = "ietf-te-mpls:"


def computed(entry):
    """The nodes of each computed path, by the last number of their addresses, and its TE metric."""
    return [([int(hop["numbered-node-hop"]["node-id"].split(".")[-1])
              for hop in found["path-route-objects"]["path-route-object"]
              if "numbered-node-hop" in hop],
             next(int(metric["accumulative-value"]) for metric in found["path-metric"]
                  if metric["metric-type"] == te("path-metric-te")))
            for each in entry["computed-paths-properties"]["computed-path-properties"]
            for found in [each["path-properties"]]]


def provisioning_error(entry):
    info, = entry["lsp-provisioning-error-infos"]["lsp-provisioning-error-info"]
    return info["error-reason"], info["error-description"]


def test_a_tunnel_is_created_changed_and_deleted(pced):
    router = head_end(pced)
    put(pced, tunnel(bandwidth=600, setup_priority=3))
    initiation, = router.news()
    assert initiation.one(Class.LSPA).body[12:14] == bytes([3, 3])
    assert state(pced)["operational-state"] == te("tunnel-state-down")
    assert summary(pced)["status"] == "sent" and "lsps" not in primary(pced)

    assert router.carry_out(initiation) == "+t ABD" and router.serve() == []
    assert state(pced)["operational-state"] == te("tunnel-state-up")
    assert computed(primary(pced)) == [([2, 4], 20)] and pced.free("AB") == 400
    reference, = primary(pced)["lsps"]["lsp"]
    lsp, = pced.data("ietf-te:te/lsps/lsp={tunnel-name},{lsp-id},{node}".format_map(reference))
    assert (lsp["tunnel-name"], lsp["operational-state"]) == ("t", te("lsp-state-up"))

    put(pced, tunnel("t", path("p", avoid="B"), bandwidth=600, setup_priority=3, alias="x"))
    assert router.serve() == ["t ACD"]
    put(pced, tunnel("t", path("p", avoid="B"), bandwidth=600, setup_priority=3, alias="y"))
    assert router.serve() == []
    router.fail("t")
    assert router.serve() == [] and state(pced)["operational-state"] == te("tunnel-state-down")
    put(pced, tunnel(ends="AC"))
    assert router.serve() == ["-t", "+t AC"]
    assert pced.request("DELETE", "/data/" + url("t")).status == 204
    assert router.serve() == ["-t"] and pced.free("AC") == 1000
    assert pced.request("GET", "/data/" + url("t")).status == 404


def test_a_tunnel_waits_for_its_end_point_and_its_router(pced, network):
    put(pced, tunnel(ends="AF"))
    assert error_reason(primary(pced)) == "destination-unknown"
    network.join("DF", te=5)
    pced.reload()
    assert computed(primary(pced)) == [([2, 4, 6], 25)]
    assert provisioning_error(primary(pced)) == (
        "pced:no-router", "no peer that speaks for A has synchronised")
    assert head_end(pced).serve() == ["+t ABDF"]
    assert "lsp-provisioning-error-infos" not in primary(pced)


def test_a_tunnel_without_room_says_so_and_gets_what_comes_free(pced):
    router = head_end(pced)
    put(pced, tunnel("big", ends="AB", bandwidth=900))
    assert router.serve() == ["+big AB"]
    put(pced, tunnel("t", path("p", avoid="CE"), bandwidth=200))
    put(pced, tunnel("idea", path("p", avoid="CE", compute_only=[None]), bandwidth=200))
    assert router.serve() == [] and summary(pced)["status"] == "no-path"
    assert error_reason(primary(pced)) == error_reason(primary(pced, "idea")) == "path-not-found"
    pced.request("DELETE", "/data/" + url("big"))
    assert wait_until(router.serve, "the deletion")[0] == "-big"
    wait_until(lambda: router.serve() is not None and "t" in router.lsps, "the initiation")
    wait_until(lambda: lines(pced, "idea") == [("computed", "ABD")], "the computation")


def test_a_refusal_is_a_provisioning_error(pced):
    router = head_end(pced)
    put(pced, tunnel())
    initiation, = router.news()
    router.send(Type.PCERR, wire.srp(initiation.srp_id), wire.coded(Class.ERROR, 24, 1))
    router.barrier()
    reason, words = provisioning_error(primary(pced))
    assert reason == "pced:router-failure" and "24/1" in words


def test_compute_only_paths_follow_the_topology_and_book_nothing(pced):
    router = head_end(pced)
    put(pced, tunnel("t", path("p", compute_only=[None], k_requested_paths=5), bandwidth=700))
    assert computed(primary(pced)) == [([2, 4], 20), ([3, 4], 40), ([5, 4], 60)]
    pced.change("BD", up=False)
    assert computed(primary(pced)) == [([3, 4], 40), ([5, 4], 60)]
    assert router.serve() == [] and pced.free("AC") == 1000


def test_a_disjoint_pair_is_computed_as_a_pair(start):
    pced = start(on=Network(AB=1, BC=1, CD=1, AC=3, BD=4))
    put(pced, tunnel("t", path("p", compute_only=[None]),
                     secondaries=[path("s", disjointness="link")]))
    assert sorted(lines(pced)) == [("computed", "ABD"), ("computed", "ACD")]


def test_admin_state_down_withdraws_the_lsp(pced):
    router = head_end(pced)
    for admin, orders, status in (("up", ["+t ABD"], "up"), ("down", ["-t"], "disabled"),
                                  ("auto", [], "disabled"), ("up", ["+t ABD"], "up")):
        put(pced, tunnel(admin_state=te("tunnel-admin-state-" + admin)))
        assert router.serve() == orders and summary(pced)["status"] == status
        assert computed(primary(pced)) == [([2, 4], 20)]


def test_methods_of_computation(pced):
    def queried(server):
        return tunnel("t", path("p", path_computation_method=te("path-externally-queried"),
                                path_computation_server={"id": server}))

    router = head_end(pced)
    put(pced, queried("192.0.2.77"))
    assert error_reason(primary(pced)) == "pce-unavailable" and router.serve() == []
    put(pced, queried("127.0.0.1"))
    assert router.serve() == ["+t ABD"]
    put(pced, tunnel("t", path("p", via="ED",
                               path_computation_method=te("path-explicitly-defined"))))
    assert router.serve() == ["t AED"]


def test_segments_take_their_ends_from_their_hops(pced):
    router = head_end(pced)
    put(pced, tunnel("head", path("p", via="C"), ends="A-"))
    put(pced, tunnel("spare", path("p"), secondaries=[path("s", via="AED")], ends="--"))
    put(pced, tunnel("lost", ends="-D"))
    assert router.serve() == ["+head AC", "+spare AED"]
    assert primary(pced, "head")["path-scope"] == te("path-scope-segment")
    assert lines(pced, "spare") == [("disabled", ""), ("up", "AED")]
    assert error_reason(primary(pced, "lost")) == "source-unknown"


def test_a_bidirectional_tunnel_is_up_when_both_ways_are(pced):
    there = head_end(pced)
    put(pced, tunnel("t", path("p", via="C"), bidirectional=True))
    assert there.serve() == ["+t ACD"]
    assert state(pced)["operational-state"] == te("tunnel-state-down")
    assert lines(pced) == [("up", "ACD"), ("waiting", "DCA")]
    back = head_end(pced, "D")
    assert back.serve() == ["+t~reverse DCA"] and there.serve() == []
    assert state(pced)["operational-state"] == te("tunnel-state-up")
    (id1, forward), (id2, reverse) = (associations(there.orders["t"])[5],
                                      associations(back.orders["t~reverse"])[5])
    assert (id1, forward[54][3], reverse[54][3]) == (id2, 2, 3)

    put(pced, tunnel("t", path("p", via="C", primary_reverse_path=path("r", via="E")),
                     bidirectional=True))
    assert back.serve() == ["t~reverse DEA"] and there.serve() == ["t ACD"]


def test_tunnels_in_a_diversity_association_are_kept_apart(start):
    group = {"association-object": [members(association_key="g", id=7,
                                            type=te("association-type-diversity"))]}
    pced = start(on=Network(AB=1, BC=1, CD=1, AC=3, BD=4))
    put(pced, tunnel("t", association_objects=group))
    assert lines(pced) == [("waiting", "ABCD")]
    put(pced, tunnel("u", association_objects=group))
    assert sorted(lines(pced) + lines(pced, "u")) == [("waiting", "ABD"), ("waiting", "ACD")]
    router = head_end(pced)
    router.serve()
    assert sorted(lines(pced) + lines(pced, "u")) == [("up", "ABD"), ("up", "ACD")]
    assert associations(router.orders["u"])[2][0] == 7

    put(pced, tunnel("v", path("p", compute_only=[None]), association_objects=group))
    assert error_reason(primary(pced, "v")) == "path-not-found"
    pced.request("DELETE", "/data/" + url("u"))
    router.serve()
    assert {nodes for _, nodes in lines(pced) + lines(pced, "v")} == {"ABD", "ACD"}


def test_a_label_stack_shows_where_its_segments_lead(pced, network):
    network.join("AB2", te=1, igp=10)
    pced.reload()
    router = head_end(pced)
    put(pced, tunnel(signaling_type=te("path-setup-sr")))
    assert router.serve() == [f"+t {network['AB2'].label} 16004"]
    assert computed(primary(pced)) == [([2, 4], 11)]


def test_an_rsvp_tunnel_has_its_colour_in_a_tlv(pced):
    router = head_end(pced)
    put(pced, tunnel(color=9))
    assert router.serve() == ["+t ABD"] and associations(router.orders["t"]) == {}
    assert router.orders["t"].one(Class.LSP).tlvs()[67] == struct.pack("!I", 9)


def test_what_ietf_te_mpls_adds(pced, network):
    network.change("AB", "BD", delay=150)
    pced.reload()
    router = head_end(pced)
    automatic = members(enabled=True, min_bw="2", max_bw="6", adjust_interval=600)
    put(pced, tunnel(**{
        MPLS + "packet-bandwidth": members(specification_type="auto", auto_bandwidth=automatic),
        MPLS + "forwarding": members(binding_label=5000)}))
    assert router.serve() == ["+t ABD"] and pced.free("AB") == 750
    order = router.orders["t"]
    knobs = dict(wire.split_tlvs(dict(wire.split_tlvs(order.one(Class.LSPA).body[16:]))[37]))
    assert knobs == {2: struct.pack("!I", 600), 8: struct.pack("!f", 250),
                     9: struct.pack("!f", 750)}
    assert int.from_bytes(order.one(Class.LSP).tlvs()[55][4:7], "big") >> 4 == 5000
    assert state(pced)[MPLS + "packet-bandwidth"]["signaled-bandwidth"] == "2"
    measured = primary(pced)["lsps"]["lsp"][0][MPLS + "performance-metrics-one-way"]
    assert measured["one-way-delay"] == 300


def test_a_named_constraint_must_exist_and_is_followed(pced):
    def define(avoid):
        body = {"ietf-te:named-path-constraint": [path("c", avoid=avoid)]}
        assert pced.request("PUT", "/data/" + constraint, body).status in (201, 204)

    constraint = "ietf-te:te/globals/named-path-constraints/named-path-constraint=c"
    router = head_end(pced)
    user = tunnel("t", path("p", named_path_constraint="c"))
    assert b"instance-required" in put(pced, user, status=(409,)).content
    define("B")
    put(pced, user)
    assert router.serve() == ["+t ACD"]
    define("BC")
    assert router.serve() == ["t AED"]


@pytest.mark.parametrize("entry, words", [
    (tunnel("t", path("p", k_requested_paths=0)), "k-requested-paths"),
    (tunnel("t", path("p", use_path_computation=False)), "needs hops"),
    (tunnel("t", *(path(str(n)) for n in range(65))), "64 paths"),
    (tunnel("t", path("p", symbolic_name="first")), "tunnel first has an LSP named first"),
    (tunnel("é"), "printable ASCII"),
    (tunnel(protection={"protection-type": te("lsp-protection-extra-traffic")}), "extra-traffic"),
    (tunnel(hierarchy={"hierarchical-link": {"enable": True}}), "hierarch"),
    (tunnel(**{MPLS + "forwarding": {"policy-class": 1}}), "policy-class"),
    (tunnel(**{MPLS + "forwarding": {"load-share": 3}}), "divide traffic"),
    (tunnel("t", path("p", co_routed=True), bidirectional=True,
            signaling_type=te("path-setup-sr")), "co-routed"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_what_cannot_be_honoured_is_refused_by_name(pced, entry, words):
    put(pced, tunnel("first"))
    assert words in refusal(pced, entry)
    assert [each["name"] for each in pced.data(TUNNELS + "/tunnel")] == ["first"]


def test_routers_own_lsps_are_tunnels_with_their_origin(pced, network):
    router = pced.router(Lsp(1, network.hops("ACD"), name="gold", delegated=False))
    put(pced, tunnel())
    name = f"gold@{router.address}"
    assert [each["name"] for each in pced.data(TUNNELS + "/tunnel")] == ["t", name]
    own = state(pced, name)
    assert own["controller"] == members(protocol_origin=te("protocol-origin-pcep"),
                                        controller_entity_id=router.address)
    assert own["operational-state"] == te("tunnel-state-up")
    assert [each["tunnel-name"] for each in pced.data("ietf-te:te/lsps/lsp")] == [name]
    assert pced.data(TUNNELS + "?content=config") == {"tunnel": [tunnel()]}


def test_yanglint_accepts_every_kind_of_state(pced, source, tmp_path):
    routers = head_end(pced), head_end(pced, "D")
    put(pced, tunnel("both", bidirectional=True, bandwidth=300,
                     protection={"protection-type": te("lsp-protection-bidir-1-plus-1")}))
    put(pced, tunnel("sr", path("p", k_requested_paths=2, candidate_secondary_paths={
        "candidate-secondary-path": [{"secondary-path": "s"}]}),
        secondaries=[path("s", disjointness="node")], signaling_type=te("path-setup-sr")))
    put(pced, tunnel("waits", ends="BD"))
    put(pced, tunnel("wide", bandwidth=5000))
    while any([router.serve() for router in routers]):
        pass
    assert [status for status, _ in lines(pced, "both")] == ["up"] * 4
    file = tmp_path / "te.json"
    file.write_text(json.dumps({"ietf-te:te": pced.data("ietf-te:te")}))
    result = subprocess.run(["yanglint", "-D", "-ii", "-t", "data", "-e",
                             *source.glob("yang/modules/*.yang"), file],
                            capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_the_tunnels_that_others_wrote_are_accepted(pced, shared):
    for name, target in (("te29-13.1-basic-tunnel", TUNNELS), ("teas-post-basic-tunnel", TUNNELS),
                         ("te29-13.4-tunnel-own-constraint", TUNNELS),
                         ("teas-multi-domain-tunnel", None),
                         ("teas-path-constraints-tunnel", None)):
        text = (shared / "instances" / f"{name}.json").read_text()
        response = (pced.request("POST", "/data/" + target, text) if target
                    else pced.request("PUT", "/data/ietf-te:te", text))
        assert response.status in (201, 204), (name, response.content)
        pced.wait_for_gauge("pced_work_pending", 0)
        for entry in pced.data(TUNNELS + "/tunnel"):
            assert entry["operational-state"] == te("tunnel-state-down")
            pced.request("DELETE", "/data/" + url(entry["name"]))


def test_protection_by_rerouting_needs_no_second_lsp(pced):
    router = head_end(pced)
    put(pced, tunnel(protection={"protection-type": te("lsp-protection-reroute")}))
    assert router.serve() == ["+t ABD"]
    pced.change("AB", up=False)
    assert router.serve() == ["t ACD"]
