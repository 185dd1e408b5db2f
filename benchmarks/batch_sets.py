#!/usr/bin/env python3
"""Makes labelled 10x folders with batches, to compare the methods of --integrate.

  benchmarks/batch_sets.py SOURCE OUT [--batches N] [--effect SD] [--private LABEL]

SOURCE is a 10x folder with labels.tsv. With --batches, its cells are dealt into batches that differ in their shares of each
type, in depth and by a factor for each gene. With --private, that type stays in the largest of its batches only.
"""
import argparse
import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("source", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--batches", type=int)
    parser.add_argument("--effect", type=float, default=0.5, help="deviation of the log factors of the genes")
    parser.add_argument("--private")
    args = parser.parse_args()
    random = np.random.default_rng(1)
    counts = scipy.sparse.csc_matrix(scipy.io.mmread(args.source / "matrix.mtx.gz"))
    labels = pd.read_csv(args.source / "labels.tsv", sep="\t", dtype=str)

    if args.batches:
        shares = {label: random.dirichlet(np.full(args.batches, 2.0)) for label in sorted(set(labels.label))}
        batch = np.array([random.choice(args.batches, p=shares[label]) for label in labels.label])
        factors = np.exp(random.normal(0, args.effect, (args.batches, counts.shape[0])))
        kept = np.minimum(1, factors * random.uniform(0.4, 0.8, (args.batches, 1)))
        counts.data = random.binomial(counts.data.astype(int), kept[np.repeat(batch, np.diff(counts.indptr)), counts.indices])
        counts.eliminate_zeros()
        labels["batch"] = [f"batch{number + 1}" for number in batch]
    keep = np.ones(len(labels), bool)
    if args.private:
        own = labels.label == args.private
        keep = (~own | (labels.batch == labels.batch[own].mode()[0])).to_numpy()

    args.out.mkdir(parents=True, exist_ok=True)
    with gzip.open(args.out / "matrix.mtx.gz", "wb", compresslevel=1) as file:
        scipy.io.mmwrite(file, counts[:, keep])
    (args.out / "features.tsv.gz").write_bytes((args.source / "features.tsv.gz").read_bytes())
    labels.cell[keep].to_csv(args.out / "barcodes.tsv.gz", header=False, index=False)
    labels[keep].to_csv(args.out / "labels.tsv", sep="\t", index=False)


if __name__ == "__main__":
    main()
