"""An independent dissector reads every kind of message that pced sends."""

from support import wire
from support.router import NOWHERE, Lsp
from support.tshark import dissect, needs_tshark
from support.wire import Class, Type


@needs_tshark
def test_tshark_finds_nothing_malformed(start, network, tmp_path):
    pced = start(on=network.change("AC", form="unnumbered").change("CD", form="ipv6"))
    constraints = [wire.lspa(), wire.bandwidth(10), wire.metric(wire.TE, flags=wire.COMPUTED),
                   wire.bound(wire.HOPS, 5)]
    router = pced.router(Lsp(1, [], constraints), Lsp(2, [], constraints, sr=True))
    for sr in False, True:
        router.ask("A", "D", *constraints, wire.xro(wire.prefix("10.0.0.2", wire.NODE)), sr=sr,
                   flags=wire.RETURN_OF)
        router.ask("2001:db8::1", "2001:db8::4", sr=sr)
        router.ask("A", NOWHERE, sr=sr)
        for unmet in wire.bandwidth(1e6), wire.lspa(include_all=1), wire.bound(wire.TE, 1):
            router.ask("A", "D", unmet, sr=sr)
        router.ask("A", "D", wire.UNSUPPORTED["iro"], sr=sr)
    router.send(Type.PCRPT, wire.srp(0), wire.route([]))
    frr = pced.frr().sync(Lsp(1, [], constraints, sr=True))
    frr.ask("A", "D", wire.Object(Class.METRIC, bytes(8), type=9), sr=True)
    assert len(router.news()) == 3 and len(frr.news()) == 1
    assert pced.stop() == 0
    router.last_words()

    messages = router.transcript + frr.transcript
    assert {data[1] for data in messages} == {
        Type.OPEN, Type.KEEPALIVE, Type.PCREP, Type.PCERR, Type.CLOSE, Type.PCUPD}
    *verdicts, control = dissect(messages + [bytes.fromhex("2004000c0210001000000000")], tmp_path)
    assert verdicts == [str(data[1]) for data in messages]
    assert "Malformed" in control
