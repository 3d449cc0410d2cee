"""Mock routers: the PCC's side of a session, driven step by step by a test."""

import itertools
import socket
from dataclasses import dataclass, field

from support import wire
from support.network import address
from support.waiting import PATIENCE, wait_until
from support.wire import Class, Message, Type

NOWHERE = "203.0.113.1"


def capabilities(stateful=True, msd=10):
    return ((wire.stateful() if stateful else b"")
            + wire.setup_types([0, 1], wire.sr_capability(msd)))


@dataclass
class Lsp:
    """An LSP as its router sees it."""

    number: int
    path: list
    constraints: list = field(default_factory=list)
    source: str = "A"
    destination: str = "D"
    sr: bool = False
    delegated: bool = True
    instance: int = 1
    name: str = None
    tunnel: int = None  # by default its number

    def report(self, flags=0, srp_id=0, state=None, tlvs=b"", actual=()):
        """The objects of its report.  `actual` goes between the ERO and the constraints."""
        if state is None:
            state = wire.UP if self.path else wire.DOWN
        name = wire.tlv(17, (self.name or f"tunnel-{self.number}").encode())
        identifiers = wire.lsp_identifiers(address(self.source), address(self.destination),
                                           self.instance, self.tunnel or self.number & 0xFFFF)
        flags |= state | wire.ADMIN_UP | self.delegated
        return [*([wire.srp(srp_id, self.sr)] if srp_id or self.sr else []),
                wire.lsp(self.number, flags, identifiers + name + tlvs),
                wire.route(self.path), *actual, *self.constraints]


class Router:
    prefers_sr = False

    def __init__(self, daemon, source, to=None):
        self.daemon, self.address = daemon, source
        self.socket = socket.create_connection(to or daemon.pcep[0], PATIENCE, (source, 0))
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.unread = b""
        self.transcript = []  # every message received, as bytes
        self.inbox = []
        self.numbers = itertools.count(1)
        self.peer_open = None

    def open(self, tlvs, **timers):
        self.send(Type.OPEN, wire.open_object(tlvs, **timers))
        self.peer_open = self.expect(Type.OPEN).one(Class.OPEN)
        self.write(wire.KEEPALIVE)
        self.expect(Type.KEEPALIVE)
        return self

    def write(self, data):
        self.socket.sendall(data)

    def send(self, kind, *objects):
        self.write(wire.message(kind, *objects))

    def vet(self, message):
        """A router with quirks fails the test here, on what would have harmed it."""

    def read(self):
        """Files what arrives in the inbox.  False at the end of the stream."""
        try:
            data = self.socket.recv(1 << 20)
        except ConnectionResetError:
            data = b""
        self.unread += data
        while len(self.unread) >= max(4, length := int.from_bytes(self.unread[2:4], "big")):
            self.transcript.append(self.unread[:length])
            message = Message.decode(self.unread[:length])
            self.vet(message)
            self.inbox += message.parts()
            self.unread = self.unread[length:]
        return bool(data)

    def take(self, is_wanted):
        for i in itertools.count():
            while i == len(self.inbox):
                assert self.read(), f"the session ended after {self.inbox}"
            if is_wanted(self.inbox[i]):
                return self.inbox.pop(i)

    def expect(self, kind):
        """The next message, keepalives apart, which must be of this type."""
        message = self.take(lambda m: m.type == kind or m.type != Type.KEEPALIVE)
        assert message.type == kind, message
        return message

    def last_words(self):
        """Waits for pced to hang up; returns what it said, keepalives apart."""
        while self.read():
            pass
        return [message for message in self.inbox if message.type != Type.KEEPALIVE]

    def hang_up(self):
        """Drops the connection, and waits until pced has noticed."""
        peers = self.daemon.gauge("pced_peers")
        self.socket.close()
        wait_until(lambda: self.daemon.gauge("pced_peers") < peers, "the session to end")

    def request(self, source, destination, *constraints, sr=False, flags=0):
        number = next(self.numbers)
        self.send(Type.PCREQ, wire.rp(number, sr, flags),
                  wire.end_points(address(source), address(destination)), *constraints)
        return number

    def answer(self, number):
        """The response or the error that ends a request."""
        return self.take(lambda message: message.request_id == number)

    def ask(self, *request, **options):
        return self.answer(self.request(*request, **options))

    def barrier(self):
        """Returns once pced has taken in everything sent so far."""
        assert self.ask(NOWHERE, NOWHERE, sr=self.prefers_sr).type == Type.PCREP

    def news(self):
        """Waits until pced has nothing left to do; returns what it sent meanwhile."""
        self.barrier()
        self.daemon.wait_for_gauge("pced_work_pending", 0)
        self.barrier()
        messages, self.inbox = self.inbox, []
        return [message for message in messages if message.type != Type.KEEPALIVE]

    def moves(self):
        """The news, which must be updates, as (PLSP-ID, path)."""
        return [(update.plsp_id, update.path) for update in self.news()]

    def report(self, lsp, *details, **more):
        self.send(Type.PCRPT, *lsp.report(*details, **more))

    def end_sync(self):
        self.send(Type.PCRPT, wire.lsp(0, 0), wire.route([]))

    def sync(self, *lsps):
        for lsp in lsps:
            self.report(lsp, wire.SYNC)
        self.end_sync()
        self.barrier()
        return self

    def obey(self, lsp, update=None):
        """Moves the LSP as its next update says, and returns the new path."""
        update = update or self.expect(Type.PCUPD)
        assert update.plsp_id == lsp.number
        lsp.path = update.path
        self.report(lsp, srp_id=update.srp_id)
        return lsp.path


class Frr(Router):
    """Opens as FRR's pathd does, and fails on whatever would crash, stall or mislead it."""

    prefers_sr = True
    KNOWN_CLASSES = {*range(1, 14), Class.CLOSE, Class.OF, Class.LSP, Class.SRP}
    FIRST_OBJECT = {Type.PCERR: Class.ERROR, Type.PCNTF: Class.NOTIFICATION}

    @staticmethod
    def capabilities(msd=4):
        return wire.stateful() + wire.setup_types([1], wire.sr_capability(msd))

    def read(self):
        is_open = super().read()
        assert not self.unread, "a message arrived in two parts"
        return is_open

    def vet(self, message):
        assert set(message.classes) <= self.KNOWN_CLASSES, message
        assert len(message.parts()) == 1 and len(message.all(Class.ERO)) <= 1, message
        assert all(kind <= 21 for kind, _ in message.metrics), message
        if message.type in self.FIRST_OBJECT:
            assert message.classes[0] == self.FIRST_OBJECT[message.type], message
        if message.type == Type.PCREP:
            assert message.one(Class.RP).tlvs()[28] == bytes([0, 0, 0, 1])
        if message.type == Type.PCUPD:
            assert message.classes[:3] == [Class.SRP, Class.LSP, Class.ERO]
        if message.all(Class.ERO):
            assert 1 <= len(message.path) <= 9, message.path
            assert all(isinstance(hop, int) for hop in message.path), message.path
