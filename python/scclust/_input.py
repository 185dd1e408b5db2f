"""Hands a matrix to the command as an h5ad file, a block at a time, so that it is never copied whole."""
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import pandas as pd
from scipy import sparse

from ._command import InputError

# A dense block of 64 MB.
BLOCK_VALUES = 1 << 23


def is_anndata(data: object) -> bool:
    return all(hasattr(data, name) for name in ("obs", "var", "obsm", "uns", "layers"))


def write_matrix(path: Path, matrix: Any) -> None:
    """Writes a data frame or any matrix that can be sliced. Without names, both axes are numbered from 0."""
    shape = _shape(matrix)
    names = matrix.axes if isinstance(matrix, pd.DataFrame) else map(range, shape)
    with h5py.File(path, "w") as file:
        _write_values(file, "X", matrix.iloc if isinstance(matrix, pd.DataFrame) else matrix, shape)
        for axis, index in zip(("obs", "var"), names):
            _write_frame(file, axis, pd.DataFrame(index=index))


def write_anndata(path: Path, data: Any, layer: str | None) -> None:
    """Writes the matrix that is asked for, or else those among which the command looks for counts, under their own names."""
    present = {"X": data.X, "raw/X": None if data.raw is None else data.raw.X}
    for group in ("layers", "obsm"):
        present |= {f"{group}/{name}": matrix for name, matrix in getattr(data, group).items()}
    present = {place: matrix for place, matrix in present.items() if matrix is not None}
    if layer is None:
        wanted = [place for place in present if not place.startswith("obsm/")]
    else:
        wanted = [place for place in (layer, f"{layer}/X", f"layers/{layer}", f"obsm/{layer}") if place in present][:1]
    if not wanted:
        names = ", ".join(place.removesuffix("/X") for place in present)
        raise InputError(f"The AnnData has no matrix {layer or 'X'!r}. Give as layer one of: {names}.")

    with h5py.File(path, "w") as file:
        file.attrs["encoding-type"] = "anndata"
        _write_frame(file, "obs", data.obs)
        _write_frame(file, "var", data.var)
        for place in wanted:
            matrix = present[place]
            if place.startswith("obsm/"):
                file[place] = np.asarray(matrix.toarray() if sparse.issparse(matrix) else matrix, dtype=float)
            else:
                _write_values(file, place, matrix, _shape(matrix))
        if "raw/X" in wanted:
            _write_frame(file, "raw/var", data.raw.var)


def _shape(matrix: Any) -> tuple[int, int]:
    shape = list(getattr(matrix, "shape", ()))
    if len(shape) != 2:
        raise InputError(f"A {type(matrix).__name__} of shape {shape} is no matrix. Give an AnnData, a matrix or a path.")
    return int(shape[0]), int(shape[1])


def _write_values(file: h5py.File, place: str, matrix: Any, shape: tuple[int, int]) -> None:
    if sparse.issparse(matrix) and matrix.format not in ("csr", "csc"):
        matrix = matrix.tocsr()
    # Slicing against the grain would read the whole matrix for each block. A backed matrix has format_str in anndata 0.8.
    by_columns = (getattr(matrix, "format", None) or getattr(matrix, "format_str", None)) == "csc"
    lines, length = shape[::-1] if by_columns else shape
    group = file.create_group(place)
    group.attrs.update({"encoding-type": "csc_matrix" if by_columns else "csr_matrix", "shape": shape})
    offsets, step = [np.zeros(1, np.int64)], max(1, BLOCK_VALUES // max(length, 1))
    for start in range(0, max(lines, 1), step):
        part = slice(start, min(start + step, lines))
        block = _compressed(matrix[:, part].T if by_columns else matrix[part])
        if block.shape != (part.stop - start, length):
            raise InputError(f"A slice of the matrix has shape {block.shape}, which does not fit {shape}. Give a true matrix.")
        _append(group, "data", block.data)
        _append(group, "indices", block.indices.astype(np.int32, copy=False))
        offsets.append(offsets[-1][-1] + block.indptr[1:].astype(np.int64))
    group["indptr"] = np.concatenate(offsets)


def _compressed(block: Any) -> sparse.csr_matrix:
    if not sparse.issparse(block):
        block = np.where(block.mask, np.nan, block.data) if isinstance(block, np.ma.MaskedArray) else np.asarray(block)
    if block.dtype.kind not in "biuf":
        raise InputError(f"The matrix holds {block.dtype} values. Give only real numbers.")
    # SciPy and HDF5 both hold these types. The copy keeps sum_duplicates from changing the caller's matrix.
    block = sparse.csr_matrix(block.astype(np.promote_types(block.dtype, np.float32), copy=False), copy=True)
    block.sum_duplicates()
    return block


def _append(group: h5py.Group, name: str, values: Any) -> None:
    if name not in group:
        group.create_dataset(name, (0,), values.dtype, maxshape=(None,), chunks=(1 << 16,))
    dataset = group[name]
    start = len(dataset)
    dataset.resize((start + len(values),))
    dataset[start:] = values


def _write_frame(file: h5py.File, place: str, frame: pd.DataFrame) -> None:
    group = file.create_group(place)
    columns = {str(name).replace("/", "_"): column for name, column in frame.items() if name != "_index"}
    group.attrs.update({"encoding-type": "dataframe", "_index": "_index", "column-order": _texts(columns)})
    group["_index"] = _texts(frame.index)
    for name, column in columns.items():
        is_number = isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf"
        group[name] = column.to_numpy() if is_number else _texts(column.astype(object).where(column.notna(), ""))


def _texts(values: Iterable[object]) -> Any:
    return np.array([str(value) for value in values], dtype=h5py.string_dtype())
