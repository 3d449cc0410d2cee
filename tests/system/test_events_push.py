"""Subscriptions to datastores (RFC 8641)."""

import json
import subprocess
from datetime import datetime, timedelta, timezone
from xml.etree import ElementTree

from support import tunnels, wire
from support.events import (KEYS, SN, URI, YP, Mirror, Receiver, entries, error_of, establish,
                            expect_valid, invoke, on_change, periodic, selection, subscribe,
                            subscriptions)
from support.router import Lsp
from support.wire import Type

RESTLESS = {"ietf-pcep-stats:stats", "pced:age", "pced:unsent-bytes", "ietf-te-device:lsp-timers"}
LINK = "/pced:links/link"
NETWORKS = "/ietf-network:networks"


def calm(data):
    if isinstance(data, dict):
        return {name: calm(value) for name, value in data.items() if name not in RESTLESS}
    return list(map(calm, data)) if isinstance(data, list) else data


def operational(pced):
    reply = pced.request("GET", "/ds/ietf-datastores:operational")
    return json.loads(reply.content)["ietf-restconf:data"]


def contents(pced, content, **more):
    receiver = subscribe(pced, periodic(content, **more))
    name, update = receiver.next()
    assert (name, update["id"]) == (YP + "push-update", receiver.id)
    invoke(pced, "delete", {"id": receiver.id})
    return update["datastore-contents"]


def brief(edits):
    return [(edit["operation"], edit["target"].removeprefix(LINK + "=test,")) for edit in edits]


def test_an_update_has_what_a_get_has(pced, network, source, tmp_path):
    tunnels.put(pced, tunnels.tunnel())
    tunnels.head_end(pced).serve()
    pushed, got = calm(contents(pced, None)), calm(operational(pced))
    assert entries(pushed) == entries(got) and {place[0] for place in entries(got)} == KEYS.keys()
    assert pushed["ietf-yang-library:yang-library"] == got["ietf-yang-library:yang-library"]
    assert list(entries(contents(pced, "/", datastore="running")).values()) == [tunnels.tunnel()]

    as_json = subscribe(pced, on_change("/ietf-te:te | /pced:links"))
    as_xml = subscribe(pced, on_change("/ietf-te:te | /pced:links") | {"encoding": "encode-xml"})
    assert len(ElementTree.fromstring(as_xml.text()).findall(".//{*}links/{*}link")) == 12
    update = as_json.next()[1]
    pced.pcectl("link", "down", "AE")
    as_json.edits()
    edit = ElementTree.fromstring(as_xml.text()).find(".//{*}edit")
    assert edit.findtext("{*}value/{urn:pced:yang:pced}link/{*}state") == "down"
    expect_valid(source, tmp_path, as_json.texts + as_xml.texts)
    (tmp_path / "data.json").write_text(json.dumps(update["datastore-contents"]))
    subprocess.run(["yanglint", "-D", "-ii", "-t", "get", *source.glob("yang/modules/*.yang"),
                    tmp_path / "data.json"], check=True)


def test_filters_select_entries_and_their_parts(pced, network):
    router = pced.router(Lsp(1, network.hops("ABD"), [wire.bandwidth(100)], name="gold"),
                         Lsp(2, network.hops("ACD"), [wire.bandwidth(20)], name="it's",
                             delegated=False))
    assert router.news() == []

    def selected(content):
        return list(entries(contents(pced, content)).values())

    def named(*names, **more):
        return [{"peer": router.address, "name": name, **more} for name in names]

    assert selected("/pced:lsps/lsp/state") == named("gold", "it's", state="up")
    assert selected("/pced:lsps/lsp[bandwidth > 20]/name") == named("gold")
    assert selected("/pced:lsps/*[bandwidth <= 20.0 and not(sent-path)]/peer") == named("it's")
    assert selected("/lsps/lsp[contains(reported-path/nodes, 'B')]/name") == named("gold")
    assert selected(f"/lsps/lsp[peer='{router.address}'][name='gold']/name") == named("gold")
    assert selected(f"/lsps/lsp[peer='{router.address}' and name='lead']") == []
    assert selected(f"{LINK}[network='test'][id='AB']/booked | {LINK}[network='test'][id='AC']"
                    "/lsps") == [{"network": "test", "id": "AB", "booked": "100"},
                                 {"network": "test", "id": "AC", "lsps": 1}]
    assert [each["name"] for each in selected(
        "/ietf-te:te/tunnels/tunnel[operational-state='te-types:tunnel-state-up']/name")] == [
        f"gold@{router.address}", f"it's@{router.address}"]
    assert contents(pced, "/ietf-pcep:pcep/entity/role") == {
        "ietf-pcep:pcep": {"entity": {"role": "pce"}}}

    # RFC 6241 section 6.2.5
    whole = pced.data(f"pced:lsps/lsp={router.address},it%27s")
    assert selected({"pced:lsps": {"lsp": [{"name": "it's"}]}}) == whole
    assert selected({"pced:lsps": {"lsp": {"delegated": True, "state": [None]}}}) == named(
        "gold", delegated=True, state="up")
    assert selected({"pced:lsps": {"lsp": [{"plsp-id": 9}]}}) == []


