"""Delegated LSPs in disjoint (RFC 8800), protection (8745) and bidirectional (9059) groups."""

import re
import struct

import pytest

from support import wire
from support.network import Network
from support.router import Lsp, capabilities
from support.tunnels import head_end, put, te, tunnel
from support.wire import (CO_ROUTED, LINK_DIVERSE, NODE_DIVERSE, REVERSE, SHORTEST_FIRST,
                          SRLG_DIVERSE, STRICT, Class, Type, bandwidth, bidirectional, disjoint,
                          protection)

LINKS = disjoint(LINK_DIVERSE | STRICT)


def trap():
    """The best path from A to D, ABCD, leaves no second; ABD and ACD are disjoint."""
    return Network(AB=1, BC=1, CD=1, AC=5, BD=6)


def members(network, *ways, of=LINKS):
    return [Lsp(number, network.hops(way), [of]) for number, way in enumerate(ways, 1)]


def follow(router, *lsps):
    """Obeys every update that is due, and returns them by PLSP-ID."""
    updates = {update.plsp_id: update for update in router.news()}
    for lsp in lsps:
        if lsp.number in updates:
            router.obey(lsp, updates[lsp.number])
    assert router.news() == []
    return updates


def shown(pced, router, number):
    entry, = pced.data(f"pced:lsps/lsp={router.address},tunnel-{number}")
    return entry


def refusal(router):
    """The PCErr for an association, and the return of the delegation that goes with it."""
    error, returned = router.news()
    assert returned.type == Type.PCUPD and not returned.lsp_flags & wire.DELEGATE
    return error.error


@pytest.mark.parametrize("sr", [False, True])
def test_members_on_two_routers_are_kept_apart_through_a_failure(pced, network, sr):
    one, other = Lsp(1, [], [LINKS], sr=sr), Lsp(1, [], [LINKS], sr=sr)
    first = pced.router(one)
    follow(first, one)
    second = pced.router(other)
    update = follow(second, other)[1]
    assert (network.follow("A", one.path), network.follow("A", other.path)) == (
        {"AB", "BD"}, {"AC", "CD"})
    assert update.classes == [Class.SRP, Class.LSP, Class.ASSOCIATION, Class.ERO]
    assert update.one(Class.ASSOCIATION).body.startswith(LINKS.body)
    assert update.disjointness == LINK_DIVERSE

    pced.change("BD", up=False)
    follow(first, one)
    assert network.follow("A", one.path) == {"AE", "ED"} and second.news() == []
    assert pced.lsps() == {"right": 2}


def test_members_that_are_disjoint_already_stay_on_their_paths(pced, network):
    router = pced.router(*members(network, "AED", "ACD"))
    assert router.news() == [] and pced.lsps() == {"right": 2}


def test_a_newcomer_on_a_shared_link_is_the_one_to_move(pced, network):
    first = pced.router(Lsp(1, network.hops("ABD"), [LINKS]))
    assert first.news() == []
    second = pced.router(Lsp(1, network.hops("ABD"), [LINKS]))
    assert second.moves() == [(1, network.hops("ACD"))] and first.news() == []
    assert "shares link" in shown(pced, second, 1)["history"][-1]["text"]


def test_an_undelegated_member_is_gone_round(pced, network):
    first = pced.router(Lsp(1, network.hops("ABD"), [LINKS]))
    second = pced.router(Lsp(1, network.hops("ABD"), [LINKS], delegated=False))
    assert first.moves() == [(1, network.hops("ACD"))] and second.news() == []


@pytest.mark.parametrize("flags", [LINK_DIVERSE | STRICT, LINK_DIVERSE])
def test_a_right_member_makes_way_where_that_is_the_only_way(start, flags):
    network = trap()
    pced = start(on=network)
    one, other = Lsp(1, network.hops("ABCD"), [disjoint(flags)]), Lsp(1, [], [disjoint(flags)])
    first = pced.router(one)
    second = pced.router(other)
    updates = follow(first, one)[1], follow(second, other)[1]
    assert sorted([one.path, other.path]) == sorted(map(network.hops, ["ABD", "ACD"]))
    assert [update.disjointness for update in updates] == [LINK_DIVERSE] * 2


