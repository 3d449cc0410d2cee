"""Draft -29 and the current ietf-te, in and out, and the examples that others have written."""

import json

import pytest

from support import te, tunnels
from support.network import Network
from support.te import TE, TYPES, bandwidth, node, request

OLDER = {
    "name": "t", "source": "10.0.0.1", "destination": "10.0.0.4", "bidirectional": True,
    "controller": {"protocol-origin": "ietf-te:protocol-origin-api"},
    "admin-state": "ietf-te:tunnel-admin-auto",
    "association-objects": {"association-object": [{
        "association-key": "k", "type": "ietf-te:association-type-diversity", "id": 1,
        "source": {"id": "10.0.0.1", "type": "dotted-quad"}}]},
    "protection": {"enable": True, "protection-type": TYPES + "lsp-protection-1-for-1"},
    "restoration": {"enable": True, "restoration-type": TYPES + "lsp-restoration-restore-any"},
    "primary-paths": {"primary-path": [{
        "name": "p",
        "explicit-route-objects-always": te.route(node("C"))["explicit-route-objects"],
        "primary-reverse-path": {"candidate-secondary-reverse-paths": {
            "candidate-secondary-reverse-path": [{"secondary-path": "r"}]}}}]},
    "secondary-reverse-paths": {"secondary-reverse-path": [{"name": "r"}]},
}


def configured(pced, name="t", **headers):
    reply = pced.request("GET", f"/data/{tunnels.url(name)}?content=config", **headers)
    return reply.content if headers else json.loads(reply.content)["ietf-te:tunnel"][0]


def whole_state(pced):
    pced.wait_for_gauge("pced_work_pending", 0)
    return {"ietf-te:te": pced.data("ietf-te:te")}


@pytest.fixture
def busy(start):
    """Starts a daemon with tunnels in many states, and returns it with a reply to a call."""
    def make(*flags):
        pced = start(*flags)
        router = tunnels.head_end(pced)
        tunnels.put(pced, OLDER)
        tunnels.put(pced, tunnels.tunnel("up", tunnels.path("p", via="C", symbolic_name="s")))
        tunnels.put(pced, tunnels.tunnel("wide", bandwidth=5000))
        tunnels.put(pced, tunnels.tunnel("far", tunnels.path(
            "p", path_computation_method=TYPES + "path-externally-queried",
            path_computation_server={"id": "10.9.9.9"})))
        assert router.serve() == ["+s ACD"]
        return pced, te.call(pced, request(1, requested_state={}, return_srlgs=True),
                             request(2, "AD", bandwidth(5000)))

    return make


def test_the_older_forms_are_read_as_the_current_ones(pced):
    assert "an older revision" in te.repairs(tunnels.put(pced, OLDER))
    tunnel = configured(pced)
    assert tunnel["source"] == {"te-node-id": "10.0.0.1"}
    assert tunnel["admin-state"] == TYPES + "tunnel-admin-state-auto"
    assert tunnel["protection"] == {"protection-type": TYPES + "lsp-protection-1-for-1"}
    assert te.outcome(tunnels.primary(pced)) == "CD"
    assert pced.data(tunnels.url("t") + "/primary-paths/primary-path=p"
                     "/explicit-route-objects-always") == te.route(node("C"))[
                         "explicit-route-objects"]

    for older, current in [
        ({"protection": {**OLDER["protection"], "enable": False}},
         {"protection": {"protection-type": TYPES + "lsp-protection-unprotected"}}),
        ({"restoration": {"enable": "false"}},
         {"restoration": {"restoration-type": TYPES + "lsp-restoration-restore-none"}}),
        ({"restoration": {"enable": True}},
         {"restoration": {"restoration-type": TYPES + "lsp-restoration-restore-any"}}),
        *(({"ietf-te-mpls:bandwidth-mpls": {"set-bandwidth": "1", **more}},
           {"ietf-te-mpls:packet-bandwidth": {"specification-type": "specified-value",
                                              "set-bandwidth": "1"}})
          for more in ({}, {"specification-type": "specified"})),
    ]:
        assert "an older revision" in te.repairs(tunnels.put(pced, {"name": "t", **older}))
        assert configured(pced) == {"name": "t", **current}
    assert "source/tunnel-tp-id" in tunnels.refusal(pced, OLDER | {"src-tunnel-tp-id": "AQ=="})

    url = "/data/" + tunnels.url("t") + "/ietf-te-mpls:tunnel-igp-shortcut"
    assert "which traffic" in te.refusal(pced.request("PUT", url, {"x": {}}))
    assert "which traffic" in tunnels.refusal(
        pced, {"name": "t", "ietf-te-mpls:forwarding": {"policy-class": 1}})


