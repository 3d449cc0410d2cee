"""pceptest pcc with SRv6, policies, bindings, groups and orphans, against a scripted PCE."""

import ipaddress
import struct
import subprocess

import pytest

from test_pcc import (A, ADMIN_UP, B, C, DELEGATE, PATIENCE, PCINITIATE, PCREP, PCREQ, PCRPT, PCUPD,
                      Lab, hops, item, lsp, rp, segments, tlv)

SR, SRV6, CONTROL, SYNC = 1, 3, 0x2, 0x2
EVERYTHING = (tlv(16, b"\0\0\0\x0d")
              + tlv(34, b"\0\0\0\3\0\1\3\0" + tlv(26, b"\0\0\5\0") + tlv(27, b"\0\0\0\4"))
              + tlv(35, b"\0\2\0\6") + tlv(71, bytes(4)))


def packed(address):
    return ipaddress.ip_address(address).packed


def srp(serial, setup=0, flags=0):
    return item(33, struct.pack("!II", flags, serial) + tlv(28, struct.pack("!I", setup)))


def lsp_with(plsp_id, *tlvs):
    return item(32, struct.pack("!I", plsp_id << 12 | DELEGATE | ADMIN_UP) + b"".join(tlvs))


def binding(label=None, remove=False):
    return tlv(55, bytes([0, 0x80 * remove, 0, 0]) + (label << 4).to_bytes(3, "big")
               if label else bytes(4))


def association(kind, number, source, *tlvs, flags=0):
    return item(40, struct.pack("!HHHH", 0, flags, kind, number) + packed(source) + b"".join(tlvs))


def sids(*addresses, flags=0):
    return item(7, b"".join(struct.pack("!BBHBBH", 40, 24, 0x2 | flags, 0, 128, 1) + packed(sid)
                            for sid in addresses))


def policy(form, color):
    identity = struct.pack("!I", color) + packed(C)
    candidate, preference = b"\x0a" + bytes(19) + packed(B) + b"\0\0\0\1", b"\0\0\0\xc8"
    return {
        "standard": association(6, 1, A, tlv(31, identity), tlv(56, b"gold"), tlv(57, candidate),
                                tlv(59, preference)),
        "junos": association(65505, 0, A, tlv(65507, identity), tlv(65508, candidate),
                             tlv(65509, preference)),
        "cisco": item(34, b"\0\0\0\x09" + tlv(1, identity[:4]) + tlv(3, preference)),
    }[form]


@pytest.fixture
def lab(programs):
    with Lab(programs / "pceptest") as made:
        yield made


def synchronised(lab, lsps=0):
    peer = lab.accept(offers=EVERYTHING)
    reports = [peer.expect(PCRPT) for _ in range(lsps)]
    peer.expect_end_of_sync()
    return peer, reports


def test_srv6_paths_keep_their_algorithm_and_the_msd(lab):
    lab.start("--msd", "2", "--lsp", "2001:db8::1 2001:db8::3 name=x srv6 algorithm=128")
    peer, (report,) = synchronised(lab, 1)
    assert tlv(27, b"\0\0\0\4\x2c\2") in peer.heard[0]
    assert report("PATH-SETUP-TYPE", "setup_type") == SRV6
    assert tlv(66, b"\0\0\1\x80") in peer.heard[2]
    path = sids("fc00:0:2::", "fc00:0:3::", flags=0x10)
    peer.send(PCUPD, srp(1, SRV6), lsp(1), path)
    peer.take(PCRPT)
    assert path + item(8, path[4:]) in peer.heard[-1]
    assert lab.line().startswith("up")
    assert lab.line() == "path x 2001:db8::1 > [fc00:0:2::] > [fc00:0:3::] (SRv6)"
    peer.send(PCUPD, srp(2, SRV6), lsp(1), sids("fc00::1", "fc00::2", "fc00::3"))
    assert peer.expect_error() == (10, 40)
    peer.send(PCUPD, srp(3, SRV6), lsp(1), segments((16003, C)))
    assert peer.expect_error() == (10, 43)


