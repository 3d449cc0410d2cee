"""Who may connect.  Addresses beyond loopback exist only in a network namespace of the test's."""

import ctypes
import shutil
import subprocess

import pytest

from support.router import Lsp
from support.wire import Type

CLONE_NEWNET = 0x40000000
NODE, INTERFACE, STRANGER, OTHER_STRANGER = "10.0.0.1", "10.1.1.2", "10.9.0.1", "10.9.1.1"


@pytest.fixture(autouse=True)
def namespace():
    libc = ctypes.CDLL(None)
    with open("/proc/thread-self/ns/net") as home:
        if not shutil.which("ip") or libc.unshare(CLONE_NEWNET) != 0:
            pytest.skip("a network namespace needs root and iproute2")
        try:
            script = "link set lo up\n" + "".join(
                f"address add {a} dev lo\n" for a in (NODE, INTERFACE, STRANGER, OTHER_STRANGER))
            subprocess.run(["ip", "-batch", "-"], input=script, text=True, check=True)
            yield
        finally:
            assert libc.setns(home.fileno(), CLONE_NEWNET) == 0


def is_admitted(pced, source):
    router = pced.connect(source)
    return router.read() and router.inbox[0].type == Type.OPEN


def test_by_default_only_loopback_and_the_topology_are_admitted(pced):
    sources = ["127.9.9.9", NODE, INTERFACE, STRANGER]
    assert [is_admitted(pced, source) for source in sources] == [True, True, True, False]
    assert pced.wait_for_log(STRANGER, "--allow")


def test_allow_adds_a_prefix(start):
    pced = start("--allow", "10.9.0.0/24")
    sources = ["127.9.9.9", NODE, STRANGER, OTHER_STRANGER]
    assert [is_admitted(pced, source) for source in sources] == [True, True, True, False]


def test_a_router_that_leaves_the_topology_keeps_its_session(pced, network):
    router = pced.router(Lsp(1, network.hops("ABD")), source=NODE)
    del network.remove("AB").remove("AC").remove("AE").nodes["A"]
    pced.reload()
    assert router.news() == [] and pced.lsps() == {"violating": 1}
    assert not is_admitted(pced, INTERFACE)


def test_a_stored_peer_stays_admitted(pced, network):
    pced.router(Lsp(1, network.hops("BD"), source="B"), source=NODE)
    del network.remove("AB").remove("AC").remove("AE").nodes["A"]
    pced.wait_until_stored().kill().start()
    assert is_admitted(pced, NODE) and not is_admitted(pced, INTERFACE)
