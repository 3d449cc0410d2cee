"""pcectl topology check, on files of our own and on the public examples."""

import csv
import json
import re
import subprocess

import pytest


@pytest.fixture
def pcectl(programs):
    def run(*arguments):
        command = [programs / "pcectl", *arguments]
        return subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)

    return run


@pytest.fixture
def write(tmp_path):
    """Writes a network of two nodes, a link each way and a link to nowhere."""

    def write_network(name, **members):
        source = {"source-node": "a"}
        network = {
            "network-id": name,
            "node": [{"node-id": "a"}, {"node-id": "b"}],
            "ietf-network-topology:link": [
                {"link-id": "a-b", "source": source, "destination": {"dest-node": "b"}},
                {"link-id": "b-a", "source": {"source-node": "b"},
                 "destination": {"dest-node": "a"}},
                {"link-id": "a-", "source": source},
            ],
            **members,
        }
        path = tmp_path / f"{name}.json"
        path.write_text(json.dumps({"ietf-network:networks": {"network": [network]}}))
        return path

    return write_network


def test_json_counts_all_files_and_open_ended_links(pcectl, write):
    files = write("east"), write("west")
    for arguments in (("--json", "topology", "check"), ("topology", "check", "--json")):
        result = pcectl(*arguments, *files)
        assert (result.returncode, result.stderr) == (0, "")
        assert json.loads(result.stdout) == {"networks": 2, "nodes": 4, "links": 6, "warnings": []}


def test_text_has_the_warnings_and_the_counts(pcectl, write):
    path = write("east", **{"\x1b[2J": 1})
    result = pcectl("topology", "check", path)
    assert result.returncode == 0
    assert result.stdout.splitlines() == [
        f'warning: {path}:1: skipped: unknown member "\\x1b[2J" in "network"',
        "1 network, 2 nodes, 3 links (1 open-ended, which no path uses)",
    ]


def test_json_says_how_many_warnings_are_left_out(pcectl, write):
    paths = [write(f"east{i}", unknown=1) for i in range(250)]
    warnings = json.loads(pcectl("--json", "topology", "check", *paths).stdout)["warnings"]
    assert warnings[200:] == ["and 50 more"]


def test_one_bad_file_fails_the_check(pcectl, write):
    bad = write("west", node=[{"node-di": "a"}])
    result = pcectl("--json", "topology", "check", write("east"), bad)
    assert (result.returncode, result.stdout) == (2, "")
    assert f"{bad}:1: /ietf-network:networks/network[network-id='west']/node: " in result.stderr
    assert 'did you mean "node-id"?' in result.stderr


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ([], "needs a command"),
        (["verify"], "unknown command"),
        (["check"], "needs a file"),
        (["check", "--colour", "x"], "--colour"),
        (["check", "/nonexistent/t.json"], "/nonexistent/t.json: No such file"),
        (["check", "/"], "Is a directory"),
        (["check", "--yang-dir", "/nonexistent/yang", "x"], "/nonexistent/yang"),
    ],
)
def test_bad_usage(pcectl, arguments, cause):
    result = pcectl("topology", *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_help(pcectl):
    result = pcectl("topology", "check", "--help")
    assert result.returncode == 0
    assert "--yang-dir" in result.stdout


def test_yang_dir_makes_a_module_known(pcectl, write, tmp_path):
    for module in ("acme", "zenith"):
        (tmp_path / f"{module}.yang").write_text(
            f'module {module} {{ namespace "urn:{module}"; prefix {module};'
            "  import ietf-network { prefix nw; }"
            '  augment "/nw:networks/nw:network" { leaf floor { type uint8; } } }'
        )

    def check(members):
        return pcectl("topology", "check", "--yang-dir", tmp_path, write("east", **members))

    assert check({"acme:floor": 3}).stdout.startswith("1 network")
    assert "acme:floor: bad value 300" in check({"acme:floor": 300}).stderr
    assert 'several modules define "floor"' in check({"floor": 3}).stderr


def test_the_valid_example_needs_no_repair(pcectl, shared):
    result = pcectl("--json", "topology", "check", shared / "yang/examples/topology.json")
    oneway = ["link A-B has no reverse: no link leads from B to A"]
    assert json.loads(result.stdout) == {"networks": 1, "nodes": 2, "links": 1, "warnings": oneway}


def test_a_file_of_tunnels_is_no_topology(pcectl, tmp_path):
    file = tmp_path / "tunnels.json"
    file.write_text(json.dumps({"ietf-te:te": {"tunnels": {"tunnel": [{"name": "t"}]}}}))
    result = pcectl("topology", "check", file)
    assert result.returncode == 2 and "pcectl apply" in result.stderr


def test_public_examples(pcectl, shared):
    with open(shared / "instances/MANIFEST.tsv", newline="", encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE))
    loaded = 0
    for row in rows:
        result = pcectl("--json", "topology", "check", shared / "instances" / row["file"])
        broken = re.match(r"not JSON \(.*line (\d+)\)", row["quirks"])
        if row["file"] == "teas-named-path-constraints.json":
            assert result.returncode == 0 and "skipped: te/tunnels" in result.stdout
        elif row["kind"] != "topology":
            assert result.returncode == 2, row["file"]
        elif broken:
            assert result.returncode == 2, row["file"]
            assert re.search(rf"{row['file']}:{broken[1]}: .*not JSON: \w", result.stderr)
        else:
            assert result.returncode == 0, result.stderr
            counts = json.loads(result.stdout)
            for what in ("networks", "nodes", "links"):
                assert counts[what] == int(row[what]), row["file"]
            loaded += 1
    assert loaded > 0


def test_a_file_may_name_its_groups_and_srlgs(programs, network, tmp_path):
    def check(*positions):
        groups = [{"name": "red", "bit-position": position} for position in positions]
        file = tmp_path / "named.json"
        file.write_text(json.dumps({**network.document(), "ietf-te:te": {"globals": {
            "named-admin-groups": {"named-admin-group": groups}}}}))
        return subprocess.run([programs / "pcectl", "topology", "check", file],
                              capture_output=True, text=True)

    assert check(3).returncode == 0 and "ietf-te" not in check(3).stdout + check(3).stderr
    assert "already defined" in check(3, 4).stderr
