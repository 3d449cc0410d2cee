"""Synchronisation, delegation and repair (RFC 8231)."""

import pytest

from support import wire
from support.network import Network, zigzag
from support.router import NOWHERE, Lsp, capabilities
from support.wire import REMOVE, SYNC, Class, Type, bandwidth, bound, lspa


@pytest.fixture
def lsp(network):
    return Lsp(1, network.hops("ABD"))


def test_an_update_is_delegated_up_and_restates_the_constraints(pced, network):
    constraints = [lspa(exclude_any=4, priority=3), bandwidth(100), bound(wire.TE, 70)]
    update = pced.router(Lsp(0xFFFFE, [], constraints)).expect(Type.PCUPD)
    assert update.classes[:3] == [Class.SRP, Class.LSP, Class.ERO]
    assert (update.plsp_id, update.lsp_flags) == (0xFFFFE, wire.DELEGATE | wire.ADMIN_UP)
    assert update.srp_id != 0 and update.path == network.hops("ABD")
    assert [item.body for item in update.objects[3:]] == [item.body for item in constraints]


def test_an_sr_update_states_its_setup_type(pced):
    update = pced.router(Lsp(1, [], sr=True)).expect(Type.PCUPD)
    assert (update.path, update.one(Class.SRP).tlvs()[28]) == ([16004], bytes([0, 0, 0, 1]))


def test_updates_wait_for_the_end_of_synchronisation(pced, network):
    router = pced.stateful()
    router.report(Lsp(1, []), SYNC)
    assert router.news() == []
    router.end_sync()
    assert router.moves() == [(1, network.hops("ABD"))]


def test_the_marker_may_share_a_message_with_reports_and_lack_its_ero(pced, network):
    router = pced.stateful()
    router.send(Type.PCRPT, *Lsp(1, []).report(SYNC), *Lsp(2, []).report(SYNC), wire.lsp(0, 0))
    assert sorted(router.moves()) == [(1, network.hops("ABD")), (2, network.hops("ABD"))]


@pytest.mark.parametrize("flags", [0, SYNC], ids=["plain", "late-sync"])
def test_a_delegation_after_the_marker_needs_no_request(pced, network, flags):
    router, lsp = pced.router(), Lsp(1, [])
    router.report(lsp, flags)
    update, = router.news()
    assert pced.lsps() == {"updating": 1}
    assert router.obey(lsp, update) == network.hops("ABD")
    assert router.news() == [] and pced.lsps() == {"right": 1}


@pytest.mark.parametrize("sr", [False, True])
def test_a_requested_path_is_delegated_and_then_moved_off_a_failed_link(pced, network, sr):
    router, constraints = pced.router(), [lspa(exclude_any=1)]
    lsp = Lsp(1, router.ask("A", "D", *constraints, sr=sr).path, constraints, sr=sr)
    router.report(lsp)
    assert router.news() == []
    network.change("AC", groups=1)
    pced.change("BD", up=False)
    assert network.follow("A", router.obey(lsp)) == {"AE", "ED"}
    assert router.news() == [] and pced.lsps() == {"right": 1}


def test_a_right_lsp_stays_though_others_tie_or_are_better(pced, network):
    router = pced.router(Lsp(1, network.hops("AED")), Lsp(2, network.hops("ABD")),
                         Lsp(3, [16003, 16004], sr=True))
    assert router.news() == []
    pced.change("AC", "CD", te=10)
    assert router.news() == []
    network.join("AD", te=1, igp=100)
    pced.reload()
    assert router.news() == [] and pced.lsps() == {"right": 3}


@pytest.mark.parametrize("constraint, change", [
    (lspa(), dict(up=False)),
    (lspa(exclude_any=2), dict(groups=2)),
    (bound(wire.TE, 45), dict(te=36)),
    (bound(wire.DELAY, 300), dict(delay=None)),
    (bandwidth(500), dict(capacity=499)),
    (wire.xro(wire.srlg(9)), dict(srlgs=[9])),
], ids=["down", "affinity", "bound", "delay", "capacity", "srlg"])
def test_an_lsp_that_a_change_makes_wrong_is_repaired(start, network, constraint, change):
    pced = start(on=network.change("AB", "BD", "AC", "CD", delay=100))
    router = pced.router(Lsp(1, network.hops("ABD"), [constraint]), Lsp(2, network.hops("AED")))
    assert router.news() == []
    pced.change("BD", **change)
    assert router.moves() == [(1, network.hops("ACD"))]


