"""ietf-network:networks over RESTCONF: reading, live values, and edits over the files."""

import json
import random
import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import cbor2
import pytest

from support import te, wire
from support.events import on_change, subscribe
from support.network import L3, TE, Network, rate
from support.networks import (LINK, NETWORK, NETWORKS, amend, amendment, at, attribute_at, best,
                              configured, edits, read, revert, without_state, write)
from support.router import Lsp
from support.wire import Type, bandwidth, bound, lspa

RUNNING = "/ds/ietf-datastores:running/ietf-network:networks"


@pytest.fixture
def empty(prepare, network):
    """A daemon without a topology file."""
    daemon = prepare(network)
    del daemon.command[1:3]
    return daemon.start()


def only_network(document):
    return document["ietf-network:networks"]["network"][0]


def unreserved(pced, link):
    entries = read(pced, attribute_at(link))[TE + "te-link-attributes"]["unreserved-bandwidth"]
    return [int(each["te-bandwidth"]["generic"]) for each in entries]


def status_of(pced, link):
    return read(pced, at(link, f"/{TE}te/oper-status"))[TE + "oper-status"]


def test_the_running_datastore_has_what_the_file_configures(pced, network):
    pced.router(Lsp(1, network.hops("ABD"), [bandwidth(100)]))
    pced.pcectl("link", "down", "AC")
    assert read(pced, RUNNING) == without_state(network.document())
    assert read(pced, NETWORKS + "?content=config") == read(pced, RUNNING)


def test_each_part_is_as_in_the_whole(pced, tmp_path):
    whole = read(pced, NETWORKS)
    network = only_network(whole)
    assert te.Offer(pced, tmp_path).complaints(whole, "data") == ""
    assert read(pced, NETWORKS + "/network") == read(pced, NETWORK) == {
        "ietf-network:network": [network]}
    assert read(pced, NETWORK + "/node=B") == {"ietf-network:node": [network["node"][1]]}
    assert read(pced, f"{NETWORK}/{LINK}?offset=2&limit=3") == {LINK: network[LINK][2:5]}
    assert read(pced, attribute_at("AC", "te-default-metric")) == {TE + "te-default-metric": 20}
    assert read(pced, NETWORK + "?fields=node(node-id)")["ietf-network:network"] == [
        {"network-id": "test", "node": [{"node-id": name} for name in "ABDCE"]}]
    assert only_network(read(pced, NETWORKS + "?depth=2")) == {"network-id": "test"}
    for path in NETWORK, NETWORKS:
        assert b"oper-status" in write(pced, "GET", path + "?content=nonconfig", status=200).content
    for path in NETWORKS + "/network=x", NETWORKS + "/network=x/node", at("x"):
        write(pced, "GET", path, status=404)


@pytest.mark.parametrize("encoding", ["xml", "cbor"])
def test_other_encodings_are_read_and_written(pced, empty, encoding):
    media = f"application/yang-data+{encoding}"
    body = write(pced, "GET", NETWORKS, status=200, Accept=media).content
    write(empty, "PUT", NETWORKS, body, 201, Content_Type=media)
    assert read(empty, NETWORKS) == read(pced, NETWORKS)


def test_unreserved_bandwidth_follows_the_holding_priorities(pced, network):
    pced.router(Lsp(1, network.hops("ABD"), [lspa(priority=2), bandwidth(100)]),
                Lsp(2, network.hops("ABD"), [lspa(priority=5), bandwidth(250)]))
    assert unreserved(pced, "AB") == [1000, 1000, 900, 900, 900, 650, 650, 650]
    assert unreserved(pced, "BA") == [1000] * 8


def test_live_values_that_are_written_back_do_not_stick(pced, network):
    pced.router(Lsp(1, network.hops("ABD"), [lspa(priority=0), bandwidth(100)]))
    pced.pcectl("link", "down", "AC")
    assert status_of(pced, "AC") == "down"
    write(pced, "PUT", NETWORKS, read(pced, NETWORKS))
    pced.pcectl("link", "up", "AC")
    assert (unreserved(pced, "AB"), status_of(pced, "AC")) == ([900] * 8, "up")
    assert b"pced:" not in json.dumps(read(pced, RUNNING)).encode()


