"""Consensus clustering for single-cell RNA-seq. This package drives the scclust command and holds no algorithms."""
from ._command import InputError, ScclustError, command
from ._result import Result, read_result
from ._run import run

__all__ = ["InputError", "Result", "ScclustError", "command", "read_result", "run"]
