"""The receptor benchmark's baseline: weighted multiplicative updates, start after start, on one thread.

Usage: ls_nmf.py CON.csv UNC.csv SOURCES TARGET_Q SECONDS. Prints the seconds, the starts, and how many reached the
target. If ESAT_SOURCE names a checkout of ESAT, its own update is used. The stop rule is ESAT's default.
"""

import os
import runpy
import sys
import time
from typing import Any, Callable

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np  # noqa: E402

Array = Any
Update = Callable[[Array, Array, Array, Array], tuple[Array, Array]]

MOST_STEPS = 20_000
WINDOW = 100
LEAST_GAIN = 0.1


def numpy_update(values: Array, weights: Array, contributions: Array, profiles: Array) -> tuple[Array, Array]:
    """Wang, Kossenkov and Ochs's (2006) LS-NMF."""
    target = weights * values
    profiles = profiles * (contributions.T @ target) / (contributions.T @ (weights * (contributions @ profiles)))
    return contributions * (target @ profiles.T) / ((weights * (contributions @ profiles)) @ profiles.T), profiles


def chosen_update() -> Update:
    checkout = os.environ.get("ESAT_SOURCE")
    if checkout is None:
        return numpy_update
    update: Update = runpy.run_path(os.path.join(checkout, "esat", "model", "ls_nmf.py"))["LSNMF"].update
    return update


def read(path: str) -> Array:
    table = np.genfromtxt(path, delimiter=",", skip_header=1)[:, 1:]
    return table[~np.isnan(table).all(axis=1)]


def arrives(update: Update, values: Array, weights: Array, sources: int, target: float, seed: int) -> bool:
    """Runs one start. Q is taken once a window, which spares the baseline the cost of taking it at every step."""
    random = np.random.default_rng(seed)
    profiles = np.sqrt(values.mean(axis=0) / sources) * np.abs(random.standard_normal((sources, values.shape[1])))
    contributions = np.sqrt(values.mean(axis=1, keepdims=True) / sources) * np.abs(
        random.standard_normal((values.shape[0], sources))
    )
    previous = np.inf
    for _ in range(MOST_STEPS // WINDOW):
        for _ in range(WINDOW):
            contributions, profiles = update(values, weights, contributions, profiles)
        q = float(np.sum(weights * (values - contributions @ profiles) ** 2))
        if q <= target or previous - q < LEAST_GAIN:
            return q <= target
        previous = q
    return False


def main() -> None:
    values, weights = read(sys.argv[1]), read(sys.argv[2]) ** -2
    update = chosen_update()
    starts = arrivals = 0
    began = time.perf_counter()
    while time.perf_counter() - began < float(sys.argv[5]):
        arrivals += arrives(update, values, weights, int(sys.argv[3]), float(sys.argv[4]), starts)
        starts += 1
    print(time.perf_counter() - began, starts, arrivals)


if __name__ == "__main__":
    main()
