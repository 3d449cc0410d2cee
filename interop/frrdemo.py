"""./bootstrap frr: a real FRR router gets paths, is moved, and sits out a crash of pced."""

import re
import signal
import sys
from pathlib import Path

from frrlab import Pce, Router, pce_peer, policy
from frrlab_namespace import LabError, Namespace, wait_for

EUROPE = Path(__file__).resolve().parents[1] / "docs/examples/europe.json"
MILAN = "192.0.2.4"
COLOR, TUNNEL_COLOR = 1, 42


def step(text: str) -> None:
    print(f"\n== {text}", flush=True)


def show_path(pce: Pce, router: Router, color: int = COLOR) -> None:
    print("pced:", *re.findall(r"info: (.* > .*)", pce.log())[-1:])
    print("FRR installs the labels", *router.labels(color), flush=True)


def command(pce: Pce, line: str) -> None:
    step(f"pcectl {line}")
    pce.pcectl(*line.split())


def crash(pce: Pce, router: Router) -> None:
    step("pced is killed, and started again")
    before = [router.history(color) for color in (COLOR, TUNNEL_COLOR)]
    pce.kill()
    pce.start()
    wait_for(lambda: pce.pcectl("lsp", "list").count(" right ") == 2, "FRR to return")
    if before != [router.history(color) for color in (COLOR, TUNNEL_COLOR)]:
        raise LabError("FRR's labels have changed")
    print("FRR has kept its labels, and has had", router.messages("Update")[1], "updates since")


def demonstrate(namespace: Namespace, programs: Path) -> None:
    step("Starting pced, and FRR as London, in a network namespace of their own")
    pce = Pce(namespace, programs / "pced", EUROPE.read_text())
    router = Router(namespace)
    configuration = policy(COLOR, MILAN) + pce_peer()
    print(configuration, end="")

    step("FRR asks for a path to Milan, and delegates it")
    router.configure(configuration)
    first = wait_for(lambda: router.labels(COLOR), "a path")
    pce.wait_for_delegations(1)
    show_path(pce, router)

    command(pce, "link down Paris Lyon")
    wait_for(lambda: router.labels(COLOR) not in (first, ()), "the detour")
    show_path(pce, router)

    command(pce, f"tunnel create gold London Milan --color {TUNNEL_COLOR}")
    wait_for(lambda: router.labels(TUNNEL_COLOR), "the new policy")
    show_path(pce, router, TUNNEL_COLOR)
    crash(pce, router)


def main() -> int:
    if len(sys.argv) != 2:
        print(f"Usage: {sys.argv[0]} DIRECTORY-OF-PCED", file=sys.stderr)
        return 2
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, lambda *_: sys.exit(1))  # so that the namespace is cleared
    try:
        with Namespace() as namespace:
            demonstrate(namespace, Path(sys.argv[1]))
    except LabError as error:
        print(f"frrdemo: {error}", file=sys.stderr)
        return 1
    print("\nEverything has been stopped.  docs/frr.md shows how to connect your own router.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
