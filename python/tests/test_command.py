from pathlib import Path

import numpy as np
import pytest

import scclust


def test_options_are_spelt_as_flags(fake):
    fake('printf "%s\\n" "$@"')
    printed = scclust.command(
        "cluster", "a b; $(c)", no_map=True, force=False, genome=None, k=range(4, 9), seed=np.int64(-1), lambda_=0.5,
        algorithms=["km", "pam"], out=Path("x y"), h5ad=np.True_, replicates=0)
    assert printed.splitlines() == [
        "cluster", "a b; $(c)", "--no-map", "--k=4..8", "--seed=-1", "--lambda=0.5", "--algorithms=km,pam", "--out=x y",
        "--h5ad", "--replicates=0"]


def test_a_refusal_is_an_input_error_with_the_commands_message(simulated):
    with pytest.raises(scclust.InputError, match="^There is no option --resolution"):
        scclust.run(simulated, resolution=1)


def test_a_crash_is_no_input_error(fake):
    fake("echo out of memory >&2; exit 134")
    with pytest.raises(scclust.ScclustError, match="status 134.\nout of memory") as caught:
        scclust.command("run")
    assert not isinstance(caught.value, scclust.InputError)


def test_a_missing_command_names_the_remedy(monkeypatch):
    monkeypatch.setenv("SCCLUST", "/no/such/scclust")
    with pytest.raises(scclust.ScclustError, match="Set it to the path"):
        scclust.command("demo")


def test_versions_agree(simulated):
    version = scclust.command(version=True).strip()
    assert f'version = "{version}"' in (Path(__file__).parents[1] / "pyproject.toml").read_text()
