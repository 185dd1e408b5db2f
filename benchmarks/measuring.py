"""What the benchmarks share: the cost of a process, and the agreement of two labellings."""
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import pandas as pd


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, CPU {self.cpu_seconds:.1f} s, peak {self.mebibytes:.0f} MiB"


def cost_of(*command: str | Path | int) -> Cost:
    """Runs a command to its end. A failure carries the last line that it printed."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile("w+") as log:
        start = time.monotonic()
        child = os.posix_spawnp(words[0], words, os.environ,
                                file_actions=[(os.POSIX_SPAWN_DUP2, log.fileno(), stream) for stream in (1, 2)])
        _, status, usage = os.wait4(child, 0)
        seconds = time.monotonic() - start
        if status != 0:
            log.seek(0)
            raise subprocess.SubprocessError(f"{words[0]} failed: {(log.read().splitlines() or [''])[-1]}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def column(table: Path, name: str) -> pd.Series:
    """By the table's first column, which names the cells."""
    return pd.read_csv(table, sep="\t", index_col=0, low_memory=False)[name]


def adjusted_rand_index(truth: pd.Series, found: pd.Series) -> float:
    """Over the labelled cells. One without a cluster counts as a cluster of its own."""
    def pairs(counts: pd.Series) -> float:
        return float((counts * (counts - 1) / 2).sum())

    found = found.reindex(truth.index)
    classes, clusters = pairs(truth.value_counts()), pairs(found.value_counts())
    expected = classes * clusters / (len(truth) * (len(truth) - 1) / 2)
    together = pairs(pd.DataFrame({"truth": truth, "found": found}).value_counts())
    return (together - expected) / ((classes + clusters) / 2 - expected)
