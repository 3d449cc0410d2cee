"""Who may use the HTTP interface, how often and for what; and the audit log."""

import http.client
import json
import ssl
import subprocess

import pytest

from support.certificates import Certificate
from support.waiting import PATIENCE

READER, WRITER = "reader-0123456789abcdef", "writer-0123456789abcdef"
USERS = [{"name": "rita", "token": READER},
         {"name": "walter", "token": WRITER, "role": "read-write"}]
PEERS = "/restconf/data/ietf-pcep:pcep/entity"
REOPTIMISE = "/restconf/operations/pced:reoptimize-lsps"
GROUPS = "/restconf/data/ietf-te:te/globals/named-admin-groups"
GOLD = {"ietf-te:named-admin-group": [{"name": "gold", "bit-position": 3}]}


def call(connection, method, path, token=None, body=None, **headers):
    if token:
        headers["Authorization"] = f"Bearer {token}"
    if body:
        headers["Content-Type"] = "application/yang-data+json"
    connection.request(method, path, body and json.dumps(body), headers)
    response = connection.getresponse()
    response.text = response.read().decode()
    return response


def plain(pced):
    return http.client.HTTPConnection(*pced.http, timeout=PATIENCE)


def error_of(response):
    error, = json.loads(response.text)["ietf-restconf:errors"]["error"]
    return response.status, error["error-tag"]


@pytest.fixture
def serve(prepare, network, config):
    return lambda **settings: prepare(network, *config.write(
        {name.replace("_", "-"): value for name, value in settings.items()})).start()


def test_a_read_only_user_reads_and_computes_but_changes_nothing(serve):
    pced = serve(user=USERS)
    client = plain(pced)
    for path in (PEERS, "/metrics"):
        assert call(client, "GET", path, READER).status == 200
    for method, path in [("POST", GROUPS), ("PUT", GROUPS), ("PATCH", GROUPS), ("DELETE", GROUPS),
                         ("POST", REOPTIMISE),
                         ("POST", "/restconf/operations/ietf-te:tunnels-path-compute%00")]:
        assert error_of(call(client, method, path, READER, GOLD)) == (403, "access-denied")
    compute = "/restconf/operations/ietf-te%3Atunnels-path-compute"
    assert call(client, "POST", compute, READER).status == call(client, "POST", compute,
                                                                WRITER).status
    keeping = {"ietf-te:input": {"path-compute-info": {"ietf-te-path-computation:path-request": [
        {"request-id": 1}, {"request-id": 2, "requested-state": {}}]}}}
    assert error_of(call(client, "POST", compute, READER, keeping)) == (403, "access-denied")
    assert call(client, "POST", compute, WRITER, keeping).status == 200
    assert call(client, "POST", "/restconf/operations/pced:compute-path", READER, {
        "pced:input": {"path": [{"source": "A", "destination": "D"}]}}).status == 200
    assert call(client, "POST", GROUPS, WRITER, GOLD).status == 201
    assert error_of(call(client, "GET", PEERS, READER[:-1])) == (401, "access-denied")


def test_a_reload_binds_the_connections_that_are_open(serve, config):
    pced = serve(user=USERS)
    client = plain(pced)
    assert call(client, "GET", PEERS, READER).status == 200
    config.reload(pced, {"user": [{**USERS[1], "role": "read-only"}]})
    assert call(client, "GET", PEERS, READER).status == 401
    assert call(client, "POST", GROUPS, WRITER, GOLD).status == 403