def test_a_mirror_follows_all_that_happens(pced, network):
    mirror = Mirror(subscribe(pced, on_change("|".join(KEYS))))

    def catch_up():
        pced.wait_for_gauge("pced_work_pending", 0)
        while mirror.entries != entries(calm(operational(pced))):
            mirror.step()

    lsp = Lsp(1, network.hops("ABD"), [wire.bandwidth(100)], name="a/b,c")
    router = pced.router(lsp, Lsp(2, network.hops("BD"), source="B", delegated=False))
    catch_up()
    tunnels.put(pced, tunnels.tunnel(ends="CB", bandwidth=50))
    catch_up()
    head = tunnels.head_end(pced, "C")
    for event in (head.serve, lambda: pced.pcectl("link", "down", "A", "B"), head.serve,
                  lambda: router.obey(lsp), router.barrier, lambda: head.fail("t"), head.serve,
                  lambda: pced.change("ED", te=1), lambda: router.report(lsp, wire.REMOVE),
                  router.barrier, lambda: pced.request("DELETE", "/data/" + tunnels.url("t")),
                  head.serve, router.hang_up, lambda: pced.stateless().hang_up()):
        event()
        catch_up()
    assert invoke(pced, "resync", {"id": mirror.receiver.id}).status == 200
    while mirror.patches:
        mirror.step()
    pced.pcectl("link", "up", "A", "B")
    catch_up()


def test_entries_enter_and_leave_a_selection(pced):
    pced.pcectl("link", "down", "AB")
    down = subscribe(pced, on_change(LINK + "[state='down']/state", sync_on_start=False))
    only_new = subscribe(pced, on_change(LINK + "[state!='up']", sync_on_start=False,
                                         excluded_change=["delete", "replace"]))
    for order, link in ("up", "AB"), ("down", "AC"):
        pced.pcectl("link", order, link)
        edits = down.edits()
        assert brief(edits) == [("delete" if order == "up" else "create", link)]
    assert edits[0]["value"] == {"pced:link": [{"network": "test", "id": "AC", "state": "down"}]}
    assert brief(only_new.edits()) == [("create", "AC")]

    assert error_of(invoke(pced, "resync", {"id": down.id}))[0] == (
        501, "on-change-sync-unsupported")
    assert error_of(invoke(pced, "resync", {"id": 1}))[0] == (404, "no-such-subscription-resync")
    for change in periodic(), selection(datastore="running"):
        assert invoke(pced, "modify", {"id": down.id} | change).status == 400
    assert invoke(pced, "modify", {"id": down.id} | selection(LINK + "[id='DE']")).status == 200
    assert down.next()[0] == SN + "subscription-modified"
    edits = []
    while len(edits) < 2:
        edits += down.edits()
    assert brief(edits) == [("create", "DE"), ("delete", "AC")]


def test_dampening_gathers_changes_and_tells_of_those_that_came_and_went(pced):
    damped = subscribe(pced, on_change(LINK, dampening_period=100_000, sync_on_start=False))
    prompt = subscribe(pced, on_change(LINK, sync_on_start=False))
    for order, link in map(str.split, ("down AB", "down AC", "up AC", "down AE", "drain AE")):
        pced.pcectl("link", order, link)
        assert brief(prompt.edits()) == [("replace", link)]
    assert brief(damped.edits()) == [("replace", "AB")]
    invoke(pced, "modify", {"id": damped.id, YP + "on-change": {"dampening-period": 1}})
    assert damped.next()[1][YP + "on-change"]["dampening-period"] == 1
    assert [(link["id"], link["state"]) for edit in damped.edits()
            for link in edit["value"]["pced:link"]] == [("AC", "up"), ("AE", "drained")]


def test_edits_of_the_running_datastore_and_of_the_settings_are_pushed(start, config):
    pced = start(*config.write(max_sessions=30))
    running = subscribe(pced, on_change(datastore="running", sync_on_start=False))
    settings = subscribe(pced, on_change("/ietf-pcep:pcep", sync_on_start=False))
    for operation, entry in ("create", tunnels.tunnel()), ("replace", tunnels.tunnel(bandwidth=5)):
        tunnels.put(pced, entry)
        assert running.edits() == [{"edit-id": "1", "operation": operation,
                                    "target": "/" + tunnels.url("t"),
                                    "value": {"ietf-te:tunnel": [entry]}}]
    pced.request("DELETE", "/data/" + tunnels.url("t"))
    assert brief(running.edits()) == [("delete", "/" + tunnels.url("t"))]
    config.reload(pced, max_sessions=20)
    assert settings.edits() == [{"edit-id": "1", "operation": "replace",
                                 "target": "/ietf-pcep:pcep/entity/max-sessions",
                                 "value": {"ietf-pcep:max-sessions": 20}}]


