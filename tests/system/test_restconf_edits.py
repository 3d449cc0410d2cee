"""Edits of the running datastore (RFC 8040 and 8072)."""

import json
import random
import resource
import subprocess
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import cbor2

from support.restconf import (CBOR, CONSTRAINTS, GLOBALS, HOP, INTENDED, JSON, OPERATIONAL, ROUTE,
                              RUNNING, XML, at, constraint, hop, one, refusal, several, stored,
                              value, write)

ALL = "/data" + CONSTRAINTS
TE = "urn:ietf:params:xml:ns:yang:ietf-te"


def patch(pced, path, *edits):
    """The status, and the reply's content."""
    body = {"ietf-yang-patch:yang-patch": {
        "edit": [{**edit, "edit-id": str(n)} for n, edit in enumerate(edits)], "patch-id": "p"}}
    response = pced.request("PATCH", path, body, Content_Type="application/yang-patch+json")
    return response.status, json.loads(response.content)["ietf-yang-patch:yang-patch-status"]


def edit(operation, name, rest="", content=None, **more):
    """The value comes before the target, which says what it is."""
    return {**({"value": content} if content else {}), "operation": operation,
            "target": f"/named-path-constraint={name}{rest}", **more}


def test_curl_takes_an_entry_through_its_life(pced):
    def curl(method, path, body=None):
        command = ["curl", "-si", "--noproxy", "*", "-X", method, "--oauth2-bearer", pced.token,
                   "http://%s:%d" % pced.http + path]
        if body:
            command += ["-H", f"Content-Type: {JSON}", "-d", json.dumps(body)]
        head, _, text = subprocess.check_output(command, text=True).partition("\n\n")
        status, *lines = head.splitlines()
        return int(status.split()[1]), dict(line.split(": ", 1) for line in lines), text

    name = "a/b,c=d é%'"
    status, headers, _ = curl("POST", "/restconf" + ALL, one(name, hold_priority=4))
    url = headers["Location"]
    assert (status, url) == (201, "/restconf" + at("a%2Fb%2Cc%3Dd%20%C3%A9%25%27"))
    assert curl("POST", "/restconf" + ALL, one(name))[0] == 409
    assert curl("PATCH", url, one(name, setup_priority=5))[0] == 204
    assert json.loads(curl("GET", url)[2]) == one(name, setup_priority=5, hold_priority=4)
    assert curl("PUT", url, one(name, hold_priority=3))[0] == 204
    assert curl("PUT", url + "/setup-priority", {"ietf-te:setup-priority": 6})[0] == 201
    assert json.loads(curl("GET", url)[2]) == one(name, setup_priority=6, hold_priority=3)
    assert curl("DELETE", url + "/setup-priority")[0] == 204
    assert json.loads(curl("GET", url)[2]) == one(name, hold_priority=3)
    assert [curl(method, url)[0] for method in ("DELETE", "DELETE", "GET")] == [204, 404, 404]


def test_each_encoding_is_written_and_read_back(pced):
    entries = [constraint("a", hold_priority=1, explicit_route_objects={HOP: [hop(2), hop(1)]}),
               constraint("<&\"'>")]
    write(pced, "PUT", ALL, several(*entries), 201)
    for kind in (JSON, XML, CBOR):
        whole = pced.request("GET", RUNNING, Accept=kind).content
        write(pced, "DELETE", "/data/ietf-te:te")
        assert stored(pced) == []
        reply = write(pced, "PUT", RUNNING, whole, Content_Type=kind)
        assert stored(pced) == entries and "Pced-Warning" not in reply.headers
    write(pced, "PUT", at("b"), cbor2.dumps(one("b")), 201, Content_Type=CBOR)
    write(pced, "PUT", "/data", {"ietf-restconf:data": {}})
    assert stored(pced) == []


