#!/usr/bin/python3
"""Runs the main job and its peers on one 10x folder, back to back, and prints how many times faster it is.

    beside_peers.py FOLDER [--scclust PATH] [--peers seurat scran] [--repeats N]

The peers cluster once, filter no cells and draw nothing. They need Debian's r-cran-seurat, and r-bioc-scran with
r-bioc-bluster; peers/ccp.R, the peer of 'cluster consensus', needs r-bioc-consensusclusterplus.
"""
import argparse
import tempfile
from pathlib import Path

from measuring import Cost, adjusted_rand_index, column, cost_of

OURS = {"scclust, as the peers": ["--qc", "none", "--no-map"], "scclust, with filters and map": []}
PEERS = {"seurat": [], "scran": ["louvain"]}  # scran's default, Walktrap, does not finish on large data


def measure(name: str, folder: Path, scclust: str) -> tuple[Cost, str]:
    with tempfile.TemporaryDirectory() as out:
        cells, labels = Path(out, "cells.tsv"), folder / "labels.tsv"
        cost = (cost_of(scclust, "run", folder, *OURS[name], "--out", out) if name in OURS
                else cost_of("Rscript", Path(__file__).parent / "peers" / f"{name}.R", folder, cells, *PEERS[name]))
        found = column(cells, "cluster")
    agreement = f", ARI {adjusted_rand_index(column(labels, 'label'), found):.3f}" if labels.exists() else ""
    return cost, f"{found.nunique()} clusters{agreement}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--scclust", default="scclust")
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=list(PEERS))
    parser.add_argument("--repeats", type=int, default=1, help="the median run counts")
    options = parser.parse_args()
    seconds = {}
    for name in [*OURS, *options.peers]:
        runs = sorted(measure(name, options.folder, options.scclust) for _ in range(options.repeats))
        cost, outcome = runs[len(runs) // 2]
        seconds[name] = cost.seconds
        print(f"{name}: {cost}; {outcome}", flush=True)
    for ours in OURS:
        print(f"{ours}:", ", ".join(f"{seconds[peer] / seconds[ours]:.1f} times {peer}" for peer in options.peers))


if __name__ == "__main__":
    main()
