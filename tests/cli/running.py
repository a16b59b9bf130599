"""Runs `msm` in this process, or in its own."""

import json
import subprocess
import sys
from typing import NamedTuple

import pytest

from msm_core.cli import main

KARATE = ["sample:karate-club", "--color", "club"]


class Printed(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


def msm(capsys, *words):
    with pytest.raises(SystemExit) as stop:
        main(list(map(str, words)))
    return Printed(stop.value.code or 0, *capsys.readouterr())


def start(*words, **settings):
    command = [sys.executable, "-m", "msm_core", *map(str, words)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen(command, **streams | settings)
