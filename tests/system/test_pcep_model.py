"""Peers, sessions and their counters, as ietf-pcep and ietf-pcep-stats show them (RFC 9826)."""

import struct

from support import wire
from support.router import NOWHERE, Lsp
from support.waiting import wait_until
from support.wire import Class, Type

PEER = "127.0.0.77"
STATS = "ietf-pcep-stats:stats"
ENDS = wire.end_points("10.0.0.1", "10.0.0.4")


def counted(entry):
    """The counters that are not 0, without the containers that they are in."""
    def leaves(members):
        for name, value in members.items():
            yield from leaves(value) if isinstance(value, dict) else [(name, value)]

    return {name: value for name, value in leaves(entry[STATS])
            if value and name != "discontinuity-time"}


def test_every_kind_of_message_is_counted(pced, network):
    router = pced.stateful(PEER)
    router.send(Type.PCRPT, *Lsp(1, []).report(wire.SYNC), wire.lsp(0, 0), wire.route([]))
    router.expect(Type.PCUPD)
    router.send(Type.PCREQ, wire.svec(wire.LINK_DIVERSE, 11, 12, 13), wire.svec(0, 14, 15),
                *(part for number in (11, 12, 13, 14) for part in (wire.rp(number), ENDS)))
    assert all(router.answer(number).path for number in (11, 12, 13))
    router.send(Type.PCREQ, wire.rp(0), ENDS)
    router.send(Type.PCRPT, wire.lsp(9, 0), wire.lsp(10, 0, wire.tlv(17, b"x")))
    router.send(Type.PCNTF, wire.rp(11), wire.coded(Class.NOTIFICATION, 1, 1))
    router.send(Type.PCERR, wire.coded(Class.ERROR, 24, 2))
    router.write(wire.KEEPALIVE + wire.message(99))
    router.ask("A", NOWHERE)
    expected = {
        "keepalive-sent": 1, "keepalive-rcvd": 2, "pcerr-rcvd": 1, "pcntf-rcvd": 1,
        "pcerr-sent": [data[1] for data in router.transcript].count(Type.PCERR), "unknown-rcvd": 1,
        "req-rcvd": 6, "req-rcvd-ero-sent": 3, "req-rcvd-nopath-sent": 1, "req-rcvd-pend-rep": 1,
        "req-rcvd-error-sent": 1, "req-rcvd-unknown": 1, "req-rcvd-cancel-rcvd": 1,
        "svec-rcvd": 2, "svec-req-rcvd": 4,
        "pcrpt-rcvd": 2, "rpt-rcvd": 4, "rpt-rcvd-error-sent": 2, "pcupd-sent": 1, "upd-sent": 1}
    assert counted(pced.session(PEER)) == expected
    assert counted(pced.peer(PEER)) == {**expected, "sess-setup-ok": 1}


def test_a_peers_counters_outlive_its_sessions_and_say_why_the_last_ended(pced):
    failed = pced.connect(PEER)
    failed.write(wire.KEEPALIVE)
    failed.last_words()
    broken = pced.stateless(PEER)
    broken.send(Type.PCREQ, wire.svec(0, 1, 2), wire.rp(1), ENDS)
    broken.write(bytes.fromhex("20030003"))
    broken.last_words()
    pced.stateless(PEER).barrier()
    peer, session = pced.peer(PEER), pced.session(PEER)
    assert counted(peer).items() >= {
        "sess-setup-ok": 2, "sess-setup-fail": 1, "pcerr-sent": 1, "corrupt-rcvd": 1,
        "req-rcvd": 2, "req-rcvd-closed": 1}.items()
    assert counted(session) == {"keepalive-sent": 1, "keepalive-rcvd": 1, "req-rcvd": 1,
                                "req-rcvd-nopath-sent": 1}
    assert 0 < peer["session-fail-time"] <= peer["session-fail-up-time"] <= peer["session-up-time"]
    assert session["state-last-change"] == peer["session-up-time"]
    assert pced.logged("session down", peer["pced:last-end"])


def test_a_pce_has_the_counters_of_its_role(start, config):
    pced = start(*config.write(peers={PEER: {"role": "pce"}}))
    assert counted(pced.peer(PEER)) == {} and pced.peer(PEER)["session-up-time"] == 0
    peer = pced.stateless(PEER)
    peer.send(Type.PCREP, wire.rp(5), wire.route([]))
    peer.barrier()
    stats = pced.session(PEER)[STATS]
    assert "pcc" not in stats and stats["pce"] == {
        "pcreq-sent": 0, "pcreq-rcvd": 1, "pcrep-sent": 1, "pcrep-rcvd": 1, "rep-rcvd-unknown": 1}


def test_a_reset_clears_every_peer_and_leaves_the_metrics(pced):
    pced.stateless(PEER).barrier()
    response = pced.request("POST", "/operations/ietf-pcep-stats:reset-pcep-statistics-all")
    assert response.status == 204 and counted(pced.peer(PEER)) == counted(pced.session(PEER)) == {}
    assert pced.gauge('pced_messages_received_total{type="PCReq"}') == 1


def test_a_peer_and_its_session_are_reset_apart(pced):
    router, peer = pced.stateless(PEER), f"/data/ietf-pcep:pcep/entity/peers/peer={PEER}"
    for entry, requests in (f"{peer}/sessions/session=remote", [1, None]), (peer, [None, 1]):
        router.barrier()
        response = pced.request("POST", f"{entry}/{STATS}/reset-statistics")
        assert response.status == 200 and b"reset-finished-at" in response.content
        shown = pced.peer(PEER), pced.session(PEER)
        assert [counted(each).get("req-rcvd") for each in shown] == requests
    absent = pced.request("POST", f"{peer}/sessions/session=local/{STATS}/reset-statistics")
    assert absent.status == 404


def test_the_entity_comes_up_with_its_topology(start_loading, network):
    pced = start_loading()
    assert pced.data("ietf-pcep:pcep/entity/oper-status") == "oper-status-going-up"
    network.write(pced.topology)
    wait_until(lambda: pced.data("ietf-pcep:pcep/entity/oper-status") == "oper-status-up", "it")


def test_the_standard_operation_triggers_a_resynchronisation(pced):
    router = pced.connect(PEER).open(wire.tlv(16, struct.pack("!I", 0x09))).sync()
    statuses = [pced.request("POST", "/operations/ietf-pcep:trigger-resync",
                             {"ietf-pcep:input": {"pcc": address}}).status
                for address in (PEER, PEER, "127.0.0.78")]
    assert statuses == [204, 409, 404] and router.expect(Type.PCUPD).lsp_flags & wire.SYNC
    assert pced.session(PEER)["lspdb-sync"] == "ongoing"
