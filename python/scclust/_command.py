"""Finds the scclust command, spells options as it wants them, and turns its faults into exceptions."""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

_REFUSED = 2
_FAULT = "scclust: "


class ScclustError(RuntimeError):
    """The command failed, or is not installed."""


class InputError(ScclustError, ValueError):
    """The input or the options are at fault. The message gives the cause and the remedy."""


def command(*words: object, verbose: bool = False, **options: object) -> str:
    """Runs any scclust command, as in command("inspect", "counts.h5ad", json=True), and returns what it printed.

    no_map=True is --no-map, k=8 is --k 8, k=range(4, 9) is --k 4..8, a list is joined by commas, and None or False is left out.
    With verbose, progress and notes are shown as they come.
    """
    flags = [flag for name, value in options.items() for flag in _flags(name, value)]
    line = [executable(), *map(_text, words), *flags]
    said = []
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(
            line, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
        ) as process:
            try:
                for note in process.stderr or ():
                    said.append(note)
                    if verbose:
                        print(note, end="", file=sys.stderr)
            except BaseException:
                # A notebook interrupts only its own process.
                process.terminate()
                process.wait()
                raise
        if process.returncode == 0:
            output.seek(0)
            return output.read().decode("utf-8", errors="replace")

    faults = [note.removeprefix(_FAULT) for note in said if note.startswith(_FAULT)]
    message = "".join(faults or [f"scclust ended with status {process.returncode}.\n", *said[-10:]]).strip()
    raise (InputError if process.returncode == _REFUSED else ScclustError)(message)


def executable() -> str:
    """The command that SCCLUST names, or else the one on the PATH or among the global .NET tools."""
    if named := os.environ.get("SCCLUST"):
        if found := shutil.which(named):
            return found
        raise ScclustError(f"SCCLUST is {named!r}, which is no program. Set it to the path of the scclust command.")
    if found := shutil.which("scclust") or shutil.which("scclust", path=Path.home() / ".dotnet" / "tools"):
        return found
    raise ScclustError("The scclust command was not found. Install the .NET tool, or set SCCLUST to its path.")


def _flags(name: str, value: object) -> list[str]:
    # A trailing underscore lets a keyword, such as lambda, be an option.
    flag = "--" + name.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, (bool, np.bool_)):
        return [flag] if value else []
    if isinstance(value, range) and value.step == 1 and value:
        return [f"{flag}={value[0]}..{value[-1]}"]
    if isinstance(value, (list, tuple, range, np.ndarray)):
        return [f"{flag}={','.join(map(_text, value))}"]
    return [f"{flag}={_text(value)}"]


def _text(value: object) -> str:
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
