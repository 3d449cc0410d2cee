"""The process: its flags, files, signals and HTTP interface."""

import json
import os
import signal
import socket
import stat
import subprocess

import pytest

from support import wire
from support.network import Network
from support.router import Lsp, capabilities
from support.wire import Type


@pytest.fixture
def run(programs, tmp_path):
    """Runs a pced that is expected to exit by itself."""
    places = ["--state-dir", tmp_path / "state", "--listen=127.0.0.1:0", "--restconf=127.0.0.1:0"]
    return lambda *flags: subprocess.run([programs / "pced", *places, *flags],
                                         capture_output=True, text=True, timeout=60)


@pytest.fixture
def file(network, tmp_path):
    return network.write(tmp_path / "network.json")


def test_help_names_every_flag(run):
    result = run("--help")
    assert result.returncode == 0
    for flag in ("topology listen allow restconf state-dir check threads yang-dir keepalive "
                 "hold-time state-timeout update-timeout dialect log-level version").split():
        assert f"--{flag}" in result.stdout


def test_version_names_the_program(run):
    result = run("--version")
    assert (result.returncode, result.stdout.split()[0]) == (0, "pced")


@pytest.mark.parametrize("flag", [
    "--frobnicate", "--listen=127.0.0.1:65536", "--listen=nonsense", "--allow=10.0.0.0/33",
    "--threads=many", "--keepalive=64", "--hold-time=soon", "--state-timeout=-1",
    "--update-timeout=5kg", "--dialect=127.0.0.0/8=klingon", "--log-level=loud",
    "--config=pced.json", "--domain=65000", "--parent=127.0.0.1:1", "--child=65001",
    "--neighbor=65001=127.0.0.1:1", "--bgp-ls=65001=127.0.0.1:1", "--etcd=http://127.0.0.1:1",
    "--te-revision=draft-30", "--restconf=192.0.2.1:0"])
def test_a_bad_or_unsupported_flag_is_refused_by_name(run, file, flag):
    result = run("--check", "--topology", file, flag)
    assert result.returncode == 2 and flag.split("=")[0] in result.stderr


def test_check_accepts_a_good_file_without_listening(run, file):
    result = run("--check", "--topology", file)
    assert result.returncode == 0 and "listening" not in result.stderr


@pytest.mark.parametrize("flags", [["--check"], []], ids=["check", "start"])
@pytest.mark.parametrize("text", [None, "", '{"ietf-network:networks": {"network": [{'])
def test_a_missing_or_broken_file_is_named_and_exits_2(run, tmp_path, flags, text):
    if text is not None:
        (tmp_path / "broken.json").write_text(text)
    result = run(*flags, "--topology", tmp_path / "broken.json")
    assert result.returncode == 2 and "broken.json" in result.stderr


def test_a_port_in_use_is_named(run, file):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        place = "%s:%d" % taken.getsockname()
        result = run("--topology", file, "--listen", place)
    assert result.returncode == 2 and place in result.stderr


def test_metrics_need_the_private_token_and_health_does_not(pced):
    token = pced.token
    assert stat.S_IMODE((pced.state / "token").stat().st_mode) == 0o600 and len(token) >= 32
    assert pced.get("/healthz")[0] == pced.get("/metrics", token)[0] == 200
    for wrong in None, "", token[:-1], token + "0":
        assert pced.get("/metrics", wrong)[0] == 401
    assert pced.get("/nothing", token)[0] == 404


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_shutdown_closes_every_session_and_exits_0(pced, network, how):
    routers = [pced.router(Lsp(1, network.hops("ABD"))), pced.router()]
    assert pced.stop(how) == 0
    for router in routers:
        assert [(m.type, m.reason) for m in router.last_words()] == [(Type.CLOSE, 1)]


def test_after_kill_9_it_has_the_same_ports_and_token_at_once(pced, network):
    pced.router()
    token, places = pced.token, (pced.pcep, pced.http)
    assert pced.stop(signal.SIGKILL) == -signal.SIGKILL
    pced.command[pced.command.index("127.0.0.1:0")] = "%s:%d" % pced.http
    pced.command[pced.command.index("--listen=127.0.0.1:0")] = "--listen=%s:%d" % pced.pcep[0]
    pced.start()
    assert (pced.token, (pced.pcep, pced.http)) == (token, places)
    assert pced.stateless().ask("A", "D").path == network.hops("ABD")


