"""Requests that are bidirectional, reoptimise an LSP or balance load (RFC 5440, 5521)."""

from support import wire
from support.router import Lsp
from support.wire import (BIDIRECTIONAL, NODE, REOPTIMISE, Class, bandwidth, load_balancing,
                          prefix, xro)


def rro(network, nodes):
    return wire.route(network.hops(nodes), Class.RRO)


def parts(reply):
    """The (path, bandwidth) of each ERO, which a BANDWIDTH must follow."""
    found = [item for item in reply.objects if item.cls in (Class.ERO, Class.BANDWIDTH)]
    assert [item.cls for item in found] == [Class.ERO, Class.BANDWIDTH] * (len(found) // 2)
    return [(wire.read_hops(ero.body), rate.fields("f")[0])
            for ero, rate in zip(found[::2], found[1::2])]


def test_a_bidirectional_path_meets_the_constraints_both_ways(start, network):
    network["DB"].capacity = 100
    network["CA"].up = False
    router = start().stateless()
    assert router.ask("A", "D", bandwidth(101)).path == network.hops("ABD")
    reply = router.ask("A", "D", bandwidth(101), flags=BIDIRECTIONAL)
    assert (reply.path, reply.one(Class.RP).fields("I")) == (network.hops("AED"), (BIDIRECTIONAL,))
    assert router.ask("A", "D", sr=True, flags=BIDIRECTIONAL).error == (4, 4)


def test_a_bidirectional_reply_holds_both_directions(pced, network):
    router = pced.router()
    assert router.ask("A", "D", bandwidth(600), flags=BIDIRECTIONAL).path == network.hops("ABD")
    assert router.ask("D", "A", bandwidth(401)).path == network.hops("DCA")
    assert router.ask("D", "A", bandwidth(400)).path == network.hops("DBA")


def test_an_lsp_that_only_the_topology_counts_gets_its_bandwidth_back(start, network):
    router = start(on=network.change("AB", "BD", unreserved=[200] * 8)).stateless()

    def path(new, *old, flags=REOPTIMISE):
        return router.ask("A", "D", bandwidth(new), rro(network, "ABD"), *old, flags=flags).path

    assert path(700) == path(700, bandwidth(500, existing=True)) == network.hops("ABD")
    assert path(701, bandwidth(500, existing=True)) == network.hops("ACD")
    assert path(700, flags=0) == network.hops("ACD")
    assert path(1001) is None
    assert path(700, xro(prefix("10.0.0.5", NODE), failed=True), flags=0) == network.hops("ABD")
    assert router.ask("A", "D", bandwidth(1), xro(wire.srlg(1), failed=True)).error == (6, 2)


def test_an_rro_gives_no_claim_to_the_bookings_of_others(pced, network):
    pced.router(Lsp(1, network.hops("ABD"), [bandwidth(900)]))
    reply = pced.stateless().ask("A", "D", bandwidth(900), rro(network, "ABD"), flags=REOPTIMISE)
    assert reply.path == network.hops("ACD")


def test_an_lsp_stays_on_its_path_in_a_tie(start, network):
    pced = start(on=network.change("AC", "CD", te=10))
    for nodes in "ABD", "ACD":
        reply = pced.stateless().ask("A", "D", rro(network, nodes), flags=REOPTIMISE)
        assert reply.path == network.hops(nodes)
        router = pced.router(Lsp(1, network.hops(nodes), delegated=False))
        assert router.ask("A", "D", wire.lsp(1, 0)).path == network.hops(nodes)


def test_load_is_balanced_over_as_few_paths_as_will_carry_it(pced, network):
    router = pced.stateless()
    assert parts(router.ask("A", "D", bandwidth(900), load_balancing(3, 100))) == [
        (network.hops("ABD"), 900)]
    found = parts(router.ask("A", "D", bandwidth(1100), load_balancing(3, 400)))
    assert sorted(path for path, _ in found) == sorted(map(network.hops, ["ABD", "ACD"]))
    assert sum(rate for _, rate in found) == 1100 and min(rate for _, rate in found) >= 400


def test_load_that_cannot_be_balanced_within_the_limits_has_no_path(pced):
    limits = load_balancing(2, 100)
    reply = pced.stateless().ask("A", "D", bandwidth(2001), limits)
    assert (limits.cls, limits.body) in reply.unmet and reply.vector == wire.NO_LOAD_BALANCING


def test_a_split_is_refused_with_the_other_constraints_that_are_to_blame(pced):
    unmet = [bandwidth(2500), wire.bound(wire.TE, 45), load_balancing(3, 10)]
    reply = pced.stateless().ask("A", "D", wire.bound(wire.HOPS, 2), *unmet)
    assert reply.unmet == [(item.cls, item.body) for item in unmet]
    assert pced.logged("does not fit on 3 paths", "given the bound on TE metric")


def test_each_part_is_held_until_its_own_report(start, network):
    pced = start("--hold-time", "600s")
    router = pced.router()
    found = parts(router.ask("A", "D", bandwidth(1500), load_balancing(2, 750)))
    assert [rate for _, rate in found] == [750, 750]
    assert router.ask("A", "D", bandwidth(251)).path == network.hops("AED")
    for number, (path, rate) in enumerate(found, 1):
        router.report(Lsp(number, path, [bandwidth(rate)]))
    assert router.news() == [] and (pced.free("AB"), pced.free("CD")) == (250, 250)
