"""Random edits, failures and commands.  After each, pced falls quiet, and its state is true."""

import json
import random

import pytest

from support.tunnels import TUNNELS, head_end, path, put, state, te, tunnel, url

NAMES = "tu"
LINKS = "AB", "BD", "AC", "CD", "AE", "ED"
COMMANDS = ("action-manual-switch", "action-forced-switch", "action-lockout-of-protection", "clear",
            "action-freeze", "clear-freeze", "clear-freeze")


def some_tunnel(rng, name):
    def maybe(chance, **leaves):
        return leaves if rng.random() < chance else {}

    def paths(prefix, **more):
        return [path(f"{prefix}{n}", avoid=rng.choice(["", "B", "BC", "CE"]),
                     preference=rng.randint(1, 3), **maybe(0.15, lockdown=[None]),
                     **maybe(0.1, compute_only=[None]), **maybe(0.4, **more))
                for n in range(rng.randrange(3))]

    group = {"association-key": "g", "id": 1, "type": te("association-type-diversity")}
    return tunnel(
        name, *paths("p", k_requested_paths=2), secondaries=paths("s", disjointness="node"),
        bandwidth=rng.choice([0, 300, 600]), **maybe(0.3, bidirectional=True),
        **maybe(0.1, admin_state=te("tunnel-admin-state-down")),
        **maybe(0.2, association_objects={"association-object": [group]}),
        **maybe(0.5, protection={"protection-type": te("lsp-protection-1-for-1"),
                                 "protection-reversion-disable": rng.random() < 0.3}),
        **maybe(0.3, restoration={"restoration-type": te("lsp-restoration-restore-"
                                                         + rng.choice(["all", "none"]))}))


def disturb(pced, rng, routers):
    name, roll = rng.choice(NAMES), rng.random()
    if roll < 0.35:
        put(pced, some_tunnel(rng, name))
    elif roll < 0.4:
        pced.request("DELETE", "/data/" + url(name))
    elif roll < 0.65:
        pced.change(rng.choice(LINKS), up=rng.random() < 0.6)
    elif roll < 0.75:
        router = rng.choice(routers)
        if router.lsps:
            router.fail(rng.choice(sorted(router.lsps)))
    elif roll < 0.88:
        pced.request("POST", f"/data/{url(name)}/protection-external-commands",
                     {"ietf-te:input": {"protection-external-command": te(rng.choice(COMMANDS))}})
    else:
        action = te("tunnel-action-" + rng.choice(["reoptimize", "resetup", "switchpath"]))
        pced.request("POST", f"/data/{url(name)}/tunnel-action",
                     {"ietf-te:input": {"action-type": action}})


def check(pced, routers):
    on_routers = {name: router.nodes(lsp) for router in routers
                  for name, lsp in router.lsps.items()}
    response = pced.request("GET", f"/data/{TUNNELS}/tunnel?origin=configuration")
    assert response.status in (200, 404), response.content
    for entry in json.loads(response.content).get("ietf-te:tunnel", []):
        name, lines = entry["name"], entry["pced:summary"]["path"]
        for line in lines:
            if line["status"] == "up":
                assert on_routers[line["lsp"]] == line["nodes"].replace(" > ", "")
        if entry["operational-state"] == te("tunnel-state-up"):
            assert {name, name + "~protect"} & on_routers.keys()
        for lsp in [line.get("lsp") for line in lines]:
            on_routers.pop(lsp, None)
    # Only a protecting LSP may outlast its path, until there is a working one.
    assert all("~protect" in name and state(pced, name[0]) for name in on_routers), on_routers


@pytest.mark.parametrize("seed", [0, 13])
def test_tunnels_settle_after_anything(start, config, seed):
    pced = start(*config.write({"reoptimize-pace": 0, "reoptimize-after": 0}))
    rng, routers = random.Random(seed), (head_end(pced), head_end(pced, "D"))
    for _ in range(60):
        disturb(pced, rng, routers)
        for _ in range(20):
            orders = [router.carry_out(order) for router in routers for order in router.news()]
            if not orders:
                break
        assert not orders, "it does not fall quiet"
        check(pced, routers)
