"""pcectl topology convert, against yanglint's XML and cbor2's CBOR."""

import csv
import gzip
import json
import os
import subprocess
from decimal import Decimal

import cbor2
import pytest
from cbor2 import CBORTag

ENCODINGS = ("json", "xml", "cbor")
IETF = "urn:ietf:params:xml:ns:yang:"

EVERY_TYPE = """module kinds { yang-version 1.1; namespace "urn:kinds"; prefix k;
  import ietf-network { prefix nw; }
  identity metal; identity tin { base metal; }
  typedef flags { type bits { bit low; bit high { position 9; } bit far { position 32; } } }
  typedef mood { type enumeration { enum sad { value -3; } enum glad { value 4; } } }
  container kinds {
    leaf small { type int8; } leaf least { type int64; } leaf most { type uint64; }
    leaf price { type decimal64 { fraction-digits 3; } }
    leaf text { type string; } leaf truth { type boolean; } leaf mark { type empty; }
    leaf mood { type mood; } leaf flags { type flags; } leaf-list blob { type binary; }
    leaf metal { type identityref { base metal; } }
    leaf where { type instance-identifier { require-instance false; } }
    leaf-list mixed { ordered-by user;
      type union { type int8; type mood; type flags; type identityref { base metal; }
                   type string; } } }
  augment "/nw:networks/nw:network" { leaf floor { type uint8; } } }"""
WHERE = "/ietf-network:networks/network[network-id='a/b:c']/kinds:floor"
TEXT = "\n <é> & \"q\" \\ \t\r"
AS_JSON = {
    "small": -128, "least": str(-2**63), "most": str(2**64 - 1), "price": "-0.5", "text": TEXT,
    "truth": False, "mark": [None], "mood": "sad", "flags": "low high",
    "blob": ["/w==", "AAE=", "AAEC"], "metal": "kinds:tin", "where": WHERE,
    "mixed": [5, "glad", "low far", "kinds:tin", "no:identity"],
}
AS_CBOR = {
    **AS_JSON, "least": -2**63, "most": 2**64 - 1, "price": Decimal("-0.5"), "mark": None,
    "mood": -3, "flags": b"\x01\x02", "blob": [b"\xff", b"\0\1", b"\0\1\2"],
    "mixed": [5, CBORTag(44, "glad"), CBORTag(43, "low far"), CBORTag(45, "kinds:tin"),
              "no:identity"],
}


@pytest.fixture
def pcectl(programs):
    def run(*arguments, content=None):
        command = [programs / "pcectl", *arguments]
        return subprocess.run(command, input=content, capture_output=True, timeout=120)

    return run


@pytest.fixture
def convert(pcectl):
    """Gives the output; standard error must hold each of `says`, or be empty if that is ()."""
    def convert_content(content, to, *flags, says=None):
        result = pcectl("topology", "convert", "--to", to, *flags, "-", "-", content=content)
        assert result.returncode == 0, result.stderr
        assert says != () or not result.stderr, result.stderr
        for words in says or ():
            assert words in result.stderr.decode()
        return result.stdout

    return convert_content


@pytest.fixture
def yanglint(source, tmp_path):
    def validate(content, encoding, to, *modules):
        path = tmp_path / f"data.{encoding}"
        path.write_bytes(content)
        modules += tuple(sorted((source / "yang/modules").glob("*.yang")))
        # The first validates; the second prints without filling in defaults.
        for kind in ("data", "get"):
            result = subprocess.run(["yanglint", "-ii", "-e", "-t", kind, "-f", to, "-p",
                                     source / "yang/modules", *modules, path],
                                    capture_output=True, timeout=120)
            assert result.returncode == 0, result.stderr
        return result.stdout

    return validate


@pytest.fixture
def triangle(source):
    return source / "docs/examples/triangle.json"


@pytest.fixture
def kinds(tmp_path):
    (tmp_path / "kinds.yang").write_text(EVERY_TYPE)
    return "--yang-dir", tmp_path