def test_shortest_first_takes_the_best_path_from_another_member(pced, network):
    plain = Lsp(1, network.hops("ABD"), [LINKS])
    first = Lsp(2, [], [disjoint(LINK_DIVERSE | STRICT | SHORTEST_FIRST)])
    updates = follow(pced.router(plain, first), plain, first)
    assert (first.path, plain.path) == (network.hops("ABD"), network.hops("ACD"))
    assert updates[2].disjointness == LINK_DIVERSE | SHORTEST_FIRST


def test_shortest_first_is_not_given_up_for_a_newcomer(start):
    network = trap()
    first = Lsp(1, network.hops("ABCD"), [disjoint(NODE_DIVERSE | STRICT | SHORTEST_FIRST)])
    router = start(on=network).router(first, Lsp(2, [], [disjoint(NODE_DIVERSE | STRICT)]))
    error, = router.news()
    assert (error.error, error.plsp_id) == ((26, 7), 2)


def test_a_relaxed_group_shares_what_it_must_and_says_so(start, network):
    pced = start(on=network.change("AB", "AC", "AE", srlgs=[7]))
    lsps = [Lsp(n, network.hops("ABD"), [disjoint(NODE_DIVERSE | SRLG_DIVERSE)]) for n in (1, 2)]
    router = pced.router(*lsps)
    update, = follow(router, *lsps).values()
    assert (update.path, update.disjointness) == (network.hops("ACD"), NODE_DIVERSE)
    assert pced.lsps() == {"right": 2}
    group, = shown(pced, router, 1)["group"]
    assert (group["disjointness"], group["achieved"]) == (["node", "srlg"], ["node"])

    pced.change("AE", srlgs=[])
    pced.pcectl("lsp", "reoptimize")
    update, = follow(router, *lsps).values()
    assert (update.path, update.disjointness) == (network.hops("AED"), NODE_DIVERSE | SRLG_DIVERSE)


def test_a_new_srlg_moves_a_member(pced, network):
    router = pced.router(*members(network, "ABD", "ACD", of=disjoint(SRLG_DIVERSE | LINK_DIVERSE)))
    assert router.news() == []
    pced.change("BD", "CD", srlgs=[9])
    assert router.moves() == [(2, network.hops("AED"))]


def test_a_strict_member_goes_down_rather_than_share_and_comes_back(start, network):
    pced = start(on=network.remove("AE"))
    one, other = members(network, "ABD", "ACD")
    router = pced.router(one, other)
    assert router.news() == []
    pced.change("BD", up=False)
    update, = follow(router, one).values()
    assert (update.plsp_id, update.path, update.disjointness) == (1, [], 0)
    assert "none beside the other members" in shown(pced, router, 1)["problem"]

    router.report(other, wire.REMOVE)
    assert router.moves() == [(1, network.hops("ACD"))]


def test_a_router_that_would_route_an_empty_path_is_sent_none(start, network):
    pced = start("--dialect=127.0.0.0/8=junos", on=network.remove("AE"))
    router = pced.router(*members(network, "ABD", "ACD"))
    assert router.news() == []
    pced.change("BD", up=False)
    assert router.news() == [] and pced.lsps() == {"right": 1, "violating": 1}


@pytest.mark.parametrize("delegated", [True, False])
def test_a_newcomer_that_cannot_be_disjoint_is_refused_and_harms_nobody(start, delegated):
    network = Network(AB=1, BD=1)
    pced = start(on=network)
    first = pced.router(Lsp(1, network.hops("ABD"), [LINKS]))
    assert first.news() == []
    second = pced.router(Lsp(1, network.hops("ABD"), [LINKS], delegated=delegated))
    assert second.expect(Type.PCERR).error == (26, 7)
    assert first.news() == second.news() == []
    assert shown(pced, first, 1)["status"] == "right"
    assert "shares link" in shown(pced, second, 1)["group"][0]["problem"]


def test_members_have_room_together(start, network):
    pced = start(on=network.change("AC", capacity=100))
    lsps = [Lsp(n, [], [LINKS, bandwidth(size)]) for n, size in [(1, 600), (2, 500), (3, 50)]]
    follow(pced.router(*lsps), *lsps)
    assert lsps[2].path == network.hops("ACD")
    assert sorted(lsp.path for lsp in lsps[:2]) == [network.hops("ABD"), network.hops("AED")]
    assert pced.free("AB") + pced.free("AE") == 900


