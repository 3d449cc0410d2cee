"""pcectl topology show and diff, as people and scripts read them."""

import re

import pytest

from support.whole_model import LINKS, TE, document, link, node, rate, whole_model


def pair(attributes=None, nodes=(), links=()):
    return document({"network-id": "net", "node": [node("A"), node("B"), *nodes],
                     LINKS: [link("AB", "A", "B", attributes), *links]})


def facts_in(text):
    """Each fact with its value.  The title of a part goes before the facts that are under it."""
    facts, part = set(), ""
    for line in text.splitlines()[1:]:
        fact, *value = re.split(r"  +", line.strip())
        if value:
            facts.add((f"{part} {fact}" if line.startswith("    ") else fact, *value))
        else:
            part = fact
    return facts


def test_tables_have_units_and_no_empty_columns(topology):
    attributes = {"te-delay-metric": 5000, "max-link-bandwidth": rate(1_250_000_000)}
    result = topology("show", pair(attributes, [node("Zürich")], [link("out", "Zürich")]))
    assert result.stdout.splitlines() == [
        "network net: 3 nodes, 2 links",
        "",
        "node    state",
        "A       up",
        "B       up",
        "Zürich  up",
        "",
        "link  from    to  state  TE metric  IGP metric  delay  bandwidth  unused",
        "AB    A       B   up     1          1           5 ms   10 Gbit/s  -",
        "out   Zürich  -   up     1          1           -      -          open-ended"]


@pytest.mark.parametrize("name", ["core/A", "paris", "192.0.2.1", "198.51.100.1"])
def test_all_about_a_node(topology, name):
    result = topology("show", whole_model(), "--node", name)
    assert result.stdout.startswith("node A of network core\n")
    assert facts_in(result.stdout) >= {
        ("name", "Paris"), ("SRGB", "16000-16999, 20000-20999"), ("node SID", "index 10"),
        ("domain", "64496"), ("position", "48.8566, 2.3522"), ("port c: unnumbered id", "3"),
        ("matrix entry 7: from", "b"), ("matrix entry 7: bandwidth", "1 Gbit/s"),
        ("tunnel point AAAB: local link b: labels in", "1-80"),
        ("source isis 1: name", "paris-1"), ("template router: priority", "1")}


@pytest.mark.parametrize("name, facts", [
    ("A-B", {("admin groups", "0, 2, 32"), ("SRLGs", "100, 200"), ("measured: loss", "0.003%"),
             ("bandwidth", "5 Gbit/s"), ("bandwidth at priorities 0-3", "10 Gbit/s"),
             ("largest LSP", "2 Gbit/s"),
             ("underlay: hop 1", "TE node 192.0.2.201, loose"),
             ("labels", "100, 104, 106, 108"), ("source ospfv2 1: TE metric", "99"),
             ("other adjacency SID", "local index 7, protected")}),
    ("B-C", {("component 1: bandwidth", "4 Gbit/s"), ("component 2: bandwidth", "16 Gbit/s")}),
    ("B-C/1", {("unused", "bundle member"), ("part of", "B-C")}),
    ("core/C-A", {("shared bandwidth", "1 Gbit/s")}),
])
def test_all_about_a_link(topology, name, facts):
    assert facts_in(topology("show", whole_model(), "--link", name).stdout) >= facts


def test_json_and_the_choice_of_a_network(topology):
    elements = topology.json("show", whole_model(), "--network", "optical")["elements"]
    assert [(each["kind"], each["id"]) for each in elements] == [
        ("network", "optical"), ("node", "X"), ("node", "Y"),
        ("link", "X-Y"), ("link", "Y-X"), ("link", "up")]
    assert topology.json("show", pair(), "--node", "A") == {"elements": [
        {"kind": "node", "network": "net", "id": "A", "facts": [{"fact": "state", "value": "up"}]}]}


def test_diff_says_what_was_added_removed_and_changed(topology):
    old = pair({"te-default-metric": 10, "te-delay-metric": 800}, [node("C")])
    new = pair({"te-default-metric": 20, "te-srlgs": {"value": [7]}}, [node("D")])
    result = topology("diff", old, new)
    assert result.returncode == 1
    assert result.stdout.splitlines() == [
        "removed node C", "  - state: up", "added node D", "  + state: up",
        "changed link AB", "  + SRLGs: 7", "  ~ TE metric: 10 -> 20", "  - delay: 800 us"]
    assert topology.json("diff", old, new, status=1)["differences"][2] == {
        "change": "changed", "kind": "link", "network": "net", "id": "AB",
        "facts": [{"fact": "SRLGs", "new": "7"}, {"fact": "TE metric", "old": "10", "new": "20"},
                  {"fact": "delay", "old": "800 us"}]}


def test_diff_is_exact_to_the_byte(topology):
    old, new = (pair({"max-link-bandwidth": rate(50 * 10**9 + more)}) for more in (0, 1))
    assert "400 Gbit/s -> 400 Gbit/s (50000000001 bytes/s)" in topology("diff", old, new).stdout


def test_notation_and_repairs_make_no_difference(topology):
    old = pair({"te-default-metric": 10, "max-link-bandwidth": rate(1_250_000_000)})
    new = pair({"te-default-metric": "10", "max-resv-link-bandwidth": rate("0x1.2a05f2p30")})
    result = topology("diff", old, new["ietf-network:networks"])
    assert (result.returncode, result.stdout) == (0, "")
    assert topology("diff", "--strict", old, new).returncode == 2


def test_text_from_a_file_cannot_drive_the_terminal(topology):
    name = "a\nb\u009b2J"
    named = {TE + "te": {"te-node-attributes": {"name": name + "!"}}}
    odd = pair(nodes=[node(name, name, **named)])
    for arguments in (("show", odd), ("show", odd, "--node", name), ("diff", pair(), odd),
                      ("check", odd)):
        output = topology(*arguments).stdout
        assert "a\\x0ab" in output and "a\nb" not in output and "\u009b" not in output


@pytest.mark.parametrize("arguments, cause", [
    (["show", "/nonexistent"], "No such file"),
    (["show", pair(), "--node", "Z"], "there is no node 'Z'"),
    (["show", pair(), "--link", "Z"], "there is no link 'Z'"),
    (["show", pair(), "--network", "Z", "--node", "A"], "there is no network 'Z'"),
    (["show", pair(nodes=[node("xY"), node("Xy")]), "--node", "xy"], "several nodes"),
    (["show", pair(), "--node", "A", "--node", "B"], "--node is given twice"),
    (["show", pair(), "--yang-dir", "/nonexistent"], "/nonexistent"),
    (["diff", pair()], "needs two files"),
    (["diff", pair(), "/nonexistent"], "No such file"),
    (["diff", "--node", "A", pair(), pair()], "--node"),
])
def test_bad_usage(topology, arguments, cause):
    result = topology(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr
