"""Measures edits of the running datastore: the real daemon, with few tunnels and with many."""

import http.client
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from pathlib import Path

SIZES = (1_000, 10_000, 100_000)
ROUNDS = 200
TOPOLOGY = Path(__file__).resolve().parents[2] / "docs/examples/triangle.json"
TUNNELS = "/restconf/data/ietf-te:te/tunnels"


def tunnel(name: str, priority: int = 7) -> dict[str, object]:
    return {"name": name, "source": {"te-node-id": "192.0.2.1"},
            "destination": {"te-node-id": "192.0.2.3"},
            "primary-paths": {"primary-path": [{"name": "main", "hold-priority": priority}]}}


class Daemon:
    def __init__(self, pid: int, port: int, token: str) -> None:
        self.port, self.token = port, token
        self.clock = (~pid << 3) | 2  # as clock_getcpuclockid() makes it on Linux

    def send(self, method: str, path: str, body: object = None) -> bytes:
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        connection.request(method, path, None if body is None else json.dumps(body).encode(),
                           {"Authorization": f"Bearer {self.token}",
                            "Content-Type": "application/yang-data+json"})
        response = connection.getresponse()
        content = response.read()
        connection.close()
        if response.status >= 300:
            sys.exit(f"{method} {path}: {response.status} {content[:500]!r}")
        return content

    def cpu(self) -> float:
        return time.clock_gettime(self.clock)

    def settle(self) -> None:
        """Until what an edit has set off in the background is done."""
        before = -1.0
        while self.cpu() - before > 0.0005:
            before = self.cpu()
            time.sleep(0.3)

    def longest_wait(self, work: Callable[[], object]) -> float:
        """For the loop, while it does that work."""
        longest = 0.0
        with ThreadPoolExecutor(1) as pool:
            task = pool.submit(work)
            while not task.done():
                start = time.monotonic()
                self.send("GET", "/healthz")
                longest = max(longest, time.monotonic() - start)
                time.sleep(0.02)
            task.result()
        return longest


@contextmanager
def daemon(build: Path, folder: Path) -> Iterator[Daemon]:
    folder.mkdir()
    log = folder / "log"
    command = [str(build / "bin/pced"), f"--topology={TOPOLOGY}", "--listen=127.0.0.1:0",
               "--restconf=127.0.0.1:0", f"--state-dir={folder / 'state'}"]
    with log.open("w") as out, subprocess.Popen(command, stderr=out) as pced:
        try:
            while "topology loaded" not in (text := log.read_text()):
                if pced.poll() is not None:
                    sys.exit(f"pced did not start: {text}")
                time.sleep(0.05)
            port = text.partition("HTTP listening on 127.0.0.1:")[2].split()[0]
            yield Daemon(pced.pid, int(port), (folder / "state/token").read_text().strip())
        finally:
            pced.terminate()


def load(pced: Daemon, size: int) -> float:
    """The CPU time for each tunnel."""
    start = pced.cpu()
    pced.send("PUT", TUNNELS, {"ietf-te:tunnels": {"tunnel": [tunnel(f"t{n}")
                                                              for n in range(size)]}})
    pced.settle()
    return (pced.cpu() - start) / size


def edit(pced: Daemon, size: int, turn: int) -> float:
    """The mean time until the reply, of a creation, a change and a deletion."""
    name = f"t{turn * size // ROUNDS}"
    start = time.monotonic()
    pced.send("POST", TUNNELS, {"ietf-te:tunnel": [tunnel("new")]})
    pced.send("PATCH", f"{TUNNELS}/tunnel={name}", {"ietf-te:tunnel": [tunnel(name, 3)]})
    pced.send("DELETE", f"{TUNNELS}/tunnel=new")
    return (time.monotonic() - start) / 3


def read_all(pced: Daemon, size: int) -> float:
    replies: list[bytes] = []
    longest = pced.longest_wait(lambda: replies.append(pced.send("GET", TUNNELS)))
    if len(json.loads(replies[0])["ietf-te:tunnels"]["tunnel"]) != size:
        sys.exit("pced does not have the tunnels that it took")
    return longest


def print_row(title: str, seconds: list[float], target: float | None = None) -> None:
    ratio = seconds[-1] / seconds[0]
    verdict = "" if target is None else (
        f"{ratio:8.2f}  at most {target}: {'met' if ratio <= target else 'MISSED'}")
    print(f"{title:44}" + "".join(f"{each * 1e6:10.0f}" for each in seconds) + verdict, flush=True)


def run(build: Path, scratch: Path) -> None:
    print(f"\n{'Tunnels stored; microseconds':44}" + "".join(f"{size:10}" for size in SIZES)
          + "   Ratio")
    with ExitStack() as stack:
        daemons = [(stack.enter_context(daemon(build, scratch / f"edit{size}")), size)
                   for size in SIZES]
        print_row("Bulk load, CPU for each tunnel", [load(*each) for each in daemons], 2)
        starts = [pced.cpu() for pced, _ in daemons]
        rounds = [[edit(*each, turn) for each in daemons] for turn in range(ROUNDS)]
        for pced, _ in daemons:
            pced.settle()
        print_row("One edit, CPU", [(pced.cpu() - start) / (3 * ROUNDS)
                                    for (pced, _), start in zip(daemons, starts)], 2)
        print_row("One edit, median until it is durable",
                  [statistics.median(column) for column in zip(*rounds)], 2)
        print_row("Longest wait for /healthz during a full GET",
                  [read_all(*each) for each in daemons])
