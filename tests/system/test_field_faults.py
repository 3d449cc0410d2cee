"""Faults that users of other PCEs have met: one test for each kind."""

import os
import struct

import pytest

from support import wire
from support.network import Network, zigzag
from support.router import Lsp, capabilities
from support.tunnels import CREATED, associations, head_end, put, state, summary, te, tunnel, url
from support.waiting import wait_until
from support.wire import Class, Type

PEER = "127.0.0.77"
MAY_INITIATE = 5
INITIATES = wire.tlv(16, struct.pack("!I", MAY_INITIATE))
SR = {"signaling_type": te("path-setup-sr")}


@pytest.fixture
def speaking_for_a(start, config):
    """Starts a daemon that sends the tunnels from A to PEER."""
    return lambda **more: start(*config.write(
        peers={PEER: {"pced:head-end": ["A"], **{f"pced:{key}": more[key] for key in more}}}))


def refuse(router, order, *error):
    router.send(Type.PCERR, wire.srp(order.srp_id), wire.coded(Class.ERROR, *error))


def test_sr_is_taken_in_the_form_of_the_rfc_and_of_its_draft(pced):
    for tlvs in wire.setup_types([1], wire.sr_capability(5)), wire.sr_capability(5):
        assert pced.connect().open(tlvs).ask("A", "D", sr=True).path == [16004]
    silent = pced.connect()
    silent.send(Type.OPEN, wire.open_object(wire.setup_types([1])))
    assert silent.last_words()[-1].error == (10, 12)
    pced.wait_for_log(silent.address, "no session", "SR", "10/12")


def test_a_capability_that_the_router_lacks_is_named_and_not_used(speaking_for_a):
    pced = speaking_for_a()
    router = pced.connect(PEER).open(INITIATES).sync()
    put(pced, tunnel(color=7, **SR))
    wait_until(lambda: "capability" in summary(pced).get("problem", ""), "the reason")
    assert "setup type" in summary(pced)["problem"] and router.news() == []


def test_a_tunnel_is_up_only_when_its_router_says_so(pced):
    router = head_end(pced)
    put(pced, tunnel())
    order = router.expect(Type.PCINITIATE)
    assert state(pced)["operational-state"] == te("tunnel-state-down")
    rsvp_failure = wire.tlv(20, struct.pack("!I", 8))
    router.report(router.create(order), CREATED, order.srp_id, wire.DOWN, rsvp_failure)
    router.barrier()
    assert state(pced)["operational-state"] == te("tunnel-state-down")
    assert "RSVP" in summary(pced)["problem"]


def test_a_routers_error_is_put_in_words_and_frees_the_bandwidth(start, config):
    pced = start(*config.write({"first-pause": "1000s", "longest-pause": "1000s"}))
    router = head_end(pced)
    for name in "refused", "pending":
        put(pced, tunnel(name, bandwidth=300))
    order, _ = router.expect(Type.PCINITIATE), router.expect(Type.PCINITIATE)
    refuse(router, order, 24, 2)
    assert router.news() == [] and pced.free("AB") == 700
    assert "24/2" in summary(pced, "refused")["problem"]
    assert "internal error" in summary(pced, "refused")["problem"].lower()
    assert summary(pced, "pending")["status"] == "sent"


@pytest.mark.parametrize("is_reported_first", [True, False])
def test_a_bare_request_for_an_initiated_lsp_makes_no_second_one(start, config, is_reported_first):
    pced = start(*config.write({"adoption-delay": "1000s"}))
    router = head_end(pced)
    put(pced, tunnel(bandwidth=300))
    assert router.serve() == ["+t ABD"]
    router.hang_up()
    lsp = router.lsps["t"]
    if not is_reported_first:
        router.lsps.clear()
    router = head_end(pced, earlier=router)
    lsp.path = router.ask("A", "D", wire.bandwidth(300)).path
    lsp.constraints = [wire.bandwidth(300)]
    router.report(lsp, CREATED)
    assert router.news() == [] and summary(pced)["status"] == "up"
    assert (pced.free("AB"), pced.free("AC")) == (700, 1000)