@pytest.mark.parametrize("method, path, status", [
    ("PUT", NETWORKS, 201), ("PATCH", NETWORKS, 204), ("POST", "/data", 201), ("PUT", "/data", 204),
    ("PUT", NETWORK, 201), ("POST", NETWORKS, 201)])
def test_a_topology_is_in_force_once_it_is_acknowledged(empty, network, method, path, status):
    assert read(empty, NETWORKS) == {"ietf-network:networks": {}}
    body = network.document()
    if (method, path) in (("PUT", NETWORK), ("POST", NETWORKS)):
        body = {"ietf-network:network": [only_network(body)]}
    write(empty, method, path, body, status)
    assert empty.stateless().ask("A", "D").path == network.hops("ABD")
    empty.kill().start()
    assert best(empty) == "BD" and read(empty, RUNNING) == without_state(network.document())
    write(empty, "DELETE", NETWORK)
    assert best(empty) == "no-topology" and edits(empty) == []


def test_real_topologies_load_as_they_do_from_files(empty, shared, tmp_path):
    offer = te.Offer(empty, tmp_path)
    for name in ("srtopo-B2-sr-te", "rfc9731-B2-te-topology", "tnbi-mpi1-otn-topology",
                 "mw-2plus0", "srtopo-B1-sr-only"):
        file = shared / f"instances/{name}.json"
        expected = json.loads(empty.pcectl("--json", "topology", "check", file))
        reply = empty.request("PUT", NETWORKS, file.read_bytes())
        assert reply.status in (201, 204), (name, reply.content)
        before = read(empty, NETWORKS)
        assert offer.complaints(before, "get") == "", name
        assert sum(len(each.get(LINK, ())) for each in
                   before["ietf-network:networks"]["network"]) == expected["links"]
        assert read(empty.kill().start(), NETWORKS) == before, name


@pytest.mark.parametrize("name, value", [
    ("te-default-metric", 100), ("admin-status", "down"), ("max-link-bandwidth", rate(5))])
def test_a_patched_leaf_moves_the_lsps_on_its_link(pced, network, name, value):
    router = pced.router(Lsp(1, network.hops("ABD"), [bandwidth(10), bound(wire.TE, 50)]))
    write(pced, "PATCH", attribute_at("AB", name), {TE + name: value})
    assert best(pced, {"te-bandwidth": {"generic": "10"}}) == "CD"
    assert router.expect(Type.PCUPD).path == network.hops("ACD")


def test_the_file_sets_all_that_an_edit_has_not(pced, network):
    amend(pced, "AB", te_default_metric=100)
    write(pced, "DELETE", attribute_at("AB", "te-igp-metric"))
    pced.change("AB", te=11, igp=12, capacity=500)
    for _ in "reloaded", "restarted":
        assert configured(pced, "AB") == {"te-default-metric": 100, "max-link-bandwidth": rate(500),
                                          "administrative-group": "00:00:00:00"}
        assert best(pced) == "CD"
        pced.kill().start()
    revert(pced, network="test", link="AB")
    assert configured(pced, "AB")["te-default-metric"] == 11 and best(pced) == "BD"
    revert(pced, 404, network="test", link="AB")


def test_an_amendment_sleeps_while_the_file_lacks_its_link(pced, network):
    amend(pced, "AB", te_default_metric=1)
    link = network.links.pop("AB")
    pced.reload()
    write(pced, "GET", at("AB"), status=404)
    assert best(pced) == "CD" and edits(pced) == [("link", "AB", "amended", True)]
    network.links["AB"] = link
    pced.reload()
    assert configured(pced, "AB")["te-default-metric"] == 1


def test_what_is_deleted_from_a_file_stays_deleted(pced, network):
    write(pced, "DELETE", at("AB"))
    assert "'C'" in te.repairs(write(pced, "DELETE", NETWORK + "/node=C"))
    pced.reload()
    assert best(pced.kill().start()) == "ED"
    assert edits(pced) == [("link", "AB", "deleted", False), ("node", "C", "deleted", False)]
    write(pced, "DELETE", at("AB"), status=404)
    write(pced, "POST", NETWORK, {LINK: [network["AB"].document()]}, 201)
    write(pced, "POST", NETWORK, {LINK: [network["AB"].document()]}, 409)
    assert best(pced) == "BD"
    write(pced, "DELETE", NETWORKS)
    pced.reload()
    assert read(pced, NETWORKS) == {"ietf-network:networks": {}}
    revert(pced)
    assert read(pced.kill().start(), RUNNING) == without_state(network.document())


