"""Event streams (RFC 8040 section 6; RFC 8639 and 8650), and pcectl watch."""

import http.client
import json
import re
import socket
import ssl
import subprocess
from contextlib import contextmanager
from xml.etree import ElementTree

from support import tunnels, wire
from support.certificates import Certificate
from support.events import (SN, URI, YP, Receiver, error_of, establish, expect_valid, invoke,
                            on_change, periodic, stream, subscribe, subscriptions)
from support.router import Lsp
from support.waiting import PATIENCE, wait_until
from support.wire import Class, Type

READER, OTHER = "reader-0123456789abcdef", "other-0123456789abcdef"
USERS = [{"name": "rita", "token": READER}, {"name": "otto", "token": OTHER}]
XML = "application/yang-data+xml"


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, text=True, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_curl_finds_the_default_stream_and_follows_it(pced):
    state = pced.data("ietf-restconf-monitoring:restconf-state")
    assert "urn:ietf:params:restconf:capability:filter:1.0" in state["capabilities"]["capability"]
    listed = {each["name"]: each for each in state["streams"]["stream"]}
    assert [each["name"] for each in pced.data(SN + "streams")["stream"]] == list(listed) == [
        "NETCONF", "tunnels", "lsps", "peers", "topology"]
    urls = {access["encoding"]: access["location"] for access in listed["NETCONF"]["access"]}
    with running("curl", "-sN", "--noproxy", "*", "-m", str(PATIENCE), "-H",
                 f"Authorization: Bearer {pced.token}", urls["json"]) as curl:
        assert curl.stdout.readline() + curl.stdout.readline() == ":\n\n"
        router = pced.stateless()
        event = json.loads(curl.stdout.readline().removeprefix("data: "))
    up = event["ietf-restconf:notification"]["ietf-pcep:pcep-session-up"]
    assert (up["peer-addr"], up["session-initiator"]) == (router.address, "remote")
    wait_until(lambda: not subscriptions(pced), "the subscription to go with its connection")


def test_an_lsps_life_is_told_and_only_what_changes(pced, network, source, tmp_path):
    pced.router(Lsp(1, network.hops("AC"), destination="C", name="older"))
    lsps, as_xml = stream(pced, "lsps"), stream(pced, "NETCONF", encoding="xml")
    lsp = Lsp(1, network.hops("ABD"), [wire.bandwidth(125)], name="a <b> & \"c\"")
    router = pced.router(lsp)
    assert lsps.next()[1]["change"] == "created"
    pced.pcectl("link", "down", "B", "D")
    lsps.until("lsp-changed", status="updating", nodes="A > B > D")
    router.obey(lsp)
    assert lsps.until("lsp-changed", status="right") == {
        "peer": router.address, "name": lsp.name, "change": "modified", "source": "A",
        "destination": "D", "delegated": True, "state": "up", "status": "right",
        "bandwidth": "125", "nodes": "A > C > D", "hops": " ".join(network.hops("ACD"))}
    router.report(lsp)
    assert router.news() == []
    router.report(lsp, wire.REMOVE)
    assert lsps.next() == ("pced:lsp-changed",
                           {"peer": router.address, "name": lsp.name, "change": "deleted"})
    assert not any("older" in text for text in lsps.texts)
    while "deleted" not in as_xml.text():
        pass
    assert ElementTree.fromstring(as_xml.texts[-1]).findtext("{*}lsp-changed/{*}name") == lsp.name
    expect_valid(source, tmp_path, lsps.texts + as_xml.texts)


def test_tunnels_and_the_topology_are_told_of(pced, network, source, tmp_path):
    mine = stream(pced, "tunnels", "/pced:tunnel-changed[name='t']")
    links = stream(pced, "topology")
    tunnels.put(pced, tunnels.tunnel(bandwidth=100))
    assert mine.next()[1].items() >= {"change": "created", "status": "waiting"}.items()
    router = tunnels.head_end(pced)
    router.serve()
    assert mine.until("changed", status="up")["operational-state"].endswith("tunnel-state-up")
    pced.pcectl("link", "drain", "AB")
    router.serve()
    mine.until("changed", status="up", nodes="A > C > D")
    pced.request("DELETE", "/data/" + tunnels.url("t"))
    assert mine.until("changed", change="deleted") == {"name": "t", "change": "deleted"}

    assert links.next()[1].items() >= {"id": "AB", "state": "drained"}.items()
    network.remove("AE")
    network.join("BC", te=5)
    pced.reload()
    assert links.next() == ("pced:topology-loaded", {"nodes": 5, "links": 12})
    events = [links.next()[1] for _ in range(4)]
    assert sorted((event["id"], event["change"]) for event in events) == [
        ("AE", "deleted"), ("BC", "created"), ("CB", "created"), ("EA", "deleted")]
    expect_valid(source, tmp_path, mine.texts + links.texts)


