"""/metrics, as the parser of Prometheus's own Python client reads it."""

import socket

from prometheus_client.parser import text_string_to_metric_families

from support import wire
from support.router import NOWHERE, Lsp
from support.wire import Type

ERROR = "path-computation-error-"


class Scrape:
    def __init__(self, pced):
        status, text = pced.get("/metrics", pced.token)
        self.families = list(text_string_to_metric_families(text))
        assert status == 200

    def __call__(self, name, *labels):
        """The samples that are not 0, by these labels."""
        samples = [sample for family in self.families for sample in family.samples
                   if sample.name == name]
        values = {",".join(sample.labels[label] for label in labels): sample.value
                  for sample in samples}
        assert len(values) == len(samples)
        return {key: value for key, value in values.items() if value} if labels else values[""]


def test_it_needs_the_token(pced):
    assert [pced.get("/metrics", token)[0] for token in (None, "x", pced.token)] == [401, 401, 200]


def test_every_metric_is_typed_explained_and_in_the_manual(pced, network, source):
    pced.router(Lsp(1, network.hops("ABD")))
    families = Scrape(pced).families
    names = [family.name for family in families]
    assert len(set(names)) == len(names)
    manual = (source / "docs/monitoring.md").read_text()
    for family in families:
        assert family.type in ("counter", "gauge", "histogram")
        assert family.documentation and family.samples and f"`{family.name}" in manual


def test_peers_and_lsps_are_counted_by_state(start, config, network):
    pced = start(*config.write(peers={"::1": {}}))
    lost = pced.router(Lsp(1, network.hops("ABD")))
    lost.hang_up()
    router = pced.router(Lsp(1, network.hops("ABD")), Lsp(2, []), Lsp(3, [], destination=NOWHERE),
                         Lsp(4, network.hops("ABD"), delegated=False))
    router.news()
    scrape = Scrape(pced)
    assert scrape("pced_lsps", "state") == dict.fromkeys(
        ["right", "updating", "violating", "undelegated", "stale"], 1)
    assert [scrape(f"pced_{name}") for name in ("lsps_up", "peers", "sessions_total")] == [2, 1, 2]
    assert scrape("pced_peer_up", "peer") == {router.address: 1}
    assert pced.gauge('pced_peer_up{peer="::1"}') == 0
    assert scrape("pced_peer_lsps", "peer") == {router.address: 4, lost.address: 1}
    assert scrape("pced_messages_received_total", "type")["PCRpt"] == 7
    assert scrape("pced_messages_sent_total", "type")["PCUpd"] == 1


def test_failures_are_counted_by_identity_and_times_in_buckets(pced):
    router = pced.stateless()
    for _ in range(3):
        router.ask("A", "D")
    router.ask("A", "D", wire.bandwidth(5000))
    router.ask("A", NOWHERE)
    router.ask("A", NOWHERE)
    scrape = Scrape(pced)
    assert scrape("pced_path_failures_total", "asker", "identity") == {
        f"peer,{ERROR}path-not-found": 1, f"peer,{ERROR}destination-unknown": 2}
    for name in "pced_computation_seconds", "pced_request_seconds":
        buckets = {float(bound): count for bound, count in scrape(f"{name}_bucket", "le").items()}
        assert list(buckets) == sorted(buckets)
        assert list(buckets.values()) == sorted(buckets.values())
        assert buckets[float("inf")] == scrape(f"{name}_count") == 6
        assert 0 < scrape(f"{name}_sum") <= 6 * min(le for le in buckets if buckets[le] == 6)
    assert scrape("pced_computation_seconds_sum") < scrape("pced_request_seconds_sum")


def test_an_lsp_without_a_path_counts_once_however_often_it_is_tried(pced):
    router = pced.router(Lsp(1, [], [wire.bandwidth(5000)]))
    router.news()
    pced.change("AB", te=11)
    router.news()
    failures = Scrape(pced)("pced_path_failures_total", "asker", "identity")
    assert failures[f"lsp,{ERROR}path-not-found"] == 1


def test_links_in_use_show_their_load_under_any_name(start, network):
    network["AB"].id = name = 'a "b" \\n\né'
    pced = start(on=network.change("BD", capacity=None).change("AE", up=False))
    pced.router(*(Lsp(n, network.hops("ABD"), [wire.bandwidth(100 * n)]) for n in (1, 2))).news()
    scrape = Scrape(pced)
    assert scrape("pced_link_booked_bytes_per_second", "link") == {name: 300, "BD": 300}
    assert scrape("pced_link_capacity_bytes_per_second", "network", "source", "destination") == {
        "test,A,B": 1000}
    assert scrape("pced_link_lsps", "link") == {name: 2, "BD": 2}
    assert scrape("pced_links", "state") == {"up": 10, "down": 2}


def test_a_scrape_of_many_slices_is_whole_and_may_be_abandoned(pced):
    router, count = pced.stateful(), 5000
    lsps = (Lsp(n + 1, [], delegated=False) for n in range(count))
    router.write(b"".join(wire.message(Type.PCRPT, *lsp.report(wire.SYNC)) for lsp in lsps))
    router.sync()
    with socket.create_connection(pced.http) as client:
        client.sendall(b"GET /metrics HTTP/1.1\r\nAuthorization: Bearer %s\r\n\r\n"
                       % pced.token.encode())
    assert Scrape(pced)("pced_lsps", "state") == {"undelegated": count}
