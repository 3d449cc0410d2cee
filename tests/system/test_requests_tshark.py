"""An independent dissector reads the replies to sets, splits and groups."""

import shutil
import subprocess

import pytest

from support import wire
from support.wire import Type

pytestmark = pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")

ENDS = wire.end_points("10.0.0.1", "10.0.0.4")
FIELDS = ["_ws.malformed", "pcep.bandwidth", "pcep.tlv.type",
          "pcep.request_id", "pcep.obj.bu.utilization", "pcep.subobj.ipv4.ipv4",
          "pcep.obj.metric.metric_value"]


def dissect(messages, folder):
    """For each message, those of the fields that it has."""
    (folder / "dump").write_text("".join(f"000000 {data.hex(' ')}\n" for data in messages))
    subprocess.run(["text2pcap", "-q", "-T", "4189,50000", "dump", "dump.pcap"], cwd=folder,
                   check=True)
    run = subprocess.run(["tshark", "-n", "-r", "dump.pcap", "-T", "fields",
                          *(word for field in FIELDS for word in ("-e", field))],
                         cwd=folder, check=True, capture_output=True, text=True)
    return [{field: value for field, value in zip(FIELDS, line.split("\t")) if value}
            for line in run.stdout.splitlines()]


def test_tshark_reads_what_was_meant(start, network, tmp_path):
    network.change("AB", "BD", measured={"packet-loss": "50"})
    router = start("--sync-timer", "10ms").stateless()
    opening = len(router.transcript)
    router.ask("A", "D", wire.bandwidth(1500), wire.load_balancing(2, 750))
    router.ask("A", "D", wire.disjoint(wire.LINK_DIVERSE))
    router.ask("A", "D", wire.metric(wire.LOSS, flags=wire.COMPUTED))
    router.ask("A", "D", wire.utilisation(25))
    router.ask("A", "D", wire.iro(wire.loose("203.0.113.1")))
    router.send(Type.PCREQ, wire.svec(1, 101, 102), wire.rp(101), ENDS)
    router.expect(Type.PCERR)

    dissected = dissect(router.transcript, tmp_path)
    assert not any("_ws.malformed" in fields for fields in dissected)
    split, group, loss, ceiling, include, missing = dissected[opening:]
    assert split["pcep.bandwidth"] == "750,750"
    assert group["pcep.tlv.type"] == "46,47"
    assert loss["pcep.obj.metric.metric_value"] == "75"
    assert ceiling["pcep.obj.bu.utilization"] == "25"
    assert include["pcep.subobj.ipv4.ipv4"] == "203.0.113.1"
    assert missing["pcep.request_id"] == "102"
