"""Reads the labels of FRR's SR policies off the socket between pathd and zebra.

No FRR command prints the labels of a path that came from a PCE, and zebra drops SR policies when
the kernel has no MPLS.  So pathd talks to zebra through this relay, which changes nothing unless
it is asked to say, as zebra would with MPLS, that each policy has come up.
"""

import contextlib
import select
import socket
import struct
import threading
from pathlib import Path

Labels = tuple[int, ...]  # top first

# ZAPI as of FRR 8.4.
HEADER = struct.Struct("!H6xH")  # length, command
POLICY = struct.Struct("!IH")  # colour, address family; then the end point and the name
SEGMENTS = struct.Struct("!5xH")  # count; then the labels
POLICY_SET, POLICY_DELETE, POLICY_STATUS = 46, 47, 48
STATUS_UP = bytes(4)
NAME_SIZE = 64


def segments_offset(body: bytes) -> int:
    _, family = POLICY.unpack_from(body)
    return POLICY.size + (4 if family == socket.AF_INET else 16) + NAME_SIZE


def confirmation(header: bytes, body: bytes) -> bytes:
    status = body[:segments_offset(body)] + STATUS_UP
    return struct.pack("!H6sH", HEADER.size + len(status), header[2:8], POLICY_STATUS) + status


def parse_policy(body: bytes) -> tuple[int, Labels]:
    color, _ = POLICY.unpack_from(body)
    offset = segments_offset(body)
    (count,) = SEGMENTS.unpack_from(body, offset)
    return color, struct.unpack_from(f"!{count}I", body, offset + SEGMENTS.size)


class ZebraRelay:
    """Serves one pathd at the socket `path`."""

    def __init__(self, path: Path, zebra: Path) -> None:
        self.confirms = False
        self._histories: dict[int, list[Labels]] = {}
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind(str(path))
        self._listener.listen()
        threading.Thread(target=self._serve, args=(zebra,), daemon=True).start()

    def close(self) -> None:
        self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def history(self, color: int) -> list[Labels]:
        """Each label stack that the policy has had, in order; () where it was withdrawn."""
        return list(self._histories.get(color, []))

    def _serve(self, zebra: Path) -> None:
        with contextlib.suppress(OSError):  # closed
            while True:
                pathd, _ = self._listener.accept()
                threading.Thread(target=self._relay, args=(pathd, zebra), daemon=True).start()

    def _relay(self, pathd: socket.socket, zebra_path: Path) -> None:
        with contextlib.suppress(OSError), pathd, socket.socket(socket.AF_UNIX) as zebra:
            zebra.connect(str(zebra_path))
            while True:
                source = select.select([pathd, zebra], [], [])[0][0]
                header = source.recv(HEADER.size, socket.MSG_WAITALL)
                if len(header) < HEADER.size:
                    return
                length, command = HEADER.unpack(header)
                body = source.recv(length - HEADER.size, socket.MSG_WAITALL)
                (zebra if source is pathd else pathd).sendall(header + body)
                if source is pathd and command in (POLICY_SET, POLICY_DELETE):
                    color, labels = parse_policy(body)
                    self._note(color, labels if command == POLICY_SET else ())
                    if self.confirms and command == POLICY_SET:
                        pathd.sendall(confirmation(header, body))

    def _note(self, color: int, labels: Labels) -> None:
        history = self._histories.setdefault(color, [])
        if history[-1:] != [labels]:
            history.append(labels)