def test_a_network_that_is_written_whole_hides_that_of_the_file(pced, network):
    other = Network(AE=1, ED=1).document()
    write(pced, "PUT", NETWORK, {"ietf-network:network": [only_network(other)]})
    pced.reload()
    assert read(pced, RUNNING) == without_state(other)
    assert edits(pced) == [("network", "test", "written", False)]
    revert(pced, 409, network="test", link="AE")
    write(pced, "PUT", "/data", {"ietf-te:te": {}})
    assert best(pced) == "BD" and edits(pced) == []


def test_a_template_reaches_the_links_that_use_it(pced):
    templates = f"{NETWORKS}/{TE}te/templates"
    write(pced, "PUT", templates + "/link-template=shut", {TE + "link-template": [
        {"name": "shut", "te-link-attributes": {"admin-status": "down"}}]}, 201)
    write(pced, "PATCH", at("AB", f"/{TE}te"), {TE + "te": {"te-link-template": ["shut"]}})
    assert best(pced.kill().start()) == "CD"
    assert read(pced, templates)[TE + "templates"]["link-template"][0]["name"] == "shut"
    write(pced, "PUT", templates + "/link-template=shut/te-link-attributes/admin-status",
          {TE + "admin-status": "up"})
    assert best(pced) == "BD"


@pytest.mark.parametrize("path, body, status, words", [
    (at("AB"), amendment("AB", te_default_metrc=1), 400, "te-default-metric"),
    (at("AB"), amendment("AB", te_default_metric="far"), 400, "[link-id='AB']"),
    (at("AB"), amendment("AC", te_default_metric=1), 400, "keys"),
    (at("AX"), amendment("AX", te_default_metric=1), 404, "[link-id='AX']"),
    (at("AB"), amendment("AB", max_link_bandwidth={"te-bandwidth": {
        "generic": "1", "ietf-te-topology-packet:packet-bandwidth": "800"}}), 400,
     "[link-id='AB']/ietf-te-topology:te/te-link-attributes/max-link-bandwidth"),
])
def test_a_bad_edit_is_refused_by_its_place_and_changes_nothing(pced, path, body, status, words):
    before = read(pced, NETWORKS)
    assert words in te.refusal(write(pced, "PATCH", path, body, status))
    assert read(pced, NETWORKS) == before and edits(pced) == []


def test_a_patch_of_the_topology_and_of_te_is_one_edit(pced):
    def patch(name, status):
        write(pced, "PATCH", "/data", {"ietf-yang-patch:yang-patch": {"patch-id": "p", "edit": [
            {"edit-id": "1", "operation": "delete", "target": at("AB").removeprefix("/data")},
            {"edit-id": "2", "operation": name, "target": "/ietf-te:te/enable"}]}},
            status, Content_Type="application/yang-patch+json")

    patch("delete", 404)
    assert best(pced) == "BD"
    patch("remove", 200)
    assert best(pced) == "CD"


def test_a_dry_run_and_a_stale_tag_change_nothing(pced):
    reply = write(pced, "PATCH", at("AB") + "?dry-run=true", amendment("AB", te_default_metric=99),
                  200)
    change, = json.loads(reply.content)["pced-restconf:dry-run"]["change"]
    assert [(each["before"], each["after"]) for each in change["difference"]] == [("10", "99")]
    assert best(pced) == "BD"
    tag = write(pced, "GET", at("AB"), status=200).headers["ETag"]
    amend(pced, "AC", name="other")
    write(pced, "PATCH", at("AB"), amendment("AB", name="one"), If_Match=tag)
    write(pced, "DELETE", at("AB"), status=412, If_Match=tag)


def test_an_edit_waits_for_the_files(start_loading, network):
    pced = start_loading()
    with ThreadPoolExecutor() as pool:
        edit = pool.submit(amend, pced, "AB", admin_status="down")
        network.write(pced.topology)
        edit.result()
    assert best(pced) == "CD"


