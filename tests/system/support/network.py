"""Makes topology files, and says what hops and labels a path through them has."""

import json
import math
from dataclasses import dataclass

TE = "ietf-te-topology:"
L3 = "ietf-l3-unicast-topology:"
PACKET = "ietf-te-topology-packet:"
SR = "ietf-sr-mpls-topology:sr-mpls"


def stated(members):
    return {name: value for name, value in members.items() if value is not None}


def rate(bytes_per_second):
    if bytes_per_second is None:
        return None
    return {"te-bandwidth": {"generic": str(bytes_per_second)}}


def depth(kind, msd):
    if msd is None:
        return None
    return {kind: [{"msd-type": "ietf-sr-mpls-topology:msd-mpls", "msd-value": msd}]}


def host_prefix(prefix, index, flexible=()):
    sid = {"algorithm": "ietf-segment-routing-common:prefix-sid-algorithm-shortest-path",
           "start-sid": index, "is-node": True}
    others = [{"algorithm": number, "start-sid": number + index} for number in flexible]
    return {"prefix": prefix,
            SR: stated({"sids": {"sid": [sid]}, "pced:flex-algo-sid": others or None})}


@dataclass
class Node:
    """Its number is the last part of its addresses and the index of its IPv4 node SID."""

    id: str
    number: int
    name: str = None
    srgb: int = 16000
    msd: int = None
    flexible: tuple = ()  # algorithms; the index of each one's SID is that much higher
    definitions: list = None
    srv6: bool = False

    @property
    def address(self):
        return f"10.0.0.{self.number}"

    @property
    def address6(self):
        return f"2001:db8::{self.number}"

    @property
    def end_sid(self):
        return f"fc00:0:{self.number}::1"

    def locators(self):
        structure = {"block": 32, "node": 16, "function": 80}
        return {"locator": [{"prefix": f"fc00:0:{self.number}::/48",
                             "end-sid": [{"sid": self.end_sid, "structure": structure}]}]}

    def document(self, ports):
        return {
            "node-id": self.id,
            TE + "te-node-id": self.address,
            L3 + "l3-node-attributes": stated({
                "name": self.name,
                "pced:flex-algo-definition": self.definitions,
                "pced:srv6": self.locators() if self.srv6 else None,
                "router-id": [f"10.0.1.{self.number}"],
                "prefix": [host_prefix(self.address + "/32", self.number, self.flexible),
                           host_prefix(self.address6 + "/128", 600 + self.number),
                           {"prefix": f"10.0.2.{self.number}/32"}],
                SR: stated({"srgb": [{"lower-bound": self.srgb, "upper-bound": self.srgb + 999}],
                            "msds": depth("node-msd", self.msd)}),
            }),
            "ietf-network-topology:termination-point": ports,
        }


