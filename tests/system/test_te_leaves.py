"""Each leaf that a client can write in ietf-te is read or refused, as docs/te-model.md says."""

import json
import re
import subprocess
from collections import defaultdict

import pytest

from support import te
from support.te import PC, TYPES

ADDRESS = "10.0.0.2"
ENDS = te.ends("A", "D")
PATH = "primary-path|secondary-path|primary-reverse-path|secondary-reverse-path"
SIGNALLED = "tunnel|path-request|tunnel-attributes"
SECOND = {"request-id": 2, "tunnel-reference": {"tunnel-ref": "t", "primary-path": {}}}
STORED = {"name": "t", **ENDS, "bidirectional": True,
          "primary-paths": {"primary-path": [{"name": "t"}]}}

# What a leaf needs around it to be valid: in the paths that match, members for the last object
# of that name.  The first to give a member counts.
COMPANIONS = [
    ("/color", "tunnel", {"signaling-type": TYPES + "path-setup-sr"}),
    ("compress-sids", SIGNALLED, {"signaling-type": "pced:path-setup-srv6"}),
    ("segment-routing", SIGNALLED, {"signaling-type": TYPES + "path-setup-sr"}),
    ("algorithm-is-strict", "segment-routing", {"algorithm": 0}),
    ("reverse|co-routed", "tunnel", {"bidirectional": True}),
    ("", "tunnel", ENDS),
    ("candidate-secondary-path/", "tunnel", {
        "secondary-paths": {"secondary-path": [{"name": "t"}]}}),
    ("secondary-reverse-path$", "tunnel", {
        "secondary-reverse-paths": {"secondary-reverse-path": [{"name": "t"}]}}),
    ("use-path-computation|path-computation-method", PATH, te.route(te.node("B"))),
    ("path-computation-server", PATH, {
        "path-computation-method": TYPES + "path-externally-queried"}),
    ("tunnel-tp-id", "source|destination", {"te-node-id": ADDRESS}),
    ("", "numbered-node-hop", {"node-id": ADDRESS}),
    ("", "numbered-link-hop", {"link-tp-id": ADDRESS}),
    ("", "unnumbered-link-hop", {"node-id": ADDRESS, "link-tp-id": 1}),
    ("", "as-number-hop", {"as-number": 1}),
    ("", "te-label", {"generic": "AQ=="}),
    ("/(index|explicit-route-usage)$", "route-object-.*", te.node("B")),
    ("", "association-object(-extended)?", {"type": TYPES + "association-type-diversity", "id": 1}),
    ("route-include-objects", "optimization-metric", {
        "metric-type": TYPES + "path-metric-optimize-includes"}),
    ("route-exclude-objects", "optimization-metric", {
        "metric-type": TYPES + "path-metric-optimize-excludes"}),
    ("synchronization", "optimization-metric|path-metric-bound", {
        "metric-type": TYPES + "svec-metric-cumulative-te"}),
    ("", "optimization-metric|path-metric-bound|requested-metrics", {
        "metric-type": TYPES + "path-metric-te"}),
    ("", "path-affinit(y-name|ies-value)", {"usage": TYPES + "resource-aff-exclude-any"}),
    ("", "path-srlgs-(list|name)", {"usage": TYPES + "route-exclude-srlg"}),
    ("set-bandwidth", "packet-bandwidth", {"specification-type": "specified-value"}),
    ("bandwidth-profile", "packet-bandwidth", {"specification-type": "specified-profile"}),
    ("auto-bandwidth", "packet-bandwidth", {"specification-type": "auto"}),
    ("", "overflow", {"overflow-threshold": 5}),
    ("", "underflow", {"underflow-threshold": 5}),
    ("", "named-admin-group", {"bit-position": 1}),
    ("", "named-srlg", {"value": 1}),
    ("", "switching-capabilities", {"switching-capability": TYPES + "switching-psc1"}),
    ("", "synchronization", {"svec": {"request-id": [2]}}),
    ("", "svec", {"request-id": [2]}),
    ("tunnel-reference/(?!tunnel-attributes-ref)", "tunnel-reference", {"tunnel-ref": "t"}),
    ("tunnel-reference/[\\w-]+$", "tunnel-reference", {"primary-path": {}}),
    ("tunnel-reference.*path/[\\w-]+$", "secondary-path", {
        "primary-path-ref": [{"primary-path-ref": "t"}]}),
    ("tunnel-reference.*path/[\\w-]+$", "secondary-reverse-path", {
        "primary-reverse-path": [{"primary-path-ref": "t"}]}),
]

# The first must name another request of a certain role, as in test_te_compute.py.  The second can
# have no value but its default.
PASSED_OVER = ("tunnel-reference/.*(path-request-ref|/secondary-reverse-path)$"
               "|exclude-always/numbered-node-hop/hop-type")


@pytest.fixture(scope="module")
def schema(programs):
    """The nodes by the steps of their data paths, and the identities derived from each."""
    dump = json.loads(subprocess.check_output([programs.parent / "tests/schema-dump"]))
    nodes, derived = {}, defaultdict(list)
    for module, content in dump.items():
        for name, identity in content["identities"].items():
            derived[module, name] = [tuple(each) for each in identity["derived"]]
        for node in content["nodes"]:
            steps = tuple((owner, name) for owner, kind, name in node["steps"]
                          if kind.lower() not in ("choice", "case"))
            if node["steps"][-1][1].lower() not in ("choice", "case"):
                nodes[steps] = node
    return nodes, derived


