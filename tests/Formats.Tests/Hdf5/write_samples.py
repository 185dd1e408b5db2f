"""Writes one matrix in many encodings with h5py, and some files that must be refused. Usage: write_samples.py FOLDER"""
import sys
import zlib
from pathlib import Path

import anndata.experimental
import h5py
import numpy as np
from scipy import sparse

CELLS, GENES = 300, 70
OUT = Path(sys.argv[1])
TEXT = h5py.string_dtype()
cell, gene = np.indices((CELLS, GENES))
# The tests compute the same. Every eleventh cell is empty.
COUNTS = np.where(((cell * 7 + gene * gene) % 5 < 2) & (cell % 11 != 3), (cell + 3 * gene) % 100 + 1, 0)
LOGGED = np.log1p(COUNTS / 3.7)
CELL_NAMES = [f"c{i}" for i in range(CELLS)]
GENE_NAMES = [f"g{i}" for i in range(GENES)]
GZIP = dict(compression="gzip", shuffle=True)


def strings(group, name, values, **storage):
    return group.create_dataset(name, data=np.array(values, dtype=object), dtype=TEXT, **storage)


def frame(parent, name, index, columns=()):
    group = parent.create_group(name)
    group.attrs.update({"encoding-type": "dataframe", "_index": "_index", "column-order": list(columns)})
    strings(group, "_index", index)
    return group


def compressed(parent, name, values, kind="csr", dtype="f4", index="i4", **storage):
    matrix = getattr(sparse, f"{kind}_matrix")(values)
    group = parent.create_group(name)
    group.attrs.update({"encoding-type": f"{kind}_matrix", "shape": values.shape})
    group.create_dataset("data", data=matrix.data.astype(dtype), **storage)
    group.create_dataset("indices", data=matrix.indices.astype(index), **storage)
    group["indptr"] = matrix.indptr.astype(index)
    return group


def h5ad(name, columns=(), var_columns=(), **settings):
    file = h5py.File(OUT / f"{name}.h5ad", "w", **settings)
    frame(file, "obs", CELL_NAMES, columns)
    frame(file, "var", GENE_NAMES, var_columns)
    return file


def loom(name, names=("CellID", "Gene"), **storage):
    file = h5py.File(OUT / f"{name}.loom", "w")
    file.create_dataset("matrix", data=COUNTS.T.astype("u2"), **storage)
    file[f"col_attrs/{names[0]}"] = np.array(CELL_NAMES, "S")
    file[f"row_attrs/{names[1]}"] = np.array(GENE_NAMES, "S")
    return file


def ten_x(name):
    file = h5py.File(OUT / f"{name}.h5", "w")
    group = compressed(file, "matrix", COUNTS.T, "csc", "i4", "i8", chunks=(999,), **GZIP)
    group["shape"], group["barcodes"] = [GENES, CELLS], np.array(CELL_NAMES, "S")
    group["features/id"] = group["features/name"] = np.array(GENE_NAMES, "S")
    return file


