"""The limit on OpenBLAS's threads."""

from msm_core.runtime import blas


def test_the_last_of_overlapping_blocks_restores_the_threads(monkeypatch):
    numbers = [4]
    monkeypatch.setattr(blas, "_getter_and_setter", lambda: (lambda: numbers[-1], numbers.append))
    first, second = blas.one_blas_thread(), blas.one_blas_thread()
    first.__enter__(), second.__enter__()
    first.__exit__(None, None, None)
    assert numbers[-1] == 1
    second.__exit__(None, None, None)
    assert numbers[-1] == 4
