"""pcectl on a running daemon: path, status, the names of te/globals, and any resource."""

import json
import re
import subprocess

import pytest

from support import te
from support.tunnels import head_end
from test_pcectl_lsp import table


def run(pced, *arguments, **more):
    return subprocess.run([pced.command[0].with_name("pcectl"), *map(str, arguments)], text=True,
                          capture_output=True, env=pced.environment, timeout=120, check=False,
                          **more)


def nodes(pced, *options):
    return "".join(json.loads(pced.pcectl("path", "A", "D", "--json", *options))["nodes"])


QUESTIONS = [
    (0, "A D"), (0, "A 10.0.0.4 --sr --metric igp"), (0, "A D --paths 3 --exclude-node B"),
    (0, "A D --disjoint node --shortest-first --and A D --max-hops 2"),
    (0, "A D --bandwidth 12k --split 3"), (0, "A D --via E --bidirectional --time-limit 2s"),
    (1, "A D --bandwidth 1T --max-hops 1"), (1, "A nowhere"), (2, "A D --exclude-node nobody"),
    (2, "A D --constraint unknown"), (2, "A D --present nothing"),
]


def test_the_daemon_answers_as_a_file_does(pced):
    for status, question in QUESTIONS:
        for form in ([], ["--json"]) if status < 2 else ([],):
            live = run(pced, "path", *question.split(), *form)
            filed = run(pced, "path", *question.split(), *form, "--topology", pced.topology)
            assert (live.returncode, live.stdout) == (status, filed.stdout), (question, live.stderr)
            assert live.stderr == filed.stderr and filed.returncode == status
    assert "need --topology" in pced.pcectl("path", "A", "D", "--strict", status=2)
    assert "allows 300s" in pced.pcectl("path", "A", "D", "--time-limit", "301s", status=2)


def test_a_path_goes_by_bookings_and_link_state_and_books_nothing(pced):
    router = head_end(pced)
    assert [nodes(pced, "--bandwidth", "6k") for _ in range(2)] == ["ABD", "ABD"]
    pced.pcectl("tunnel", "create", "t", "A", "D", "--bandwidth", "6k")
    assert router.serve() == ["+t ABD"]
    assert nodes(pced, "--bandwidth", "6k") == "ACD"
    present = json.loads(pced.pcectl("path", "A", "D", "--json"))["links"]
    assert nodes(pced, "--bandwidth", "6k", "--present-bandwidth", "6k",
                 *(f"--present={link}" for link in present)) == "ABD"
    pced.pcectl("link", "down", "A", "C")
    assert nodes(pced, "--bandwidth", "6k") == "AED"


@pytest.mark.parametrize("option, complaint", [
    ({"name": "topology", "value": "x"}, "unknown option --topology"),
    ({"name": "bandwidth"}, "needs a value"), ({"name": "sr", "value": "no"}, "takes no value"),
    ({"name": "relaxed"}, "need --disjoint")])
def test_the_operation_refuses_what_pcectl_would(pced, option, complaint):
    response = pced.request("POST", "/operations/pced:compute-path", {"pced:input": {
        "path": [{"source": "A", "destination": "D", "option": [option]}]}})
    assert response.status == 400 and complaint in response.content.decode()


def test_without_a_daemon_it_says_what_to_do(pced, tmp_path):
    assert "--topology FILE" in pced.pcectl("--state-dir", tmp_path / "none", "path", "A", "D",
                                            status=2)
    assert "did you mean 'tunnel'" in pced.pcectl("tunnels", "list", status=2)
    assert "did you mean 'show'" in pced.pcectl("lsp", "shwo", status=2)
    assert "takes NAME FROM TO" in pced.pcectl("tunnel", "create", "t", status=2)
    assert "given twice" in pced.pcectl("lsp", "list", "--to", "A", "--to", "B", status=2)


