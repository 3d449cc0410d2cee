"""PCEPS (RFC 8253) in both roles, against Python's ssl."""

import shutil
import socket
import ssl
from contextlib import suppress
from types import SimpleNamespace

import pytest

from support import wire
from support.certificates import STARTTLS, Certificate, context, start_tls
from support.router import Lsp, Router, capabilities
from support.waiting import PATIENCE
from support.wire import Class, Object, Type

PEER = "127.0.0.77"


@pytest.fixture(scope="module")
def pki(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pki")
    ca = Certificate(folder, "ca")
    return SimpleNamespace(
        ca=ca, pce=ca.issue("pce", "DNS:pce.example,IP:127.0.0.1"),
        next_pce=ca.issue("next-pce", "DNS:pce.example"),
        r1=ca.issue("r1", f"DNS:r1.example,IP:{PEER}"), r2=ca.issue("r2.example"),
        stranger=Certificate(folder, "stranger", f"DNS:r1.example,IP:{PEER}"))


@pytest.fixture
def own(pki):
    return {"tls-cert": pki.pce.file, "tls-key": pki.pce.key, "tls-ca": pki.ca.file}


@pytest.fixture
def secure(start, config, own):
    """Starts a daemon with a certificate, and these settings for PEER."""
    return lambda **tls: start(*config.write(own, {PEER: {"pced:tls": {
        name.replace("_", "-"): value for name, value in tls.items()}}}))


def session(pced, pki, certificate, source=PEER):
    return start_tls(pced.connect(source), context(certificate, pki.ca)).open(capabilities())


def refusal(pced, pki, certificate):
    """The log's line.  The router must get no PCEP message."""
    count = len(pced.logged("TLS failed"))
    with pytest.raises(ssl.SSLError, match="ALERT"):
        start_tls(pced.connect(PEER), context(certificate, pki.ca)).read()
    return pced.wait_for_log("TLS failed", count=count + 1)[-1]


def errors(router):
    return [message.error for message in router.last_words() if message.type == Type.PCERR]


def test_a_session_carries_requests_reports_and_updates(secure, pki, network):
    pced = secure()
    lsp = Lsp(1, network.hops("ABD"))
    router = session(pced, pki, pki.r1).sync(lsp)
    assert router.socket.version() == "TLSv1.3"
    pced.network.remove("AB")
    pced.reload()
    assert router.obey(lsp) == network.hops("ACD")
    pced.process.terminate()
    assert router.last_words()[-1].type == Type.CLOSE


def test_tls_1_2_has_the_suite_that_the_rfc_demands(secure, pki):
    tls = context(pki.r1, pki.ca)
    tls.maximum_version = ssl.TLSVersion.TLSv1_2
    tls.set_ciphers("ECDHE-ECDSA-AES128-GCM-SHA256")
    assert start_tls(secure().connect(), tls).open(capabilities(False)).ask("A", "D").path


def test_replies_survive_a_full_socket(start, config, own, pki):
    pced = start(*config.write({**own, "peer-defaults": {"limits": {"unsent-bytes": 64 << 20}}}))
    router = start_tls(pced.connect(), context(pki.r1, pki.ca)).open(capabilities(False))
    echoed = Object(200, bytes(range(240)) * 250, mandatory=False)
    numbers = [router.request("A", "D", echoed) for _ in range(200)]
    assert all(router.answer(number).one(200).body == echoed.body for number in numbers)


def test_a_wrong_certificate_is_refused_and_displaces_no_session(secure, pki):
    pced = secure()
    router = session(pced, pki, pki.r1).sync()
    line = refusal(pced, pki, pki.stranger)
    assert "not trusted" in line and pki.stranger.fingerprint.upper() in line
    assert "did not return a certificate" in refusal(pced, pki, None)
    router.barrier()


def test_a_revoked_certificate_is_refused(start, config, own, pki):
    pced = start(*config.write({**own, "tls-crl": pki.ca.revoke(pki.r2)}))
    assert "revoked" in refusal(pced, pki, pki.r2)
    session(pced, pki, pki.r1)


def test_an_expired_certificate_is_refused_and_counted(secure, pki):
    pced = secure()
    assert "expired" in refusal(pced, pki, pki.ca.issue_expired("old"))
    peer = pced.peer(PEER)
    assert peer["ietf-pcep-stats:stats"]["sess-setup-fail"] == 1
    assert "expired" in peer["pced:last-end"]


@pytest.mark.parametrize("demand, right, wrong", [
    (dict(name="r1.example"), "r1", "r2"),
    (dict(name=PEER), "r1", "pce"),
    (dict(check_address=True), "r1", "r2"),
    (dict(name="r2.example"), "r2", "r1"),
    (dict(name="r1"), None, "r1"),
], ids=["dns", "ip", "own-address", "common-name", "alternative-names-prevail"])
def test_the_name_is_checked(secure, pki, demand, right, wrong):
    pced = secure(**demand)
    assert "lacks the name" in refusal(pced, pki, getattr(pki, wrong))
    if right:
        session(pced, pki, getattr(pki, right))


def test_a_fingerprint_takes_the_place_of_the_authority(secure, pki):
    pced = secure(fingerprint=[pki.r2.fingerprint, pki.stranger.fingerprint.replace(":", "")])
    assert "fingerprint is not among" in refusal(pced, pki, pki.r1)
    session(pced, pki, pki.stranger)


@pytest.mark.parametrize("first, answer", [
    (wire.message(Type.OPEN, wire.open_object()), [(1, 1)]),
    (wire.KEEPALIVE, [(25, 2)]),
    (bytes([0x20, 13, 0, 8, 0, 0, 0, 0]), [(25, 2)]),
    (b"\x16\x03\x01\x02\x00", [(25, 2)]),
    (wire.message(Type.PCERR, Object(Class.ERROR, bytes([0, 0, 25, 3]))), []),
], ids=["open", "keepalive", "long", "client-hello", "error"])
def test_a_strict_pce_speaks_first_and_takes_only_starttls(secure, first, answer):
    router = secure().connect()
    assert router.socket.recv(4) == STARTTLS
    router.write(first)
    assert errors(router) == answer


def test_optional_tls_answers_in_kind_with_a_warning(secure, pki):
    pced = secure(mode="optional")
    session(pced, pki, pki.r1).sync().hang_up()
    plain = pced.router(source=PEER)
    assert pced.logged("TLS is optional") and pced.logged(PEER, "goes without TLS")
    plain.write(STARTTLS)
    assert errors(plain) == [(25, 1)]


def test_a_peer_without_tls_gets_the_answer_of_rfc_5440(secure):
    router = secure(mode="off").connect(PEER)
    router.write(STARTTLS)
    assert errors(router) == [(1, 1)]


def test_certificates_are_reloaded_live_unless_they_are_bad(start, pki, tmp_path):
    file, key = shutil.copy(pki.pce.file, tmp_path), shutil.copy(pki.pce.key, tmp_path)
    pced = start("--tls-cert", file, "--tls-key", key, "--tls-ca", pki.ca.file)
    early = session(pced, pki, pki.r1).sync()

    def shown():
        return session(pced, pki, pki.r1, None).socket.getpeercert(binary_form=True)

    shutil.copy(pki.next_pce.file, file)
    assert "private key" in pced.hang_up("settings not reloaded") and shown() == pki.pce.der
    shutil.copy(pki.next_pce.key, key)
    pced.hang_up("settings reloaded")
    assert shown() == pki.next_pce.der
    early.barrier()


def test_trust_is_reloaded_live(start, config, own, pki):
    pced = start(*config.write(own))
    assert "not trusted" in refusal(pced, pki, pki.stranger)
    config.reload(pced, {**own, "tls-ca": pki.stranger.file})
    assert "not trusted" in refusal(pced, pki, pki.r1)
    session(pced, pki, pki.stranger)


class Callee:
    """A peer that waits for pced to connect."""

    def __init__(self, server, start, config, own):
        self.server, self.start, self.config, self.own = server, start, config, own
        server.settimeout(PATIENCE)

    def be_called(self, role, **tls):
        peer = {"role": role, "pced:connect-to-port": self.server.getsockname()[1], "pced:tls": tls}
        self.pced = self.start(*self.config.write(self.own, {PEER: peer}),
                               listen=["127.0.0.5:0"])
        return self.accept()

    def accept(self):
        connection, (source, _) = self.server.accept()
        assert source == "127.0.0.5"
        connection.settimeout(PATIENCE)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(socket, "create_connection", lambda *_: connection)
            return self.pced.connect(PEER, Router)


@pytest.fixture
def callee(start, config, own):
    with socket.create_server((PEER, 0)) as server:
        yield Callee(server, start, config, own)


@pytest.mark.parametrize("role", ["pce", "pcc"])
def test_pced_is_the_tls_client_of_a_pce_that_it_calls_and_the_server_of_a_pcc(callee, pki, role):
    peer = callee.be_called(role, name="r1.example")
    start_tls(peer, context(pki.r1, pki.ca, server=role == "pce")).open(capabilities(False))
    assert peer.socket.getpeercert(binary_form=True) == pki.pce.der and peer.ask("A", "D").path


@pytest.mark.parametrize("shown, words", [("stranger", "not trusted"), ("r2", "lacks the name")])
def test_as_a_client_pced_refuses_a_wrong_server_and_calls_again(callee, pki, shown, words):
    peer = callee.be_called("pce", name="r1.example")
    with pytest.raises(ssl.SSLError, match="ALERT"):
        start_tls(peer, context(getattr(pki, shown), pki.ca, server=True))
    callee.pced.wait_for_log("TLS failed", words)
    start_tls(callee.accept(), context(pki.r1, pki.ca, server=True)).open(capabilities())


def test_as_a_client_pced_trusts_a_fingerprint_alone(callee, pki):
    peer = callee.be_called("pce", fingerprint=[pki.stranger.fingerprint])
    with pytest.raises(ssl.SSLError, match="ALERT"):
        start_tls(peer, context(pki.r1, pki.ca, server=True))
    start_tls(callee.accept(), context(pki.stranger, pki.ca, server=True)).open(capabilities())


@pytest.mark.parametrize("mode, second_try", [("optional", Type.OPEN), ("strict", 13)])
def test_only_optional_tls_tries_again_in_the_clear(callee, mode, second_try):
    peer = callee.be_called("pce", mode=mode)
    assert peer.socket.recv(4) == STARTTLS
    peer.send(Type.PCERR, Object(Class.ERROR, bytes([0, 0, 25, 4])))
    with suppress(ConnectionError):
        peer.socket.shutdown(socket.SHUT_WR)
    assert callee.accept().socket.recv(4)[1] == second_try
