"""Times TensorLy's PARAFAC2 until it reaches an error. Prints its seconds, least error and starts; NaN if absent."""

import contextlib
import importlib
import io
import math
import re
import sys
import time
from typing import Any

numpy: Any = importlib.import_module("numpy")

# Its default of 1e-8 would end slow runs short of the target, and waste their work.
TOLERANCE = 1e-11


class Finished(Exception):
    """The target is reached, or the time is up."""


class Watcher(io.StringIO):
    """Reads the error from TensorLy's progress messages, since it has no callback and cannot stop at an error."""

    def __init__(self, target: float, patience: float) -> None:
        super().__init__()
        self.target = target
        self.deadline = time.perf_counter() + patience
        self.least = math.inf

    def write(self, text: str) -> int:
        if found := re.search(r"reconstruction error=([-+.\de]*\d)", text):
            self.least = min(self.least, float(found.group(1)))
        if self.least <= self.target or time.perf_counter() > self.deadline:
            raise Finished
        return len(text)


def race(path: str, rank: int, nonnegative: bool, target: float, patience: float) -> list[float]:
    """A start that converges above the target is followed by another. The varying mode cannot be constrained."""
    try:
        parafac2 = importlib.import_module("tensorly.decomposition").parafac2
    except ImportError:
        return [math.nan] * 3
    samples = [sample[~numpy.isnan(sample).all(axis=1)] for sample in numpy.load(path)]
    options = {"tol": TOLERANCE, "nn_modes": [0, 2] if nonnegative else None}
    parafac2(samples, rank, n_iter_max=2, random_state=0, **options)
    starts = 0
    began = time.perf_counter()
    watcher = Watcher(target, patience)
    with contextlib.suppress(Finished), contextlib.redirect_stdout(watcher):
        while True:
            starts += 1
            parafac2(samples, rank, n_iter_max=10**6, random_state=starts, verbose=True, **options)
    return [time.perf_counter() - began, watcher.least, starts]


if __name__ == "__main__":
    FIGURES = race(sys.argv[1], int(sys.argv[2]), sys.argv[3] == "true", float(sys.argv[4]), float(sys.argv[5]))
    print(*(value if math.isfinite(value) else "NaN" for value in FIGURES))
