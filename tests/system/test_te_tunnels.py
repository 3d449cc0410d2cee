"""Where tunnels meet te/globals and tunnels-path-compute."""

import json

import pytest

from support import te, tunnels
from support.te import PC, TE, TYPES, bandwidth, node, request, route
from support.waiting import wait_until


def names(pced, query=""):
    reply = pced.request("GET", f"{TE}/tunnels/tunnel{query}")
    entries = json.loads(reply.content)["ietf-te:tunnel"] if reply.status == 200 else []
    return [each["name"] for each in entries]


def kept(request_id, name, transaction=None, *parts, **more):
    state = {"transaction-id": transaction} if transaction else {}
    return request(request_id, "AD", *parts, tunnel_name=name, requested_state=state, **more)


def test_a_change_of_a_name_recomputes_its_users(start, network):
    pced = start(on=network.change("AB", groups=1).change("AC", groups=2))
    router = tunnels.head_end(pced)

    def define(**lists):
        content = {f"named-{kind}s": {f"named-{kind}": [entry]}
                   for kind, entry in te.members(**lists).items()}
        assert pced.request("PATCH", TE, {"ietf-te:te": {"globals": content}}).status == 204

    define(admin_group={"name": "red", "bit-position": 0}, path_constraint={
        "name": "c", "path-affinity-names": {"path-affinity-name": [
            {"usage": TYPES + "resource-aff-exclude-any", "affinity-name": [{"name": "red"}]}]}})
    tunnels.put(pced, tunnels.tunnel("user", tunnels.path("p", named_path_constraint="c")))
    tunnels.put(pced, tunnels.tunnel("other"))
    assert sorted(router.serve()) == ["+other ABD", "+user ACD"]
    define(admin_group={"name": "red", "bit-position": 1})
    assert router.serve() == ["user ABD"]
    define(path_constraint={"name": "c", **route(always=[node("B")])})
    assert router.serve() == ["user AED"]
    assert "tunnel[name='user']" in te.refusal(pced.request("DELETE", TE + "/globals"))


def test_a_request_for_a_stored_tunnel_goes_by_where_its_lsp_is(pced, network):
    def secondary(name="p"):
        return request(1, None, disjointness="link", tunnel_reference={
            "tunnel-ref": "t",
            "secondary-path": {"primary-path-ref": [{"primary-path-ref": name}]}})

    reverse = request(2, None, tunnel_reference={
        "tunnel-ref": "t", "primary-reverse-path": {"primary-path-ref": "p"}})

    def outcomes(*requests):
        return [te.outcome(each) for each in te.compute(pced, *requests)]

    assert 'no tunnel "t"' in te.refusal(te.call(pced, secondary()))
    tunnels.put(pced, tunnels.tunnel("t", tunnels.path("p"), bandwidth=600))
    assert 'no primary path "q"' in te.refusal(te.call(pced, secondary("q")))
    assert outcomes(secondary(), reverse) == ["CD", "BA"]

    assert tunnels.head_end(pced).serve() == ["+t ABD"]
    network.change("AC", "CD", te=1)
    pced.change("AE", te=2)
    assert outcomes(secondary(), reverse) == ["CD", "BA"]
    assert outcomes(reverse) == ["BA"]
    assert outcomes(request(3, "AD", route(node("B")), bandwidth(401))) == ["path-not-found"]


