"""What pced keeps when it is killed, and what it leaves alone when it is back."""

import itertools
import os
import random
import signal
import struct

import pytest

from support import wire
from support.network import Network
from support.router import Lsp, capabilities
from support.waiting import wait_until
from support.wire import Type, bandwidth


def return_before_the_topology(pced, lsps_by_address):
    """Starts pced on a pipe, which gives the topology only once these routers have synchronised."""
    network, pced.network = pced.network, None
    pced.topology.unlink(missing_ok=True)
    os.mkfifo(pced.topology)
    pced.start()
    routers = [pced.stateful(address) for address in lsps_by_address]
    for router in routers:
        for lsp in lsps_by_address[router.address]:
            router.report(lsp, wire.SYNC)
        router.end_sync()
        pced.wait_for_log(f"{router.address}: synchronised")
    network.write(pced.topology)
    pced.wait_for_log("topology loaded")
    pced.topology.unlink()
    pced.network = network
    return routers


@pytest.fixture
def gold(network):
    return Lsp(1, network.hops("ABD"), [bandwidth(600)], name="gold")


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_a_booking_stands_until_its_router_has_synchronised(pced, network, gold, how):
    first = pced.router(gold, Lsp(2, network.hops("AED"), [bandwidth(100)]))
    pced.wait_until_stored().stop(how)
    pced.start()
    assert (pced.lsps(), pced.free("AB"), pced.free("AE")) == ({"stale": 2}, 400, 900)
    assert pced.router().ask("A", "D", bandwidth(500)).path == network.hops("ACD")

    router = pced.stateful(first.address)
    router.report(gold, wire.SYNC)
    assert router.news() == [] and (pced.free("AB"), pced.free("AE")) == (400, 900)
    assert router.sync().news() == [] and (pced.free("AB"), pced.free("AE")) == (400, 1000)
    assert pced.lsps() == {"right": 1} and pced.gauge("pced_awaited_peers") == 0


def test_a_booking_goes_for_good_at_the_state_timeout(pced, gold):
    pced.router(gold)
    pced.wait_until_stored().kill()
    pced.command += ["--state-timeout", "200ms"]
    pced.start().wait_for_log("1 LSPs were not reported again in time")
    assert (pced.free("AB"), pced.gauge("pced_awaited_peers")) == (1000, 0)
    pced.wait_until_stored().kill()
    assert not pced.start().logged("restored 1 peers, 1 LSPs") and pced.lsps() == {}


def test_a_booking_outlives_a_second_crash_and_a_removal_does_too(pced, network, gold):
    iron = Lsp(2, network.hops("AED"), [bandwidth(100)])
    router = pced.router(gold, iron)
    pced.wait_until_stored()
    router.report(iron, wire.REMOVE)
    router.barrier()
    for _ in range(2):
        pced.wait_until_stored().kill().start()
        assert (pced.lsps(), pced.free("AB"), pced.free("AE")) == ({"stale": 1}, 400, 1000)


@pytest.mark.parametrize("is_obeyed", [True, False])
def test_an_update_that_has_left_is_booked_by_the_next_run(pced, network, gold, is_obeyed):
    first = pced.router(gold)
    assert first.news() == []
    network.change("BD", up=False).write(pced.topology)
    pced.process.send_signal(signal.SIGHUP)
    update = first.expect(Type.PCUPD)
    pced.kill().start()
    assert pced.free("AC") == 400

    if is_obeyed:
        gold.path = update.path
    moves = pced.router(gold, source=first.address).moves()
    assert moves == ([] if is_obeyed else [(1, network.hops("ACD"))])
    assert pced.free("AC") == 400


def test_only_what_broke_meanwhile_is_repaired_and_not_onto_an_absent_routers_links(
        pced, network, gold):
    iron, lead = Lsp(1, network.hops("ACD"), [bandwidth(600)]), Lsp(2, network.hops("AED"))
    first = pced.router(gold, lead)
    pced.router(iron)
    pced.wait_until_stored().kill()
    network.change("BD", up=False)
    router, = return_before_the_topology(pced, {first.address: [gold, lead]})
    assert router.moves() == [(1, network.hops("AED"))]


def test_nothing_is_pre_empted_while_a_router_is_awaited(start, network):
    def lsp(path, priority):
        return Lsp(1, path, [wire.lspa(priority=priority), bandwidth(500)])

    pced = start(on=network.remove("AC").remove("AE"))
    low = lsp(network.hops("ABD"), 7)
    victim, absent = pced.router(low), pced.router(lsp(network.hops("ABD"), 0))
    pced.wait_until_stored().kill().start()
    victim, urgent = pced.router(low, source=victim.address), pced.router(lsp([], 0))
    assert urgent.news() == victim.news() == []
    pced.router(source=absent.address)
    assert urgent.moves() == [(1, network.hops("ABD"))] and victim.news() == []


