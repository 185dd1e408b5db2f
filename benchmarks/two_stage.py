#!/usr/bin/python3
"""Measures claws at 100,000 and 1,000,000 series and cells, and dropclust beside the main job at 100,000 cells.

    simulate_series.py DATA/series-100k --series 100000        and series-1m with 1000000
    simulate_cells.py DATA/100k-h5 --cells 100000 --types 20 --rarest 0.001 --seed 1 --h5        and 1m-h5 likewise
    two_stage.py DATA [--scclust PATH]

Each job runs once, from an empty store, with the default filters, markers, map and report.
"""
import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

import pandas as pd

SERIES = ["cluster", "claws", "--values", "features", "--k1", "50", "--k2", "8"]
JOBS = [
    ("series-100k/series.csv", SERIES), ("series-1m/series.csv", SERIES),
    ("100k-h5/matrix.h5", ["cluster", "claws"]), ("1m-h5/matrix.h5", ["cluster", "claws"]),
    ("100k-h5/matrix.h5", ["cluster", "dropclust"]), ("100k-h5/matrix.h5", ["run"]),
]


def adjusted_rand_index(truth: pd.Series, found: pd.Series) -> float:
    """A cell without a cluster counts as a cluster of its own."""
    def pairs(counts: pd.Series) -> float:
        return float((counts * (counts - 1) / 2).sum())

    classes, clusters = pairs(truth.value_counts()), pairs(found.value_counts())
    expected = classes * clusters / (len(truth) * (len(truth) - 1) / 2)
    together = pairs(pd.DataFrame({"truth": truth, "found": found}).value_counts())
    return (together - expected) / ((classes + clusters) / 2 - expected)


def measure(command: list[str], data: Path) -> str:
    with tempfile.TemporaryDirectory() as out:
        start = time.monotonic()
        job = os.posix_spawnp(command[0], [*command, str(data), "--out", out], os.environ,
                              file_actions=[(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)])
        _, status, usage = os.wait4(job, 0)
        seconds = time.monotonic() - start
        if status != 0:
            raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
        found = pd.read_csv(Path(out, "cells.tsv"), sep="\t", usecols=["cell", "cluster"], index_col="cell")["cluster"]
    truth = pd.read_csv(data.with_name("labels.tsv"), sep="\t", index_col=0)["label"]
    return (f"{seconds:.0f} s, CPU {usage.ru_utime + usage.ru_stime:.0f} s, peak {usage.ru_maxrss / 1024:.0f} MiB, "
            f"{found.nunique()} clusters, ARI {adjusted_rand_index(truth, found):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--scclust", default="scclust")
    options = parser.parse_args()
    for file, words in JOBS:
        print(" ".join(words[:2]), file, measure([options.scclust, *words], options.data / file), sep="\t", flush=True)


if __name__ == "__main__":
    main()
