"""The store, the job queue and the caches stay within their bounds."""

import threading
from concurrent.futures import ThreadPoolExecutor

from msm_core import InputError
from msm_core.analysis.record import Origin
from msm_core.data import generators
from msm_core.workspace import Workspace
from msm_ui.session.caching import Cache
from msm_ui.session.jobs import Job, Queue
from msm_ui.session.store import Store, Visitor


def own_work(nodes=10):
    network = generators.barabasi_albert(nodes, 2)
    return Visitor(Workspace(network=network, origin=Origin("file", "mine.csv")))


def kept(store, visitors):
    return [store.find(each.key) is each for each in visitors]


def test_a_full_store_forgets_samples_before_anyones_own_work():
    store, visitors = Store(most=3), [own_work(), Visitor(), own_work(), own_work(), own_work()]
    for visitor in visitors[:4]:
        store.keep(visitor)
    assert kept(store, visitors) == [True, False, True, True, False]
    store.keep(visitors[0])
    store.keep(visitors[4])
    assert kept(store, visitors) == [True, False, False, True, True]


def test_the_store_is_bounded_in_bytes_and_in_time():
    store, visitors = Store(nbytes=150_000), [own_work(1000), own_work(1000)]
    for visitor in visitors:
        store.keep(visitor)
    assert kept(store, visitors) == [False, True]
    visitors[1].seen -= 25 * 3600
    assert store.find(visitors[1].key) is None


def test_a_fork_has_its_own_key_and_settings():
    visitor = own_work()
    visitor.workspace.settings["forced"] = ["1"]
    fork = visitor.fork()
    fork.workspace.settings["forced"].append("2")
    assert fork.key != visitor.key and visitor.workspace.settings == {"forced": ["1"]}


def test_the_queue_refuses_past_its_bound_and_cancels_a_waiting_job_at_once():
    queue, gate, ran = Queue(workers=1, most_waiting=2), threading.Event(), []
    jobs = [Job(name, lambda job: gate.wait() and ran.append(job.label)) for name in "abcd"]
    for job in jobs:
        queue.submit(job)
    assert "busy" in jobs[3].error and not jobs[3].active
    queue.cancel(jobs[1])
    assert jobs[1].abandoned and not jobs[1].active
    gate.set()
    assert jobs[2].finished.wait(60) and ran == ["a", "c"]


def test_a_failed_job_says_why_and_frees_its_worker():
    def refuse(_):
        raise InputError("No such node.")

    queue = Queue(workers=1)
    jobs = [Job("", refuse), Job("", lambda _: 1 / 0), Job("", lambda _: None)]
    for job in jobs:
        queue.submit(job)
    assert jobs[2].finished.wait(60)
    assert (jobs[0].error, jobs[2].error) == ("No such node.", None)
    assert "ZeroDivisionError" in jobs[1].error


def test_a_cache_drops_the_least_recently_used():
    cache = Cache(entries=3, nbytes=10, size=len)
    for key in "abcad":
        cache.get(key, lambda: "xx")
    assert [key in cache for key in "abcd"] == [True, False, True, True]
    cache.get("e", lambda: "x" * 20)
    assert [key in cache for key in "acde"] == [False, False, False, True]


def test_threads_that_ask_together_make_a_value_once():
    cache, made, together = Cache(2, 10, len), [], threading.Barrier(8)

    def ask(_):
        together.wait()
        return cache.get("key", lambda: made.append(1) or "value")

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(ask, range(8))) == {"value"}
    assert made == [1]


def test_a_key_follows_the_colors_in_use_and_no_others():
    plain = generators.barabasi_albert(4, 1).with_column("side", "llrr")
    assert plain.fingerprint(["side"]) == plain.with_column("age", "1234").fingerprint(["side"])
    assert plain.fingerprint(["side"]) != plain.with_column("side", "lrrr").fingerprint(["side"])
