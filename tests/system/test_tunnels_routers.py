"""Tunnels on routers that have LSPs of their own, round what they are told, or answer late."""

import pytest

from support import wire
from support.router import Lsp
from support.tunnels import CREATED, HeadEnd, head_end, put, summary, tunnel
from support.waiting import wait_until
from support.wire import Type


@pytest.fixture
def pced(start, config):
    return start(*config.write({"adoption-delay": "10ms"}))


@pytest.mark.parametrize("flags", [0, CREATED])
@pytest.mark.parametrize("has_reconnected", [False, True])
def test_an_lsp_of_the_same_name_that_leads_elsewhere_is_left_alone(pced, network, flags,
                                                                    has_reconnected):
    router = head_end(pced)
    put(pced, tunnel(bandwidth=100))
    order = router.expect(Type.PCINITIATE)
    other = Lsp(5, network.hops("AC"), [], "A", "C", name="t")
    if has_reconnected:
        router.carry_out(order)
        router.hang_up()
        router = pced.connect(router.address, HeadEnd)
        router.open(HeadEnd.CAPABILITIES).report(other, wire.SYNC | flags)
        router.sync(Lsp(999, [], delegated=False))
    else:
        router.report(other, flags)
    assert router.news() == [] and pced.free("AB") == 1000
    assert "leads elsewhere" in summary(pced)["problem"]
    pced.pcectl("tunnel", "delete", "t")
    assert router.news() == [] and pced.lsps() == {"right": 1, "undelegated": 1}


def test_a_bandwidth_that_the_router_has_rounded_is_not_sent_again(pced):
    router = head_end(pced)
    put(pced, tunnel(bandwidth=300))
    order = router.expect(Type.PCINITIATE)
    lsp = router.create(order)
    lsp.constraints = [wire.bandwidth(375)]
    router.report(lsp, CREATED, order.srp_id)
    assert router.serve() == []
    router = head_end(pced.wait_until_stored().kill().start(), earlier=router)
    assert router.serve() == [] and pced.free("AB") == 625
    router.hang_up()
    lsp.constraints = [wire.bandwidth(125)]
    assert head_end(pced, earlier=router).serve() == ["t ABD"]


@pytest.mark.parametrize("is_set_up", [True, False])
def test_a_deleted_tunnel_awaits_an_initiation_that_has_timed_out(start, config, is_set_up):
    pause = "600s" if is_set_up else "200ms"
    pced = start(*config.write({"adoption-delay": "10ms", "update-timeout": "100ms",
                                "first-pause": pause, "longest-pause": pause}))
    router = head_end(pced)
    put(pced, tunnel(bandwidth=100))
    order = router.expect(Type.PCINITIATE)
    pced.wait_for_log("has not answered initiation")
    pced.pcectl("tunnel", "delete", "t")
    if is_set_up:
        router.carry_out(order)
        assert router.serve() == ["-t"]
    wait_until(lambda: pced.lsps() == {"undelegated": 1}, "the LSP to go")
