"""Opens the files of HdfWritingTests as their users would. Usage: check_written.py FOLDER"""
import sys
from pathlib import Path

import anndata
import h5py
import numpy as np
from scipy import sparse

FOLDER = Path(sys.argv[1])
cell, gene = np.indices((700, 300))
COUNTS = (cell + gene) % 3 * (cell + 1)

data = anndata.read_h5ad(FOLDER / "result.h5ad")
assert data.X.format == "csr" and data.X.dtype == np.float32 and (data.X.toarray() == COUNTS).all()
assert list(data.obs_names[:2]) == ["cé0", "cé1"]
assert list(data.var_names[:3]) == ["g0", "g0.1", "g1"] and list(data.var.gene_symbols[:3]) == ["g0", "g0", "g1"]
assert data.var.gene_ids.iloc[1] == "id1" and set(data.var.feature_types) == {"Gene Expression"}
obs = data.obs
assert list(obs) == ["cluster", "confidence", "umis", "age", "CD4_CD8", "_index.1", "blank"], list(obs)
assert list(obs.cluster.cat.categories) == [str(i) for i in range(1, 12)] and obs.cluster.iloc[11] == "11"
assert obs.confidence.iloc[1] == 0.25 and obs.umis.dtype == np.int64 and obs.umis.iloc[5] == 5
assert obs.age.dtype == "Int64" and obs.age.iloc[2] == 2 and obs["_index.1"].iloc[3] == "n3" and obs.CD4_CD8.iloc[1] == "β"
assert obs[["cluster", "confidence", "age", "CD4_CD8"]].iloc[0].isna().all() and obs.blank.isna().all()
assert data.obsm["X_umap"].shape == (700, 2) and list(data.obsm["X_umap"][3]) == [6, 7]
assert dict(data.uns["scclust"]) == {"version": "1.2", "seed": 3, "resolution": 0.5, "map": True}
assert (anndata.read_h5ad(FOLDER / "result.h5ad", backed="r").X[650:660].toarray() == COUNTS[650:660]).all()
assert anndata.read_h5ad(FOLDER / "bare.h5ad").X.nnz == 0

with h5py.File(FOLDER / "matrix.h5") as file:
    group = file["matrix"]
    matrix = sparse.csc_matrix((group["data"][:], group["indices"][:], group["indptr"][:]), shape=group["shape"][:])
    assert matrix.dtype == np.int32 and (matrix.toarray().T == COUNTS).all()
    assert group["barcodes"][1].decode() == "cé1" and group["features/feature_type"][:].astype(str)[0] == "Gene Expression"

with h5py.File(FOLDER / "matrix.loom") as file:
    assert (file["matrix"][:].T == COUNTS).all() and file["attrs/LOOM_SPEC_VERSION"][()] == b"3.0.0"
    assert file["col_attrs/CellID"].asstr()[1] == "cé1" and file["col_attrs/confidence"][1] == 0.25
