"""Has tshark read the messages that pced sent."""

import shutil
import subprocess

import pytest

needs_tshark = pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")


def dissect(messages, folder, *fields):
    """For each message: its type, these fields, and whatever tshark has against it."""
    (folder / "dump").write_text("".join(f"000000 {data.hex(' ')}\n" for data in messages))
    subprocess.run(["text2pcap", "-q", "-T", "4189,50000", "dump", "dump.pcap"], cwd=folder,
                   check=True)
    columns = [f"-e{name}" for name in ("pcep.msg", *fields, "_ws.malformed", "_ws.expert.message")]
    run = subprocess.run(["tshark", "-n", "-r", "dump.pcap", "-T", "fields", *columns], cwd=folder,
                         check=True, capture_output=True, text=True)
    return [line.strip() for line in run.stdout.splitlines()]
