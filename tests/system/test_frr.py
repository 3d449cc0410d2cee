"""Debian's FRR pathd gets its paths from pced.  The labels are those that pathd gives zebra."""

import json
import re
import subprocess
import sys

import pytest

from frrlab import DAEMONS, Pce, Router, pce_peer, policy
from frrlab_namespace import Namespace, unshare_options, wait_for

TE, L3, SR = "ietf-te-topology:", "ietf-l3-unicast-topology:", "ietf-sr-mpls-topology:"
RED = 0x1

# Eight ways lead from the head end to the tail, each through one node and each dearer than the
# last.  The odd ones are narrow, red, slow and long; the even ones get slower and longer in turn.
# The IGP prefers the dearest, so every other way takes two labels.
#
# A chain of ten links, whose nodes have no SIDs, leads to FAR; so does one dear link.
HEAD, TAIL = 1, 100
WAYS, IGP_WAY = range(11, 18), 19
CHAIN = range(21, 31)
FAR = CHAIN[-1]


def node(number):
    def loopback(prefix, index):
        sid = {"algorithm": "ietf-segment-routing-common:prefix-sid-algorithm-shortest-path",
               "start-sid": index, "is-node": True}
        sids = {} if number in CHAIN else {SR + "sr-mpls": {"sids": {"sid": [sid]}}}
        return {"prefix": prefix, **sids}

    return {
        "node-id": f"N{number}",
        TE + "te-node-id": address(number),
        L3 + "l3-node-attributes": {
            "prefix": [loopback(f"{address(number)}/32", number),
                       loopback(f"2001:db8::{number}/128", 1000 + number)],
            SR + "sr-mpls": {"srgb": [{"lower-bound": 16000, "upper-bound": 23999}]},
        },
    }


def link(source, destination, *, te, igp=10, delay=9000, bandwidth=10**9, affinity=0):
    sid = {"value-type": "absolute", "sid": 15000 + destination}
    return {
        "link-id": f"{source}-{destination}",
        "source": {"source-node": f"N{source}"},
        "destination": {"dest-node": f"N{destination}"},
        TE + "te": {"te-link-attributes": {
            "te-default-metric": te, "te-igp-metric": igp, "te-delay-metric": delay,
            "administrative-group": f"00:00:00:{affinity:02x}",
            "max-link-bandwidth": {"te-bandwidth": {"generic": str(bandwidth)}},
        }},
        L3 + "l3-link-attributes":
            {SR + "sr-mpls": {"sids": {"sid": [sid]}}} if destination in CHAIN else {},
    }


def links():
    for way in WAYS:
        kind = (dict(igp=20, bandwidth=1000, affinity=RED) if way % 2
                else dict(igp=way, delay=100 * way))
        yield link(HEAD, way, te=way, **kind)
        yield link(way, TAIL, te=way, **kind)
    yield link(HEAD, IGP_WAY, te=1000, igp=5)
    yield link(IGP_WAY, TAIL, te=1000, igp=5)
    for source, destination in zip([HEAD, *CHAIN], CHAIN):
        yield link(source, destination, te=1)
    yield link(HEAD, FAR, te=1000)


def topology(*cut):
    """The network, with the head end's links to the nodes in `cut` down."""
    all_links = list(links())
    for entry in all_links:
        is_down = entry["link-id"] in [f"{HEAD}-{number}" for number in cut]
        entry[TE + "te"]["oper-status"] = "down" if is_down else "up"
    return json.dumps({"ietf-network:networks": {"network": [{
        "network-id": "ways",
        "network-types": {TE + "te-topology": {}, L3 + "l3-unicast-topology": {SR + "sr-mpls": {}}},
        "node": [node(number) for number in (HEAD, TAIL, IGP_WAY, *WAYS, *CHAIN)],
        "ietf-network-topology:link": all_links,
    }]}})


def address(number):
    return f"192.0.2.{number}"


def through(way):
    return 16000 + way, 16000 + TAIL


