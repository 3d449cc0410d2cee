"""pcectl backup and restore, on a store that Python makes by the documented format."""

import contextlib
import fcntl
import json
import os
import sqlite3
import subprocess
import zlib

import pytest


def make_store(path, version=1, notes=3):
    records = {b"!format": bytes([0xA1, 0, version])}
    records.update({b"notes/%d" % n: bytes([0xA1, 0, n]) for n in range(notes)})
    with contextlib.closing(sqlite3.connect(path)) as db, db:
        db.executescript(f"""
            PRAGMA application_id = {int.from_bytes(b"pced", "big")};
            PRAGMA user_version = 1;
            CREATE TABLE records (key BLOB PRIMARY KEY, record BLOB, sum INTEGER) WITHOUT ROWID;
            CREATE TABLE commits (count INTEGER);
            INSERT INTO commits VALUES (1);""")
        db.executemany("INSERT INTO records VALUES (?, ?, ?)",
                       [(key, record, zlib.crc32(key + record, len(key)))
                        for key, record in records.items()])
    return records


def records_in(path):
    with contextlib.closing(sqlite3.connect(path)) as db:
        return dict(db.execute("SELECT key, record FROM records"))


@pytest.fixture
def ctl(programs, tmp_path):
    def run(*arguments):
        done = subprocess.run([programs / "pcectl", *arguments], capture_output=True, text=True,
                              cwd=tmp_path, timeout=60)
        return done.returncode, done.stdout + done.stderr
    return run


def test_restore_then_backup_gives_the_records_back(ctl, tmp_path):
    first, second = make_store(tmp_path / "first"), make_store(tmp_path / ":memory:", notes=1)
    assert ctl("restore", "--state-dir", "a/state", "first") == (
        0, "3 records restored from first\n")
    assert ctl("backup", "file:copy", "--state-dir", "a/state") == (
        0, "3 records saved in file:copy\n")
    assert records_in(tmp_path / "file:copy") == first
    assert (tmp_path / "file:copy").stat().st_mode & 0o777 == 0o600

    status, text = ctl("--json", "restore", "--state-dir", "a/state", ":memory:")
    summary = json.loads(text)
    assert (status, summary["records"], summary["format"]) == (0, 1, 1)
    assert records_in(tmp_path / "a/state/store.db") == second
    assert records_in(tmp_path / summary["set_aside"] / "store.db") == first
    assert sorted(os.listdir(tmp_path)) == [":memory:", "a", "file:copy", "first"]


@pytest.mark.parametrize("arguments, complaint", [
    (["restore", "absent"], "absent: No such file"),
    (["restore", "empty"], "empty is empty"),
    (["restore", "text"], "text is damaged (file is not a database)"),
    (["restore", "newer"], "newer has format 23"),
    (["restore", "state"], "is not a file"),
    (["restore"], "takes one file"),
    (["backup", "a", "b"], "takes one file"),
    (["backup", "absent/copy"], "cannot write absent/copy: No such file"),
    (["backup", "state"], "not a regular file"),
    (["backup", "state/store.db"], "part of the store itself"),
    (["backup", "copy", "--state-dir", "elsewhere"], "elsewhere/store.db: No such file"),
])
def test_a_refusal_names_its_cause_and_changes_nothing(ctl, tmp_path, arguments, complaint):
    (tmp_path / "state").mkdir()
    records = make_store(tmp_path / "state/store.db")
    make_store(tmp_path / "newer", version=23)
    (tmp_path / "empty").touch()
    (tmp_path / "text").write_text("no database\n" * 100)
    before = sorted(tmp_path.rglob("*"))
    status, text = ctl(arguments[0], "--state-dir", "state", *arguments[1:])
    assert status == 2 and complaint in text
    assert sorted(tmp_path.rglob("*")) == before
    assert records_in(tmp_path / "state/store.db") == records


def test_only_a_restore_needs_the_directory_to_itself(ctl, tmp_path):
    make_store(tmp_path / "store.db")
    lock = os.open(tmp_path, os.O_RDONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert ctl("backup", "--state-dir", ".", "copy")[0] == 0
        status, text = ctl("restore", "--state-dir", ".", "copy")
        assert status == 2 and "in use by a running pced" in text
    finally:
        os.close(lock)
