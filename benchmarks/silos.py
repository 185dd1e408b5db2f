#!/usr/bin/python3
"""Times the main job's replicates on one and on two one-thread silos, and prints how many times faster two are.

    silos.py INPUT --scclust PATH [--rounds N]

Each job has a fresh deploy/dev-cluster, whose storage emulator shares this machine's cores with the silos. The two sizes take
turns, so that a machine whose speed drifts slows both alike. The column "machine" is what two cores gained over one
in compressing text, just after: on a shared host that can be far below 2.
"""
import argparse
import json
import os
import signal
import subprocess
import tempfile
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

from measuring import cost_of


def replicate_seconds(scclust: Path, data: Path, seed: int) -> float:
    with tempfile.TemporaryDirectory() as out:
        cost_of(scclust, "run", data, "--qc", "none", "--no-map", "--seed", seed, "--deployment", "dev", "--out", out)
        steps = json.loads(Path(out, "run.json").read_text())["steps"]
    return next(float(step["seconds"]) for step in steps if step["name"] == "Replicates")


def on_cluster(scclust: Path, data: Path, silos: int, seed: int) -> float:
    script = Path(__file__).parent.parent / "deploy" / "dev-cluster"
    with subprocess.Popen([script, str(silos)], stdout=subprocess.PIPE, env={**os.environ, "SCCLUST": str(scclust)},
                          start_new_session=True) as cluster:
        if cluster.stdout is None or not cluster.stdout.readline():
            raise SystemExit(1)
        try:
            return replicate_seconds(scclust, data, seed)
        finally:
            os.killpg(cluster.pid, signal.SIGTERM)


def machine_gain() -> float:
    text = " ".join(str(number * number) for number in range(2_000_000)).encode()

    def seconds(threads: int) -> float:
        start = time.monotonic()
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(zlib.compress, [text] * threads))
        return time.monotonic() - start
    return 2 * seconds(1) / seconds(2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("input", type=Path)
    parser.add_argument("--scclust", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    os.environ["SCCLUST_AZURE_STORAGE"] = "UseDevelopmentStorage=true"
    scclust = options.scclust.resolve()
    table = pd.DataFrame([{**{silos: on_cluster(scclust, options.input, silos, seed) for silos in (1, 2)},
                           "machine": machine_gain()} for seed in range(options.rounds)])
    table.loc["mean"] = table.mean()
    print(table.assign(ratio=table[1] / table[2]).round(2).rename_axis(index="seed", columns="silos").to_string())


if __name__ == "__main__":
    main()
