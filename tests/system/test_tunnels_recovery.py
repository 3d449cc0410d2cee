"""Tunnels after a failure, an operator's action, and pced's own death."""

import json
import time

from support import wire
from support.tunnels import (associations, head_end, lines, members, path, put, state, summary, te,
                             tunnel, url)
from support.waiting import wait_until
from support.wire import Class, Type

ONE_FOR_ONE = {"protection-type": te("lsp-protection-1-for-1")}


def two_ways(**more):
    return tunnel("t", path("worse", via="E", preference=9), path("better", via="B", avoid="CE"),
                  **more)


def protected(**timers):
    return tunnel("t", path("p", avoid="CE"), secondaries=[path("s", via="C", avoid="B")],
                  protection=ONE_FOR_ONE | members(**timers))


def set_up(pced, entry):
    router = head_end(pced)
    put(pced, entry)
    assert router.serve() and summary(pced, entry["name"])["status"] == "up"
    return router


def act(pced, action, name="t"):
    response = pced.request("POST", f"/data/{url(name)}/tunnel-action",
                            {"ietf-te:input": {"action-type": te("tunnel-action-" + action)}})
    assert response.status == 200, response.content
    output = json.loads(response.content)["ietf-te:output"]
    assert ("pced:reason" in output) == (output["action-result"] == te("te-action-fail"))
    return output.get("pced:reason")


def command(pced, word, status=0):
    return pced.pcectl("tunnel", "protection", "t", word, status=status)


def test_paths_are_tried_by_preference_and_gone_back_to(pced):
    router = set_up(pced, two_ways())
    assert lines(pced) == [("up", "ABD"), ("computed", "AED")]
    pced.change("BD", up=False)
    assert router.serve() == ["t AED"] and lines(pced) == [("no-path", ""), ("up", "AED")]
    paths = state(pced)["primary-paths"]["primary-path"]
    assert [each["active"] for each in paths] == [True, False]
    pced.change("BD", up=True)
    assert router.serve() == ["t ABD"]


def test_a_path_that_the_router_keeps_refusing_is_left(start, config):
    pced = start(*config.write({"first-pause": "10ms", "adoption-delay": "1ms"}))
    router = head_end(pced)
    put(pced, two_ways())
    while (order := router.expect(Type.PCINITIATE)).path == pced.network.hops("ABD"):
        router.send(Type.PCERR, wire.srp(order.srp_id), wire.coded(Class.ERROR, 24, 1))
    assert router.carry_out(order) == "+t AED" and router.serve() == []


def test_a_secondary_path_inherits_and_keeps_off_the_failed_route(pced, network):
    network.join("BC", te=1)
    pced.reload()
    router = set_up(pced, tunnel(
        "t", path("p", avoid="C", via="B", te_bandwidth={"generic": "300"}),
        secondaries=[path("s", avoid="E", disjointness="node")]))
    pced.change("BD", up=False)
    assert router.serve() == ["t ACD"] and pced.free("CD") == 700


def test_restoration_waits_and_so_does_reversion(pced):
    router = set_up(pced, two_ways(restoration=members(hold_off_time=400, wait_to_revert=1)))
    for up, order, least in (False, "t AED", 0.4), (True, "t ABD", 1):
        began = time.monotonic()
        pced.change("BD", up=up)
        assert router.serve_next() == [order] and time.monotonic() - began >= least - 0.01


def test_without_reversion_it_stays_until_it_is_reoptimised(pced):
    router = set_up(pced, two_ways(restoration={"restoration-reversion-disable": True}))
    pced.change("BD", up=False)
    assert router.serve() == ["t AED"]
    pced.change("BD", up=True)
    assert router.serve() == [] and act(pced, "reoptimize") is None
    assert router.serve() == ["t ABD"]


def test_restore_none_leaves_a_broken_lsp_until_it_is_set_up_again(pced):
    router = set_up(pced, tunnel(
        restoration={"restoration-type": te("lsp-restoration-restore-none")}))
    pced.change("BD", up=False)
    assert router.serve() == [] and summary(pced)["status"] == "degraded"
    assert act(pced, "resetup") is None and router.serve() == ["-t", "+t ACD"]


def test_a_locked_path_is_never_rerouted(pced):
    router = set_up(pced, tunnel("t", path("p", lockdown=[None]), path("q", via="E", preference=2)))
    pced.change("AC", te=1, igp=1)
    pced.change("CD", te=1, igp=1)
    assert "locked down" in act(pced, "reoptimize")
    pced.pcectl("lsp", "reoptimize")
    assert router.serve() == []
    pced.change("BD", up=False)
    assert router.serve() == ["t AED"]
    pced.reload()
    assert router.serve() == [] and "may not be rerouted" in summary(pced)["path"][0]["problem"]


