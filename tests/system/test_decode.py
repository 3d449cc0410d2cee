"""pceptest decode: its input formats, real routers' messages, and tshark as a second opinion."""

import csv
import ipaddress
import json
import random
import shutil
import struct
import subprocess

import pytest

KEEPALIVE = bytes.fromhex("20020004")
CLOSE = bytes.fromhex("2007000c0f10000800000004")
SYN, ACK = 0x02, 0x10


@pytest.fixture
def decode(programs):
    """Gives the exit status, the messages and the complaints for some input."""
    def run(data):
        done = subprocess.run([programs / "pceptest", "decode", "-"], input=data,
                              capture_output=True, timeout=60)
        return done.returncode, json.loads(done.stdout), done.stderr.decode()
    return run


@pytest.fixture
def samples(source):
    """Messages that the unit tests prove to be our encoder's, byte for byte."""
    lines = (source / "tests/unit/pcep/samples.hex").read_text().splitlines()
    return [bytes.fromhex(line.split("#")[0]) for line in lines if not line.startswith("#")]


def packet(payload, sequence, ports=(50000, 4189), flags=ACK, ipv6=False):
    tcp = struct.pack("!HHIIBBHHH", *ports, sequence % 2**32, 1, 0x50, flags, 65535, 0, 0) + payload
    if ipv6:
        return struct.pack("!IHBB", 6 << 28, len(tcp), 6, 64) + (bytes(15) + b"\1") * 2 + tcp
    return struct.pack("!BBHIBBH", 0x45, 0, 20 + len(tcp), 0, 64, 6, 0) + b"\x7f\0\0\1" * 2 + tcp


def packets_of(payloads, **details):
    starts = [1 + sum(map(len, payloads[:i])) for i in range(len(payloads))]
    return [packet(payload, start, **details) for payload, start in zip(payloads, starts)]


def pcap(packets, link=101, order="<"):
    return struct.pack(order + "IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, link) + b"".join(
        struct.pack(order + "IIII", 0, 0, len(p), len(p)) + p for p in packets)


def pcapng(packets, link=101, order="<"):
    def block(kind, layout, *fields, data=b""):
        body = struct.pack(order + layout, *fields) + data + bytes(-len(data) % 4)
        length = struct.pack(order + "I", len(body) + 12)
        return struct.pack(order + "I", kind) + length + body + length
    return block(0x0A0D0D0A, "IHHq", 0x1A2B3C4D, 1, 0, -1) + block(1, "HHI", link, 0, 0) + b"".join(
        block(6, "IIIII", 0, 0, 0, len(p), len(p), data=p) for p in packets)


def tshark(messages, folder, fields):
    """The values of each field over all the messages, none of which it may find fault with."""
    if not shutil.which("tshark"):
        pytest.skip("tshark is not installed")
    capture = folder / "pcep.pcap"
    capture.write_bytes(pcap(packets_of(messages)))
    fields = ["pcep.msg", "_ws.expert.message", "_ws.malformed", *fields]
    frames = json.loads(subprocess.run(
        ["tshark", "-n", "-r", capture, "-T", "json", *(f"-e{field}" for field in fields)],
        capture_output=True, check=True, timeout=120).stdout)
    found = {field: [value for frame in frames
                     for value in frame["_source"]["layers"].get(field, [])] for field in fields}
    assert found.pop("_ws.expert.message") + found.pop("_ws.malformed") == []
    assert found.pop("pcep.msg") == [str(message[1]) for message in messages]
    return found


def walk(element):
    yield element
    for key in ("objects", "tlvs", "subobjects"):
        for inner in element.get(key, []):
            yield from walk(inner)


def values(messages, name, key):
    return [element[key] for message in messages for element in walk(message)
            if element.get("name") == name and key in element]


def without_places(messages):
    return [(message["type"], message["objects"]) for message in messages]