def test_an_lsp_is_repaired_when_its_link_leaves_the_file(pced, network, lsp):
    router = pced.router(lsp)
    network.remove("AB")
    pced.reload()
    assert router.moves() == [(1, network.hops("ACD"))]


def test_the_order_of_the_file_and_the_other_direction_do_not_matter(pced, network, lsp):
    router = pced.router(lsp)
    network.links = dict(reversed(network.links.items()))
    network.nodes = dict(reversed(network.nodes.items()))
    network["DB"].up = False
    pced.reload()
    assert router.news() == [] and pced.lsps() == {"right": 1}


def test_each_report_replaces_the_constraints(pced, network, lsp):
    router = pced.router(lsp)
    lsp.constraints = [wire.xro(wire.prefix("10.0.0.2", wire.NODE))]
    router.report(lsp)
    assert router.obey(lsp) == network.hops("ACD")
    lsp.constraints = []
    router.report(lsp)
    router.barrier()
    pced.change("CD", up=False)
    assert router.moves() == [(1, network.hops("ABD"))]


def test_a_path_that_misses_the_destination_is_repaired(pced, network):
    router = pced.router(Lsp(1, network.hops("AB")), Lsp(2, [16002], sr=True))
    assert sorted(router.moves()) == [(1, network.hops("ABD")), (2, [16004])]


def test_a_working_path_stays_however_its_router_spells_it(pced, network):
    spellings = [["10.0.0.3", "10.0.0.4"], ["10.1.3.1", "10.1.4.3"],
                 ["10.1.3.1", "10.1.3.3", "10.1.4.3", "10.1.4.4"],
                 ["10.0.0.1", "10.1.3.3", "10.1.4.4", "10.0.0.4"]]
    router = pced.router(*(Lsp(n, path) for n, path in enumerate(spellings, 1)))
    assert router.news() == [] and pced.lsps() == {"right": 4}


def test_the_recorded_route_is_the_path_of_a_loose_lsp(pced, network):
    router = pced.router()
    router.report(Lsp(1, [wire.prefix("10.0.0.4", top_bit=True)], [bandwidth(300)]),
                  actual=[wire.route(network.hops("ACD"), Class.RRO)])
    assert router.news() == [] and (pced.free("AB"), pced.free("AC")) == (1000, 700)


def test_with_no_valid_path_an_lsp_keeps_its_own_until_a_link_returns(pced, network):
    lsp = Lsp(1, network.hops("ABD"), [bandwidth(300)])
    router = pced.router(lsp)
    pced.change("BD", "CD", "ED", up=False)
    assert router.news() == [] and pced.lsps() == {"violating": 1}
    assert pced.free("AB") == 700 and pced.logged(router.address, "tunnel-1", "no path")
    pced.change("ED", up=True)
    assert router.moves() == [(1, network.hops("AED"))]


def test_a_violating_lsp_is_right_again_when_its_own_link_returns(pced, network):
    router = pced.router(Lsp(1, network.hops("AED")))
    pced.change("BD", "CD", "ED", up=False)
    assert router.news() == []
    pced.change("BD", "CD", "ED", up=True)
    assert router.news() == [] and pced.lsps() == {"right": 1}


def test_an_lsp_to_an_unknown_node_gets_its_path_when_the_node_appears(pced, network):
    router = pced.router(Lsp(1, [], destination="F"), Lsp(2, [NOWHERE], destination=NOWHERE))
    assert router.news() == []
    network.join("DF")
    pced.reload()
    assert router.moves() == [(1, network.hops("ABDF"))]


