"""pcectl tunnel."""

import json
import re
import subprocess

import pytest

from support.tunnels import head_end, state
from test_pcectl_lsp import table


def test_a_tunnel_is_created_listed_shown_changed_and_deleted(pced):
    router = head_end(pced)
    pced.pcectl("tunnel", "create", "a/b", "A", "10.0.0.4", "--bandwidth", "4k", "--priority",
                "4/2", "--avoid", "B", "--max-hops", "3", "--minimize", "igp", "--via", "E")
    assert router.serve() == ["+a/b AED"]
    assert table(pced.pcectl("tunnel", "list", "--origin", "configuration")) == [
        {"NAME": "a/b", "FROM": "A", "TO": "D", "TYPE": "rsvp-te", "COLOR": "-", "STATUS": "up",
         "BANDWIDTH": "4 kbit/s", "PATH": "A > E > D"}]
    for option, value, names in (("--to", "C", [f"own@{router.address}"]), ("--from", "B", []),
                                 ("--status", "up", ["a/b"])):
        reply = json.loads(pced.pcectl("--json", "tunnel", "list", option, value))
        assert [entry["name"] for entry in reply.get("ietf-te:tunnel", [])] == names
    assert re.search(r"role +primary-path\n +status +up", pced.pcectl("tunnel", "show", "a/b"))
    pced.pcectl("tunnel", "create", "a/b", "A", "D", status=1)

    pced.pcectl("tunnel", "set", "a/b", "--bandwidth", "2k")
    assert router.serve() == ["a/b AED"] and state(pced, "a/b")["hold-priority"] == 2
    pced.pcectl("tunnel", "resetup", "a/b")
    assert router.serve() == ["-a/b", "+a/b AED"]
    assert "no other path" in pced.pcectl("--json", "tunnel", "switch", "a/b", status=1)
    assert "no protecting LSP" in pced.pcectl("tunnel", "protection", "a/b", "clear", status=1)
    pced.pcectl("tunnel", "delete", "a/b")
    assert router.serve() == ["-a/b"]
    for verb in "delete", "show", "resetup":
        pced.pcectl("tunnel", verb, "a/b", status=1)


def test_a_colour_makes_a_policy_and_protect_a_standby(pced):
    router = head_end(pced)
    pced.pcectl("tunnel", "create", "t", "A", "D", "--color", "7", "--protect", "node")
    router.serve()
    assert sorted(router.lsps) == ["t", "t~protect"] and all(x.sr for x in router.lsps.values())
    assert table(pced.pcectl("tunnel", "list"))[0]["COLOR"] == "7"


@pytest.mark.parametrize("option, value", [
    ("--type", "ldp"), ("--bandwidth", "much"), ("--priority", "8"), ("--priority", "1-1"),
    ("--color", "0"), ("--via", "B,,C"), ("--via", ""), ("--max-delay", "0"), ("--protect", "all")])
def test_a_bad_option_is_named(programs, option, value):
    result = subprocess.run([programs / "pcectl", "tunnel", "create", "t", "A", "D", option, value],
                            capture_output=True, text=True)
    assert result.returncode == 2 and f"{option} {value}: expected" in result.stderr
