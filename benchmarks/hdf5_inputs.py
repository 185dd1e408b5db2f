"""Writes the large HDF5 inputs that docs/hdf5.md measures. Time `scclust inspect` on them, and on the Matrix Market twin."""
import argparse
import zlib
from pathlib import Path

import anndata
import h5py
import numpy as np
from scipy import sparse


def write_twins(ten_x: Path, folder: Path) -> None:
    """The counts of a 10x HDF5 file as h5ad, with anndata's own tiles and compression."""
    with h5py.File(ten_x) as file:
        group = file["matrix"]
        parts = group["data"].astype("f4")[:], group["indices"].astype("i4")[:], group["indptr"][:]
        data = anndata.AnnData(sparse.csr_matrix(parts, shape=group["shape"][:][::-1]))
        data.obs_names, data.var_names = group["barcodes"].asstr()[:], group["features/id"].asstr()[:]
    data.write(folder / "csr.h5ad")
    data.write(folder / "csr-gzip.h5ad", compression="gzip")
    data.X = data.X.tocsc()
    data.write(folder / "csc.h5ad")


def write_huge(path: Path, cells: int = 66_000, genes: int = 32_768) -> None:
    """Over 2^31 entries of 10x HDF5. Each cell is one tile, has every gene, and is of type cell % 7."""
    def tile(values: np.ndarray) -> bytes:
        return zlib.compress(values.astype("<i4").view("u1").reshape(-1, 4).T.tobytes())

    profiles = np.random.default_rng(0).integers(1, 5, (7, genes // 64)).repeat(64, axis=1)
    with h5py.File(path, "w") as file:
        group = file.create_group("matrix")
        group["shape"], group["indptr"] = [genes, cells], np.arange(cells + 1, dtype="i8") * genes
        group["barcodes"] = np.array([f"c{cell}" for cell in range(cells)], "S")
        group["features/id"] = np.array([f"g{gene}" for gene in range(genes)], "S")
        tiles = {"data": [tile(profile) for profile in profiles], "indices": [tile(np.arange(genes))]}
        for name, cycle in tiles.items():
            dataset = group.create_dataset(name, (cells * genes,), "<i4", chunks=(genes,), compression="gzip", shuffle=True)
            for cell in range(cells):
                dataset.id.write_direct_chunk((cell * genes,), cycle[cell % len(cycle)])
    print(f"nonzeros {cells * genes}, sum {profiles.sum(axis=1)[np.arange(cells) % 7].sum()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--twins-of", type=Path, metavar="MATRIX.h5", help="write its twins instead of huge.h5")
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    if args.twins_of:
        write_twins(args.twins_of, args.folder)
    else:
        write_huge(args.folder / "huge.h5")


if __name__ == "__main__":
    main()
