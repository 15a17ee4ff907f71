"""Checks the files that ComplexWritingTest wrote. Its arguments are their folder, and scipy or h5py."""
import json
import os
import sys

import numpy as np

X = np.arange(24.0).reshape(2, 3, 4)
Z = X + 1j * (100 - 7 * X)


def with_scipy() -> None:
    import scipy.io
    for found in [np.load("z.npy"), np.load("z.npz")["X"], scipy.io.loadmat("z.mat")["X"]]:
        assert found.dtype == np.complex128 and np.array_equal(found, Z), found
    for model in [np.load("model.npz"), scipy.io.loadmat("model.mat")]:
        assert model["factor_0"].dtype == np.complex128 and np.array_equal(model["factor_0"], [[1 + 2j], [3 - 4j]])
        assert np.array_equal(model["weights"].ravel(), [2 - 1j])
    meta = json.loads(np.load("model.npz")["meta.json"])
    assert meta["formatVersion"] == 2
    assert meta["arrays"] == {"weights": [1], "factor_0": [2, 1], "factor_1": [3, 1], "adjustment_0": [3]}


def with_h5py() -> None:
    import h5py
    with h5py.File("z.h5", "r+") as file, h5py.File("x.h5", "r") as real:
        file["added"] = X
        assert file["X"].dtype == np.complex128 and np.array_equal(file["X"], Z)
        assert [label.decode() for label in file["axis_0"]] == ["µ1", "b"]
        assert real["X"].dtype == np.float64 and np.array_equal(real["X"], X)


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    {"scipy": with_scipy, "h5py": with_h5py}[sys.argv[2]]()