def expect(router, labels_by_color):
    wait_for(lambda: all(router.labels(color) == labels
                         for color, labels in labels_by_color.items()),
             f"the labels {sorted(set(labels_by_color.values()))}")


@pytest.fixture(autouse=True)
def requirements():
    if not (DAEMONS / "pathd").exists():
        pytest.skip("FRR is not installed")
    if not unshare_options():
        pytest.skip("FRR needs a network namespace, which this user may not make")


@pytest.fixture
def namespace():
    with Namespace() as made:
        yield made
        for log in sorted(made.directory.glob("*.log")):  # pytest shows these after a failure
            print(f"--- {log.name}\n{made.log(log.stem)[-6000:]}")


@pytest.fixture
def pce(namespace, programs):
    started = Pce(namespace, programs / "pced", topology())
    yield started
    started.process.terminate()
    assert started.process.wait(30) == 0


@pytest.fixture
def router(namespace, pce):
    started = Router(namespace)
    yield started
    assert "Session Status UP" in started.command("show sr-te pcep session")
    assert started.messages("Error")[0] == 0


def test_a_path_is_given_delegated_and_moved(pce, router):
    router.configure(policy(1, address(TAIL)) + pce_peer())
    pce.wait_for_delegations(1)
    assert router.history(1) == [through(11)]

    pce.reload(topology(11))
    expect(router, {1: through(12)})
    assert router.history(1) == [through(11), through(12)]
    assert router.messages("Update") == (0, 1)
    assert re.search(r"192\.0\.2\.1.*P1-dyn.*N12", pce.log())


def test_a_link_that_fails_before_the_delegation_is_not_missed(pce, router):
    router.configure(policy(1, address(TAIL)) + pce_peer())
    expect(router, {1: through(11)})
    pce.reload(topology(11))
    expect(router, {1: through(12)})


def test_constraints_hold_through_two_reroutes(pce, router):
    """pathd takes a METRIC or BANDWIDTH that it is sent for its own constraint from then on."""
    constraints = dict(enumerate([
        ["bandwidth 2000 required"],
        [f"affinity exclude-any {RED:#010x}"],
        ["metric pd 0"],
        ["metric bound pd 3200 required"],
        ["metric bound igp 32 required"],
        ["metric bound te 32 required", "metric bound pd 5000", "bandwidth 2000"],
    ], 1))
    router.configure("".join(policy(color, address(TAIL), *lines)
                             for color, lines in constraints.items()) + pce_peer())
    pce.wait_for_delegations(len(constraints))

    for cut, way in ([12], 14), ([12, 14], 16):
        reports = router.messages("Report")[0]
        pce.reload(topology(*cut))
        expect(router, dict.fromkeys(constraints, through(way)))
        # pathd reports an update three times, the last with the constraints as it has kept them.
        wait_for(lambda: router.messages("Report")[0] >= reports + 3 * len(constraints), "reports")
    for color in constraints:
        assert router.history(color) == [through(12), through(14), through(16)]


def test_a_stranded_request_gets_its_path_after_a_reconnect(pce, router):
    pce.reload(topology(*WAYS, IGP_WAY))
    router.configure(policy(1, address(TAIL)) + pce_peer())
    pce.wait_for_log("stranded")
    wait_for(lambda: router.messages("PcRep") == (0, 1), "NO-PATH")
    hints = pce.log().count("reconnect")

    pce.reload(topology())
    pce.wait_for_log("reconnect", hints + 1)
    assert router.history(1) == []

    router.command("clear sr-te pcep session")
    expect(router, {1: through(11)})


@pytest.mark.parametrize("endpoint, constraints", [
    pytest.param(f"2001:db8::{TAIL}", [], id="ipv6-endpoint"),
    pytest.param(address(TAIL), ["metric bound abc 5 required"], id="unsupported-metric"),
    pytest.param(address(TAIL), ["objective-function mll required"], id="unsupported-objective"),
])
def test_a_request_that_cannot_be_served_harms_no_other(pce, router, endpoint, constraints):
    router.configure(policy(1, endpoint, *constraints) + pce_peer())
    wait_for(lambda: router.messages("PcRep")[1] + router.messages("Error")[1], "the refusal")

    router.configure(policy(2, address(TAIL)))
    pce.wait_for_delegations(1)
    pce.reload(topology(11))
    expect(router, {2: through(12)})
    assert router.history(1) == []