def test_a_deletion_that_ends_the_session_is_not_tried_for_ever(start, config):
    pced = start(*config.write({"first-pause": "1ms", "longest-pause": "1ms"}))
    router = head_end(pced)
    put(pced, tunnel(bandwidth=300))
    assert router.serve() == ["+t ABD"]
    assert pced.request("DELETE", "/data/" + url("t")).status == 204
    for _ in range(3):
        refuse(router, router.expect(Type.PCINITIATE), 19, 9)
        router.hang_up()
        router = head_end(pced, earlier=router)
    assert router.news() == [] and pced.free("AB") == 700
    lsp, = pced.data(f"pced:lsps/lsp={router.address},t")
    assert lsp["removal"] == "deletion-failed" and "rather than delete" in lsp["problem"]
    assert "not being deleted" in pced.pcectl("lsp", "retry-deletion", "own", status=1)
    pced.pcectl("lsp", "retry-deletion", "t")
    assert router.expect(Type.PCINITIATE).plsp_id == router.lsps["t"].number
    router.hang_up()
    router.lsps.clear()
    assert head_end(pced, earlier=router).news() == [] and pced.free("AB") == 1000


def listing(*types):
    return wire.tlv(35, struct.pack(f"!{len(types)}H", *types))


def colours(order):
    """By the association type that carries it, or "vendor"."""
    found = {kind: tlvs[31 if kind == 6 else 65507][:4]
             for kind, (_, tlvs) in associations(order).items()}
    found.update(("vendor", wire.split_tlvs(item.body[4:])[1]) for item in order.all(34))
    return {form: int.from_bytes(value, "big") for form, value in found.items()}


@pytest.mark.parametrize("tlvs, settings, form, binding_tlv", [
    (listing(6) + wire.tlv(71, bytes(4)), {}, 6, 55),
    (listing(20), {}, "vendor", 65505),
    (listing(65505), {}, 65505, 55),
    (b"", {"dialect": "ios-xr"}, "vendor", 65505),
    (b"", {}, None, 55),
], ids=["standard", "ios-xr", "junos", "overridden", "none"])
def test_a_colour_reaches_each_router_in_its_own_form(speaking_for_a, tlvs, settings, form,
                                                      binding_tlv):
    pced = speaking_for_a(**settings)
    sr = wire.setup_types([0, 1], wire.sr_capability(10))
    router = pced.connect(PEER).open(INITIATES + sr + tlvs).sync()
    put(pced, tunnel(color=77, **SR, **{"ietf-te-mpls:forwarding": {"binding-label": 5000}}))
    order = router.expect(Type.PCINITIATE)
    assert colours(order) == ({form: 77} if form else {})
    assert binding_tlv in order.one(Class.LSP).tlvs()
    assert bool(pced.logged("colour cannot be conveyed")) == (form is None)


def test_a_long_path_is_kept_whole_and_a_cut_one_is_noticed(start):
    network, chain = zigzag(12), "ABCDEFGHIJKLM"
    pced, hops = start(on=network), network.hops(chain)
    lsp = Lsp(2, [], destination="M")
    router = pced.router(Lsp(1, hops, [wire.bandwidth(300)], destination="M"), lsp)
    update, = router.news()
    assert update.path == hops and pced.free("LM") == 700
    lsp.path = hops[:9]
    router.report(lsp, srp_id=update.srp_id)
    router.barrier()
    assert pced.logged("tunnel-2", "9 hops and not 12") and pced.lsps()["right"] == 1


@pytest.mark.parametrize("in_open, in_topology, in_metric, limit", [
    (3, None, None, 3), (None, None, 3, 3), (4, None, 3, 3), (10, 3, None, 3), (2, 4, None, 4),
    (10, 3, 5, 3),
])
def test_the_depth_of_a_segment_list_obeys_every_source(start, in_open, in_topology, in_metric,
                                                        limit):
    network = zigzag(5)
    network["A"].msd = in_topology
    router = start(on=network).stateless(msd=in_open)
    # Only the chain is this cheap, and it takes a segment for each link.
    bounds = [wire.bound(wire.TE, 100)]
    if in_metric:
        bounds.append(wire.bound(wire.SID_DEPTH, in_metric))
    assert len(router.ask("A", "ABCDEF"[limit], *bounds, sr=True).path) == limit
    assert router.ask("A", "ABCDEF"[limit + 1], *bounds, sr=True).path is None


def test_paths_follow_a_topology_that_changes_after_its_first_load(pced, network):
    lsp = Lsp(1, [], destination="F")
    router = pced.router(lsp)
    assert router.news() == []
    network.join("DF").join("EF", te=100)
    pced.reload()
    assert router.obey(lsp) == network.hops("ABDF")
    network.remove("DF")
    pced.reload()
    assert router.obey(lsp) == network.hops("AEF")