@pytest.fixture
def expect_no_loss(convert, yanglint):
    def expect(original):
        canonical = convert(original, "json", "--strict", says=())
        assert yanglint(canonical, "json", "json") == yanglint(original, "json", "json")
        for encoding in ENCODINGS:
            packed = convert(original, encoding, "--gzip", says=())
            assert convert(packed, "json", "--strict", says=()) == canonical
        ours = convert(original, "xml")
        assert yanglint(ours, "xml", "json") == yanglint(original, "json", "json")
        assert convert(yanglint(original, "json", "xml"), "xml", "--strict", says=()) == ours
        ours = convert(original, "cbor")
        reordered = cbor2.dumps(cbor2.loads(ours), canonical=True)
        assert convert(reordered, "cbor", "--strict", says=()) == ours

    return expect


def test_our_examples_lose_nothing(expect_no_loss, source):
    for name in ("triangle", "europe"):
        expect_no_loss((source / f"docs/examples/{name}.json").read_bytes())


def test_the_reference_examples_lose_nothing(expect_no_loss, convert, shared):
    expect_no_loss((shared / "yang/examples/topology.json").read_bytes())
    for path in (shared / "yang/examples").glob("*.json"):
        is_same = json.loads(convert(path.read_bytes(), "json")) == json.loads(path.read_bytes())
        assert is_same != (path.stem == "tunnel-te-29")  # which becomes the current revision


def test_public_topologies_round_trip(convert, shared):
    with open(shared / "instances/MANIFEST.tsv", newline="", encoding="utf-8") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t", quoting=csv.QUOTE_NONE))
    names = [r["file"] for r in rows if r["kind"] == "topology" and "not JSON" not in r["quirks"]]
    assert names
    for name in names:
        original, own = (shared / "instances" / name).read_bytes(), name.rsplit(".")[-1]
        whole = convert(original, own)
        assert convert(whole, own) == whole, name
        known = convert(whole, own, "--strict")
        for other in set(ENCODINGS) - {own}:
            assert convert(convert(original, other), own, "--strict") == known, name


def test_every_type_in_cbor(convert, kinds):
    as_json = json.dumps({"kinds:kinds": AS_JSON}).encode()
    assert cbor2.loads(convert(as_json, "cbor", *kinds)) == {"kinds:kinds": AS_CBOR}
    back = convert(cbor2.dumps({"kinds:kinds": AS_CBOR}), "json", "--strict", *kinds, says=())
    assert json.loads(back) == {"kinds:kinds": AS_JSON}
    sparse = cbor2.dumps({"kinds:kinds": {"flags": [b"\x01", 3, b"\x01"]}})
    assert json.loads(convert(sparse, "json", *kinds)) == {"kinds:kinds": {"flags": "low far"}}


def test_every_type_in_xml(convert, yanglint, kinds, tmp_path):
    # yanglint writes a line break as it is, and then no reader can tell it from layout.
    document = {"kinds:kinds": {**AS_JSON, "text": TEXT.strip()}}
    as_json, module = json.dumps(document).encode(), tmp_path / "kinds.yang"
    assert json.loads(yanglint(convert(as_json, "xml", *kinds), "xml", "json", module)) == document
    theirs = yanglint(as_json, "json", "xml", module)
    assert json.loads(convert(theirs, "json", "--strict", *kinds, says=())) == document
    ours = convert(json.dumps({"kinds:kinds": AS_JSON}).encode(), "xml", *kinds)
    assert json.loads(convert(ours, "json", *kinds, says=())) == {"kinds:kinds": AS_JSON}


def test_the_order_of_members_does_not_matter(convert, triangle):
    backwards = json.loads(triangle.read_text(), object_pairs_hook=lambda pairs: dict(pairs[::-1]))
    for encoding in ENCODINGS:
        assert convert(json.dumps(backwards).encode(), encoding) == convert(
            triangle.read_bytes(), encoding)


UNKNOWN = {
    "acme:log": [{"a,b": '"]\\', "deep": [[], {}, [None], 1.5, True]}],
    "ietf-network:networks": {"network": [
        {"network-id": "n", "colour": None, "node": [{"node-id": "a", "acme:rack": 7}]}]},
}


