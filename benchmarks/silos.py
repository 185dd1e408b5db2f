#!/usr/bin/python3
"""Runs the main job on one and on two one-thread silos, and prints each stage's seconds and how many times faster two are.

    silos.py INPUT --scclust PATH

Each run has a fresh deploy/dev-cluster, whose storage emulator shares this machine's cores with the silos.
"""
import argparse
import json
import os
import signal
import subprocess
import tempfile
from pathlib import Path

import pandas as pd

from measuring import cost_of


def stages(scclust: Path, data: Path, silos: int) -> dict[str, float]:
    script = Path(__file__).parent.parent / "deploy" / "dev-cluster"
    with subprocess.Popen([script, str(silos)], stdout=subprocess.PIPE, env={**os.environ, "SCCLUST": str(scclust)},
                          start_new_session=True) as cluster, tempfile.TemporaryDirectory() as out:
        if cluster.stdout is None or not cluster.stdout.readline():
            raise SystemExit(1)
        try:
            cost_of(scclust, "run", data, "--qc", "none", "--no-map", "--deployment", "dev", "--out", out)
        finally:
            os.killpg(cluster.pid, signal.SIGTERM)
        return {step["name"]: step["seconds"] for step in json.loads(Path(out, "run.json").read_text())["steps"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("input", type=Path)
    parser.add_argument("--scclust", type=Path, required=True)
    options = parser.parse_args()
    os.environ["SCCLUST_AZURE_STORAGE"] = "UseDevelopmentStorage=true"
    table = pd.DataFrame({silos: stages(options.scclust.resolve(), options.input, silos) for silos in (1, 2)})
    print(table.assign(ratio=table[1] / table[2]).round(2).to_string())


if __name__ == "__main__":
    main()