def test_an_empty_topology_moves_nothing(start, network, lsp):
    pced = start(on=Network())
    router = pced.router(lsp)
    assert router.news() == []
    pced.network = network
    pced.reload()
    assert router.news() == [] and pced.lsps() == {"right": 1}


@pytest.mark.parametrize("is_new", [True, False], ids=["new-link", "lower-metric"])
def test_a_node_segment_is_repaired_when_a_forbidden_link_attracts_it(start, network, is_new):
    if not is_new:
        network.join("AD", igp=100, groups=1)
    pced = start()
    router = pced.router(Lsp(1, [16004], [lspa(exclude_any=1)], sr=True), Lsp(2, [16004], sr=True))
    assert router.news() == []
    (network.join if is_new else network.change)("AD", igp=20, groups=1)
    pced.reload()
    (number, path), = router.moves()
    assert (number, network.follow("A", path)) == (1, {"AB", "BD"})


def test_a_node_segment_that_the_igp_reroutes_acceptably_stays(pced):
    router = pced.router(Lsp(1, [16004], [bandwidth(300)], sr=True))
    pced.change("BD", up=False)
    assert router.news() == [] and (pced.free("AB"), pced.free("AC")) == (1000, 700)


def test_labels_follow_a_new_srgb(pced, network):
    router = pced.router(Lsp(1, [16004], sr=True))
    network["A"].srgb = 30000
    pced.reload()
    assert router.moves() == [(1, [30004])]


def test_an_update_keeps_within_the_sessions_msd(start):
    assert start(on=zigzag(3)).router(Lsp(1, [], sr=True), msd=2).moves() == [(1, [16004])]


def test_a_long_reported_path_is_kept_whole(start):
    network = zigzag(12)
    pced = start(on=network)
    router = pced.router(Lsp(1, network.hops("ABCDEFGHIJKLM"), destination="M"))
    assert router.news() == []
    pced.change("LM", up=False)
    assert router.moves() == [(1, network.hops("AZM"))]


def test_the_head_end_comes_from_the_lsp_and_not_from_the_peer(pced, network):
    router = pced.router(Lsp(1, [], source="C", destination="A"),
                         Lsp(2, [], source="2001:db8::4", destination="2001:db8::1"))
    assert sorted(router.moves()) == [(1, network.hops("CA")), (2, network.hops("DBA"))]


def test_peers_may_use_the_same_ids_and_names(pced, network, lsp):
    moved, unmoved = pced.router(lsp), pced.router(Lsp(1, network.hops("AED")))
    pced.change("BD", up=False)
    assert (moved.moves(), unmoved.moves()) == ([(1, network.hops("ACD"))], [])


def test_a_revoked_lsp_is_not_moved_until_it_is_delegated_again(pced, network, lsp):
    router = pced.router(lsp)
    router.report(Lsp(1, lsp.path, delegated=False))
    router.barrier()
    pced.change("BD", up=False)
    assert router.news() == [] and pced.lsps() == {"undelegated": 1}
    router.report(lsp)
    assert router.moves() == [(1, network.hops("ACD"))]


def test_a_removed_lsp_is_forgotten(pced, lsp):
    router = pced.router(lsp)
    router.report(lsp, REMOVE)
    router.report(Lsp(2, []), REMOVE)
    router.barrier()
    pced.change("BD", up=False)
    assert router.news() == [] and pced.lsps() == {}


def test_a_second_failure_during_an_update_ends_on_a_working_path(pced, network, lsp):
    router = pced.router(lsp)
    pced.change("BD", up=False)
    first = router.expect(Type.PCUPD)
    pced.change("CD", up=False)
    router.obey(lsp, first)
    second, = router.news()
    assert second.path == network.hops("AED") and second.srp_id > first.srp_id


@pytest.mark.parametrize("name", wire.UNSUPPORTED)
def test_an_lsp_with_an_unsupported_constraint_is_given_back_unmoved(pced, lsp, name):
    router = pced.router(Lsp(1, lsp.path, [wire.UNSUPPORTED[name]]))
    pced.change("BD", up=False)
    *errors, returned = router.news()
    assert [error.error for error in errors] == ([(26, 1)] if name == "association" else [])
    assert (returned.lsp_flags, returned.path) == (wire.ADMIN_UP, lsp.path)
    assert pced.logged(router.address, "tunnel-1", "not supported")


