"""Synchronisations that are avoided, incremental or triggered (RFC 8232)."""

import struct

import pytest

from support import wire
from support.router import Lsp, Router
from support.waiting import wait_until
from support.wire import Class, Type

VERSIONS, RESYNC, DELTA, TRIGGERED = 0x02, 0x08, 0x10, 0x20
HOME, AWAY = "127.0.0.70", "127.0.0.71"


def version(number):
    return wire.tlv(23, struct.pack("!Q", number)) if number is not None else b""


def offer(flags, number=None, speaker=None):
    return (wire.tlv(16, struct.pack("!I", 1 | flags)) + version(number)
            + wire.setup_types([0, 1], wire.sr_capability(10))
            + (wire.tlv(24, speaker) if speaker else b""))


class Counting(Router):
    """Puts the version of its database into every report."""

    version = None

    def report(self, lsp, *details, **more):
        super().report(lsp, *details, tlvs=version(self.version), **more)

    def end_sync(self):
        self.send(Type.PCRPT, wire.lsp(0, 0, version(self.version)), wire.route([]))

    @property
    def offered(self):
        """The version in pced's Open."""
        stated = self.peer_open.tlvs().get(23)
        return stated and int.from_bytes(stated, "big")

    def trigger(self, plsp_id=0):
        update = self.expect(Type.PCUPD)
        assert (update.plsp_id, update.lsp_flags & wire.SYNC) == (plsp_id, wire.SYNC)
        assert plsp_id or (update.classes, update.path) == ([Class.SRP, Class.LSP, Class.ERO], [])
        return update.srp_id


def connect(pced, flags=VERSIONS, number=None, source=HOME, speaker=None):
    router = pced.connect(source, Counting).open(offer(flags, number, speaker))
    router.version = number or 5
    return router


def refusal(router):
    error, close = router.last_words()
    assert close.type == Type.CLOSE
    return error.error


@pytest.fixture
def gold(network):
    return Lsp(1, network.hops("ABD"), [wire.bandwidth(300)], name="gold")


@pytest.fixture
def iron(network):
    return Lsp(2, network.hops("AED"), [wire.bandwidth(100)], name="iron")


@pytest.fixture
def lost(pced, gold, iron):
    """A daemon that has lost a router at version 5."""
    router = connect(pced).sync(gold, iron)
    assert router.offered is None
    router.hang_up()
    return pced


def test_equal_versions_need_no_report_and_keep_the_delegations(lost, network):
    lost.change("BD", up=False)
    router = connect(lost, VERSIONS | TRIGGERED, 5)
    assert router.offered == 5 and router.moves() == [(1, network.hops("ACD"))]
    assert lost.lsps() == {"right": 1, "updating": 1}
    assert lost.session(HOME)["pced:sync-kind"] == "avoided"


def test_the_latest_version_is_offered(lost, gold):
    router = connect(lost, VERSIONS, 5)
    router.version = 6
    router.report(gold, wire.REMOVE)
    router.barrier()
    router.hang_up()
    assert connect(lost, VERSIONS, 6).offered == 6
    assert (lost.free("AB"), lost.free("AE")) == (1000, 900)


def test_an_update_that_the_router_never_saw_is_sent_again(pced, network, gold):
    first = connect(pced).sync(gold)
    pced.change("BD", up=False)
    assert first.moves() == [(1, network.hops("ACD"))]
    first.hang_up()
    assert connect(pced, VERSIONS, 5).moves() == [(1, network.hops("ACD"))]


@pytest.mark.parametrize("number", [5, 6, None], ids=["needless", "newer", "forgotten"])
def test_a_full_synchronisation_purges_what_it_leaves_out(lost, iron, number):
    assert connect(lost, VERSIONS, number).sync(iron).news() == []
    assert (lost.lsps(), lost.free("AB"), lost.free("AE")) == ({"right": 1}, 1000, 900)


