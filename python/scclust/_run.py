"""One analysis: data in, the command, results back."""
import json
import os
import tempfile
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import h5py

from ._command import InputError, command
from ._input import is_anndata, write_anndata, write_matrix
from ._result import Result, read_result

_MAP = ["map_x", "map_y"]


def run(
    data: Any,
    *,
    method: str = "run",
    out: str | os.PathLike[str] | None = None,
    key: str = "scclust",
    verbose: bool = False,
    **options: object,
) -> Result:
    """Clusters cells. The command's notes on the input and its warnings are raised as warnings.

    Args:
        data: An AnnData; a data frame, or a NumPy, SciPy or other sliceable matrix, with cells in rows; or one or more paths.
        method: The words of the command, such as "cluster rsec".
        out: The result folder. By default it is temporary.
        key: An AnnData gets obs["KEY_cluster"] and the other columns, obsm["X_KEY_umap"] and uns["KEY"].
        verbose: Whether to show progress.
        options: Those of the command, spelt as for `command`: no_map=True, k=8, layer="counts".
    """
    with tempfile.TemporaryDirectory(prefix="scclust-") as scratch:
        folder, path = Path(scratch, "result") if out is None else Path(out), Path(scratch, "data.h5ad")
        inputs = _paths(data)
        if is_anndata(data):
            if options.get("cells_in") not in (None, "rows"):
                raise InputError("An AnnData has its cells in rows. Leave out cells_in, and pass data.T if it is transposed.")
            layer = options.get("layer")
            write_anndata(path, data, None if layer is None else str(layer))
        elif not inputs:
            write_matrix(path, data)
        command(*method.split(), *(inputs or [path]), verbose=verbose, out=folder, **options)

        result = read_result(folder)
        if is_anndata(data):
            _annotate(data, result, folder / "result.h5ad", key)
    for warning in [*result.run["input"]["notes"], *result.run["warnings"]]:
        warnings.warn(warning, stacklevel=2)
    return replace(result, folder=None) if out is None else result


def _paths(data: object) -> list[Path]:
    items = data if isinstance(data, (list, tuple)) else [data]
    return [Path(item).absolute() for item in items] if all(isinstance(item, (str, os.PathLike)) for item in items) else []


def _annotate(data: Any, result: Result, h5ad: Path, key: str) -> None:
    if "cells" not in result.tables:
        return
    # What an earlier run left under this key would pass for part of this one.
    for column in data.uns.get(key, {}).get("obs", ()):
        if column in data.obs:
            del data.obs[column]
    for name in ("umap", "pca"):
        data.obsm.pop(f"X_{key}_{name}", None)

    # By position, since names may repeat.
    columns = {f"{key}_{name}": column.array for name, column in result.cells.items() if name not in _MAP}
    for name, values in columns.items():
        data.obs[name] = values
    if _MAP[0] in result.cells:
        data.obsm[f"X_{key}_umap"] = result.cells[_MAP].to_numpy()
    if result.run["options"].get("h5ad"):
        with h5py.File(h5ad) as file:
            if "obsm/X_pca" in file:
                data.obsm[f"X_{key}_pca"] = file["obsm/X_pca"][:]
    tables = {name: table for name, table in result.tables.items() if table.index.name != "cell" and len(table)}
    data.uns[key] = {**tables, "obs": list(columns), "run": json.dumps(result.run)}
