"""The bundled topologies are valid, current, and as docs/examples/README.md describes them."""

import json
import re
import subprocess
import sys
from collections import defaultdict

import pytest

TE = "ietf-te-topology:"


@pytest.fixture(scope="module")
def examples(source):
    return source / "docs/examples"


def nodes_and_links(text):
    (network,) = json.loads(text)["ietf-network:networks"]["network"]
    return network["node"], network["ietf-network-topology:link"]


def ends(link):
    """Both ends, each as (node, termination point)."""
    return tuple(link["source"].values()), tuple(link["destination"].values())


def is_connected(names, links):
    neighbours = defaultdict(set)
    for (near, _), (far, _) in map(ends, links):
        neighbours[near].add(far)
    unreached = set(names)
    frontier = [unreached.pop()]
    while frontier:
        found = neighbours[frontier.pop()] & unreached
        unreached -= found
        frontier += found
    return not unreached


def test_europe_is_what_its_script_prints(examples):
    printed = subprocess.check_output([sys.executable, examples / "make_europe.py"], text=True)
    assert printed.splitlines() == (examples / "europe.json").read_text().splitlines()


@pytest.mark.parametrize("name", ["europe.json", "ladder.json", "triangle.json"])
class TestEachExample:
    def test_is_valid(self, source, examples, name):
        modules = sorted(source.glob("yang/modules/*.yang"))
        result = subprocess.run(["yanglint", "-D", "-ii", "-e", *modules, examples / name],
                                capture_output=True, text=True)
        assert (result.returncode, result.stderr) == (0, "")

    def test_joins_each_port_to_one_other_both_ways(self, examples, name):
        nodes, links = nodes_and_links((examples / name).read_text())
        ports = [(node["node-id"], port["tp-id"])
                 for node in nodes for port in node["ietf-network-topology:termination-point"]]
        pairs = [ends(link) for link in links]
        assert sorted(near for near, _ in pairs) == sorted(ports)
        assert set(pairs) == {(far, near) for near, far in pairs}

    def test_uses_no_address_twice(self, examples, name):
        addresses = re.findall(r':te-(?:node|tp)-id": ([^,}]+)', (examples / name).read_text())
        assert len(set(addresses)) == len(addresses) > 0

    def test_survives_the_loss_of_any_node(self, examples, name):
        nodes, links = nodes_and_links((examples / name).read_text())
        names = {node["node-id"] for node in nodes}
        assert [lost for lost in names if not is_connected(names - {lost}, links)] == []


def test_the_documented_command_fails_one_connection(examples):
    script = re.search(r"^sed -E '(.*)' europe", (examples / "README.md").read_text(), re.M)[1]
    _, links = nodes_and_links(
        subprocess.check_output(["sed", "-E", script, examples / "europe.json"]))
    down = [link["link-id"] for link in links if link[TE + "te"]["oper-status"] != "up"]
    assert down == ["Paris-Lyon", "Lyon-Paris"]


def test_the_documented_srlgs_are_those_of_the_file(examples):
    rows = re.findall(r"^\| (1\d\d) \| .* \| (.*) \|$", (examples / "README.md").read_text(), re.M)
    _, links = nodes_and_links((examples / "europe.json").read_text())
    members = defaultdict(list)
    for link in links[::2]:
        for srlg in link[TE + "te"]["te-link-attributes"].get("te-srlgs", {}).get("value", ()):
            members[srlg].append(link["link-id"])
    assert members == {int(srlg): names.split(", ") for srlg, names in rows}
