"""tunnels-path-compute: what a reply says, and requests that depend on each other."""

import ipaddress
import json
import socket

import pytest

from support import te
from support.network import Network
from support.te import PC, TYPES, bandwidth, node, request, route
from support.waiting import wait_until


def outcomes(pced, *requests, **lists):
    return [te.outcome(each) for each in te.compute(pced, *requests, **lists)]


def svec(*ids, disjointness=None, relaxable=False, **more):
    stated = {"disjointness": disjointness} if disjointness else {}
    return {"svec": {"request-id": ids, "relaxable": relaxable, **stated}, **te.members(**more)}


def of_tunnel(request_id, role, *parts, tunnel="t", **content):
    reference = {"tunnel-attributes-ref": tunnel, role: te.members(**content)}
    return request(request_id, None, *parts, tunnel_reference=reference)


def protects(*ids):
    return [{"path-request-ref": each} for each in ids]


@pytest.fixture
def trap():
    """The best path, ABCD, leaves no other that is disjoint from it."""
    return Network(AB=1, BC=1, CD=1, AC=4, BD=3)


def test_a_reply_describes_the_path_and_is_valid(start, network, tmp_path):
    network.change("AB", srlgs=(9, 3), groups=0b110, delay=5, capacity=400)
    network.change("BD", srlgs=(3,), groups=1 << 32 | 0b011, delay=6)
    for name in "ABD":
        network[name].srv6 = True
    pced = start()
    residual = {"metric-type": TYPES + "path-metric-residual-bandwidth"}
    reply = te.call(
        pced, request(7, "AD", bandwidth(10), return_srlgs=True, return_affinities=True,
                      requested_metrics=[residual]),
        request(3, signaling_type=TYPES + "path-setup-sr"),
        request(4, signaling_type="pced:path-setup-srv6"),
        request(5, k_requested_paths=9), request(6, "AD", bandwidth(5000)))
    full, labels, sids, several, none = te.responses_in(reply)

    found, = te.properties(full)
    assert te.metrics_of(found) == {"te": 20, "igp": 20, "hop": 2, "delay-average": 11,
                                    "delay-minimum": 11, "residual-bandwidth": 400}
    assert found["path-srlgs-lists"]["path-srlgs-list"][0]["values"] == [3, 9]
    assert {each["usage"][-3:]: each["value"]
            for each in found["path-affinities-values"]["path-affinities-value"]} == {
        "any": "00:00:00:01:00:00:00:07", "all": "00:00:00:00:00:00:00:02"}
    assert found["te-bandwidth"] == {"generic": "10"}
    assert [hop["link-tp-id"] for hop in te.hops_of(found, "numbered-link-hop")] == \
        network.hops("ABD")

    assert te.labels_of(te.properties(labels)[0]) == [16004]
    assert te.labels_of(te.properties(sids)[0]) == [int(ipaddress.ip_address(network["D"].end_sid))]
    assert [te.nodes_of(each) for each in te.properties(several)] == ["BD", "CD", "ED"]
    assert te.failure_of(none)["error-reason"] == TYPES + "path-computation-error-path-not-found"
    assert "at most 8 kbit/s fits" in te.failure_of(none)["error-description"]

    offer = te.Offer(pced, tmp_path)
    document = te.as_rpc(reply)
    assert offer.complaints(document, "reply") == ""
    assert offer.complaints(json.loads(json.dumps(document).replace('"strict"', '"x"')), "reply")


def test_a_call_books_nothing_but_sees_what_is_booked(pced, network):
    assert outcomes(pced, *(request(i, "AD", bandwidth(1000)) for i in (1, 2))) == ["BD", "BD"]
    assert pced.free("AB") == 1000


