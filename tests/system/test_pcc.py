"""pceptest pcc against a scripted PCE, which writes its messages without our codec."""

import json
import select
import socket
import struct
import subprocess

import pytest

from test_decode import tshark, values

OPEN, KEEPALIVE, PCREQ, PCREP, PCERR, CLOSE, PCRPT, PCUPD, PCINITIATE = 1, 2, 3, 4, 6, 7, 10, 11, 12
DELEGATE, ADMIN_UP = 0x1, 0x8
PATIENCE = 30
A, B, C = "192.0.2.1", "192.0.2.2", "192.0.2.3"


def item(number, body, flags=0):
    return struct.pack("!BBH", number, 0x10 | flags, 4 + len(body)) + body


def tlv(kind, value):
    return struct.pack("!HH", kind, len(value)) + value + bytes(-len(value) % 4)


def identifier(number, serial, sr, flags=0):
    setup = tlv(28, b"\0\0\0\1") if sr else b""
    return item(number, struct.pack("!II", flags, serial) + setup, 2 if number == 2 else 0)


def rp(serial, sr=False):
    return identifier(2, serial, sr)


def srp(serial, sr=False, remove=False):
    return identifier(33, serial, sr, int(remove))


def lsp(plsp_id, flags=DELEGATE | ADMIN_UP, name=b""):
    return item(32, struct.pack("!I", plsp_id << 12 | flags) + (tlv(17, name) if name else b""))


def hops(*addresses):
    return item(7, b"".join(b"\1\x08" + socket.inet_aton(a) + b"\x20\0" for a in addresses))


def segments(*pairs):
    return item(7, b"".join(struct.pack("!BBHI", 36, 12, 0x1001, label << 12)
                            + socket.inet_aton(node) for label, node in pairs))


class Peer:
    """The PCE's side of one router's session."""

    def __init__(self, connection, address, program):
        connection.settimeout(PATIENCE)
        self.connection, self.address, self.program = connection, address, program
        self.input = connection.makefile("rb")
        self.heard = []

    def send(self, kind, *objects):
        body = b"".join(objects)
        self.connection.sendall(struct.pack("!BBH", 0x20, kind, 4 + len(body)) + body)

    def take(self, kind):
        header = self.input.read(4)
        assert header[1] == kind
        self.heard.append(header + self.input.read(int.from_bytes(header[2:], "big") - 4))

    def expect(self, kind):
        """The next message, as a function from an element's name and field to its value."""
        self.take(kind)
        messages = json.loads(subprocess.run([self.program, "decode", "-"], input=self.heard[-1],
                                             capture_output=True, check=True).stdout)

        def field(name, key):
            found = values(messages, name, key)
            return found[0] if len(found) == 1 else found
        return field

    def expect_error(self):
        error = self.expect(PCERR)
        return error("PCEP-ERROR", "error_type"), error("PCEP-ERROR", "error_value")

    def expect_end_of_sync(self):
        self.take(PCRPT)
        assert self.heard[-1][4:] == lsp(0, 0) + hops()

    def close(self):
        self.input.close()
        self.connection.close()


class Lab:
    """A listening PCE, and pceptest pointed at it."""

    def __init__(self, program, host="127.0.0.1"):
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self.listener = socket.create_server((host, 0), family=family, backlog=1024)
        self.listener.settimeout(PATIENCE)
        self.pce = (f"[{host}]" if ":" in host else host) + f":{self.listener.getsockname()[1]}"
        self.program, self.process, self.peers = program, None, []

    def start(self, *arguments):
        self.process = subprocess.Popen([self.program, "pcc", "--pce", self.pce, *arguments],
                                        stdout=subprocess.PIPE, bufsize=0)

    def accept(self, stateful=True, offers=None):
        connection, address = self.listener.accept()
        peer = Peer(connection, address[0], self.program)
        self.peers.append(peer)
        both = tlv(34, b"\0\0\0\2\0\1\0\0" + tlv(26, b"\0\0\1\0"))
        offers = offers or (tlv(16, b"\0\0\0\5") if stateful else b"") + both
        peer.send(OPEN, item(1, b"\x20\0\0\1" + offers))
        peer.send(KEEPALIVE)
        peer.take(OPEN)
        peer.take(KEEPALIVE)
        return peer

    def line(self):
        assert select.select([self.process.stdout], [], [], PATIENCE)[0]
        return " ".join(self.process.stdout.readline().decode().split())

    def event(self, kind):
        while (event := json.loads(self.line()))["event"] != kind:
            assert event["event"] in ("up", "down")
        return event

    def finish(self):
        """The exit status, and the lines that are left."""
        output = self.process.communicate(timeout=PATIENCE)[0].decode()
        return self.process.returncode, [" ".join(line.split()) for line in output.splitlines()]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for peer in self.peers:
            peer.close()
        self.listener.close()
        if self.process and self.process.returncode is None:
            self.process.terminate()
            assert self.finish()[0] in (0, 1)