def test_a_member_pre_empts_on_a_path_that_suits_its_group(start, network):
    pced = start(on=network.change("AE", capacity=500))
    lesser = Lsp(3, network.hops("ACD"), [wire.lspa(priority=7), bandwidth(400)])
    router = pced.router(Lsp(1, network.hops("ABD"), [LINKS], delegated=False), lesser)
    router.report(Lsp(2, [], [LINKS, wire.lspa(priority=0), bandwidth(800)]))
    update, = router.news()
    assert router.obey(lesser, update) == network.hops("ABD")
    assert router.expect(Type.PCUPD).path == network.hops("ACD")


def test_members_that_find_no_victim_come_to_rest(pced, network):
    lesser = Lsp(3, network.hops("ACD"), [wire.lspa(priority=7), bandwidth(400)])
    large = [Lsp(n, [], [LINKS, wire.lspa(priority=0), bandwidth(2000)]) for n in (1, 2)]
    assert pced.router(lesser, *large).news() == []
    assert pced.lsps() == {"right": 1, "violating": 2}


def test_a_chain_of_groups_is_solved_as_one(pced, network):
    a, b = disjoint(LINK_DIVERSE | STRICT, 1), disjoint(LINK_DIVERSE | STRICT, 2)
    lsps = [Lsp(1, [], [a]), Lsp(2, [], [a, b]), Lsp(3, [], [b])]
    follow(pced.router(*lsps), *lsps)
    assert [lsp.path for lsp in lsps] == [network.hops(way) for way in ("ABD", "ACD", "ABD")]


def test_a_member_that_leaves_is_free_of_the_group(pced, network):
    lsp = Lsp(2, network.hops("ACD"), [LINKS])
    router = pced.router(Lsp(1, network.hops("ABD"), [LINKS]), lsp)
    pced.pcectl("lsp", "reoptimize")
    assert router.news() == []
    lsp.constraints = [wire.association(2, 1, leave=True)]
    router.report(lsp)
    assert router.news() == [] and "group" not in shown(pced, router, 2)
    pced.pcectl("lsp", "reoptimize")
    assert router.moves() == [(2, network.hops("ABD"))]


def test_a_member_that_disagrees_is_booked_but_waits_outside(pced, network):
    one = Lsp(1, network.hops("ABD"), [LINKS])
    first = pced.router(one)
    nodes = disjoint(NODE_DIVERSE | STRICT)
    second = pced.router(Lsp(1, network.hops("ABD"), [nodes, bandwidth(300)]))
    assert refusal(second) == (26, 6) and first.news() == [] and pced.free("AB") == 700
    assert "another disjointness" in shown(pced, second, 1)["problem"]

    one.constraints = [nodes]
    first.report(one)
    assert first.moves() == [(1, network.hops("ACD"))]
    assert shown(pced, second, 1)["group"][0]["admitted"]


def test_a_group_has_a_limit(pced, network):
    lsps = [Lsp(n, network.hops("ABD"), [disjoint(0)]) for n in range(1, 34)]
    assert refusal(pced.router(*lsps)) == (26, 2)
    assert pced.lsps() == {"right": 32, "undelegated": 1}


BACK = dict(source="D", destination="A", tunnel=1)


