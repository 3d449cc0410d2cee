"""What one peer may use of pced, and that it cannot reach the LSPs of another."""

import socket
from concurrent.futures import ThreadPoolExecutor

from support import wire
from support.router import Lsp, capabilities
from support.tunnels import HeadEnd, head_end, put, summary, tunnel
from support.waiting import wait_until
from support.wire import Class, Object, Type

PEER = "127.0.0.77"


def limited(config, **limits):
    stated = {name.replace("_", "-"): value for name, value in limits.items()}
    return config.write(peers={PEER: {"pced:limits": stated}})


def test_an_lsp_beyond_the_limit_ends_that_session_and_loses_no_booking(start, config, network):
    pced = start(*limited(config, lsps=2))
    lsps = [Lsp(n, network.hops("ABD"), [wire.bandwidth(100)]) for n in (1, 2, 3, 4)]
    other, router = pced.router(*lsps), pced.router(*lsps[:2], source=PEER)
    router.report(lsps[0])
    router.report(lsps[1], wire.REMOVE)
    router.report(lsps[2])
    assert router.news() == []
    router.report(lsps[3])
    notice, close = router.last_words()
    assert (notice.notification, close.type) == ((4, 1), Type.CLOSE)
    assert other.news() == [] and (pced.lsps(), pced.free("AB")) == ({"right": 4, "stale": 2}, 400)


def test_sessions_that_keep_exceeding_the_limit_pile_up_nothing(start, config, network):
    pced = start(*limited(config, lsps=2))
    for first in 1, 4, 7:
        router = pced.stateful(PEER)
        router.write(b"".join(wire.message(Type.PCRPT, *Lsp(n, []).report(wire.SYNC))
                              for n in range(first, first + 3)))
        assert router.last_words()[0].notification == (4, 1)
    assert pced.lsps() == {} and "limit of 2 LSPs" in pced.peer(PEER)["pced:last-end"]


def test_a_new_session_does_not_escape_the_limit_on_requests(start, config):
    pced = start(*limited(config, request_rate=1))
    first, ends = pced.stateless(PEER), wire.end_points("10.0.0.1", "10.0.0.4")
    first.send(Type.PCREQ, *(part for n in range(1, 301) for part in (wire.rp(n), ends)))
    assert all(first.answer(n).path for n in range(1, 301))
    pced.pcectl("peer", "reset", PEER)
    second = pced.stateless(PEER)
    number = second.request("A", "D")
    pced.stateless().barrier()
    assert pced.session(PEER)["ietf-pcep-stats:stats"]["pcc"]["req-rcvd"] == 0
    config.reload(pced)
    assert second.answer(number).path


def test_a_router_that_does_not_read_gets_its_update_later(start, config, network):
    pced = start(*limited(config, unsent_bytes=4096))
    router = pced.connect(PEER)
    router.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 16)
    router.open(capabilities()).sync(Lsp(1, network.hops("ABD")))
    # Each reply repeats this object, so that all of them outgrow the kernel's buffers.
    echoed, count, seen = Object(200, bytes(60000), mandatory=False), 300, [0]

    def is_stuck():
        seen.append(pced.session(PEER)["pced:unsent-bytes"])
        return seen[-3:] == [seen[-1]] * 3 and seen[-1] >= 4096

    with ThreadPoolExecutor() as pool:
        asking = pool.submit(lambda: [router.request("A", "D", echoed) for _ in range(count)])
        wait_until(is_stuck, "the socket to fill")
        pced.change("BD", up=False)
        assert pced.router(Lsp(1, [])).moves() == [(1, network.hops("ACD"))]
        assert pced.lsps() == {"violating": 1, "updating": 1}
        assert pced.gauge('pced_messages_received_total{type="PCReq"}') < count
        assert router.take(lambda message: message.type == Type.PCUPD).path == network.hops("ACD")
        router.answer(count + 1)
    assert all(router.answer(number).path for number in asking.result()[:-1])


def test_reports_and_errors_concern_only_their_senders_lsps(pced, network):
    gold = Lsp(1, network.hops("ABD"), [wire.bandwidth(300)], name="gold")
    owner, other = pced.router(gold), pced.router()
    pced.change("BD", up=False)
    update = owner.expect(Type.PCUPD)
    copy = Lsp(1, update.path, name="gold", delegated=False)
    other.send(Type.PCERR, wire.srp(update.srp_id), wire.coded(Class.ERROR, 24, 2))
    other.report(copy, srp_id=update.srp_id)
    other.report(copy, wire.REMOVE)
    other.sync()
    assert other.news() == owner.news() == [] and pced.lsps() == {"updating": 1}
    assert (pced.free("AB"), pced.free("AC")) == (700, 700)


def test_a_request_cannot_reuse_the_bandwidth_of_anothers_lsp(start, network):
    pced = start(on=network.remove("AC").remove("AE"))
    owner, other = pced.router(Lsp(1, network.hops("ABD"), [wire.bandwidth(1000)])), pced.router()
    claim = wire.lsp(1, 0), wire.bandwidth(1000)
    assert other.ask("A", "D", *claim).path is None
    assert owner.ask("A", "D", *claim).path == network.hops("ABD")


def test_a_cancellation_concerns_only_its_senders_request(start_loading, network):
    pced = start_loading()
    owner, other = pced.stateless(), pced.stateless()
    number = owner.request("A", "D")
    other.send(Type.PCNTF, wire.rp(number), wire.coded(Class.NOTIFICATION, 1, 1))
    wait_until(lambda: pced.gauge('pced_messages_received_total{type="PCNtf"}'), "the notice")
    network.write(pced.topology)
    assert owner.answer(number).path == network.hops("ABD")


def test_a_router_gets_no_tunnel_of_another_node_by_reporting_from_there(start, network):
    network["B"].document = lambda ports, plain=network["B"].document: {
        **plain(ports), "ietf-te-topology:te-node-id": PEER}
    pced = start()
    router = pced.connect(PEER, HeadEnd).begin("A")
    put(pced, tunnel())
    assert router.serve() == [] and "no peer that speaks for A" in summary(pced)["problem"]
    assert head_end(pced).serve() == ["+t ABD"]


def test_a_lost_routers_tunnel_goes_only_to_a_peer_that_has_its_lsp(pced):
    owner = head_end(pced)
    put(pced, tunnel(bandwidth=300))
    assert owner.serve() == ["+t ABD"]
    owner.hang_up()
    other = head_end(pced)
    assert other.serve() == [] and pced.lsps()["stale"] == 2 and pced.free("AB") == 700
    other.hang_up()
    assert pced.connect(PEER, HeadEnd).begin("A", owner.lsps).serve() == []
    assert summary(pced)["status"] == "up" and pced.free("AB") == 700
