"""LSPs across a lost session (RFC 8231 section 5.6)."""

import pytest

from support import wire
from support.router import Lsp
from support.waiting import wait_until


@pytest.fixture
def gold(network):
    return Lsp(1, network.hops("ABD"), [wire.bandwidth(300)], name="gold")


def test_a_lost_peers_lsps_keep_their_bookings(pced, gold):
    pced.router(gold).hang_up()
    pced.reload()
    assert (pced.lsps(), pced.free("AB")) == ({"stale": 1}, 700)


def test_they_go_at_the_state_timeout_and_make_room(start, network, gold):
    pced = start("--state-timeout", "200ms", on=network.remove("AC").remove("AE"))
    lost = pced.router(gold)
    waiting = pced.router(Lsp(1, [], [wire.bandwidth(1000)]))
    assert waiting.news() == []
    lost.hang_up()
    assert waiting.expect(wire.Type.PCUPD).path == network.hops("ABD")
    assert pced.lsps() == {"updating": 1}


def test_an_lsp_is_known_again_by_its_name_and_books_once(pced, network, gold):
    first = pced.router(gold)
    first.hang_up()
    gold.number = 9
    router = pced.stateful(first.address)
    router.report(gold, wire.SYNC)
    assert router.news() == [] and pced.free("AB") == 700
    router.end_sync()
    assert router.news() == [] and pced.lsps() == {"right": 1}
    pced.change("BD", up=False)
    assert router.moves() == [(9, network.hops("ACD"))]


def test_lsps_may_swap_their_ids(pced, network, gold):
    iron = Lsp(2, network.hops("AED"), [wire.bandwidth(100)], name="iron")
    first = pced.router(gold, iron)
    first.hang_up()
    gold.number, iron.number = 2, 1
    router = pced.router(iron, gold, source=first.address)
    assert (pced.free("AB"), pced.free("AE")) == (700, 900)
    pced.change("BD", up=False)
    assert router.moves() == [(2, network.hops("ACD"))]


def test_what_is_not_reported_again_goes_at_the_marker(pced, gold):
    first = pced.router(gold)
    first.hang_up()
    router = pced.stateful(first.address)
    assert router.news() == [] and pced.free("AB") == 700
    router.sync()
    assert (pced.lsps(), pced.free("AB")) == ({}, 1000)


def test_a_failure_during_the_absence_is_repaired_on_return(pced, network, gold):
    first = pced.router(gold)
    first.hang_up()
    pced.change("BD", up=False)
    assert pced.router(gold, source=first.address).moves() == [(1, network.hops("ACD"))]


def test_an_update_lost_with_the_session_is_sent_again(pced, network, gold):
    first = pced.router(gold)
    pced.change("BD", up=False)
    assert first.moves() == [(1, network.hops("ACD"))]
    first.hang_up()
    assert pced.router(gold, source=first.address).moves() == [(1, network.hops("ACD"))]
    assert pced.free("AC") == 700


def test_a_synchronisation_that_is_cut_short_loses_no_earlier_booking(pced, gold):
    first = pced.router(gold)
    first.hang_up()
    second = pced.stateful(first.address)
    second.report(gold, wire.SYNC)
    second.barrier()
    second.hang_up()
    assert (pced.lsps(), pced.free("AB")) == ({"stale": 1}, 700)


def test_a_peer_that_returns_in_time_outlives_its_state_timeout(start, gold):
    pced = start("--state-timeout", "500ms")
    first, witness = pced.router(gold), pced.router(Lsp(1, gold.path))
    first.hang_up()
    pced.router(gold, source=first.address)
    witness.hang_up()
    wait_until(lambda: "stale" not in pced.lsps(), "the state timeout")
    assert (pced.lsps(), pced.free("AB")) == ({"right": 1}, 700)


def test_a_peer_that_returns_stateless_does_not_keep_its_lsps_for_ever(start, gold):
    pced = start("--state-timeout", "500ms")
    first = pced.router(gold)
    first.hang_up()
    pced.stateless(first.address).barrier()
    wait_until(lambda: not pced.lsps(), "the state timeout")
    assert pced.free("AB") == 1000