def test_kept_paths_show_as_tunnels_until_they_go(pced):
    tunnels.put(pced, tunnels.tunnel("taken"))
    first, _, _, renamed, unnamed, failed = te.compute(
        pced, kept(1, "a", "one", path_name="p"), kept(2, "b", "one"), kept(3, "c", "two"),
        kept(4, "taken"), request(5, requested_state={"timer": 0}),
        kept(6, "d", None, bandwidth(5000)))
    assert (first["tunnel-ref"], first["primary-path-ref"]) == ("a", "p")
    assert renamed["tunnel-ref"].startswith("taken-") and "tunnel-ref" not in failed
    wait_until(lambda: unnamed["tunnel-ref"] not in names(pced), "its timer")
    assert sorted(names(pced, "?origin=computation&to=D")) == ["a", "b", "c", renamed["tunnel-ref"]]
    assert names(pced, "?content=config") == ["taken"] == names(pced, "?origin=configuration")
    path = tunnels.primary(pced, "a")
    assert te.outcome(path) == "BD" and path["compute-only"] == [None]
    assert "computed" in pced.pcectl("tunnel", "show", "a")

    tunnels.put(pced, tunnels.tunnel("a"))
    assert sorted(names(pced)) == ["a", "c", "taken", renamed["tunnel-ref"]]
    reply = pced.request("POST", "/operations/ietf-te:tunnels-actions", {"ietf-te:input": {
        "tunnel-info": {PC + "path-compute-transaction-id": ["one", "two"]},
        "action-info": {"action": PC + "tunnel-action-path-compute-delete"}}})
    assert json.loads(reply.content)["ietf-te:output"] == {
        "action-result": TYPES + "te-action-success",
        PC + "path-computed-delete-result": {"path-compute-transaction-id": ["two"]}}
    assert "c" not in names(pced)


def test_a_tunnel_takes_the_path_that_was_kept_under_its_name(pced):
    router = tunnels.head_end(pced)
    te.compute(pced, kept(1, "a", None, route(node("E"))), kept(2, "b", None, route(node("C"))))
    tunnels.put(pced, tunnels.tunnel("a"))
    assert router.serve() == ["+a AED"]
    tunnels.put(pced, tunnels.tunnel("b", tunnels.path("p", avoid="C")))
    assert router.serve() == ["+b ABD"]


@pytest.mark.parametrize("mode", ["report-all", "trim"])
def test_a_tunnel_that_is_read_and_written_back_stays_as_it_is(pced, network, mode):
    far_ends = [{"numbered-link-hop": {"link-tp-id": hop}} for hop in network.hops("ACD")]
    routers = tunnels.head_end(pced), tunnels.head_end(pced, "D")
    assert pced.request("PATCH", TE, {"ietf-te:te": {
        "globals": {"named-path-constraints": {"named-path-constraint": [
            {"name": "c", "setup-priority": 4}]}},
        "tunnels": {"tunnel": [
            tunnels.tunnel("sr", tunnels.path("p"), signaling_type=TYPES + "path-setup-sr"),
            tunnels.tunnel("strong", tunnels.path("p"), setup_priority=2),
            tunnels.tunnel("weak", tunnels.path("p", setup_priority=7), setup_priority=2),
            tunnels.tunnel("named", tunnels.path("p", named_path_constraint="c")),
            tunnels.tunnel("hops", tunnels.path("p") | route(*far_ends), bidirectional=True),
            tunnels.tunnel("plain", tunnels.path("p"))]}}}).status == 204
    assert [len(router.serve()) for router in routers] == [6, 1]

    body = pced.request("GET", f"{TE}?content=config&with-defaults={mode}").content
    assert pced.request("PUT", TE, body).status == 204
    assert [router.serve() for router in routers] == [[], []]
    assert tunnels.lines(pced, "hops") == [("up", "ACD"), ("up", "DCA")]
    leaf = "/primary-paths/primary-path=p/signaling-type"
    assert pced.request("GET", "/data/" + tunnels.url("sr") + leaf).status == 404
    assert pced.data(tunnels.url("plain") + leaf) == TYPES + "path-setup-rsvp"


def test_a_tunnel_gets_the_name_of_an_lsp_once_it_is_free(pced):
    router = tunnels.head_end(pced)
    rivals = [tunnels.tunnel(name, tunnels.path("p", via=via, symbolic_name="s"))
              for name, via in ("xB", "yC")]
    assert pced.request("PUT", TE, {"ietf-te:te": {"tunnels": {"tunnel": rivals}}}).status == 201
    assert router.serve() == ["+s ABD"]
    assert "tunnel x has an LSP named s" in tunnels.summary(pced, "y")["problem"]
    assert pced.request("DELETE", "/data/" + tunnels.url("x")).status == 204
    assert router.serve() == ["-s", "+s ACD"]
