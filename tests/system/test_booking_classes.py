"""Requests in TE classes (RFC 4124, 5455).  Voice may have 300 of a link's 1000, and data 800."""

import pytest

from support.network import Network
from support.router import Lsp
from support.wire import bandwidth, class_type, lspa


def voice(size):
    return [class_type(1), lspa(priority=0), bandwidth(size)]


def data(size):
    return [lspa(priority=7), bandwidth(size)]


@pytest.fixture
def network():
    network = Network(AB=10, BD=10)
    network.change("AB", "BD", reservable=1000, unreserved=[300, 800, 0, 0, 0, 0, 0, 0])
    return network


@pytest.fixture
def pced(start, config):
    return start("--hold-time", "600", *config.write({"te-class": ["0=1/0", "1=0/7"]}))


@pytest.mark.parametrize("booked, asked, most", [
    (data(600), voice, 300), (data(800), voice, 200), (voice(100), voice, 200),
    (voice(200), data, 800), (voice(300), data, 700)])
def test_a_request_gets_its_allotment_within_the_links_total(pced, network, booked, asked, most):
    assert pced.router(Lsp(1, network.hops("ABD"), booked)).news() == []
    router = pced.stateless()
    assert router.ask("A", "D", *asked(most)).path == network.hops("ABD")
    assert router.ask("A", "D", *asked(most + 1)).path is None


def test_a_reply_holds_bandwidth_of_its_own_class_type(pced, network):
    router = pced.router()
    assert router.ask("A", "D", *voice(200)).path == network.hops("ABD")
    assert router.ask("A", "D", *data(800)).path == network.hops("ABD")


def test_a_priority_that_makes_no_te_class_is_refused(pced):
    assert pced.stateless().ask("A", "D", class_type(1), *data(1)).error == (12, 3)
