"""pcectl apply.  Each forecast is compared with what the router is then told."""

import gzip
import json
import os
import pty
import random
import subprocess

import pytest

from support.router import Lsp
from support.tunnels import head_end, path, te, tunnel
from support.waiting import wait_until
from test_pcectl_live import run


def tunnels(*entries):
    return {"ietf-te:te": {"tunnels": {"tunnel": list(entries)}}}


@pytest.fixture
def write(tmp_path):
    def write(content):
        file = tmp_path / "edit"
        file.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return file
    return write


def names(pced):
    reply = pced.pcectl("get", "ietf-te:te/tunnels/tunnel", "--content", "config")
    return [entry["name"] for entry in json.loads(reply).get("ietf-te:tunnel", [])]


def foresee(pced, file, *options):
    result = run(pced, "--json", "apply", file, "--dry-run", *options)
    assert result.returncode < 2, result.stderr
    forecast = json.loads(result.stdout)["pced-restconf:dry-run"].get("forecast", {})
    assert result.returncode == (forecast.get("no-path", 0) > 0)
    return forecast.get("lsp", [])


def places(router):
    return {name: router.nodes(lsp) for name, lsp in router.lsps.items()}


def apply_as_foreseen(pced, router, file, *options):
    """Returns the outcomes by name."""
    expected = places(router)
    lines = foresee(pced, file, *options)
    assert router.serve() == []
    for line in lines:
        assert line.get("from", "").replace(" > ", "") == expected.get(line["name"], "")
        if line["outcome"] == "removed":
            del expected[line["name"]]
        elif line["outcome"] in ("set-up", "moved", "replaced"):
            expected[line["name"]] = line["to"].replace(" > ", "")
    pced.pcectl("apply", file, *options)
    router.serve()
    assert places(router) == expected
    return {line["name"]: line["outcome"] for line in lines}


def test_a_dry_run_in_words(pced, write):
    router = head_end(pced)
    assert pced.pcectl("apply", write(tunnels(tunnel("a", bandwidth=100), tunnel("b")))) == (
        "+ tunnel a\n+ tunnel b\nCreated 2, changed 0 and deleted 0.\n")
    router.serve()
    file = write(tunnels(tunnel("a", path("p", avoid="B"), bandwidth=200),
                         tunnel("c/d", bandwidth=10 ** 6)))
    result = run(pced, "apply", file, "--dry-run", "--replace")
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert result.returncode == 1 and names(pced) == ["a", "b"] and router.serve() == []
    assert {"~ tunnel a", "te-bandwidth/generic: 800 bit/s -> 1.6 kbit/s", "- tunnel b",
            "+ tunnel c/d", "Would create 1, change 1 and delete 1.", "b removed A > B > D - -",
            "LSPs: 0 to set up, 1 to move, 1 to remove, 1 with no path."} <= set(lines)
    assert any(line.startswith("a moved A > B > D A > C > D ") for line in lines)
    assert any(line.startswith("c/d no-path - - ") and "bit/s" in line for line in lines)


def test_tunnels_compete_for_bandwidth_as_they_then_do(pced, write):
    router = head_end(pced)
    big = [tunnel(name, bandwidth=700) for name in "abcd"]
    assert apply_as_foreseen(pced, router, write(tunnels(*big))) == {
        "a": "set-up", "b": "set-up", "c": "set-up", "d": "no-path"}
    assert apply_as_foreseen(pced, router, write(tunnels(tunnel("b", bandwidth=900)))) == {}
    assert apply_as_foreseen(pced, router, write(tunnels(tunnel("c", bandwidth=5000)))) == {
        "c": "no-path"}
    assert apply_as_foreseen(pced, router, write(tunnels(*big[1:])), "--replace") == {
        "a": "removed", "d": "set-up"}
    assert apply_as_foreseen(pced, router, write(tunnels(tunnel("e", bandwidth=700), *big[2:])),
                             "--replace") == {"b": "removed", "e": "set-up"}


