"""The configuration file: what it sets, what it is refused for, and its reload."""

import json
import re
import subprocess

import cbor2
import pytest

from support import wire
from support.router import capabilities
from support.wire import Class, Type

PEER = "127.0.0.77"


@pytest.fixture
def check(programs):
    return lambda *flags: subprocess.run([programs / "pced", "--check", *flags],
                                         capture_output=True, text=True, timeout=60)


def timers(pced):
    return pced.stateless().peer_open.fields("xBB")


def is_admitted(pced, source):
    return pced.connect(source).read()


@pytest.mark.parametrize("content", [
    json.dumps({"pced:settings": {"keepalive": 7}}).encode(),
    cbor2.dumps({"pced:settings": {"keepalive": 7}}),
    b'<settings xmlns="urn:pced:yang:pced"><keepalive>7</keepalive></settings>',
    b'{"keepalive": 7, /* as people write it */ }',
    b'{"ietf-pcep:pcep": {"entity": {"role": "pce", "keepalive-timer": 7}}}',
], ids=["json", "cbor", "xml", "bare", "standard"])
def test_each_form_of_the_file_sets_the_timers(start, config, content):
    config.file.write_bytes(content)
    assert timers(start("--config", config.file)) == (7, 28)


def test_a_flag_overrides_the_file_also_after_a_reload(start, config):
    pced = start("--keepalive=9", *config.write({"topology": ["absent.json"]},
                                                keepalive_timer=7, dead_timer=50))
    assert timers(pced) == (9, 50)
    config.reload(pced, keepalive_timer=5, dead_timer=60)
    assert timers(pced) == (9, 60)


def test_a_relative_name_starts_from_the_file(check, config, network):
    network.write(config.file.parent / "network.json")
    result = check(*config.write({"topology": ["network.json"]}))
    assert result.returncode == 0 and f"{len(network.nodes)} nodes" in result.stdout


def test_every_flag_has_a_leaf(programs, source):
    usage = subprocess.check_output([programs / "pced", "--help"], text=True)
    flags = set(re.findall(r"^  --([\w-]+)", usage, re.M)) - {"config", "check", "help"}
    schema = (source / "yang/modules/pced/pced-config.yang").read_text()
    assert len(flags) > 20 and flags <= set(re.findall(r"leaf(?:-list)? ([\w-]+)", schema))


def test_every_leaf_is_a_setting(source):
    schema = (source / "yang/modules/pced/pced-config.yang").read_text()
    tables = "".join((source / "pced/config" / name).read_text()
                     for name in ("settings.c", "peer_settings.c", "users.c"))
    leaves = set(re.findall(r"leaf(?:-list)? ([\w-]+) {", schema)) - {"prefix"}
    assert {leaf for leaf in leaves if f'"{leaf}"' not in tables} == set()


def md5(key, algorithm="ietf-key-chain:md5"):
    return {"auth": {"crypto-algorithm": algorithm, "keystring": key}}


@pytest.mark.parametrize("contents, words", [
    (dict(settings={"keepalve": 5}), 'pced.json:3: /pced:settings: unknown or unsupported member '
                                     '"keepalve"; did you mean "keepalive"?'),
    (dict(request_timer=5), '/ietf-pcep:pcep/entity: unknown or unsupported member "request-t'),
    (dict(settings={"acme:turbo": True}), '"acme:turbo"'),
    (dict(settings={"threads": 0}), "pced.json:3: /pced:settings/threads: expected 1 to 256"),
    (dict(settings={"hold-time": "soon"}), "/pced:settings/hold-time: expected a time"),
    (dict(settings={"keepalive": 5}, keepalive_timer=6), "keepalive-timer: this is set already"),
    (dict(settings={"te-class": ["0=0/7", "1=0/7"]}), "another TE class has that class type"),
    (dict(settings={"te-class": ["0=0/7", "0=1/7"]}), "that index is given twice"),
    (dict(settings={"tls-ca": "ca.pem"}), "--tls-cert is missing"),
    (dict(settings={"tls-cert": "absent.pem"}), "absent.pem: cannot use it as a certificate"),
    (dict(role="pcc"), "the role of pced is pce"),
    (dict(dead_timer=20), "the dead-timer must be"),
    (dict(min_keepalive_timer=9, max_keepalive_timer=8), "max-keepalive-timer is below"),
    (dict(peers={PEER: {"session-exists": True}}), '"session-exists" is state'),
    (dict(peers={PEER: {"pced:dialect": "klingon"}}), f"peer[addr='{PEER}']/pced:dialect: no d"),
    (dict(peers={PEER: {"pced:tls": {"mode": "strict"}}}), "needs pced's own certificate"),
    (dict(peers={PEER: {"pced:tls": {"name": "r1"}}}), "but TLS is off"),
    (dict(peers={PEER: {"pced:tls": {"fingerprint": ["ab:cd"]}}}), "64 hexadecimal digits"),
    (dict(peers={PEER: {"pced:head-end": ["A"]}, "::1": {"pced:head-end": ["A"]}}), "two peers"),
    (dict(peers={PEER: md5("secret", "ietf-key-chain:hmac-sha-256")}), "crypto-algorithm"),
    (dict(peers={PEER: {"auth": {"keystring": "secret"}}}), "the crypto-algorithm is missing"),
    (dict(peers={PEER: md5("secret" * 14)}), "keystring: a key has 1 to 80 bytes"),
    (dict(peers={PEER: {"pced:md5-key": "secret\x01"}}), "md5-key: bad value"),
])
def test_a_fault_is_refused_by_name_and_place(check, config, contents, words):
    result = check(*config.write(**contents))
    assert result.returncode == 2 and words in result.stderr
    assert "secret" not in result.stderr.replace("which is secret", "")


