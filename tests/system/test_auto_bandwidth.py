"""Routers that measure their LSPs and ask for another bandwidth (RFC 8733)."""

import struct

import pytest

from support import wire
from support.router import Lsp, capabilities
from support.wire import Class, Object, Type

CAPABILITY = wire.tlv(36, bytes(4))
SAMPLE_INTERVAL, MINIMUM, MAXIMUM = 1, 8, 9


def knob(kind, value):
    return wire.tlv(kind, struct.pack("!I" if kind == SAMPLE_INTERVAL else "!f", value))


def asking(bandwidth, *knobs):
    return [Object(Class.LSPA, wire.lspa().body + wire.tlv(37, b"".join(knobs))),
            wire.bandwidth(bandwidth)]


def granted(update):
    return update.path, update.one(Class.BANDWIDTH).fields("f")[0]


def attributes(update):
    return wire.split_tlvs(update.one(Class.LSPA).body[16:])[37]


def connect(pced, *lsps):
    return pced.connect().open(capabilities() + CAPABILITY).sync(*lsps)


def ask(router, lsp, bandwidth, *knobs):
    lsp.constraints = asking(bandwidth, *knobs)
    router.report(lsp)
    return router.news()


@pytest.fixture
def lsp(network):
    return Lsp(1, network.hops("ABD"), asking(300, knob(SAMPLE_INTERVAL, 60)))


@pytest.mark.parametrize("wish", [500, 100])
def test_a_wish_is_granted_by_an_update_that_keeps_the_feature_on(pced, network, lsp, wish):
    router = connect(pced, lsp)
    assert 36 in router.peer_open.tlvs() and router.news() == []
    update, = ask(router, lsp, wish)
    assert granted(update) == (network.hops("ABD"), wish)
    assert attributes(update) == knob(SAMPLE_INTERVAL, 60)
    assert pced.free("AB") == 1000 - max(300, wish)
    router.obey(lsp, update)
    assert router.news() == [] and (pced.lsps(), pced.free("AB")) == ({"right": 1}, 1000 - wish)


def test_a_wish_that_does_not_fit_moves_that_lsp_and_no_other(pced, network, lsp):
    neighbour = pced.router(Lsp(1, network.hops("ABD"), [wire.bandwidth(600)]))
    router = connect(pced, lsp)
    update, = ask(router, lsp, 500)
    assert granted(update) == (network.hops("ACD"), 500)
    assert neighbour.news() == [] and pced.free("AB") == 100


def test_a_wish_that_fits_nowhere_waits_and_does_not_block_a_repair(pced, network, lsp):
    router = connect(pced, lsp)
    assert ask(router, lsp, 1500) == [] and pced.free("AB") == 700
    pced.change("BD", up=False)
    update, = router.news()
    assert granted(update) == (network.hops("ACD"), 300)
    lsp.constraints = asking(300)
    router.obey(lsp, update)
    assert ask(router, lsp, 1500) == []
    pced.change("AE", "ED", capacity=2000)
    assert [granted(update) for update in router.news()] == [(network.hops("AED"), 1500)]


@pytest.mark.parametrize("wish, bandwidth", [(900, 400), (10, 200)])
def test_a_wish_is_kept_within_the_limits(pced, lsp, wish, bandwidth):
    router = connect(pced, lsp)
    update, = ask(router, lsp, wish, knob(MINIMUM, 200), knob(MAXIMUM, 400))
    assert granted(update)[1] == bandwidth
    router.obey(lsp, update)
    assert router.news() == [] and pced.free("AB") == 1000 - bandwidth


def test_an_invalid_attribute_keeps_its_former_value(pced, lsp):
    update, = ask(connect(pced, lsp), lsp, 500, knob(SAMPLE_INTERVAL, 0))
    assert attributes(update) == knob(SAMPLE_INTERVAL, 60)
    assert pced.logged("attribute is ignored", "sample interval")


def test_a_report_without_the_attributes_ends_the_feature(pced, network, lsp):
    router = connect(pced, lsp)
    lsp.constraints = [wire.lspa(), wire.bandwidth(500)]
    router.report(lsp)
    assert router.news() == [] and pced.free("AB") == 500
    pced.change("BD", up=False)
    assert router.expect(Type.PCUPD).one(Class.LSPA).body == wire.lspa().body


def test_an_lsp_that_is_not_delegated_adjusts_itself(pced, lsp):
    lsp.delegated = False
    assert ask(connect(pced, lsp), lsp, 500) == [] and pced.free("AB") == 500


def test_attributes_without_the_capability_are_refused_and_the_lsp_is_kept(pced, lsp):
    assert [message.error for message in pced.router(lsp).news()] == [(19, 14)]
    assert pced.free("AB") == 700


def test_an_overwhelmed_router_gets_repairs_but_no_adjustment(pced, network, lsp):
    router = connect(pced, lsp)
    router.send(Type.PCNTF, wire.coded(Class.NOTIFICATION, 5, 1))
    assert ask(router, lsp, 500) == []
    pced.change("BD", up=False)
    update, = router.news()
    assert granted(update) == (network.hops("ACD"), 300)
    router.obey(lsp, update)
    assert router.news() == []
    router.send(Type.PCNTF, wire.coded(Class.NOTIFICATION, 5, 2))
    assert [granted(update) for update in router.news()] == [(network.hops("ACD"), 500)]


def test_a_routers_notice_ends_with_the_time_that_it_names(pced, lsp):
    router = connect(pced, lsp)
    lsp.constraints = asking(500)
    notice = Object(Class.NOTIFICATION, bytes([0, 0, 5, 1]) + wire.tlv(2, struct.pack("!I", 1)))
    router.write(wire.message(Type.PCNTF, notice) + wire.message(Type.PCRPT, *lsp.report()))
    assert granted(router.expect(Type.PCUPD))[1] == 500 and pced.logged("no longer overwhelmed")


def test_pced_says_when_it_is_overwhelmed_and_catches_up(start_loading, network, lsp):
    pced = start_loading("--overload-after", "50ms")
    router = pced.connect().open(capabilities() + CAPABILITY)
    router.report(lsp, wire.SYNC)
    router.end_sync()
    number = router.request("A", "D")
    assert router.expect(Type.PCNTF).notification == (2, 1)
    lsp.constraints = asking(500)
    router.report(lsp)
    assert router.expect(Type.PCNTF).notification == (5, 1)
    network.write(pced.topology)
    router.answer(number)
    assert {router.expect(Type.PCNTF).notification for _ in range(2)} == {(2, 2), (5, 2)}
    assert granted(router.expect(Type.PCUPD)) == (network.hops("ABD"), 500)
