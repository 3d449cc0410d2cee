"""FRR's pathd.  The mock itself fails a test on any message that would harm the real one."""

import os

import pytest

from support import wire
from support.network import Network, zigzag
from support.router import Frr, Lsp, capabilities
from support.wire import TE, Class, Object, Type, bandwidth, bound, metric

DETOUR = {"AC", "CD"}


def policy(number, path, *constraints, **more):
    return Lsp(number, path, list(constraints), sr=True, instance=0, **more)


def ask(router, *constraints, to="D"):
    return router.ask("A", to, *constraints, sr=True, flags=wire.RETURN_OF)


def refusal(router):
    return ask(router, Object(200, bytes(4))).classes[:2]


def test_the_open_starts_with_the_tlvs_that_frr_knows(pced):
    kinds = list(pced.frr().peer_open.tlvs())
    assert kinds[:2] == [16, 34] and 23 not in kinds


def test_frrs_counter_proposal_for_the_timers_is_adopted(start):
    router = start("--keepalive", "0").connect(kind=Frr)
    router.send(Type.OPEN, wire.open_object(Frr.capabilities()))
    router.expect(Type.OPEN)
    router.send(Type.PCERR, wire.coded(Class.ERROR, 1, 4), wire.open_object(b"", 30, 120))
    second = router.expect(Type.OPEN).one(Class.OPEN)
    assert second.fields("xBB") == (30, 120) and 16 in second.tlvs()
    router.write(wire.KEEPALIVE)
    assert ask(router.sync()).path == [16004]


def test_an_error_comes_before_its_rp_for_frr_alone(pced):
    assert refusal(pced.frr()) == [Class.ERROR, Class.RP]
    assert refusal(pced.router()) == [Class.RP, Class.ERROR]


def test_the_draft_07_open_is_frrs_too(pced):
    tlvs = wire.stateful() + wire.sr_capability(4) + wire.setup_types([1])
    assert refusal(pced.connect(kind=Frr).open(tlvs)) == [Class.ERROR, Class.RP]


def test_the_dialect_flag_overrides_detection(start):
    pced = start("--dialect", "127.0.1.0/24=frr", "--dialect", "127.0.2.0/24=standard")
    assert refusal(pced.connect("127.0.1.1").open(capabilities())) == [Class.ERROR, Class.RP]
    assert refusal(pced.connect("127.0.2.1").open(Frr.capabilities())) == [Class.RP, Class.ERROR]


def test_each_reply_and_update_has_a_message_of_its_own(pced):
    router = pced.frr().sync(*(policy(n, []) for n in range(1, 21)))
    ends = wire.end_points("10.0.0.1", "10.0.0.4")
    router.send(Type.PCREQ, *(o for n in range(101, 121) for o in (wire.rp(n, sr=True), ends)))
    assert [message.path for message in router.news()] == [[16004]] * 40


def test_a_burst_of_updates_arrives_in_whole_messages(pced):
    """While the router is slow to read, TCP's window must not cut a message in two."""
    router, numbers = pced.frr(), range(1, 3001)
    for number in numbers:
        router.report(policy(number, []), wire.SYNC)
    router.end_sync()
    pced.wait_for_log(f"tunnel-{numbers[-1]}")
    assert sorted(router.expect(Type.PCUPD).plsp_id for _ in numbers) == list(numbers)


def test_an_ipv6_end_point_never_gets_a_path(pced):
    ends = dict(source="2001:db8::1", destination="2001:db8::4")
    router = pced.frr().sync(policy(1, [], **ends))
    assert router.ask(*ends.values(), sr=True).path is None and router.news() == []


def test_a_stack_has_at_most_nine_segments_whatever_the_msd(start):
    network = zigzag(10)
    network["A"].msd = 16
    router = start(on=network).frr(msd=16).sync(policy(1, [], destination="K"))
    assert router.moves() == [(1, [16011])]
    assert len(ask(router, to="J").path) == 9 and ask(router, to="K").path == [16011]


def test_a_computed_value_never_replaces_a_constraint(pced, network):
    constraints = [bandwidth(100), bound(TE, 50), metric(wire.IGP, 7)]
    router = pced.frr().sync(policy(1, [], *constraints))
    for message in router.expect(Type.PCUPD), ask(router, *constraints):
        assert message.path == [16004]
        assert message.metrics.items() <= {(TE, True): 50, (wire.IGP, False): 7}.items()
        assert {item.body for item in message.all(Class.BANDWIDTH)} <= {constraints[0].body}


def test_nothing_that_frr_cannot_decode_is_echoed(pced):
    extras = [wire.optional(bound(22, 5)), wire.optional(wire.UNSUPPORTED["utilisation"])]
    router = pced.frr().sync(policy(1, [], extras[0]))
    assert router.moves() == [(1, [16004])] and ask(router, *extras).path == [16004]
    assert ask(router, bound(22, 5)).error[0] == 4
    assert ask(router, wire.UNSUPPORTED["utilisation"]).error[0] == 4