def test_what_the_pce_did_not_offer_is_neither_sent_nor_taken(lab):
    lab.start("--lsp", f"{A} {C} sr algorithm=128 group=1 disjoint=link")
    peer = lab.accept()
    report = peer.expect(PCRPT)
    assert report("SR-ALGORITHM", "algorithm") == report("ASSOCIATION", "source") == []
    peer.expect_end_of_sync()
    for objects, error in [
        ([lsp(1), sids("fc00::1")], (19, 19)),
        ([lsp(1), item(7, struct.pack("!BBHII", 36, 12, 0x19, 16003 << 12, 128))], (19, 33)),
        ([lsp(1), policy("standard", 7), segments((16003, C))], (26, 1)),
        ([lsp(0, SYNC), hops()], (20, 4)),
    ]:
        peer.send(PCUPD, srp(1, SR), *objects)
        assert peer.expect_error() == error


@pytest.mark.parametrize("form", ["standard", "junos", "cisco"])
def test_an_initiated_policy_is_reported_as_it_was_given(lab, form):
    lab.start("--json", "--policies", form)
    peer, _ = synchronised(lab)
    peer.send(PCINITIATE, srp(1, SR), lsp_with(0, tlv(17, b"x"), binding(15001)),
              segments((16003, C)), policy(form, 7))
    report = peer.expect(PCRPT)
    assert policy(form, 7) in peer.heard[-1]
    assert report("CISCO-BINDING-SID" if form == "cisco" else "TE-PATH-BINDING", "label") == 15001
    event = lab.event("path")
    assert (event["color"], event["preference"], event["binding"]) == (7, 200, "15001")
    peer.send(PCUPD, srp(2, SR), lsp(1), segments((16002, B), (16003, C)))
    peer.take(PCRPT)
    assert policy(form, 7) in peer.heard[-1]
    peer.send(PCUPD, srp(3, SR), lsp(1), policy(form, 8), segments((16003, C)))
    assert peer.expect_error() == (26, 20)


def test_standard_policies_hold_every_sr_lsp(lab):
    lab.start("--policies", "standard", "--lsp", f"{A} {C} sr color=7 preference=50")
    peer, (report,) = synchronised(lab, 1)
    assert (report("ASSOCIATION", "association_id"), report("ASSOCIATION", "source")) == (1, A)
    assert tlv(31, b"\0\0\0\7" + packed(C)) in peer.heard[2]
    assert report("SRPOLICY-CPATH-PREFERENCE", "preference") == 50
    peer.send(PCINITIATE, srp(1, SR), lsp(0, name=b"x"), segments((16003, C)))
    assert peer.expect_error() == (6, 22)


def test_bindings_are_chosen_changed_and_kept_apart(lab):
    lab.start("--lsp", f"{A} {B} binding=100000", "--lsp", f"{A} {C}")
    peer, _ = synchronised(lab, 2)

    def ask(*tlvs):
        peer.send(PCUPD, srp(1), lsp_with(2, *tlvs), hops(C))

    def reported():
        report = peer.expect(PCRPT)
        return report("TE-PATH-BINDING", "label"), report("TE-PATH-BINDING", "remove")

    ask(binding(100000))
    assert peer.expect_error() == (32, 2)
    ask(binding())
    assert reported() == (100001, False)
    ask(binding(15001))
    assert peer.expect_error() == (32, 2)
    ask(binding(15001, remove=True))
    assert peer.expect_error() == (32, 4)
    ask(binding(15001), binding(100001, remove=True))
    assert reported() == ([100001, 15001], [True, False])
    ask()
    assert reported() == (15001, False)


def test_groups_are_requested_joined_and_left(lab):
    lab.start("--lsp", f"{A} {C} request delegate class-type=2 group=5 disjoint=node+strict")
    peer, _ = synchronised(lab)
    request = peer.expect(PCREQ)
    assert request("CLASSTYPE", "class_type") == 2 and request("ASSOCIATION", "p")
    assert request("DISJOINTNESS-CONFIGURATION", "flags") == 0x12
    peer.send(PCREP, rp(1), hops(C))
    peer.take(PCRPT)
    ours = association(2, 5, "127.0.0.1", tlv(46, b"\0\0\0\x12"))
    status = association(2, 5, "127.0.0.1", tlv(46, b"\0\0\0\x12"), tlv(47, b"\0\0\0\2"))
    protection = association(1, 9, B, tlv(38, b"\x20\0\0\1"))
    leaving = association(1, 9, B, flags=1)
    for sent, expected in [([status, protection], ours + protection), ([leaving], ours + leaving),
                           ([], ours)]:
        peer.send(PCUPD, srp(1), lsp(1), *sent, hops(C))
        peer.take(PCRPT)
        assert expected + hops(C) in peer.heard[-1]


