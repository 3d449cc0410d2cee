"""Runs pced on free loopback ports, and watches it through its log and its HTTP interface."""

import http.client
import itertools
import json
import os
import re
import signal
import subprocess

from support import wire
from support.router import Frr, Router, capabilities
from support.waiting import PATIENCE, wait_until

LSP_STATES = ("right", "violating", "updating", "undelegated", "stale")


class Daemon:
    def __init__(self, program, folder, network, flags=(), listen=("127.0.0.1:0",),
                 restconf="127.0.0.1:0"):
        """With no network, the caller provides the file `self.topology` before start()."""
        self.network = network
        self.topology = folder / "topology.json"
        self.state = folder / "state"
        self.log_file = folder / "log"
        self.listen = listen
        self.command = [program, "--topology", self.topology, "--state-dir", self.state,
                        "--restconf", restconf, *(f"--listen={at}" for at in listen), *flags]
        # Where pcectl looks for daemons; it must find no other test's.
        self.environment = {**os.environ, "XDG_RUNTIME_DIR": str(folder)}
        self.process = None
        self.routers = []
        self.hosts = (f"127.0.0.{n}" for n in itertools.count(2))

    def start(self):
        if self.network:
            self.network.write(self.topology)
        with self.log_file.open("w") as log:
            self.process = subprocess.Popen(self.command, stdin=subprocess.DEVNULL, stderr=log,
                                            env=self.environment)
        self.pcep = self.listeners("PCEP", len(self.listen))
        self.http, = self.listeners("HTTP", 1)
        if self.network:
            self.wait_for_log("topology loaded")
        return self

    def listeners(self, protocol, count):
        lines = self.wait_for_log(f"{protocol} listening on", count=count)
        found = [re.search(r"listening on \[?([\da-f.:]+)\]?:(\d+)", line) for line in lines]
        return [(match[1], int(match[2])) for match in found]

    def stop(self, how=signal.SIGTERM):
        """Returns the exit status."""
        self.process.send_signal(how)
        return self.wait()

    def kill(self):
        assert self.stop(signal.SIGKILL) == -signal.SIGKILL
        return self

    def wait_until_stored(self):
        """For what routers have reported, which nothing acknowledges."""
        self.wait_for_gauge("pced_store_backlog", 0)
        return self

    def wait(self):
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            self.process.wait()
            self.process = None

    def finish(self):
        """A sanitizer's finding, a leak included, shows as a failure here."""
        if self.process:
            self.process.terminate()
        for router in self.routers:
            router.socket.close()
        status = self.wait() if self.process else 0
        log = self.log_file.read_text(errors="replace")
        print(log[-8000:])
        assert status == 0 and "runtime error" not in log

    def logged(self, *words):
        """The complete lines of the log that hold all these words."""
        lines = self.log_file.read_text(errors="replace").split("\n")[:-1]
        return [line for line in lines if all(word in line for word in words)]

    def wait_for_log(self, *words, count=1):
        def is_there():
            is_running = self.process.poll() is None
            found = len(self.logged(*words)) >= count
            assert found or is_running, "pced has exited"
            return found

        wait_until(is_there, f"{words} in the log")
        return self.logged(*words)

    def hang_up(self, outcome):
        count = len(self.logged(outcome))
        self.process.send_signal(signal.SIGHUP)
        return self.wait_for_log(outcome, count=count + 1)[-1]

    def reload(self):
        self.network.write(self.topology)
        self.hang_up("topology loaded")

    def change(self, *links, **facts):
        self.network.change(*links, **facts)
        self.reload()

    @property
    def token(self):
        return (self.state / "token").read_text().strip()

    def get(self, path, token=None):
        connection = http.client.HTTPConnection(*self.http, timeout=PATIENCE)
        headers = {} if token is None else {"Authorization": f"Bearer {token}"}
        try:
            connection.request("GET", path, headers=headers)
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def request(self, method, path, body=None, **headers):
        """A request below /restconf.  Returns the response, with its bytes as `content`."""
        connection = http.client.HTTPConnection(*self.http, timeout=PATIENCE)
        if isinstance(body, dict):
            body = json.dumps(body)
        headers = {"Authorization": f"Bearer {self.token}",
                   **({"Content-Type": "application/yang-data+json"} if body else {}),
                   **{name.replace("_", "-"): value for name, value in headers.items()}}
        try:
            connection.request(method, "/restconf" + path, body, headers)
            response = connection.getresponse()
            response.content = response.read()
            return response
        finally:
            connection.close()

    def data(self, path):
        """The value of the one member of a resource's JSON."""
        response = self.request("GET", "/data/" + path)
        assert response.status == 200, response.content
        value, = json.loads(response.content).values()
        return value

    def peer(self, address):
        return self.data(f"ietf-pcep:pcep/entity/peers/peer={address}")[0]

    def session(self, address):
        return self.peer(address)["sessions"]["session"][0]

    def pcectl(self, *arguments, status=0, **environment):
        """Returns what it prints: on standard error, if it is to fail."""
        result = subprocess.run([self.command[0].with_name("pcectl"), *arguments], text=True,
                                capture_output=True, env=self.environment | environment,
                                timeout=120)
        assert result.returncode == status, result.stderr
        return result.stderr if status else result.stdout

    def gauges(self):
        status, text = self.get("/metrics", self.token)
        assert status == 200
        rows = [line.rsplit(" ", 1) for line in text.splitlines() if line and line[0] != "#"]
        return {name: float(value) for name, value in rows}

    def gauge(self, name):
        return self.gauges()[name]

    def wait_for_gauge(self, name, value):
        wait_until(lambda: self.gauge(name) == value, f"{name} to be {value}")

    def lsps(self):
        """How many LSPs are in each state that has any."""
        gauges = self.gauges()
        counts = {state: gauges[f'pced_lsps{{state="{state}"}}'] for state in LSP_STATES}
        return {state: count for state, count in counts.items() if count}

    def connect(self, source=None, kind=Router, to=None):
        """A TCP connection on which nothing has been said."""
        self.routers.append(kind(self, source or next(self.hosts), to))
        return self.routers[-1]

    def stateless(self, source=None, msd=10, **timers):
        return self.connect(source).open(capabilities(False, msd), **timers)

    def stateful(self, source=None, msd=10):
        """A session that is up, and has yet to synchronise."""
        return self.connect(source).open(capabilities(True, msd))

    def router(self, *lsps, source=None, msd=10):
        """A stateful session that has synchronised these LSPs."""
        return self.stateful(source, msd).sync(*lsps)

    def frr(self, source=None, msd=4):
        return self.connect(source, Frr).open(Frr.capabilities(msd))

    def free(self, link):
        """The bandwidth left on a link of at most 1023 bytes/s, as a stateless peer finds it."""
        probe, free = self.stateless(), 0
        for bit in reversed(range(10)):
            reply = probe.ask(link[0], link[1], wire.bandwidth(free | 1 << bit),
                              wire.bound(wire.HOPS, 1))
            free |= (reply.path is not None) << bit
        probe.hang_up()
        return free
