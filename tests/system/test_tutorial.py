"""The manual's files and commands give the output that it shows."""

import re
import shlex
import subprocess


def commands_in(page):
    """Each command of the console blocks, with the output that follows it."""
    for block in re.findall(r"```console\n(.*?)```", page, re.DOTALL):
        for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            line, _, output = step.partition("\n")
            yield shlex.split(line), output


def output_of(programs, command, folder):
    return subprocess.run([programs / command[0], *command[1:]], cwd=folder, text=True, timeout=60,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False).stdout


def test_first_topology(programs, source, tmp_path, prepare):
    page = (source / "docs/first-topology.md").read_text()
    for name, text in re.findall(r"Save this as `(.+?)`.*?```json\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(text)
    *commands, (daemon_command, _) = commands_in(page)
    assert len(commands) > 5
    for command, shown in commands:
        assert output_of(programs, command, tmp_path) == shown, command

    # The same daemon, but on free ports.
    assert daemon_command[:-1] == ["pced", "--topology"]
    pced = prepare(None)
    pced.topology.write_text((tmp_path / daemon_command[-1]).read_text())
    pced.start().wait_for_log(re.search(r"logs `(.+?)`", page)[1])
    assert not pced.logged("warning")


def test_reference(programs, source):
    on_files = (source / "docs/pcectl.md").read_text().partition("\n## topology\n")[2]
    (command, shown), = commands_in(on_files)
    assert output_of(programs, command, source) == shown
