import os

import anndata
import pytest

import scclust
from scclust._command import executable


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """A folder with 300 cells of 3 types as a 10x matrix, labels.tsv and counts.h5ad."""
    try:
        executable()
    except scclust.ScclustError as missing:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(str(missing))
    folder = tmp_path_factory.mktemp("simulated")
    scclust.command("simulate", folder, cells=300, genes=600, types=3)
    scclust.command("convert", folder, metadata=folder / "labels.tsv", out=folder / "counts.h5ad")
    return folder


@pytest.fixture
def data(simulated):
    return anndata.read_h5ad(simulated / "counts.h5ad")


@pytest.fixture(scope="session")
def expected(simulated, tmp_path_factory):
    """The command's own result for the 10x folder, with result.h5ad."""
    return scclust.run(simulated, out=tmp_path_factory.mktemp("result"), h5ad=True, metadata=simulated / "labels.tsv")


@pytest.fixture
def fake(tmp_path, monkeypatch):
    """Puts a shell script in the command's place."""
    def install(script):
        path = tmp_path / "fake"
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        monkeypatch.setenv("SCCLUST", str(path))
    return install