@pytest.fixture
def lab(programs):
    with Lab(programs / "pceptest") as made:
        yield made


@pytest.fixture
def triangle(source):
    return source / "docs/examples/triangle.json"


def test_a_bare_router_synchronises_and_closes(lab):
    lab.start("--once")
    peer = lab.accept()
    peer.expect_end_of_sync()
    assert peer.expect(CLOSE)("CLOSE", "reason") == 1
    peer.close()
    assert lab.finish() == (0, [f"up 1 router in session with the PCE at {lab.pce}"])


def test_a_request_carries_every_constraint_and_is_then_delegated(lab, tmp_path):
    lab.start("--once", "--lsp", f'{A} {C} name="gold one" request delegate bandwidth=10G '
              "priority=3/2 exclude-any=0x1 include-any=6,include-all=0x10 minimize=igp "
              "max-delay=5ms max-hops=4 objective=1")
    peer = lab.accept()
    peer.expect_end_of_sync()
    request = peer.expect(PCREQ)
    assert request("END-POINTS", "destination") == C
    assert request("BANDWIDTH", "bandwidth") == 1.25e9
    assert [request("LSPA", key) for key in ("setup_priority", "hold_priority", "exclude_any",
                                             "include_any", "include_all")] == [3, 2, 1, 6, 16]
    assert request("METRIC", "metric_type") == [1, 3, 12]
    assert request("METRIC", "value") == [0, 4, 5000]
    assert request("METRIC", "bound") == [False, True, True]
    assert request("OF", "objective") == 1
    cost = item(6, struct.pack("!HBBf", 0, 0, 1, 20))
    peer.send(PCREP, rp(request("RP", "request_id")), hops(B, C), cost)
    report = peer.expect(PCRPT)
    assert report("LSP", "delegate") and report("LSP", "operational") == 2
    assert report("IPv4", "address") == [B, C, B, C]
    assert report("METRIC", "value") == [0, 4, 5000]
    peer.take(CLOSE)
    peer.close()
    status, lines = lab.finish()
    assert status == 0
    assert lines[1] == f"path gold one {A} > {B} > {C} (RSVP-TE, 10 Gbit/s, IGP metric 20)"
    assert tshark(peer.heard, tmp_path, ["pcep.bandwidth"]) == {"pcep.bandwidth": ["1.25e+09"] * 2}


def test_no_path_and_errors_are_answers(lab):
    lab.start("--once", "--stateless", "--lsp", f"{A} {B} name=x", "--lsp", f"{A} {C} name=y")
    peer = lab.accept()
    peer.take(PCREQ)
    peer.take(PCREQ)
    peer.send(PCREP, rp(9), hops(B))
    assert peer.expect_error() == (8, 0)
    peer.send(PCREP, rp(1), item(3, bytes(4) + tlv(1, b"\0\0\0\2")))
    peer.send(PCERR, rp(2), item(13, b"\0\0\4\4"))
    peer.take(CLOSE)
    peer.close()
    status, lines = lab.finish()
    assert status == 1
    assert lines[2:] == ["no-path x the PCE found none; unknown destination",
                         "no-path y PCErr 4/4 (unsupported parameter)"]


