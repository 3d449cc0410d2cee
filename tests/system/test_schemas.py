"""Our schemas offer the standard interface, as the tables in ../shared/yang describe it."""

import csv
import json
import re
import subprocess
from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

import pytest

ABSENT = "(absent)"

# The tables do not have these.
SUBSCRIPTIONS = ("ietf-subscribed-notifications", "ietf-yang-push",
                 "ietf-restconf-subscribed-notifications")


class Difference(NamedTuple):
    module: str
    subject: str  # a schema path, an identity, or "module"
    column: str
    standard: str
    ours: str


class Deliberate(NamedTuple):
    """Differences that we want.  The patterns match whole values, which have no white space."""

    reason: str
    count: int  # of nodes, so that the list can neither go stale nor cover more by accident
    subject: str
    column: str
    standard: str
    ours: str = ""

    def covers(self, difference):
        patterns = (self.subject, self.column, self.standard, self.ours)
        return all(map(re.fullmatch, patterns, difference[1:]))


NETWORK_TYPE = r"(\.\./)*nw:network-types/[\w:/-]+"
PSC1 = "tet:switching-capability='te-types:switching-psc1'"
HAS_PSC1 = rf"tet:interface-switching-capability\[{PSC1}\]"

DELIBERATE = [
    Deliberate(
        "ietf-pcep and its counters have only what pced honours or shows.",
        324, r"/ietf-pcep:.*|domain-type|.*-area|autonomous-system|.*lsp-error|path-protection"
        r"|disjoint|policy|virtual-network", "existence", "", re.escape(ABSENT)),
    Deliberate(
        "pced looks up the peer of a resynchronisation itself, among those that are connected.",
        1, "/ietf-pcep:trigger-resync/input/pcc", "require-instance", "true", "false"),
    Deliberate(
        "A peer or a session may be gone by the time that its notification is read.",
        9, "/ietf-pcep:pcep-session-.*", "require-instance", "true", "false"),
    Deliberate(
        "Of ietf-key-chain, pced needs only the name of MD5.",
        9, r"aes-cmac-prf-128|cleartext|(hmac-)?sha-[\d-]+|replay-protection-only", "existence",
        "", re.escape(ABSENT)),
    Deliberate(
        "Those two modules have only the features whose nodes they have.",
        2, "module", "features", "associationflowspec.*|accept-tolerance.*", ".*"),
    Deliberate(
        "pced checks the references of tunnels and requests itself, by key.",
        32, r"/ietf-te:.*", "require-instance", "true", "false"),
    Deliberate(
        "pced has no ietf-interfaces and no static LSPs to refer to, so their names are strings.",
        20, r".*(/interface/name|interface\)/interface|/outgoing-interface|:static-lsp-name)",
        "type|typedef|restriction|require-instance", "leafref|.*-ref|.*(if|rt):.*|true",
        "string|{}|null|"),
    Deliberate(
        "These would ask whether any tunnel at all is static, or bidirectional.",
        4, r".*(:static-lsp-name|/co-routed)", "when", r"\^?/te:te/te:tunnels/.*",
        r"|\.\./\.\./\.\./bidirectional='true'"),
    Deliberate(
        "A path of any method may be computed only, and an explicit one may say that it is not.",
        8, r".*/(compute-only|use-path-computation)", "when", ".+"),
    Deliberate(
        "A request may state both its role and its ends.",
        1, r".*/\(path-role\)", "when", re.escape("^not(./source)andnot(./destination)")),
    Deliberate(
        "Data speaks for itself: files often lack its network-types entry, or give it last.",
        72, ".*", "when", rf"\^{NETWORK_TYPE}"),
    Deliberate(
        "A link's delay and loss count even if it lists no switching capability.",
        9, r".*:(performance-metrics-(one|two)-way|throttle)", "when",
        rf"\^(\({NETWORK_TYPE}\)and\({HAS_PSC1}\)|{HAS_PSC1})"),
    Deliberate(
        "The same test of the capability, made from the container and without network-types.",
        3, r".*:packet-switch-capable", "when",
        rf"\^(\({NETWORK_TYPE}\)and\({PSC1}\)|{PSC1})", rf"\.\./{PSC1}"),
    Deliberate(
        "Checking a reference walks a list for each entry, and needs the whole tree at once.",
        9, r".*/(tp-ref|link-tp-ref|src-tp-ref|des-tp-ref|te-node-template|te-link-template)",
        "require-instance", "true", "false"),
    Deliberate(
        "l3-te would make a reference compulsory on every element, and walk the networks for it.",
        4, r".*:l3-te-\w+-attributes", "must", r"/nw:networks/.*/tet:te-topology"),
    Deliberate(
        "A node may have TE data without a TE router id, and rest on several lower nodes.",
        1, r".*/node/ietf-te-topology:te", "must",
        r"\.\./te-node-id;count\(\.\./nw:supporting-node\)<=1"),
    Deliberate(
        "A termination point may have TE data without an address or a number.",
        1, r".*:termination-point/ietf-te-topology:te", "must", r"\.\./te-tp-id"),
    Deliberate(
        "A link may run over several lower links.",
        1, r".*:link/ietf-te-topology:te", "must", r"count\(\.\./nt:supporting-link\)<=1"),
    Deliberate(
        "It asks for three leaves that all have defaults, so it always holds.",
        1, r".*/network/ietf-te-topology:te", "must", r"(\.\./te-topology-identifier/[a-z-]+){3}"),
    Deliberate(
        "That both ends of a label range have one direction is said once, on label-end...",
        23, r".*/label-start", "must", r".*label-end/te-label/direction.*"),
    Deliberate(
        "...and in fewer words.",
        23, r".*/label-end", "must", r".*label-start/te-label/direction.*",
        re.escape("(te-label/direction='reverse')=(../label-start/te-label/direction='reverse')")),
]


