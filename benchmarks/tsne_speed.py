#!/usr/bin/python3
"""Times scclust's t-SNE beside R's Rtsne (Debian's r-cran-rtsne), and fails unless it is at least twice as fast.

    tsne_speed.py [--scclust PATH] [--points 2500 10000]

Both embed the same points in 50 dimensions on one thread: perplexity 30, theta 0.5, 1,000 iterations, no prior PCA, the search
for neighbours included. Rtsne's time is the CPU time of its call. Ours is the elapsed time of the t-SNE step of a CONCLUS trial,
from run.json, so a busy machine can only lower the ratio. The maps' scales and their shares of true neighbours show that the
work is equal.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import cKDTree

LEAST_RATIO = 2
RTSNE = """
files <- commandArgs(TRUE)
points <- as.matrix(read.csv(files[1], row.names = 1))
package <- loadNamespace("Rtsne")
set.seed(0)
took <- system.time(map <- package$Rtsne(points, perplexity = 30, theta = 0.5, max_iter = 1000, pca = FALSE,
                                         check_duplicates = FALSE, num_threads = 1)$Y)
write.csv(map, files[2], row.names = FALSE)
cat(took[["user.self"]] + took[["sys.self"]])
"""


def simulate(count: int) -> np.ndarray:
    """Twelve groups of unequal sizes, with variances that fall like those of principal components."""
    random = np.random.default_rng(0)
    shares = 1 / np.arange(1, 13)
    groups = random.choice(12, count, p=shares / shares.sum())
    return (random.normal(0, 1.5, (12, 50))[groups] + random.normal(size=(count, 50))) / np.sqrt(np.arange(1, 51))


def ours(scclust: str, table: Path) -> tuple[float, np.ndarray]:
    out = table.with_name("result")
    subprocess.run([scclust, "cluster", "conclus", str(table), "--values", "features", "--cells-in", "rows", "--trial",
                    "--perplexities", "30", "--threads", "1", "--out", str(out)], check=True, stdout=subprocess.DEVNULL)
    steps = {step["name"]: step["computeSeconds"] for step in json.loads((out / "run.json").read_text())["steps"]}
    return steps["t-SNE maps"], pd.read_csv(out / "tsne.tsv", sep="\t")[["x", "y"]].to_numpy()


def theirs(table: Path) -> tuple[float, np.ndarray]:
    script, out = table.with_name("rtsne.R"), table.with_name("rtsne.csv")
    script.write_text(RTSNE)
    seconds = subprocess.run(["Rscript", str(script), str(table), str(out)], check=True, stdout=subprocess.PIPE).stdout
    return float(seconds), pd.read_csv(out).to_numpy()


def describe(seconds: float, embedded: np.ndarray, true_neighbours: np.ndarray) -> str:
    distances, neighbours = cKDTree(embedded).query(embedded, 11)
    kept = (neighbours[:, 1:, None] == true_neighbours[:, None, 1:]).any(axis=2).mean()
    return (f"{seconds:.1f} s, radius {np.sqrt(embedded.var(axis=0).sum()):.1f}, "
            f"median distance to the 5th neighbour {np.median(distances[:, 5]):.2f}, {kept:.1%} of 10 neighbours kept")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--scclust", default="scclust")
    parser.add_argument("--points", type=int, nargs="+", default=[2500, 10_000])
    options = parser.parse_args()
    ratios = []
    for count in options.points:
        points = simulate(count).round(5)
        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder, "points.csv")
            pd.DataFrame(points).add_prefix("PC").rename(index="cell{}".format).to_csv(table, index_label="cell")
            own, peer = ours(options.scclust, table), theirs(table)
        true_neighbours = cKDTree(points).query(points, 11)[1]
        ratios.append(peer[0] / own[0])
        print(f"{count:,} points: {ratios[-1]:.1f} times as fast\n  scclust  {describe(*own, true_neighbours)}\n"
              f"  Rtsne    {describe(*peer, true_neighbours)}", flush=True)
    if min(ratios) < LEAST_RATIO:
        sys.exit(f"The ratio is below {LEAST_RATIO}.")


if __name__ == "__main__":
    main()
