"""Tunnels as ietf-te writes them, and a mock router that sets up whatever it is asked to."""

import json
import struct
from urllib.parse import quote

from support import wire
from support.network import address
from support.router import Lsp, Router
from support.waiting import wait_until
from support.wire import Class, Type

TUNNELS = "ietf-te:te/tunnels"
CREATED, AUTO_BANDWIDTH = 0x80, 36
UPDATE_INITIATE_COLOR = 0x805


def te(name):
    return "ietf-te-types:" + name


def members(**values):
    return {name.replace("_", "-"): value for name, value in values.items()}


def path(name, via="", avoid="", **more):
    """`via` and `avoid` are nodes, a letter each."""
    def hops(nodes, **kind):
        return [{"index": i, "numbered-node-hop": {"node-id": address(node), **kind}}
                for i, node in enumerate(nodes)]

    lists = {"route-object-include-exclude": hops(via, **{"hop-type": "loose"}),
             "route-object-exclude-always": hops(avoid)}
    objects = {key: value for key, value in lists.items() if value}
    return {"name": name, **({"explicit-route-objects": objects} if objects else {}),
            **members(**more)}


def tunnel(name="t", *primaries, secondaries=(), ends="AD", bandwidth=None, **more):
    entry = {"name": name, **members(**more)}
    for key, node in zip(("source", "destination"), ends):
        if node != "-":
            entry[key] = {"te-node-id": address(node)}
    if bandwidth:
        entry["te-bandwidth"] = {"generic": str(bandwidth)}
    if primaries:
        entry["primary-paths"] = {"primary-path": list(primaries)}
    if secondaries:
        entry["secondary-paths"] = {"secondary-path": list(secondaries)}
    return entry


def url(name):
    return f"{TUNNELS}/tunnel={quote(name, safe='')}"


def put(pced, entry, status=(201, 204)):
    response = pced.request("PUT", "/data/" + url(entry["name"]), {"ietf-te:tunnel": [entry]})
    assert response.status in status, response.content
    return response


def refusal(pced, entry):
    errors = json.loads(put(pced, entry, status=(400,)).content)["ietf-restconf:errors"]
    return json.dumps(errors["error"][0])


def state(pced, name="t"):
    """Once pced has nothing left to do."""
    pced.wait_for_gauge("pced_work_pending", 0)
    return pced.data(url(name))[0]


def summary(pced, name="t"):
    return state(pced, name)["pced:summary"]


def primary(pced, name="t"):
    return state(pced, name)["primary-paths"]["primary-path"][0]


def lines(pced, name="t"):
    """Of each path, its status and its nodes."""
    return [(line["status"], line.get("nodes", "").replace(" > ", ""))
            for line in summary(pced, name)["path"]]


def error_reason(entry):
    info, = entry["computed-path-error-infos"]["computed-path-error-info"]
    return info["error-reason"].removeprefix(te("path-computation-error-"))


def associations(message):
    """By type: the id and the TLVs."""
    return {kind: (number, dict(wire.split_tlvs(item.body[12:])))
            for item in message.all(Class.ASSOCIATION)
            for kind, number in [struct.unpack("!HH", item.body[4:8])]}


class HeadEnd(Router):
    """Speaks for a node by reporting an idle LSP from there."""

    CAPABILITIES = (wire.tlv(16, struct.pack("!I", UPDATE_INITIATE_COLOR))
                    + wire.setup_types([0, 1], wire.sr_capability(10))
                    + wire.tlv(35, struct.pack("!4H", 1, 2, 4, 5))
                    + wire.tlv(AUTO_BANDWIDTH, bytes(4)))

    def begin(self, node, lsps=None):
        """`lsps` are those of an earlier session."""
        self.node, self.lsps, self.orders = node, dict(lsps or {}), {}
        self.open(self.CAPABILITIES)
        for lsp in self.lsps.values():
            self.report(lsp, wire.SYNC | CREATED)
        return self.sync(Lsp(999, [], source=node, destination="C", delegated=False, name="own"))

    def named(self, message):
        return next(lsp for lsp in self.lsps.values() if lsp.number == message.plsp_id)

    def create(self, message):
        name = message.one(Class.LSP).tlvs()[17].decode()
        number = max((lsp.number for lsp in self.lsps.values()), default=0) + 1
        destination = wire.unpacked(message.one(Class.END_POINTS).body[4:])
        self.lsps[name] = Lsp(number, message.path, source=self.node, destination=destination,
                              sr=isinstance(message.path[0], int), instance=number, name=name)
        return self.lsps[name]

    def carry_out(self, message):
        if message.type == Type.PCINITIATE and message.plsp_id:
            lsp = self.lsps.pop(self.named(message).name)
            self.report(lsp, CREATED | wire.REMOVE, message.srp_id)
            return "-" + lsp.name
        is_new = message.type == Type.PCINITIATE
        lsp = self.create(message) if is_new else self.named(message)
        lsp.path, self.orders[lsp.name] = message.path, message
        self.report(lsp, CREATED, message.srp_id)
        return f"{'+' if is_new else ''}{lsp.name} {self.nodes(lsp)}"

    def nodes(self, lsp):
        if lsp.sr:
            return " ".join(map(str, lsp.path))
        by_hop = {link.hop: link.destination.id for link in self.daemon.network.links.values()}
        return self.node + "".join(by_hop[hop] for hop in lsp.path)

    def serve(self):
        """Obeys until pced is quiet.  Returns "+NAME NODES", "NAME NODES" or "-NAME" for each."""
        done = []
        while messages := self.news():
            done += [self.carry_out(message) for message in messages]
        return done

    def serve_next(self):
        """For what a timer brings about."""
        return wait_until(self.serve, "an order")

    def fail(self, name):
        self.report(self.lsps[name], CREATED, state=wire.DOWN)


def head_end(pced, node="A", earlier=None):
    """`earlier` is the same router, in a session that has ended."""
    return pced.connect(earlier and earlier.address, HeadEnd).begin(node, earlier and earlier.lsps)