@pytest.mark.parametrize("own, dump, load", [
    ("json", lambda data: json.dumps(data).encode(), json.loads),
    ("cbor", cbor2.dumps, cbor2.loads)])
def test_unknown_data_is_kept_or_listed(convert, own, dump, load):
    dropped = ['dropped: "log" in "/"', 'dropped: "rack" in "node"',
               'dropped: unknown member "colour"']
    assert load(convert(dump(UNKNOWN), own, says=['kept: data of the unknown module'])) == UNKNOWN
    for flags in ([own, "--strict"], ["xml"]):
        assert b"rack" not in convert(dump(UNKNOWN), *flags, says=dropped)


def test_unknown_xml_keeps_its_prefixes(convert):
    original = (f'<data xmlns:a="urn:acme"><networks xmlns="{IETF}ietf-network"><network>'
                '<a:rack id="&quot;">a:tall<a:b xmlns:c="urn:c"/></a:rack>'
                '<network-id a:by="me">n</network-id></network></networks>'
                '<log xmlns="urn:log">&lt;</log></data>').encode()
    output = convert(original, "xml", says=['dropped: the attribute "a:by"']).decode()
    assert (f'<a:rack xmlns:a="urn:acme" xmlns="{IETF}ietf-network" id="&quot;">a:tall'
            '<a:b xmlns:c="urn:c"></a:b></a:rack>') in output
    assert output.endswith('</networks>\n<log xmlns:a="urn:acme" xmlns="urn:log">&lt;</log>\n')
    assert convert(output.encode(), "xml").decode() == output


def test_an_identity_whose_namespace_is_unknown_cannot_be_xml(convert):
    capabilities = [{"switching-capability": "acme:warp", "encoding": "ietf-acme:warp"},
                    {"switching-capability": "ietf-acme:warp", "encoding": "ietf-acme:warp"}]
    original = json.dumps({"network-id": "n", "link": [{"link-id": "l", "te": {
        "te-link-attributes": {"interface-switching-capability": capabilities}}}]}).encode()
    output = convert(original, "xml", says=['dropped: "interface-switching-capability"'])
    assert output.count(b"<interface-switching-capability>") == 1
    assert f'xmlns:ietf-acme="{IETF}ietf-acme">ietf-acme:warp<'.encode() in output
    assert b'"acme:warp"' in convert(convert(original, "cbor"), "json")


def test_long_lists_pass_through_temporary_files(convert, pcectl, monkeypatch):
    nodes = [{"node-id": f"{i:0400}"} for i in range(4000)]
    document = {"ietf-network:networks": {"network": [
        {"node": nodes, "network-id": name} for name in "ab"]}}
    original = json.dumps(document).encode()
    assert json.loads(convert(convert(original, "xml", "--gzip"), "json")) == document
    monkeypatch.setenv("TMPDIR", "/nonexistent")
    result = pcectl("topology", "convert", "-", "-", content=original)
    assert (result.returncode, result.stdout) == (2, b"") and b"TMPDIR" in result.stderr


def test_the_ending_chooses_the_output_but_not_the_input(pcectl, convert, triangle, tmp_path):
    assert pcectl("topology", "convert", triangle, tmp_path / "t.XML.gz").returncode == 0
    disguised = (tmp_path / "t.XML.gz").rename(tmp_path / "t.json")
    assert gzip.decompress(disguised.read_bytes()) == convert(triangle.read_bytes(), "xml")
    assert pcectl("topology", "check", disguised).stdout == b"1 network, 3 nodes, 6 links\n"


def test_the_output_is_replaced_whole_or_not_at_all(pcectl, convert, triangle, tmp_path):
    real, alias = tmp_path / "real.json", tmp_path / "alias.json"
    real.write_bytes(triangle.read_bytes())
    real.chmod(0o640)
    alias.symlink_to(real)
    for target in (alias, tmp_path / "new.json"):
        bad = triangle.read_bytes() + b"]"
        assert pcectl("topology", "convert", "-", target, content=bad).returncode == 2
    assert real.read_bytes() == triangle.read_bytes()
    assert pcectl("topology", "convert", "--to", "cbor", alias, alias).returncode == 0
    assert real.read_bytes() == convert(triangle.read_bytes(), "cbor")
    assert alias.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir(tmp_path)) == ["alias.json", "real.json"]