def squeeze(text):
    return "".join(text.split())


def read_table(path):
    with path.open(newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))


class Standard:
    """The tables, as {subject: {column: value}} for each module."""

    def __init__(self, folder):
        self.folder = folder
        self.modules = {row["name"]: row for row in read_table(folder / "modules.tsv")}
        self.identities = read_table(folder / "identities.tsv")
        self.types = {row["name"]: row["restriction"] for row in read_table(folder / "types.tsv")}
        self.nodes = {path.stem.removeprefix("nodes-"): read_table(path)
                      for path in folder.glob("nodes-*.tsv")}
        self.typedefs = {row["typedef"] for rows in self.nodes.values() for row in rows}

    def facts(self, module):
        if module not in self.modules:
            return {}
        facts = {"module": dict(self.modules[module])}
        facts["module"]["features"] = " ".join(sorted(facts["module"]["features"].split()))
        for row in self.identities:
            if row["module"] == module:
                bases = " ".join(sorted(row["base"].split()))
                facts[row["name"]] = {"bases": bases, "status": row["status"]}
        for row in self.nodes.get(module, ()):
            restriction = json.loads(self.types.get(row["restriction"], row["restriction"]) or "{}")
            facts[row["path"]] = row | restriction_columns(restriction)
        return facts


def restriction_columns(restriction):
    """require-instance is a column of its own, so that a difference there can hide no other."""
    rest = dict(restriction)
    required = rest.pop("require-instance", None)
    return {"restriction": json.dumps(rest, sort_keys=True),
            "require-instance": json.dumps(required)}


def range_text(parts, type_name, digits):
    def bound(value):
        if type_name.startswith(("int", "decimal")) and value >= 2**63:
            value -= 2**64
        return format(Decimal(value).scaleb(-digits), "f")

    return "|".join(bound(low) if low == high else f"{bound(low)}..{bound(high)}"
                    for low, high in parts)