@pytest.mark.parametrize("revision, date, module, no_server", [
    ("current", "2026-03-26", TYPES, "pce-unavailable"),
    ("draft-29", "2021-10-22", "ietf-te:", "no-server")])
def test_replies_are_valid_by_the_schemas_on_offer(busy, tmp_path, revision, date, module,
                                                   no_server):
    pced, reply = busy("--te-revision", revision)
    offer, state = te.Offer(pced, tmp_path), whole_state(pced)
    assert offer.revisions["ietf-te"] == date
    assert offer.complaints(state, "data") == ""
    assert offer.complaints(te.as_rpc(reply), "reply", state) == ""
    error = module + "path-computation-error-"
    assert te.failure_of(te.responses_in(reply)[1])["error-reason"] == error + "path-not-found"
    assert te.failure_of(tunnels.primary(pced, "far"))["error-reason"] == error + no_server


def test_draft_29_gets_back_what_it_wrote_in_every_encoding(start):
    pced = start("--te-revision=draft-29")
    tunnels.put(pced, OLDER)
    for encoding in "xml", "cbor":
        media = f"application/yang-data+{encoding}"
        body = configured(pced, Accept=media)
        assert b"explicit-route-objects-always" in body and b"enable" in body
        assert pced.request("DELETE", "/data/" + tunnels.url("t")).status == 204
        assert te.repairs(pced.request("POST", TE + "/tunnels", body, Content_Type=media))
        assert configured(pced) == OLDER
    assert pced.data(tunnels.url("t") + "/source") == "10.0.0.1"


def test_replies_match_the_tables_of_their_revision(busy, shared):
    others = [f"nodes-ietf-te-{name}.tsv" for name in ("mpls", "path-computation", "device")]
    current = te.Tables(shared, "nodes-ietf-te.tsv", *others)
    older = te.Tables(shared, "te-29/nodes-ietf-te.tsv", *others).of_draft_29()
    for revision, own, other in ("current", current, older), ("draft-29", older, current):
        pced, reply = busy("--te-revision", revision)
        document = whole_state(pced) | te.as_rpc(reply)
        assert list(own.departures(document)) == []
        assert "/te/tunnels/tunnel/source" in other.departures(document)


@pytest.fixture
def example(shared):
    return lambda name: (shared / f"instances/{name}.json").read_text()


@pytest.fixture
def square():
    """The network of figure 13 of draft -29."""
    return Network(AB=10, BD=10, AC=20, CD=20).change("AB", capacity=10**9)


