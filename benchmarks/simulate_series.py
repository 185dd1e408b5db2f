#!/usr/bin/python3
"""Writes curves of planted classes as series.csv, with labels.tsv, for `scclust cluster claws`.

Each class is a smooth random curve with a period of its own. A series is its class's curve, shifted by up to a point,
scaled by 0.8 to 1.25, moved by an offset, plus white noise of half the curve's deviation. Class sizes fall by 0.8 each.
"""
import argparse
from pathlib import Path

import numpy as np

BLOCK = 10_000
LEVEL, MOST = 20, 9999  # Values are written with two decimals, as 00.00 to 99.99.


def class_curves(rng: np.random.Generator, classes: int, points: int) -> np.ndarray:
    cycles = np.arange(points // 2 + 1)
    peaks = np.geomspace(2, points / 16, classes)[:, None]
    sizes = np.exp(-np.log((cycles + 0.5) / peaks) ** 2 / 0.5) * (cycles > 0)
    curves = np.fft.irfft(sizes * np.exp(2j * np.pi * rng.random(sizes.shape)), points)
    return curves / curves.std(axis=1, keepdims=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--series", type=int, required=True)
    parser.add_argument("--points", type=int, default=256)
    parser.add_argument("--classes", type=int, default=8)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = np.random.default_rng(options.seed)
    curves = class_curves(rng, options.classes, options.points)
    shifted = np.stack([np.roll(curves, shift, axis=1) for shift in (-1, 0, 1)])
    shares = rng.permutation(0.8 ** np.arange(options.classes))
    labels = rng.choice(options.classes, options.series, p=shares / shares.sum())
    fields = np.array([f",{value / 100:05.2f}" for value in range(MOST + 1)], dtype="S6")

    options.folder.mkdir(parents=True, exist_ok=True)
    (options.folder / "labels.tsv").write_text("cell\tlabel\n" + "".join(f"s{i}\t{own}\n" for i, own in enumerate(labels)))
    with open(options.folder / "series.csv", "wb") as file:
        file.write(("id" + "".join(f",t{point + 1}" for point in range(options.points)) + "\n").encode())
        for start in range(0, options.series, BLOCK):
            own = labels[start:start + BLOCK]
            values = shifted[rng.integers(3, size=own.size), own] * rng.uniform(0.8, 1.25, (own.size, 1))
            values += rng.normal(LEVEL, 0.25, (own.size, 1)) + rng.normal(0, 0.5, values.shape)
            rows = fields[np.clip(np.rint(100 * values).astype(int), 0, MOST)]
            file.writelines(b"s%d%b\n" % (start + i, row.tobytes()) for i, row in enumerate(rows))


if __name__ == "__main__":
    main()