def test_sessions_have_the_notifications_of_ietf_pcep(start_loading, config, network, source,
                                                      tmp_path):
    pced = start_loading("--overload-after", "50ms",
                         *config.write(peers={"127.0.0.80": {"role": "pce"}}))
    peers = stream(pced, "peers")
    other = pced.stateless("127.0.0.80")
    other.request("A", "D")
    other.expect(Type.PCNTF)
    network.write(pced.topology)
    assert other.answer(1).path and other.expect(Type.PCNTF)
    for value in 1, 2:
        other.send(Type.PCNTF, wire.coded(Class.NOTIFICATION, 2, value))
    other.barrier()
    pced.pcectl("peer", "reset", other.address)
    events = [peers.next() for _ in range(6)]
    assert [name.removeprefix("ietf-pcep:pcep-session-") for name, _ in events] == [
        "up", "local-overload", "local-overload-clear", "peer-overload", "peer-overload-clear",
        "down"]
    assert "an operator has reset it" in events[-1][1]["pced:reason"]
    expect_valid(source, tmp_path, peers.texts)


def test_filters_of_events(pced):
    hosts = ["127.0.0.21", "127.0.0.22", "127.0.0.30"]
    last = f"/pcep-session-up/peer-addr = '{hosts[2]}'"
    cases = {f"/*[peer-addr='{hosts[0]}'] or {last}": ["up 21", "down 21"],
             "/ietf-pcep:* and not(/pcep-session-down)": ["up 21", "up 22"],
             f"/pcep-session-down[contains(pced:reason, 'reset')][peer-addr != '{hosts[0]}']"
             " | /*[starts-with(peer-addr, '127.0.0.3')]": ["down 22"],
             f"(/*/state-last-change < 0 and /*) or {last}": []}
    receivers = {xpath: stream(pced, "NETCONF", xpath) for xpath in cases}
    subtree = {"ietf-pcep:pcep-session-up": [{"peer-addr": host} for host in hosts[1:]]}
    receivers["subtree"] = subscribe(pced, {"stream": "peers", "stream-subtree-filter": subtree})
    cases["subtree"] = ["up 22"]
    for host in hosts[:2]:
        pced.stateless(host).barrier()
        pced.pcectl("peer", "reset", host)
    pced.stateless(hosts[2])
    for xpath, expected in cases.items():
        events = (receivers[xpath].next() for _ in range(len(expected) + 1))
        assert [f"{name.split('-')[-1]} {event['peer-addr'][-2:]}"
                for name, event in events] == [*expected, "up 30"], xpath
    assert subscriptions(pced)[-1]["receivers"]["receiver"] == [
        {"name": "owner", "sent-event-records": "2", "excluded-event-records": "3",
         "state": "active"}]


def test_a_subscription_is_modified_deleted_and_killed(pced, source, tmp_path):
    links = subscribe(pced, {"stream": "topology", "stream-xpath-filter": "/*[id='AB']"})
    second = pced.request("GET", links.uri.partition("/restconf")[2])
    assert error_of(second)[0] == (409, "in-use")
    bad = invoke(pced, "modify", {"id": links.id, "stream-xpath-filter": "/*["})
    assert error_of(bad)[0] == (400, "filter-unsupported")
    pced.pcectl("link", "down", "A", "B")
    assert links.next()[1]["id"] == "AB"
    change = {"id": links.id, "stream-xpath-filter": "/*[id='CA']"}
    assert invoke(pced, "modify", change).status == 200
    assert links.next() == (SN + "subscription-modified", change | {
        "stream": "topology", "encoding": SN + "encode-json", URI: links.uri})
    pced.pcectl("link", "down", "A", "C")
    assert links.next()[1]["id"] == "CA"
    assert invoke(pced, "kill", {"id": links.id}).status == 200
    assert list(links) == [(SN + "subscription-terminated",
                            {"id": links.id, "reason": SN + "no-such-subscription"})]
    expect_valid(source, tmp_path, links.texts)

    peers, unclaimed = subscribe(pced, {"stream": "peers"}), establish(pced, {"stream": "peers"})
    for number in peers.id, unclaimed["id"]:
        assert invoke(pced, "delete", {"id": number}).status == 200
    assert list(peers) == subscriptions(pced) == []
    for operation in "modify", "delete", "kill":
        assert error_of(invoke(pced, operation, {"id": peers.id}))[0] == (
            404, "no-such-subscription")


