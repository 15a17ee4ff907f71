"""Times NumPy, TensorLy and pyttb for the benchmarks, which call it and read one line of numbers; NaN if absent."""

import contextlib
import importlib
import io
import math
import sys
import time
from typing import Any, Callable

numpy: Any = importlib.import_module("numpy")


def seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        action()
    return time.perf_counter() - began


def median(action: Callable[[], object], runs: int) -> float:
    action()
    return float(numpy.median([seconds(action) for _ in range(runs)]))


def limits() -> list[float]:
    """Bytes read per second, and floating-point operations per second."""
    wide = numpy.ones((8000, 8000))
    square = numpy.ones((3000, 3000))
    read = min(seconds(lambda: wide @ wide[0]) for _ in range(200))
    product = min(seconds(lambda: square @ square) for _ in range(10))
    return [wide.nbytes / read, 2 * 3000**3 / product]


def uniform(shape: str) -> Any:
    return numpy.random.default_rng(0).random([int(size) for size in shape.split("x")])


def gemms(shape: str, rank_text: str) -> list[float]:
    """The two tensor-sized products of a balanced dimension tree, each in its faster orientation."""
    tensor, rank = uniform(shape), int(rank_text)
    cuts: list[int] = [math.prod(tensor.shape[:cut]) for cut in range(1, tensor.ndim)]
    rows = min(cuts, key=lambda n: n + int(tensor.size) // n)
    x = tensor.reshape(rows, -1)
    right = numpy.ones((x.shape[1], rank))
    left = numpy.ones((rows, rank))
    first = min(median(lambda: x @ right, 5), median(lambda: right.T @ x.T, 5))
    return [first + min(median(lambda: x.T @ left, 5), median(lambda: left.T @ x, 5))]


def per_sweep(fit: Callable[[int], object]) -> float:
    """The difference between three sweeps and one, which leaves out the set-up."""
    try:
        three = seconds(lambda: fit(3))
        return (three - seconds(lambda: fit(1))) / 2
    except ImportError:
        return math.nan


def sweep(shape: str, rank_text: str) -> list[float]:
    tensor, rank = uniform(shape), int(rank_text)
    fortran = tensor.T.reshape(tensor.shape, order="F")
    for name in ("pyttb", "tensorly.decomposition"):
        with contextlib.suppress(ImportError):
            importlib.import_module(name)

    def pyttb(sweeps: int) -> object:
        ttb = importlib.import_module("pyttb")
        return ttb.cp_als(ttb.tensor(fortran, copy=False), rank, stoptol=0, maxiters=sweeps, printitn=0)

    def tensorly(sweeps: int) -> object:
        decomposition = importlib.import_module("tensorly.decomposition")
        return decomposition.parafac(tensor, rank, n_iter_max=sweeps, init="random", tol=0)

    return [per_sweep(pyttb), per_sweep(tensorly)]


def fit(method: str, path: str, rank_text: str, target_text: str, patience: str) -> list[float]:
    """Seconds and relative error of a peer, run until it reaches a target error, stops, or runs out of patience."""
    given = numpy.load(path)
    observed = ~numpy.isnan(given)
    tensor = numpy.where(observed, given, 0)
    ranks = [int(rank) for rank in rank_text.split(",")]
    target = float(target_text)
    try:
        run = peer(method, tensor, None if observed.all() else observed.astype(float), ranks)
    except ImportError:
        return [math.nan, math.nan]

    def attempt(iterations: int) -> list[float]:
        result: list[Any] = []
        taken = seconds(lambda: result.append(run(iterations)))
        return [taken, float(numpy.linalg.norm((tensor - result[0]()) * observed) / numpy.linalg.norm(tensor))]

    # The peers cannot all stop at an error, so the fewest iterations that get there are searched for, to within 10%.
    too_few, enough, previous = 0, 1, math.inf
    while (best := attempt(enough))[1] > target:
        if best[1] == previous or best[0] > float(patience):
            return best
        too_few, enough, previous = enough, 2 * enough, best[1]
    while enough > max(too_few + 1, 1.1 * too_few):
        middle = (too_few + enough) // 2
        if (outcome := attempt(middle))[1] <= target:
            enough, best = middle, outcome
        else:
            too_few = middle
    return best


def peer(method: str, tensor: Any, mask: Any, ranks: list[int]) -> Callable[[int], Callable[[], Any]]:
    """A function that runs a method for some iterations and returns a way to reconstruct its model."""
    from_svd = method.endswith("-svd")
    method = method.removesuffix("-svd")
    if method.startswith("pyttb"):
        ttb = importlib.import_module("pyttb")
        data = ttb.tensor(tensor)

        def run_pyttb(iterations: int) -> Callable[[], Any]:
            numpy.random.seed(0)
            start = "nvecs" if from_svd else "random"
            solve, rank = (ttb.tucker_als, ranks) if method == "pyttb-tucker" else (ttb.cp_als, ranks[0])
            if method == "pyttb-lbfgs":
                gaussian = importlib.import_module("pyttb.gcp.handles").Objectives.GAUSSIAN
                lbfgs = importlib.import_module("pyttb.gcp.optimizers").LBFGSB(maxiter=iterations, factr=0, pgtol=0)
                model = ttb.gcp_opt(data, rank, gaussian, lbfgs, printitn=0)[0]
            else:
                model = solve(data, rank, stoptol=0, maxiters=iterations, printitn=0, init=start)[0]
            return lambda: model.full().data

        return run_pyttb
    decomposition = importlib.import_module("tensorly.decomposition")
    settings: dict[str, tuple[Any, dict[str, object]]] = {
        "tensorly-als": (decomposition.parafac, {"mask": mask}),
        "tensorly-linesearch": (decomposition.parafac, {"mask": mask, "linesearch": True}),
        "tensorly-hals": (decomposition.non_negative_parafac_hals, {}),
        "tensorly-mu": (decomposition.non_negative_parafac, {"mask": mask}),
        "tensorly-tucker": (decomposition.tucker, {}),
    }
    solver, options = settings[method]

    def run_tensorly(iterations: int) -> Callable[[], Any]:
        rank = ranks if len(ranks) > 1 else ranks[0]
        start = "svd" if from_svd else "random"
        model = solver(tensor, rank, n_iter_max=iterations, init=start, random_state=0, tol=1e-16, **options)
        return lambda: model.to_tensor()

    return run_tensorly


if __name__ == "__main__":
    COMMANDS: dict[str, Callable[..., list[float]]] = {"limits": limits, "gemms": gemms, "sweep": sweep, "fit": fit}
    print(*("NaN" if math.isnan(value) else value for value in COMMANDS[sys.argv[1]](*sys.argv[2:])))