def test_no_path_has_more_labels_than_pathd_keeps(pce, router):
    """pathd cuts a path to nine labels and uses the stump, whatever MSD it has announced."""
    nine_labels = tuple(15000 + number for number in CHAIN[:9])
    router.configure(policy(1, address(CHAIN[8])) + policy(2, address(FAR))
                     + policy(3, address(FAR), "metric bound te 10 required")
                     + policy(4, address(TAIL)) + pce_peer(msd=16))
    pce.wait_for_delegations(3)
    pce.wait_for_log("stranded")

    pce.reload(topology(FAR, 11))
    expect(router, {4: through(12)})
    assert [router.history(color) for color in (1, 2, 3)] == [[nine_labels], [(15000 + FAR,)], []]


def test_a_burst_of_updates_is_applied_in_full(pce, router):
    colors = range(1, 401)
    router.configure("".join(policy(color, address(TAIL)) for color in colors) + pce_peer())
    pce.wait_for_delegations(len(colors))

    pce.reload(topology(11))
    expect(router, dict.fromkeys(colors, through(12)))
    assert router.messages("Update") == (0, len(colors))


def test_a_restart_moves_nothing(pce, router):
    pce.reload(topology(11, 12))
    router.configure(policy(1, address(TAIL)) + pce_peer())
    pce.wait_for_delegations(1)
    pce.reload(topology())  # the path is no longer the best, but it works

    pce.kill()
    pce.start()
    router.configure(policy(2, address(TAIL)))
    expect(router, {2: through(11)})
    pce.wait_for_delegations(1)
    assert router.history(1) == [through(13)]
    assert router.messages("Update") == (0, 0)

    pce.reload(topology(13))
    expect(router, {1: through(11)})


@pytest.mark.parametrize("key", ["", "s3cret"], ids=["plain", "md5"])
def test_a_tunnel_is_initiated_updated_kept_through_a_crash_and_deleted(namespace, programs, key):
    pce = Pce(namespace, programs / "pced", topology(), md5_key=key)
    router = Router(namespace)
    pce.pcectl("tunnel", "create", "gold", address(HEAD), address(TAIL), "--color", "42")
    router.configure(pce_peer(md5_key=key))
    expect(router, {42: through(11)})
    assert "Color: 42  Name: gold" in router.command("show sr-te policy detail")
    assert ("md5keys:" in namespace.run("ss", "-tniH", "sport", "=", "4189")) == bool(key)

    pce.pcectl("tunnel", "set", "gold", "--bandwidth", "16k")  # more than the odd ways have
    expect(router, {42: through(12)})
    pce.pcectl("link", "down", f"N{HEAD}", "N12")
    expect(router, {42: through(14)})
    wait_for(lambda: " right " in pce.pcectl("lsp", "list"), "the confirmation")
    pce.pcectl("link", "up", f"N{HEAD}", "N12")  # the path is no longer the best, but it works

    pce.kill()
    pce.start()
    pce.wait_for_log("synchronised: 1 LSPs, 1 delegated")
    wait_for(lambda: " right " in pce.pcectl("lsp", "list"), "the verdict")
    pce.pcectl("tunnel", "delete", "gold")
    expect(router, {42: ()})
    assert router.history(42) == [through(11), through(12), through(14), ()]
    assert (router.messages("Update"), router.messages("Initiate")) == ((0, 0), (0, 1))
    assert "No SR Policies" in router.command("show sr-te policy detail")
    pce.wait_for_log("LSP gold: removed")
    assert router.messages("Error") == (0, 0)
    pce.process.terminate()
    assert pce.process.wait(30) == 0