def type_facts(compiled):
    facts = {key: value for key, value in compiled.items() if value != []}
    for key in facts.keys() & {"range", "length"}:
        facts[key] = range_text(facts[key], facts["type"], facts.get("fraction-digits", 0))
    for key in facts.keys() & {"enum", "bit"}:
        facts[key] = {name: int(value) for name, value in facts[key].items()}
    if "base" in facts:
        facts["base"] = [":".join(base) for base in facts["base"]]
    if "real" in facts:
        facts["real"] = type_facts(facts["real"])
    if "of" in facts:
        facts["of"] = [type_facts(member) for member in facts["of"]]
    return facts


def schema_path(steps):
    path, parent_module = "", None
    for module, kind, name in steps:
        step = name if module == parent_module else f"{module}:{name}"
        path += "/" + {"choice": "({})", "case": ":({})"}.get(kind, "{}").format(step)
        parent_module = module
    return path


def node_facts(node, standard_typedefs):
    kind = node["steps"][-1][1].lower()
    if kind == "unknown":  # libyang has no word for an input or output
        kind = node["access"]
    restriction = type_facts(node.get("type", {"type": ""}))
    typedef = node.get("typedef", "").rpartition(":")[2]
    elements = f"{node.get('min-elements', 0)}..{node.get('max-elements', '')}"
    return {
        "path": (f"#{node['template']}" if "template" in node else "") + schema_path(node["steps"]),
        "kind": kind,
        "access": node["access"],
        "type": restriction.pop("type"),
        **restriction_columns(restriction),
        # A typedef that the standard never names is only our way of not repeating a type.
        "typedef": typedef if typedef in standard_typedefs else "",
        "default": " ".join(node.get("default", ())),
        "mandatory": "y" if node["mandatory"] and kind not in ("container", "list") else "",
        "presence": "y" if node["presence"] else "",
        "elements": "" if elements == "0.." else elements,
        "unique": " ; ".join(node.get("unique", ())),
        "when": " ; ".join(("" if own else "^ ") + test for own, test in node["when"]),
        "must": " ; ".join(node["must"]),
        **{column: node.get(column, "") for column in ("keys", "ordered-by", "units", "status")},
    }


def compiled_facts(dump, standard_typedefs):
    """What schema-dump printed, in the form of the tables."""
    facts = defaultdict(dict)
    bases = defaultdict(list)
    for module, content in dump.items():
        for name, identity in content["identities"].items():
            for derived in identity["derived"]:
                bases[tuple(derived)].append(f"{module}:{name}")
    for module, content in dump.items():
        facts[module]["module"] = {
            "name": module,
            "conformance": "implemented",
            "features": " ".join(sorted(content["features"])),
            **{column: content.get(column, "") for column in ("revision", "namespace", "prefix")},
        }
        for name, identity in content["identities"].items():
            facts[module][name] = {"bases": " ".join(sorted(bases[module, name])),
                                   "status": identity.get("status", "")}
        for node in content["nodes"]:
            row = node_facts(node, standard_typedefs)
            facts[node["steps"][-1][0]][row["path"]] = row
    return facts


def compare(module, standard, ours):
    for subject in sorted(standard.keys() | ours.keys()):
        if subject not in standard or subject not in ours:
            yield Difference(module, subject, "existence",
                             *("" if subject in side else ABSENT for side in (standard, ours)))
            continue
        for column in standard[subject].keys() | ours[subject].keys():
            values = [squeeze(side[subject][column]) for side in (standard, ours)]
            if values[0] != values[1]:
                yield Difference(module, subject, column, *values)


@pytest.fixture(scope="module")
def standard(shared):
    return Standard(shared / "yang")


@pytest.fixture(scope="module")
def find_differences(programs, standard):
    def find(yang_dir):
        """Of the modules before their deviations."""
        (yang_dir / "pced-deviations.yang").write_text(
            'module pced-deviations { namespace "urn:none"; prefix none; }')
        dump = subprocess.check_output([programs.parent / "tests/schema-dump", yang_dir])
        differences = []
        for module, ours in compiled_facts(json.loads(dump), standard.typedefs).items():
            # Our own modules are in no table, and all but two must add no node or identity.
            if module in ("pced", "pced-restconf", *SUBSCRIPTIONS):
                continue
            expected = {"module": ours["module"]} if module.startswith("pced-") else None
            differences += compare(module, expected or standard.facts(module), ours)
        return differences

    return find