def test_it_listens_on_several_addresses_and_on_ipv6(start, network):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this host has no IPv6 loopback")
    pced = start(listen=["127.0.0.1:0", "[::1]:0"])
    assert sorted(host for host, _ in pced.pcep) == ["127.0.0.1", "::1"]
    for place in pced.pcep:
        router = pced.connect(place[0], to=place).open(capabilities())
        assert router.ask("A", "D").path == network.hops("ABD")


def test_every_topology_file_is_served(start, network, tmp_path):
    other = Network(XY=1)
    other["XY"].number = other["YX"].number = 99
    router = start("--topology", other.write(tmp_path / "other.json", "other")).stateless()
    assert router.ask("A", "D").path == network.hops("ABD")
    assert router.ask("X", "Y").path == other.hops("XY")


@pytest.mark.parametrize("spoil", [lambda file: file.write_text("{"), lambda file: file.unlink(),
                                   lambda file: file.write_text("")],
                         ids=["cut", "gone", "empty"])
def test_a_bad_file_on_sighup_leaves_the_old_topology_in_force(pced, network, spoil):
    router = pced.router(Lsp(1, network.hops("ABD")))
    spoil(pced.topology)
    assert "topology.json" in pced.hang_up("topology not reloaded")
    assert router.news() == [] and pced.get("/healthz")[0] == 200
    assert router.ask("A", "D").path == network.hops("ABD")
    pced.change("BD", up=False)
    assert router.moves() == [(1, network.hops("ACD"))]


@pytest.fixture
def loading(start_loading):
    return start_loading("--keepalive", "1")


def test_requests_and_delegations_wait_for_the_first_load(loading, network):
    router = loading.stateful()
    router.report(Lsp(1, network.hops("AED")), wire.SYNC)
    router.report(Lsp(2, []), wire.SYNC)
    router.end_sync()
    number = router.request("A", "D")
    assert router.take(lambda message: True).type == Type.KEEPALIVE
    assert loading.get("/healthz")[0] == 503
    network.write(loading.topology)
    assert router.answer(number).path == network.hops("ABD")
    assert router.moves() == [(2, network.hops("ABD"))]
    assert loading.get("/healthz")[0] == 200


@pytest.mark.parametrize("count", [1024, 1100])
def test_a_peer_with_many_requests_waiting_is_not_taken_for_dead(loading, network, count):
    router = loading.stateless(keepalive=1, dead_timer=3)
    numbers = [router.request("A", "D") for _ in range(count)]
    for _ in range(4):
        router.expect(Type.KEEPALIVE)
        router.write(wire.KEEPALIVE)
    network.write(loading.topology)
    assert router.answer(numbers[-1]).path == network.hops("ABD")


def test_shutdown_does_not_wait_for_a_load(loading):
    router = loading.stateless()
    router.request("A", "D")
    assert loading.stop() == 0
    assert Type.PCREP not in [message.type for message in router.last_words()]


def test_the_old_topology_serves_during_a_slow_reload(pced, network):
    pced.topology.unlink()
    os.mkfifo(pced.topology)
    pced.process.send_signal(signal.SIGHUP)
    router, before = pced.stateless(), network.hops("ABD")
    assert router.ask("A", "D").path == before and pced.get("/healthz")[0] == 200
    network.change("AB", up=False).write(pced.topology)
    pced.wait_for_log("topology loaded", count=2)
    assert router.ask("A", "D").path == network.hops("ACD")


@pytest.mark.parametrize("is_good", [True, False])
def test_a_refusal_waits_for_the_reload_under_way(pced, network, is_good):
    pced.topology.unlink()
    os.mkfifo(pced.topology)
    pced.process.send_signal(signal.SIGHUP)
    pced.wait_for_log("reading the topology again")
    router = pced.stateless()
    number = router.request("10.0.0.1", "10.0.0.26")
    assert router.ask("A", "D").path == network.hops("ABD")
    network.join("AZ")
    pced.topology.write_text(json.dumps(network.document()) if is_good else "{")
    assert router.answer(number).path == (network.hops("AZ") if is_good else None)


def test_the_log_names_the_peer_and_the_lsp(pced, network):
    router = pced.router(Lsp(1, network.hops("ABD"), name="gold-to-dublin"), source="127.0.0.77")
    pced.change("BD", up=False)
    assert router.moves() == [(1, network.hops("ACD"))]
    assert pced.logged("127.0.0.77", "gold-to-dublin")


def test_a_name_cannot_forge_a_line_of_the_log(pced, network):
    router = pced.router(Lsp(1, [], name="first\nsecond\x1b[2J"))
    assert router.moves() == [(1, network.hops("ABD"))]
    assert pced.logged("first") == pced.logged("second") != [] and not pced.logged("\x1b")