def same_counts():
    for dtype in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 >i4 >f8".split():
        with h5ad(f"same-values-{dtype.replace('>', 'big-')}") as file:
            compressed(file, "X", COUNTS, dtype=dtype, chunks=(1001,), **GZIP)
    for index in "u2 u4 i8 u8 f8 >i8".split():
        with h5ad(f"same-indices-{index.replace('>', 'big-')}") as file:
            compressed(file, "X", COUNTS, "csc", index=index, **GZIP)
    lists = {
        "plain": {}, "gzip": dict(chunks=(500,), **GZIP), "lzf": dict(compression="lzf"), "one-tile": dict(chunks=True, **GZIP),
        # Tiles this small do not shrink, so h5py stores them with LZF marked as skipped.
        "lzf-skipped": dict(compression="lzf", shuffle=True, chunks=(2,)), "unfiltered": dict(chunks=(3,)),
        "fletcher": dict(fletcher32=True, chunks=(333,), **GZIP), "growing": dict(maxshape=(None,), chunks=(7,), **GZIP),
    }
    tables = {
        "plain": {}, "gzip": dict(chunks=(64, 32), **GZIP), "columns": dict(chunks=(CELLS, 1), compression="lzf"),
        "one-tile": dict(chunks=(CELLS, GENES), **GZIP), "roomy": dict(chunks=(9, 8), maxshape=(400, 100)),
        "more-rows": dict(chunks=(9, 8), maxshape=(None, 100)), "more-columns": dict(chunks=(9, 8), maxshape=(400, None), **GZIP),
        "more-of-both": dict(chunks=(2, 1), maxshape=(None, None), **GZIP),
    }
    for version in ("earliest", "latest"):
        for name, storage in lists.items():
            with h5ad(f"same-csr-{name}-{version}", libver=version) as file:
                compressed(file, "X", COUNTS, **storage)
        for name, storage in tables.items():
            with h5ad(f"same-dense-{name}-{version}", libver=version) as file:
                file.create_dataset("X", data=COUNTS.astype("f4"), **storage)
    with h5ad("same-paged", libver="latest") as file:
        # Over 131,060 places, beyond which the blocks of an extensible array are split into pages.
        file.create_dataset("X", data=COUNTS.astype("u1"), chunks=(1, 1), maxshape=(None, 500))
    with h5ad("same-implicit", libver="latest") as file:
        plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        plist.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        file.create_dataset("X", data=COUNTS, chunks=(16, 16), maxshape=(400, 100), dcpl=plist)
    with h5ad("same-linked", userblock_size=1024) as file:
        file["count"] = np.dtype("i2")
        file.create_dataset("uns/values", data=COUNTS, dtype=file["count"])
        file["X"] = h5py.SoftLink("/uns/values")
    with h5ad("same-unsorted") as file:
        group, random = compressed(file, "X", COUNTS), np.random.default_rng(1)
        starts = group["indptr"][:]
        order = np.concatenate([start + random.permutation(end - start) for start, end in zip(starts, starts[1:])])
        group["data"][:], group["indices"][:] = group["data"][:][order], group["indices"][:][order]
    with h5ad("same-unwritten") as file:
        values = file.create_dataset("X", COUNTS.shape, "f4", chunks=(1, GENES))
        for row in np.flatnonzero(COUNTS.any(axis=1)):
            values[row] = COUNTS[row]
    for name, storage in (("gzip", GZIP), ("lzf", dict(compression="lzf", shuffle=True))):
        data = anndata.AnnData(sparse.csr_matrix(COUNTS, dtype="f4"))
        data.obs_names, data.var_names = CELL_NAMES, GENE_NAMES
        with h5py.File(OUT / f"same-anndata-{name}.h5ad", "w") as file:
            for key in ("X", "obs", "var"):
                anndata.experimental.write_elem(file, key, getattr(data, key), dataset_kwargs=storage)
    loom("same-plain").close()
    loom("same-gzip", chunks=(64, 64), maxshape=(GENES, None), **GZIP).close()
    loom("same-odd-names", names=("sample_barcode", "locus")).close()
    ten_x("same-v3").close()


def layers():
    def write(name, x, raw=None, **named):
        with h5ad(name) as file:
            if x is not None:
                file["X"] = x
            if raw is not None:
                compressed(file, "raw/X", raw)
                frame(file, "raw/var", GENE_NAMES[:raw.shape[1]])
            else:
                file.create_dataset("raw", data=h5py.Empty("f")).attrs["encoding-type"] = "null"
            for layer, values in named.items():
                compressed(file, f"layers/{layer}", values)
            file["obsm/X_pca"] = LOGGED[:, :3] - 1

    write("counts-in-x", COUNTS, counts=2 * COUNTS)
    write("counts-in-layer", LOGGED, raw=2 * COUNTS, ambient=3 * COUNTS, counts=COUNTS)
    write("counts-in-raw", LOGGED - 1, raw=COUNTS, counts=LOGGED, spliced=2 * COUNTS)
    write("counts-in-other", LOGGED, raw=LOGGED[:, :9], umis=COUNTS, unspliced=2 * COUNTS, empty=0 * COUNTS)
    write("counts-without-x", None, counts=COUNTS)
    write("counts-nowhere", LOGGED, spliced=COUNTS)
    write("bad-two-counts", LOGGED, first=COUNTS, second=2 * COUNTS)


