"""Sessions: opening, timers, framing and bad input (RFC 5440 sections 6.2 to 6.9)."""

import time

import pytest

from support import wire
from support.router import Lsp, capabilities
from support.wire import Class, Object, Type

OPEN = wire.message(Type.OPEN, wire.open_object(capabilities()))
ENDS = wire.end_points("10.0.0.1", "10.0.0.4")
REQUEST = wire.message(Type.PCREQ, wire.rp(900), ENDS)


def errors(messages):
    return [message.error for message in messages if message.type == Type.PCERR]


def test_the_open_offers_updates_and_every_setup_type(pced):
    offer = pced.stateful().peer_open
    assert offer.fields("BBB") == (0x20, 30, 120)
    assert offer.tlvs()[16][3] & 1
    assert wire.tlv(34, offer.tlvs()[34]) == wire.setup_types(
        [0, 1, wire.SRV6],
        wire.sr_capability(None, algorithms=True) + wire.srv6_capability(algorithms=True))


def test_keepalives_come_at_the_stated_interval(start):
    router = start("--keepalive", "1").stateless()
    began = time.monotonic()
    router.expect(Type.KEEPALIVE)
    router.expect(Type.KEEPALIVE)
    assert router.peer_open.fields("xBB") == (1, 4) and 1 <= time.monotonic() - began < 8


def test_a_silent_peer_is_closed_at_its_dead_timer_unless_its_keepalive_is_0(start, network):
    pced = start("--keepalive", "0")
    idle = pced.stateless(keepalive=0, dead_timer=1)
    began = time.monotonic()
    silent = pced.stateless(keepalive=1, dead_timer=2)
    assert [(m.type, m.reason) for m in silent.last_words()] == [(Type.CLOSE, 2)]
    assert time.monotonic() - began > 1.9
    assert idle.ask("A", "D").path == network.hops("ABD")
    assert idle.peer_open.fields("xB") == (0,) and idle.inbox == []


def test_a_second_connection_is_refused_and_the_first_keeps_its_lsps(pced, network):
    first = pced.router(Lsp(1, network.hops("ABD")))
    second = pced.connect(first.address)
    second.write(OPEN)
    assert errors(second.last_words()) == [(9, 1)]
    pced.change("BD", up=False)
    assert first.moves() == [(1, network.hops("ACD"))] and pced.gauge("pced_peers") == 1


def test_a_half_open_connection_does_not_lock_its_router_out(pced, network):
    stuck = pced.connect()
    stuck.expect(Type.OPEN)
    assert pced.stateless(stuck.address).ask("A", "D").path == network.hops("ABD")


def test_a_close_ends_the_session_in_silence_and_frees_the_address(pced, network):
    router = pced.stateless()
    router.send(Type.CLOSE, wire.coded(Class.CLOSE, 0, 1))
    assert router.last_words() == []
    assert pced.stateless(router.address).ask("A", "D").path == network.hops("ABD")


def test_a_hundred_routers_that_flap_keep_one_session_each(pced, network):
    sources = [f"127.0.1.{n}" for n in range(1, 101)]
    for source in sources:
        first = pced.router(Lsp(1, network.hops("ABD")), source=source)
        first.send(Type.CLOSE, wire.coded(Class.CLOSE, 0, 1))
        first.last_words()
        last = pced.router(Lsp(2, network.hops("ABD"), name="tunnel-1"), source=source)
    assert last.news() == []
    assert (pced.gauge("pced_peers"), pced.lsps()) == (100, {"right": 100})


@pytest.mark.parametrize("size", [1, 3, 7, 1000])
def test_messages_may_be_split_and_joined_anywhere(pced, network, size):
    router, other = pced.connect(), pced.stateless()
    stream = OPEN + wire.KEEPALIVE + REQUEST
    for at in range(0, len(stream), size):
        router.write(stream[at:at + size])
        other.barrier()
    assert router.answer(900).path == network.hops("ABD")


