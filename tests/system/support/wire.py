"""As much of PCEP as a router needs: RFC 5440, 5521, 8231, 8408, 8664, 8800 and 9603.

A hop is an address (str), an unnumbered interface (router id, number) or an MPLS label (int).
"""

import socket
import struct
from dataclasses import dataclass
from enum import IntEnum

Type = IntEnum("Type", dict(OPEN=1, KEEPALIVE=2, PCREQ=3, PCREP=4, PCNTF=5, PCERR=6, CLOSE=7,
                            PCMONREQ=8, PCMONREP=9, PCRPT=10, PCUPD=11, PCINITIATE=12))
Class = IntEnum("Class", dict(OPEN=1, RP=2, NO_PATH=3, END_POINTS=4, BANDWIDTH=5, METRIC=6, ERO=7,
                              RRO=8, LSPA=9, IRO=10, SVEC=11, NOTIFICATION=12, ERROR=13,
                              LOAD_BALANCING=14, CLOSE=15, XRO=17, OF=21, CLASS_TYPE=22, LSP=32,
                              SRP=33, BU=35, ASSOCIATION=40, MONITORING=19, PCC_ID=20, PCE_ID=25,
                              PROC_TIME=26, OVERLOAD=27))
IGP, TE, HOPS, SID_DEPTH, DELAY, JITTER, LOSS, MIN_DELAY = 1, 2, 3, 11, 12, 13, 14, 22
BOUND, COMPUTED = 1, 2
DELEGATE, SYNC, REMOVE, ADMIN_UP = 1, 2, 4, 8
DOWN, UP, GOING_UP = 0x00, 0x10, 0x40
REOPTIMISE, BIDIRECTIONAL, RETURN_OF = 0x08, 0x10, 0x80
UNKNOWN_DESTINATION, UNKNOWN_SOURCE = 2, 4
INTERFACE, NODE, SRLGS = 0, 1, 2
LINK_DIVERSE, NODE_DIVERSE, SRLG_DIVERSE, SHORTEST_FIRST, STRICT = 1, 2, 4, 8, 16
NO_LOAD_BALANCING, NO_DISJOINT_PATH = 0x80000, 0x100000
REVERSE, CO_ROUTED = 1, 2
SRV6 = 3


def packed(address):
    return socket.inet_pton(socket.AF_INET6 if ":" in address else socket.AF_INET, address)


def unpacked(data):
    return socket.inet_ntop(socket.AF_INET6 if len(data) == 16 else socket.AF_INET, data)


def tlv(kind, value):
    return struct.pack("!HH", kind, len(value)) + value + bytes(-len(value) % 4)


def split_tlvs(data):
    found = {}
    while data:
        kind, length = struct.unpack_from("!HH", data)
        assert 4 + length <= len(data), "a TLV overruns its object"
        found[kind] = data[4:4 + length]
        data = data[4 + length + -length % 4:]
    return found


@dataclass(frozen=True)
class Object:
    cls: int
    body: bytes
    type: int = 1
    mandatory: bool = True
    ignored: bool = False

    def __bytes__(self):
        flags = self.type << 4 | self.mandatory << 1 | self.ignored
        return struct.pack("!BBH", self.cls, flags, 4 + len(self.body)) + self.body

    def fields(self, layout):
        return struct.unpack_from("!" + layout, self.body)

    def tlvs(self):
        start = {Class.RP: 8, Class.SRP: 8, Class.ASSOCIATION: 12}.get(self.cls, 4)
        return split_tlvs(self.body[start:])


def optional(item):
    return Object(item.cls, item.body, item.type, mandatory=False)


def message(kind, *objects):
    body = b"".join(map(bytes, objects))
    return struct.pack("!BBH", 0x20, kind, 4 + len(body)) + body


KEEPALIVE = message(Type.KEEPALIVE)


def stateful(update=True):
    return tlv(16, struct.pack("!I", update))


def sr_capability(msd, algorithms=False):
    """An MSD of None stands for no limit."""
    return tlv(26, struct.pack("!HBB", 0, (msd is None) | algorithms << 2, msd or 0))