def test_one_curl_creates_a_tunnel_whose_state_follows_the_router(namespace, pce, router):
    def curl(path, *arguments):
        token = (namespace.directory / "state/token").read_text().strip()
        return namespace.run("curl", "--silent", "--fail-with-body", "--noproxy", "*",
                             "--header", f"Authorization: Bearer {token}",
                             "--header", "Content-Type: application/yang-data+json", *arguments,
                             "http://127.0.0.1:8189/restconf/data/ietf-te:te/tunnels" + path)

    def gold():
        return json.loads(curl("/tunnel=gold"))["ietf-te:tunnel"][0]

    def is_up_on(way):
        entry = gold()
        return (entry["operational-state"] == "ietf-te-types:tunnel-state-up"
                and entry["pced:summary"]["nodes"] == f"N{HEAD} > N{way} > N{TAIL}")

    curl("", "--data", json.dumps({"ietf-te:tunnel": [{
        "name": "gold", "color": 7, "signaling-type": "ietf-te-types:path-setup-sr",
        "protection": {"protection-type": "ietf-te-types:lsp-protection-1-for-1"},
        "source": {"te-node-id": address(HEAD)}, "destination": {"te-node-id": address(TAIL)}}]}))
    assert gold()["operational-state"] == "ietf-te-types:tunnel-state-down"
    router.configure(pce_peer())
    expect(router, {7: through(11)})
    wait_for(lambda: gold()["pced:summary"]["status"] == "going-up", "the router's report")
    assert not is_up_on(11)

    router.confirm_policies()
    pce.reload(topology(11))
    expect(router, {7: through(12)})
    wait_for(lambda: is_up_on(12), "the tunnel to be up on its new path")
    assert "no protecting one" in gold()["pced:summary"]["problem"]
    curl("/tunnel=gold", "--request", "DELETE")
    expect(router, {7: ()})


def test_tshark_finds_nothing_malformed(namespace, pce):
    capture = namespace.directory / "session.pcapng"
    dumpcap = namespace.start("dumpcap", "dumpcap", "-i", "lo", "-f", "tcp port 4189",
                              "-w", capture)
    wait_for(lambda: "File:" in namespace.log("dumpcap"), "the capture to start")

    def sent_by_pced(condition):
        found = subprocess.run(
            ["tshark", "-n", "-r", capture, "-Y", f"tcp.srcport == 4189 && ({condition})",
             "-T", "fields", "-e", "pcep.msg"], capture_output=True, text=True)
        assert found.returncode == 0 or dumpcap.poll() is None, found.stderr
        return {int(kind) for kind in re.findall(r"\d+", found.stdout)}

    router = Router(namespace)
    router.configure(
        policy(1, address(TAIL), "bandwidth 2000 required", "metric bound pd 5000 required")
        + policy(2, address(TAIL), "metric bound te 1 required")
        + policy(3, address(TAIL), "metric bound abc 5 required")
        + policy(4, address(CHAIN[2])) + policy(5, "192.0.2.250") + pce_peer())
    pce.wait_for_delegations(2)
    pce.reload(topology(12))
    expect(router, {1: through(14)})
    pce.process.terminate()

    open_, keepalive, reply, close, update = 1, 2, 4, 7, 11
    wait_for(lambda: sent_by_pced("pcep") >= {open_, keepalive, reply, update, close},
             "the whole session in the capture")
    dumpcap.terminate()
    dumpcap.wait()
    assert sent_by_pced("pcep && (_ws.malformed || _ws.expert.severity >= warning)") == set()


def test_the_lab_shows_the_labels_that_the_manual_promises(source, programs):
    shown = subprocess.check_output(
        [sys.executable, source / "interop/frrdemo.py", programs], text=True, timeout=120)
    pattern = r"^FRR installs the labels (.*)$"
    assert re.findall(pattern, shown, re.M) == [
        "16003 16004", "16015 16004", "16015 16004"]
    assert re.findall(pattern, (source / "docs/frr.md").read_text(), re.M) == \
        re.findall(pattern, shown, re.M)
    assert "FRR has kept its labels, and has had 0 updates since" in shown
    assert "London > Brussels > Frankfurt > Zurich > Milan" in shown
