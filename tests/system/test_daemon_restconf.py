"""The core of RESTCONF (RFC 8040), and pcectl's way to it."""

import http.client
import json
import signal
import socket
import subprocess
from xml.etree import ElementTree

import cbor2
import pytest

from support.certificates import Certificate, context, start_tls
from support.router import Lsp, capabilities
from support.wire import Type

JSON, XML, CBOR = (f"application/yang-data+{name}" for name in ("json", "xml", "cbor"))
PEERS = "ietf-pcep:pcep/entity/peers"
RESET = "/operations/pced:reset-peer"
PEER = "127.0.0.77"


def error_of(response):
    error, = json.loads(response.content)["ietf-restconf:errors"]["error"]
    return response.status, error["error-tag"], error["error-message"]


def test_a_client_finds_its_way_from_the_host(pced):
    status, text = pced.get("/.well-known/host-meta")
    assert status == 200 and ElementTree.fromstring(text)[0].get("href") == "/restconf"
    root = json.loads(pced.request("GET", "").content)["ietf-restconf:restconf"]
    assert root == {"data": {}, "operations": {}, "yang-library-version": "2019-01-04"}
    operations = json.loads(pced.request("GET", "/operations").content)
    assert operations["ietf-restconf:operations"]["pced:reset-peer"] == [None]
    module, = pced.data("ietf-yang-library:yang-library/module-set=built-in/module=ietf-pcep")
    assert module["revision"] == "2025-09-12"


@pytest.mark.parametrize("path", ["", "/operations", "/yang-library-version", "/data/nothing",
                                  "/data/ietf-pcep:pcep", f"/data/{PEERS}/peer={PEER}"])
def test_the_three_encodings_say_the_same(start, config, path):
    pced = start(*config.write(peers={PEER: {"description": "<é & \"ü\">"}, "::1": {}}))
    replies = [pced.request("GET", path, Accept=kind) for kind in (JSON, XML, CBOR)]
    assert [reply.headers.get_content_type() for reply in replies] == [JSON, XML, CBOR]

    def leaves(value):
        if isinstance(value, (dict, list)):
            items = value.values() if isinstance(value, dict) else value
            return [leaf for item in items for leaf in leaves(item)]
        return [] if value is None else [value if isinstance(value, str) else json.dumps(value)]

    document, binary = json.loads(replies[0].content), cbor2.loads(replies[2].content)
    texts = [text for text in ElementTree.fromstring(replies[1].content).itertext() if text.strip()]
    assert leaves(document) == texts and document.keys() == binary.keys()
    # CBOR has a number for a member of an enumeration.
    numbers = {"pcc": "1", "pce": "2", "application": "3", "oper-status-up": "1"}
    assert leaves(binary) == [numbers.get(text, text) for text in texts]