def test_a_subscriber_sees_edits_and_bookings(pced, network):
    path = "/ietf-network:networks"
    receiver = subscribe(pced, on_change(path))

    def now():
        return read(pced, "/ds/ietf-datastores:operational" + path)

    def expect_links(*names):
        edits = []
        while len(edits) < len(names):
            edits += receiver.edits()
        assert sorted(edit["target"].rpartition("link=")[2] for edit in edits) == list(names)
        for edit in edits:
            assert edit["value"] == read(pced, "/ds/ietf-datastores:operational" + edit["target"])

    assert receiver.next()[1]["datastore-contents"] == now()
    amend(pced, "AC", te_default_metric=99)
    expect_links("AC")
    pced.router(Lsp(1, network.hops("ABD"), [bandwidth(100)]))
    expect_links("AB", "BD")


def test_random_edits_among_reloads_give_what_a_model_gives(pced, network):
    """Per leaf, the last edit counts, and else the file."""
    chance, written = random.Random(6), {}
    leaves = {"te-default-metric": "te", "te-igp-metric": "igp", "te-delay-metric": "delay"}
    for _ in range(60):
        link, leaf = chance.choice(["AB", "BD", "AC"]), chance.choice(list(leaves))
        value = chance.randrange(1, 50)
        act = chance.choice(["PUT", "PATCH", "DELETE", "file", "signal"])
        if act == "file" and chance.random() < 0.4:
            setattr(network[link], leaves[leaf], value)
            pced.reload()
        elif act == "signal" and chance.random() < 0.3:
            count = len(pced.logged("topology loaded"))
            pced.process.send_signal(signal.SIGHUP)
            amend(pced, link, **{leaf: value})
            written[link, leaf] = value
            pced.wait_for_log("topology loaded", count=count + 1)
        elif act.isupper():
            reply = pced.request(act, attribute_at(link, leaf),
                                 None if act == "DELETE" else {TE + leaf: value})
            assert reply.status in (201, 204) or (act, reply.status) == ("DELETE", 404)
            if reply.status != 404:
                written[link, leaf] = None if act == "DELETE" else value
    pced.kill().start()
    for (link, leaf), value in written.items():
        setattr(network[link], leaves[leaf], value)
    assert read(pced, RUNNING) == without_state(network.document())


def test_an_entry_within_a_node_is_replaced_and_removed(pced, network):
    prefixes = f"{NETWORK}/node=A/{L3}l3-node-attributes/prefix"
    write(pced, "PUT", prefixes + "=10.0.0.1%2F32", {L3 + "prefix": [{"prefix": "10.0.0.1/32"}]})
    write(pced, "DELETE", prefixes + "=10.0.2.1%2F32")
    assert [list(each) for each in read(pced.kill().start(), prefixes)[L3 + "prefix"]
            if each["prefix"].startswith("10.")] == [["prefix"]]


def test_a_report_has_the_value_of_the_edit_that_it_replaces(pced):
    amend(pced, "AB", name="first")
    reply = write(pced, "PATCH", at("AB") + "?report=true", amendment("AB", name="second"), 200)
    assert b'"before": "first"' in reply.content and b'"after": "second"' in reply.content


def test_edits_are_stored_in_the_form_that_later_releases_must_read(pced):
    amend(pced, "AB", te_default_metric=7)
    write(pced, "DELETE", attribute_at("AB", "te-igp-metric"))
    write(pced, "DELETE", NETWORK + "/node=E")
    write(pced, "PUT", NETWORKS + "/network=new", {"network": [{"network-id": "new"}]}, 201)
    assert pced.stop() == 0
    with closing(sqlite3.connect(pced.state / "store.db")) as store:
        records = [cbor2.loads(record) for key, record in
                   store.execute("select key, record from records order by key")
                   if key.startswith(b"topology/")]
    assert all(each.pop(1) for each in records)
    trees = [cbor2.loads(each.pop(2)) for each in records if 2 in each]
    assert trees == [amendment("AB", te_default_metric=7),
                     {"ietf-network:network": [{"network-id": "new"}]}]
    path = "/ietf-network:networks/network"
    assert records == [
        {0: f"{path}/{LINK}", 3: "test", 4: "AB", 5: 2,
         6: TE + "te/te-link-attributes/te-igp-metric\n"},
        {0: path + "/node", 3: "test", 4: "E", 5: 3},
        {0: path, 3: "new", 4: "new", 5: 1}]
