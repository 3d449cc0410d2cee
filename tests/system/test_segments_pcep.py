"""SR algorithms (RFC 9933) and SRv6 (RFC 9603), in requests and for delegated LSPs."""

import json
import subprocess

import pytest

from support import te, tunnels, wire
from support.ladder import CONTAINER, HEAD, HEAD6, SIDS, TAIL, TAIL6, Ladder
from support.network import SR
from support.router import Lsp
from support.tshark import dissect, needs_tshark
from support.wire import MIN_DELAY, SID_DEPTH, SRV6, TE, Class, Sid, algorithm, bound, metric

MICRO_END, MICRO_END_X = 48, 57
COMPRESSING = "127.0.0.100"


@pytest.fixture
def network():
    return Ladder()


@pytest.fixture
def pced(start, config):
    return start(*config.write(peers={COMPRESSING: {"pced:compress-sids": True}}))


def connect(pced, *lsps, source=None, depth=None, algorithms=True):
    offer = wire.sr_capability(10, algorithms) + wire.srv6_capability(depth, algorithms)
    tlvs = wire.stateful() + wire.setup_types([0, 1, SRV6], offer)
    return pced.connect(source).open(tlvs).sync(*lsps)


def ask(router, *constraints):
    return router.ask(HEAD, TAIL, *constraints, sr=True)


def ask6(router, *constraints):
    return router.ask(HEAD6, TAIL6, *constraints, sr=SRV6)


def policy(*constraints, path=()):
    return Lsp(1, list(path), list(constraints), HEAD, TAIL, sr=True)


def policy6(*constraints, path=()):
    return Lsp(1, [Sid(sid, 0xFFFF, 0, None) for sid in path], list(constraints), HEAD6, TAIL6,
               sr=SRV6)


def addresses(path):
    return [sid.address for sid in path]


def test_a_flexible_algorithm_brings_its_sids_and_its_metric(pced):
    reply = ask(connect(pced), algorithm(128), metric(TE, flags=wire.COMPUTED))
    assert (reply.path, reply.algorithms) == ([16806], [128])
    assert reply.metrics == {(TE, False): 110, (MIN_DELAY, False): 3000}


def test_the_depth_is_not_minimised_before_that_metric(start, network):
    for name in "CDEF":
        del network.nodes[name]["prefix"][1][SR]
    network.define("A", 128, metric_type="te")
    router = connect(start())
    assert len(ask(router, metric(SID_DEPTH)).path) == 3
    assert len(ask(router, algorithm(128), metric(SID_DEPTH)).path) == 5


def test_an_algorithm_gives_way_only_without_the_s_flag(pced):
    router = connect(pced)
    refusal = ask(router, algorithm(130))
    assert refusal.unmet == [(Class.LSPA, algorithm(130).body)]
    assert ask(router, algorithm(130, strict=False)).algorithms == [0] * 5


def test_a_flexible_algorithm_overrides_every_metric_but_no_objective_function(pced):
    router, least_loss = connect(pced), wire.objective(9)
    assert ask(router, algorithm(128), metric(wire.JITTER), metric(wire.LOSS)).path == [16806]
    assert ask(router, algorithm(128), least_loss).error == (19, 34)
    reply = ask(router, algorithm(128), wire.optional(least_loss))
    assert (reply.path, reply.ignored) == ([16806], [(Class.OF, least_loss.body)])


def test_what_was_not_agreed_or_is_unknown_is_an_error(pced):
    assert ask(connect(pced, algorithms=False), algorithm(128)).error == (19, 33)
    assert ask6(connect(pced, algorithms=False), algorithm(128)).error == (19, 33)
    assert ask(connect(pced), algorithm(2)).error == (19, 34)
    assert ask6(pced.router()).error == (21, 1)


def test_srv6_sids_have_their_behaviour_and_structure(pced):
    reply = ask6(connect(pced))
    assert reply.one(Class.RP).tlvs() == {28: bytes([0, 0, 0, SRV6])}
    assert reply.algorithms == [None] * 3
    assert reply.path == [Sid(SIDS[0], MICRO_END_X, 0, (32, 16, 16, 64)),
                          Sid(SIDS[1], MICRO_END_X, 0, (32, 16, 16, 64)),
                          Sid(SIDS[2], MICRO_END, 2, (32, 16, 0, 80))]


def test_srv6_takes_the_locators_of_the_algorithm(pced):
    reply = ask6(connect(pced), algorithm(128))
    assert (addresses(reply.path), reply.algorithms) == (["3fff:128:6::"], [128])


def test_the_sessions_depth_counts_containers_only_for_a_peer_that_takes_them(pced):
    assert addresses(ask6(connect(pced, depth=1)).path) == ["3fff:0:6::"]
    assert addresses(ask6(connect(pced, depth=1, source=COMPRESSING)).path) == [CONTAINER]


def test_a_depth_bound_above_h_encaps_is_an_error(pced):
    assert ask6(connect(pced, depth=2), bound(SID_DEPTH, 3)).error == (10, 9)


def test_an_update_has_the_algorithm_its_sids_and_its_metric(pced):
    update, = connect(pced, policy(algorithm(128), bound(TE, 500), metric(TE))).news()
    assert (update.path, update.algorithms) == ([16806], [128])
    assert update.one(Class.LSPA).body == algorithm(128).body
    assert update.metrics == {(TE, True): 500, (MIN_DELAY, False): 3000}


def test_an_lsp_on_another_algorithms_sids_is_moved(pced):
    assert connect(pced, policy(algorithm(129), path=[16006])).moves() == [(1, [16906])]


