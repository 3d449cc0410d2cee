"""Run the benchmarks: run.py BUILD_DIR [PART...] [GRAPH...]; where none is named, all."""

import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import edit_bench
import import_bench

REFERENCE = Path(__file__).resolve().parents[3] / "shared" / "topologies"
SIZES = {"rf1239": 315, "Kdl": 754, "isp10k": 10_000, "isp50k": 50_000}
SEARCHES = ["plain", "bounded", "several", "pair", "sr", "daemon", "workers", "lsps"]


def make_graph(size: int) -> str:
    """A meshed core with two tiers of dual-homed rings, in REPETITA's format."""
    rng = random.Random(size)
    places = [(rng.uniform(0, 4000), rng.uniform(0, 2500)) for _ in range(max(8, size // 50))]
    edges: dict[tuple[int, int], tuple[int, int]] = {}

    def join(a: int, b: int, base: int) -> None:
        km = math.dist(places[a], places[b])
        edges[min(a, b), max(a, b)] = round((base + km / 3) * rng.uniform(0.6, 1.6)), round(5 * km)

    for node in range(1, len(places)):
        by_distance = sorted(range(node), key=lambda other: math.dist(places[node], places[other]))
        for other in by_distance[:3]:
            join(node, other, 10)
    for total, base, reach in ((size * 15 // 100, 40, 60), (size, 100, 10)):
        homes = [pair for pair in edges if edges[pair][0] >= base / 4]
        while len(places) < total:
            first, last = rng.choice(homes)
            ring = range(len(places), min(total, len(places) + rng.randint(4, 10)))
            x, y = places[first]
            places += [(x + rng.gauss(0, reach), y + rng.gauss(0, reach)) for _ in ring]
            for a, b in zip([first, *ring], [*ring, last]):
                join(a, b, base)

    lines = [f"NODES {len(places)}", "label x y"]
    lines += [f"n{i} {x:.0f} {y:.0f}" for i, (x, y) in enumerate(places)]
    lines += ["", f"EDGES {2 * len(edges)}", "label src dest weight bw delay"]
    for (a, b), (weight, delay) in edges.items():
        lines += [f"e {a} {b} {weight} 0 {delay}", f"e {b} {a} {weight} 0 {delay}"]
    return "\n".join(lines) + "\n"


def provide(name: str, scratch: Path) -> str:
    """The graph as NAME=PATH.  A stand-in for a real network goes by another name."""
    path = scratch / f"{name}.graph"
    if not REFERENCE.is_dir():
        path.write_text(make_graph(SIZES[name]))
        return f"{name if name.startswith('isp') else f'made{SIZES[name]}'}={path}"
    if not name.startswith("isp"):
        return f"{name}={REFERENCE / path.name}"
    with path.open("w") as out:
        command = [sys.executable, "-B", str(REFERENCE / "ispgraph.py"), str(SIZES[name])]
        subprocess.run(command, stdout=out, check=True)
    return f"{name}={path}"


def run_search(build: Path, scratch: Path, parts: list[str], names: list[str]) -> int:
    if not REFERENCE.is_dir():
        print("../shared is absent, so the graphs are made here.", flush=True)
    graphs = [provide(name, scratch) for name in names]
    command = [str(build / "tests/bench/search"), str(build / "bin/pced"), ",".join(parts)]
    return subprocess.run([*command, *graphs], cwd=scratch).returncode


def run_sets(build: Path, scratch: Path) -> None:
    name, path = provide("Kdl", scratch).split("=", 1)
    print(f"\nHard sets on {name}", flush=True)
    subprocess.run([build / "tests/bench/sets", path], check=True)


OTHERS = {"sets": run_sets, "import": import_bench.run, "edit": edit_bench.run}
PARTS = [*SEARCHES, *OTHERS]


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    words = sys.argv[2:]
    for word in words:
        if word not in [*PARTS, *SIZES]:
            print(f"{word} is not one of: {' '.join([*PARTS, *SIZES])}", file=sys.stderr)
            return 2
    graphs = [word for word in words if word in SIZES]
    parts = [word for word in words if word in PARTS] or (SEARCHES if graphs else PARTS)
    searches = [part for part in parts if part in SEARCHES]
    with tempfile.TemporaryDirectory() as scratch:
        status = run_search(build, Path(scratch), searches, graphs or [*SIZES]) if searches else 0
        for part, run in OTHERS.items():
            if status == 0 and part in parts:
                # A folder of its own, or its daemon would start from another part's store.
                run(build, Path(tempfile.mkdtemp(dir=scratch)))
    return status


if __name__ == "__main__":
    sys.exit(main())
