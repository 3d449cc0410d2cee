"""Flexible algorithms and SRv6, from a topology file to pcectl path."""

import json
import re
import shlex
import subprocess

import pytest

from support.ladder import CONTAINER, SIDS, Ladder
from support.network import L3, SR, TE, host_prefix


@pytest.fixture
def ladder():
    return Ladder()


@pytest.fixture
def path(programs, ladder, tmp_path):
    return lambda flags: subprocess.run(
        [programs / "pcectl", "path", "A", "F", *flags.split(), "--topology",
         ladder.write(tmp_path / "ladder.json")], capture_output=True, text=True, timeout=60)


@pytest.fixture
def segments(path):
    """The labels or SIDs from A to F, or None."""
    def compute(flags):
        run = path(flags + " --json")
        assert run.returncode in (0, 1), run.stderr
        if run.returncode:
            return None
        return [hop.get("sid") or hop["label"] for hop in json.loads(run.stdout)["segments"]]

    return compute


def test_the_manual_shows_what_its_commands_print(programs, source):
    blocks = re.findall(r"```console\n(.*?)```", (source / "docs/segment-routing.md").read_text(),
                        re.S)
    examples = re.findall(r"^\$ pcectl (.*)\n((?:[^$].*\n|\n)*)", "".join(blocks), re.M)
    assert len(examples) >= 4
    for command, output in examples:
        run = subprocess.run([programs / "pcectl", *shlex.split(command)], cwd=source,
                             capture_output=True, text=True, timeout=60)
        assert run.stdout + run.stderr == output


@pytest.mark.parametrize("flags, expected", [
    ("--sr", [16002, 16003, 16005, 20004, 16006]),
    ("--sr --algorithm 128", [16806]),
    ("--sr --algorithm 129", [16906]),
    ("--sr --algorithm 130", None),
    ("--sr --algorithm 129 --exclude-node D --exclude-node B", None),
    ("--sr --prefer-algorithm 129 --exclude-node D --exclude-node B", [16003, 16006]),
    ("--srv6", SIDS),
    ("--srv6 --algorithm 128", ["3fff:128:6::"]),
    ("--srv6 --algorithm 129", None),
    ("--srv6 --msd 1", ["3fff:0:6::"]),
    ("--srv6 --msd 1 --max-te 50", None),
    ("--usid --msd 1 --max-te 50", [CONTAINER])])
def test_each_kind_of_list(segments, flags, expected):
    assert segments(flags) == expected


@pytest.mark.parametrize("priority, has_path", [(127, True), (128, False), (129, False)])
def test_the_priority_and_then_the_router_id_elect_the_definition(segments, ladder, priority,
                                                                  has_path):
    ladder.define("B", 128, priority=priority, include_all=[7])
    assert segments("--sr --algorithm 128") == ([16806] if has_path else None)


@pytest.mark.parametrize("rule, nodes_to_avoid", [
    (dict(exclude_any=[0]), "--exclude-node B"), (dict(exclude_srlg=[9]), "--exclude-node B"),
    (dict(include_any=[0]), ""), (dict(calculation_type=2), "")])
def test_a_definition_prunes_links(segments, ladder, rule, nodes_to_avoid):
    ladder.links["CE"][TE + "te"]["te-link-attributes"]["te-srlgs"] = {"value": [9]}
    assert segments("--sr --algorithm 128 " + nodes_to_avoid)
    ladder.define("A", 128, **rule)
    assert segments("--sr --algorithm 128 " + nodes_to_avoid) is None


def test_a_router_that_takes_no_part_is_not_crossed(segments, ladder):
    ladder.nodes["C"]["pced:algorithms"] = [129]
    assert segments("--sr --algorithm 128") == [16806]
    assert segments("--sr --algorithm 128 --via C") is None


def test_an_anycast_sid_serves_where_a_router_has_none_of_its_own(path, segments, ladder):
    flags = "--sr --exclude-node B --exclude-node D --msd 2"
    for name in "CE":
        del ladder.nodes[name]["prefix"][1][SR]
    del ladder.links["AC"][L3 + "l3-link-attributes"][SR]
    assert segments(flags) is None
    for name in "EF":
        ladder.nodes[name]["prefix"].append(host_prefix("192.0.2.100/32", 100))
    assert segments(flags) == [16100, 20006]
    assert json.loads(path(flags + " --json").stdout)["segments"][0]["anycast"] == ["E", "F"]
    assert "to the nearest of E, F, by the IGP" in path(flags).stdout


def test_a_sid_that_is_not_micro_ends_its_container(segments, ladder):
    for link in ladder.links.values():
        del link[L3 + "l3-link-attributes"]["pced:srv6"]
    assert segments("--usid") == ["3fff:0:2:3:5:4:6:0"]
    ladder.end_sid("C")["behavior"] = 1
    assert segments("--usid") == ["3fff:0:2::", "3fff:0:3::", "3fff:0:5:4:6::"]
    ladder.end_sid("C")["structure"]["argument"] = 0  # now it fits behind B's
    assert segments("--usid") == ["3fff:0:2:3::", "3fff:0:5:4:6::"]


@pytest.mark.parametrize("depths", [
    {"max-h-encaps": 2}, {"max-segments-left": 1}, {"max-end-pop": 2}])
def test_each_depth_binds(segments, ladder, depths):
    for node in ladder.nodes.values():
        node["pced:srv6"]["msds"] = depths
    assert len(segments("--srv6")) == 2
    assert segments("--usid") == [CONTAINER]


@pytest.mark.parametrize("fault, words", [
    ({"sid": "3fff:9::"}, "it lies in no locator"),
    ({"sid": "3fff:0:5:1::"}, "it lies in another node's locator"),
    ({"behavior": 5}, "End.X is for a link"),
    ({"behavior": 60000}, "its behaviour is none of"),
    ({"structure": {"block": 128, "node": 16}}, "more than 128 bits")])
def test_an_unsound_sid_is_named_and_not_used(segments, ladder, topology, fault, words):
    ladder.end_sid("F").update(fault)
    warning, = topology.json("check", ladder.document)["warnings"]
    assert "node F: SID" in str(warning) and words in str(warning)
    assert segments("--srv6") is None
