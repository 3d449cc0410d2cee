"""One curl creates a tunnel on Debian's FRR, and its state follows the router's reports."""

import json

from frrlab import pce_peer
from frrlab_namespace import wait_for
from support.tunnels import TUNNELS, te
from test_frr import (HEAD, TAIL, address, expect, namespace, pce, requirements,  # noqa: F401
                      router, through, topology)

URL = f"http://127.0.0.1:8189/restconf/data/{TUNNELS}"


def test_a_tunnel_appears_on_the_router_and_follows_it(namespace, pce, router):  # noqa: F811
    def curl(*arguments):
        token = (namespace.directory / "state/token").read_text().strip()
        return namespace.run("curl", "--silent", "--fail-with-body", "--noproxy", "*",
                             "--header", f"Authorization: Bearer {token}",
                             "--header", "Content-Type: application/yang-data+json", *arguments)

    def gold():
        return json.loads(curl(URL + "/tunnel=gold"))["ietf-te:tunnel"][0]

    def wait_for_report(labels):
        def is_reported():
            lsps = json.loads(curl(URL.replace("ietf-te:te/tunnels", "pced:lsps")))["pced:lsps"]
            return any(lsp.get("reported-path", {}).get("hops") == " ".join(map(str, labels))
                       and "sent-path" not in lsp for lsp in lsps.get("lsp", []))

        wait_for(is_reported, f"a report of {labels}")
        wait_for(lambda: gold()["operational-state"] == te("tunnel-state-up"), "the tunnel to be up")

    curl(URL, "--data", json.dumps({"ietf-te:tunnel": [{
        "name": "gold", "color": 7, "signaling-type": te("path-setup-sr"),
        "source": {"te-node-id": address(HEAD)}, "destination": {"te-node-id": address(TAIL)}}]}))
    assert gold()["operational-state"] == te("tunnel-state-down")
    router.configure(pce_peer())
    expect(router, {7: through(11)})
    wait_for_report(through(11))

    pce.reload(topology(11))
    expect(router, {7: through(12)})
    wait_for_report(through(12))
    curl(URL + "/tunnel=gold", "--request", "DELETE")
    expect(router, {7: ()})
    assert router.history(7)[:2] == [through(11), through(12)]
