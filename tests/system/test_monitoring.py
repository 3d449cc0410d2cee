"""Overload notices (RFC 5440 section 7.14) and monitoring (RFC 5886)."""

import struct

import pytest

from support import wire
from support.router import Lsp
from support.tshark import dissect, needs_tshark
from support.wire import Class, Object, Type

LIVENESS, GENERAL, TIME, OVERLOAD = 1, 2, 4, 8
ASKER = Object(Class.PCC_ID, wire.packed("192.0.2.9"))
REQUEST = wire.rp(99), wire.end_points("10.0.0.1", "10.0.0.4")


def question(flags, number=7):
    return Object(Class.MONITORING, struct.pack("!II", flags, number)), ASKER


def pce(address):
    return Object(Class.PCE_ID, wire.packed(address))


def monitor(router, flags, *more):
    router.send(Type.PCMONREQ, *question(flags), *more)
    reply = router.take(lambda message: message.type == Type.PCMONREP)
    assert reply.one(Class.MONITORING).fields("II")[1] == 7
    assert reply.one(Class.PCC_ID).body == ASKER.body
    assert reply.one(Class.PCE_ID).body == wire.packed("127.0.0.1")
    return reply


def times(reply):
    """Current, least, most and mean, in milliseconds."""
    return reply.one(Class.PROC_TIME).fields("4xIIII")


def test_a_general_question_gets_only_what_it_asks_for(pced):
    router = pced.stateless()
    assert monitor(router, LIVENESS | GENERAL | OVERLOAD).classes == [
        Class.MONITORING, Class.PCC_ID, Class.PCE_ID]
    assert times(monitor(router, GENERAL | TIME)) == (0, 0, 0, 0)
    router.ask("A", "D")
    current, least, most, mean = times(monitor(router, GENERAL | TIME))
    assert current == 0 and least == mean == most > 0


def test_a_specific_question_is_computed_but_gets_no_path_and_holds_nothing(pced):
    reply = monitor(pced.router(), TIME, *REQUEST, wire.bandwidth(1000))
    assert reply.request_id == 99 and not reply.all(Class.ERO)
    assert times(reply)[0] > 0 and times(reply)[1:] == (0, 0, 0) and pced.free("AB") == 1000


@pytest.mark.parametrize("bandwidth, outcome", [(1, Class.ERO), (5000, Class.NO_PATH)])
def test_a_request_may_ask_for_its_own_time(pced, bandwidth, outcome):
    router = pced.stateless()
    router.send(Type.PCREQ, *question(TIME), *REQUEST, wire.bandwidth(bandwidth))
    reply = router.answer(99)
    assert reply.classes[:4] == [Class.RP, Class.MONITORING, Class.PCC_ID, outcome]
    assert reply.classes[-2:] == [Class.PCE_ID, Class.PROC_TIME] and times(reply)[0] > 0


def test_a_question_for_another_pce_is_dropped_and_a_bare_one_refused(pced):
    router = pced.stateless()
    monitor(router, LIVENESS, pce("127.0.0.1"))
    router.send(Type.PCMONREQ, *question(LIVENESS), pce("127.0.0.1"), pce("192.0.2.1"))
    router.send(Type.PCMONREQ, ASKER)
    assert [message.error for message in router.news()] == [(6, 4)]


def test_a_peer_that_may_not_monitor_still_gets_its_path(start, config):
    router = start(*config.write({"peer-defaults": {"monitoring": False}})).stateless()
    router.send(Type.PCMONREQ, *question(LIVENESS))
    router.send(Type.PCREQ, *question(TIME), *REQUEST)
    assert router.answer(99).classes == [Class.RP, Class.ERO]
    assert [message.error for message in router.news()] == [(5, 6), (5, 6)]


def test_those_who_wait_are_told_of_an_overload_once_and_are_served(start_loading, network):
    pced = start_loading("--overload-after", "50ms")
    early, late, idle = pced.stateless(), pced.stateless(), pced.stateless()
    for router in early, late:
        router.request("A", "D")
        router.request("A", "D")
        assert router.expect(Type.PCNTF).notification == (2, 1)
    assert pced.gauge("pced_overloaded") == 1 and pced.session(early.address)["overloaded"]
    assert monitor(idle, GENERAL | OVERLOAD).one(Class.OVERLOAD).fields("xxH")[0] > 0
    network.write(pced.topology)
    for router in early, late:
        assert router.answer(1).path == router.answer(2).path == network.hops("ABD")
        assert router.expect(Type.PCNTF).notification == (2, 2)
    assert pced.gauge("pced_overloaded") == 0
    assert not monitor(idle, GENERAL | OVERLOAD).all(Class.OVERLOAD)
    assert Type.PCNTF not in [data[1] for data in idle.transcript]


def test_only_a_pce_can_be_overloaded(start, config, network):
    pced = start(*config.write(peers={"127.0.0.80": {"role": "pce"}}))
    router, other = pced.router(Lsp(1, network.hops("AED"))), pced.stateless("127.0.0.80")
    for peer in router, other:
        peer.send(Type.PCNTF, wire.coded(Class.NOTIFICATION, 2, 1))
        assert peer.news() == []
        assert pced.session(peer.address)["peer-overloaded"] == (peer is other)
    other.send(Type.PCNTF, wire.coded(Class.NOTIFICATION, 2, 2))
    other.barrier()
    assert not pced.session(other.address)["peer-overloaded"]


@needs_tshark
def test_tshark_reads_triggers_notices_and_monitoring(start_loading, network, tmp_path):
    pced = start_loading("--overload-after", "50ms")
    triggered = wire.tlv(16, struct.pack("!I", 0x21))
    router = pced.connect().open(triggered)
    router.expect(Type.PCUPD)
    router.send(Type.PCREQ, *question(TIME), *REQUEST)
    router.expect(Type.PCNTF)
    monitor(router, GENERAL | TIME | OVERLOAD)
    network.write(pced.topology)
    router.answer(99)
    fields = dissect(router.transcript, tmp_path, "pcep.obj.monitoring.monidnumber",
                     "pcep.obj.pceid.ipv4", "pcep.obj.lsp.flags.sync")
    assert [line.split() for line in fields[:6]] == [
        ["1"], ["2"], ["11", "1"], ["5"], ["9", "7", "127.0.0.1"], ["4", "7", "127.0.0.1"]]