def test_a_refused_edit_names_its_place_and_changes_nothing(pced):
    write(pced, "PUT", ALL, several(constraint("a")), 201)
    entry = f"{CONSTRAINTS}/named-path-constraint[name='b']"
    first = f"{entry}/{ROUTE}/{HOP}[index='1']"

    def route(**members):
        members = {name.replace("_", "-"): content for name, content in members.items()}
        return one("b", explicit_route_objects={HOP: [{"index": 1, **members}]})

    for request, status, tag, path, words in [
        (("POST", ALL, one("b", setup_priority=8)), 400, "invalid-value",
         f"{entry}/setup-priority", "body:1: "),
        (("POST", ALL, one("b", setup_priorty=1)), 400, "unknown-element", entry, "did you mean"),
        (("POST", ALL, route(numbered_node_hop={"hop-type": "loose"})), 412, "operation-failed",
         f"{first}/numbered-node-hop", "must name its node"),
        (("POST", ALL, route(numbered_link_hop={"hop-type": "loose"})), 400, "missing-element",
         f"{first}/numbered-link-hop", "link-tp-id"),
        (("POST", ALL, route(numbered_node_hop={"node-id": "10.0.0.1"},
                             as_number_hop={"as-number": 1})), 400, "bad-element",
         f"{first}/as-number-hop", "exclude each other"),
        (("PATCH", ALL, several(constraint("c"), constraint("b", path_srlgs_names={
            "path-srlgs-name": [{"usage": "ietf-te-types:route-exclude-srlg", "names": ["x"]}]}))),
         409, "data-missing", entry, '"x"'),
        (("POST", ALL, {"ietf-te:named-path-constraint": [constraint("c"), constraint("b")]}), 400,
         "invalid-value", entry, "PATCH their parent"),
        (("PUT", at("b"), one("c")), 400, "invalid-value", entry, "keys in the body differ"),
        (("PATCH", at("b"), one("b")), 404, "invalid-value", entry, "not configured"),
        (("PUT", at("b", "/hold-priority"), {"ietf-te:hold-priority": 1}), 404, "invalid-value",
         entry, "not configured"),
        (("PUT", at("a", "/name"), {"ietf-te:name": "b"}), 400, "invalid-value", CONSTRAINTS,
         "key cannot change"),
        (("PUT", at("b", "?insert=first"), one("b")), 400, "invalid-value", entry, "ordered by"),
        (("PATCH", "/data", {"pced:settings": {"threads": 1}}), 400, "invalid-value",
         "/pced:settings", "running datastore"),
        (("PUT", at("b")), 400, "invalid-value", "", "needs a body"),
        (("PUT", at("b"), "{}"), 400, "invalid-value", "", "no data"),
        (("PUT", at("b"), json.dumps(one("b"))[:-1]), 400, "malformed-message", "", "middle"),
        (("DELETE", at("a", "?depth=1")), 400, "invalid-value", "", "dry-run"),
        (("DELETE", at("a", "?dry-run=yes")), 400, "invalid-value", "", "false, true"),
        (("DELETE", "/data"), 405, "operation-not-supported", "", "PATCH"),
        (("DELETE", at("a", root=OPERATIONAL)), 405, "operation-not-supported", "", "GET"),
        (("DELETE", at("a", root=INTENDED)), 405, "operation-not-supported", "", "GET"),
    ]:
        *found, error = refusal(pced.request(*request))
        assert found == [status, tag] and words in error["error-message"], (request, error)
        assert error.get("error-path", "").startswith(path), (request, error)
    assert stored(pced) == [constraint("a")]
    assert "error-path" not in refusal(pced.request("POST", ALL, one("'\"", hold_priority=9)))[2]
    reply = pced.request("POST", ALL, one("a"), Accept=XML).content
    assert ElementTree.fromstring(reply).findtext("*/{*}error-path").endswith(
        "/ietf-te:named-path-constraint[ietf-te:name='a']") and TE.encode() in reply


def test_entries_go_where_they_are_told_and_cases_displace_each_other(pced):
    route = at("a", f"/{ROUTE}")
    write(pced, "PUT", at("a"), one("a"), 201)

    def add(index, query="", status=201):
        write(pced, "POST", route + query, {f"ietf-te:{HOP}": [hop(index)]}, status)

    def point(index):
        return f"&point={route[len('/data'):]}/{HOP}={index}"

    add(1)
    add(2, "?insert=first")
    add(3, "?insert=after" + point(2))
    add(4, "?insert=before" + point(2))
    add(5, "?insert=after" + point(9), 400)
    add(5, "?insert=after", 400)
    write(pced, "PUT", f"{route}/{HOP}=4?insert=last", {f"ietf-te:{HOP}": [hop(4)]})
    write(pced, "PUT", f"{route}/{HOP}=3", {f"ietf-te:{HOP}": [hop(3)]})
    assert stored(pced)[0][ROUTE][HOP] == [hop(2), hop(3), hop(1), hop(4)]
    link = {"index": 2, "numbered-link-hop": {"link-tp-id": "10.1.0.1"}}
    write(pced, "PATCH", route, {f"ietf-te:{ROUTE}": {HOP: [link]}})
    assert stored(pced)[0][ROUTE][HOP][0] == link