def test_periods_keep_to_their_anchor_and_end_at_the_stop_time(pced):
    def in_seconds(seconds):
        return (datetime.now(timezone.utc) + timedelta(seconds=seconds)).isoformat()

    anchor = in_seconds(0.3)
    anchored = subscribe(pced, periodic(LINK, period=8_640_000, anchor_time=in_seconds(3600)))
    invoke(pced, "modify", {"id": anchored.id,
                            YP + "periodic": {"period": 10, "anchor-time": anchor}})
    assert anchored.next()[0] == SN + "subscription-modified"
    start = datetime.fromisoformat(anchored.time)
    for _ in range(4):
        anchored.until("push-update")
    assert datetime.fromisoformat(anchored.time) - start >= timedelta(seconds=0.29)
    while invoke(pced, "modify", {"id": anchored.id, "stop-time": in_seconds(0.3)}).status != 200:
        pass  # the time has passed on the way
    assert SN + "subscription-modified" in dict(anchored) and subscriptions(pced) == []


def test_a_long_update_lets_pcep_go_on_and_is_closed_properly_if_it_is_cut(pced, network):
    count, path = 4000, network.hops("ABD")
    router = pced.stateful()
    router.write(b"".join(wire.message(Type.PCRPT, *Lsp(number, path, delegated=False, name=(
        f"{number:0>200}")).report(wire.SYNC)) for number in range(1, count + 1)))
    assert router.sync().news() == []
    output = establish(pced, on_change("/pced:lsps | /ietf-te:te"))
    unread = Receiver(pced, output[URI])
    assert router.ask("A", "D").path == path
    invoke(pced, "kill", {"id": output["id"]})
    (_, update), (name, _) = unread
    assert "incomplete-update" in update and name == SN + "subscription-terminated"

    mirror = Mirror(subscribe(pced, on_change("/pced:lsps/lsp/state")))
    assert len(mirror.entries) == count
    router.hang_up()
    while any(entry["state"] == "up" for entry in mirror.entries.values()):
        mirror.step()
    assert mirror.patches < 10


def test_networks_are_followed_node_by_node_and_link_by_link(pced, network, source, tmp_path):
    def one_network(document):
        only, = document["ietf-network:networks"]["network"]
        return only

    def follow(receiver, *wanted):
        edits = []
        while len(edits) < len(wanted):
            edits += receiver.edits()
        assert sorted((edit["operation"], edit["target"].removeprefix(NETWORKS + "/network=test"))
                      for edit in edits) == sorted(wanted)
        return edits

    link = "/ietf-network-topology:link="
    assert one_network(contents(pced, NETWORKS)) == one_network(operational(pced))
    assert one_network(contents(pced, NETWORKS + "/network[network-id='test']/link[link-id='AB']"
                                "/source/source-node")) == {
        "network-id": "test",
        "ietf-network-topology:link": [{"link-id": "AB", "source": {"source-node": "A"}}]}
    assert contents(pced, NETWORKS + "/network[network-id='other']/node") == {
        "ietf-network:networks": {"network": []}}
    assert error_of(invoke(pced, "establish", periodic(NETWORKS + "/network[node]")))[0] == (
        400, "filter-unsupported")

    live = subscribe(pced, on_change(NETWORKS))
    live.next()
    stated = subscribe(pced, on_change({"ietf-network:networks": {"network": {"link": {}}}},
                                       "running", sync_on_start=False))
    pced.router(Lsp(1, network.hops("AB"), [wire.bandwidth(100)], destination="B"))
    edit, = follow(live, ("replace", link + "AB"))
    reply = pced.request("GET", "/ds/ietf-datastores:operational" + edit["target"])
    assert edit["value"] == json.loads(reply.content)
    network.remove("AE")
    network.change("CD", te=7)
    pced.reload()
    follow(stated, ("delete", link + "AE"), ("delete", link + "EA"),
           ("replace", link + "CD"), ("replace", link + "DC"))
    expect_valid(source, tmp_path, live.texts + stated.texts)


def test_a_network_that_is_replaced_gets_its_nodes_again(pced):
    nodes = subscribe(pced, on_change(f"{NETWORKS}/network/node/node-id | {NETWORKS}/network"
                                      "/supporting-network", sync_on_start=False))
    for path, body in ("", {"ietf-network:network": [{"network-id": "low"}]}), (
            "/network=test", {"ietf-network:supporting-network": [{"network-ref": "low"}]}):
        assert pced.request("POST", "/data" + NETWORKS + path, body).status == 201
        edits = [(edit["operation"], edit["target"].rpartition("/")[2]) for edit in nodes.edits()]
        assert edits == ([("replace", "network=test"),
                          *(("create", f"node={name}") for name in "ABDCE")] if path
                         else [("create", "network=low")])