def test_the_reoptimisation_timer_is_the_tunnels_own(start):
    pced = start("--reoptimize-every", "50ms")
    router = set_up(pced, tunnel("never", reoptimize_timer=0))
    put(pced, tunnel(reoptimize_timer=1))
    assert router.serve() == ["+t ABD"]
    pced.change("BD", te=100)
    assert router.serve_next() == ["t ACD"]
    pced.pcectl("tunnel", "reoptimize")
    assert router.serve_next() == ["never ACD"]


def test_switchpath_lasts_until_reoptimisation(pced):
    router = set_up(pced, two_ways())
    assert act(pced, "switchpath") is None and router.serve() == ["t AED"]
    pced.reload()
    assert router.serve() == [] and act(pced, "reoptimize") is None
    assert router.serve() == ["t ABD"]
    put(pced, tunnel())
    assert "no other path" in act(pced, "switchpath")
    assert "only be reoptimised" in act(pced, "resetup", f"own@{router.address}")


def test_protection_signals_two_diverse_lsps_in_one_group(pced):
    router = set_up(pced, tunnel(protection=ONE_FOR_ONE))
    assert sorted(nodes for _, nodes in lines(pced)) == ["ABD", "ACD"]
    (id1, working), (id2, protecting) = (associations(router.orders[name])[1]
                                         for name in ("t", "t~protect"))
    assert (id1, working[38], protecting[38]) == (id2, b"\x10\0\0\0", b"\x10\0\0\1")
    roles = [lsp.get("lsp-protection-role") for lsp in pced.data("ietf-te:te/lsps/lsp")]
    assert sorted(filter(None, roles)) == ["protecting", "working"]


def test_a_working_lsp_beyond_repair_gives_way_and_comes_back(pced):
    router = set_up(pced, protected())
    pced.change("BD", up=False)
    assert router.serve() == ["-t"]
    assert (summary(pced)["status"], summary(pced)["protection"]) == ("degraded", "signal-fail")
    pced.change("BD", up=True)
    assert router.serve() == ["+t ABD"] and summary(pced)["protection"] == "normal"


def test_protection_waits_to_revert(pced):
    router = set_up(pced, protected(wait_to_revert=1))
    began = time.monotonic()
    router.fail("t")
    orders = router.serve()
    assert orders + (router.serve_next() if len(orders) < 2 else []) == ["-t", "+t ABD"]
    assert time.monotonic() - began >= 0.99


def test_without_reversion_only_a_failure_of_the_protection_brings_it_back(pced):
    router = set_up(pced, protected(protection_reversion_disable=True))
    router.fail("t")
    assert router.serve() == ["-t"] and summary(pced)["protection"] == "do-not-revert"
    router.fail("t~protect")
    assert router.serve() == ["+t ABD"]


def test_protection_that_is_taken_away_outlasts_the_gap(pced):
    router = set_up(pced, protected())
    command(pced, "forced-switch")
    assert router.serve() == ["-t"]
    put(pced, tunnel())
    initiation, = router.news()
    assert router.carry_out(initiation) == "+t ABD" and router.serve() == ["-t~protect"]


def test_external_commands_keep_their_priorities(pced):
    router = set_up(pced, protected())
    for word, orders, outcome in (
            ("exercise", [], "normal"), ("manual-switch", ["-t"], "manual-switch"),
            ("forced-switch", [], "forced-switch"),
            ("lockout-of-protection", ["+t ABD", "-t~protect"], "lockout-of-protection"),
            ("clear", ["+t~protect ACD"], "normal"),
            ("lockout-of-normal", ["-t~protect"], "normal"),
            ("clear-lockout-of-normal", ["+t~protect ACD"], "normal"), ("freeze", [], "normal")):
        command(pced, word)
        assert (router.serve(), summary(pced)["protection"]) == (orders, outcome), word
    assert "frozen" in command(pced, "forced-switch", status=1)
    pced.change("BD", up=False)
    assert router.serve() == []
    command(pced, "clear-freeze")
    assert router.serve() == ["-t"]
    router.fail("t~protect")
    router.serve()
    assert "not up" in command(pced, "forced-switch", status=1)


def test_after_kill_9_nothing_is_sent(pced):
    router = set_up(pced, protected())
    command(pced, "forced-switch")
    put(pced, two_ways(bandwidth=100) | {"name": "picked"})
    put(pced, tunnel("plain", bandwidth=100))
    router.serve()
    act(pced, "switchpath", "picked")
    assert router.serve() == ["picked AED"]
    pced.wait_until_stored().kill().start()
    assert summary(pced, "plain")["status"] == "waiting"
    router = head_end(pced, earlier=router)
    assert router.serve() == []
    assert [summary(pced, name)["status"] for name in ("t", "picked", "plain")] == ["up"] * 3
    assert summary(pced)["protection"] == "forced-switch"


def test_a_deletion_outlives_a_kill_while_the_router_is_away(pced):
    router = set_up(pced, tunnel())
    router.hang_up()
    assert pced.request("DELETE", "/data/" + url("t")).status == 204
    pced.kill().start()
    assert wait_until(head_end(pced, earlier=router).serve, "the deletion") == ["-t"]