def test_the_three_reports_that_answer_an_update_cause_no_other(pced, network):
    lsp = policy(1, [network["AB"].label, network["BD"].label], bandwidth(600))
    router = pced.frr().sync(lsp)
    pced.change("BD", up=False)
    update, = router.news()
    lsp.path = update.path
    for state in wire.DOWN, wire.GOING_UP, wire.GOING_UP:
        router.report(lsp, srp_id=update.srp_id, state=state)
        assert router.news() == [] and pced.free("AC") == 400
    assert pced.lsps() == {"right": 1}


def test_an_srp_id_repeated_from_an_earlier_session_settles_nothing(pced, network):
    lsp = policy(1, [network["AB"].label, network["BD"].label], bandwidth(600))
    router = pced.frr()
    router.report(lsp, wire.SYNC, srp_id=77)
    router.sync()
    pced.change("BD", up=False)
    assert [network.follow("A", path) for _, path in router.moves()] == [DETOUR]
    router.report(lsp, srp_id=77)
    assert router.news() == [] and pced.free("AC") == 400


def test_an_id_from_an_earlier_session_is_never_updated(pced, network):
    first = pced.frr().sync(policy(1, [network["AB"].label, network["BD"].label]))
    first.hang_up()
    router = pced.frr(first.address)
    pced.change("BD", up=False)
    assert router.news() == [] and router.sync().news() == []


def test_an_explicit_path_is_never_updated(pced, network):
    router = pced.frr().sync(policy(1, [network["AB"].label, 16004], delegated=False))
    pced.change("AB", up=False)
    assert router.news() == [] and pced.lsps() == {"undelegated": 1}


def test_an_anonymous_request_after_a_reconnect_does_not_compete_with_its_own_lsp(start, network):
    pced = start(on=network.remove("AC").remove("AE"))
    lsp = policy(1, [16004], bandwidth(600))
    first = pced.frr().sync(lsp)
    first.hang_up()
    router = pced.frr(first.address).sync()
    assert ask(router, bandwidth(600)).path == [16004]
    router.report(lsp)
    assert router.news() == [] and pced.free("AB") == 400


def test_a_request_is_not_refused_while_the_topology_loads(prepare, network):
    pced = prepare(None)
    os.mkfifo(pced.topology)
    router = pced.start().frr()
    router.end_sync()
    cancelled = router.request("A", "D", sr=True)
    router.send(Type.PCNTF, wire.coded(Class.NOTIFICATION, 1, 1),
                wire.optional(wire.rp(cancelled, sr=True)))
    number = router.request("A", "D", sr=True)
    router.send(99)
    router.expect(Type.PCERR)
    network.write(pced.topology)
    assert router.answer(number).path == [16004] and router.news() == []


@pytest.mark.parametrize("relief", ["link", "bandwidth"])
def test_the_log_says_when_a_stranded_request_would_get_a_path(start, network, relief):
    pced = start(on=network.change("AC", "AE", up=False))
    blocker = Lsp(1, network.hops("ABD"), [bandwidth(600)])
    other, router = pced.stateful(), pced.frr()
    other.sync(blocker)
    router.end_sync()
    assert ask(router, bandwidth(600)).path is None
    assert pced.gauge("pced_stranded_requests") == 1
    advice = len(pced.logged(router.address, "reconnect"))
    if relief == "link":
        pced.change("AC", up=True)
    else:
        other.report(blocker, wire.REMOVE)
    pced.wait_for_log(router.address, "reconnect", count=advice + 1)
    router.hang_up()
    assert pced.gauge("pced_stranded_requests") == 0


def test_frrs_recorded_reports_and_requests_are_understood(pced, shared):
    def recorded(name):
        return bytes.fromhex((shared / "interop/frr-8.4.4" / f"{name}.hex").read_text())

    router = pced.connect(kind=Frr)
    router.write(b"".join(map(recorded, ["open-defaults", "keepalive", "pcrpt-end-of-sync",
                                         "pcreq-ipv4-plain",
                                         "pcrpt-delegated-after-request-timeouts"])))
    router.expect(Type.OPEN)
    router.numbers = iter(range(1000, 2000))
    assert sorted((m.type, m.path) for m in router.news()) == [(Type.PCREP, [16004]),
                                                               (Type.PCUPD, [16004])]


def test_a_delegation_is_not_given_back_since_frr_would_take_that_for_an_update(pced):
    router = pced.frr().sync(policy(1, [16004], wire.UNSUPPORTED["unknown-metric"]))
    assert router.news() == [] and pced.lsps() == {"undelegated": 1}


def test_an_unsupported_constraint_also_gets_no_path_to_end_the_request(pced):
    router = pced.frr().sync()
    router.request("A", "D", wire.UNSUPPORTED["objective"], sr=True)
    error, reply = router.expect(Type.PCERR), router.expect(Type.PCREP)
    assert error.classes == [Class.ERROR, Class.RP] and reply.classes == [Class.RP, Class.NO_PATH]


def test_a_link_that_fails_between_the_reply_and_the_report_is_not_missed(start):
    network = Network(AB=10, BD=10, AC=20, CD=20).join("AE", te=90, igp=15).join("ED", te=90)
    pced = start(on=network)
    router = pced.frr().sync()
    lsp = policy(1, ask(router).path)
    pced.change("BD", up=False)
    router.report(lsp)
    assert network.follow("A", router.obey(lsp)) == DETOUR