def test_a_router_is_known_by_its_speaker_id_at_another_address(start, config, gold):
    def connect(source):
        return pced.connect(source).open(capabilities() + wire.tlv(24, b"router-a")).sync(gold)

    pced = start(*config.write({"peer-defaults": {"trust-speaker-id": True}}))
    connect("127.0.0.70")
    pced.wait_until_stored().kill().start()
    assert connect("127.0.0.71").news() == []
    assert (pced.lsps(), pced.free("AB")) == ({"right": 1}, 400)


def come_back(pced, version, *lsps):
    """A router of RFC 8232.  Returns it, and the version that pced has offered."""
    stamp = wire.tlv(23, struct.pack("!Q", version))
    router = pced.connect("127.0.0.70").open(
        wire.tlv(16, struct.pack("!I", 0x03)) + stamp + wire.setup_types([0], b""))
    offered = int.from_bytes(router.peer_open.tlvs().get(23, b""), "big")
    if offered != version:
        for lsp in lsps:
            router.report(lsp, wire.SYNC, tlvs=stamp)
        router.send(Type.PCRPT, wire.lsp(0, 0, stamp), wire.route([]))
    return router, offered


def test_a_router_whose_database_is_stored_need_not_synchronise(pced, network, gold):
    own = Lsp(2, network.hops("ABD"), delegated=False)
    assert come_back(pced, 5, gold, own)[0].news() == []
    for _ in range(2):
        router, offered = come_back(pced.wait_until_stored().kill().start(), 5)
        assert (offered, router.news()) == (5, [])
        assert (pced.lsps(), pced.free("AB")) == ({"right": 1, "undelegated": 1}, 400)
    pced.change("BD", up=False)
    assert router.moves() == [(1, network.hops("ACD"))]

    router, offered = come_back(pced.wait_until_stored().kill().start(), 6, own)
    assert (offered, router.news(), pced.lsps()) == (5, [], {"undelegated": 1})


def test_no_version_is_offered_for_an_lsp_that_is_stored_only_in_part(pced, gold):
    router, _ = come_back(pced, 5, gold)
    binding = wire.tlv(55, struct.pack("!I", 0) + (5000 << 12).to_bytes(4, "big")[:3])
    router.report(gold, tlvs=wire.tlv(23, struct.pack("!Q", 6)) + binding)
    assert router.news() == []
    for _ in range(2):
        pced.wait_until_stored().kill().start()
    assert come_back(pced, 6, gold)[1] == 0


def test_a_restart_is_no_occasion_to_reoptimise(start, network):
    pced = start("--reoptimize-after", "10ms")
    lsp = Lsp(1, network.hops("AED"), [bandwidth(600)])
    first = pced.router(lsp)
    router = pced.wait_until_stored().kill().start().router(lsp, source=first.address)
    assert pced.stateless(keepalive=1, dead_timer=1).last_words()[-1].type == Type.CLOSE  # a second
    assert router.news() == []


def spread(chance, network, ways, lsps):
    """Puts the LSPs on any paths that they fit on, which fills every link."""
    slots = chance.sample(ways * 2, len(lsps))
    for lsp, way in zip(lsps, slots):
        lsp.path = [link.label for link in network.along(way)] if lsp.sr else network.hops(way)


@pytest.mark.parametrize("seed", range(2))
def test_no_right_lsp_is_moved_in_whatever_order_routers_and_topology_return(start, seed):
    """Each time, the routers have also swapped paths meanwhile, so the store is wrong."""
    chance = random.Random(seed)
    ways = ["A" + via + "D" for via in "BCEF"]
    network = Network(**{way[i:i + 2]: 10 * n for n, way in enumerate(ways, 1) for i in (0, 1)})
    owned = {f"127.0.1.{host}": [
        Lsp(n, [], [wire.lspa(priority=host + n), bandwidth(500)], sr=n == 2)
        for n in (1, 2)] for host in range(1, 5)}
    lsps = list(itertools.chain(*owned.values()))
    pced = start(on=network)
    for _ in range(4):
        pced.kill()
        spread(chance, network, ways, lsps)
        order = chance.sample(list(owned), len(owned))
        early = chance.randrange(len(order) + 1)
        routers = return_before_the_topology(pced, {each: owned[each] for each in order[:early]})
        late = {pced.stateful(each): [*owned[each], None] for each in order[early:]}
        routers += late
        while late:
            router = chance.choice(list(late))
            if lsp := late[router].pop(0):
                router.report(lsp, wire.SYNC)
            else:
                router.end_sync()
                del late[router]
            if chance.random() < 0.5:
                assert router.news() == []
        wait_until(lambda: pced.gauge("pced_awaited_peers") == 0, "every router")
        assert [router.news() for router in routers] == [[]] * len(routers)
        assert pced.lsps() == {"right": len(lsps)}
        pced.wait_until_stored()


def test_more_lsps_than_a_batch_holds_all_come_back(pced, network):
    lsps = [Lsp(n, network.hops("ABD")) for n in range(1, 2501)]
    first = pced.router(*lsps)
    pced.wait_until_stored().kill().start()
    assert pced.lsps() == {"stale": len(lsps)}
    assert pced.router(*lsps[:100], source=first.address).news() == []
    pced.wait_until_stored().kill().start()
    assert pced.lsps() == {"stale": 100}
