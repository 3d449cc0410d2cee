"""Peers that do not read, do not stop or do not answer, and a daemon without descriptors."""

import resource
import socket
import struct
import threading
from contextlib import suppress

from support import wire
from support.router import Lsp
from support.wire import Class, Object, Type


def test_a_peer_that_never_reads_loses_its_session(start, network):
    pced = start("--keepalive", "1")
    deaf = pced.stateless()
    echoed = Object(200, bytes(60000), mandatory=False)
    with suppress(ConnectionError):
        while True:
            deaf.request("A", "D", echoed)
    pced.wait_for_log(deaf.address, "session down", "has read nothing")
    assert pced.stateless(deaf.address).ask("A", "D").path == network.hops("ABD")


def test_a_peer_that_never_stops_reporting_holds_up_nobody(pced, network):
    lsps = [Lsp(1, network.hops(path), [wire.bandwidth(1)]) for path in ("ACD", "AED")]
    flaps = b"".join(wire.message(Type.PCRPT, *lsp.report()) for lsp in lsps) * 5000
    restless, other = pced.router(), pced.stateless()
    is_answered = threading.Event()

    def flap():
        while not is_answered.is_set():
            restless.write(flaps)

    restless.write(flaps)
    thread = threading.Thread(target=flap)
    thread.start()
    try:
        for _ in range(5):
            assert other.ask("A", "D", wire.bandwidth(1)).path == network.hops("ABD")
    finally:
        is_answered.set()
        thread.join()


def test_unanswered_updates_do_not_pile_up(pced, network):
    router = pced.router(Lsp(1, [], [wire.bandwidth(300)]))
    assert router.moves() == [(1, network.hops("ABD"))]
    network.change("BD", up=False)
    for turn in range(16):
        good, bad = ("C", "E") if turn % 2 else ("E", "C")
        network.change(good + "D", up=True)
        pced.change(bad + "D", up=False)
        assert router.moves() == [(1, network.hops(f"A{good}D"))]
    assert (pced.free("AB"), pced.free("AC"), pced.free("AE")) == (1000, 700, 700)


def test_associations_do_not_pile_up(pced, network):
    def associations(source, numbers, flags=0):
        return [Object(Class.ASSOCIATION, struct.pack("!xxHHHI", flags, 2, number, source))
                for number in numbers]

    router = pced.router()
    for source in range(1, 101):
        router.report(Lsp(1, [], associations(source, range(1, 4000))))
    # Those that pced could not keep still bind the LSP.
    router.report(Lsp(1, [], associations(1, [0xFFFF], flags=1)))
    news = router.news()
    assert {message.type for message in news} == {Type.PCERR, Type.PCUPD}
    assert [each.lsp_flags & wire.DELEGATE for each in news if each.type == Type.PCUPD] == [0]


def test_http_pauses_while_there_is_no_descriptor(pced):
    limits = resource.prlimit(pced.process.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pced.process.pid, resource.RLIMIT_NOFILE, (3, limits[1]))
    with socket.create_connection(pced.http):
        try:
            pced.wait_for_log("accept")
        finally:
            resource.prlimit(pced.process.pid, resource.RLIMIT_NOFILE, limits)
        assert pced.get("/healthz")[0] == 200
    assert pced.logged("accept") == pced.logged("cannot accept a connection")