def test_protection_replacement_and_disabling(pced, write):
    router = head_end(pced)
    protected = tunnel("t", path("p"), secondaries=[path("s", disjointness="node")],
                       protection={"protection-type": te("lsp-protection-1-for-1")})
    assert apply_as_foreseen(pced, router, write(tunnels(protected))) == {
        "t": "set-up", "t~protect": "set-up"}
    assert apply_as_foreseen(pced, router, write(tunnels(tunnel("t", ends="AE"))), "--replace") == {
        "t": "replaced", "t~protect": "removed"}
    assert apply_as_foreseen(pced, router, write(tunnels(
        tunnel("u", admin_state=te("tunnel-admin-state-down"))))) == {"u": "computed"}
    assert apply_as_foreseen(pced, router, write({"ietf-te:te": {"enable": False}})) == {
        "t": "removed"}


def test_a_named_constraint_moves_its_users(pced, write):
    router = head_end(pced)
    pced.pcectl("constraint", "set", "c", "--avoid", "E")
    pced.pcectl("apply", write(tunnels(tunnel("user", path("p", named_path_constraint="c")),
                                       tunnel("other"))))
    router.serve()
    file = write({"ietf-te:named-path-constraints": {
        "named-path-constraint": [path("c", avoid="B")]}})
    assert apply_as_foreseen(pced, router, file, "--replace") == {"user": "moved"}


def test_random_edits_come_as_foreseen(pced, write):
    router, chance, seen = head_end(pced), random.Random(6), set()
    wanted = {"z": tunnel("z")}
    apply_as_foreseen(pced, router, write(tunnels(*wanted.values())))
    for _ in range(20):
        name = chance.choice("abcd")
        wanted[name] = tunnel(name, path("p", avoid=chance.choice(["", "B", "C", "BC"])),
                              bandwidth=chance.choice([100, 400, 700]))
        if chance.random() < 0.2:
            del wanted[name]
        outcomes = apply_as_foreseen(pced, router, write(tunnels(*wanted.values())), "--replace")
        seen |= set(outcomes.values())
    assert {"set-up", "moved", "removed"} <= seen


XML = b"""<?xml version="1.0"?><!-- <te> -->
<tunnels xmlns="urn:ietf:params:xml:ns:yang:ietf-te"><tunnel><name>t</name></tunnel></tunnels>"""
CBOR = b"\xa1\x6aietf-te:te\xa1\x67tunnels\xa1\x66tunnel\x81\xa1\x64name\x61t"
PATCH = {"ietf-yang-patch:yang-patch": {"patch-id": "p", "edit": [
    {"edit-id": "1", "operation": "create", "target": "/ietf-te:te/tunnels/tunnel=t",
     "value": {"ietf-te:tunnel": [{"name": "t"}]}}]}}


def test_each_form_of_a_file(pced, write):
    for content in (XML, CBOR, gzip.compress(XML), {"ietf-te:tunnel": [{"name": "t"}]},
                    {"ietf-restconf:data": tunnels({"name": "t"})}, PATCH):
        assert pced.pcectl("apply", write(content)).startswith("+ tunnel t\n")
        if content is not PATCH:
            assert pced.pcectl("apply", write(content)) == "Nothing has changed.\n"
            pced.pcectl("tunnel", "delete", "t")
    assert "exists" in pced.pcectl("apply", write(PATCH), status=2)


def test_repairs_are_told_and_a_bad_file_changes_nothing(pced, write, tmp_path):
    file = write(tunnels(tunnel("good", color="5")))
    assert f"warning: {file}" in run(pced, "apply", file).stderr
    complaint = pced.pcectl("apply", write(tunnels(tunnel("next"), tunnel("bad", colour=1))),
                            status=2)
    assert f"{file}:1" in complaint and 'did you mean "color"' in complaint
    for content, options, words in (
            (b"", [], "empty"), (b"a: b", [], "JSON, XML or CBOR"), (b"\xa1", [], "expected te"),
            (gzip.compress(XML)[:-9], [], "cut short"), ({"tunel": []}, [], 'begins with "tunel"'),
            ({"ietf-te:input": {}}, [], "pcectl compute"), (PATCH, ["--replace"], "leave out"),
            ({"tunnel": []}, ["--replace"], "needs a container"),
            (XML, ["--wait", "--dry-run"], "nothing to --wait"), (XML, ["--timeout=1s"], "--wait")):
        assert words in pced.pcectl("apply", write(content), *options, status=2)
    assert "No such file" in pced.pcectl("apply", tmp_path / "none", status=2)
    assert names(pced) == ["good"]


