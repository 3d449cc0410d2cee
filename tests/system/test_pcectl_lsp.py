"""pcectl lsp and pcectl link, and the resources behind them."""

import http.client
import json
import re

from support import wire
from support.router import Lsp
from support.wire import Type, bandwidth


def table(text):
    """The rows, as dictionaries; a cell begins where its heading does."""
    headings, *rows = text.splitlines()
    starts = [match.start() for match in re.finditer(r"\S+", headings)]
    return [{name: row[start:end].strip()
             for name, start, end in zip(headings.split(), starts, [*starts[1:], None])}
            for row in rows]


def names(pced, *filters):
    reply = json.loads(pced.pcectl("--json", "lsp", "list", *filters))
    return [lsp["name"] for lsp in reply.get("pced:lsp", [])]


def test_lsps_are_listed_filtered_and_shown(pced, network):
    first = pced.router(Lsp(1, network.hops("ABD"), [bandwidth(125)], name="gold"),
                        Lsp(2, [16003], destination="C", sr=True, delegated=False, name="own"))
    second = pced.router(Lsp(1, network.hops("BD"), source="B", name="gold"))
    assert first.news() == []
    assert table(pced.pcectl("lsp", "list"))[:2] == [
        {"NAME": "gold", "PEER": first.address, "FROM": "A", "TO": "D", "TYPE": "rsvp-te",
         "STATE": "up", "STATUS": "right", "BANDWIDTH": "1 kbit/s", "PATH": "A > B > D"},
        {"NAME": "own", "PEER": first.address, "FROM": "A", "TO": "C", "TYPE": "sr-mpls",
         "STATE": "up", "STATUS": "undelegated", "BANDWIDTH": "0 bit/s", "PATH": "A > C"}]
    assert names(pced, "--peer", second.address) == names(pced, "--from", "10.0.0.2") == ["gold"]
    assert names(pced, "--to", "C") == names(pced, "--status", "undelegated") == ["own"]
    assert names(pced, "--link", "BD") == ["gold", "gold"] and names(pced, "--link", "DB") == []
    assert names(pced, "--state", "down") == []
    assert "going-up" in pced.pcectl("lsp", "list", "--state", "green", status=2)
    assert "no node has" in pced.pcectl("lsp", "list", "--from", "Q", status=2)

    shown = pced.pcectl("lsp", "show", "gold", "--peer", first.address)
    assert re.search(r"hops +" + " ".join(network.hops("ABD")), shown)
    assert "see pcectl lsp list" in pced.pcectl("lsp", "show", "lead", status=1)
    assert "name the peer" in pced.pcectl("lsp", "reoptimize", "gold", status=2)
    assert "not delegated" in pced.pcectl("lsp", "reoptimize", "own", status=1)

    second.hang_up()
    lost, = pced.data(f"pced:lsps/lsp={second.address},gold")
    assert (lost["state"], lost["status"]) == ("unknown", "stale")


def test_an_operator_moves_an_lsp_and_its_history_says_why(pced, network):
    lsp = Lsp(1, network.hops("ABD"), name="gold")
    router = pced.router(lsp)
    assert [row["LINK"] for row in table(pced.pcectl("link", "down", "B", "D"))] == ["BD", "DB"]
    update = router.expect(Type.PCUPD)
    moving, = pced.data("pced:lsps/lsp")
    assert moving["status"] == "updating" and moving["sent-path"]["nodes"] == "A > C > D"
    assert moving["reported-path"]["hops"] == " ".join(network.hops("ABD"))
    router.obey(lsp, update)

    pced.pcectl("link", "up", network["BD"].hop)
    assert router.news() == [] and pced.pcectl("link", "list", "--state", "down") == "No links.\n"
    pced.pcectl("lsp", "reoptimize", "gold")
    assert router.obey(lsp) == network.hops("ABD") and router.news() == []
    history = table(pced.pcectl("lsp", "history", "gold"))
    assert [row["EVENT"] for row in history] == ["sent", "confirmed"] * 2
    assert "BD" in history[0]["WHAT"] and "better" in history[2]["WHAT"]


def test_a_delegation_is_returned_and_asked_for(pced, network):
    router = pced.router(Lsp(1, network.hops("ABD"), name="gold"))
    pced.pcectl("lsp", "return", "gold")
    assert not router.expect(Type.PCUPD).lsp_flags & wire.DELEGATE
    assert "not delegated" in pced.pcectl("lsp", "return", "gold", status=1)
    pced.pcectl("lsp", "request", "gold")
    assert router.expect(Type.PCUPD).one(wire.Class.SRP).body[3] & 2  # RFC 8741 section 3


def test_a_link_stays_out_of_use_even_while_it_is_not_in_the_topology(pced, network):
    pced.router(Lsp(1, network.hops("ACD"), [bandwidth(125)], delegated=False)).news()
    assert table(pced.pcectl("link", "drain", "AC")) == [
        {"LINK": "AC", "FROM": "A", "TO": "C", "STATE": "drained", "OPERATOR": "drained",
         "CAPACITY": "8 kbit/s", "BOOKED": "1 kbit/s", "LSPS": "1", "NETWORK": "test"}]
    assert len(table(pced.pcectl("link", "list", "--node", "C"))) == 4
    assert "no link joins A and D" in pced.pcectl("link", "down", "A", "D", status=1)
    network.remove("AC")
    pced.reload()
    assert table(pced.pcectl("link", "list"))[-1]["STATE"] == "absent"
    pced.pcectl("link", "up", "AC")
    assert "absent" not in pced.pcectl("link", "list")
    assert "see pcectl link list" in pced.pcectl("link", "up", "AC", status=1)


def test_a_long_list_is_streamed_while_its_lsps_go(pced, network):
    lsps = [Lsp(n, network.hops("ABD"), delegated=False, name=f"{n:0250}") for n in range(1, 3001)]
    router = pced.router(*lsps)
    assert len(pced.pcectl("lsp", "list").splitlines()) > len(lsps)
    connection = http.client.HTTPConnection(*pced.http)
    connection.request("GET", "/restconf/data/pced:lsps",
                       headers={"Authorization": f"Bearer {pced.token}"})
    response = connection.getresponse()
    for lsp in reversed(lsps[:-1]):
        router.report(lsp, wire.REMOVE)
    listed = [int(lsp["name"]) for lsp in json.load(response)["pced:lsps"]["lsp"]]
    connection.close()
    assert listed == [*range(1, len(listed)), len(lsps)]