def test_in_xml_prefixes_are_resolved_and_events_are_in_xml(pced):
    def establish_with(member):
        body = ('<input xmlns="urn:ietf:params:xml:ns:yang:ietf-subscribed-notifications" '
                f'xmlns:p="urn:pced:yang:pced"><stream>topology</stream>{member}</input>')
        reply = pced.request("POST", f"/operations/{SN}establish-subscription", body,
                             Content_Type=XML)
        assert reply.status == 200, reply.content
        return Receiver(pced, ElementTree.fromstring(reply.content).findtext("{*}uri"))

    receivers = [establish_with("<stream-xpath-filter>/p:link-changed[p:id='BA' or p:id='p:x']"
                                "</stream-xpath-filter>"),
                 establish_with("<stream-subtree-filter>\n <p:link-changed>\n <p:id> BA </p:id>"
                                "</p:link-changed></stream-subtree-filter>")]
    assert [each["stream-xpath-filter"] for each in subscriptions(pced)] == [
        "/pced:link-changed[pced:id='BA' or pced:id='p:x']", "/pced:link-changed[id='BA']"]
    pced.pcectl("link", "down", "A", "B")
    for receiver in receivers:
        assert ElementTree.fromstring(receiver.text()).findtext("{*}link-changed/{*}id") == "BA"


def test_what_cannot_be_honoured_is_refused_by_name(pced):
    peers, bad_filter = {"stream": "peers"}, (400, "filter-unsupported")
    cases = [
        ({"stream": "lsp"}, (400, "invalid-value"), "these are: NETCONF"),
        ({}, (409, "missing-choice"), "stream"),
        (peers | {"replay-start-time": "2020-01-01T00:00:00Z"}, (501, "replay-unsupported"), ""),
        (peers | {"dscp": 10}, (400, "dscp-unavailable"), ""),
        (peers | {"weighting": 10}, (400, "unknown-element"), "weighting"),
        (peers | {"encoding": "example:encode-cbor"}, (400, "encoding-unsupported"), ""),
        (peers | {"stop-time": "2020-01-01T00:00:00Z"}, (400, "invalid-value"), "has passed"),
        (peers | {"stream-filter-name": "f"}, bad_filter, "named"),
        (peers | {"stream-subtree-filter": {}}, bad_filter, "nothing"),
        (peers | {"stream-subtree-filter": {"a/b": {}}}, bad_filter, "not a name"),
        (peers | {"stream-subtree-filter": {"pced:lsp-changed": {}}, "stream-xpath-filter": "/*"},
         (400, "invalid-value"), "one filter"),
        (peers | {YP + "on-change": {}}, (400, "invalid-value"), "for datastores"),
        *((peers | {"stream-xpath-filter": xpath}, bad_filter, words) for xpath, words in [
            ("", "expected a name"), ("//name", "character 2"), ("/*[1]", "positions"),
            ("/*[../name]", '".."'), ("/*[/name]", "relative"), ("count(/*) > 1", "functions"),
            ("/*[name='a", "quotes"), ("/* /* ]", "the end"), ("/x:y", "no module"),
            ("/pced:lsp-changed[nmae='a']", 'did you mean "name"'), ("/pced:lsps", "notifications"),
            ("(" * 40, "deeply"), ("/*|" * 3000, "8192 bytes")]),
        (periodic(period=9), (400, "period-unsupported"), "a tenth"),
        (periodic(datastore="candidate"), (400, "datastore-not-subscribable"), ""),
        ({YP + "datastore": "ietf-datastores:running"}, (400, "missing-element"), "periodic"),
        (periodic("/pced:lsps", datastore="running"), (500, "unchanging-selection"), ""),
        (periodic("/pced:lsps[lsp/name='a']"), bad_filter, 'above "lsp"'),
        (periodic("/pced:lsps/lsp/name = 'a'"), bad_filter, "brackets"),
        (on_change("/pcep/entity/peers/peer/stats"), (501, "on-change-unsupported"), "stats")]
    for members, error, words in cases:
        found, message = error_of(invoke(pced, "establish", members))
        assert found == error and words in message, (members, message)
    reply = json.loads(invoke(pced, "establish", periodic(period=0)).content)
    assert reply["ietf-restconf:errors"]["error"][0]["error-info"] == {
        YP + "establish-subscription-datastore-error-info": {"period-hint": 10}}
    for method, path, status in [
            ("GET", "/streams/lsp/json", 404), ("GET", "/streams/lsps", 404),
            ("GET", "/streams", 404), ("GET", "/subscriptions", 404),
            ("GET", "/subscriptions/7", 404), ("GET", "/streams/lsps/json?filter=%5B", 400),
            ("GET", "/streams/lsps/json?start-time=2020-01-01T00:00:00Z", 400),
            ("GET", "/streams/lsps/json?depth=1", 400), ("POST", "/streams/lsps/json", 405),
            ("HEAD", "/streams/lsps/json?filter=/*", 200),
            ("PUT", f"/data/{SN}subscriptions", 405)]:
        assert pced.request(method, path).status == status, path
    assert pced.request("GET", "/streams/lsps/json", Accept=XML).status == 406
    assert subscriptions(pced) == []