def srv6_capability(encapsulation=None, algorithms=False):
    msds = bytes([44, encapsulation]) if encapsulation else b""
    return tlv(27, struct.pack("!I", algorithms << 2) + msds)


def setup_types(types, sub_tlvs=b""):
    padding = bytes(-len(types) % 4) if sub_tlvs else b""
    return tlv(34, struct.pack("!I", len(types)) + bytes(types) + padding + sub_tlvs)


def open_object(tlvs=b"", keepalive=30, dead_timer=120):
    return Object(Class.OPEN, bytes([0x20, keepalive, dead_timer, 0]) + tlvs, mandatory=False)


def setup_type(sr):
    """True stands for SR-MPLS, which is type 1."""
    return tlv(28, struct.pack("!I", sr)) if sr else b""


def rp(number, sr=False, flags=0):
    return Object(Class.RP, struct.pack("!II", flags, number) + setup_type(sr))


def srp(number, sr=False):
    return Object(Class.SRP, struct.pack("!II", 0, number) + setup_type(sr))


def end_points(source, destination):
    return Object(Class.END_POINTS, packed(source) + packed(destination), 1 + (":" in source))


def bandwidth(bytes_per_second, existing=False):
    return Object(Class.BANDWIDTH, struct.pack("!f", bytes_per_second), 1 + existing)


def metric(kind, value=0, flags=0):
    return Object(Class.METRIC, struct.pack("!HBBf", 0, flags, kind, value))


def bound(kind, value):
    return metric(kind, value, BOUND)


def lspa(exclude_any=0, include_any=0, include_all=0, priority=7, flags=0):
    return Object(Class.LSPA, struct.pack("!IIIBBBx", exclude_any, include_any, include_all,
                                          priority, priority, flags))


def objective(code):
    return Object(Class.OF, struct.pack("!Hxx", code))


def subobject(kind, body, top_bit=False):
    return bytes([top_bit << 7 | kind, 2 + len(body)]) + body


def prefix(address, attribute=0, length=None, top_bit=False):
    """An address subobject.  The top bit makes a hop loose, and an exclusion only desired."""
    data = packed(address)
    return subobject(1 + (len(data) == 16), data + bytes([length or 8 * len(data), attribute]),
                     top_bit)


def unnumbered(router, number, attribute=0):
    return subobject(4, bytes([0, attribute]) + packed(router) + struct.pack("!I", number))


def srlg(number):
    return subobject(34, struct.pack("!IBB", number, 0, SRLGS))


@dataclass(frozen=True)
class Sid:
    """An SRv6 hop."""

    address: str
    behaviour: int
    nai_type: int
    structure: tuple


def hop(value):
    if isinstance(value, int):
        return subobject(36, struct.pack("!HI", 0x009, value << 12))
    if isinstance(value, Sid):
        return subobject(40, struct.pack("!H2xH", 0x002, value.behaviour) + packed(value.address))
    if isinstance(value, tuple):
        return unnumbered(*value)
    return value if isinstance(value, bytes) else prefix(value)


def route(hops, cls=Class.ERO):
    return Object(cls, b"".join(map(hop, hops)))


def xro(*subobjects, failed=False):
    return Object(Class.XRO, struct.pack("!I", failed) + b"".join(subobjects))


def lsp(number, flags, tlvs=b""):
    return Object(Class.LSP, struct.pack("!I", number << 12 | flags) + tlvs)


def lsp_identifiers(source, destination, instance, tunnel):
    return tlv(18 + (":" in source), packed(source) + struct.pack("!HH", instance, tunnel)
               + packed(source) + packed(destination))


def coded(cls, kind, value):
    """A PCEP-ERROR, NOTIFICATION or CLOSE object."""
    return Object(cls, bytes([0, 0, kind, value]), mandatory=False)


def iro(*hops):
    return route(hops, Class.IRO)


def loose(address):
    return prefix(address, top_bit=True)


def exrs(*subobjects):
    return subobject(33, bytes(2) + b"".join(subobjects))


