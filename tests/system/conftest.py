"""Where the programs and the optional reference data are, and daemons to test."""

import os
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support")

from support.configuration import Configuration  # noqa: E402
from support.daemon import Daemon  # noqa: E402
from support.network import three_ways  # noqa: E402
from support.pcectl import Topology  # noqa: E402

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PCED_BUILD", SOURCE / "build"))


def pytest_collection_modifyitems(items):
    """PCED_ONE_IN=N keeps the first test of each file, and every Nth after it."""
    share = int(os.environ.get("PCED_ONE_IN", 1))
    items[:] = [item for _, in_file in groupby(items, lambda item: item.path)
                for item in list(in_file)[::share]]


@pytest.fixture(scope="session")
def source():
    return SOURCE


@pytest.fixture(scope="session")
def programs():
    """The folder that holds pced, pcectl and pceptest."""
    return BUILD / "bin"


@pytest.fixture(scope="session")
def shared():
    """The reference data beside the checkout; tests that need it skip without it."""
    path = SOURCE.parent / "shared"
    if not path.is_dir():
        pytest.skip("../shared is absent")
    return path


@pytest.fixture
def topology(programs, tmp_path):
    """Runs the commands of pcectl topology."""
    return Topology(programs / "pcectl", tmp_path)


@pytest.fixture
def prepare(programs, tmp_path_factory):
    """Makes daemons that are not yet started.  Each must exit cleanly when the test ends."""
    with ExitStack() as cleanup:
        def make(network, *flags, **addresses):
            daemon = Daemon(programs / "pced", tmp_path_factory.mktemp("pced"), network, flags,
                            **addresses)
            cleanup.callback(daemon.finish)
            return daemon

        yield make


@pytest.fixture
def config(tmp_path):
    return Configuration(tmp_path / "pced.json")


@pytest.fixture
def network():
    return three_ways()


@pytest.fixture
def start(prepare, network):
    """Starts a daemon with the given flags, on `network` as it then is or on another."""
    return lambda *flags, on=network, **addresses: prepare(on, *flags, **addresses).start()


@pytest.fixture
def pced(start):
    return start()


@pytest.fixture
def start_loading(prepare):
    """Starts a daemon whose first load lasts until the test writes the file."""
    def start(*flags):
        daemon = prepare(None, *flags)
        os.mkfifo(daemon.topology)
        return daemon.start()

    return start
