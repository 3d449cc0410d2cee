"""./bootstrap, on an imitation of Debian whose tools note how they were called; and its demo."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from frrlab_namespace import Namespace, unshare_options, wait_for

REAL_TOOLS = "cat chmod find flock grep ln mkdir mv nproc readlink realpath rm sh tail tee touch"
FAKE_TOOLS = {
    "id": 'echo "${USER_ID:-0}"',
    "sudo": 'exec "$@"',
    "update-rc.d": "",
    "dpkg-query": """
        for package in $(grep -oE '[a-z][a-z0-9+-]+' "$SOURCE/bootstrap"); do
            case " $MISSING " in
            *" $package "*) echo "config-files $package" ;;
            *) echo "installed $package" ;;
            esac
        done""",
    "apt-get": """
        cd "$DPKG_ROOT"
        case " $* " in *" update "*) touch lists; exit ;; esac
        [ -e lists ] || exit 100
        usr/sbin/policy-rc.d frr start
        [ $? = 101 ] || touch started
        ln -s /lib/frr.service etc/systemd/system/multi-user.target.wants/frr.service
        ln -s ../init.d/frr etc/rc2.d/S01frr
        [ -z "$APT_ERROR" ] || { echo "$APT_ERROR"; exit 100; }""",
    "autoreconf": 'touch "$SOURCE/Makefile.in"',
    "make": 'case " $* " in *" check "*) eval "$CHECK" ;; *) echo compiling ;; esac',
}


def write_script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\necho "${{0##*/}} $*" >>"$DPKG_ROOT/calls"\n{body}\n')
    path.chmod(0o755)


class Machine:
    def __init__(self, root, bootstrap):
        self.root, self.source = root, root / "a checkout"
        self.policy = root / "usr/sbin/policy-rc.d"
        self.wanted = root / "etc/systemd/system/multi-user.target.wants"
        for directory in self.wanted, self.policy.parent, root / "etc/rc2.d", root / "var/lib/dpkg":
            directory.mkdir(parents=True)
        for name in "calls", "var/lib/dpkg/status":
            (root / name).touch()
        for name, body in FAKE_TOOLS.items():
            write_script(root / "bin" / name, body)
        for name in REAL_TOOLS.split():
            (root / "bin" / name).symlink_to(shutil.which(name))
        write_script(self.source / "configure",
                     'echo "abs_builddir = $PWD" >Makefile; touch config.status')
        write_script(self.source / "build/bin/pced", 'printf "%s\\n" "$PWD" "$@"; exit 7')
        shutil.copy(bootstrap, self.source)

    def bootstrap(self, *arguments, **settings):
        environment = dict(PATH=self.root / "bin", DPKG_ROOT=self.root, SOURCE=self.source)
        return subprocess.run([self.source / "bootstrap", *arguments], cwd=self.root,
                              env=environment | settings, capture_output=True, text=True)

    def calls(self, tool):
        lines = (self.root / "calls").read_text().splitlines()
        return [line for line in lines if line.startswith(f"{tool} ")]


@pytest.fixture
def machine(tmp_path, source):
    return Machine(tmp_path, source / "bootstrap")


def test_installs_nothing_that_is_there_or_not_needed(machine):
    assert machine.bootstrap(MISSING="frr tshark g++", USER_ID="1000").returncode == 0
    assert machine.calls("apt-get") == machine.calls("sudo") == []


@pytest.mark.parametrize("command, expected", [
    ([], "make"), (["check"], "make frr"), (["frr"], "make frr"), (["bench"], "make g++"),
])
def test_installs_and_names_what_the_command_lacks(machine, command, expected):
    result = machine.bootstrap(*command, MISSING="make frr g++")
    assert f"installing {expected}\n" in result.stderr
    assert machine.calls("apt-get")[-1].endswith(f" install {expected}")
    assert "--no-install-recommends" in machine.calls("apt-get")[-1]


@pytest.mark.parametrize("has_lists", [False, True])
def test_updates_the_lists_only_if_it_must(machine, has_lists):
    if has_lists:
        (machine.root / "lists").touch()
    assert machine.bootstrap(MISSING="make").returncode == 0
    assert any(call.endswith(" update") for call in machine.calls("apt-get")) != has_lists


@pytest.mark.parametrize("user, sudo_calls", [("0", 0), ("1000", 1)])
def test_uses_sudo_unless_root(machine, user, sudo_calls):
    assert machine.bootstrap(MISSING="make", USER_ID=user).returncode == 0
    assert len(machine.calls("sudo")) == sudo_calls


@pytest.mark.parametrize("tool, advice", [
    ("sudo", "as root, run: apt-get install --no-install-recommends make"),
    ("apt-get", "this is not Debian"),
])
def test_says_what_to_do_where_it_cannot_install(machine, tool, advice):
    (machine.root / "bin" / tool).unlink()
    result = machine.bootstrap(MISSING="make", USER_ID="1000")
    assert result.returncode == 2
    assert advice in result.stderr


@pytest.mark.parametrize("error", ["", "E: the disk is full"])
@pytest.mark.parametrize("has_policy", [False, True])
def test_leaves_no_service_started_or_enabled(machine, has_policy, error):
    (machine.wanted / "ssh.service").symlink_to("/lib/ssh.service")
    if has_policy:
        write_script(machine.policy, "exit 0")
    result = machine.bootstrap("check", MISSING="frr", APT_ERROR=error)

    assert result.returncode == (2 if error else 0)
    assert error in result.stderr
    assert not (machine.root / "started").exists()
    assert os.listdir(machine.wanted) == ["ssh.service"]
    assert machine.calls("update-rc.d") == ["update-rc.d frr disable"]
    policies = [path.read_text().splitlines()[-1] for path in machine.policy.parent.iterdir()]
    assert policies == (["exit 0"] if has_policy else [])


def test_configures_again_only_after_packages_change(machine):
    machine.bootstrap()
    machine.bootstrap()
    assert len(machine.calls("configure")) == 1
    os.utime(machine.source / "build/config.status", (0, 0))
    machine.bootstrap()
    assert len(machine.calls("configure")) == 2


def test_run_gives_pced_the_flags_the_directory_and_the_output(machine):
    result = machine.bootstrap("run", "--topology", "my network.json")
    assert result.stdout.splitlines() == [str(machine.root), "--topology", "my network.json"]
    assert result.returncode == 7


@pytest.mark.parametrize("script, last_line, status", [
    ("echo 5 passed, 0 failed", "5 passed, 0 failed", 0),
    ("echo 3 passed, 2 failed; echo make: Error 1 >&2; exit 2", "3 passed, 2 failed", 1),
    ("echo 3 passed, 0 failed; echo make: Error 1 >&2; exit 2", "3 passed, 1 failed", 1),
    ("echo a test does not compile >&2; exit 2", "0 passed, 1 failed", 1),
])
def test_check_closes_with_the_totals(machine, script, last_line, status):
    result = machine.bootstrap("check", CHECK=script)
    assert (result.stdout.splitlines()[-1], result.returncode) == (last_line, status)


def test_a_sanitizer_report_fails_a_run_whose_tests_pass(machine):
    script = 'echo "a leak" >"$SOURCE/build/sanitize/reports/report.1"; echo 5 passed, 0 failed'
    result = machine.bootstrap("sanitize", CHECK=script)
    assert result.returncode == 1
    assert "a leak" in result.stderr


@pytest.mark.parametrize("arguments, status", [(["--help"], 0), (["chek"], 2), (["check", "x"], 2)])
def test_help_and_bad_usage_do_nothing(machine, arguments, status):
    result = machine.bootstrap(*arguments, MISSING="make")
    assert result.returncode == status
    assert "--help" in result.stderr if status else "Usage" in result.stdout
    assert (machine.root / "calls").read_text() == ""


class Demo:
    """What ./bootstrap run starts, with the real programs, where the default ports are free."""

    def __init__(self, namespace, name, source, programs):
        self.namespace, self.name = namespace, name
        self.process = namespace.start(name, source / "interop/demo", programs,
                                       namespace.directory / "it's a demo")
        wait_for(lambda: "Ctrl-C" in self.output() or self.process.poll() is not None, "the demo")
        assert self.process.poll() is None, self.output()

    def output(self):
        return self.namespace.log(self.name)

    def paths(self, event):
        return dict(re.findall(rf"^{event} +(\S+) +(.*)$", self.output(), re.M))

    def survivors(self):
        return [process for process in Path("/proc").glob("[0-9]*")
                if is_running_in_session(process, self.process.pid)]


def is_running_in_session(process, session):
    with contextlib.suppress(OSError):
        state, _, _, its_session = (process / "stat").read_text().split(")")[-1].split()[:4]
        return state != "Z" and int(its_session) == session
    return False


@pytest.fixture
def start_demo(source, programs):
    if not unshare_options():
        pytest.skip("the default ports need a network namespace, which this user may not make")
    with Namespace() as namespace:
        yield lambda name="demo": Demo(namespace, name, source, programs)


def test_the_demo_shows_paths_and_its_suggestions_work(start_demo):
    demo = start_demo()
    assert "PCEP on 127.0.0.1:4189 and HTTP on 127.0.0.1:8189" in demo.output()
    assert len(demo.paths("path")) == 6
    assert "Paris > Lyon > Milan > Rome" in demo.paths("path")["40G"]

    alias, *commands = re.findall(r"^  (\S.*)$", demo.output(), re.M)

    def follow_next():
        return demo.namespace.run("sh", "-c", f"{alias}\n{commands.pop(0)}")

    def wait_until_moved(is_through_lyon):
        wait_for(lambda: ("Paris > Lyon" in demo.paths("moved").get("40G", "")) == is_through_lyon
                 and {"cheapest", "40G", "within-15ms"} <= set(demo.paths("moved")), "the moves")

    assert len(follow_next().splitlines()) > 6 and "no-submarine" in follow_next()
    follow_next()
    wait_until_moved(is_through_lyon=False)
    assert "Paris-Lyon" in follow_next()
    follow_next()
    follow_next()
    wait_until_moved(is_through_lyon=True)
    follow_next()
    wait_for(lambda: re.search(r"^\w+ +gold +.*London > .* > Rome", demo.output(), re.M), "gold")
    assert re.search(r"gold +London +Rome +sr-mpls +42", follow_next())
    follow_next()
    wait_for(lambda: re.search(r"^deleted +gold", demo.output(), re.M), "the deletion")
    assert re.match(r"Lisbon > .* > Helsinki", follow_next())
    assert "within-15ms" in follow_next() and not commands


def test_a_second_demo_takes_other_ports_and_files(start_demo):
    first, second = start_demo("first"), start_demo("second")
    assert "is taken" in second.output()
    assert len(second.paths("path")) == 6
    assert len({re.search(r"Its network is .*", demo.output())[0] for demo in (first, second)}) == 2


@pytest.mark.parametrize("send, number", [
    pytest.param(os.killpg, signal.SIGINT, id="ctrl-c"),
    pytest.param(os.kill, signal.SIGTERM, id="sigterm"),
    pytest.param(os.kill, signal.SIGKILL, id="sigkill"),
])
def test_the_demo_takes_everything_with_it(start_demo, send, number):
    demo = start_demo()
    assert len(demo.survivors()) >= 3
    send(demo.process.pid, number)
    assert demo.process.wait(30) == (-number if number == signal.SIGKILL else 0)
    wait_for(lambda: not demo.survivors(), "the demo's processes to end")
