"""Times the peers and whole processes for the benchmarks, which call it and read one line of numbers; NaN if absent."""

import contextlib
import importlib
import io
import json
import math
import os
import re
import resource
import subprocess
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

    return fewest_iterations(attempt, target, float(patience))


def fewest_iterations(attempt: Callable[[int], list[float]], target: float, patience: float) -> list[float]:
    """The seconds and error of the shortest run that reaches a target, or else of the last one tried."""
    # The peers cannot all stop at an error, so the fewest iterations that get there are searched for, to within 10%.
    too_few, enough, previous = 0, 1, math.inf
    while (best := attempt(enough))[1] > target:
        if best[1] == previous or best[0] > patience:
            return best
        too_few, enough, previous = enough, 2 * enough, best[1]
    while enough > max(too_few + 1, 1.1 * too_few):
        middle = (too_few + enough) // 2
        if (outcome := attempt(middle))[1] <= target:
            enough, best = middle, outcome
        else:
            too_few = middle
    return best


def apr(algorithm: str, path: str, rank_text: str, target_text: str, patience: str) -> list[float]:
    """Seconds and Poisson deviance of pyttb's CP-APR on a Tensor Toolbox sptensor file, run as by fit."""
    try:
        ttb = importlib.import_module("pyttb")
    except ImportError:
        return [math.nan, math.nan]
    data = ttb.import_data(path)
    counts = data.vals.ravel()

    def attempt(iterations: int) -> list[float]:
        numpy.random.seed(0)
        began = time.perf_counter()
        model = ttb.cp_apr(data, int(rank_text), algorithm, stoptol=1e-12, maxiters=iterations, printitn=0)[0]
        taken = time.perf_counter() - began
        factors = model.factor_matrices
        means = math.prod(factor[data.subs[:, mode]] for mode, factor in enumerate(factors)) @ model.weights
        total = math.prod(factor.sum(axis=0) for factor in factors) @ model.weights
        return [taken, float(2 * (total - counts.sum() + counts @ numpy.log(counts / numpy.maximum(means, 1e-300))))]

    return fewest_iterations(attempt, float(target_text), float(patience))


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


def save(path: str, shape: str, kind: str, rank_text: str) -> list[float]:
    """Writes a CP model of normal factors with 1% noise, or at rank 0 uniform values; and times NumPy's load."""
    rank, random = int(rank_text), numpy.random.default_rng(0)
    sizes = tuple(int(size) for size in shape.split("x"))
    rows = numpy.ones((1, rank))
    for size in sizes[1:]:
        rows = (rows[:, None] * random.standard_normal((size, rank))).reshape(len(rows) * size, rank)
    tensor = numpy.lib.format.open_memmap(path, "w+", kind, sizes)
    for part in tensor.reshape(sizes[0], -1):
        noise = 0.01 * math.sqrt(rank) * random.standard_normal(len(rows))
        part[:] = rows @ random.standard_normal(rank) + noise if rank else random.random(len(rows))
    tensor.flush()
    return [median(lambda: numpy.load(path), 3)]


def run_process(command: list[str], **environment: str) -> tuple[float, str]:
    began = time.perf_counter()
    done = subprocess.run(command, env=os.environ | environment, check=True, capture_output=True, text=True)
    return time.perf_counter() - began, done.stdout


def polyad(java_options: str, *arguments: str) -> list[float]:
    """Of the middle one of three new processes: its seconds, its fit's, and its error; then their peak memory."""
    options = os.environ.get("POLYAD_JAVA_OPTS", "") + " " + java_options
    command = ["./polyad", *arguments, "--json"]
    taken, output = sorted(run_process(command, POLYAD_JAVA_OPTS=options) for _ in range(3))[1]
    peak = 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return [taken, json.loads(output)["seconds"], json.loads(output)["relativeError"], peak]


def splatt(path: str, rank_text: str) -> list[float]:
    """The median sweep, and the whole process of ten, in the middle one of three runs."""
    if "SPLATT" not in os.environ:
        return [math.nan, math.nan]
    command = [os.environ["SPLATT"], "cpd", path, "--rank", rank_text, "--iters=10", "--tol=0", "--nowrite"]
    # It has threads of its own, and is slower if OpenBLAS adds more.
    taken, output = sorted(run_process(command, OPENBLAS_NUM_THREADS="1") for _ in range(3))[1]
    return [float(numpy.median([float(text) for text in re.findall(r"its = +\d+ \(([\d.]+)s", output)])), taken]


if __name__ == "__main__":
    NAMED: list[Callable[..., list[float]]] = [limits, gemms, sweep, fit, apr, save, polyad, splatt]
    COMMANDS = {command.__name__: command for command in NAMED}
    print(*("NaN" if math.isnan(value) else value for value in COMMANDS[sys.argv[1]](*sys.argv[2:])))