def test_a_bad_opening_gets_its_error_and_the_end(pced):
    def opening(tlvs):
        return wire.message(Type.OPEN, wire.open_object(tlvs))

    for data, error in [(REQUEST, (1, 1)),
                        (wire.message(Type.OPEN), (1, 1)),
                        (OPEN[:8] + b"\x40" + OPEN[9:], (1, 8)),
                        (opening(wire.setup_types([1])), (10, 12)),
                        (opening(wire.setup_types([1], wire.sr_capability(0))), (10, 21)),
                        (opening(wire.setup_types([2])), (21, 2))]:
        router = pced.connect()
        router.write(data)
        assert errors(router.last_words()) == [error]


def test_the_old_form_of_the_sr_capability_is_accepted(pced):
    for tlvs in wire.sr_capability(5), wire.sr_capability(5) + wire.setup_types([1]):
        assert pced.connect().open(tlvs).ask("A", "D", sr=True).path == [16004]


def test_broken_framing_costs_only_that_session(pced, network):
    bystander = pced.router(Lsp(1, network.hops("ABD")))
    for text in ("20030000", "20030003", "2003000802100000", "20030008021000ff",
                 "2003000c0212000600000000", b"GET / HTTP/1.1\r\n\r\n".hex()):
        router = pced.router()
        router.write(bytes.fromhex(text))
        assert [(m.type, m.reason) for m in router.last_words()] == [(Type.CLOSE, 3)], text
    assert bystander.news() == [] and pced.lsps() == {"right": 1}


def test_no_damage_to_one_byte_harms_another_session(pced, network):
    bystander = pced.router()
    lsp = Lsp(1, network.hops("ABD"), [wire.lspa(), wire.bound(wire.TE, 50),
                                       wire.xro(wire.srlg(1))])
    report = wire.message(Type.PCRPT, *lsp.report())
    for at in range(len(report)):
        router = pced.router()
        router.write(report[:at] + bytes([report[at] ^ 0xFF]) + report[at + 1:])
        router.socket.close()
    pced.wait_for_gauge("pced_peers", 1)
    assert bystander.ask("A", "D").path == network.hops("ABD")


def test_unknown_messages_are_refused_and_too_many_end_the_session(pced, network):
    router = pced.stateless()
    router.send(99)
    assert router.expect(Type.PCERR).error == (2, 0)
    assert router.ask("A", "D").path == network.hops("ABD")
    router.write(wire.message(99) * 5)
    assert router.last_words()[-1].reason == 5


def test_an_unknown_object_fails_its_request_only_if_mandatory(pced, network):
    router = pced.stateless()
    for item, error in [(Object(200, bytes(4)), (3, 1)),
                        (Object(Class.METRIC, bytes(8), type=9), (3, 2))]:
        router.send(Type.PCREQ, wire.rp(1), ENDS, item, wire.rp(2), ENDS, wire.optional(item))
        assert router.answer(1).error == error
        assert router.answer(2).path == network.hops("ABD")


def test_an_incomplete_request_gets_its_error_and_the_session_stays(pced, network):
    router = pced.stateless()
    for objects, error in [([ENDS], (6, 1)),
                           ([wire.rp(1)], (6, 3)),
                           ([wire.optional(wire.rp(1)), ENDS], (10, 1)),
                           ([wire.rp(1), wire.optional(ENDS)], (10, 1)),
                           ([wire.rp(0), ENDS], (8, 0)),
                           ([wire.rp(1, flags=wire.REOPTIMISE), ENDS, wire.bandwidth(1)], (6, 2))]:
        router.send(Type.PCREQ, *objects)
        assert router.expect(Type.PCERR).error == error
    assert router.ask("A", "D").path == network.hops("ABD")


def test_an_unsupported_setup_type_ends_the_session(pced):
    router = pced.stateless()
    router.send(Type.PCREQ, Object(Class.RP, wire.rp(1).body + wire.tlv(28, b"\0\0\0\3")), ENDS)
    assert errors(router.last_words()) == [(21, 1)]


def test_an_error_is_logged_and_never_answered(pced):
    router = pced.stateless()
    router.send(Type.PCERR, wire.coded(Class.ERROR, 24, 2))
    assert router.news() == [] and pced.logged(router.address, "24/2")