def test_a_yang_patch_takes_effect_whole_or_not_at_all(pced):
    hops = f"/{ROUTE}/{HOP}="
    assert patch(
        pced, ALL, edit("create", "a", content=one("a", hold_priority=2)),
        edit("merge", "b", content=one("b")), edit("replace", "c", content=one("c")),
        edit("insert", "a", hops + "1", {f"ietf-te:{HOP}": [hop(1)]}),
        edit("insert", "a", hops + "2", {f"ietf-te:{HOP}": [hop(2)]}, where="first"),
        edit("insert", "a", hops + "3", {f"ietf-te:{HOP}": [hop(3)]}),
        edit("move", "a", hops + "3", where="before", point=f"/named-path-constraint=a{hops}1"),
        edit("delete", "b"), edit("remove", "b"), edit("remove", "a", "/hold-priority"),
    ) == (200, {"patch-id": "p", "ok": [None]})
    result = [constraint("a", explicit_route_objects={HOP: [hop(2), hop(3), hop(1)]}),
              constraint("c")]
    assert stored(pced) == result

    for bad, status, tag in [
        (edit("create", "a", content=one("a")), 409, "data-exists"),
        (edit("delete", "c"), 404, "data-missing"),
        (edit("merge", "a", content=one("a", hold_priority=9)), 400, "invalid-value"),
        (edit("merge", "a", content={"ietf-te:hold-priority": 1}), 400, "unknown-element"),
        (edit("merge", "a"), 400, "missing-element"),
        (edit("delete", "a", content=one("a")), 400, "unknown-element"),
        (edit("delete", "a", "/nothing"), 404, "data-missing"),
        (edit("move", "a", hops + "1", where="after"), 400, "invalid-value"),
    ]:
        found, reply = patch(pced, ALL, edit("delete", "c"), bad, edit("remove", "a"))
        blamed, = reply["edit-status"]["edit"]
        assert (found, blamed["edit-id"], blamed["errors"]["error"][0]["error-tag"]) == (
            status, "1", tag), reply
    status, reply = patch(pced, ALL, edit("delete", "a", hops + "1/numbered-node-hop/node-id"),
                          edit("merge", "a", hops + "1/numbered-node-hop/hop-type",
                               {"ietf-te:hop-type": "loose"}))
    assert (status, reply["errors"]["error"][0]["error-app-tag"]) == (412, "must-violation")
    assert stored(pced) == result

    reply = write(pced, "PATCH", at("c"), f"""
        <yang-patch xmlns="urn:ietf:params:xml:ns:yang:ietf-yang-patch"><patch-id>x</patch-id>
          <edit><edit-id>1</edit-id><operation>create</operation><target>/hold-priority</target>
            <value><hold-priority xmlns="{TE}">3</hold-priority></value></edit>
        </yang-patch>""", 200, Content_Type="application/yang-patch+xml")
    assert ElementTree.fromstring(reply.content).find("{*}ok") is not None
    assert stored(pced)[1] == constraint("c", hold_priority=3)


def test_tags_follow_the_configuration_and_guard_against_lost_updates(pced):
    def tags():
        return [pced.request("HEAD", path).headers["ETag"] for path in (at("a"), at("b"), "/data")]

    created = write(pced, "PUT", at("a"), one("a"), 201, If_None_Match="*").headers
    write(pced, "PUT", at("a"), one("a"), 412, If_None_Match="*")
    write(pced, "PUT", at("b"), one("b"), 412, If_Match="*")
    write(pced, "PUT", at("b"), one("b"), 201)
    a, b, whole = tags()
    assert a == created["ETag"] != pced.request("GET", at("a"), Accept=XML).headers["ETag"]
    write(pced, "PUT", at("a"), one("a"), If_Match=f'"other", {a}')
    assert tags() == [a, b, whole]
    write(pced, "GET", at("a", root=RUNNING), status=304, If_None_Match=f"W/{a}")
    write(pced, "GET", at("a", root=RUNNING), status=304,
          If_Modified_Since=created["Last-Modified"])
    write(pced, "GET", "/data", status=200, If_None_Match=whole)
    write(pced, "DELETE", at("a"), status=412, If_Unmodified_Since="Sun, 06 Nov 1994 08:49:37 GMT")

    with ThreadPoolExecutor(6) as clients:
        statuses = list(clients.map(lambda n: pced.request(
            "PUT", at("a"), one("a", hold_priority=n), If_Match=a).status, range(6)))
    assert sorted(statuses) == [204] + 5 * [412]
    assert stored(pced)[0]["hold-priority"] == statuses.index(204)
    later = tags()
    assert [new == old for new, old in zip(later, (a, b, whole))] == [False, True, False]
    pced.kill().start()
    assert tags()[:2] == later[:2] and tags()[2] != later[2], "the topology was read again"