def utilisation(percent, kind=1):
    return Object(Class.BU, struct.pack("!3xBf", kind, percent))


def load_balancing(paths, least):
    return Object(Class.LOAD_BALANCING, struct.pack("!3xBf", paths, least))


def class_type(number):
    return Object(Class.CLASS_TYPE, struct.pack("!I", number))


def svec(flags, *numbers):
    return Object(Class.SVEC, struct.pack(f"!{1 + len(numbers)}I", flags, *numbers))


def association(kind, number, tlvs=b"", leave=False):
    return Object(Class.ASSOCIATION,
                  struct.pack("!2xHHH", leave, kind, number) + packed("10.0.0.1") + tlvs)


def disjoint(flags, number=1, objective=None, tlvs=b""):
    return association(2, number, tlvs + tlv(46, struct.pack("!I", flags))
                       + (tlv(4, struct.pack("!H", objective)) if objective else b""))


def protection(kind, is_protecting=False):
    return association(1, 1, tlv(38, struct.pack("!I", kind << 26 | is_protecting)))


def bidirectional(kind, flags=0, number=1):
    return association(kind, number, tlv(54, struct.pack("!I", flags)))


def policy(colour, discriminator, preference=None, name=None):
    """A candidate path from A to D, which its router's configuration has made."""
    tlvs = tlv(31, struct.pack("!I", colour) + packed("10.0.0.4"))
    if name:
        tlvs += tlv(56, name.encode())
    if discriminator:
        tlvs += tlv(57, struct.pack("!B3xI12x4sI", 30, 0, packed("10.0.0.1"), discriminator))
    if preference:
        tlvs += tlv(59, struct.pack("!I", preference))
    return association(6, 1, tlvs)


def binding(label, remove=False):
    return tlv(55, bytes([0, remove << 7, 0, 0]) + (label << 4).to_bytes(3, "big"))


def algorithm(number, strict=True):
    """An LSPA that asks for an SR algorithm."""
    return Object(Class.LSPA, lspa().body + tlv(66, bytes([0, 0, strict, number])))


# What pced cannot honour in a report.
UNSUPPORTED = {
    "iro": iro(subobject(32, struct.pack("!H", 64512))),
    "load-balancing": load_balancing(2, 10),
    "utilisation": utilisation(50, kind=9),
    "association": association(3, 1),
    "objective": objective(7),
    "inter-layer": Object(36, struct.pack("!I", 1)),
    "unknown-metric": bound(200, 1),
}


def read_sid(body):
    word, behaviour = struct.unpack_from("!H2xH", body)
    nai_type, has_structure = word >> 12, bool(word & 0x004)
    assert not word & 0x001, "the SID is absent"
    assert bool(word & 0x002) == (nai_type == 0), "the F flag contradicts the NAI type"
    assert len(body) == 22 + {0: 0, 2: 16, 4: 32, 6: 40}[nai_type] + 8 * has_structure
    return Sid(unpacked(body[6:22]), behaviour, nai_type,
               tuple(body[-8:-4]) if has_structure else None)


def read_label(body):
    word, sid = struct.unpack_from("!HI", body)
    nai_type = word >> 12
    assert word & 0x007 == 0x001, "the SID is absent, or is not a bare label"
    assert bool(word & 0x008) == (nai_type == 0), "the F flag contradicts the NAI type"
    size = 6 + (0, 4, 16, 8, 32, 16, 40)[nai_type] + (4 if word & 0x010 else 0)
    assert len(body) == size, "the NAI has the wrong size"
    return sid >> 12


def read_hops(data):
    hops = []
    while data:
        kind, length = data[:2]
        assert 4 <= length <= len(data), "a subobject overruns its object"
        body, data = data[2:length], data[length:]
        if kind & 0x7F == 36:
            hops.append(read_label(body))
        elif kind == 40:
            hops.append(read_sid(body))
        elif kind == 4:
            hops.append((unpacked(body[2:6]), int.from_bytes(body[6:], "big")))
        else:
            assert kind in (1, 2), "a hop is loose, or of an unexpected type"
            assert body[-2] == 8 * (len(body) - 2), "a hop is not a host address"
            hops.append(unpacked(body[:-2]))
    return hops


