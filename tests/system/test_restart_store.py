"""The daemon and its store: acknowledgements, a full disk, damage, a rival, and backups."""

import contextlib
import http.client
import json
import random
import resource
import subprocess
import threading

import pytest

from support.router import Lsp
from support.waiting import PATIENCE
from support.wire import bandwidth


def set_link(pced, link, state):
    return pced.request("POST", "/operations/pced:set-link-state",
                        {"pced:input": {"between": {"node": link[0], "other-node": link[1]},
                                        "state": state}})


def link_states(pced):
    return {link["id"]: link["state"] for link in pced.data("pced:links/link")}


def refused_start(pced):
    pced.network.write(pced.topology)
    result = subprocess.run(pced.command, capture_output=True, text=True, timeout=PATIENCE,
                            env=pced.environment)
    assert result.returncode == 2, result.stderr
    return result.stderr


def contents(pced):
    """SQLite makes an empty log, and its index, even to read."""
    return {file.name: file.read_bytes() for file in pced.state.glob("store.*")
            if file.stat().st_size and file.suffix != ".db-shm"}


@contextlib.contextmanager
def full_disk(pced):
    """No file may outgrow the store's log, which is longer than pced's own."""
    size = (pced.wait_until_stored().state / "store.db-wal").stat().st_size
    _, most = resource.prlimit(pced.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pced.process.pid, resource.RLIMIT_FSIZE, (size, most))
    yield
    resource.prlimit(pced.process.pid, resource.RLIMIT_FSIZE, (most, most))


def test_a_kill_at_any_moment_loses_no_acknowledged_override(pced, network):
    chance, known = random.Random(1), link_states(pced)
    for _ in range(6):
        killer = threading.Timer(chance.uniform(0, 0.01), pced.process.kill)
        with pytest.raises((OSError, http.client.HTTPException)):
            for count in range(10**6):
                link, state = chance.choice(list(known)), chance.choice(["up", "drained", "down"])
                in_doubt = known | dict.fromkeys(network.both_ways(link), state)
                assert set_link(pced, link, state).status == 200
                known = in_doubt
                if count == 3:
                    killer.start()
        killer.join()
        found = link_states(pced.kill().start())
        assert found in (known, in_doubt)
        known = found


def test_an_override_holds_from_the_first_topology_on(pced, network):
    pced.pcectl("link", "drain", "A", "B")
    assert pced.kill().start().stateless().ask("A", "D").path == network.hops("ACD")
    pced.pcectl("link", "up", "A", "B")
    assert pced.kill().start().stateless().ask("A", "D").path == network.hops("ABD")


def test_a_full_disk_refuses_an_operator_and_still_serves_routers(pced, network):
    lsp = Lsp(1, network.hops("ABD"), [bandwidth(600)])
    router = pced.router(lsp)
    assert router.news() == []
    with full_disk(pced):
        refusal = set_link(pced, "AC", "down")
        assert refusal.status == 500 and b"cannot write" in refusal.content
        assert link_states(pced)["AC"] == "up"
        pced.change("BD", up=False)
        assert router.obey(lsp) == network.hops("ACD") and router.news() == []
        assert pced.gauge("pced_store_refusing") == 1 and pced.logged("carries on from memory")
    assert set_link(pced, "AE", "down").status == 200
    pced.wait_until_stored().kill().start()
    assert (pced.free("AB"), pced.free("AC"), link_states(pced)["AE"]) == (1000, 400, "down")


@pytest.mark.parametrize("harm, complaint", [
    (lambda data: data.replace(b"gold", b"lead"), "is damaged"),
    (lambda data: data[:len(data) // 2], "is damaged"),
    (lambda data: b"no database\n" * 1000, "is damaged"),
], ids=["one-record", "cut-short", "something-else"])
def test_a_damaged_store_stays_as_it_is_until_it_is_restored(pced, network, tmp_path, harm,
                                                             complaint):
    pced.router(Lsp(1, network.hops("ABD"), [bandwidth(600)], name="gold"))
    pced.wait_until_stored().pcectl("backup", tmp_path / "backup")
    assert pced.stop() == 0
    file = pced.state / "store.db"
    file.write_bytes(harm(file.read_bytes()))
    before = contents(pced)
    assert complaint in refused_start(pced) and contents(pced) == before

    summary = json.loads(pced.pcectl("--json", "restore", "--state-dir", pced.state,
                                     tmp_path / "backup"))
    assert (pced.state / summary["set_aside"] / "store.db").read_bytes() == before["store.db"]
    assert pced.start().free("AB") == 400


def test_a_second_daemon_and_a_restore_are_kept_out(pced, tmp_path):
    pced.pcectl("backup", tmp_path / "backup")
    assert set_link(pced, "AB", "down").status == 200
    token = pced.token
    assert "in use by a running pced" in refused_start(pced)
    assert "in use by a running pced" in pced.pcectl("restore", tmp_path / "backup", status=2)
    assert pced.token == token and "down" in pced.pcectl("link", "list", "--node", "B")
    assert link_states(pced.kill().start())["AB"] == "down"
