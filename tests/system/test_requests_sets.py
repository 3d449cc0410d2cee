"""Requests that an SVEC synchronises (RFC 5440 section 7.13)."""

import pytest

from support import wire
from support.network import Network, address
from support.router import NOWHERE
from support.wire import (LINK_DIVERSE, NODE_DIVERSE, SRLG_DIVERSE, TE, Class, Type, bandwidth,
                          bound, objective, svec)


def request(number, *constraints, ends="AD", sr=False):
    return [wire.rp(number, sr), wire.end_points(*map(address, ends)), *constraints]


def paths(router, *numbers):
    return [router.answer(number).path for number in numbers]


def pair(router, *heading, constraints=()):
    router.send(Type.PCREQ, *heading, *request(101, *constraints), *request(102, *constraints))
    return paths(router, 101, 102)


def ways(network, *names):
    return sorted(map(network.hops, names))


def test_each_kind_of_diversity(start):
    network = Network(AB=1, BD=1, AC=2, CB=1, BE=1, ED=2, AF=10, FD=10, AG=20, GD=20)
    router = start(on=network.change("BD", "ED", "FD", srlgs=[7])).stateless()
    assert sorted(pair(router, svec(0, 101, 102))) == ways(network, "ABD", "ABD")
    assert sorted(pair(router, svec(LINK_DIVERSE, 101, 102))) in (
        ways(network, "ABD", "ACBED"), ways(network, "ABED", "ACBD"))
    assert sorted(pair(router, svec(NODE_DIVERSE, 101, 102))) == ways(network, "ABD", "AFD")
    assert sorted(pair(router, svec(NODE_DIVERSE | SRLG_DIVERSE, 101, 102), objective(6))) == ways(
        network, "ABD", "AGD")
    assert sorted(pair(router, svec(NODE_DIVERSE, 101, 102), objective(16))) == ways(
        network, "ABD", "AGD")


def test_a_trap_is_avoided_and_an_optional_svec_is_honoured(start):
    network = Network(AB=1, BC=1, CD=1, AC=5, BD=5)
    found = pair(start(on=network).stateless(), wire.optional(svec(LINK_DIVERSE, 101, 102)))
    assert sorted(found) == ways(network, "ABD", "ACD")


def test_each_member_has_its_own_ends_constraints_and_setup_type(pced, network):
    router = pced.stateless()
    router.send(Type.PCREQ, svec(LINK_DIVERSE, 1, 2), *request(1, ends="DA", sr=True),
                *request(2, bound(TE, 20)), *request(3))
    back, there, other = paths(router, 1, 2, 3)
    assert network.follow("D", back) == {"DC", "CA"} and there == other == network.hops("ABD")


def test_a_set_waits_for_its_later_messages_and_nothing_else_does(pced, network):
    router = pced.stateless()
    heading = svec(NODE_DIVERSE, 101, 102, 103)
    router.send(Type.PCREQ, heading, *request(101))
    router.send(Type.PCREQ, *request(102))
    assert router.news() == []
    router.send(Type.PCREQ, heading, *request(103))
    assert sorted(paths(router, 101, 102, 103)) == ways(network, "ABD", "ACD", "AED")


def test_overlapping_svecs_are_one_computation_and_keep_their_own_flags(pced, network):
    router = pced.stateless()
    router.send(Type.PCREQ, svec(NODE_DIVERSE, 1, 2), *request(1))
    router.send(Type.PCREQ, svec(NODE_DIVERSE, 2, 3), *request(2), *request(3))
    assert paths(router, 1, 2, 3) == list(map(network.hops, ["ABD", "ACD", "ABD"]))


def test_the_sync_timer_cancels_the_set_and_names_what_is_missing(start):
    router = start("--sync-timer", "50ms").stateless()
    router.send(Type.PCREQ, svec(LINK_DIVERSE, 101, 102, 103, 104), *request(101), *request(103))
    error = router.expect(Type.PCERR)
    assert (error.error, error.request_ids, error.missing) == ((7, 0), [101, 103], [102, 104])
    assert router.news() == []


def test_a_refused_member_cancels_the_set_and_its_latecomers(pced, network):
    router = pced.stateless()
    router.send(Type.PCREQ, svec(LINK_DIVERSE, 101, 102, 103), *request(101),
                *request(102, bound(200, 1)))
    assert router.answer(102).error == (4, 4)
    error = router.answer(101)
    assert (error.error, error.missing) == ((7, 0), [102, 103])
    router.send(Type.PCREQ, *request(103))
    assert router.answer(103).error == (7, 0)
    assert sorted(pair(router, svec(LINK_DIVERSE, 101, 102))) == ways(network, "ABD", "ACD")


