"""docs/examples/ladder.json, as a network that a test may change.

    A - B - D - F    A is also joined to C, and E to F.
        |   |        The least TE metric goes A B C E D F, and the least delay A C E F.
        C - E
"""

import json
from pathlib import Path

from support.network import L3, TE

FILE = Path(__file__).resolve().parents[3] / "docs/examples/ladder.json"
HEAD, TAIL = "192.0.2.1", "192.0.2.6"
HEAD6, TAIL6 = "2001:db8::1", "2001:db8::6"

# The least TE metric: End.X from B to C, End.X from E to D, and End of F.
SIDS = ["3fff:0:2:e003::", "3fff:0:5:e004::", "3fff:0:6::"]
CONTAINER = "3fff:0:2:e003:5:e004:6:0"


class Ladder:
    def __init__(self):
        self.document = json.loads(FILE.read_text())
        network, = self.document["ietf-network:networks"]["network"]
        self.nodes = {node["node-id"]: node[L3 + "l3-node-attributes"] for node in network["node"]}
        self.links = {link["link-id"].replace("-", ""): link
                      for link in network["ietf-network-topology:link"]}

    def change(self, name, up):
        for way in (name, name[::-1]):
            self.links[way][TE + "te"]["oper-status"] = "up" if up else "down"
        return self

    def define(self, node, algorithm, **members):
        """Replaces all the definitions that the node advertises."""
        members = {name.replace("_", "-"): value for name, value in members.items()}
        self.nodes[node]["pced:flex-algo-definition"] = [{"algorithm": algorithm, **members}]
        return self

    def end_sid(self, node):
        return self.nodes[node]["pced:srv6"]["locator"][0]["end-sid"][0]

    def write(self, path):
        path.write_text(json.dumps(self.document))
        return path
