"""pced and an unmodified FRR router (zebra and pathd 8.4), side by side in a namespace.

    with Namespace() as namespace:
        Pce(namespace, Path("build/bin/pced"), topology)
        router = Router(namespace)
        router.configure(policy(1, "192.0.2.4") + pce_peer())
        wait_for(lambda: router.labels(1), "a path")
"""

import json
import re
import signal
from pathlib import Path

from frrlab_namespace import LabError, Namespace, wait_for
from frrlab_zebra import Labels, ZebraRelay

DAEMONS = Path("/usr/lib/frr")
ROUTER_ID, ROUTER_ID_IPV6 = "192.0.2.1", "2001:db8::1"


def traffic_eng(lines: str) -> str:
    return f"segment-routing\n traffic-eng\n{lines} exit\nexit\n"


def policy(color: int, endpoint: str, *constraints: str) -> str:
    """Configuration for a policy whose path comes from the PCE.  Its LSP is P<color>-dyn."""
    return traffic_eng(
        f"  policy color {color} endpoint {endpoint}\n"
        f"   name P{color}\n"
        "   candidate-path preference 100 name dyn dynamic\n"
        + "".join(f"    {constraint}\n" for constraint in constraints) +
        "   exit\n"
        "  exit\n")


def pce_peer(msd: int = 9, md5_key: str = "") -> str:
    """Configuration for the session.  The default source port is 4189, which pced may hold."""
    return traffic_eng(
        "  pcep\n"
        "   pce PCED\n"
        "    address ip 127.0.0.1\n"
        f"    source-address ip {ROUTER_ID} port 14189\n"
        "    pce-initiated\n"
        + (f"    tcp-md5-auth {md5_key}\n" if md5_key else "") +
        "   exit\n"
        "   pcc\n"
        f"    msd {msd}\n"
        "    peer PCED\n"
        "   exit\n"
        "  exit\n")


class Pce:
    """pced on its default ports, with a topology given as the text of a file."""

    def __init__(self, namespace: Namespace, program: Path, topology: str,
                 md5_key: str = "") -> None:
        self._namespace, self._program = namespace, program.resolve()
        self._state = namespace.directory / "state"
        self._topology = namespace.directory / "topology.json"
        self._topology.write_text(topology)
        self._settings = namespace.directory / "pced.json"
        self._settings.write_text(json.dumps(
            {"pced:settings": {"peer-defaults": {"md5-key": md5_key}} if md5_key else {}}))
        self.start()

    def start(self) -> None:
        self.process = self._namespace.start(
            "pced", self._program, "--topology", self._topology, "--state-dir", self._state,
            "--config", self._settings)
        self.wait_for_log("topology loaded")
        self.wait_for_log("PCEP listening on")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def pcectl(self, *arguments: str) -> str:
        return self._namespace.run(
            self._program.with_name("pcectl"), "--state-dir", self._state, *arguments)

    def reload(self, topology: str) -> None:
        loads = self.log().count("topology loaded")
        self._topology.write_text(topology)
        self.process.send_signal(signal.SIGHUP)
        self.wait_for_log("topology loaded", loads + 1)

    def log(self) -> str:
        return self._namespace.log("pced")

    def wait_for_log(self, text: str, times: int = 1) -> None:
        def is_logged() -> bool:
            if self.process.poll() is not None:
                raise LabError(f"pced has exited:\n{self.log()}")
            return self.log().count(text) >= times

        wait_for(is_logged, f"pced to log '{text}'")

    def wait_for_delegations(self, count: int) -> None:
        """pathd takes a path at once, but delegates it up to 3 s later."""
        self.wait_for_log(": delegated\n", count)


class Router:
    """The router with the id 192.0.2.1.  Its policies are known by their colours."""

    def __init__(self, namespace: Namespace) -> None:
        self._namespace, self._directory = namespace, namespace.directory
        for address in ROUTER_ID, ROUTER_ID_IPV6:
            namespace.run("ip", "address", "add", address, "dev", "lo")
        (self._directory / "vtysh.conf").touch()
        zebra, relay = self._directory / "zebra.api", self._directory / "relay.api"
        self._relay = ZebraRelay(relay, zebra)
        namespace.callback(self._relay.close)
        # pathd puts off connecting until it has a router id of each family.
        self._start("zebra", zebra, f"ip router-id {ROUTER_ID}\nipv6 router-id {ROUTER_ID_IPV6}\n")
        self._start("pathd", relay, "", "-M", "pathd_pcep")

    def _start(self, name: str, zapi: Path, configuration: str, *options: str) -> None:
        base = self._directory / name
        base.with_suffix(".conf").write_text(configuration)
        daemon = self._namespace.start(
            name, DAEMONS / name, "--config_file", f"{base}.conf", "--pid_file", f"{base}.pid",
            "--socket", zapi, "--vty_socket", self._directory, "--vty_port", "0",
            "--log", "stdout", *options)
        wait_for(lambda: base.with_suffix(".vty").exists() or daemon.poll() is not None, name)
        if daemon.poll() is not None:
            raise LabError(f"{name} did not start:\n{self._namespace.log(name)}")

    def _vtysh(self, *arguments: str | Path) -> str:
        return self._namespace.run(
            "vtysh", "--vty_socket", self._directory, "--config_dir", self._directory, *arguments)

    def command(self, line: str) -> str:
        return self._vtysh("--command", line)

    def configure(self, configuration: str) -> None:
        """Add to the running configuration."""
        change = self._directory / "change.conf"
        change.write_text(configuration)
        self._vtysh("--inputfile", change)

    def messages(self, kind: str) -> tuple[int, int]:
        """How many messages (Report, Update...) were sent and received in the present session."""
        counts = re.search(rf"Message {kind}: +(\d+) +(\d+)",
                           self.command("show sr-te pcep session"))
        return (int(counts[1]), int(counts[2])) if counts else (0, 0)

    def confirm_policies(self) -> None:
        """From now on each path comes up, as it would on a kernel with MPLS."""
        self._relay.confirms = True

    def history(self, color: int) -> list[Labels]:
        return self._relay.history(color)

    def labels(self, color: int) -> Labels:
        """What pathd has asked zebra to install; () without a path."""
        return (self.history(color) or [()])[-1]