def test_an_lsp_that_no_topology_explains_costs_neither_its_path_nor_the_session(start, network):
    pced = start(on=Network())
    router = pced.router(Lsp(1, network.hops("ABD")), Lsp(2, [16004], sr=True))
    assert router.news() == [] and sum(pced.lsps().values()) == 2


def test_a_keepalive_of_0_is_no_dead_timer_and_a_metric_is_a_float(pced):
    idle = pced.stateless(keepalive=0, dead_timer=1)
    assert pced.stateless(keepalive=1, dead_timer=1).last_words()[-1].reason == 2
    reply = idle.ask("A", "B", wire.metric(wire.TE, flags=wire.COMPUTED))
    assert reply.one(Class.METRIC).body[4:] == bytes.fromhex("41200000")


def test_no_branch_of_a_segment_list_takes_an_excluded_parallel_link(start, network):
    pced = start(on=network.join("AB2", groups=1))
    reply = pced.stateless().ask("A", "D", wire.lspa(exclude_any=1), sr=True)
    assert network.follow("A", reply.path) == {"AB", "BD"}
    assert reply.path[0] == network["AB"].label
    # The NAI of an adjacency is its two addresses, and the M flag marks a label.
    first = reply.one(Class.ERO).body
    assert struct.unpack_from("!2xH", first)[0] == 0x3001
    assert first[8:16] == wire.packed("10.1.1.1") + wire.packed("10.1.1.2")


def test_a_report_without_an_instance_takes_down_all_of_them_and_keeps_the_tunnel(pced, network):
    old, new, none = (Lsp(1, path, [wire.bandwidth(300)], instance=instance, delegated=False)
                      for instance, path in [(1, network.hops("ABD")), (2, network.hops("ACD")),
                                             (0, [])])
    router = pced.router(old, new)
    assert (pced.free("AB"), pced.free("AC")) == (700, 700)
    router.report(none)
    assert router.news() == [] and (pced.free("AB"), pced.free("AC")) == (1000, 1000)
    assert (pced.lsps(), pced.gauge("pced_lsps_up")) == ({"undelegated": 1}, 0)


def test_doubled_and_flapping_connections_leave_each_router_one_session(pced, network):
    lsp = Lsp(1, network.hops("ABD"), [wire.bandwidth(5)])
    routers = [pced.router(lsp, source=f"127.0.1.{n}") for n in range(1, 101)]
    assert pced.connect(routers[0].address).last_words()[0].error == (9, 1)
    for router in routers:
        router.socket.close()
    routers = [pced.connect(router.address) for router in routers]
    for router in routers:
        router.open(capabilities()).sync(lsp)
    assert routers[0].news() == []
    assert (pced.gauge("pced_peers"), pced.lsps(), pced.free("AB")) == (100, {"right": 100}, 500)


def test_after_a_restart_nothing_is_touched_before_the_topology_nor_after(pced, network):
    router, own = head_end(pced), Lsp(50, network.hops("AED"), name="delegated")
    put(pced, tunnel(bandwidth=300))
    router.report(own)
    assert router.serve() == ["+t ABD"] and pced.wait_until_stored().stop() == 0
    pced.topology.unlink()
    os.mkfifo(pced.topology)
    pced.network = None
    back = pced.start().connect(router.address).open(INITIATES)
    back.report(own, wire.SYNC)
    back.report(router.lsps["t"], wire.SYNC | CREATED)
    back.end_sync()
    pced.wait_for_log("synchronised")
    network.write(pced.topology)
    assert back.news() == [] and pced.lsps() == {"right": 2} and summary(pced)["status"] == "up"
    assert pced.request("DELETE", "/data/" + url("t")).status == 204
    assert [order.plsp_id for order in back.news()] == [router.lsps["t"].number]


def test_a_late_report_is_matched_by_name_and_a_removed_lsp_comes_back(start, config):
    pced = start(*config.write({"adoption-delay": "1000s"}))
    router = head_end(pced)
    put(pced, tunnel(bandwidth=300))
    assert router.serve() == ["+t ABD"]
    router.hang_up()
    lsp = router.lsps.pop("t")
    router = head_end(pced, earlier=router)
    assert router.news() == []
    lsp.number = 40
    router.report(lsp, wire.SYNC | CREATED)
    assert router.news() == [] and summary(pced)["status"] == "up" and pced.free("AB") == 700
    router.report(lsp, wire.REMOVE | CREATED)
    assert router.serve_next() == ["+t ABD"] and pced.free("AB") == 700
