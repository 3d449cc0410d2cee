"""Reads and edits ietf-network:networks."""

import json

from support import te
from support.network import TE

NETWORKS = "/data/ietf-network:networks"
NETWORK = NETWORKS + "/network=test"
LINK = "ietf-network-topology:link"


def at(link, below=""):
    return f"{NETWORK}/{LINK}={link}{below}"


def attribute_at(link, name=""):
    return at(link, f"/{TE}te/te-link-attributes" + (name and "/" + name))


def write(pced, method, path, body=None, status=204, **headers):
    reply = pced.request(method, path, body, **headers)
    assert reply.status == status, reply.content
    return reply


def amendment(link, **attributes):
    return {LINK: [{"link-id": link, TE + "te": {"te-link-attributes": te.members(**attributes)}}]}


def amend(pced, link, **attributes):
    return write(pced, "PATCH", at(link), amendment(link, **attributes))


def read(pced, path):
    return json.loads(write(pced, "GET", path, status=200).content)


def configured(pced, link):
    return read(pced, attribute_at(link) + "?content=config")[TE + "te-link-attributes"]


def without_state(document):
    if isinstance(document, dict):
        return {name: without_state(value) for name, value in document.items()
                if name != "oper-status"}
    return list(map(without_state, document)) if isinstance(document, list) else document


def best(pced, *parts):
    """The nodes after A on the way to D, or why there is no path."""
    return te.outcome(te.compute(pced, te.request(1, "AD", *parts))[0])


def edits(pced):
    return [(each["kind"], each["id"], each["change"], each["is-dormant"])
            for each in pced.data("pced:topology-edits")["edit"]]


def revert(pced, status=204, **part):
    return write(pced, "POST", "/operations/pced:revert-topology",
                 {"pced:input": part or {"all": [None]}}, status)