TSHARK_FIELDS = {
    "pcep.obj.open.keepalive": ("OPEN", "keepalive"),
    "pcep.obj.open.deadtime": ("OPEN", "dead_timer"),
    "pcep.obj.rp.requested_id_number": ("RP", "request_id"),
    "pcep.obj.srp.id-number": ("SRP", "srp_id"),
    "pcep.obj.lsp.plsp-id": ("LSP", "plsp_id"),
    "pcep.obj.lsp.flags.delegate": ("LSP", "delegate"),
    "pcep.obj.lsp.flags.operational": ("LSP", "operational"),
    "pcep.tlv.symbolic-path-name": ("SYMBOLIC-PATH-NAME", "symbolic_name"),
    "pcep.tlv.ipv4-lsp-id.lsp-id": ("IPV4-LSP-IDENTIFIERS", "lsp_id"),
    "pcep.tlv.ipv4-lsp-id.tunnel-id": ("IPV4-LSP-IDENTIFIERS", "tunnel_id"),
    "pcep.pst": ("PATH-SETUP-TYPE", "setup_type"),
    "pcep.bandwidth": ("BANDWIDTH", "bandwidth"),
    "pcep.obj.metric.metric_value": ("METRIC", "value"),
    "pcep.obj.lspa.include_any": ("LSPA", "include_any"),
    "pcep.obj.lspa.setup_priority": ("LSPA", "setup_priority"),
    "pcep.obj.lspa.holding_priority": ("LSPA", "hold_priority"),
    "pcep.obj.of.code": ("OF", "objective"),
    "pcep.obj.bu.utilization": ("BU", "percent"),
    "pcep.association.id": ("ASSOCIATION", "association_id"),
    "pcep.subobj.ipv4.ipv4": ("IPv4", "address"),
    "pcep.subobj.ipv6.ipv6": ("IPv6", "address"),
    "pcep.subobj.srlg.id": ("SRLG", "srlg"),
    "pcep.subobj.sr.sid.label": ("SR", "label"),
    "pcep.error.type": ("PCEP-ERROR", "error_type"),
    "pcep.error.value": ("PCEP-ERROR", "error_value"),
    "pcep.obj.close.reason": ("CLOSE", "reason"),
    "pcep.stateful-pce-capability.triggered-resync": ("STATEFUL-PCE-CAPABILITY",
                                                      "triggered_resync"),
    "pcep.tlv.lsp-state-db-version-number": ("LSP-DB-VERSION", "version"),
    "pcep.tlv.extended_association_id.color": ("EXTENDED-ASSOCIATION-ID", "color"),
    "pcep.tlv.extended_association_id.ipv4_endpoint": ("EXTENDED-ASSOCIATION-ID", "endpoint"),
    "pcep.tlv.sr_policy_name": ("SRPOLICY-POL-NAME", "policy_name"),
    "pcep.tlv.sr_policy_cpath_id.proto_origin": ("SRPOLICY-CPATH-ID", "origin"),
    "pcep.tlv.sr_policy_cpath_id.originator_asn": ("SRPOLICY-CPATH-ID", "originator_asn"),
    "pcep.tlv.sr_policy_cpath_id.proto_discriminator": ("SRPOLICY-CPATH-ID", "discriminator"),
    "pcep.tlv.sr_policy_cpath_name": ("SRPOLICY-CPATH-NAME", "candidate_name"),
    "pcep.tlv.sr_policy_cpath_preference": ("SRPOLICY-CPATH-PREFERENCE", "preference"),
}
MONITORING_FIELDS = {
    "pcep.obj.monitoring.monidnumber": ("MONITORING", "monitoring_id"),
    "pcep.obj.monitoring.flags.g": ("MONITORING", "general"),
    "pcep.obj.monitoring.flags.p": ("MONITORING", "processing_time"),
    "pcep.obj.monitoring.flags.i": ("MONITORING", "incomplete"),
    "pcep.obj.pccidreq.ipv4": ("PCC-ID-REQ", "address"),
    "pcep.obj.pceid.ipv4": ("PCE-ID", "address"),
    "pcep.obj.proctime.minproctime": ("PROC-TIME", "min_ms"),
    "pcep.obj.proctime.maxproctime": ("PROC-TIME", "max_ms"),
    "pcep.obj.proctime.varproctime": ("PROC-TIME", "variance_ms"),
    "pcep.obj.overload.duration": ("OVERLOAD", "seconds"),
}


