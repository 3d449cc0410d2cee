"""Named path constraints, as material for tests of RESTCONF itself."""

import json

JSON, XML, CBOR = (f"application/yang-data+{name}" for name in ("json", "xml", "cbor"))
RUNNING, INTENDED, OPERATIONAL = (f"/ds/ietf-datastores:{name}"
                                  for name in ("running", "intended", "operational"))
GLOBALS = "/ietf-te:te/globals"
CONSTRAINTS = f"{GLOBALS}/named-path-constraints"
ROUTE, HOP = "explicit-route-objects", "route-object-include-exclude"


def at(name, rest="", root="/data"):
    return f"{root}{CONSTRAINTS}/named-path-constraint={name}{rest}"


def constraint(name, **leaves):
    return {"name": name, **{key.replace("_", "-"): value for key, value in leaves.items()}}


def one(name, **leaves):
    return {"ietf-te:named-path-constraint": [constraint(name, **leaves)]}


def several(*entries):
    return {"ietf-te:named-path-constraints": {"named-path-constraint": list(entries)}}


def hop(index):
    return {"index": index, "numbered-node-hop": {"node-id": f"10.0.0.{index}"}}


def value(response):
    assert response.status == 200, response.content
    content, = json.loads(response.content).values()
    return content


def stored(pced):
    found = value(pced.request("GET", RUNNING + CONSTRAINTS))
    return found.get("named-path-constraint", [])


def write(pced, method, path, body=None, status=204, **headers):
    response = pced.request(method, path, body, **headers)
    assert response.status == status, response.content
    return response


def refusal(response):
    """The status, the tag, and the whole error."""
    error, = json.loads(response.content)["ietf-restconf:errors"]["error"]
    return response.status, error["error-tag"], error