@dataclass
class Link:
    """One direction.  Its ports have ids of the form "ipv4", "ipv6", "unnumbered" or None."""

    id: str
    source: Node
    destination: Node
    number: int
    te: int = 10
    igp: int = 10
    delay: int = None
    capacity: int = 1000
    reservable: int = None
    unreserved: list = None
    groups: int = 0
    srlgs: tuple = ()
    msd: int = None
    protected_label: int = None
    form: str = "ipv4"
    up: bool = True
    protection: str = None
    measured: dict = None  # by the names of ietf-te-packet-types, less "one-way-"

    def port_id(self, node):
        return {"ipv4": f"10.1.{self.number}.{node.number}",
                "ipv6": f"2001:db8:{self.number}::{node.number}",
                "unnumbered": 100 * self.number + node.number, None: None}[self.form]

    @property
    def hop(self):
        far = self.port_id(self.destination)
        if self.form == "unnumbered":
            return (self.destination.address, far)
        return far or self.destination.address

    @property
    def label(self):
        return 100000 + 100 * self.number + self.source.number

    @property
    def end_x_sid(self):
        return f"fc00:0:{self.source.number}::e:{self.number}"

    def port(self):
        return stated({"tp-id": f"p{self.number}", TE + "te-tp-id": self.port_id(self.source)})

    def attributes(self):
        return stated({
            "te-default-metric": self.te,
            "te-igp-metric": self.igp,
            "te-delay-metric": self.delay,
            "max-link-bandwidth": rate(self.capacity),
            "max-resv-link-bandwidth": rate(self.reservable),
            "unreserved-bandwidth": self.unreserved and [
                {"priority": i, **rate(free)} for i, free in enumerate(self.unreserved)],
            "administrative-group": self.groups.to_bytes(
                max(4, (self.groups.bit_length() + 7) // 8), "big").hex(":"),
            "te-srlgs": {"value": list(self.srlgs)} if self.srlgs else None,
            "link-protection-type": self.protection
            and f"ietf-te-types:link-protection-{self.protection}",
            PACKET + "performance-metrics-one-way": self.measured and {
                f"one-way-{name}": value for name, value in self.measured.items()},
        })

    def document(self):
        port = f"p{self.number}"
        srv6 = {"pced:srv6": {"end-x-sid": [{"sid": self.end_x_sid}]}} if self.source.srv6 else {}
        return {
            "link-id": self.id,
            "source": {"source-node": self.source.id, "source-tp": port},
            "destination": {"dest-node": self.destination.id, "dest-tp": port},
            TE + "te": {"oper-status": "up" if self.up else "down",
                        "te-link-attributes": self.attributes()},
            L3 + "l3-link-attributes": {**srv6, SR: stated({
                "sids": {"sid": [
                    {"value-type": "absolute", "sid": label,
                     "is-eligible-for-protection": label == self.protected_label}
                    for label in (self.protected_label, self.label) if label]},
                "msds": depth("link-msd", self.msd)})},
        }


class Network:
    """Nodes are letters: A is 10.0.0.1.  A link is "AB", one beside it "AB2", a path "ABD"."""

    def __init__(self, **links):
        """Each keyword joins two nodes both ways, with that TE and IGP metric."""
        self.nodes, self.links, self.joined = {}, {}, 0
        for name, cost in links.items():
            self.join(name, te=cost, igp=cost)

    def __getitem__(self, name):
        return self.nodes[name] if len(name) == 1 else self.links[name]

    def node(self, name):
        return self.nodes.setdefault(name, Node(name, ord(name) - ord("A") + 1))

    @staticmethod
    def both_ways(name):
        return name, name[1] + name[0] + name[2:]

    def join(self, name, **facts):
        self.joined += 1
        for way in self.both_ways(name):
            self.links[way] = Link(way, self.node(way[0]), self.node(way[1]), self.joined, **facts)
        return self

    def change(self, *names, **facts):
        for way in (way for name in names for way in self.both_ways(name)):
            vars(self.links[way]).update(facts)
        return self

    def remove(self, name):
        for way in self.both_ways(name):
            del self.links[way]
        return self

    def along(self, path):
        return [self.links[a + b] for a, b in zip(path, path[1:])]

    def hops(self, path):
        return [link.hop for link in self.along(path)]

    def distances_to(self, target):
        distance = dict.fromkeys(self.nodes, math.inf) | {target: 0}
        for _ in self.nodes:
            for link in filter(lambda link: link.up, self.links.values()):
                distance[link.id[0]] = min(distance[link.id[0]], link.igp + distance[link.id[1]])
        return distance

    def igp_links(self, source, target):
        """The links of every shortest IGP path."""
        distance = self.distances_to(target)
        first = [link for link in self.links.values() if link.up and link.id[0] == source
                 and link.igp + distance[link.id[1]] == distance[source] < math.inf]
        return {link.id for link in first}.union(*(self.igp_links(link.id[1], target)
                                                   for link in first))

    def follow(self, at, path):
        """The links that traffic crosses when node `at` sends it along these hops or labels."""
        crossed = set()
        for hop in path:
            links = [link.id for link in self.links.values()
                     if link.id[0] == at and hop in (link.hop, link.label)]
            if links:
                crossed.add(links[0])
                at = links[0][1]
            else:
                target, = (n.id for n in self.nodes.values() if hop == self[at].srgb + n.number)
                crossed |= self.igp_links(at, target)
                at = target
        return crossed

    def document(self, name="test"):
        links = self.links.values()
        return {"ietf-network:networks": {"network": [{
            "network-id": name,
            "network-types": {TE + "te-topology": {}, L3 + "l3-unicast-topology": {SR: {}}},
            "node": [node.document([link.port() for link in links if link.source is node])
                     for node in self.nodes.values()],
            "ietf-network-topology:link": [link.document() for link in links],
        }]}}

    def write(self, path, name="test"):
        path.write_text(json.dumps(self.document(name)))
        return path


def three_ways():
    """From A to D through B (cost 20), C (40) or E (60).  Every link carries 1000 bytes/s."""
    return Network(AB=10, BD=10, AC=20, CD=20, AE=30, ED=30)


def zigzag(length):
    """A chain from A whose best TE path needs one segment a link: the IGP prefers hub Z."""
    network = Network()
    chain = [chr(ord("A") + i) for i in range(length + 1)]
    for a, b in zip(chain, chain[1:]):
        network.join(a + b, te=1, igp=100)
    for node in chain:
        network.join(node + "Z", te=1000, igp=1)
    return network


def address(name):
    """The address of the node with that letter; any other text is an address already."""
    return f"10.0.0.{ord(name) - ord('A') + 1}" if len(name) == 1 else name