def test_it_waits_for_the_router_and_shows_progress(pced, write):
    router = head_end(pced)
    terminal, line = pty.openpty()
    with subprocess.Popen([pced.command[0].with_name("pcectl"), "apply", "--wait",
                           write(tunnels(tunnel("t")))], env=pced.environment, text=True,
                          stdout=subprocess.PIPE, stderr=line) as process:
        os.close(line)
        wait_until(lambda: b"0 of 1 tunnels settled" in os.read(terminal, 4096), "progress")
        assert process.poll() is None and router.serve() == ["+t ABD"]
        assert process.communicate(timeout=60)[0].endswith("All has settled.\n")
    os.close(terminal)
    assert process.returncode == 0

    complaint = pced.pcectl("apply", write(tunnels(tunnel("u", bandwidth=10 ** 6))), "--wait",
                            status=1)
    assert "tunnel u is not up (no-path)" in complaint and "\r" not in complaint
    complaint = pced.pcectl("apply", write(tunnels(tunnel("v"))), "--wait", "--timeout", "1ms",
                            status=1)
    assert "the time is up" in complaint and "1 of 1 tunnels" in complaint


def test_the_tunnel_commands_foresee_and_say_what_to_do(pced):
    router = head_end(pced)
    assert "A > C > D" in pced.pcectl("tunnel", "create", "t", "A", "D", "--avoid=B", "--dry-run")
    assert "t; see pcectl tunnel list" in pced.pcectl("tunnel", "delete", "t", status=1)
    pced.pcectl("tunnel", "create", "t", "A", "D")
    assert router.serve() == ["+t ABD"]
    assert "1 to remove" in pced.pcectl("tunnel", "delete", "t", "--dry-run")
    assert router.serve() == [] and names(pced) == ["t"]

    terminal, line = pty.openpty()
    subprocess.run([pced.command[0].with_name("pcectl"), "tunnel", "create", "u", "A", "Typo"],
                   env=pced.environment, stdout=line, check=True, timeout=60)
    os.close(line)
    assert os.read(terminal, 4096).startswith((b"u: no-path; ", b"u: waiting"))
    os.close(terminal)


def test_a_long_forecast_is_counted_whole_and_may_be_cut_off(pced, write):
    file = write(tunnels(*(tunnel(f"t{i}") for i in range(1200))))
    text = pced.pcectl("apply", file, "--dry-run")
    assert "and 200 more\n" in text and "LSPs: 1200 to set up" in text
    searches = pced.gauge("pced_computation_seconds_count")
    with subprocess.Popen([pced.command[0].with_name("pcectl"), "apply", file, "--dry-run"],
                          env=pced.environment, stdout=subprocess.DEVNULL):
        wait_until(lambda: pced.gauge("pced_computation_seconds_count") > searches, "its start")
        assert pced.stop() == 0


def test_an_edit_of_the_topology(pced, write):
    router = head_end(pced)
    pced.pcectl("apply", write(tunnels(tunnel("big", bandwidth=700), tunnel("small", bandwidth=100),
                                       tunnel("far", path("p", via="E")))))
    router.serve()
    narrow = write(pced.network.change("BD", capacity=500).document())
    assert apply_as_foreseen(pced, router, narrow) == {"big": "moved"}
    assert pced.pcectl("apply", narrow) == "Nothing has changed.\n"
    assert "~ link AE\n" in pced.pcectl("apply", write(pced.network.change("AE", te=31).document()))
    assert "3.2 kbit/s" in pced.pcectl("topology", "show", "--link", "BD")

    router.report(Lsp(500, pced.network.hops("ABD"), name="theirs"))
    router.serve()
    pced.pcectl("link", "down", "A", "E")
    router.serve()
    lines = foresee(pced, write(pced.network.remove("BD").document()), "--replace")
    assert {(line["name"], line["outcome"], line.get("to")) for line in lines} == {
        ("small", "moved", "A > C > D"), ("theirs", "moved", "A > C > D")}
    assert router.serve() == []
