"""Groups through seeded link failures, against an enumeration of all paths."""

import itertools
import random

import pytest

from support import wire
from support.network import Network
from support.router import Lsp
from support.waiting import wait_until
from support.wire import Type

LINKS = ["AB", "AC", "AE", "BC", "BD", "BF", "CD", "CE", "DF", "EF"]


def all_paths(network, path, destination):
    if path[-1] == destination:
        return [path]
    return [found for name, link in network.links.items()
            if link.up and name[0] == path[-1] and name[1] not in path
            for found in all_paths(network, path + name[1], destination)]


def spans(links):
    return {frozenset(link) for link in links}


def can_be_disjoint(network, lsps):
    choices = [[spans(zip(path, path[1:]))
                for path in all_paths(network, lsp.source, lsp.destination)] for lsp in lsps]
    return any(not one & other for one, other in itertools.product(*choices))


def working_spans(network, lsp):
    """None if it has no path, or one over a link that is down."""
    links = network.follow(lsp.source, lsp.path)
    return spans(links) if links and all(network[link].up for link in links) else None


def is_as_it_should_be(network, strict, co_routed):
    one, other = (working_spans(network, lsp) for lsp in strict)
    there, back = (working_spans(network, lsp) for lsp in co_routed)
    has_route = all_paths(network, co_routed[0].source, co_routed[0].destination)
    return (bool(one and other) == can_be_disjoint(network, strict)
            and not (one and other and one & other)
            and bool(there) == bool(has_route) and there == back)


@pytest.mark.parametrize("seed", range(3))
def test_groups_are_right_whenever_they_can_be(start, seed):
    dice = random.Random(seed)
    network = Network(**{name: dice.randint(1, 9) for name in LINKS})
    pced = start(on=network)
    apart = wire.disjoint(wire.LINK_DIVERSE | wire.STRICT)
    together = wire.bidirectional(5, wire.CO_ROUTED)
    strict = [Lsp(1, [], [apart, wire.bandwidth(300)], *ends)
              for ends in ("AD", dice.choice(["AD", "EB", "CF"]))]
    co_routed = [Lsp(2, [], [together, wire.bandwidth(200)], *ends) for ends in ("AF", "FA")]
    routers = [(pced.router(*lsps), lsps) for lsps in zip(strict, co_routed)]

    def has_settled():
        updates = [(router, lsps[message.plsp_id - 1], message) for router, lsps in routers
                   for message in router.news() if message.type == Type.PCUPD]
        for router, lsp, update in updates:
            router.obey(lsp, update)
        return not updates and is_as_it_should_be(network, strict, co_routed)

    for _ in range(12):
        wait_until(has_settled, "the groups to be right")
        down = dice.sample(LINKS, dice.randint(1, 4))
        network.change(*LINKS, up=True)
        pced.change(*down, up=False)
