"""A result folder as data frames."""
import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

# Columns of names stay text, even if they read 007 or NA.
_NAMES = ("cell", "gene", "gene_id", "name")
_LABELS = ("cluster", "cluster_name", "runner_up", "coarse", "fine")

# The apostrophe that scclust puts before a name that a spreadsheet would run.
_MARK = re.compile(r"^'(?='* *(?![+-](?:\d*\.)?\d+(?:[eE][+-]?\d+)?$)[=+\-@\t\r\n].)", re.DOTALL)


@dataclass(frozen=True)
class Result:
    """What a command wrote. Labels are categorical text, and missing for a cell that has no cluster."""

    tables: dict[str, pd.DataFrame] = field(repr=False)
    """Every table, by its file's name without .tsv."""

    run: dict[str, Any] = field(repr=False)
    """The content of run.json."""

    folder: Path | None
    """Where the files are, unless they were temporary."""

    @property
    def cells(self) -> pd.DataFrame:
        """Every input cell, in input order, indexed by name."""
        return self.tables["cells"]

    @property
    def clusters(self) -> pd.DataFrame:
        return self.tables["clusters"]

    @property
    def markers(self) -> pd.DataFrame:
        return self.tables["markers"]


def read_result(folder: str | os.PathLike[str]) -> Result:
    """Reads a result folder."""
    root = Path(folder)
    run = json.loads((root / "run.json").read_text(encoding="utf-8"))
    return Result({path.stem: _read_table(path) for path in sorted(root.glob("*.tsv"))}, run, root)


def _read_table(path: Path) -> pd.DataFrame:
    headings = pd.read_csv(path, sep="\t", nrows=0).columns
    missing = {heading: ["NA", ""] for heading in headings if heading not in _NAMES}
    table = pd.read_csv(
        path, sep="\t", dtype=dict.fromkeys(_NAMES + _LABELS, str), keep_default_na=False, na_values=missing, low_memory=False
    )
    for heading in table.select_dtypes(exclude="number"):
        table[heading] = table[heading].map(_unmarked)
        if heading in _LABELS:
            table[heading] = pd.Categorical(table[heading], sorted(table[heading].dropna().unique(), key=_by_number))
    table = table.rename(columns=_unmarked)
    return table.set_index("cell") if "cell" in table else table


def _unmarked(value: object) -> object:
    return _MARK.sub("", value) if isinstance(value, str) and value.startswith("'") else value


def _by_number(label: str) -> tuple[int, str]:
    return len(label), label