def test_skipping_despite_another_version_is_refused(lost, gold):
    router = connect(lost, VERSIONS, 6)
    router.report(gold)
    assert refusal(router) == (20, 2) and lost.free("AB") == 700


@pytest.mark.parametrize("number, error", [(None, (6, 12)), (0, (20, 6)), (2**64 - 1, (20, 6))])
def test_a_report_needs_a_valid_version_only_if_that_was_agreed(pced, gold, number, error):
    bound, free = connect(pced), connect(pced, 0, source=AWAY)
    for router in bound, free:
        router.version = number
        router.report(gold, wire.SYNC)
    assert refusal(bound) == error and free.sync().news() == []


def test_no_version_is_offered_for_a_database_that_pced_does_not_hold(pced, gold):
    connect(pced).sync(gold).hang_up()
    cut_short = connect(pced, VERSIONS, 6)
    cut_short.report(gold, wire.SYNC)
    cut_short.barrier()
    cut_short.hang_up()

    refused = connect(pced, VERSIONS, 6).sync(gold)
    nameless = wire.lsp(9, 0, version(7) + wire.lsp_identifiers("10.0.0.1", "10.0.0.4", 1, 9))
    refused.send(Type.PCRPT, nameless, wire.route([]))
    assert refused.offered is None and refused.expect(Type.PCERR).error == (10, 8)
    refused.hang_up()
    assert connect(pced, VERSIONS, 7).offered is None


def test_lsps_that_time_out_during_the_opening_void_the_offer(start, gold):
    pced = start("--state-timeout", "300ms")
    connect(pced).sync(gold).hang_up()
    router = pced.connect(HOME, Counting)
    router.peer_open = router.expect(Type.OPEN).one(Class.OPEN)
    wait_until(lambda: not pced.lsps(), "the state timeout")
    router.send(Type.OPEN, wire.open_object(offer(VERSIONS, 5)))
    router.write(wire.KEEPALIVE)
    # On a slow machine the timeout comes before the Open, which then vouches for nothing.
    if router.offered:
        assert router.last_words()[-1].type == Type.CLOSE
    assert not pced.logged("by its database version")


def test_a_delta_changes_only_what_it_names(lost, network, iron):
    lost.change("BD", up=False)
    router = connect(lost, VERSIONS | DELTA, 7)
    router.report(iron, wire.SYNC | wire.REMOVE)
    router.report(Lsp(3, network.hops("ACD"), [wire.bandwidth(50)]), wire.SYNC)
    assert router.news() == []
    assert router.sync().moves() == [(1, network.hops("ACD"))]
    assert (lost.free("AC"), lost.free("AE")) == (650, 1000)
    assert lost.session(HOME)["pced:sync-kind"] == "incremental"


def test_in_a_delta_the_name_counts_and_not_the_id(lost, network, gold, iron):
    gold.number, iron.number = 2, 1
    router = connect(lost, VERSIONS | DELTA, 7).sync(gold, iron)
    assert (lost.free("AB"), lost.free("AE")) == (700, 900)
    lost.change("BD", up=False)
    assert router.moves() == [(2, network.hops("ACD"))]


def test_a_router_that_cannot_send_its_delta_gets_a_full_synchronisation_next(lost):
    router = connect(lost, VERSIONS | DELTA, 7)
    router.send(Type.PCERR, wire.coded(Class.ERROR, 20, 5))
    router.barrier()
    router.hang_up()
    assert lost.lsps() == {"stale": 2} and connect(lost, VERSIONS | DELTA, 7).offered is None


def test_sixteen_routers_are_triggered_at_a_time(pced, gold):
    *first, last = [connect(pced, TRIGGERED, source=f"127.0.1.{n}") for n in range(1, 18)]
    for router in first:
        router.trigger()
    last.report(gold, wire.SYNC)
    assert [message.error for message in last.news()] == [(20, 3)]
    assert pced.session(last.address)["lspdb-sync"] == "pending" and not pced.lsps()
    first[0].sync()
    last.trigger()
    assert last.sync(gold).news() == [] and pced.lsps() == {"right": 1}