@pytest.mark.parametrize("arguments, cause", [
    ([], "needs two files"),
    (["out.txt"], "give --to"),
    (["-", "--to", "yaml"], "not 'yaml'"),
    (["/nonexistent/out.xml"], "cannot write /nonexistent/out.xml: No such file"),
    (["/dev/full", "--to", "xml"], "No space left"),
])
def test_bad_usage(pcectl, triangle, arguments, cause):
    result = pcectl("topology", "convert", triangle, *arguments)
    assert result.returncode == 2 and cause in result.stderr.decode()


GRAPH = b"""NODES 3
label x y
A 2.5 48.75
B 0.0 0.0
C -3 40

EDGES 6
label src dest weight bw delay
ab 0 1 10 1000000 250
ba 1 0 10 1000000 250
ab2 0 1 30 8 100
ba2 1 0 30 8 100
cb 2 1 5 1000000 7
bb 1 1 1 1 1
"""


def test_a_graph_becomes_a_te_network(convert, expect_no_loss):
    output = convert(GRAPH, "json", "--strict", says=())
    expect_no_loss(output)
    network = json.loads(output)["ietf-network:networks"]["network"][0]
    a, b, _ = network["node"]
    assert (a["node-id"], a["ietf-te-topology:te-node-id"]) == ("A", "10.0.0.1")
    assert a["ietf-te-topology:te"]["geolocation"] == {"latitude": "48.75", "longitude": "2.5"}
    assert "geolocation" not in b["ietf-te-topology:te"]
    links = network["ietf-network-topology:link"]
    assert [(link["source"]["source-tp"], link["destination"]["dest-tp"]) for link in links] == [
        ("if1", "if1"), ("if1", "if1"), ("if2", "if2"), ("if2", "if2"), ("if1", "if5"),
        ("if3", "if4")]
    assert links[0]["ietf-te-topology:te"]["te-link-attributes"] == {
        "te-default-metric": 10, "te-igp-metric": 10, "te-delay-metric": 250,
        "max-link-bandwidth": {"te-bandwidth": {"generic": "125000000"}}}


def test_a_graph_may_have_any_line_ends(convert):
    for end in (b"\r\n", b"\r"):
        assert convert(GRAPH.replace(b"\n", end).strip(), "json") == convert(GRAPH, "json")


def test_a_graph_gives_sr_paths(pcectl, tmp_path):
    (tmp_path / "g").write_bytes(GRAPH)
    result = pcectl("path", "C", "A", "--sr", "--topology", tmp_path / "g")
    assert result.returncode == 0 and b"16001" in result.stdout, result.stderr


@pytest.mark.parametrize("old, new, words", [
    (b"cb 2", b"cb 3", 'stdin:13: bad src "3": expected a whole number up to 2'),
    (b"48.75", b"48,75", 'stdin:3: bad y "48,75"'),
    (b"NODES 3", b"NODES 4", "stdin:7: expected 1 more of the NODES"),
    (b"EDGES 6", b"EDGES 5", "stdin:14: more lines"),
    (b"EDGES 6", b"EDGES 7", "ends in the middle"),
    (b"weight bw", b"bw weight", "stdin:8: expected the heading"),
    (b"C -3", b"A -3", "the entry on line 3 has the same key"),
])
def test_a_bad_graph_is_refused(pcectl, old, new, words):
    result = pcectl("topology", "convert", "-", "-", content=GRAPH.replace(old, new))
    assert result.returncode == 2 and words in result.stderr.decode()


def test_public_graphs_load(pcectl, shared):
    paths = sorted((shared / "topologies").glob("*.graph"))
    assert paths
    for path in paths:
        words = path.read_text().split()
        counts = json.loads(pcectl("--json", "topology", "check", "--strict", path).stdout)
        assert counts["nodes"] == int(words[1])
        assert counts["links"] == int(words[words.index("EDGES") + 1])