def test_a_silent_pce_runs_into_the_timeout(lab):
    lab.start("--once", "--timeout", "50ms", "--lsp", f"{A} {B} name=x")
    assert lab.finish() == (1, ["no-path x there is no session"])


def test_a_stateless_pce_is_sent_no_delegation(lab):
    lab.start("--once", "--lsp", f"{A} {B} name=x")
    peer = lab.accept(stateful=False)
    peer.take(CLOSE)
    peer.close()
    status, lines = lab.finish()
    assert (status, lines[1]) == (1, "no-path x the PCE takes no delegations")


def test_an_update_makes_before_it_breaks_and_the_path_outlives_the_session(lab):
    lab.start("--json", "--lsp", f"{A} {C}")
    peer = lab.accept()
    report = peer.expect(PCRPT)
    assert report("LSP", "sync") and report("LSP", "delegate") and not report("ERO", "subobjects")
    peer.expect_end_of_sync()
    peer.send(PCUPD, srp(1), lsp(1), hops(C))
    assert peer.expect(PCRPT)("SRP", "srp_id") == 1
    assert [hop["address"] for hop in lab.event("path")["hops"]] == [C]

    peer.send(PCUPD, srp(2), lsp(1), hops(B, C))
    reports = [peer.expect(PCRPT), peer.expect(PCRPT)]
    assert [(r("SRP", "srp_id"), r("IPV4-LSP-IDENTIFIERS", "lsp_id"), r("LSP", "remove"))
            for r in reports] == [(2, 2, False), (0, 1, True)]
    assert [hop["address"] for hop in lab.event("moved")["hops"]] == [B, C]

    peer.close()
    again = lab.accept()
    assert again.address == peer.address
    assert again.expect(PCRPT)("IPv4", "address") == [B, C, B, C]
    again.expect_end_of_sync()
    again.send(PCUPD, srp(1), lsp(1), hops())
    assert again.expect(PCRPT)("LSP", "operational") == 0
    assert "empty" in lab.event("no-path")["text"]


def test_updates_that_a_router_must_refuse(lab):
    lab.start("--msd", "1", "--lsp", f"{A} {C} sr")
    peer = lab.accept()
    peer.take(PCRPT)
    peer.expect_end_of_sync()
    for objects, error in [
        ([srp(1, True), lsp(7), segments((16003, C))], (19, 3)),
        ([srp(2, True), lsp(1), segments((16002, B), (16003, C))], (10, 3)),
        ([srp(3, True), lsp(1), hops(C)], (10, 5)),
        ([srp(4, True), lsp(1)], (6, 9)),
    ]:
        peer.send(PCUPD, *objects)
        assert peer.expect_error() == error
    peer.send(PCUPD, srp(5, True), lsp(1, ADMIN_UP), hops())
    assert not peer.expect(PCRPT)("LSP", "delegate")
    peer.send(PCUPD, srp(6, True), lsp(1), segments((16003, C)))
    assert peer.expect_error() == (19, 1)


def test_initiation_and_deletion(lab, tmp_path):
    lab.start("--json")
    peer = lab.accept()
    peer.expect_end_of_sync()
    ends = item(4, socket.inet_aton(A) + socket.inet_aton(C))
    create = [lsp(0, name=b"new"), ends, segments((16003, C))]
    peer.send(PCINITIATE, srp(1, True), *create)
    report = peer.expect(PCRPT)
    assert report("LSP", "created") and report("LSP", "delegate") and report("SRP", "srp_id") == 1
    event = lab.event("path")
    assert (event["lsp"], event["initiated"], event["hops"][0]["label"]) == ("new", True, 16003)
    peer.send(PCINITIATE, srp(2, True), *create)
    assert peer.expect_error() == (23, 1)
    assert "in use" in lab.event("refused")["text"]

    peer.send(PCINITIATE, srp(3, True, remove=True), lsp(report("LSP", "plsp_id")))
    report = peer.expect(PCRPT)
    assert report("LSP", "remove") and report("SRP", "remove")
    assert lab.event("deleted")["lsp"] == "new"
    peer.send(PCINITIATE, srp(4, True), lsp(0, name=b"new"), segments((16002, B)))
    assert peer.expect(PCRPT)("IPV4-LSP-IDENTIFIERS", "endpoint") == B
    assert tshark(peer.heard, tmp_path, ["pcep.error.type"]) == {"pcep.error.type": ["23"]}


