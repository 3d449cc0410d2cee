"""Requests in a disjoint association (RFC 8800)."""

import pytest

from support import wire
from support.network import Network
from support.router import NOWHERE, Lsp
from support.wire import (LINK_DIVERSE, NODE_DIVERSE, SHORTEST_FIRST, SRLG_DIVERSE, STRICT, TE,
                          Class, Type, bound, disjoint)

ENDS = wire.end_points("10.0.0.1", "10.0.0.4")
LINKS = disjoint(LINK_DIVERSE | STRICT)


def together(router, *members, heading=()):
    """Asks from A to D in one message, once for each list of constraints."""
    router.send(Type.PCREQ, *heading, *(item for number, member in enumerate(members, 101)
                                        for item in [wire.rp(number), ENDS, *member]))
    return [router.answer(number) for number in range(101, 101 + len(members))]


def paths(replies):
    return sorted(reply.path for reply in replies)


def ways(network, *names):
    return sorted(map(network.hops, names))


def test_the_members_of_a_group_are_disjoint_and_say_so(pced, network):
    *members, stranger = together(pced.stateless(), [LINKS], [LINKS], [disjoint(STRICT | 1, 2)])
    assert paths(members) == ways(network, "ABD", "ACD") and stranger.path == network.hops("ABD")
    for reply in members:
        assert reply.classes == [Class.RP, Class.ASSOCIATION, Class.ERO]
        assert reply.one(Class.ASSOCIATION).body.startswith(LINKS.body)
        assert reply.disjointness == LINK_DIVERSE


def test_an_extended_id_tells_groups_apart(pced, network):
    members = [[disjoint(LINK_DIVERSE, tlvs=wire.tlv(31, name))] for name in (b"east", b"west")]
    assert paths(together(pced.stateless(), *members)) == ways(network, "ABD", "ABD")


def test_what_cannot_be_had_is_refused_if_strict_and_else_relaxed(start, network):
    router = start(on=network.change("AB", "AC", "AE", srlgs=[7])).stateless()
    asked = NODE_DIVERSE | SRLG_DIVERSE
    for reply in together(router, *[[disjoint(asked | STRICT)]] * 2):
        assert (reply.vector, reply.disjointness) == (wire.NO_DISJOINT_PATH, 0)
        assert [cls for cls, _ in reply.unmet] == [Class.ASSOCIATION]
    replies = together(router, *[[disjoint(asked)]] * 2)
    assert paths(replies) == ways(network, "ABD", "ACD")
    assert [reply.disjointness for reply in replies] == [NODE_DIVERSE] * 2


def test_the_objective_function_says_what_to_share_least(start):
    network = Network(AB=1, BC=1, CD=1).join("AB2", te=2, srlgs=[7]).join("CD2", te=2)
    network.change("AB", srlgs=[7]).join("AB3", te=9)
    router = start(on=network).stateless()
    for code, hop in (15, network["AB2"].hop), (16, network["AB3"].hop):
        found = paths(together(router, *[[disjoint(LINK_DIVERSE | SRLG_DIVERSE, 1, code)]] * 2))
        assert hop in [path[0] for path in found]


def test_the_shortest_first_keeps_its_path_even_if_that_leaves_none(start):
    network = Network(AB=1, BC=1, CD=1, AC=5, BD=5)
    first = disjoint(LINK_DIVERSE | STRICT | SHORTEST_FIRST)
    pced = start(on=network)
    leader, other = together(pced.stateless(), [first], [LINKS])
    assert (leader.path, other.vector) == (network.hops("ABCD"), wire.NO_DISJOINT_PATH)
    network.join("AD", te=50)
    pced.reload()
    leader, other = together(pced.stateless(), [first], [LINKS])
    assert (leader.path, other.path) == (network.hops("ABCD"), network.hops("AD"))
    assert (leader.disjointness, other.disjointness) == (SHORTEST_FIRST | 1, LINK_DIVERSE)


def test_a_member_without_any_path_does_not_cost_the_others_theirs(pced, network):
    lost, *others = together(pced.stateless(), [LINKS, bound(TE, 1)], [LINKS], [LINKS])
    assert lost.unmet == [(Class.METRIC, bound(TE, 1).body)]
    assert paths(others) == ways(network, "ABD", "ACD")


def test_an_svec_and_a_group_both_hold(start, network):
    router = start(on=network.change("AB", "AC", srlgs=[7])).stateless()
    risks = disjoint(SRLG_DIVERSE | STRICT)
    replies = together(router, [risks], [], [risks], heading=[wire.svec(NODE_DIVERSE, 101, 102)])
    assert [reply.path for reply in replies] == list(map(network.hops, ["AED", "ABD", "ABD"]))


@pytest.mark.parametrize("sr", [False, True])
def test_an_lsp_that_another_router_reported_in_the_group_stays(pced, network, sr):
    lsp = Lsp(1, [16004] if sr else network.hops("ABD"), [LINKS], sr=sr, delegated=False)
    owner, router = pced.router(lsp), pced.stateless()
    assert router.ask("A", "D", LINKS).path == network.hops("ACD")
    assert router.ask("A", "D", disjoint(NODE_DIVERSE)).error == (26, 6)
    lsp.constraints = []
    owner.report(lsp)
    owner.barrier()
    assert router.ask("D", "A", LINKS).path == network.hops("DCA")
    lsp.constraints = [wire.association(2, 1, leave=True)]
    owner.report(lsp)
    owner.barrier()
    assert router.ask("A", "D", LINKS).path == network.hops("ABD")


def test_an_lsp_need_not_avoid_itself(pced, network):
    router = pced.router(Lsp(1, network.hops("ABD"), [LINKS], delegated=False))
    assert router.ask("A", "D", wire.lsp(1, 0), LINKS).path == network.hops("ABD")


def test_routers_that_ask_at_the_same_moment_get_disjoint_paths(start, network):
    pced = start("--threads", "4", "--hold-time", "600s")
    routers = [pced.router() for _ in range(3)]
    numbers = [router.request("A", "D", LINKS) for router in routers]
    replies = [router.answer(number) for router, number in zip(routers, numbers)]
    assert paths(replies) == ways(network, "ABD", "ACD", "AED")
    assert routers[0].ask("A", "D", LINKS).vector == wire.NO_DISJOINT_PATH


def test_a_faulty_association_gets_its_error(pced, network):
    router = pced.stateless()
    for objects, error in [([wire.association(2, 1)], (6, 15)),
                           ([disjoint(LINK_DIVERSE, objective=1)], (10, 32)),
                           ([disjoint(LINK_DIVERSE, 0xFFFF)], (26, 4)),
                           ([disjoint(LINK_DIVERSE, n) for n in range(1, 10)], (26, 7)),
                           ([LINKS, wire.load_balancing(2, 1)], (4, 4))]:
        assert router.ask("A", "D", *objects).error == error
    first, second = together(router, [LINKS], [disjoint(LINK_DIVERSE)])
    assert (first.path, second.error) == (network.hops("ABD"), (26, 6))
    assert router.ask("A", NOWHERE, LINKS).vector == wire.UNKNOWN_DESTINATION


def test_a_relaxed_group_loses_only_the_member_that_finds_no_room(pced, network):
    relaxed, wide = disjoint(LINK_DIVERSE), wire.bandwidth(600)
    narrow = [relaxed, wide, bound(TE, 20)]
    *served, refused, last = together(pced.router(), narrow, [relaxed], narrow, [relaxed, wide])
    assert paths([*served, last]) == ways(network, "ABD", "ACD", "AED")
    assert (refused.vector, refused.unmet) == (0, [(Class.BANDWIDTH, wide.body)])