def test_an_association_outlasts_the_report_that_stated_it(pced, lsp):
    router = pced.router(Lsp(1, lsp.path, [wire.UNSUPPORTED["association"]]))
    router.report(lsp)
    router.barrier()
    pced.change("BD", up=False)
    assert all(m.path == lsp.path for m in router.news() if m.type != Type.PCERR)
    assert pced.lsps() == {"undelegated": 1}


def test_an_incomplete_report_gets_its_error(pced, lsp):
    identifiers = wire.lsp_identifiers("10.0.0.1", "10.0.0.4", 1, 1)
    path = wire.route(lsp.path)
    for objects, error in [([wire.srp(0), path], (6, 8)),
                           ([wire.lsp(1, wire.UP, identifiers + wire.tlv(17, b"x"))], (6, 9)),
                           ([wire.lsp(1, wire.UP, wire.tlv(17, b"x")), path], (6, 11)),
                           ([wire.lsp(1, wire.UP, identifiers), path], (10, 8))]:
        router = pced.router()
        router.send(Type.PCRPT, *objects)
        assert router.expect(Type.PCERR).error == error
    assert pced.lsps() == {}


def test_a_report_needs_the_stateful_capability(pced, lsp):
    router = pced.stateless()
    router.report(lsp)
    assert router.expect(Type.PCERR).error == (19, 5)


def test_a_delegation_needs_the_update_capability(pced):
    router = pced.connect().open(wire.stateful(update=False) + capabilities(stateful=False))
    router.sync(Lsp(1, []))
    assert [message.error for message in router.news()] == [(19, 1)]


def test_lsps_that_share_a_name_stay_apart(pced, network):
    twins = [Lsp(n, network.hops("ABD"), name="twin") for n in (1, 2, 3)]
    router = pced.router(*twins[:2])
    router.report(twins[0], REMOVE)
    router.report(twins[2])
    router.barrier()
    pced.change("BD", up=False)
    assert sorted(router.moves()) == [(2, network.hops("ACD")), (3, network.hops("ACD"))]


def test_a_link_that_is_renamed_in_the_file_moves_nothing(pced, network):
    router = pced.router(Lsp(1, network.hops("AED")))
    network["ED"].id = "renamed"
    pced.reload()
    assert router.news() == [] and pced.lsps() == {"right": 1}


def test_a_flap_before_the_delegation_moves_nothing(pced, network):
    router = pced.router(Lsp(1, network.hops("AED"), delegated=False))
    pced.change("ED", up=False)
    pced.change("ED", up=True)
    router.report(Lsp(1, network.hops("AED")))
    assert router.news() == [] and pced.lsps() == {"right": 1}


def test_a_tunnel_lives_on_in_an_instance_that_has_no_path_yet(pced, network, lsp):
    router = pced.router(lsp)
    router.report(Lsp(1, [], instance=2))
    router.report(lsp, REMOVE)
    assert router.moves() == [(1, network.hops("ABD"))]


def test_a_new_constraint_right_after_an_update_is_met_without_a_pause(pced, network):
    router = pced.router(Lsp(1, []))
    update = router.expect(Type.PCUPD)
    avoid_b = wire.xro(wire.prefix("10.0.0.2", wire.NODE))
    router.send(Type.PCRPT, *Lsp(1, update.path).report(srp_id=update.srp_id),
                *Lsp(1, update.path, [avoid_b]).report())
    assert router.moves() == [(1, network.hops("ACD"))]


def test_an_optional_bound_that_is_not_supported_is_logged(pced, network):
    unknown = wire.UNSUPPORTED["unknown-metric"]
    optional = wire.Object(unknown.cls, unknown.body, mandatory=False)
    router = pced.router(Lsp(1, [], [optional], name="voice"))
    assert router.moves() == [(1, network.hops("ABD"))]
    assert len(pced.logged("voice", "optional METRIC", "not supported")) == 1