class TestNames:
    @pytest.fixture
    def network(self, network):
        return network.change("AB", groups=1 << 33).change("AC", srlgs=(7,))

    def test_they_are_set_used_listed_and_deleted(self, pced):
        pced.pcectl("admin-group", "set", "red", "33")
        pced.pcectl("srlg", "set", "duct", "7")
        pced.pcectl("constraint", "set", "safe", "--exclude-any", "red", "--exclude-srlg", "duct",
                    "--bandwidth", "2k", "--priority", "4/3", "--max-hops", "3")
        assert table(pced.pcectl("admin-group", "list")) == [{"NAME": "red", "BIT": "33"}]
        assert table(pced.pcectl("constraint", "list")) == [
            {"NAME": "safe", "BANDWIDTH": "2 kbit/s", "SETUP": "4", "HOLD": "3"}]
        assert re.search(r"usage +resource-aff-exclude-any",
                         pced.pcectl("constraint", "show", "safe"))
        assert nodes(pced, "--exclude-any", "red") == "ACD"
        assert nodes(pced, "--constraint", "safe") == "AED"
        pced.pcectl("tunnel", "create", "t", "A", "D", "--exclude-any", "red")
        assert head_end(pced).serve() == ["+t ACD"]

        pced.pcectl("srlg", "set", "duct", "7", "--cost", "1000")
        assert table(pced.pcectl("srlg", "list")) == [
            {"NAME": "duct", "VALUE": "7", "COST": "1000"}]
        assert nodes(pced, "--exclude-any", "red") == "AED"
        assert nodes(pced, "--exclude-any", "red", "--srlg-cost", "duct=1") == "ACD"
        assert "in use" in pced.pcectl("srlg", "delete", "duct", status=1)
        pced.pcectl("constraint", "delete", "safe")
        pced.pcectl("srlg", "delete", "duct")
        assert pced.pcectl("srlg", "list") == "None.\n"
        assert "expected a number" in pced.pcectl("srlg", "set", "duct", "x", status=2)


def test_status(pced):
    router = head_end(pced)
    pced.pcectl("tunnel", "create", "t", "A", "D")
    pced.pcectl("link", "down", "A", "E")
    router.serve()
    status = json.loads(pced.pcectl("--json", "status"))
    assert [status[key] for key in ("nodes", "sessions", "lsps", "tunnels", "topology")] == [
        len(pced.network.nodes), 1, 2, 1, "loaded"]
    assert status["links-by-state"] == {"up": status["links"] - 2, "drained": 0, "down": 2}
    text = pced.pcectl("status")
    assert "2 down; see pcectl link list --state down\n" in text
    assert "LSPs      2: 1 right, 1 undelegated\n" in text


def test_compute_runs_a_request_from_a_file(pced):
    body = json.dumps({"ietf-te:input": {"path-compute-info": {
        "ietf-te-path-computation:path-request": [
            te.request(1, "AD"), te.request(2, "AD", te.bandwidth(10 ** 9))]}}})
    result = run(pced, "compute", "-", input=body)
    found, failed = table(result.stdout)
    assert result.returncode == 1 and failed["ROUTE"].startswith("none: ")
    assert (found["HOPS"], found["ROUTE"]) == ("2", "10.0.0.2 > 10.0.0.4")
    result = run(pced, "call", "ietf-te:tunnels-path-compute", "-", input=body)
    assert result.returncode == 0 and "path-compute-result" in result.stdout
    result = run(pced, "compute", "-", input=body.replace("request-id", "reqest-id"))
    assert result.returncode == 2 and "standard input:1" in result.stderr


def test_any_resource_is_read_and_deleted(pced):
    pced.pcectl("tunnel", "create", "a b", "A", "D", "--color", "5")
    path = "ietf-te:te/tunnels/tunnel=a b"
    assert json.loads(pced.pcectl("get", path, "--fields", "color")) == {
        "ietf-te:tunnel": [{"name": "a b", "color": 5}]}
    assert "<color>5</color>" in pced.pcectl("get", "/" + path, "--format", "xml")
    assert "summary" in pced.pcectl("get", path)
    assert "summary" not in pced.pcectl("get", path, "--datastore", "running")
    assert "pced:compute-path" in pced.pcectl("get", "/restconf/operations")
    assert pced.pcectl("delete", path).startswith("- tunnel a b\n")
    pced.pcectl("get", path, status=1)


def test_the_topology_in_force_is_shown(pced):
    pced.pcectl("link", "down", "A", "B")
    assert re.search(r"\nAB +A +B +down ", pced.pcectl("topology", "show"))
    pced.pcectl("delete", "ietf-network:networks")
    assert pced.pcectl("topology", "show").startswith("No networks; ")