@pytest.mark.parametrize("heading, error, name", [
    ([svec(1, 101, 102), objective(4)], (4, 4), "objective function 4"),
    ([svec(1, 101, 102), objective(1)], (4, 4), "objective function 1"),
    ([svec(1, 101, 102), bound(7, 100)], (4, 4), "metric type 7"),
    ([svec(1, 101, 102), wire.xro(wire.srlg(1))], (4, 4), "XRO"),
    ([svec(0x20, 101, 102)], (4, 4), "flags"),
    ([svec(1, *range(101, 400))], (2, 0), "256")])
def test_a_set_that_cannot_be_honoured_is_refused_whole(pced, heading, error, name):
    router = pced.stateless()
    router.send(Type.PCREQ, *heading, *request(101))
    router.send(Type.PCREQ, *request(102))
    assert [router.answer(number).error for number in (101, 102)] == [error] * 2
    assert pced.logged("request 101", name)


def test_a_set_goes_on_without_a_member_that_is_cancelled(pced, network):
    router = pced.stateless()
    router.send(Type.PCREQ, svec(LINK_DIVERSE, 101, 102, 103, 104), *request(101), *request(102),
                *request(103))
    router.send(Type.PCNTF, wire.optional(wire.rp(101)), wire.optional(wire.rp(104)),
                wire.coded(Class.NOTIFICATION, 1, 1))
    assert sorted(paths(router, 102, 103)) == ways(network, "ABD", "ACD") and router.news() == []


def test_no_member_gets_a_path_unless_all_do_and_each_hears_only_of_its_own_fault(pced):
    router = pced.stateless()
    router.send(Type.PCREQ, svec(0, 1, 2, 3), *request(1, bound(TE, 99)),
                *request(2, ends=("A", NOWHERE)), *request(3))
    assert [(r.vector, r.unmet) for r in map(router.answer, (1, 2, 3))] == [
        (0, []), (wire.UNKNOWN_DESTINATION, []), (0, [])]
    router.send(Type.PCREQ, svec(0, 1, 2), *request(1, bound(TE, 99)), *request(2, bound(TE, 9)))
    assert [router.answer(n).unmet for n in (1, 2)] == [[], [(Class.METRIC, bound(TE, 9).body)]]
    assert pair(router, svec(LINK_DIVERSE, 101, 102), constraints=[bound(TE, 20)]) == [None] * 2


def test_a_set_holds_all_its_bandwidth_or_none(start, network):
    pced = start("--hold-time", "600s", on=network.remove("AE"))
    router = pced.router()
    router.send(Type.PCREQ, svec(0, 1, 2, 3), *(o for n in (1, 2, 3)
                                                for o in request(n, bandwidth(600))))
    assert paths(router, 1, 2, 3) == [None] * 3
    found = pair(router, svec(0, 101, 102), constraints=[bandwidth(600)])
    assert sorted(found) == ways(network, "ABD", "ACD")
    router.send(Type.PCREQ, *request(7, bandwidth(401)), *request(8, bandwidth(400)))
    assert [reply.request_id for reply in router.news()] == [8]


def test_sets_of_several_peers_never_overbook(start, network):
    pced = start("--threads", "4", "--hold-time", "600s")
    routers = [pced.router() for _ in range(8)]
    for router in routers:
        router.send(Type.PCREQ, svec(LINK_DIVERSE, 101, 102), *request(101, bandwidth(500)),
                    *request(102, bandwidth(500)))
    answers = [[reply.path for reply in router.news()] for router in routers]
    assert {len(found) for found in answers} == {0, 2}
    given = sum(answers, [])
    assert len(given) >= 4 and all(given.count(path) <= 2 for path in given)


def test_what_waits_for_its_set_is_bounded(pced, network):
    router = pced.stateless()
    ballast = wire.Object(200, bytes(60000), mandatory=False)
    for number in range(100, 140, 2):
        router.send(Type.PCREQ, svec(1, number, number + 1), *request(number, ballast))
    assert {message.error for message in router.news()} == {(7, 0)}
    assert router.ask("A", "D").path == network.hops("ABD")


def test_a_set_without_room_for_all_blames_the_bandwidth(pced):
    router, asked = pced.stateless(), [bandwidth(600), bound(TE, 20)]
    router.send(Type.PCREQ, svec(0, 1, 2), *request(1, *asked), *request(2, *asked))
    assert [router.answer(n).unmet for n in (1, 2)] == [[(Class.BANDWIDTH, asked[0].body)]] * 2