def values_of(kind, derived):
    if "of" in kind or "real" in kind:
        return [value for each in kind.get("of") or [kind["real"]]
                for value in values_of(each, derived)]
    if "base" in kind:
        found = list(derived[tuple(kind["base"][0])])
        for identity in found:
            found += derived[identity]
        return [":".join(identity) for identity in found]
    return list(kind.get("enum") or kind.get("bit") or {
        "boolean": [True, False], "empty": [[None]], "binary": ["AQ=="], "decimal64": ["1.0"],
        "uint64": ["1", "20"], "string": ["t", ADDRESS, "01", "2026-01-01T00:00:00Z"],
    }.get(kind["type"], [2, 0, 20]))


def kind_of(node):
    return node["steps"][-1][1].lower()


def document_with(nodes, steps, value):
    """The least document that has the leaf."""
    path = "/".join(name for _, name in steps)
    content = [value] if kind_of(nodes[steps]) == "leaf-list" else value
    for depth in range(len(steps), 0, -1):
        module, name = steps[depth - 1]
        member = name if depth > 1 and steps[depth - 2][0] == module else f"{module}:{name}"
        content, parent = {member: content}, nodes.get(steps[:depth - 1])
        for pattern, holder, more in COMPANIONS:
            if parent and re.search(pattern, path) and re.fullmatch(holder, steps[depth - 2][1]):
                content = more | content
        if parent and kind_of(parent) == "list":
            keys = {key: 1 if key in ("index", "request-id") else "t"
                    for key in parent.get("keys", "").split()}
            content = [keys | content]
    return content


def offer(pced, document):
    if "ietf-te:te" in document:
        return pced.request("PATCH", te.TE + "?dry-run=true", document)
    content = document["ietf-te:tunnels-path-compute"]["input"]
    info = content["path-compute-info"]
    info[PC + "path-request"] = [*info.get(PC + "path-request", ()), SECOND]
    info.setdefault(PC + "tunnel-attributes", [{"tunnel-name": "t"}])
    return pced.request("POST", te.RPC, {"ietf-te:input": content})


def verdict(pced, schema, steps):
    """Yes if it takes some value but its default; No if all are unsupported; else the error."""
    nodes, derived = schema
    errors = []
    for value in values_of(nodes[steps]["type"], derived):
        if json.dumps(value).strip('"') in nodes[steps].get("default", ()):
            continue
        reply = offer(pced, document_with(nodes, steps, value))
        if reply.status < 300:
            return "Yes"
        errors.append(te.refusal(reply))
        if re.search("cannot honour|does not take", errors[-1]):
            return "No"
    return "No" if any("is not supported" in each for each in errors) else errors[0]


def documented(source):
    """The rows of the table, as (subtree, Yes or No)."""
    table = (source / "docs/te-model.md").read_text().partition("## What is supported")[2]
    return [(subtree, row[1]) for row in re.findall(r"^\| (`.*?) \| (Yes|No) \|", table, re.M)
            for subtree in re.findall("`(.*?)`", row[0])]


def test_each_leaf_is_read_or_refused_as_the_table_says(pced, schema, source):
    names = {"named-admin-groups": {"named-admin-group": [{"name": "t", "bit-position": 1}]},
             "named-srlgs": {"named-srlg": [{"name": "t", "value": 1}]},
             "named-path-constraints": {"named-path-constraint": [{"name": "t"}]}}
    assert pced.request("PATCH", te.TE, {"ietf-te:te": {
        "globals": names, "tunnels": {"tunnel": [STORED]}}}).status < 300
    code = "".join(file.read_text() for file in source.glob("pced/te/*/*.c"))
    deviations = (source / "yang/modules/pced-deviations.yang").read_text()
    rows, wrong, count = documented(source), {}, 0
    unused = {subtree for subtree, _ in rows}
    for steps, node in schema[0].items():
        path = "/" + "/".join(name for _, name in steps)
        is_written = (node["access"], steps[0][1]) in (("config", "te"),
                                                       ("input", "tunnels-path-compute"))
        if not is_written or "type" not in node or re.search(PASSED_OVER, path):
            continue
        matches = [row for row in rows if f"/{row[0]}/" in path + "/"]
        unused -= {subtree for subtree, _ in matches}
        found = verdict(pced, schema, steps)
        is_key = steps[-1][1] in schema[0][steps[:-1]].get("keys", "").split()
        if found == "Yes" and not is_key and not re.search(f'["/:]{steps[-1][1]}"', code):
            found = "accepted, but no code names it"
        if not matches or found != matches[-1][1]:
            wrong[path] = found
        count += 1
    assert not wrong, "\n".join(f"{path}: {found}" for path, found in wrong.items())
    assert count > 800
    deviated = set(re.findall(r':([\w-]+)" {', deviations))
    assert deviated == {subtree.rpartition("/")[2] for subtree in unused}
    assert all(answer == "No" for subtree, answer in rows if subtree in unused)