@pytest.mark.parametrize("kind", ["json", "xml"])
def test_yanglint_accepts_the_whole_datastore(start, config, network, source, tmp_path, kind):
    pced = start(*config.write(peers={"::1": {"pced:md5-key": "s3cret"}}))
    pced.router(Lsp(1, network.hops("ABD")), Lsp(2, [], name="a\x01,/é", delegated=False))
    pced.connect()
    text = pced.request("GET", "/data", Accept=f"application/yang-data+{kind}").content.decode()
    assert "s3cret" not in text and "session-up" in text
    file = tmp_path / f"data.{kind}"
    file.write_text(json.dumps(json.loads(text)["ietf-restconf:data"]) if kind == "json"
                    else text[text.index(">") + 1:text.rindex("<")])
    result = subprocess.run(["yanglint", "-D", "-ii", "-y", "-t", "get",
                             *source.glob("yang/modules/*.yang"), file],
                            capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_keys_are_decoded_and_made_canonical(start, config):
    pced = start(*config.write(peers={"2001:db8::1": {"description": "far"}}))
    assert pced.data(f"{PEERS}/peer=2001%3ADB8%3A0%3A%3A1/description") == "far"
    assert pced.data("ietf-pcep%3Apcep/entity/keepalive-timer") == 30


def test_each_fault_has_its_status_and_tag(pced):
    body = {"pced:input": {"peer": PEER}}
    for request, headers, status, tag, words in [
        (("GET", "/data"), dict(Authorization="Bearer x"), 401, "access-denied", "token"),
        (("GET", "/data"), dict(Accept="text/html"), 406, "invalid-value", JSON),
        (("GET", "/data"), dict(Accept=f"{CBOR};id=sid"), 406, "invalid-value", JSON),
        (("GET", "/nothing"), {}, 404, "invalid-value", "data and operations"),
        (("GET", "/data/pcep"), {}, 404, "invalid-value", 'did you mean "ietf-pcep:pcep"'),
        (("GET", "/data/pced:settings"), {}, 404, "invalid-value", "no such settings"),
        (("GET", f"/data/{PEERS}/peer={PEER}"), {}, 404, "invalid-value", "no such peer"),
        (("GET", f"/data/{PEERS}/peer=x"), {}, 400, "invalid-value", 'the key "addr"'),
        (("GET", f"/data/{PEERS}/peer={PEER},1"), {}, 400, "invalid-value", "is 1, not 2"),
        (("GET", f"/data/{PEERS}=1"), {}, 400, "invalid-value", "is 0, not 1"),
        (("GET", f"/data/{PEERS}/peer/role"), {}, 400, "invalid-value", "needs its keys"),
        (("GET", f"/data/{PEERS}/peer=%00"), {}, 400, "invalid-value", "percent-encoding"),
        (("GET", "/data/%FF"), {}, 404, "invalid-value", 'no member "?"'),
        (("GET", f"/data/{PEERS}?deep=1"), {}, 400, "invalid-value", '"deep" is not supp'),
        (("GET", f"/data/{PEERS}?limit=1&limit=2"), {}, 400, "invalid-value", "repeated"),
        (("GET", f"/data/{PEERS}?limit=-1"), {}, 400, "invalid-value", "number of entries"),
        (("PUT", f"/data/{PEERS}", body), {}, 405, "operation-not-supported", "GET, HEAD"),
        (("GET", RESET), {}, 405, "operation-not-supported", "POST"),
        (("POST", "/operations/pced:dance"), {}, 404, "invalid-value", "no such operation"),
        (("POST", RESET), {}, 400, "missing-element", '"peer"'),
        (("POST", RESET, body), {}, 404, "invalid-value", "has no session"),
        (("POST", RESET, body), dict(Content_Type="text/plain"), 415, "invalid-value", JSON),
        (("POST", RESET, "{"), {}, 400, "malformed-message", "ends in the middle"),
        (("POST", RESET, b"\x1f\x8b\x08"), {}, 400, "malformed-message", "is not"),
        (("POST", RESET, " " * (4 << 20) + "{}"), {}, 413, "too-big", "4194304"),
        (("POST", RESET, {"pced:input": {"peer": 1}}), {}, 400, "invalid-value", "input/peer"),
        (("POST", RESET, {"pced:input": {"per": PEER}}), {}, 400, "unknown-element",
         'member "per"; did you mean "peer"?'),
    ]:
        found = error_of(pced.request(*request, **headers))
        assert found[:2] == (status, tag) and words in found[2], request[:2]


def test_head_options_and_preferences(pced):
    for path in (f"/data/{PEERS}", "/data/ietf-pcep:pcep/entity/role"):
        head = pced.request("HEAD", path, Accept=f"*/*;q=0.1, {XML};q=0.5, {JSON};q=0")
        assert (head.status, head.headers["Content-Type"], head.content) == (200, XML, b"")
    assert pced.request("OPTIONS", RESET).headers["Allow"] == "OPTIONS, POST"
    assert pced.request("GET", f"/data/{PEERS}/peer", Accept=XML).status == 400


@pytest.mark.parametrize("kind, body, repair", [
    (JSON, json.dumps({"pced:input": {"peer": PEER}}), None),
    (JSON, json.dumps({"peer": PEER}), "outer levels are left out"),
    (XML, f'<input xmlns="urn:pced:yang:pced"><peer>{PEER}</peer></input>', None),
    (CBOR, cbor2.dumps({"pced:input": {"peer": PEER}}), None),
], ids=["json", "bare", "xml", "cbor"])
def test_an_operation_takes_each_encoding(pced, kind, body, repair):
    router = pced.router(source=PEER)
    response = pced.request("POST", RESET, body, Content_Type=kind)
    assert response.status == 204 and router.last_words()[-1].type == Type.CLOSE
    assert repair in response.headers["Pced-Warning"] if repair else (
        "Pced-Warning" not in response.headers)


@pytest.fixture
def crowded(start, config):
    """A daemon whose list of peers is several times what the sockets hold."""
    return start(*config.write(peers={f"10.7.{n // 250}.{n % 250}": {"description": "x" * 4000}
                                      for n in reversed(range(4000))}))


def test_a_long_list_is_paged_in_order(crowded):
    page = crowded.data(f"{PEERS}/peer?offset=249&limit=2")
    assert [peer["addr"] for peer in page] == ["10.7.0.249", "10.7.1.0"]
    assert crowded.data(f"{PEERS}/peer?offset=4000") == []


def test_a_reader_that_stalls_or_leaves_holds_up_nobody(crowded, config):
    def begin():
        connection = http.client.HTTPConnection(*crowded.http)
        connection.request("GET", f"/restconf/data/{PEERS}/peer",
                           headers={"Authorization": f"Bearer {crowded.token}"})
        return connection, connection.getresponse()

    (slow, reply), (leaving, _), (staying, _) = begin(), begin(), begin()
    leaving.sock.shutdown(socket.SHUT_RDWR)
    leaving.close()
    assert crowded.stateless().ask("A", "D").path
    config.reload(crowded)
    peers = json.loads(reply.read())["ietf-pcep:peer"]
    assert len(peers) == 4000 and "description" not in peers[-1]
    slow.request("GET", "/healthz")
    assert slow.getresponse().status == 200
    crowded.routers.pop().socket.close()
    assert crowded.stop() == 0
    staying.close()


def test_pcectl_lists_shows_and_resets_peers(start, config, network, tmp_path):
    ca = Certificate(tmp_path, "ca")
    own, theirs = ca.issue("pce", "DNS:pce.example"), ca.issue("r1")
    pced = start("--tls-cert", own.file, "--tls-key", own.key, "--tls-ca", ca.file,
                 *config.write(peers={"10.9.9.9": {"description": "not there yet"}}))
    router = start_tls(pced.connect(PEER), context(theirs, ca)).open(capabilities())
    router.sync(Lsp(1, network.hops("ABD")))
    heading, absent, present = (line.split() for line in pced.pcectl("peer", "list").splitlines())
    assert heading[:2] == ["PEER", "SESSION"] and absent[:2] == ["10.9.9.9", "none"]
    assert present[:2] + present[3:7] == [PEER, "session-up", "finished", "1", "standard", "tls"]
    shown = [line.split() for line in pced.pcectl("peer", "show", PEER).splitlines()]
    assert ["subject", "/CN=r1"] in shown and ["msd", "10"] in shown
    peer, = json.loads(pced.pcectl("peer", "show", "--json", PEER))["ietf-pcep:peer"]
    assert peer["sessions"]["session"][0]["pced:tls"]["fingerprint"] == theirs.fingerprint.upper()
    pced.pcectl("peer", "reset", PEER)
    assert router.last_words()[-1].type == Type.CLOSE and pced.lsps() == {"stale": 1}
    assert "has no session" in pced.pcectl("peer", "reset", PEER, status=1)
    assert "too few" in pced.pcectl("peer", "show", status=2)


def test_pcectl_finds_the_daemon_or_says_how_to_choose(pced, prepare, network):
    other = prepare(network)
    other.environment = pced.environment
    del other.command[3:5]
    assert "--state-dir" not in other.command
    other.start().stateless(PEER)
    url = "http://%s:%d" % other.http
    assert url in pced.pcectl("peer", "list", status=2)
    assert PEER in pced.pcectl("--url", url + "/", "peer", "list")
    assert pced.pcectl("--state-dir", pced.state, "peer", "list") == "No peers.\n"
    assert "refuses the token" in pced.pcectl("--url", url, "peer", "list", status=2,
                                              PCED_TOKEN=pced.token)
    pced.stop(signal.SIGKILL)
    assert PEER in pced.pcectl("peer", "list")
    assert "no pced is running" in pced.pcectl("--state-dir", pced.state, "peer", "list", status=2)
    other.routers.pop().socket.close()
    assert other.stop() == 0
    assert "no pced of this user" in pced.pcectl("peer", "list", status=2)


def test_https_is_served_checked_and_reloaded(start, config, tmp_path):
    ca = Certificate(tmp_path, "ca")
    right, wrong = ca.issue("right", "IP:127.0.0.1"), ca.issue("wrong", "DNS:pce.example")
    pced = start(*config.write({"restconf-cert": right.file, "restconf-key": right.key}))
    connection = http.client.HTTPSConnection(*pced.http, context=context(None, ca))
    connection.request("GET", "/healthz")
    assert connection.getresponse().status == 200
    connection.close()

    def from_afar(*flags, status=0):
        return pced.pcectl("--url", "https://%s:%d" % pced.http, *flags, "peer", "list",
                           status=status, XDG_RUNTIME_DIR=str(tmp_path), PCED_TOKEN=pced.token)

    assert from_afar("--cacert", ca.file) == "No peers.\n"
    assert "not trusted" in from_afar(status=2)
    config.reload(pced, {"restconf-cert": wrong.file, "restconf-key": wrong.key})
    assert "mismatch" in from_afar("--cacert", ca.file, status=2)
    assert pced.pcectl("peer", "list") == "No peers.\n"