def test_routers_that_ignore_their_trigger_lose_their_turn(start):
    pced = start("--update-timeout", "100ms")
    routers = [connect(pced, TRIGGERED, source=f"127.0.1.{n}") for n in range(1, 18)]
    routers[-1].trigger()
    assert pced.logged("its synchronisation is unfinished")


def test_a_resynchronisation_purges_at_its_marker_and_holds_updates_back(pced, network, gold, iron):
    router = connect(pced, RESYNC).sync(gold, iron)
    pced.pcectl("peer", "resync", HOME)
    router.report(gold, wire.SYNC, srp_id=router.trigger())
    pced.change("BD", up=False)
    assert router.news() == [] and pced.free("AE") == 900
    assert "is synchronising" in pced.pcectl("peer", "resync", HOME, status=1)
    assert router.sync().moves() == [(1, network.hops("ACD"))] and pced.free("AE") == 1000


@pytest.mark.parametrize("refuses", [True, False], ids=["error", "silence"])
def test_a_resynchronisation_that_fails_loses_nothing(start, network, gold, refuses):
    pced = start("--update-timeout", "30s" if refuses else "100ms")
    router = connect(pced, RESYNC).sync(gold)
    pced.pcectl("peer", "resync", HOME)
    srp_id = router.trigger()
    if refuses:
        router.send(Type.PCERR, wire.srp(srp_id), wire.coded(Class.ERROR, 20, 5))
    pced.wait_for_log("kept without a resynchronisation")
    assert router.sync().news() == [] and pced.lsps() == {"right": 1}


def test_one_lsp_is_asked_for_again(pced, gold, iron):
    router = connect(pced, RESYNC).sync(gold, iron)
    for lsp, flags in (gold, 0), (iron, wire.REMOVE):
        pced.pcectl("peer", "resync", HOME, lsp.name)
        router.report(lsp, flags, srp_id=router.trigger(lsp.number))
    assert router.news() == [] and (pced.lsps(), pced.free("AE")) == ({"right": 1}, 1000)
    assert "no LSP named iron" in pced.pcectl("peer", "resync", HOME, "iron", status=1)


def test_the_options_can_be_withheld(start, config, gold):
    pced = start(*config.write({"peer-defaults": {"optimize-sync": False}}))
    router = connect(pced, VERSIONS | RESYNC | DELTA | TRIGGERED).sync(gold)
    assert router.peer_open.tlvs()[16] == bytes([0, 0, 8, 5]) and router.news() == []
    assert "TRIGGERED-RESYNC" in pced.pcectl("peer", "resync", HOME, status=1)


def test_the_speaker_id_of_a_live_session_is_refused(pced, gold):
    first = connect(pced, speaker=b"r1").sync(gold)
    second = pced.connect(AWAY)
    second.send(Type.OPEN, wire.open_object(offer(0, speaker=b"r1")))
    assert second.last_words()[-1].error == (20, 7)
    assert first.news() == [] and pced.session(HOME)["speaker-entity-id"] == "r1"


@pytest.mark.parametrize("is_trusted", [True, False])
def test_only_a_trusted_speaker_id_moves_lsps_to_a_new_address(start, config, gold, iron,
                                                               is_trusted):
    pced = start(*config.write({"peer-defaults": {"trust-speaker-id": is_trusted}}))
    connect(pced, speaker=b"r1").sync(gold, iron).hang_up()
    connect(pced, VERSIONS, 5, AWAY, b"r1").sync(gold)
    assert (pced.free("AB"), pced.free("AE")) == ((700, 1000) if is_trusted else (400, 900))


def test_another_router_at_the_address_does_not_inherit_the_version(pced, gold):
    connect(pced, speaker=b"r1").sync(gold).hang_up()
    assert connect(pced, VERSIONS, 5, speaker=b"r2").last_words()[-1].type == Type.CLOSE
    assert connect(pced, VERSIONS, 5, speaker=b"r2").offered is None
