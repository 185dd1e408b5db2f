#!/usr/bin/python3
"""Scores a command on 10x folders that have a labels.tsv with the columns cell and label.

    accuracy.py FOLDER... [--scclust PATH] [--command "run --normalize scran"]

Like the peers, the command filters no cells and draws no map. AUROC says how well a low confidence picks out the cells whose
label is not the commonest of their cluster.
"""
import argparse
import shlex
import subprocess
import tempfile
from pathlib import Path

import pandas as pd

from measuring import adjusted_rand_index, column, cost_of


def auroc(truth: pd.Series, found: pd.Series, confidence: pd.Series) -> float:
    cells = pd.DataFrame({"truth": truth, "found": found, "confidence": confidence}).dropna()
    right = cells.truth == cells.groupby("found").truth.transform(lambda labels: labels.mode()[0])
    rights, wrongs = right.sum(), (~right).sum()
    ranks = cells.confidence.rank()[right].sum()
    return float((ranks - rights * (rights + 1) / 2) / (rights * wrongs)) if wrongs else float("nan")


def score(scclust: str, command: list[str], folder: Path) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as out:
        words = [word.replace("{}", str(folder)) for word in command]
        cost = cost_of(scclust, *words, folder, "--qc", "none", "--no-map", "--out", out)
        found, confidence = (column(Path(out, "cells.tsv"), name) for name in ("cluster", "confidence"))
    truth = column(folder / "labels.tsv", "label")
    return {"cells": len(found), "labels": truth.nunique(), "clusters": found.nunique(), "ARI": adjusted_rand_index(truth, found),
            "AUROC": auroc(truth, found, confidence), "seconds": cost.seconds}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--scclust", default="scclust")
    parser.add_argument("--command", default="run", help="{} stands for the folder")
    options = parser.parse_args()
    rows = {}
    for folder in options.folders:
        try:
            rows[folder.name] = score(options.scclust, shlex.split(options.command), folder)
        except subprocess.SubprocessError as refusal:
            print(f"{folder.name}: {refusal}")
    if rows:
        table = pd.DataFrame(rows).T
        table.loc["mean"] = table.mean()
        print(table.to_string(float_format="{:.5g}".format, formatters={name: "{:.3f}".format for name in ("ARI", "AUROC")}))


if __name__ == "__main__":
    main()