def test_appendix_a_of_draft_29_in_order(start, square, example):
    pced = start(on=square)
    router = tunnels.head_end(pced)

    def post(where, text):
        return pced.request("POST", f"{TE}/{where}", text)

    repairs = te.repairs(post("tunnels", example("te29-13.1-basic-tunnel")))
    assert '"tunnel-admin-state-up"' in repairs and "in quotes" in repairs
    assert router.serve() == ["+Example_LSP_Tunnel_A_2 ABD"]
    assert "without its array" in te.repairs(
        post("globals/named-path-constraints", example("te29-13.2-named-constraint")))

    text = example("te29-13.3-tunnel-named-constraint")
    assert '"ietf-te:ietf-tunnel"; did you mean "tunnel"' in te.refusal(post("tunnels", text))
    assert "an array around" in te.repairs(post("tunnels", text.replace("ietf-tunnel", "tunnel")))
    assert te.repairs(post("tunnels", example("te29-13.4-tunnel-own-constraint")))
    assert sorted(router.serve()) == [f"+Example_LSP_Tunnel_A_4_{i} ABD" for i in (1, 2)]

    url = TE + '/tunnels/tunnel="Example_LSP_Tunnel_A_4_1"/p2p-primary-paths/'
    assert 'did you mean "primary-paths"' in te.refusal(pced.request("GET", url))
    path, = json.loads(pced.request("GET", url.replace("p2p-", "")).content)[
        "ietf-te:primary-paths"]["primary-path"]
    expected, = json.loads(example("te29-13.5-tunnel-state"))[
        "ietf-te:primary-paths"]["primary-path"]
    assert te.outcome(path) == "BD" == te.nodes_of(
        expected["computed-paths-properties"]["computed-path-properties"][0]["path-properties"])
    lsp, = path["lsps"]["lsp"]
    assert (lsp["tunnel-name"], lsp["node"]) == ("Example_LSP_Tunnel_A_4_1", "10.0.0.1")


def near(text):
    """An example whose routers are in 192.0.2.0/24, moved to the addresses of the tests."""
    return text.replace("192.0.2.", "10.0.0.")


def test_the_published_tunnels_and_requests(start, square, example, shared):
    pced = start(on=square)

    def outcomes():
        return {each["name"]: te.outcome(each["primary-paths"]["primary-path"][0])
                for each in whole_state(pced)["ietf-te:te"]["tunnels"]["tunnel"]}

    for name in "basic-tunnel", "path-constraints-tunnel", "named-path-constraints":
        assert pced.request("PUT", TE, near(example("teas-" + name))).status in (201, 204)
        assert list(outcomes().values()) == ["BD"]
    pced.request("DELETE", TE + "/tunnels")
    for name in "basic-tunnel", "named-path-constraints-tunnel":
        text = near(example("teas-post-" + name))
        assert pced.request("POST", TE + "/tunnels", text).status == 201
    assert list(outcomes().values()) == ["BD", "BD"]
    pced.request("DELETE", TE + "/tunnels")
    assert '"lsps", which is state' in te.repairs(
        pced.request("POST", TE + "/tunnels", near(example("teas-prova"))))
    url = TE + "/tunnels/tunnel=Example_LSP_Tunnel_A_2/primary-paths/primary-path=path1"
    assert pced.request("PUT", url, near(example("teas-post-tunnel-state"))).status == 204
    assert list(outcomes().values()) == ["BD"]
    pced.request("DELETE", TE + "/tunnels")

    for name, kept in ("basic", None), ("transient-state", "Example_LSP_Tunnel_A_2"), (
            "global-path-constraint", "Example_LSP_Tunnel_A_4_1"):
        response, = te.responses_in(pced.request("POST", te.RPC, near(example("pathcomp-" + name))))
        assert (te.outcome(response), response.get("tunnel-ref")) == ("BD", kept)
    assert response["primary-path-ref"] == "Simple_LSP_1"
    assert list(outcomes().values()) == ["BD", "BD"]

    for name, nodes, labels in ("tunnel", "B", [16002]), ("tunnel-te-29", "B", []):
        text = (shared / f"yang/examples/{name}.json").read_text()
        assert pced.request("PUT", TE, near(text)).status == 204
        found, = te.properties(tunnels.primary(pced, "A-to-B"))
        assert (te.nodes_of(found), te.labels_of(found)) == (nodes, labels)
    assert pced.request("PUT", TE, example("teas-multi-domain-tunnel")).status == 204
    assert len(pced.data("ietf-te:te/tunnels?content=config")["tunnel"]) == 4

    for name, words in [("teas-tunnel-state", "is state"),
                        ("tnbi-2017-odu2-service-02", 'did you mean "named-path-constraints"'),
                        ("tnbi-mpi1-odu2-service-config", 'that module; did you mean "generic"'),
                        ("tnbi-mpi1-odu2-tunnel-config", 'that module; did you mean "generic"')]:
        assert words in te.refusal(pced.request("PUT", TE, example(name)))