@pytest.mark.parametrize("founder, newcomer, details, error", [
    (LINKS, wire.association(2, 1), {}, (6, 15)),
    (LINKS, disjoint(LINK_DIVERSE, 2, objective=1), {}, (10, 32)),
    (LINKS, wire.association(3, 1), {}, (26, 1)),
    (LINKS, disjoint(LINK_DIVERSE, 0), {}, (26, 4)),
    (protection(8), protection(16, True), dict(tunnel=1), (26, 6)),
    (protection(8), protection(8, True), {}, (26, 9)),
    (protection(8), protection(8, True), dict(tunnel=1, destination="C"), (26, 9)),
    (protection(8), protection(8), dict(tunnel=1), (26, 10)),
    (protection(4, True), protection(4, True), dict(tunnel=1), (26, 10)),
    (protection(8), protection(32, True), dict(tunnel=1), (26, 11)),
    (bidirectional(4), bidirectional(4, REVERSE), BACK | dict(tunnel=2), (26, 15)),
    (LINKS, bidirectional(5), dict(sr=True), (26, 16)),
    (bidirectional(4), bidirectional(4), BACK, (26, 17)),
    (bidirectional(5), bidirectional(5), {}, (26, 17)),
    (bidirectional(5), bidirectional(5, CO_ROUTED), BACK, (26, 18)),
    (bidirectional(5), bidirectional(5), BACK | dict(source="C"), (26, 19)),
])
def test_a_faulty_association_gets_its_error(pced, network, founder, newcomer, details, error):
    router = pced.router(Lsp(1, network.hops("ABD"), [founder]), Lsp(2, [], [newcomer], **details))
    assert refusal(router) == error
    assert pced.lsps() == {"right": 1, "undelegated": 1}


def test_leaving_an_unknown_group_gets_its_error_and_changes_nothing(pced, network):
    lsp, = members(network, "ABD")
    router = pced.router(lsp)
    for number, errors in (2, [(26, 4)]), (0xFFFF, []), (1, [(26, 4)]):
        lsp.constraints = [wire.association(2, number, leave=True)]
        router.report(lsp)
        assert [message.error for message in router.news()] == errors
        assert pced.lsps() == {"right": 1}


@pytest.mark.parametrize("flags, first_id, error", [
    (NODE_DIVERSE | STRICT, 1, (26, 5)), (LINK_DIVERSE | STRICT, 100, (26, 8)),
    (LINK_DIVERSE | STRICT, 1, None)])
def test_a_report_must_agree_with_a_group_that_is_configured(pced, network, flags, first_id, error):
    source, own = "127.0.0.77", head_end(pced)
    group = {"association-key": "k", "type": te("association-type-diversity"), "id": 1,
             "source": {"id": source}}
    put(pced, tunnel(association_objects={"association-object": [group]}))
    assert own.serve() == ["+t ABD"]
    body = disjoint(flags).body
    stated = wire.Object(Class.ASSOCIATION, body[:8] + wire.packed(source) + body[12:])
    ranges = wire.tlv(29, struct.pack("!4H", 0, 2, first_id, 10))
    router = pced.connect(source).open(capabilities() + ranges)
    router.sync(Lsp(1, network.hops("ACD"), [stated]))
    assert refusal(router) == error if error else router.news() == []
    assert own.serve() == []


def test_an_lsp_is_in_one_bidirectional_group_only(pced):
    assert refusal(pced.router(Lsp(1, [], [bidirectional(4), bidirectional(5)]))) == (26, 14)


def test_protection_keeps_off_the_working_path_but_moves_nothing_that_works(pced, network):
    working = Lsp(1, network.hops("ABD"), [protection(8)])
    spare = Lsp(2, [], [protection(8, True)], tunnel=1)
    router = pced.router(working, spare)
    update, = follow(router, spare).values()
    assert update.path == network.hops("ACD") and update.one(Class.ASSOCIATION).body == (
        protection(8, True).body)
    spare.path = working.path
    router.report(spare)
    assert router.news() == []


def test_co_routed_directions_take_one_route_that_suits_both(pced, network):
    network["DB"].capacity = network["AC"].capacity = 200
    pced.reload()
    both = bidirectional(5, CO_ROUTED)
    there, back = Lsp(1, [], [both, bandwidth(100)]), Lsp(1, [], [both, bandwidth(500)], **BACK)
    first = pced.router(there)
    follow(first, there)
    assert there.path == network.hops("ABD")
    second = pced.router(back)
    follow(first, there), follow(second, back)
    assert (there.path, back.path) == (network.hops("ACD"), network.hops("DCA"))

    network["DC"].up = False
    pced.reload()
    follow(first, there), follow(second, back)
    assert (there.path, back.path) == (network.hops("AED"), network.hops("DEA"))


def test_a_co_routed_lsp_follows_the_direction_that_pced_cannot_move(pced, network):
    pced.router(Lsp(1, network.hops("AED"), [bidirectional(5, CO_ROUTED)], delegated=False))
    router = pced.router(Lsp(1, network.hops("DBA"), [bidirectional(5, CO_ROUTED)], **BACK))
    assert router.moves() == [(1, network.hops("DEA"))]