def test_control_is_granted_only_where_the_description_allows(lab):
    lab.start("--json", "--lsp", f"{A} {B} name=x on-demand", "--lsp", f"{A} {C} request")
    peer, (report,) = synchronised(lab, 1)
    assert not report("LSP", "delegate")
    peer.take(PCREQ)
    peer.send(PCREP, rp(2), hops(C))
    peer.take(PCRPT)
    lab.event("path")
    peer.send(PCUPD, srp(1, flags=CONTROL), lsp(0, 0), hops())
    answers = [peer.expect(PCRPT), peer.expect(PCRPT)]
    assert [(r("SRP", "srp_id"), r("LSP", "delegate")) for r in answers] == [(1, True), (1, False)]
    assert lab.event("granted")["lsp"] == "x"
    peer.send(PCUPD, srp(2, flags=CONTROL), lsp(7, 0), hops())
    assert peer.expect_error() == (19, 3)


def test_resynchronisation_of_one_lsp_or_all(lab):
    lab.start("--lsp", f"{A} {B}")
    peer, _ = synchronised(lab, 1)
    for plsp_id, expected in [(1, [(1, False, False)]), (7, [(7, False, True)]),
                              (0, [(1, True, False), (0, False, False)])]:
        peer.send(PCUPD, srp(9), lsp(plsp_id, SYNC), hops())
        reports = [peer.expect(PCRPT) for _ in expected]
        assert [tuple(r("LSP", key) for key in ("plsp_id", "sync", "remove"))
                for r in reports] == expected
        assert all(r("SRP", "srp_id") == 9 for r in reports)


@pytest.mark.parametrize("timeout, is_orphan", [("1ms", True), ("600s", False)])
def test_an_lsp_that_outlasts_the_redelegation_timeout_is_an_orphan(lab, timeout, is_orphan):
    lab.start("--redelegation-timeout", timeout)
    peer, _ = synchronised(lab)
    peer.send(PCINITIATE, srp(1), lsp(0, name=b"x"), hops(C))
    peer.take(PCRPT)
    peer.close()
    peer, (report,) = synchronised(lab, 1)
    assert report("LSP", "created") and report("LSP", "delegate") != is_orphan
    peer.send(PCINITIATE, srp(1), lsp(1))
    assert peer.expect(PCRPT)("LSP", "delegate")


def test_an_lsp_that_no_pce_holds_times_out_with_or_without_a_session(lab):
    lab.start("--json", "--state-timeout", "1ms")
    peer, _ = synchronised(lab)
    for name in (b"x", b"y"):
        peer.send(PCINITIATE, srp(1), lsp(0, name=name), hops(C))
        peer.take(PCRPT)
        lab.event("path")
    peer.send(PCUPD, srp(2), lsp(1, ADMIN_UP), hops())
    assert not peer.expect(PCRPT)("LSP", "delegate")
    assert peer.expect(PCRPT)("LSP", "remove")
    assert lab.event("returned")["lsp"] == lab.event("deleted")["lsp"] == "x"
    peer.close()
    assert lab.event("deleted")["lsp"] == "y"
    synchronised(lab)


@pytest.mark.parametrize("words, options, complaint", [
    ("sr color=7", [], "needs --policies"),
    ("sr", ["--policies", "standard"], "needs color=N"),
    ("sr", ["--policies", "nokia"], "not standard, cisco or junos"),
    ("color=7", ["--policies", "cisco"], "need sr or srv6"),
    ("sr preference=7", [], "needs color="),
    ("sr algorithm=256", [], "from 0 to 255"),
    ("group=1", [], "need each other"),
    ("group=1 disjoint=link+", [], "'' is not link"),
    ("binding=3", [], "from 16 to 1048575"),
    ("binding=16", ["--lsp", f"{A} {C} binding=16"], "of another LSP"),
    ("delegate on-demand", [], "cannot be both"),
    ("", ["--state-timeout", "1", "--redelegation-timeout", "2"], "cannot be less"),
])
def test_bad_usage_is_refused_by_name(lab, words, options, complaint):
    done = subprocess.run([lab.program, "pcc", "--pce", lab.pce, "--lsp", f"{A} {B} {words}",
                           *options], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2
    assert complaint in done.stderr
