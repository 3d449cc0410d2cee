"""TCP-MD5 (RFC 2385).  A wrong key gets no answer at all, so the kernel's counters are asked."""

import select
import socket
import struct
from pathlib import Path

import pytest

from support.router import capabilities
from support.waiting import PATIENCE, wait_until

TCP_MD5SIG = 14
PEER, KEY = "127.0.0.77", "s3cret-key"


def sign(connection, remote, key):
    address = struct.pack("H2x4s", socket.AF_INET, socket.inet_aton(remote))
    connection.setsockopt(socket.IPPROTO_TCP, TCP_MD5SIG,
                          struct.pack("128s2xH4x80s", address, len(key), key.encode()))


@pytest.fixture(autouse=True)
def kernel():
    with socket.socket() as probe:
        try:
            sign(probe, PEER, KEY)
        except OSError:
            pytest.skip("this kernel lacks TCP-MD5")


def drops():
    names, values = Path("/proc/net/netstat").read_text().splitlines()[:2]
    return sum(int(value) for name, value in zip(names.split(), values.split())
               if name.startswith("TCPMD5"))


def call(pced, key, source=PEER):
    """A session, or None if the kernel dropped the SYN."""
    connection, before = socket.socket(), drops()
    connection.bind((source, 0))
    if key:
        sign(connection, "127.0.0.1", key)
    connection.setblocking(False)
    connection.connect_ex(("127.0.0.1", pced.pcep[0][1]))

    def is_connected():
        return bool(select.select([], [connection], [], 0)[1])

    wait_until(lambda: is_connected() or drops() > before, "the SYN's fate")
    if not is_connected():
        return connection.close()
    connection.settimeout(PATIENCE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket, "create_connection", lambda *_: connection)
        return pced.connect(source).open(capabilities(False))


def test_only_the_right_key_gets_a_session(start, config):
    auth = {"crypto-algorithm": "ietf-key-chain:md5", "keystring": KEY}
    pced = start("--log-level=debug", *config.write(peers={PEER: {"auth": auth}}))
    assert not call(pced, "wrong") and not call(pced, None)
    assert call(pced, KEY).ask("A", "D").path and call(pced, None, "127.0.0.78")
    assert not pced.logged(KEY)


@pytest.mark.parametrize("listen", ["127.0.0.1:0", "[::ffff:127.0.0.1]:0"])
def test_the_longest_prefix_gives_the_key(start, config, listen):
    settings = {"peer-defaults": {"md5-key": "default"},
                "peer-group": [{"prefix": "127.1.0.0/16", "md5-key": "group"}]}
    pced = start(*config.write(settings, {"127.1.0.1": {"pced:md5-key": "own"}}), listen=[listen])
    for source, right in {"127.1.0.1": "own", "127.1.0.2": "group", PEER: "default"}.items():
        assert [key for key in ("own", "group", "default") if call(pced, key, source)] == [right]


def test_a_reload_adds_changes_and_removes_a_key_without_ending_sessions(start, config):
    group = {"prefix": "127.0.0.0/24"}
    pced = start(*config.write())
    unsigned = call(pced, None, "127.0.0.10")
    config.reload(pced, {"peer-group": [{**group, "md5-key": KEY}]})
    signed = call(pced, KEY)
    assert not call(pced, None, "127.0.0.11")
    config.reload(pced, {"peer-group": [{**group, "md5-key": "next"}]})
    sign(signed.socket, "127.0.0.1", "next")
    assert not call(pced, KEY, "127.0.0.11") and call(pced, "next", "127.0.0.11")
    config.reload(pced)
    assert call(pced, None, "127.0.0.12")
    assert signed.ask("A", "D").path and unsigned.ask("A", "D").path


def test_a_connection_that_pced_opens_is_signed(start, config):
    with socket.create_server((PEER, 0)) as server:
        sign(server, "127.0.0.1", KEY)
        server.settimeout(PATIENCE)
        start(*config.write(peers={PEER: {"pced:md5-key": KEY,
                                          "pced:connect-to-port": server.getsockname()[1]}}))
        with server.accept()[0] as connection:
            assert connection.recv(2) == b"\x20\x01"
