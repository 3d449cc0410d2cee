"""Priority, cancellation, and explanations that delay nobody."""

import os

import pytest

from support import wire
from support.network import Network
from support.wire import IGP, TE, Class, Type, bandwidth, bound

ENDS = wire.end_points("10.0.0.1", "10.0.0.4")
STAGES = "ABCDEFGHIJKLMNOPQRSTUVW"
TOTAL = sum(2 * 2 ** i + 4 for i in range(len(STAGES) - 1))

# Every path's two metrics are even and add up to the total, so only a search of all can refuse.
HARD = [bound(TE, TOTAL // 2 | 1), bound(IGP, TOTAL - (TOTAL // 2 | 1))]


@pytest.fixture
def maze(start):
    """One worker, on a chain where each stage trades the TE metric against the IGP's."""
    network = Network()
    for i, (a, b) in enumerate(zip(STAGES, STAGES[1:])):
        network.join(a + b, te=2 * 2 ** i + 2, igp=2).join(a + b + "2", te=2, igp=2 * 2 ** i + 2)
    return start("--threads", "1", on=network)


def order(router, priorities):
    router.send(Type.PCREQ, *(item for number, priority in enumerate(priorities, 1)
                              for item in (wire.rp(number, flags=priority), ENDS)))
    return [router.expect(Type.PCREP) for _ in priorities]


def cancel(router, number):
    router.send(Type.PCNTF, wire.optional(wire.rp(number)), wire.coded(Class.NOTIFICATION, 1, 1))


def test_urgent_requests_are_answered_first_and_equals_in_their_order(start):
    replies = order(start("--threads", "1").stateless(), [1, 0, 7, 1, 4, 7])
    assert [reply.one(Class.RP).fields("II") for reply in replies] == [
        (7, 3), (7, 6), (4, 5), (1, 1), (1, 4), (0, 2)]


def test_urgent_requests_starve_nobody(start):
    replies = order(start("--threads", "1").stateless(), [1] + [7] * 400)
    assert [reply.request_id for reply in replies].index(1) == 256


def test_an_urgent_request_gets_the_bandwidth_first(pced, network):
    router = pced.router()
    router.send(Type.PCREQ, wire.rp(7, flags=1), ENDS, bandwidth(600),
                wire.rp(8, flags=2), ENDS, bandwidth(600))
    assert [router.answer(n).path for n in (7, 8)] == [network.hops("ACD"), network.hops("ABD")]


def test_a_set_that_waits_in_the_queue_goes_on_without_a_cancelled_member(prepare, network):
    pced = prepare(None)
    os.mkfifo(pced.topology)
    router = pced.start().stateless()
    router.send(Type.PCREQ, wire.svec(wire.NODE_DIVERSE, 7, 8),
                wire.rp(7), ENDS, bound(TE, 20), wire.rp(8), ENDS)
    cancel(router, 7)
    router.send(99)
    router.expect(Type.PCERR)
    network.write(pced.topology)
    assert [(reply.request_id, reply.path) for reply in router.news()] == [(8, network.hops("ABD"))]


@pytest.mark.parametrize("end", ["notification", "hang-up", "shutdown"])
def test_a_running_search_is_stopped(maze, end):
    """Left alone, these would keep the worker for far longer than a test waits."""
    router = maze.stateless()
    numbers = [router.request("A", "W", *HARD) for _ in range(20)]
    maze.wait_for_gauge("pced_work_pending", len(numbers))
    if end == "shutdown":
        assert maze.stop() == 0
        return
    if end == "hang-up":
        router.hang_up()
        router = maze.stateless()
    else:
        for number in numbers:
            cancel(router, number)
    assert router.ask("A", "B").path and router.news() == []


def test_an_explanation_delays_no_other_answer(maze):
    router = maze.stateless()
    refused = [router.request("A", "W", bandwidth(1001), *HARD) for _ in range(100)]
    granted = router.request("A", "B")
    assert router.answer(granted).path
    early = [reply for reply in router.inbox if reply.type == Type.PCREP]
    assert 0 < len(early) < len(refused)
    assert all(reply.unmet == [] for reply in early if reply.request_id > 64)
