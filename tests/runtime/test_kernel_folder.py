import os
import re
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import pytest

from msm_core.engine.search import compiling
from msm_core.runtime import kernel_folder
from msm_core.runtime.kernel_folder import PACKAGE, Entry, Folder
from msm_core.runtime.threads import bare
from msm_core.warmup import compile_kernels
from msm_ui.shell import warmup


@pytest.fixture
def source(tmp_path):
    (file := tmp_path / "package" / "module.py").parent.mkdir()
    file.write_text("first")
    return file


@pytest.fixture
def folder(tmp_path, source):
    return Folder(tmp_path / "msm-kernels-own", source.parent)


def move_in_time(path, seconds):
    os.utime(path, (time.time() + seconds,) * 2)


@pytest.mark.parametrize("change", [lambda file: file.write_text("second"), os.remove])
def test_a_kernel_goes_once_its_source_has_changed(folder, source, change):
    entry, unrelated = Entry("a", "", "1", [source]), Entry("b", "", "1", [])
    for each in (entry, unrelated):
        folder.write(each, b"code\n")
    source.touch()
    folder.clear_old()
    assert folder.read(entry) == b"code\n"
    change(source)
    folder.clear_old()
    assert (folder.read(entry), folder.read(unrelated)) == (None, b"code\n")


def test_another_version_at_the_same_path_keeps_its_kernels(folder, source):
    """Two containers share a folder. The other one compiled after this one was installed."""
    theirs, ours = (Entry("a", "", key, [source]) for key in "12")
    folder.write(theirs, b"theirs")
    source.write_text("second")
    move_in_time(folder.path / theirs.file_name(), 60)
    folder.clear_old()
    folder.write(ours, b"ours")
    assert (folder.read(theirs), folder.read(ours)) == (b"theirs", b"ours")


def test_only_long_unused_folders_and_drafts_go(folder, tmp_path):
    folders = [tmp_path / name for name in ("msm-kernels-old", "msm-kernels-new", "foreign")]
    drafts = [folder.path / "old.part", folder.path / "new.part"]
    for path in (folder.path, *folders):
        path.mkdir()
    for path in drafts:
        path.touch()
    for path in (folder.path, folders[0], folders[2], drafts[0]):
        move_in_time(path, -2 * kernel_folder.UNUSED_SECONDS)
    folder.clear_old()
    assert [path.exists() for path in (*folders, *drafts)] == [False, True, True, False, True]


def test_a_folder_that_stops_taking_files_is_reported_once(folder, caplog):
    folder.path.touch()
    for name in "ab":
        folder.write(Entry(name, "", "1", []), b"code")
    [message] = caplog.messages
    assert f"{folder.path} cannot be written" in message


def test_a_damaged_kernel_is_compiled_again(folder, monkeypatch):
    def compilations():
        double = bare(lambda x: 2 * x)
        assert double(4) == 8
        return len(double.stats.cache_misses)

    monkeypatch.setattr(kernel_folder, "current", lambda: folder)
    assert compilations() == 1
    [file] = folder.path.iterdir()
    file.write_bytes(file.read_bytes()[:-100])
    assert [compilations(), compilations()] == [1, 0]


@pytest.fixture
def started(monkeypatch, folder):
    """The modules that are run in a second process."""
    modules = []

    def start(module, *_):
        modules.append(module)
        return subprocess.Popen([sys.executable, "-S", "-c", ""])

    monkeypatch.setattr(compiling, "second_process", start)
    monkeypatch.setattr(compiling, "thread_count", lambda: 2)
    monkeypatch.setattr(kernel_folder, "current", lambda: folder)
    return modules


def test_the_dashboard_compiles_only_for_a_cache_that_is_not_full(
    folder, source, started, monkeypatch
):
    def starts():
        monkeypatch.setattr(warmup, "_started", threading.Lock())
        monkeypatch.setattr(warmup, "_processes", [])
        started.clear()
        warmup.start()
        return bool(started)

    monkeypatch.setitem(sys.modules, "module", SimpleNamespace(__file__=str(source)))
    folder.write(entry := Entry("a", "", "1", []), b"code")
    assert starts()
    for change in (lambda: source.write_text("second"), (folder.path / entry.file_name()).unlink):
        folder.mark_full()
        assert not starts()
        change()
        assert starts()
    monkeypatch.setattr(kernel_folder, "current", lambda: None)
    assert not starts()


def test_a_solve_compiles_beside_itself_only_what_a_cache_lacks(folder, started, monkeypatch):
    def starts():
        started.clear()
        with compiling.compiling_swaps(graded=False):
            return bool(started)

    assert starts()
    folder.write(Entry("tabu.tabu", "", "1", []), b"code")
    assert not starts()
    monkeypatch.setattr(kernel_folder, "current", lambda: None)
    assert not starts()


def test_no_kernel_goes_around_the_cache():
    """A key cannot see an implementation that `overload` registers."""
    direct = re.compile(r"numba.*\b(n?jit|(gu)?vectorize|cfunc|overload\w*)\b")
    users = [file.name for file in PACKAGE.rglob("*.py") if direct.search(file.read_text("utf-8"))]
    assert users == ["threads.py"]


@pytest.mark.slow
def test_a_second_process_finds_every_kernel():
    compile_kernels()
    program = (
        "from numba.core import event; from msm_core.warmup import compile_kernels\n"
        "with event.install_recorder('numba:compile') as compiled: compile_kernels()\n"
        "print([each.data['dispatcher'] for _, each in compiled.buffer])"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=PACKAGE.parent)
    assert printed.strip() == b"[]"
