"""Writes the data of ietf-te, reads its replies, and has them judged from outside."""

import base64
import csv
import json
import re
import subprocess

from support.network import address

TYPES = "ietf-te-types:"
PACKET_TYPES = "ietf-te-packet-types:"
PC = "ietf-te-path-computation:"
RPC = "/operations/ietf-te:tunnels-path-compute"
TE = "/data/ietf-te:te"


def members(**given):
    """Keywords as the members of an object."""
    return {name.replace("_", "-"): value for name, value in given.items()}


def ends(source, destination):
    return {"source": {"te-node-id": address(source)},
            "destination": {"te-node-id": address(destination)}}


def bandwidth(bytes_per_second):
    return {"te-bandwidth": {"generic": str(bytes_per_second)}}


def identity(name):
    return (PACKET_TYPES if re.search("metric-(loss|delay-variation)", name) else TYPES) + name


def bounds(**limits):
    return {"path-metric-bounds": {"path-metric-bound": [
        {"metric-type": identity(name), "upper-bound": str(limit)}
        for name, limit in members(**limits).items()]}}


def node(name, hop_type="strict"):
    return {"numbered-node-hop": {"node-id": address(name), "hop-type": hop_type}}


def interface(link_address, **more):
    return {"numbered-link-hop": {"link-tp-id": link_address, **members(**more)}}


def indexed(hops):
    return [{"index": 100 - i, **hop} for i, hop in enumerate(hops)]


def route(*in_order, always=()):
    lists = {"route-object-include-exclude": in_order, "route-object-exclude-always": always}
    return {"explicit-route-objects": {name: indexed(hops) for name, hops in lists.items() if hops}}


def request(request_id=1, between="AD", *parts, **more):
    merged = {"request-id": request_id, **(ends(*between) if between else {}), **members(**more)}
    for part in parts:
        merged |= part
    return merged


def call(daemon, *requests, **lists):
    info = {PC + name: entries for name, entries in members(path_request=requests, **lists).items()}
    return daemon.request("POST", RPC, {"ietf-te:input": {"path-compute-info": info}})


def responses_in(reply):
    assert reply.status == 200, reply.content
    return json.loads(reply.content)["ietf-te:output"]["path-compute-result"][PC + "response"]


def compute(daemon, *requests, **lists):
    responses = responses_in(call(daemon, *requests, **lists))
    assert [each["response-id"] for each in responses] == [each["request-id"] for each in requests]
    return responses


def properties(holder):
    found = holder.get("computed-paths-properties", {}).get("computed-path-properties", [])
    assert [each["k-index"] for each in found] == list(range(1, len(found) + 1))
    return [each["path-properties"] for each in found]


def hops_of(found, kind):
    return [hop[kind] for hop in found["path-route-objects"]["path-route-object"] if kind in hop]


def nodes_of(found):
    """The letters of the nodes after the source."""
    return "".join(chr(ord("A") - 1 + int(hop["node-id"].rpartition(".")[2]))
                   for hop in hops_of(found, "numbered-node-hop"))


def labels_of(found):
    return [int.from_bytes(base64.b64decode(hop["te-label"]["generic"]), "big")
            for hop in hops_of(found, "label-hop")]


def metrics_of(found):
    return {each["metric-type"].partition("path-metric-")[2]: int(each["accumulative-value"])
            for each in found["path-metric"]}


def failure_of(holder):
    error, = holder["computed-path-error-infos"]["computed-path-error-info"]
    return error


def outcome(holder):
    """The nodes of the one path, or the end of the identity that says why there is none."""
    if not properties(holder):
        return failure_of(holder)["error-reason"].partition("path-computation-error-")[2]
    found, = properties(holder)
    return nodes_of(found)


def refusal(reply):
    """The one error of a reply, as its path and its message."""
    assert 400 <= reply.status < 600, reply.content
    error, = json.loads(reply.content)["ietf-restconf:errors"]["error"]
    return f"{error.get('error-path', '')}: {error['error-message']}"


def repairs(reply):
    assert reply.status < 300, reply.content
    return "\n".join(reply.headers.get_all("Pced-Warning", ()))


class Offer:
    """The schemas that a daemon offers, and yanglint's judgement by them."""

    def __init__(self, daemon, folder):
        self.folder, self.revisions, self.files = folder, {}, []
        modules, = daemon.data("ietf-yang-library:yang-library")["module-set"]
        for module in modules["module"]:
            if not re.match("pced|ietf-(te|net|l3|sr|seg|rout|pcep|key|restconf(-mon|$))",
                            module["name"]):
                continue
            self.revisions[module["name"]] = module["revision"]
            for part in module, *module.get("submodule", ()):
                reply = daemon.request("GET", part["location"][0].partition("/restconf")[2])
                (folder / f"{part['name']}.yang").write_bytes(reply.content)
            self.files.append(folder / f"{module['name']}.yang")

    def complaints(self, document, kind, state=None):
        options = []
        if state:
            (self.folder / "state.json").write_text(json.dumps(state))
            options = ["-O", self.folder / "state.json"]
        (self.folder / "data.json").write_text(json.dumps(document))
        result = subprocess.run(
            ["yanglint", "-D", "-Q", "-ii", "-e", "-p", self.folder, "-t", kind, *options,
             *self.files, self.folder / "data.json"], capture_output=True, text=True)
        assert result.returncode == 0 or result.stderr
        return result.stderr


def as_rpc(reply):
    """yanglint and the tables want the name of the operation around its output."""
    return {"ietf-te:tunnels-path-compute": json.loads(reply.content)["ietf-te:output"]}


class Tables:
    """The nodes and identities of the standard models, as ../shared/yang lists them."""

    def __init__(self, shared, *tables):
        self.nodes = {}
        for table in tables:
            for row in self.rows(shared / "yang" / table):
                steps = [step for step in row["path"].split("/") if not step.endswith(")")]
                if row["kind"] not in ("choice", "case", "output") and "/input" not in row["path"]:
                    self.nodes[self.bare("/".join(steps).replace("/output", ""))] = row
        self.identities = {f"{row['module']}:{row['name']}"
                           for row in self.rows(shared / "yang/identities.tsv")}
        self.changes = self.rows(shared / "yang/changes.tsv")

    @staticmethod
    def rows(path):
        with path.open(newline="") as stream:
            return list(csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE))

    @staticmethod
    def bare(path):
        return re.sub(r"[\w-]+:", "", path)

    def of_draft_29(self):
        for row in self.changes:
            if row["older"] == "ietf-te@2021-10-22" and row["change"].startswith("identity-"):
                self.identities = self.identities - {row["now"]} | {row["was"]}
        return self

    def departures(self, data, path=""):
        """What the tables lack, or have in another form.  pced's own additions do not count."""
        for name, value in data.items():
            if name.startswith("pced:"):
                continue
            here = f"{path}/{self.bare(name)}"
            row = self.nodes.get(here)
            form = row and {"container": dict, "rpc": dict, "list": list, "leaf-list": list}.get(
                row["kind"].lower(), list if row["type"] == "empty" else (str, int))
            if not row or not isinstance(value, form):
                yield here
            elif row["type"] == "identityref" and isinstance(value, str):
                if value not in self.identities and not value.startswith("pced:"):
                    yield f"{here}={value}"
            elif row["kind"] == "list" or form is dict:
                for entry in value if form is list else [value]:
                    yield from self.departures(entry, here)