def unexplained(differences):
    return [each for each in differences if not any(rule.covers(each) for rule in DELIBERATE)]


def test_the_schemas_differ_from_the_standard_only_on_purpose(find_differences, tmp_path):
    differences = find_differences(tmp_path)
    assert unexplained(differences) == []
    found = {rule.reason: sum(map(rule.covers, differences)) for rule in DELIBERATE}
    assert found == {rule.reason: rule.count for rule in DELIBERATE}


@pytest.mark.parametrize("module, right, wrong, column", [
    ("ietf-te-topology", "leaf te-igp-metric { type uint32; }", "", "existence"),
    ("ietf-network", 'key "node-id";', 'key "node-id"; leaf extra { type empty; }', "existence"),
    ("ietf-te-topology", "link-index { type uint64", "link-index { type int64", "type"),
    ("ietf-te-topology", 'range "-90..90"', 'range "-90..91"', "restriction"),
    ("ietf-te-topology", "max-elements 8", "max-elements 7", "elements"),
    ("ietf-sr-mpls-topology", 'default "index"', 'default "absolute"', "default"),
    ("ietf-sr-mpls-topology", "lower-bound < ", "lower-bound <= ", "must"),
    ("ietf-te-types", "delay { base te-optimization-criterion; }", "delay;", "bases"),
    ("ietf-l3-te-topology", "revision 2024-06-08", "revision 2024-06-09", "revision"),
])
def test_a_mistake_is_noticed(find_differences, source, tmp_path, module, right, wrong, column):
    text = (source / f"yang/modules/{module}.yang").read_text()
    (tmp_path / f"{module}.yang").write_text(text.replace(right, wrong))
    found = unexplained(find_differences(tmp_path))
    assert {(each.module, each.column) for each in found} == {(module, column)}


def test_every_module_in_the_folder_is_built_in(programs, source):
    dump = json.loads(subprocess.check_output([programs.parent / "tests/schema-dump"]))
    modules = {path.stem for path in source.glob("yang/modules/*.yang")}
    assert dump.keys() == modules - {"ietf-datastores"}  # libyang has that one too


def yanglint(source, *files):
    """Its complaints, warnings included."""
    modules = sorted(source.glob("yang/modules/*.yang"))
    result = subprocess.run(["yanglint", "-D", "-ii", "-e", *modules, *files],
                            capture_output=True, text=True)
    assert result.returncode == 0 or result.stderr
    return result.stderr


def test_yanglint_accepts_the_modules(source):
    assert yanglint(source) == ""


def test_yanglint_accepts_the_reference_topology(source, shared):
    assert yanglint(source, shared / "yang/examples/topology.json") == ""


@pytest.mark.parametrize("start", [None, "forward", "reverse"])
@pytest.mark.parametrize("end", [None, "forward", "reverse"])
def test_a_label_range_has_one_direction(source, tmp_path, start, end):
    labels = {"index": 1}
    for name, direction in (("label-start", start), ("label-end", end)):
        labels[name] = {"te-label": {"direction": direction} if direction else {}}
    attributes = {"label-restrictions": {"label-restriction": [labels]}}
    link = {"link-id": "l", "ietf-te-topology:te": {"te-link-attributes": attributes}}
    network = {"network-id": "n", "ietf-network-topology:link": [link]}
    file = tmp_path / "labels.json"
    file.write_text(json.dumps({"ietf-network:networks": {"network": [network]}}))
    complaints = yanglint(source, file)
    if (start or "forward") == (end or "forward"):
        assert complaints == ""
    else:
        assert "same direction" in complaints
