"""Whatever is passed on must be read by the command as the same numbers."""
import json

import anndata
import h5py
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import scclust
from scclust import _input

COUNTS = np.arange(35).reshape(7, 5) % 4


class Sliceable:
    """Gives rows only by slice, and remembers the longest."""
    shape, longest = COUNTS.shape, 0

    def __getitem__(self, rows):
        self.longest = max(self.longest, len(COUNTS[rows]))
        return COUNTS[rows].tolist()


def stored(path):
    with h5py.File(path) as file:
        x = file["X"]
        kind = getattr(sparse, x.attrs["encoding-type"])
        return kind((x["data"][:], x["indices"][:], x["indptr"][:]), shape=x.attrs["shape"]).toarray()


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(_input, "BLOCK_VALUES", 14)


@pytest.mark.parametrize(
    "kind", [np.asarray, np.float16, np.asfortranarray, sparse.csr_matrix, sparse.csc_matrix, sparse.coo_matrix, pd.DataFrame])
def test_every_kind_of_matrix_keeps_its_values(kind, tmp_path):
    _input.write_matrix(tmp_path / "x.h5ad", kind(COUNTS))
    assert np.array_equal(stored(tmp_path / "x.h5ad"), COUNTS)


def test_a_sliceable_matrix_is_read_in_blocks(simulated, tmp_path):
    matrix = Sliceable()
    _input.write_matrix(tmp_path / "x.h5ad", matrix)
    found = json.loads(scclust.command("inspect", tmp_path / "x.h5ad", json=True))
    assert (found["cells"], found["genes"], found["sum"], matrix.longest) == (7, 5, COUNTS.sum(), 2)


@pytest.mark.parametrize("kind", [np.asarray, sparse.csr_matrix, sparse.csc_matrix])
def test_a_backed_anndata_keeps_its_values(kind, tmp_path):
    anndata.AnnData(kind(COUNTS.astype("f4"))).write(tmp_path / "in.h5ad")
    _input.write_anndata(tmp_path / "x.h5ad", anndata.read_h5ad(tmp_path / "in.h5ad", backed="r"), None)
    assert np.array_equal(stored(tmp_path / "x.h5ad"), COUNTS)


@pytest.mark.parametrize("layer, genes, values, total", [
    (None, 5, "counts", COUNTS.sum()), ("X", 3, "scaled", -10.5), ("X_pca", 2, "features", 14)])
def test_the_command_chooses_the_layer_as_in_a_file(layer, genes, values, total, simulated, tmp_path):
    data = anndata.AnnData(COUNTS.astype("f4"), obs={"donor": pd.Categorical([*"aabbcc", None]), "a/b": range(7)})
    data.raw = data
    data = data[:, :3].copy()
    data.X, data.obsm["X_pca"] = np.full((7, 3), -0.5), np.ones((7, 2))
    _input.write_anndata(tmp_path / "x.h5ad", data, layer)
    found = json.loads(scclust.command("inspect", tmp_path / "x.h5ad", json=True, layer=layer))
    assert (found["genes"], found["values"], found["sum"], found["metadata"]) == (genes, values, total, ["donor", "a_b"])


@pytest.mark.parametrize("data, options, cause", [
    (np.ones(5), {}, "no matrix"), (np.array([["a"]]), {}, "real numbers"),
    (anndata.AnnData(np.ones((2, 2), "f4")), {"layer": "counts"}, "one of: X"),
    (anndata.AnnData(np.ones((2, 2), "f4")), {"cells_in": "columns"}, "data.T")])
def test_bad_data_is_refused(data, options, cause):
    with pytest.raises(scclust.InputError, match=cause):
        scclust.run(data, **options)
