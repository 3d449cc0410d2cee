"""pcectl path on a topology file."""

import json
import subprocess

import pytest

from support.network import Network, zigzag

GIGABIT = 125_000_000
NOT_FOUND = "path-computation-error-path-not-found"


@pytest.fixture
def network(network):
    """Through B for the TE metric, C for the IGP's, E for delay, and directly for hops."""
    network.change("AB", "BD", igp=50, delay=4000, capacity=GIGABIT, groups=0b001, srlgs=[7])
    network.change("AC", "CD", delay=2000, capacity=10 * GIGABIT, groups=0b011)
    network.change("AE", "ED", delay=400, capacity=100 * GIGABIT, groups=1 << 40 | 0b110)
    network["D"].name = "Dublin"
    return network.join("AD", te=500, igp=500, delay=9000)


@pytest.fixture
def pcectl(programs):
    return lambda *words: subprocess.run([programs / "pcectl", *words], capture_output=True,
                                         text=True, timeout=60)


@pytest.fixture
def path(pcectl, network, tmp_path):
    return lambda line, on=network: pcectl("path", *line.split(), "--topology",
                                           on.write(tmp_path / "network.json"))


def parsed(run, status=0):
    assert (run.returncode, run.stderr) == (status, "")
    return json.loads(run.stdout)


def test_text_gives_the_nodes_the_costs_and_the_hops(path, network):
    run = path("A D")
    lines = run.stdout.splitlines()
    assert (run.returncode, run.stderr) == (0, "")
    assert lines[:2] == ["A > B > Dublin", "TE metric 20, IGP metric 100, hop count 2, delay 8 ms"]
    assert [line.split()[0] for line in lines[3:]] == network.hops("ABD")


def test_json_gives_the_same(path):
    assert parsed(path("A D --json")) == {
        "nodes": ["A", "B", "D"], "links": ["AB", "BD"], "ecmp": False,
        "metrics": {"te": 20, "igp": 100, "hops": 2, "delay": 8000},
        "ero": [{"address": "10.1.1.2", "node": "B", "link": "AB"},
                {"address": "10.1.2.4", "node": "D", "link": "BD"}]}


def test_json_may_come_before_the_command(pcectl, network, tmp_path):
    run = pcectl("--json", "path", "A", "D", "--topology", network.write(tmp_path / "n.json"))
    assert parsed(run)["links"] == ["AB", "BD"]


@pytest.mark.parametrize("name", ["Dublin", "10.0.0.4", "10.0.1.4", "10.0.2.4", "10.1.4.4"])
def test_a_node_goes_by_its_name_or_any_address(path, name):
    assert parsed(path(f"A {name} --json"))["nodes"] == list("ABD")


@pytest.mark.parametrize("options, nodes", [
    ("--metric igp", "ACD"),
    ("--metric delay", "AED"),
    ("--metric hops", "AD"),
    ("--bandwidth 1G", "ABD"),
    ("--bandwidth 1001M", "ACD"),
    ("--bandwidth 10.5G", "AED"),
    ("--exclude-any 1", "AED"),
    ("--include-any 0x6", "ACD"),
    ("--include-all 0x6", "AED"),
    ("--include-any 0x10000000000", "AED"),
    ("--exclude-node B --exclude-node 10.0.0.3", "AED"),
    ("--exclude-link BD", "ACD"),
    ("--exclude-link DB", "ABD"),
    ("--exclude-link 10.1.2.4", "ACD"),
    ("--exclude-srlg 7", "ACD"),
    ("--metric delay --max-te 40", "ACD"),
    ("--max-igp 99", "ACD"),
    ("--max-hops 1", "AD"),
    ("--max-delay 4ms", "ACD"),
    ("--max-delay 3999us", "AED"),
    ("--max-delay 4ms --max-delay 1s", "ACD"),
])
def test_each_option_steers_the_path(path, options, nodes):
    assert parsed(path(f"A D --json {options}"))["nodes"] == list(nodes)


def test_bandwidth_is_asked_at_the_priority(path, network):
    network.change("AB", unreserved=[GIGABIT] * 4 + [0] * 4)
    assert parsed(path("A D --json --bandwidth 1M --priority 3"))["nodes"] == list("ABD")
    assert parsed(path("A D --json --bandwidth 1M --priority 4"))["nodes"] == list("ACD")


def test_sr_gives_labels_within_the_msd(path):
    network = zigzag(3)
    labels = [hop["label"] for hop in parsed(path("A D --json --sr", on=network))["segments"]]
    assert labels == [link.label for link in network.along("ABCD")]
    assert parsed(path("A D --json --msd 2", on=network))["segments"] == [
        {"label": 16004, "node": "D"}]


def test_network_chooses_between_files_that_hold_both_ends(pcectl, network, tmp_path):
    files = ["--topology", network.write(tmp_path / "a.json", "old"),
             "--topology", Network(AF=1, FD=1).write(tmp_path / "b.json", "new")]
    for name, nodes in ("old", "ABD"), ("new", "AFD"):
        run = pcectl("--json", "path", "A", "D", *files, "--network", name)
        assert json.loads(run.stdout)["nodes"] == list(nodes)


@pytest.mark.parametrize("line, identity, word", [
    ("A D --bandwidth 101G", NOT_FOUND, "101 Gbit/s"),
    ("A D --max-delay 799us", NOT_FOUND, "delay"),
    ("Oslo D", "path-computation-error-source-unknown", "Oslo"),
    ("A 10.9.9.9", "path-computation-error-destination-unknown", "10.9.9.9"),
])
def test_no_path_is_explained_and_exits_1(path, line, identity, word):
    result, text = parsed(path(line + " --json"), status=1), path(line)
    assert result["error"] == identity and word in result["message"]
    assert (text.returncode, text.stdout) == (1, f"{identity}: {result['message']}\n")


@pytest.mark.parametrize("line, blamed", [
    ("A", "destination"),
    ("A D E", "destination"),
    ("A D --colour red", "--colour"),
    ("A D --metric cost", "--metric"),
    ("A D --bandwidth fast", "--bandwidth"),
    ("A D --bandwidth -1G", "--bandwidth"),
    ("A D --priority 8", "--priority"),
    ("A D --max-delay 5kg", "--max-delay"),
    ("A D --exclude-any 0xZ", "--exclude-any"),
    ("A D --exclude-node Oslo", "Oslo"),
    ("A D --exclude-link XY", "XY"),
    ("A D --yang-dir no-such-folder", "no-such-folder"),
    ("A D --topology no-such-file", "no-such-file"),
])
def test_bad_usage_is_named_and_exits_2(path, line, blamed):
    run = path(line)
    assert (run.returncode, run.stdout) == (2, "")
    assert blamed in run.stderr


@pytest.mark.parametrize("words, text", [(["--help"], "topology ..."), (["--version"], "pcectl"),
                                         (["path", "--help"], "--bandwidth")])
def test_help_and_version_exit_0(pcectl, words, text):
    run = pcectl(*words)
    assert run.returncode == 0 and text in run.stdout


@pytest.mark.parametrize("words, text", [([], "Usage"), (["route"], "route")])
def test_a_missing_or_unknown_command_exits_2(pcectl, words, text):
    run = pcectl(*words)
    assert run.returncode == 2 and text in run.stderr