def test_a_dry_run_says_what_would_change(pced):
    before = [constraint("a", setup_priority=6, hold_priority=1), constraint("b"), constraint("c")]
    write(pced, "PUT", ALL, several(*before), 201)
    after = several(constraint("a", hold_priority=2), constraint("c"), constraint("d"))
    found = value(pced.request("PUT", ALL + "?dry-run=true", after))
    assert found == {"created": 1, "updated": 1, "deleted": 1, "change": [
        {"target": at("a", root=""), "operation": "update", "difference": [
            {"target": at("a", "/hold-priority", ""), "before": "1", "after": "2"},
            {"target": at("a", "/setup-priority", ""), "before": "6"}]},
        {"target": at("d", root=""), "operation": "create"},
        {"target": at("b", root=""), "operation": "delete"}]}
    write(pced, "POST", ALL + "?dry-run=true", one("a"), 409)
    assert stored(pced) == before


def test_random_edits_agree_with_a_model_across_kills(pced):
    rng, model = random.Random(1), {}
    for turn in range(120):
        name = rng.choice("abcdef")
        leaves = rng.choice([{}, {"hold-priority": rng.randrange(4)},
                             {"setup-priority": 7, "hold-priority": rng.randrange(4)}])
        method, is_there = rng.choice(["POST", "PUT", "PATCH", "DELETE"]), name in model
        status = {"POST": (201, 409), "PUT": (201, 204)}.get(method, (404, 204))[is_there]
        write(pced, method, ALL if method == "POST" else at(name),
              None if method == "DELETE" else one(name, **leaves), status)
        if status < 300 and method == "DELETE":
            del model[name]
        elif status < 300:
            model[name] = (model[name] if method == "PATCH" else constraint(name)) | leaves
        if turn % 60 == 59:
            pced.kill().start()
        assert stored(pced) == list(model.values())


def test_a_full_disk_refuses_the_edit_and_takes_the_next(pced):
    write(pced, "PUT", at("a"), one("a"), 201)
    usual = resource.prlimit(pced.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pced.process.pid, resource.RLIMIT_FSIZE, (1 << 17, usual[1]))
    large = several(*(constraint(f"{n}{'x' * 1000}") for n in range(400)))
    status, _, error = refusal(pced.request("PUT", ALL, large))
    assert status == 500 and "nothing is changed" in error["error-message"]
    assert stored(pced) == [constraint("a")]
    resource.prlimit(pced.process.pid, resource.RLIMIT_FSIZE, usual)
    write(pced, "PUT", at("b"), one("b"), 201)
    assert stored(pced.kill().start()) == [constraint("a"), constraint("b")]


def test_the_file_has_its_own_entries(start, config, programs):
    def put_in_file(*entries):
        config.file.write_text(json.dumps({"ietf-te:te": {"globals": {
            "named-path-constraints": {"named-path-constraint": entries}}}}))

    put_in_file(constraint("filed"), constraint("dropped"))
    pced = start("--config", config.file)
    pced.wait_for_log("changed entries", ": 2")
    write(pced, "PUT", at("own"), one("own"), 201)
    write(pced, "PUT", "/data" + GLOBALS, pced.request("GET", RUNNING + GLOBALS).content)
    status, _, error = refusal(pced.request("DELETE", at("filed")))
    assert status == 409 and "configuration file" in error["error-message"]

    put_in_file(constraint("filed", hold_priority=1))
    pced.hang_up("changed entries")
    result = [constraint("filed", hold_priority=1), constraint("own")]
    assert stored(pced) == result

    put_in_file(constraint("new", explicit_route_objects={
        HOP: [{"index": 1, "numbered-node-hop": {"hop-type": "loose"}}]}))
    pced.hang_up("must name its node")
    assert stored(pced) == result
    for flags in (["--check"], ["--listen=127.0.0.1:0", "--restconf=127.0.0.1:0"]):
        run = subprocess.run([programs / "pced", "--config", config.file, *flags], timeout=60,
                             capture_output=True, text=True, env=pced.environment)
        assert run.returncode == 2 and "[name='new']" in run.stderr
