"""Times TensorLy's PARAFAC2 until it reaches an error. Prints its seconds, least error and starts; NaN if absent."""

import contextlib
import importlib
import math
import sys
import time
from typing import Any

numpy: Any = importlib.import_module("numpy")

# A start is given up when so many iterates have closed less than this share of the distance to the target.
WINDOW = 100
LEAST_PROGRESS = 1e-3


class Stopped(Exception):
    """A start has reached the target, is stuck, or has used up the time."""


class Watcher:
    """Measures each iterate off the clock. TensorLy has no callback, and the errors that it prints can be too low."""

    def __init__(self, project: Any, samples: list[Any], target: float, patience: float) -> None:
        self.project = project
        self.norm = math.sqrt(sum(float(numpy.sum(sample**2)) for sample in samples))
        self.target = target
        self.patience = patience
        self.began = time.perf_counter()
        self.least = math.inf
        self.errors: list[float] = []

    def seconds(self) -> float:
        return time.perf_counter() - self.began

    def is_done(self) -> bool:
        return self.least <= self.target or self.seconds() > self.patience

    def __call__(self, samples: list[Any], factors: list[Any], svd: Any) -> Any:
        projections = self.project(samples, factors, svd)
        paused = time.perf_counter()
        scores, root, loadings = factors
        residuals = (x - p @ (root * a) @ loadings.T for x, p, a in zip(samples, projections, scores))
        error = math.sqrt(sum(float(numpy.sum(residual**2)) for residual in residuals)) / self.norm
        self.errors.append(min([error, *self.errors[-1:]]))
        self.least = min(self.least, error)
        self.began += time.perf_counter() - paused
        now = self.errors[-1]
        stuck = len(self.errors) > WINDOW and self.errors[-WINDOW] - now < LEAST_PROGRESS * (now - self.target)
        if stuck or self.is_done():
            raise Stopped
        return projections


def race(path: str, rank: int, nonnegative: bool, target: float, patience: float) -> list[float]:
    """A start that ends above the target is followed by another. The varying mode cannot be constrained."""
    try:
        peer: Any = importlib.import_module("tensorly.decomposition._parafac2")
    except ImportError:
        return [math.nan] * 3
    samples = [sample[~numpy.isnan(sample).all(axis=1)] for sample in numpy.load(path)]
    # Its default tolerance would end slow runs short of the target, and waste their work.
    options = {"tol": 1e-14, "nn_modes": [0, 2] if nonnegative else None}
    peer.parafac2(samples, rank, n_iter_max=2, random_state=0, **options)
    watcher = peer._compute_projections = Watcher(peer._compute_projections, samples, target, patience)
    starts = 0
    while not watcher.is_done():
        starts += 1
        watcher.errors.clear()
        with contextlib.suppress(Stopped):
            peer.parafac2(samples, rank, n_iter_max=10**6, random_state=starts, **options)
    return [watcher.seconds(), watcher.least, starts]


if __name__ == "__main__":
    FIGURES = race(sys.argv[1], int(sys.argv[2]), sys.argv[3] == "true", float(sys.argv[4]), float(sys.argv[5]))
    print(*(value if math.isfinite(value) else "NaN" for value in FIGURES))