def test_a_reload_changes_settings_and_keeps_sessions(start, config, network):
    pced = start(*config.write())
    router = pced.stateless(PEER)
    config.reload(pced, {"keepalive": 5}, {PEER: {"pced:admit": False}})
    assert router.ask("A", "D").path == network.hops("ABD")
    assert timers(pced) == (5, 20) and not is_admitted(pced, PEER)


def test_a_bad_file_changes_nothing_but_the_topology_is_read(start, config, network):
    pced = start(*config.write({"keepalive": 5}))
    config.write({"keepalive": 6, "threads": 0})
    network.remove("AB")
    pced.reload()
    assert pced.logged("settings not reloaded", "threads")
    assert timers(pced) == (5, 20) and pced.stateless().ask("A", "D").path == network.hops("ACD")


def test_what_needs_a_restart_is_named_until_it_is_undone(start, config):
    pced = start(*config.write({"threads": 1}))
    for count in (1, 2):
        config.reload(pced, {"threads": 2, "keepalive": count})
        assert len(pced.logged('"threads" needs a restart')) == count
    config.reload(pced, {"threads": 1, "keepalive": 3})
    assert len(pced.logged("needs a restart")) == 2 and timers(pced) == (3, 12)


def test_each_setting_comes_from_the_longest_prefix_that_states_it(start, config):
    groups = [{"prefix": "127.1.1.0/24", "admit": False, "dialect": "standard"},
              {"prefix": "127.1.0.0/16", "admit": True}]
    pced = start(*config.write(
        {"peer-defaults": {"admit": False, "dialect": "frr"}, "peer-group": groups},
        {"127.1.1.9": {"description": "listed, and so admitted"}}))
    assert not is_admitted(pced, "127.2.0.1") and not is_admitted(pced, "127.1.1.1")
    for source, dialect in (("127.1.2.1", "frr"), ("127.1.1.9", "standard")):
        pced.stateless(source)
        pced.wait_for_log(source, f"{dialect} dialect")


def test_a_keepalive_out_of_bounds_is_negotiated_unless_that_is_off(start, config):
    pced = start(*config.write(min_keepalive_timer=10))

    def answer():
        router = pced.connect()
        router.send(Type.OPEN, wire.open_object(capabilities(), keepalive=1))
        router.expect(Type.OPEN)
        return router.expect(Type.PCERR)

    assert answer().one(Class.OPEN).fields("xB") == (10,)
    config.reload(pced, min_keepalive_timer=10, allow_negotiation=False)
    assert answer().error == (1, 3)


def test_sessions_beyond_the_limit_are_refused(start, config):
    pced = start(*config.write(max_sessions=1))
    first = pced.stateless()
    first.barrier()
    assert not is_admitted(pced, PEER) and pced.wait_for_log(PEER, "max-sessions")
    first.hang_up()
    assert is_admitted(pced, PEER)


def test_requests_beyond_a_peers_rate_wait_and_hold_up_nobody(start, config):
    pced = start(*config.write(peers={PEER: {"pced:limits": {"request-rate": 1}}}))
    eager = pced.stateless(PEER)
    numbers = [eager.request("A", "D") for _ in range(500)]
    assert all(eager.answer(number).path for number in numbers[:3])
    assert pced.stateless().ask("A", "D").path
    eager.socket.setblocking(False)
    with pytest.raises(BlockingIOError):
        eager.answer(numbers[100])
    eager.socket.settimeout(30)
    config.reload(pced)
    assert eager.answer(numbers[-1]).path
