"""PCReq and PCRep for segment routing (RFC 8664)."""

import pytest

from support import wire
from support.network import Network, zigzag
from support.wire import SID_DEPTH, Class, bandwidth, bound, lspa, metric


def labels(router, *constraints):
    return router.ask("A", "D", *constraints, sr=True).path


@pytest.fixture
def square():
    """Two equal ways from A to D.  Only the one through C has group 1."""
    return Network(AB=10, BD=10, AC=10, CD=10).change("CD", groups=1)


def test_the_igp_path_is_one_node_segment_and_the_setup_type_is_echoed(pced):
    reply = pced.stateless().ask("A", "D", sr=True)
    assert (reply.path, reply.one(Class.RP).tlvs()) == ([16004], {28: bytes([0, 0, 0, 1])})


def test_a_detour_steers_round_what_the_igp_would_cross(pced, network):
    path = labels(pced.stateless(), wire.xro(wire.prefix("10.0.0.2", wire.NODE)))
    assert len(path) == 2 and network.follow("A", path) == {"AC", "CD"}


def test_an_index_resolves_in_the_srgb_of_the_router_that_reads_it(start):
    network = Network(AB=10, BC=10, CE=10, ED=10).join("AD", te=100, igp=15)
    for name, base in zip("ABCED", range(20000, 70000, 10000)):
        network[name].srgb = base
    assert labels(start(on=network).stateless()) == [20003, 40004]


def test_ipv6_end_points_get_ipv6_sids(pced):
    assert pced.stateless().ask("2001:db8::1", "2001:db8::4", sr=True).path == [16604]


def test_ecmp_is_used_only_if_every_branch_meets_the_constraints(start, square):
    router = start(on=square).stateless()
    assert labels(router) == [16004]
    assert square.follow("A", labels(router, lspa(exclude_any=1))) == {"AB", "BD"}


def test_ecmp_is_used_only_if_every_branch_has_the_optimal_cost(start, square):
    router = start(on=square.change("AB", te=11)).stateless()
    assert square.follow("A", labels(router)) == {"AC", "CD"}


def test_bandwidth_gets_segments_without_ecmp(start, square):
    path = labels(start(on=square).router(), bandwidth(1))
    assert len(path) == 2 and square.follow("A", path) in ({"AB", "BD"}, {"AC", "CD"})


def test_one_of_two_parallel_links_takes_its_adjacency_sid(start):
    network = Network(AD=10).join("AD2", groups=1)
    assert labels(start(on=network).stateless(), lspa(exclude_any=1)) == [network["AD"].label]


@pytest.mark.parametrize("session, node, link, depth", [
    (3, None, None, 3), (2, None, None, 1), (None, None, None, 3),
    (10, 2, None, 1), (2, 3, None, 3), (10, 10, 2, 1), (2, 2, 3, 3)])
def test_the_msd_of_the_link_overrides_the_nodes_and_that_the_sessions(start, session, node, link,
                                                                       depth):
    network = zigzag(3).change("AB", msd=link)
    network["A"].msd = node
    path = labels(start(on=network).stateless(msd=session))
    assert path == {3: [link.label for link in network.along("ABCD")], 1: [16004]}[depth]


def test_a_request_may_bound_minimise_and_ask_for_the_depth(start):
    router = start(on=zigzag(3)).stateless(msd=5)
    assert len(labels(router, bound(SID_DEPTH, 3))) == 3
    assert labels(router, bound(SID_DEPTH, 2)) == [16004]
    reply = router.ask("A", "D", metric(SID_DEPTH, flags=wire.COMPUTED), sr=True)
    assert (reply.path, reply.metrics) == ([16004], {(SID_DEPTH, False): 1})


def test_a_depth_bound_above_the_sessions_msd_is_an_error(pced):
    assert pced.stateless(msd=5).ask("A", "D", bound(SID_DEPTH, 6), sr=True).error == (10, 9)


def test_when_no_stack_is_short_enough_no_path_blames_the_depth(start):
    reply = start(on=zigzag(3)).stateless(msd=2).ask("A", "D", bound(wire.TE, 3), sr=True)
    assert reply.path is None and reply.metrics[SID_DEPTH, True] == 2


def test_the_depth_that_is_blamed_may_be_a_links_and_goes_before_the_routes(start):
    router = start(on=zigzag(3).change("AB", msd=1)).stateless(msd=None)
    reply = router.ask("A", "D", wire.xro(wire.prefix("10.0.0.26", wire.NODE)), sr=True)
    assert [cls for cls, _ in reply.unmet] == [wire.Class.METRIC, wire.Class.XRO]
    assert reply.metrics == {(SID_DEPTH, True): 1}


def test_a_deep_stack_is_sent_whole(start):
    network = zigzag(12)
    assert start(on=network).stateless(msd=None).ask("A", "M", sr=True).path == [
        link.label for link in network.along("ABCDEFGHIJKLM")]


def test_sr_is_refused_to_a_peer_that_did_not_offer_it(pced):
    assert pced.connect().open(wire.stateful()).ask("A", "D", sr=True).error == (21, 1)


def test_the_l_flag_prefers_a_protected_adjacency(start):
    network = Network(AB=10, BD=10).join("AD", te=1, igp=99, protected_label=900)
    router = start(on=network).stateless()
    assert labels(router) == [network["AD"].label]
    assert labels(router, lspa(flags=1)) == [900]
