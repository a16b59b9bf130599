"""The `msm` command. Its modules import the heavy libraries only when a command runs."""

from msm_core.cli.commands import main