def test_a_bound_on_the_way_back_binds_both_directions(pced, network):
    network["DB"].te = 100
    pced.reload()
    there = Lsp(1, [], [bidirectional(4, CO_ROUTED)])
    back = Lsp(2, [], [bidirectional(4, CO_ROUTED | REVERSE), wire.bound(wire.TE, 50)], **BACK)
    follow(pced.router(there, back), there, back)
    assert (there.path, back.path) == (network.hops("ACD"), network.hops("DCA"))
    far_end = pced.router(Lsp(7, back.path, [bidirectional(4, CO_ROUTED)], "D", "A",
                              delegated=False))
    assert far_end.news() == [] and pced.lsps() == {"right": 2, "undelegated": 1}


@pytest.mark.parametrize("echo_first", [False, True])
def test_a_reverse_lsp_that_both_ends_report_is_booked_once(pced, network, echo_first):
    there = Lsp(1, network.hops("ABD"), [bidirectional(4)])
    back = Lsp(2, network.hops("DBA"), [bidirectional(4, REVERSE), bandwidth(600)], **BACK)
    echo = Lsp(7, back.path, [bidirectional(4), bandwidth(600)], "D", "A", delegated=False)
    far = echo_first and pced.router(echo)
    near = pced.router(there, back)
    far = far or pced.router(echo)
    assert far.news() == near.news() == [] and pced.free("DB") == 400

    pced.wait_until_stored().kill().start()
    assert pced.free("DB") == 400
    far, near = pced.router(echo, source=far.address), pced.router(there, back, source=near.address)
    assert far.news() == near.news() == [] and pced.free("DB") == 400

    pced.change("AB", up=False)
    follow(near, there, back)
    assert (pced.free("DB"), pced.free("DC")) == (400, 400)
    echo.path = back.path
    far.report(echo)
    assert far.news() == [] and (pced.free("DB"), pced.free("DC")) == (1000, 400)

    near.report(back, wire.REMOVE)
    assert near.news() == [] and pced.free("DC") == 400
    far.report(echo, wire.REMOVE)
    assert far.news() == [] and pced.free("DC") == 1000


def test_directions_that_are_not_co_routed_go_their_own_ways(pced, network):
    network["DB"].te = 100
    pced.reload()
    there, back = Lsp(1, [], [bidirectional(4)]), Lsp(2, [], [bidirectional(4, REVERSE)], **BACK)
    follow(pced.router(there, back), there, back)
    assert (there.path, back.path) == (network.hops("ABD"), network.hops("DCA"))


def test_two_co_routed_pairs_in_one_disjoint_group(pced, network):
    lsps = [Lsp(2 * n + i, [], [LINKS, bidirectional(5, CO_ROUTED, n)], *ends)
            for n in (1, 2) for i, ends in enumerate(["AD", "DA"])]
    follow(pced.router(*lsps), *lsps)
    assert sorted([[lsps[0].path, lsps[1].path], [lsps[2].path, lsps[3].path]]) == [
        [network.hops(way), network.hops(way[::-1])] for way in ("ABD", "ACD")]


def test_co_routed_requests_get_one_route(pced, network):
    network["DB"].te = 100
    pced.reload()
    router, both = pced.stateless(), bidirectional(5, CO_ROUTED)
    router.send(Type.PCREQ, wire.rp(1), wire.end_points("10.0.0.1", "10.0.0.4"), both,
                wire.rp(2), wire.end_points("10.0.0.4", "10.0.0.1"), both)
    assert [router.answer(n).path for n in (1, 2)] == [network.hops("ABD"), network.hops("DBA")]


def test_pcectl_shows_a_group(pced, network):
    first = pced.router(Lsp(1, network.hops("ABD"), [LINKS], name="left"))
    pced.router(Lsp(1, network.hops("ACD"), [LINKS], name="right")).news()
    text = pced.pcectl("lsp", "show", "right")
    for line in "type +disjoint", "strict +(true|yes)", "achieved +link", first.address, "left":
        assert re.search(line, text), text
