"""The variables of a MATLAB 7.3 file, which is HDF5.

The HDF5 library can crash or hang on a damaged file, so it runs in a process of its own, which saves each variable
for this one to map. Nothing that points to another file is followed.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.errors import InputError
from analysis.formats import limits
from analysis.formats.damage import reading
from analysis.formats.matlab_v5 import Variables, text_rows
from analysis.formats.scratch import Scratch

_DEEPEST = 20
_MOST_VARIABLES = 20_000
_BEST_COMPRESSION = 1100
_SLOWEST_BYTES_A_SECOND = 1e6


def _datasets(node: Any, path: str) -> Iterator[tuple[str, Any]]:
    import h5py

    if path.count("/") > _DEEPEST:
        return
    if isinstance(node, h5py.Group):
        for name in node:
            if not name.startswith("#") and isinstance(node.get(name, getlink=True), h5py.HardLink):
                yield from _datasets(node[name], f"{path}/{name}".lstrip("/"))
    elif node.external or node.is_virtual:
        raise InputError("The MATLAB file keeps its data in other files. Save it again as one file.")
    elif node.nbytes > _BEST_COMPRESSION * min(node.id.get_storage_size(), node.file.id.get_filesize()):
        raise InputError("The MATLAB file announces more than it holds. Save it again.")
    elif h5py.check_ref_dtype(node.dtype):
        for number, reference in enumerate(node[()].ravel()[:_MOST_VARIABLES], 1):
            yield from _datasets(node.file[reference], f"{path}/{number}")
    elif node.dtype.kind in "fiu" and node.ndim and not node.attrs.get("MATLAB_empty"):
        yield path, node


def _convert(path: Path, folder: Path) -> list[str]:
    import h5py

    names, size = list[str](), 0
    with reading("MATLAB file"), h5py.File(path, "r", locking=False) as file:
        for name, dataset in _datasets(file, ""):
            limits.check_expanded_size(size := size + dataset.nbytes)
            if len(names) == _MOST_VARIABLES:
                raise InputError("The MATLAB file has too many variables. Save only the signals.")
            values: NDArray[Any] = dataset[()].T
            is_text = dataset.attrs.get("MATLAB_class") == b"char"
            np.save(folder / f"{len(names)}.npy", text_rows(values) if is_text else values)
            names.append(name)
    return names


def read_variables(path: Path) -> Variables:
    scratch = Scratch()
    command = [sys.executable, "-P", "-m", __name__, str(path.resolve()), str(scratch.folder)]
    try:
        patience_s = 120 + path.stat().st_size / _SLOWEST_BYTES_A_SECOND
        answer = json.loads(subprocess.run(command, capture_output=True, timeout=patience_s, check=True).stdout)
    except (subprocess.SubprocessError, ValueError) as error:
        raise InputError("The MATLAB file is damaged, or there is no room to unpack it. Save it again.") from error
    if "error" in answer:
        raise InputError(answer["error"])
    # A mapping outlives its file's name.
    return {name: np.load(scratch.folder / f"{i}.npy", mmap_mode="r") for i, name in enumerate(answer["names"])}


if __name__ == "__main__":
    try:
        print(json.dumps({"names": _convert(Path(sys.argv[1]), Path(sys.argv[2]))}))
    except InputError as refusal:
        print(json.dumps({"error": str(refusal)}))
