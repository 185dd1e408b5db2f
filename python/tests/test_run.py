import anndata
import numpy as np
import pandas as pd
import pytest

import scclust


def test_result_h5ad_holds_the_counts_and_the_results(expected, data):
    written, cells = anndata.read_h5ad(expected.folder / "result.h5ad"), expected.cells
    assert (written.X != data.X).nnz == 0 and written.var.equals(data.var) and list(written.obs_names) == list(cells.index)
    assert written.obs["cluster"].array.equals(cells["cluster"].array)
    assert list(written.obs["label"]) == list(data.obs["label"])
    np.testing.assert_allclose(written.obs["confidence"], cells["confidence"], atol=5e-5)
    np.testing.assert_allclose(written.obsm["X_umap"], cells[["map_x", "map_y"]], atol=5e-4)
    filtered = (cells["qc"] != "pass").to_numpy()
    assert filtered.any() and np.array_equal(np.isnan(written.obsm["X_pca"]).any(axis=1), filtered)
    variances = written.obsm["X_pca"][~filtered].var(axis=0, ddof=1)
    np.testing.assert_allclose(variances, expected.tables["components"]["variance"], rtol=1e-2)


def test_an_anndata_gets_the_result_of_the_same_counts_in_a_file(expected, data, tmp_path):
    result = scclust.run(data, h5ad=True)
    pd.testing.assert_frame_equal(result.cells, expected.cells)
    data.write(tmp_path / "saved.h5ad")
    saved = anndata.read_h5ad(tmp_path / "saved.h5ad")
    assert saved.obs["scclust_cluster"].array.equals(expected.cells["cluster"].array)
    assert len(saved.obs[["label", "scclust_cluster"]].dropna().drop_duplicates()) == 3
    assert list(saved.uns["scclust"]["markers"]["gene"]) == list(expected.markers["gene"])
    assert set(saved.obsm) == {"X_scclust_umap", "X_scclust_pca"} and result.folder is None

    # A second run replaces all that the first left, and names that repeat or look like formulas do no harm.
    data.obs_names = ["=A1", "NA", "'=x", "'-1", *["same"] * 296]
    with pytest.warns(UserWarning) as raised:
        again = scclust.run(data, layer="X_scclust_umap", na="zero", k=2, no_map=True)
    assert any("Repeated cell names" in str(warning.message) for warning in raised)
    assert list(again.cells.index[:6]) == ["=A1", "NA", "'=x", "'-1", "same", "same.1"]
    assert list(data.obs["scclust_cluster"].cat.categories) == ["1", "2"]
    assert not data.obsm and "scclust_qc" not in data.obs and "label" in data.obs


def test_a_matrix_may_have_its_cells_in_columns(data):
    with pytest.warns(UserWarning, match="No mitochondrial genes"):
        result = scclust.run(data.X.T, cells_in="columns", no_map=True)
    assert np.array_equal(result.cells["total"], data.X.sum(axis=1).A1) and len(result.clusters) == 3