def test_synchronised_requests(start, trap):
    pced = start(on=trap.change("AC", "AB", srlgs=(5,)))
    pair = request(1), request(2)

    def under(*sets, requests=pair):
        return sorted(outcomes(pced, *requests, synchronization=sets))

    def total(metric, limit):
        return {"path-metric-bound": [{"metric-type": f"{TYPES}svec-metric-cumulative-{metric}",
                                       "upper-bound": str(limit)}]}

    assert under(svec(1, 2)) == ["BCD", "BCD"]
    assert under(svec(1, 2, disjointness="node")) == ["BD", "CD"]
    assert under(svec(1, 2, disjointness="link srlg")) == ["path-not-found"] * 2
    assert under(svec(1, 2), requests=[request(i, "AD", bandwidth(600)) for i in (1, 2)]) == [
        "BD", "CD"]
    assert under(svec(1, exclude_objects={"excludes": [node("C")]})) == ["BCD", "BD"]
    assert under(svec(1, 2, disjointness="link", svec_constraints=total("te", 9))) == ["BD", "CD"]
    assert under(svec(1, 2, disjointness="link", svec_constraints=total("te", 8))) == [
        "path-not-found"] * 2
    hops = {"optimization-metric": [{"metric-type": TYPES + "svec-metric-cumulative-hop"}]}
    assert all(len(path) == 2 for path in under(svec(1, 2, optimizations=hops)))
    assert under(svec(1, 2, disjointness="link"), requests=(request(1), request(2, "AZ"))) == [
        "destination-unknown", "path-not-found"]

    relaxed = te.compute(pced, *pair,
                         synchronization=[svec(1, 2, disjointness="link srlg", relaxable=True)])
    assert [te.properties(each)[0].get("disjointness-type") for each in relaxed] == ["link"] * 2

    for words, wrong in [
        ("no request of this call has the id 3", svec(1, 3)),
        ("only in the one metric", svec(1, 2, svec_constraints=total("hop", 9))),
        ("is not supported here", svec(1, 2, optimizations={"objective-function": {
            "objective-function-type": TYPES + "svec-of-minimize-load-most-loaded-link"}})),
    ]:
        assert words in te.refusal(te.call(pced, *pair, synchronization=[wrong]))
    assert "must be 1" in te.refusal(te.call(
        pced, request(1, k_requested_paths=2), request(2), synchronization=[svec(1, 2)]))


def test_a_secondary_path_is_computed_with_its_primary(start, trap):
    pced = start(on=trap)
    tunnel = [{"tunnel-name": "t", **te.ends("A", "D")}, {"tunnel-name": "u"}]
    primary = of_tunnel(1, "primary-path", {"disjointness": "node"})
    secondary = of_tunnel(2, "secondary-path", primary_path_ref=protects(1))
    assert outcomes(pced, primary, tunnel_attributes=tunnel) == ["BCD"]
    assert outcomes(pced, primary, secondary, tunnel_attributes=tunnel) == ["BD", "CD"]
    assert outcomes(pced, secondary, primary, tunnel_attributes=tunnel) == ["CD", "BD"]

    through_both = of_tunnel(1, "primary-path", route(node("B"), node("C")))
    assert outcomes(pced, through_both, secondary | {"disjointness": "link"},
                    tunnel_attributes=tunnel) == ["path-not-found"] * 2
    assert outcomes(pced, through_both, secondary, tunnel_attributes=tunnel) == ["BCD", "BD"]

    for words, *requests in [
        ("not for a primary-path of the same", of_tunnel(1, "primary-path", tunnel="u"), secondary),
        ('has no entry "v"', of_tunnel(1, "primary-path", tunnel="v")),
        ("not for a primary-path", of_tunnel(2, "secondary-path", primary_path_ref=protects(2))),
    ]:
        assert words in te.refusal(te.call(pced, *requests, tunnel_attributes=tunnel))


def test_the_way_back(start, network):
    network["DB"].capacity = 10
    pced = start()
    tunnel = [{"tunnel-name": "t", **te.ends("A", "D"), "bidirectional": True, **bandwidth(50)}]
    forward = of_tunnel(1, "primary-path")

    def back(*parts):
        return of_tunnel(2, "primary-reverse-path", *parts, path_request_ref=1)

    assert outcomes(pced, request(1, "AD", bandwidth(50), bidirectional=True)) == ["CD"]
    assert outcomes(pced, forward, back(), tunnel_attributes=tunnel) == ["CD", "CA"]
    assert outcomes(pced, forward, back(route(node("E"))), tunnel_attributes=tunnel) == ["BD", "EA"]
    assert outcomes(
        pced, forward, back(),
        of_tunnel(3, "secondary-path", primary_path_ref=protects(1), secondary_reverse_path=4),
        of_tunnel(4, "secondary-reverse-path", primary_reverse_path=protects(2)),
        tunnel_attributes=tunnel) == ["CD", "CA", "ED", "EA"]


def test_a_large_batch_and_a_client_that_leaves(start_loading, network):
    pced = start_loading()
    requests = [request(i, ("AD", "DA")[i % 2], compute_priority=i % 3) for i in range(600)]
    body = json.dumps({"ietf-te:input": {"path-compute-info": {PC + "path-request": requests}}})
    with socket.create_connection(pced.http) as client:
        client.sendall(f"POST /restconf{te.RPC} HTTP/1.1\r\nHost: x\r\n"
                       f"Authorization: Bearer {pced.token}\r\n"
                       "Content-Type: application/yang-data+json\r\n"
                       f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
        wait_until(lambda: pced.gauge("pced_work_pending") >= len(requests), "the requests")
    network.write(pced.topology)
    assert outcomes(pced, *requests) == ["BD", "BA"] * 300
    assert "has no" in te.refusal(pced.request("POST", te.RPC))
