"""Times one of TensorLy's nonnegative Tucker functions, from its default start, to a relative error.

The arguments are the function, a .npy file, the ranks, the error, and about how many seconds to spend.
It prints the seconds and the error of the run that got there, or else of the longest.
"""
import importlib
import math
import sys
import time

import numpy


def race(name: str, path: str, ranks: list[int], target: float, patience: float) -> tuple[float, float]:
    try:
        fit = getattr(importlib.import_module("tensorly.decomposition"), name)
    except ImportError:
        return math.nan, math.nan
    tensor = numpy.load(path)
    deadline = time.perf_counter() + patience

    def attempt(iterations: int) -> tuple[float, list[float]]:
        began = time.perf_counter()
        _, errors = fit(tensor, ranks, n_iter_max=iterations, tol=0, random_state=0, return_errors=True)
        return time.perf_counter() - began, errors

    # The functions cannot stop at an error, so runs grow until one passes it. HALS also takes the limit for the
    # inner loop of its core, so a shorter run need not get there; the time is then shared out by iterations.
    iterations = 10
    while True:
        seconds, errors = attempt(iterations)
        needed = next((count for count, error in enumerate(errors, 1) if error <= target), None)
        if needed is not None:
            again, ends = attempt(needed)
            return (again if ends[-1] <= target else seconds * needed / iterations), float(errors[needed - 1])
        growth = min(3.0, (deadline - time.perf_counter()) / seconds)
        if growth < 1.2:
            return seconds, float(min(errors))
        iterations = int(iterations * growth)


if __name__ == "__main__":
    function, file, rank_text, error_text, seconds_text = sys.argv[1:]
    print(*(repr(figure).replace("nan", "NaN") for figure in race(
        function, file, [int(rank) for rank in rank_text.split(",")], float(error_text), float(seconds_text))))
