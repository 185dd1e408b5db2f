"""Makes up a result of 1,000,000 cells in 60 clusters, for measuring the report: large_result.py DEMO_RESULT OUT."""
import base64
import json
import shutil
import sys
import zlib
from pathlib import Path

import numpy as np
import pandas as pd

CELLS, CLUSTERS, GENES, SHOWN, MAPPED_GENES, BINS = 1_000_000, 60, 20_000, 30_000, 400, 256
IDS = np.arange(1, CLUSTERS + 1)
NAMES = np.array([f"GENE{gene}" for gene in range(GENES)])
random = np.random.default_rng(0)


def cell_tables(labels: np.ndarray) -> dict[str, pd.DataFrame]:
    names = [f"AAACCTGAGC{cell:08d}-1" for cell in range(CELLS)]
    places = random.uniform(-20, 20, (CLUSTERS, 2))[labels] + random.normal(0, 0.7, (CELLS, 2))
    totals = random.lognormal(8, 0.5, CELLS).astype(int)
    cells = {
        "cell": names, "cluster": labels + 1, "confidence": random.beta(8, 2, CELLS), "runner_up": (labels + 1) % CLUSTERS + 1,
        "coarse": labels // 5 + 1, "fine": 2 * labels + random.integers(1, 3, CELLS), "total": totals, "genes": totals // 3,
        "mito_share": random.beta(2, 60, CELLS), "qc": "pass", "map_x": places[:, 0], "map_y": places[:, 1],
    }
    metadata = {"cell": names, "batch": np.char.add("donor ", random.integers(1, 25, CELLS).astype(str))}
    metadata.update({f"score{score}": random.normal(size=CELLS) for score in range(4)})
    return {"cells": pd.DataFrame(cells), "metadata": pd.DataFrame(metadata)}


def square(size: int, **first: np.ndarray) -> pd.DataFrame:
    rates = random.beta(0.3, 12, (size, size))
    values = np.clip(rates + rates.T + 0.8 * np.eye(size), 0, 1)
    return pd.DataFrame({**first, **{str(at + 1): column for at, column in enumerate(values)}})


def cluster_tables(labels: np.ndarray) -> dict[str, pd.DataFrame]:
    def by_gene(highest: float) -> pd.DataFrame:
        return pd.DataFrame({"gene": NAMES, "gene_id": NAMES, **{str(id): highest * random.beta(1, 3, GENES) for id in IDS}})

    genes = NAMES[(5 * np.arange(CLUSTERS)[:, None] + np.arange(50)).ravel()]
    markers = {"cluster": np.repeat(IDS, 50), "rank": np.tile(np.arange(1, 51), CLUSTERS), "gene": genes, "gene_id": genes}
    markers.update({name: random.random(len(genes)) for name in ["cohens_d", "min_cohens_d", "auc", "mean", "detected"]})
    clusters = {"cluster": IDS, "size": np.bincount(labels), "name": [f"cluster {id}" for id in IDS]}
    return {
        "clusters": pd.DataFrame({**clusters, "stability": random.beta(6, 1.5, CLUSTERS)}), "markers": pd.DataFrame(markers),
        "cluster_means": by_gene(6), "cluster_detected": by_gene(1),
        "coclustering": square(CLUSTERS, cluster=IDS), "similarity": square(CLUSTERS, cluster=IDS),
        "coclustering_cells": square(BINS, cluster=np.arange(BINS) * CLUSTERS // BINS + 1, cells=np.full(BINS, CELLS // BINS)),
        "cluster_tree": pd.DataFrame({"first": IDS[:-1], "second": IDS[1:], "height": IDS[:-1] / CLUSTERS}),
    }


def map_gene(name: str) -> dict[str, object]:
    """Expressed in half of the cells at any level, which compresses worse than most real markers."""
    levels = (random.integers(1, 256, SHOWN) * (random.random(SHOWN) < 0.5)).astype(np.uint8)
    packed = base64.b64encode(zlib.compress(levels.tobytes(), 2)).decode()
    return {"id": name, "symbol": name, "lowest": 0, "highest": 8, "levels": packed}


def main(demo: Path, out: Path) -> None:
    out.mkdir()
    for name in ["run.json", "resolutions.tsv", "components.tsv"]:
        shutil.copy(demo / name, out)
    labels = random.choice(CLUSTERS, CELLS, p=(1 / IDS) / (1 / IDS).sum())
    for name, table in {**cell_tables(labels), **cluster_tables(labels)}.items():
        table.to_csv(out / f"{name}.tsv", sep="\t", index=False, float_format="%.3f")
    parts = json.loads((demo / "report.json").read_text())
    shown = np.sort(random.choice(CELLS, SHOWN, replace=False))
    parts["sample"] = {"cells": shown.tolist(), "genes": [map_gene(name) for name in NAMES[:MAPPED_GENES]]}
    (out / "report.json").write_text(json.dumps(parts))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