def test_a_new_definition_moves_an_lsp_whose_bound_it_breaks(pced, network):
    lsp = policy(algorithm(128), bound(wire.DELAY, 3000), path=[16806])
    router = connect(pced, lsp)
    assert (router.news(), pced.lsps()) == ([], {"right": 1})
    network.define("A", 128, metric_type="te")
    pced.reload()
    assert len(router.obey(lsp)) > 1
    assert (router.news(), pced.lsps()) == ([], {"right": 1})


@pytest.mark.parametrize("source, first, second", [
    (None, SIDS, ["3fff:0:4::", "3fff:0:6::"]),
    (COMPRESSING, [CONTAINER], ["3fff:0:4:6::"])])
def test_a_delegated_srv6_lsp_gets_a_path_and_leaves_a_failed_link(pced, source, first, second):
    lsp = policy6()
    router = connect(pced, lsp, source=source)
    assert addresses(router.obey(lsp)) == first
    assert (router.news(), pced.lsps()) == ([], {"right": 1})
    pced.change("BC", up=False)
    assert addresses(router.obey(lsp)) == second
    assert (router.news(), pced.lsps()) == ([], {"right": 1})


def test_a_reported_container_is_traced_and_booked(start, network):
    network.links["ED"]["ietf-te-topology:te"]["te-link-attributes"]["max-link-bandwidth"] = {
        "te-bandwidth": {"generic": "1000"}}
    router = connect(start(), policy6(wire.bandwidth(600), path=[CONTAINER]))
    assert router.news() == []
    assert ask6(router, wire.bandwidth(500), bound(TE, 50)).path is None
    assert addresses(ask6(router, wire.bandwidth(400), bound(TE, 50)).path) == SIDS


def test_the_emulated_routers_take_all_of_it(pced, programs):
    host, port = pced.pcep[0]
    lsps = ["A F name=flex sr algorithm=128", "A F name=six srv6 ipv6",
            "A F name=both srv6 ipv6 algorithm=128 request"]
    run = subprocess.run([programs / "pceptest", "pcc", f"--pce={host}:{port}", "--once", "--json",
                          "--source", COMPRESSING, "--routers=1", "--topology", pced.topology,
                          *(f"--lsp={lsp}" for lsp in lsps)],
                         capture_output=True, text=True, timeout=60)
    assert run.returncode == 0, run.stderr
    events = map(json.loads, run.stdout.splitlines())
    assert {event["lsp"]: [hop.get("label") or hop["sid"] for hop in event["hops"]]
            for event in events if event["event"] == "path"} == {
                "flex": [16806], "six": [CONTAINER], "both": ["3fff:128:6::"]}


def steered(setup, **leaves):
    return {"source": {"node-id": "A"}, "destination": {"node-id": "F"}, "signaling-type": setup,
            "pced:segment-routing": te.members(**leaves)}


def test_a_tunnel_asks_for_an_algorithm_and_for_containers(pced):
    def order(setup, **leaves):
        tunnels.put(pced, {"name": "t", **steered(setup, **leaves)})
        message, = router.news()
        lsp.sr, lsp.path = SRV6, message.path
        router.report(lsp, tunnels.CREATED, message.srp_id)
        assert router.news() == []
        return addresses(message.path), message.algorithms

    offer = wire.sr_capability(10, True) + wire.srv6_capability(None, True)
    router = pced.connect().open(
        wire.tlv(16, tunnels.UPDATE_INITIATE_COLOR.to_bytes(4, "big"))
        + wire.setup_types([0, 1, SRV6], offer))
    router.sync(Lsp(9, [], source=HEAD, destination=TAIL, sr=True, delegated=False))
    lsp = Lsp(1, [], source=HEAD6, destination=TAIL6, name="t")
    six = "pced:path-setup-srv6"
    assert order(six)[0] == SIDS
    assert order(six, compress_sids=True)[0] == [CONTAINER]
    assert order(six, algorithm=128) == (["3fff:128:6::"], [128])
    assert order(six, algorithm=129, algorithm_is_strict=False)[0] == SIDS

    for setup, leaves, words in [("rsvp", {"algorithm": 128}, "an algorithm needs"),
                                 ("sr", {"compress_sids": True}, "compress-sids needs"),
                                 ("sr", {"algorithm_is_strict": False}, "needs an algorithm")]:
        assert words in tunnels.refusal(
            pced, {"name": "t", **steered(te.TYPES + "path-setup-" + setup, **leaves)})


def test_a_call_asks_for_an_algorithm(pced):
    flexible = steered(te.TYPES + "path-setup-sr", algorithm=128)
    by_te = {"optimizations": {"optimization-metric": [
        {"metric-type": te.TYPES + "path-metric-te"}]}}
    own, other = (te.properties(response)[0] for response in te.compute(
        pced, te.request(1, None, flexible), te.request(2, None, flexible, by_te)))
    assert te.labels_of(own) == [16806]
    assert te.metrics_of(other)["te"] < te.metrics_of(own)["te"] == 110


@needs_tshark
def test_tshark_reads_the_open_and_the_labels_and_frames_the_rest(pced, tmp_path):
    """Wireshark 4.0 knows neither the SRv6 subobject nor the Algorithm field."""
    router = connect(pced, policy(algorithm(128)))
    router.expect(wire.Type.PCUPD)
    ask6(router)
    lines = dissect(router.transcript, tmp_path, "pcep.pst_capability.pst", "pcep.pst",
                    "pcep.subobj.sr.sid.label")
    assert not any("malformed" in line.lower() for line in lines)
    fields = [line.split("\t")[:4] for line in lines]
    assert fields[0][:2] == ["1", "0,1,3"] and ["11", "", "1", "16806"] in fields
    assert fields[-1][:3] == ["4", "", "3"]
