"""What a GET selects (RFC 8040 section 4.8), the datastores (RFC 8527), and the schemas."""

import json
import subprocess
from xml.etree import ElementTree

import pytest

from support.networks import without_state
from support.restconf import (CBOR, CONSTRAINTS, HOP, INTENDED, JSON, OPERATIONAL, ROUTE, RUNNING,
                              XML, at, constraint, hop, refusal, several, value, write)
from support.router import Lsp

ALL = "/data" + CONSTRAINTS
LIST = "named-path-constraint"
ENTRIES = [constraint("a", setup_priority=7, hold_priority=2,
                      explicit_route_objects={HOP: [hop(1)]}), constraint("b")]
TAG = {"ietf-netconf-with-defaults:default": True}


@pytest.fixture
def filled(pced, network):
    pced.router(Lsp(1, network.hops("ABD")))
    write(pced, "PUT", ALL, several(*ENTRIES), 201)
    return pced


def get(pced, path):
    return value(pced.request("GET", path))


def test_depth_fields_and_pages(filled):
    names = [{"name": "a"}, {"name": "b"}]
    for query, expected in [
        ("depth=1", {}),
        ("depth=2", {LIST: names}),
        ("depth=3", {LIST: [{**ENTRIES[0], ROUTE: {}}, names[1]]}),
        ("depth=unbounded", {LIST: ENTRIES}),
        (f"fields={LIST}(hold-priority;{ROUTE}/{HOP}/index)",
         {LIST: [constraint("a", hold_priority=2, **{ROUTE: {HOP: [{"index": 1}]}}), names[1]]}),
        (f"fields={LIST}/{ROUTE}&depth=2",
         {LIST: [constraint("a", **{ROUTE: {HOP: [{"index": 1}]}}), names[1]]}),
        (f"fields={LIST}(name);{LIST}", {LIST: ENTRIES}),
        ("offset=1", {LIST: ENTRIES[1:]}),
        ("limit=1&depth=2", {LIST: names[:1]}),
    ]:
        assert get(filled, f"{ALL}?{query}") == expected, query
    assert get(filled, at("a", "?fields=hold-priority")) == [constraint("a", hold_priority=2)]
    assert get(filled, f"{RUNNING}?depth=2") == {"ietf-network:networks": {}, "ietf-te:te": {}}
    assert get(filled, "/data?depth=1") == {} == get(filled, "?depth=1")
    assert get(filled, "/data?fields=ietf-pcep:pcep/entity/role") == {
        "ietf-pcep:pcep": {"entity": {"role": "pce"}}}
    for query, words in [("depth=0", "from 1"), ("content=state", "nonconfig"),
                         ("fields=", "a name"), (f"fields={LIST}(name", '")"'),
                         (f"fields={LIST})", '";"'), (f"fields={LIST}/nme", 'mean "name"'),
                         ("with-origin=1", "not supported"), ("Depth=1", "not supported")]:
        status, _, error = refusal(filled.request("GET", f"{ALL}?{query}"))
        assert status == 400 and words in error["error-message"], query


def test_defaults(filled):
    def leaves(mode, root="/data"):
        entry, = get(filled, at("a", f"?with-defaults={mode}", root))
        return entry.get("setup-priority"), entry[ROUTE][HOP][0]["numbered-node-hop"]

    node = hop(1)["numbered-node-hop"]
    assert leaves("explicit") == (7, node) and leaves("trim") == (None, node)
    assert leaves("report-all") == (7, {**node, "hop-type": "strict"})
    assert leaves("explicit", OPERATIONAL) == leaves("report-all")
    a, b = get(filled, f"{ALL}?with-defaults=report-all-tagged")[LIST]
    assert "@setup-priority" not in a and b["@setup-priority"] == TAG
    tagged = at("b", "?with-defaults=report-all-tagged")
    leaf = ElementTree.fromstring(filled.request("GET", tagged, Accept=XML).content).find(
        "{*}setup-priority")
    assert leaf.attrib == {"{urn:ietf:params:xml:ns:netconf:default:1.0}default": "true"}
    assert filled.request("GET", tagged, Accept=CBOR).status == 400
    assert get(filled, at("b", "/setup-priority")) == 7


def test_nothing_learnt_is_in_the_running_datastore(filled, network):
    running = {"ietf-te:te": {"globals": {"named-path-constraints": {LIST: ENTRIES}}}}
    for path in (RUNNING, INTENDED, RUNNING.replace(":", "%3A"), "/data?content=config"):
        assert get(filled, path) == running | without_state(network.document())
    assert filled.request("GET", f"{RUNNING}/ietf-pcep:pcep").status == 404
    assert filled.request("GET", "/ds/ietf-datastores:candidate").status == 404

    def entity(query):
        return get(filled, f"{OPERATIONAL}/ietf-pcep:pcep/entity?{query}")

    assert "role" in entity("content=config") and "session" not in str(
        entity("content=config")["peers"])
    peer, = entity("content=nonconfig")["peers"]["peer"]
    assert {"addr", "sessions"} <= peer.keys() and "role" not in entity("content=nonconfig")
    assert not get(filled, f"{ALL}?content=nonconfig").get(LIST)
    assert len(filled.data("ietf-te:te/tunnels/tunnel")) == 1
    assert filled.request("GET", at("a", "?content=nonconfig")).status == 404
    options = filled.request("OPTIONS", at("a")).headers
    assert options["Allow"] == "OPTIONS, GET, HEAD, POST, PUT, PATCH, DELETE"
    assert "application/yang-patch+json" in options["Accept-Patch"]


def test_yanglint_accepts_replies_by_the_schemas_on_offer(filled, tmp_path):
    origin, modules = "http://%s:%d/restconf" % filled.http, []
    offered, = filled.data("ietf-yang-library:yang-library/module-set")
    older = filled.data("ietf-yang-library:modules-state/module")
    assert len(older) == len(offered["module"] + offered["import-only-module"])
    for module in older:
        for part in [module, *module.get("submodule", [])]:
            reply = write(filled, "GET", part["schema"].removeprefix(origin), status=200,
                          Accept="application/yang")
            (tmp_path / f"{part['name']}.yang").write_bytes(reply.content)
        if module["conformance-type"] == "implement" and module["name"] != "yang":
            modules.append(tmp_path / f"{module['name']}.yang")
    assert filled.request("GET", "/yang/ietf-te@1999-01-01.yang").status == 404
    capabilities = filled.data("ietf-restconf-monitoring:restconf-state/capabilities/capability")
    assert "urn:ietf:params:restconf:capability:yang-patch:1.0" in capabilities

    for kind, roots in (("config", [RUNNING, RUNNING + "?with-defaults=report-all"]),
                        ("get", ["/data", OPERATIONAL])):
        files = []
        for n, root in enumerate(roots):
            as_json, as_xml = (filled.request("GET", root, Accept=accept).content.decode()
                               for accept in (JSON, XML))
            files += [tmp_path / f"{n}.json", tmp_path / f"{n}.xml"]
            files[-2].write_text(json.dumps(json.loads(as_json)["ietf-restconf:data"]))
            files[-1].write_text(as_xml[as_xml.index(">") + 1:as_xml.rindex("<")])
        result = subprocess.run(["yanglint", "-D", "-ii", "-e", "-p", tmp_path, "-t", kind,
                                 *modules, *files], capture_output=True, text=True)
        assert (result.returncode, result.stderr) == (0, "")