def as_ours(text, like):
    if isinstance(like, str):
        return text
    if text in ("True", "False"):
        return text == "True"
    return int(text, 16) if text.startswith("0x") else float(text)


def expect_agreement(decode, wire, folder, fields):
    status, messages, _ = decode(b"".join(wire))
    assert status == 0
    for field, theirs in tshark(wire, folder, fields).items():
        ours = values(messages, *fields[field])
        assert ours and [as_ours(text, ours[0]) for text in theirs] == ours, field


def test_tshark_agrees_with_what_we_encode(decode, samples, tmp_path):
    expect_agreement(decode, samples, tmp_path, TSHARK_FIELDS | MONITORING_FIELDS)


def test_tshark_reads_the_same_values_from_opendaylights_monitoring(decode, shared, tmp_path):
    files = sorted((shared / "pcep/vectors").glob("odl-pcmon*.hex"))
    wire = [bytes.fromhex(file.read_text()) for file in files]
    expect_agreement(decode, wire, tmp_path, MONITORING_FIELDS)


def test_hex_is_read_as_people_write_it(decode):
    _, expected, _ = decode(KEEPALIVE + CLOSE)
    text = b"# two messages\r\n0x20, 0x02, 00:04\n2007000C 0f100008\t00000004 # close"
    assert decode(text) == (0, expected, "")
    assert expected[1]["objects"][0]["reason_text"] == "too many unknown requests or replies"


@pytest.mark.parametrize("container, order", [(pcap, "<"), (pcap, ">"), (pcapng, "<"),
                                              (pcapng, ">")])
@pytest.mark.parametrize("link, header, ipv6", [
    (0, b"\2\0\0\0", False),
    (1, bytes(12) + b"\x08\x00", False),
    (1, bytes(12) + b"\x81\x00\x00\x07\x86\xdd", True),
    (101, b"", True),
    (113, bytes(14) + b"\x08\x00", False),
    (276, b"\x86\xdd" + bytes(18), True),
])
def test_captures_of_every_kind(decode, container, order, link, header, ipv6):
    packets = packets_of([KEEPALIVE + CLOSE[:5], CLOSE[5:]], ipv6=ipv6)
    status, messages, _ = decode(container([header + p + bytes(6) for p in packets], link, order))
    assert status == 0
    assert [(m["type"], m["packet"]) for m in messages] == [(2, 1), (7, 2)]
    address, port = messages[0]["destination"].rsplit(":", 1)
    assert ipaddress.ip_address(address.strip("[]")).is_loopback and port == "4189"


@pytest.mark.parametrize("seed", range(5))
def test_tcp_is_reassembled_on_any_port(decode, samples, seed):
    chance, stream = random.Random(seed), b"".join(samples)
    first, ports = 2**32 - 300, (50000, 14189)
    cuts = [0, *sorted(chance.sample(range(1, len(stream)), 200)), len(stream)]
    spans = [*zip(cuts, cuts[1:]), *zip(cuts[::7], cuts[2::7])]
    packets = [packet(stream[start:end], first + start, ports) for start, end in spans]
    packets.append(packet(b"GET / HTTP/1.1\r\n", 1, (50001, 80)))
    chance.shuffle(packets)
    again = [packet(b"", 7, ports, SYN), packet(CLOSE, 8, ports)]
    status, messages, _ = decode(pcap([packet(b"", first - 1, ports, SYN), *packets, *again]))
    assert status == 0
    assert without_places(messages) == without_places(decode(stream + CLOSE)[1])


