"""Tunnels and groups across kill -9."""

import http.client
import json
import random
import threading

import pytest

from support import wire
from support.router import Lsp
from support.tunnels import TUNNELS, head_end, put, summary, tunnel, url
from support.waiting import wait_until
from support.wire import Type


def configured(pced):
    response = pced.request("GET", f"/data/{TUNNELS}?content=config")
    entries = json.loads(response.content).get("ietf-te:tunnels", {}).get("tunnel", [])
    return {entry["name"]: entry["description"] for entry in entries}


def edit_until_killed(pced, chance, known):
    """Returns the tunnels as last acknowledged, and as the edit in doubt would leave them."""
    killer = threading.Timer(chance.uniform(0, 0.02), pced.process.kill)
    with pytest.raises((OSError, http.client.HTTPException)):
        for count in range(10**6):
            name, in_doubt = f"t{chance.randrange(6)}", dict(known)
            if name in known and chance.random() < 0.4:
                del in_doubt[name]
                assert pced.request("DELETE", "/data/" + url(name)).status == 204
            else:
                in_doubt[name] = str(count)
                put(pced, tunnel(name, bandwidth=100, description=str(count)))
            known = in_doubt
            if count == 4:
                killer.start()
    killer.join()
    return known, in_doubt


def test_a_kill_amid_edits_loses_none_and_each_tunnel_ends_with_one_lsp(start, config):
    pced = start(*config.write({"adoption-delay": "10ms"}))
    chance, known, router = random.Random(2), {}, head_end(pced)
    for _ in range(4):
        outcomes = edit_until_killed(pced, chance, known)
        known = configured(pced.kill().start())
        assert known in outcomes
        had = set(router.lsps)
        router, orders = head_end(pced, earlier=router), []
        wait_until(lambda: orders.extend(router.serve()) or set(router.lsps) == set(known),
                   "an LSP for each tunnel")
        created = [order.split()[0] for order in orders if order[0] == "+"]
        assert len(created) == len(set(created)) and all(order[0] in "+-" for order in orders)
        assert {"-" + name for name in had - set(known)} <= set(orders)
        assert pced.free("AB") == 1000 - 100 * len(known)


def test_an_initiation_that_was_never_confirmed_is_booked_and_not_repeated(pced):
    first = head_end(pced)
    put(pced, tunnel(bandwidth=600))
    first.create(first.expect(Type.PCINITIATE))
    assert pced.kill().start().free("AB") == 400
    assert head_end(pced, earlier=first).serve() == [] and summary(pced)["status"] == "up"
    assert pced.free("AB") == 400


def test_a_protection_command_is_stored_once_it_is_acknowledged(pced):
    router = head_end(pced)
    pced.pcectl("tunnel", "create", "t", "A", "D", "--protect", "link")
    assert len(router.serve()) == 2
    before = summary(pced)["protection"]
    command = {"protection-external-command": "ietf-te-types:action-forced-switch"}
    assert pced.request("POST", f"/data/{url('t')}/protection-external-commands",
                        {"ietf-te:input": command}).status == 204
    head_end(pced.kill().start(), earlier=router).serve()
    assert summary(pced)["protection"] == "forced-switch" != before


def test_a_switch_of_all_tunnels_is_stored_once_it_is_acknowledged(pced):
    switch = {"ietf-te:input": {"tunnel-info": {"all": [None]}, "action-info": {
        "action": "ietf-te-types:tunnel-action-switchpath"}}}
    assert pced.request("POST", "/operations/ietf-te:tunnels-actions", switch).status == 200
    router = head_end(pced)
    for name in "tu":
        pced.pcectl("tunnel", "create", name, "A", "D", "--protect", "link")
    assert len(router.serve()) == 4
    assert pced.request("POST", "/operations/ietf-te:tunnels-actions", switch).status == 200
    head_end(pced.kill().start(), earlier=router).serve()
    assert [summary(pced, name)["protection"] for name in "tu"] == ["manual-switch"] * 2


def test_a_stored_path_alone_moves_no_other_member_of_its_group(pced, network):
    strict = wire.disjoint(wire.LINK_DIVERSE | wire.STRICT)
    lsps = [Lsp(1, network.hops(way), [strict]) for way in ("ABD", "ACD")]
    routers = [pced.router(lsp) for lsp in lsps]
    for order in (0, 1), (1, 0):
        pced.wait_until_stored().kill().start()
        lsps[0].path, lsps[1].path = lsps[1].path, lsps[0].path
        for i in order:
            routers[i] = pced.router(lsps[i], source=routers[i].address)
            assert routers[i].news() == []
        assert routers[order[0]].news() == [] and pced.lsps() == {"right": 2}