@dataclass
class Message:
    """A received message, or one response or update out of it."""

    type: int
    objects: list

    @classmethod
    def decode(cls, data):
        assert data[0] == 0x20, "wrong version or flags"
        objects, rest = [], data[4:]
        while rest:
            number, flags, length = struct.unpack_from("!BBH", rest)
            assert 4 <= length <= len(rest) and length % 4 == 0, "an object has a bad length"
            objects.append(Object(number, rest[4:length], flags >> 4, bool(flags & 2),
                                  bool(flags & 1)))
            rest = rest[length:]
        return cls(Type(data[1]), objects)

    def parts(self):
        leader = {Type.PCREP: Class.RP, Type.PCUPD: Class.SRP}.get(self.type)
        if not leader:
            return [self]
        assert self.objects[0].cls == leader
        starts = [i for i, item in enumerate(self.objects) if item.cls == leader]
        return [Message(self.type, self.objects[start:end])
                for start, end in zip(starts, starts[1:] + [None])]

    def all(self, cls):
        return [item for item in self.objects if item.cls == cls]

    def one(self, cls):
        found = self.all(cls)
        assert len(found) == 1, f"expected one {cls.name} in {self}"
        return found[0]

    @property
    def classes(self):
        return [item.cls for item in self.objects]

    @property
    def request_id(self):
        return self.request_ids[0] if self.all(Class.RP) else None

    @property
    def request_ids(self):
        return [item.fields("II")[1] for item in self.all(Class.RP)]

    @property
    def missing(self):
        """The ids in the REQ-MISSING TLVs of a PCErr."""
        tlvs = list(struct.iter_unpack("!HHI", self.one(Class.ERROR).body[4:]))
        assert all((kind, length) == (3, 4) for kind, length, _ in tlvs)
        return [number for _, _, number in tlvs]

    @property
    def ignored(self):
        return [(item.cls, item.body) for item in self.objects if item.ignored]

    @property
    def disjointness(self):
        """What the DISJOINTNESS-STATUS TLV says has been achieved."""
        return int.from_bytes(self.one(Class.ASSOCIATION).tlvs()[47], "big")

    @property
    def srp_id(self):
        return self.one(Class.SRP).fields("II")[1]

    @property
    def plsp_id(self):
        return self.one(Class.LSP).fields("I")[0] >> 12

    @property
    def lsp_flags(self):
        return self.one(Class.LSP).fields("I")[0] & 0xFFF

    @property
    def path(self):
        """The hops, or None for NO-PATH."""
        if self.all(Class.NO_PATH):
            assert not self.all(Class.ERO)
            return None
        return read_hops(self.one(Class.ERO).body)

    @property
    def algorithms(self):
        """What each segment of the ERO states in its Algorithm field, or None."""
        found, data = [], self.one(Class.ERO).body
        while data:
            segment, data = data[:data[1]], data[data[1]:]
            found.append(segment[5 if segment[0] == 40 else -1] if segment[3] & 0x10 else None)
        return found

    @property
    def vector(self):
        return int.from_bytes(self.one(Class.NO_PATH).tlvs().get(1, b""), "big")

    @property
    def unmet(self):
        """The bodies that a NO-PATH blames, by class."""
        no_path = self.one(Class.NO_PATH)
        after = self.objects[self.objects.index(no_path) + 1:]
        assert no_path.fields("BH") == (0, 0x8000 if after else 0)
        return [(item.cls, item.body) for item in after]

    @property
    def metrics(self):
        """The values by (type, whether it is a bound)."""
        fields = [item.fields("xxBBf") for item in self.all(Class.METRIC)]
        return {(kind, bool(flags & BOUND)): value for flags, kind, value in fields}

    @property
    def error(self):
        return self.one(Class.ERROR).fields("xxBB")

    @property
    def notification(self):
        return self.one(Class.NOTIFICATION).fields("xxBB")

    @property
    def reason(self):
        return self.one(Class.CLOSE).fields("xxxB")[0]
