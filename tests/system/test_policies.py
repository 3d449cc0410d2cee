"""Reported SR policies (RFC 9862), binding SIDs (RFC 9604), and the dialects of routers."""

import struct

import pytest

from support import wire
from support.router import Lsp, capabilities
from support.tshark import dissect, needs_tshark
from support.wire import Class, Type, binding, policy

CAPABILITY = wire.tlv(71, bytes(4))


def types(*numbers):
    return wire.tlv(35, struct.pack(f"!{len(numbers)}H", *numbers))


def connect(pced, tlvs=types(6) + CAPABILITY):
    return pced.connect().open(capabilities() + tlvs)


def candidate(number, *associations):
    return Lsp(number, [16004], list(associations), sr=True)


def shown(pced, router, number=1):
    entry, = pced.data(f"pced:lsps/lsp={router.address},tunnel-{number}")
    return entry


def test_the_open_lists_the_association_types(pced):
    tlvs = connect(pced).peer_open.tlvs()
    assert struct.unpack("!5H", tlvs[35]) == (1, 2, 4, 5, 6) and 71 in tlvs


@pytest.mark.parametrize("rows", [[(2, 0, 5)], [(2, 65000, 999)], [(2, 1, 10), (2, 10, 5)]])
def test_an_invalid_range_of_ids_ends_the_session(pced, rows):
    ranges = wire.tlv(29, b"".join(struct.pack("!2xHHH", *row) for row in rows))
    router = pced.connect()
    router.send(Type.OPEN, wire.open_object(capabilities() + types(2) + ranges))
    assert router.last_words()[-1].error == (1, 1)


def test_candidate_paths_are_shown_and_updated_in_their_policy(pced):
    low, high = policy(7, 1), policy(7, 2, preference=200, name="gold")
    router = connect(pced).sync(candidate(1, low), Lsp(2, [], [high], sr=True))
    update, = router.news()
    assert update.classes == [Class.SRP, Class.LSP, Class.ASSOCIATION, Class.ERO]
    assert update.one(Class.ASSOCIATION).tlvs() == high.tlvs()
    assert [shown(pced, router, number)["policy"] for number in (1, 2)] == [
        {"color": 7, "endpoint": "10.0.0.4", "preference": 100, "form": "standard"},
        {"color": 7, "endpoint": "10.0.0.4", "preference": 200, "form": "standard", "name": "gold"}]


@pytest.mark.parametrize("number, associations, error", [
    (2, [], (6, 22)),
    (2, [policy(7, None)], (6, 21)),
    (2, [policy(7, 2), policy(8, 2)], (26, 7)),
    (2, [policy(0, 2)], (26, 20)),
    (2, [policy(7, 1)], (26, 21)),
    (1, [policy(8, 1)], (26, 20)),
    (1, [policy(7, 2)], (26, 21)),
])
def test_a_faulty_policy_gets_its_error_and_keeps_its_lsp(pced, number, associations, error):
    router = connect(pced).sync(candidate(1, policy(7, 1)))
    assert router.news() == []
    router.report(candidate(number, *associations))
    assert [message.error for message in router.news()] == [error]
    assert pced.lsps() == {"right": number}


def test_an_identifier_is_free_again_once_its_lsp_has_gone(pced):
    router = connect(pced).sync(candidate(1, policy(7, 1)))
    router.report(candidate(1), wire.REMOVE)
    router.report(candidate(2, policy(7, 1)))
    assert router.news() == []


def test_a_policy_needs_the_capability_unless_the_dialect_does_without(start):
    pced = start("--dialect=127.0.0.3/32=junos")
    strict, junos = connect(pced, types(6)), connect(pced, types(6))
    strict.report(candidate(1, policy(7, 1)), wire.SYNC)
    assert strict.last_words()[0].error == (10, 44)
    assert junos.sync(candidate(1, policy(7, 1)), candidate(2)).news() == []


def test_a_binding_lasts_until_it_is_withdrawn(pced):
    lsp = candidate(1)
    router = pced.router()
    for tlvs, labels in [(binding(4000) + binding(4001), [4000, 4001]), (b"", [4000, 4001]),
                         (binding(4000, remove=True), [4001])]:
        router.report(lsp, tlvs=tlvs)
        assert router.news() == [] and shown(pced, router)["binding-label"] == labels
    router.report(lsp, tlvs=binding(3))
    assert [message.error for message in router.news()] == [(10, 2)]


def test_a_binding_in_a_request_ends_the_session(pced):
    router = pced.router()
    router.request("A", "D", wire.lsp(1, 0, binding(4000)))
    assert router.last_words()[-1].reason == 3


def test_cisco_states_colour_and_binding_in_its_own_way(pced):
    router = connect(pced, types(2, 20)).sync()
    vendor = wire.Object(34, struct.pack("!I", 9) + wire.tlv(1, struct.pack("!I", 7))
                         + wire.tlv(3, struct.pack("!I", 150)), mandatory=False)
    router.report(candidate(1, vendor), tlvs=wire.tlv(65505, struct.pack("!2xI", 4000 << 12)))
    assert router.news() == []
    entry = shown(pced, router)
    assert entry["binding-label"] == [4000] and entry["policy"] == {
        "color": 7, "endpoint": "10.0.0.4", "preference": 150, "form": "cisco"}
    router.report(candidate(1, vendor))
    assert router.news() == [] and "binding-label" not in shown(pced, router)


def test_dialects_are_detected_and_can_be_overruled(start):
    pced = start("--dialect=127.0.0.6/32=nokia")
    routers = [connect(pced), connect(pced, types(20)), connect(pced, types(65505)), pced.frr(),
               connect(pced, types(20))]
    for router, name in zip(routers, ["standard", "ios-xr", "junos", "frr", "nokia"]):
        pced.wait_for_log(f"peer {router.address}:", f"{name} dialect")


def test_junos_is_not_sent_the_delay_bound_that_its_path_keeps(start, network):
    pced = start(on=network.change("AC", "CD", delay=10).change("AB", "BD", delay=900))
    lsp = Lsp(1, [], [wire.bound(wire.DELAY, 100)])
    plain, junos = (connect(pced, tlvs).sync(lsp).news()[0] for tlvs in (b"", types(65505)))
    assert plain.path == junos.path == network.hops("ACD")
    assert (plain.metrics, junos.metrics) == ({(wire.DELAY, True): 100}, {})


def test_nokia_marks_its_constraints_with_the_p_flag(pced, network):
    actual, wanted = wire.optional(wire.lspa(include_all=1)), wire.lspa()
    router = pced.router(Lsp(1, [], [actual, wanted]))
    assert router.moves() == [(1, network.hops("ABD"))]


@needs_tshark
def test_tshark_reads_the_associations_of_updates(pced, tmp_path):
    router = connect(pced, types(1, 2, 5, 6) + CAPABILITY).sync(
        Lsp(1, [], [wire.disjoint(wire.LINK_DIVERSE, 11)]), Lsp(2, [], [wire.protection(8, True)]),
        Lsp(3, [], [wire.bidirectional(5, wire.CO_ROUTED, 13)]),
        Lsp(4, [], [policy(7, 2, preference=200, name="gold")], sr=True))
    assert len(router.news()) == 4
    updates = [data for data in router.transcript if data[1] == Type.PCUPD]
    rows = dissect(updates, tmp_path, "pcep.association.type", "pcep.association.id",
                   "pcep.tlv.extended_association_id.color", "pcep.tlv.sr_policy_cpath_preference")
    assert sorted(row.split()[1:] for row in rows) == [
        ["1", "1"], ["2", "11"], ["5", "13"], ["6", "1", "7", "200"]]
