#!/usr/bin/python3
"""Measures claws at 100,000 and 1,000,000 series and cells, and dropclust beside the main job at 100,000 cells.

    simulate_series.py DATA/series-100k --series 100000        and series-1m with 1000000
    simulate_cells.py DATA/100k-h5 --cells 100000 --types 20 --rarest 0.001 --seed 1 --h5        and 1m-h5 likewise
    two_stage.py DATA [--scclust PATH]

Each job runs once, from an empty store, with the default filters, markers, map and report.
"""
import argparse
import tempfile
from pathlib import Path

from measuring import adjusted_rand_index, column, cost_of

SERIES = ["cluster", "claws", "--values", "features", "--k1", "50", "--k2", "8"]
JOBS = [
    ("series-100k/series.csv", SERIES), ("series-1m/series.csv", SERIES),
    ("100k-h5/matrix.h5", ["cluster", "claws"]), ("1m-h5/matrix.h5", ["cluster", "claws"]),
    ("100k-h5/matrix.h5", ["cluster", "dropclust"]), ("100k-h5/matrix.h5", ["run"]),
]


def measure(command: list[str], data: Path) -> str:
    with tempfile.TemporaryDirectory() as out:
        cost = cost_of(*command, data, "--out", out)
        found = column(Path(out, "cells.tsv"), "cluster")
    truth = column(data.with_name("labels.tsv"), "label")
    return f"{cost}, {found.nunique()} clusters, ARI {adjusted_rand_index(truth, found):.3f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--scclust", default="scclust")
    options = parser.parse_args()
    for file, words in JOBS:
        print(" ".join(words[:2]), file, measure([options.scclust, *words], options.data / file), sep="\t", flush=True)


if __name__ == "__main__":
    main()
