"""The stores of earlier releases, in stores/, must open for ever.  Those files never change.

Each is the backup that the first test makes, which it keeps if PCED_FREEZE_STORE names a file.
What a later release adds to fill() is expected only of the stores that were made from then on.
"""

import os
import shutil
import struct
from pathlib import Path

import pytest

from support import tunnels, wire
from support.network import three_ways
from support.router import Lsp
from support.wire import Type, bandwidth

STORES = Path(__file__).with_name("stores")
ROUTER, COUNTING_ROUTER = "127.0.0.70", "127.0.0.71"
HEAD_END = "127.0.0.72"
NETWORK = three_ways()
GOLD = Lsp(1, NETWORK.hops("ABD"), [wire.lspa(priority=3), bandwidth(300)], name="gold")
IRON = Lsp(2, [16003], [bandwidth(200)], destination="C", sr=True, delegated=False, name="iron")
LEAD = Lsp(7, NETWORK.hops("BD"), [bandwidth(50)], source="B", name="lead")
VERSION = wire.tlv(23, struct.pack("!Q", 5))


def connect_counting(pced):
    return pced.connect(COUNTING_ROUTER).open(
        wire.tlv(16, struct.pack("!I", 0x03)) + VERSION + wire.tlv(24, b"router-b"))


def fill(pced):
    pced.pcectl("link", "drain", "EA")
    pced.pcectl("link", "down", "DE")
    assert pced.router(GOLD, IRON, source=ROUTER).news() == []
    counting = connect_counting(pced)
    counting.report(LEAD, wire.SYNC, tlvs=VERSION)
    counting.send(Type.PCRPT, wire.lsp(0, 0, VERSION), wire.route([]))
    assert counting.news() == []
    for name in "kept", "deleted":
        tunnels.put(pced, tunnels.tunnel(name, tunnels.path("p", avoid="B"), ends="CD",
                                         bandwidth=100))
    head_end = pced.connect(HEAD_END, tunnels.HeadEnd).begin("C")
    assert sorted(head_end.serve()) == ["+deleted CD", "+kept CD"]
    head_end.hang_up()
    pced.pcectl("tunnel", "delete", "deleted")


def expect_all_of_it(pced):
    assert {link["id"]: link["state"] for link in pced.data("pced:links/link")
            if link["state"] != "up"} == {"EA": "drained", "DE": "down"}
    assert pced.lsps() == {"stale": 6} and pced.gauge("pced_awaited_peers") == 3
    assert [pced.free(link) for link in ("AB", "BD", "AC", "CD")] == [700, 650, 800, 800]
    kept, = pced.data(tunnels.url("kept") + "?content=config")
    assert kept["primary-paths"]["primary-path"][0]["explicit-route-objects"]

    router, counting = pced.router(GOLD, IRON, source=ROUTER), connect_counting(pced)
    assert router.news() == counting.news() == []
    head_end = pced.connect(HEAD_END, tunnels.HeadEnd).begin("C", {
        name: Lsp(number, NETWORK.hops("CD"), source="C", name=name)
        for number, name in enumerate(["kept", "deleted"], 1)})
    assert head_end.serve() == ["-deleted"]
    assert pced.lsps() == {"right": 3, "undelegated": 2}
    pced.pcectl("link", "down", "BD")
    assert counting.moves() == [(LEAD.number, NETWORK.hops("BACD"))]


def restored_from(prepare, backup):
    pced = prepare(NETWORK)
    pced.pcectl("restore", "--state-dir", pced.state, backup)
    return pced.start()


def test_a_backup_of_today_has_it_all(start, prepare, tmp_path):
    pced = start(on=NETWORK)
    fill(pced)
    pced.wait_until_stored().pcectl("backup", tmp_path / "backup")
    expect_all_of_it(restored_from(prepare, tmp_path / "backup"))
    if file := os.environ.get("PCED_FREEZE_STORE"):
        shutil.copyfile(tmp_path / "backup", file)


@pytest.mark.parametrize("file", ["format-1.db"])
def test_so_has_one_of_every_earlier_release(prepare, tmp_path, file):
    expect_all_of_it(restored_from(prepare, shutil.copy(STORES / file, tmp_path)))