def annotations():
    def nullable(parent, name, kind, values, masked=1):
        group = parent.create_group(name)
        group.attrs["encoding-type"] = f"nullable-{kind}"
        group.create_dataset("values", data=values, dtype=TEXT if kind == "string-array" else None)
        group["mask"] = np.arange(len(values)) == masked

    place = np.arange(CELLS)
    wide = [f"score {i}" for i in range(1500)]
    columns = ["batch", "dose", "note", "age", "kept", "CD4/CD8", "id", "phase"]
    with h5ad("annotated", columns + wide, ["feature_name", "feature_type"], libver="latest") as file:
        compressed(file, "X", COUNTS)
        obs = file["obs"]
        # So many attributes and members move to fractal heaps.
        obs.attrs.update({f"extra {i}": i for i in range(20)})
        for i, name in enumerate(wide):
            obs[name] = place + i
        del obs["_index"]
        nullable(obs, "_index", "string-array", CELL_NAMES, masked=None)
        obs["batch/codes"], obs["dose/codes"], obs["dose/categories"] = (place % 3 - 1).astype("i1"), place % 2, [0.5, 10]
        nullable(obs["batch"], "categories", "string-array", ["α", "β"], masked=None)
        nullable(obs, "note", "string-array", CELL_NAMES)
        nullable(obs, "age", "integer", place + 20)
        nullable(obs, "kept", "boolean", place % 4 == 0)
        obs["CD4/CD8"], obs["id"], obs["phase"] = place / 4, place + 2 ** 60, place * 1j
        strings(file["var"], "feature_name", [""] + [name.upper() for name in GENE_NAMES[1:]])
        strings(file["var"], "feature_type", ["protein_coding", "lncRNA"] * (GENES // 2))
    with loom("annotated") as file:
        file["col_attrs/Tissue"], file["col_attrs/tsne"] = np.array(["&#945; &amp; b"] * CELLS, "S"), LOGGED[:, :2]
    with ten_x("mixed") as file:
        file["matrix/features/feature_type"] = np.array(["Gene Expression"] * 60 + ["Antibody Capture"] * 10, "S")
        file["matrix/features/genome"] = np.array(["human"] * 40 + ["mouse"] * 20 + [""] * 10, "S")
    with h5ad("missing") as file:
        file["X"] = np.where((cell == 5) & (gene == 2), np.nan, COUNTS)


def faults():
    def spoil(name, dataset, place, value, **types):
        with h5ad(f"bad-{name}") as file:
            values = compressed(file, "X", COUNTS, **types)[dataset]
            values[place] = values[place - 1] if value is None else value

    spoil("repeat", "indices", 1, None)
    spoil("index", "indices", 9, GENES)
    spoil("wrapped-index", "indices", 0, 2 ** 32, index="i8")
    spoil("fractional-index", "indices", 0, 0.5, index="f8")
    spoil("falling", "indptr", 2, 1)
    spoil("short", "indptr", 0, 1)
    spoil("infinite", "data", 0, np.inf)
    with h5ad("bad-shape") as file:
        compressed(file, "X", COUNTS).attrs["shape"] = [10 ** 12, GENES]
    with h5ad("bad-claim") as file:
        group = file.create_group("X")
        group.attrs.update({"encoding-type": "csr_matrix", "shape": COUNTS.shape})
        for name in ("data", "indices", "indptr"):
            group.create_dataset(name, (10 ** 12,), "i4", chunks=(1000,))
    with h5ad("bad-tile") as file:
        file.create_dataset("X", COUNTS.shape, "f4", chunks=(20000, 20000), maxshape=(None, None))
    with h5ad("bad-names") as file:
        file["X"] = COUNTS[1:]
    with h5ad("bad-fill") as file:
        file.create_dataset("X", COUNTS.shape, "f4", chunks=(10, 10), fillvalue=1)[0, 0] = 2
    with h5ad("bad-complex") as file:
        file["X"] = COUNTS * 1j
    with h5ad("bad-filter") as file:
        file.create_dataset("X", data=COUNTS, scaleoffset=0)
    with h5ad("bad-circle") as file:
        file["X"] = h5py.SoftLink("/X")
    other = str(OUT / "same-dense-plain-earliest.h5ad")
    with h5ad("bad-external-link") as file:
        file["X"] = h5py.ExternalLink(other, "/X")
    with h5ad("bad-external-storage") as file:
        file.create_dataset("X", data=COUNTS, external=[(str(OUT / "values.bin"), 0, COUNTS.nbytes)])
    with h5ad("bad-virtual") as file:
        layout = h5py.VirtualLayout(COUNTS.shape, "f4")
        layout[:] = h5py.VirtualSource(other, "X", COUNTS.shape)
        file.create_virtual_dataset("X", layout)
    with h5ad("bad-transposed") as file:
        file["X"] = COUNTS
        file["var/_index"][:] = [f"AAACCTGAGCGC-{i}" for i in range(GENES)]
    with h5py.File(OUT / "bad-other.h5", "w") as file:
        file["weights"] = [1]


def long_matrix():
    """2.3 billion entries in 5 MB. Each cell is one tile, which repeats the value cell % 7 at the index cell % 5."""
    cells, genes = 2200, 2 ** 20
    with h5py.File(OUT / "long.h5", "w") as file:
        file["indptr"] = np.arange(cells + 1) * genes
        for name in ("data", "indices"):
            dataset = file.create_dataset(name, (cells * genes,), "u1", chunks=(genes,), compression="gzip")
            tiles = [zlib.compress(bytes([value]) * genes) for value in range(7)]
            for i in range(cells):
                dataset.id.write_direct_chunk((i * genes,), tiles[i % (7 if name == "data" else 5)])


same_counts()
layers()
annotations()
faults()
long_matrix()