def test_the_audit_log_has_each_attempt_to_write_and_no_secret(serve, tmp_path):
    file = tmp_path / "audit"
    pced = serve(user=USERS, audit_log=file)
    client = plain(pced)
    call(client, "GET", PEERS, WRITER)
    call(client, "POST", GROUPS, WRITER, GOLD)
    call(client, "POST", GROUPS, READER, GOLD)
    call(client, "PUT", f"{PEERS}?token={READER}", pced.token, {"md5-key": "hush"})
    call(client, "DELETE", GROUPS, "guess-0123456789abcdef")
    lines = [json.loads(line) for line in file.read_text().splitlines()]
    assert [(line.get("user"), line["method"], line["path"], line["status"] // 100)
            for line in lines] == [("walter", "POST", GROUPS, 2), ("rita", "POST", GROUPS, 4),
                                   ("owner", "PUT", PEERS, 4), (None, "DELETE", GROUPS, 4)]
    assert json.loads(lines[0]["body"]) == GOLD
    assert lines[0]["client"] == "%s:%d" % client.sock.getsockname()
    for secret in (READER, WRITER, pced.token, "hush", "guess"):
        assert secret not in file.read_text() + pced.log_file.read_text()
    assert file.stat().st_mode & 0o077 == 0

    file.rename(tmp_path / "rotated")
    pced.hang_up("settings reloaded")
    call(client, "DELETE", GROUPS, WRITER)
    assert json.loads(file.read_text())["status"] == 204


@pytest.mark.parametrize("settings", [{}, {"audit_log": "/dev/full"}])
def test_without_a_file_that_takes_it_the_line_goes_to_the_log(serve, settings):
    pced = serve(**settings)
    assert call(plain(pced), "POST", GROUPS, pced.token, GOLD).status == 201
    assert pced.logged("audit: ", '"user":"owner"', '"status":201')


def test_one_user_who_asks_too_often_holds_up_no_other(serve):
    pced = serve(user=[{**USERS[0], "request-rate": 2}, USERS[1]])
    client = plain(pced)
    responses = [call(client, "GET", PEERS, READER) for _ in range(50)]
    assert [response.status for response in responses[:2]] == [200, 200]
    refusal = next(response for response in responses if response.status != 200)
    assert (error_of(refusal), refusal.getheader("Retry-After")) == ((429, "resource-denied"), "1")
    assert {call(client, "GET", PEERS, WRITER).status for _ in range(50)} == {200}


def test_a_body_may_be_no_larger_than_is_configured(serve):
    pced = serve(restconf_max_body=1024)
    groups = [{"name": f"group{n}", "bit-position": n} for n in range(40)]
    body = {"ietf-te:named-admin-groups": {"named-admin-group": groups}}
    assert error_of(call(plain(pced), "PUT", GROUPS, pced.token, body)) == (413, "too-big")
    del groups[5:]
    assert call(plain(pced), "PUT", GROUPS, pced.token, body).status in (201, 204)


def test_a_certificate_stands_for_a_user(serve, config, tmp_path):
    authority = Certificate(tmp_path, "ca")
    server = authority.issue("pced", "IP:127.0.0.1")
    controller, stranger = authority.issue("c", "DNS:controller.example"), authority.issue("s")
    pinned = Certificate(tmp_path, "pinned")
    forged = Certificate(tmp_path, "forged", "DNS:controller.example")
    settings = {"restconf-cert": server.file, "restconf-key": server.key,
                "restconf-ca": authority.file, "user": [
                    {"name": "c", "certificate-name": "controller.example", "role": "read-write"},
                    {"name": "p", "fingerprint": pinned.fingerprint}]}
    pced = serve(**settings)

    def connect(own):
        context = ssl.create_default_context(cafile=authority.file)
        if own:
            context.load_cert_chain(own.file, own.key)
        return http.client.HTTPSConnection(*pced.http, timeout=PATIENCE, context=context)

    lasting = connect(controller)
    assert call(lasting, "POST", GROUPS, body=GOLD).status == 201
    assert call(lasting, "POST", REOPTIMISE, Origin="https://other.example").status == 401
    assert call(connect(pinned), "GET", PEERS).status == 200
    assert call(connect(pinned), "DELETE", GROUPS).status == 403
    assert "no user's certificate-name" in call(connect(stranger), "GET", PEERS).text
    assert "not trusted" in call(connect(forged), "GET", PEERS).text
    assert call(connect(None), "GET", PEERS).status == 401
    assert call(connect(None), "GET", PEERS, pced.token).status == 200

    config.reload(pced, {**settings, "restconf-crl": authority.revoke(controller)})
    assert "revoked" in call(lasting, "GET", PEERS).text


@pytest.mark.parametrize("users, blamed", [
    ([{"name": "a"}], "give the user a token"),
    ([{"name": "a", "token": "hush"}], "16 to 255"),
    ([{"name": "owner", "token": READER}], "kept for"),
    ([{"name": "a", "token": READER}, {"name": "b", "token": READER}], "credential of the user a"),
    ([{"name": "a", "certificate-name": "a.example"}], "--restconf-ca"),
    ([{"name": "a", "fingerprint": "12"}], "SHA-256"),
])
def test_an_unfit_user_is_refused_without_showing_the_token(programs, config, users, blamed):
    run = subprocess.run([programs / "pced", "--check", *config.write({"user": users})],
                         capture_output=True, text=True, timeout=PATIENCE)
    assert run.returncode == 2 and blamed in run.stderr
    assert "hush" not in run.stderr and READER not in run.stderr
