"""Completion, through the shells' own scripts."""

import os
import re
import shutil
import subprocess

import pytest

from support.tunnels import head_end

BASH = r'''source "$1"; COMP_LINE=$2 COMP_POINT=${#2}
compopt() { echo "(files)"; }
_pcectl pcectl "$3"; printf '%s\n' "${COMPREPLY[@]}"'''


@pytest.fixture
def shell(pced, source, programs):
    def shell(*command):
        path = f"{programs}{os.pathsep}{os.environ['PATH']}"
        return subprocess.check_output(command, env=pced.environment | {"PATH": path}, text=True,
                                       cwd=source / "pced/ctl/completion", timeout=60)
    return shell


@pytest.fixture
def bash(shell):
    def bash(line):
        word = re.split(r"(?<!\\) |[=:]", line)[-1]
        offers = shell("bash", "-c", BASH, "bash", "./pcectl", "pcectl " + line, word)
        return sorted(offers.strip().splitlines())
    return bash


def test_commands_options_and_values(bash):
    assert bash("tu") == ["tunnel"]
    assert bash("--json tunnel s") == ["set", "show", "switch"]
    assert bash("topology con") == ["convert"]
    assert bash("topology convert --to ") == ["cbor", "json", "xml"]
    assert bash("apply --d") == ["--dry-run"]
    assert bash("path A D --max-h") == ["--max-hops"]
    assert bash("path A D --disjoint=link,s") == ["link,srlg"]
    assert bash("lsp list --status v") == ["violating"]
    assert bash("tunnel protection t cl") == ["clear", "clear-freeze", "clear-lockout-of-normal"]
    assert bash("get pced:s") == ["status"]
    assert bash("apply ") == bash("topology check a ") == bash("--state-dir ") == ["(files)"]
    assert bash("nonsense ") == bash("status ") == []


def test_names_come_from_the_daemon(pced, bash, tmp_path):
    router = head_end(pced)
    pced.pcectl("tunnel", "create", "west $(id)", "A", "D")
    pced.pcectl("srlg", "set", "duct", "7")
    router.serve()
    quoted = [r"west\ \$\(id\)"]
    assert bash("tunnel show w") == bash(r"lsp history west\ ") == quoted
    assert bash("peer reset ") == [router.address]
    assert bash("tunnel create t ") == bash("path A D --and ") == sorted(pced.network.nodes)
    assert bash("path A D --exclude-srlg ") == ["duct"]
    assert bash(f"--state-dir {tmp_path}/none tunnel show ") == []


def test_help_and_completion_know_the_same(pced):
    def offers(*words):
        return run(*words).stdout.split()

    def run(*words):
        return subprocess.run([pced.command[0].with_name("pcectl"), "--complete", *words],
                              text=True, capture_output=True, env=pced.environment, check=False)

    for command in offers(""):
        text = pced.pcectl(command, "--help")
        verbs = [verb for verb in offers(command, "")
                 if re.search(rf"(?m)({command} |^  ){verb}\b", text)]
        for words in [[command, verb] for verb in verbs] or [[command]]:
            text = pced.pcectl(*words, "--help")
            missing = [each for each in offers(*words, "--") if each not in text]
            assert set(missing) <= {"--help", "--json"}, words


@pytest.mark.skipif(not shutil.which("fish"), reason="fish is not installed")
def test_fish(shell):
    offers = shell("fish", "--no-config", "-c", "source pcectl.fish; complete -C 'pcectl path A D"
                   " --via D'; complete -C 'pcectl apply pcectl.f'")
    assert offers.split() == ["D", "pcectl.fish"]