@pytest.mark.parametrize("data, types, complaint", [
    (b"", [], "no PCEP message"),
    (b"20020004\n2002 00z4", [2], "line 2, column 8: not a hex digit"),
    (b"20020004 2", [2], "second hex digit"),
    (KEEPALIVE + CLOSE[:7], [2], "offset 4: the message is cut short after 7 bytes"),
    (KEEPALIVE + bytes(8), [2], "offset 4: the message header has version 0"),
    (bytes.fromhex("2003000802120040") + CLOSE, [7], "PCReq: the object at byte 4"),
    (bytes.fromhex("2003000c051000087fc00000"), [3], "BANDWIDTH object at byte 4"),
    (pcap(packets_of([KEEPALIVE, CLOSE]))[:-3], [2], "packet 2 is cut short"),
    (pcapng(packets_of([KEEPALIVE, CLOSE]))[:-3], [2], "block after packet 1"),
    (pcap(packets_of([KEEPALIVE, CLOSE, CLOSE])[::2]), [2], "lacks the bytes from offset 4"),
    (pcap([packet(KEEPALIVE + CLOSE, 1)[:-12]]), [2], "lacks the bytes from offset 4"),
    (pcap(packets_of([KEEPALIVE]), link=105), [], "link type 105"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_input_names_place_and_cause_and_keeps_the_rest(decode, data, types, complaint):
    status, messages, errors = decode(data)
    assert (status, [message["type"] for message in messages]) == (2, types)
    assert complaint in errors


def test_damaged_captures_still_give_json(decode, samples):
    chance = random.Random(1)
    for container in [pcap, pcapng] * 25:
        data = bytearray(container(packets_of(samples)))
        for _ in range(6):
            data[chance.randrange(len(data))] = chance.randrange(256)
        status, _, errors = decode(bytes(data))
        assert (status, bool(errors)) in ((0, False), (2, True))


@pytest.mark.parametrize("arguments, status, text", [
    (["--help"], 0, "decode"),
    (["--version"], 0, "pceptest "),
    (["decode", "--help"], 0, "pcapng"),
    (["decode", "--version"], 0, "pceptest "),
    (["pcc", "--help"], 0, "--lsp"),
    (["pcc", "--version"], 0, "pceptest "),
    ([], 2, "command"),
    (["encode"], 2, "unknown command 'encode'"),
    (["decode"], 2, "one file"),
    (["decode", "--fast", "-"], 2, "--fast"),
    (["decode", "absent.hex"], 2, "absent.hex: No such file"),
])
def test_command_line(programs, tmp_path, arguments, status, text):
    done = subprocess.run([programs / "pceptest", *arguments], capture_output=True, text=True,
                          cwd=tmp_path, timeout=60)
    assert done.returncode == status
    assert text in (done.stderr if status else done.stdout)


def test_every_message_of_frr_decodes_in_full(decode, shared):
    files = sorted((shared / "interop/frr-8.4.4").glob("*.hex"))
    assert files
    for file in files:
        status, (message,), _ = decode(file.read_bytes())
        kind, *rest = file.stem.split("-")
        assert (status, message["name"].lower()) == (0, kind)
        assert not any("raw" in element for element in walk(message)), file.name
        if kind == "pcerr":
            error = message["objects"][0]
            assert [error["error_type"], error["error_value"]] == [int(n) for n in rest[:2]]


def test_tshark_reads_the_same_values_from_frr(decode, shared, tmp_path):
    # tshark 4.0 wrongly objects to IPv6 LSP identifiers.
    files = [file for file in sorted((shared / "interop/frr-8.4.4").glob("*.hex"))
             if file.stem != "pcrpt-sync-explicit-ipv6"]
    wire = [bytes.fromhex(file.read_text()) for file in files]
    _, messages, _ = decode(b"".join(wire))
    for field, theirs in tshark(wire, tmp_path, TSHARK_FIELDS).items():
        ours = values(messages, *TSHARK_FIELDS[field])
        assert len(theirs) == len(ours), field
        assert [as_ours(*pair) for pair in zip(theirs, ours)] == pytest.approx(ours, 1e-5), field


def test_messages_of_other_implementations_decode_or_are_refused_with_a_cause(decode, shared):
    with open(shared / "pcep/vectors/MANIFEST.tsv") as manifest:
        rows = list(csv.DictReader(manifest, delimiter="\t"))
    assert rows
    for row in rows:
        status, (message,), errors = decode((shared / "pcep/vectors" / row["file"]).read_bytes())
        classes = ",".join(str(item["class"]) for item in message["objects"]) or "-"
        assert (message["name"], classes) == (row["message_type"], row["object_classes"])
        if status != 0:
            assert status == 2 and row["source_treats_as_valid"] != "yes"
            assert "at byte" in errors and "PCErr" in errors