def test_a_subscription_is_its_users_and_ends_with_that_users_token(start, config):
    pced = start(*config.write({"user": USERS}))
    own = subscribe(pced, on_change("/pced:lsps"), READER)
    plain, kept = stream(pced, "peers", token=READER), stream(pced, "peers")
    unclaimed = establish(pced, {"stream": "peers"}, OTHER)
    theft = pced.request("GET", unclaimed[URI].partition("/restconf")[2])
    assert error_of(theft)[0] == (404, "no-such-subscription")
    for operation, status in {"modify": 404, "resync": 404, "delete": 404, "kill": 403}.items():
        assert invoke(pced, operation, {"id": own.id}, OTHER).status == status
    for operation in "modify", "resync":
        assert invoke(pced, operation, {"id": own.id}, READER).status == 200
    for _ in range(31):
        establish(pced, {"stream": "peers"}, OTHER)
    assert error_of(invoke(pced, "establish", {"stream": "peers"}, OTHER))[0] == (
        409, "insufficient-resources")

    config.reload(pced, {"user": [{"name": "rita", "token": READER[::-1]}]})
    assert list(own)[-1][1]["reason"] == YP + "datastore-not-subscribable"
    assert list(plain)[-1][1]["reason"] == SN + "stream-unavailable"
    assert len(subscriptions(pced)) == 1
    pced.stateless()
    assert kept.next()[0] == "ietf-pcep:pcep-session-up"


def test_events_come_over_tls(start, config, tmp_path):
    own = Certificate(tmp_path, "pced", "IP:127.0.0.1")
    pced = start(*config.write({"restconf-cert": own.file, "restconf-key": own.key}))
    context = ssl.create_default_context(cafile=own.file)
    links = stream(pced, "topology", connection=http.client.HTTPSConnection(
        *pced.http, timeout=PATIENCE, context=context))
    for order, state in ("down", "down"), ("up", "up"):
        pced.pcectl("link", order, "AB")
        assert links.next()[1]["state"] == state


def test_a_slow_reader_is_dropped_and_told_why_while_others_are_served(pced):
    narrow = http.client.HTTPConnection(*pced.http)
    narrow.sock = socket.socket()
    narrow.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    narrow.sock.settimeout(PATIENCE)
    narrow.sock.connect(pced.http)
    slow = Receiver(pced, establish(pced, periodic(period=10))[URI], connection=narrow)
    quiet = stream(pced, "peers")
    pced.wait_for_log("is dropped: it reads too slowly")
    assert [(name, content["reason"]) for name, content in list(slow)[-2:]] == [
        (SN + "subscription-suspended", SN + "unsupportable-volume"),
        (SN + "subscription-terminated", SN + "suspension-timeout")]
    pced.stateless()
    assert quiet.next()[0] == "ietf-pcep:pcep-session-up"


def test_pcectl_watches(pced, programs, network):
    def watch(*arguments):
        return running(programs / "pcectl", "watch", *arguments, env=pced.environment)

    def line(process):
        return re.fullmatch(r"[\d-]{10}T[\d:.]{12}Z  (.*)\n", process.stdout.readline())[1]

    with watch("lsps", "--name", "gold") as lsps, watch("links") as links, \
            watch("--peer", "127.0.0.9", "--json") as of_peer, watch("tunnels") as of_tunnels:
        for process in lsps, links, of_peer, of_tunnels:
            assert process.stderr.readline().startswith("Watching")
        pced.router(Lsp(1, network.hops("ACD"), name="lead", delegated=False),
                    Lsp(2, network.hops("ABD"), [wire.bandwidth(125)], name="gold"))
        pced.stateless("127.0.0.9")
        pced.pcectl("link", "drain", "AE")
        assert re.fullmatch(r"lsp  gold  127.0.0.2  created  up  \w+  1 kbit/s.*", line(lsps))
        assert line(links) == "link  AE  modified  drained  A > E  8 kbit/s"
        assert line(of_tunnels).startswith("tunnel  lead@127.0.0.2  created")
        event = json.loads(of_peer.stdout.readline())["ietf-restconf:notification"]
        assert event["ietf-pcep:pcep-session-up"]["peer-addr"] == "127.0.0.9"

        number, = (each["id"] for each in subscriptions(pced) if each["stream"] == "topology")
        invoke(pced, "kill", {"id": number})
        assert links.wait(PATIENCE) == 2 and "an operator has killed it" in links.stderr.read()
        assert pced.stop() == 0
        assert lsps.wait(PATIENCE) == 2 and "has pced stopped?" in lsps.stderr.read()
    assert "say tunnels" in pced.pcectl("watch", "lsp", status=2)
    assert "expected an address" in pced.pcectl("watch", "--peer", "x", status=2)