def test_names_come_from_the_topology(lab, triangle, tmp_path):
    (tmp_path / "lsps").write_text("# from to\n\nA C sr  # the long way\n")
    lab.start("--topology", triangle, "--lsps", tmp_path / "lsps", "--defaults", "bandwidth=1G")
    peer = lab.accept()
    assert peer.expect(PCRPT)("IPV4-LSP-IDENTIFIERS", "endpoint") == C
    peer.send(PCUPD, srp(1, True), lsp(1), segments((16002, B), (16003, C)))
    assert lab.line().startswith("up")
    assert lab.line() == "path A-C A > B [16002] > C [16003] (SR, 1 Gbit/s)"


def test_random_lsps_follow_the_seed(programs, triangle):
    def draw(seed):
        with Lab(programs / "pceptest") as lab:
            lab.start("--topology", triangle, "--random", "20", "--seed", seed, "--json",
                      "--once", "--timeout", "1ms")
            return [(event["lsp"], event["from"], event["to"])
                    for event in map(json.loads, lab.finish()[1])]
    lsps = draw("1")
    assert lsps == draw("1") != draw("2")
    assert len({name for name, _, _ in lsps}) == 20
    assert all(head != tail for _, head, tail in lsps)


def test_each_of_many_routers_has_its_own_address(lab):
    lab.start("--routers", "300", "--source", "127.9.0.1")
    addresses = {lab.accept().address for _ in range(300)}
    assert addresses == {f"127.9.{n // 256}.{n % 256}" for n in range(1, 301)}
    assert lab.line().startswith("up 300 routers")


def test_ipv6(programs):
    try:
        lab = Lab(programs / "pceptest", "::1")
    except OSError:
        pytest.skip("this machine has no IPv6 loopback address")
    with lab:
        lab.start("--lsp", "2001:db8::1 2001:db8::3", "--lsp", "2001:db8::2 2001:db8::3")
        peer = lab.accept()
        senders = [peer.expect(PCRPT)("IPV6-LSP-IDENTIFIERS", "sender") for _ in range(2)]
        assert senders == ["2001:db8::1", "2001:db8::2"]


@pytest.mark.parametrize("arguments, complaint", [
    (["--lsp", A], "two ends"),
    (["--lsp", "Paris Rome"], "names need --topology"),
    (["--lsp", f"{A} ::1"], "IPv4 and the other IPv6"),
    (["--lsp", f"{A} {B} colour=5"], "colour: unknown setting"),
    (["--lsp", f"{A} {B} fast"], "unknown word 'fast'"),
    (["--lsp", f"{A} {B} bandwidth=lots"], "not a bandwidth"),
    (["--lsp", f"{A} {B} priority=8"], "not a priority"),
    (["--lsp", f'{A} {B} name="x'], "not closed"),
    (["--lsp", f"{A} {B} name=x", "--lsp", f"{A} {C} name=x"], "another LSP"),
    (["--lsp", f"{A} {B} delegate", "--stateless"], "cannot delegate"),
    (["--lsps", "absent"], "absent: No such file"),
    (["--defaults", "name=x"], "cannot have defaults"),
    (["--random", "5"], "needs --topology"),
    (["--seed", "5"], "without --random"),
    (["--msd", "256"], "--msd: '256' is not a number"),
    (["--timeout", "soon"], "--timeout"),
    (["--source", "::1"], "both be IPv4"),
])
def test_bad_usage_is_refused_by_name(lab, tmp_path, arguments, complaint):
    done = subprocess.run([lab.program, "pcc", "--pce", lab.pce, *arguments], cwd=tmp_path,
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2
    assert complaint in done.stderr
