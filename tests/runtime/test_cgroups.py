"""Memory and thread counts under caps, on copies of the files that Linux shows."""

import os

import pytest

from msm_core.runtime import cgroups, memory, threads

DISK = "25 1 8:1 / / rw shared:1 - ext4 /dev/sda1 rw\n"
V2 = "30 25 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
V1 = (
    "33 25 0:30 {0} /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
    "34 25 0:31 {0} /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
    "36 25 0:33 {0} /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"
    "42 25 0:39 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"
)
V1_GROUPS = "4:memory:/job/step\n3:cpuset:/\n2:cpu,cpuacct:/job/step\n0::/\n"


def v2(folder, cap, quota):
    stat = "anon 150\nactive_file 20\ninactive_file 30"
    files = {"memory.max": cap, "memory.current": 200, "memory.stat": stat}
    return {f"./{folder}/{name}": text for name, text in (files | {"cpu.max": quota}).items()}


def v1(folder, cap, quota):
    return {
        f"memory/{folder}/memory.limit_in_bytes": cap,
        f"memory/{folder}/memory.usage_in_bytes": 200,
        f"memory/{folder}/memory.stat": "active_file 1\ntotal_active_file 50",
        f"cpu,cpuacct/{folder}/cpu.cfs_quota_us": quota,
        f"cpu,cpuacct/{folder}/cpu.cfs_period_us": 100,
    }


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Lays out the files of a machine with 64 cores."""
    monkeypatch.setattr(cgroups, "ROOT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.delenv("MSM_THREADS", raising=False)

    def lay_out(groups, mounts, files):
        files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        files |= {"proc/self/cgroup": groups, "proc/self/mountinfo": DISK + mounts}
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}".rstrip() + "\n")

    return lay_out


CAPPED = {
    "v2 container": ("0::/", V2, v2("", 1000, "250 100")),
    "v2 own": ("0::/a/b", V2, v2("a", 5000, "800 100") | v2("a/b", 1000, "250 100")),
    "v2 parent": ("0::/a/b", V2, v2("a", 1000, "250 100") | v2("a/b", "max", "max 100")),
    "v2 sibling": ("0::/a", V2, v2("a", 1000, "250 100") | v2("other", 300, "100 100")),
    "v1 own": (V1_GROUPS, V1.format("/"), v1("job/step", 1000, 250)),
    "v1 parent": (V1_GROUPS, V1.format("/"), v1("job", 1000, 250) | v1("job/step", 2**63, -1)),
    "v1 container": (V1_GROUPS, V1.format("/job/step"), v1("", 1000, 250)),
    "v1 within a container": (V1_GROUPS, V1.format("/job"), v1("step", 1000, 250)),
}


@pytest.mark.parametrize("name", CAPPED)
def test_the_tightest_cap_holds(machine, name):
    machine(*CAPPED[name])
    assert memory.available() == 1000 - 200 + 50
    assert threads._default_threads() == 3


def test_without_a_cap_the_whole_machine_counts(machine):
    assert (threads._default_threads(), [*cgroups.free_bytes()]) == (64, [])
    machine("0::/a", V2, v2("a", "max", "max 100"))
    assert (threads._default_threads(), [*cgroups.free_bytes()]) == (64, [])


def test_the_setting_overrules_a_quota(machine, monkeypatch):
    machine(*CAPPED["v2 container"])
    monkeypatch.setenv("MSM_THREADS", "5")
    assert threads._default_threads() == 5
