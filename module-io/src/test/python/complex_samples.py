"""Writes the complex samples in src/test/resources/samples with other programs' own writers. Run it in that folder.

Its argument is scipy or h5py, since one Python need not have both.
Cell n of every 2x3x4 tensor, in row-major order, is n + (100 - 7 n) i.
"""
import sys
from typing import Any

import numpy as np

X = np.arange(24.0).reshape(2, 3, 4)
Z = X + 1j * (100 - 7 * X)
EMISSION = np.array([300.0, 302.5, 305.0])
WEIGHTS = np.array([2.0, 3.0])
FACTORS = [np.array([[1 + 2j, 3], [0, -1j]]), np.array([[1.0, 2], [3, 4], [5, 6]]), np.array([[1j, 1], [2, 1 - 1j]])]


def records(kind: Any, real: str, imaginary: str) -> Any:
    values = np.zeros(Z.shape, kind)
    values[real], values[imaginary] = Z.real, Z.imag
    return values


def numpy_files() -> None:
    import scipy.sparse
    arrays = {
        f"{layout}_{name}_{kind}": np.array(Z, order + kind, order=layout)  # type: ignore[call-overload]
        for layout in "CF" for name, order in [("little", "<"), ("big", ">")] for kind in ["c8", "c16"]
    }
    np.savez_compressed("complex.npz", extended=Z.astype(np.clongdouble), emission=EMISSION, **arrays)
    np.save("complex.npy", np.asfortranarray(Z.astype(">c8")))
    np.savez("beside.npz", X=X, spectrum=Z[0], axis_1=Z[0, :, 0])
    np.savez("complex-axis.npz", Z=Z, axis_1=Z[0, :, 0])
    np.savez("complex-bare.npz", weights=WEIGHTS, factor_0=FACTORS[0], factor_1=FACTORS[1], factor_2=FACTORS[2])
    scipy.sparse.save_npz("complex-sparse.npz", scipy.sparse.coo_matrix(Z[0]))


def mat5_file() -> None:
    import scipy.io
    import scipy.sparse
    factors = np.empty((3, 1), object)
    for mode, factor in enumerate(FACTORS):
        factors[mode, 0] = factor
    scipy.io.savemat("complex.mat", {
        "Z": Z,
        "run": {"single": Z.astype("c8"), "after": X},
        "T": {"data": Z, "size": [2.0, 3, 4, 1]},
        "K": {"lambda": WEIGHTS[:, None], "u": factors},
        "full": np.einsum("r,ir,jr,kr->ijk", WEIGHTS, *FACTORS),
        "S": scipy.sparse.csc_matrix(Z[0]),
        "P": {"subs": [[1.0, 1, 1]], "vals": [[1j]], "size": [2.0, 3, 4]},
    }, do_compression=True)


def mat73_file() -> None:
    import h5py
    pairs = records([("real", "f8"), ("imag", "f8")], "real", "imag")
    with h5py.File("complex73.mat", "w", userblock_size=512) as file:
        file["Z"] = pairs.T
        file.create_dataset("chunked", data=pairs.T, chunks=(3, 2, 2), compression="gzip")
        file["int16"] = records([("real", "i2"), ("imag", "i2")], "real", "imag").T
        for name in file:
            file[name].attrs["MATLAB_class"] = np.bytes_("int16" if name == "int16" else "double")
        group = file.create_group("S")
        group.attrs["MATLAB_sparse"] = np.uint64(2)
        group["data"], group["ir"], group["jc"] = pairs[0, 0, :1], [0], [0, 1, 1]
    with open("complex73.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def hdf5_file() -> None:
    import h5py
    padded = {"names": ["imag", "real"], "formats": [">f4", "<f8"], "offsets": [0, 8], "itemsize": 24}
    with h5py.File("complex.h5", "w") as file:
        file["plain"] = Z
        file["big"] = Z.astype(">c8")
        file.create_dataset("gzip", data=Z, chunks=(2, 2, 3), compression="gzip", shuffle=True, fletcher32=True)
        file.create_dataset("lzf", data=Z.astype("c8"), compression="lzf")
        file["re_im"] = records([("Re", "f4"), ("Im", "f4")], "Re", "Im")
        file["padded"] = records(padded, "real", "imag")
        file.create_dataset("padded_chunks", data=records(padded, "real", "imag"), chunks=(1, 2, 3))
        file["xy"] = records([("x", "f8"), ("y", "f8")], "x", "y")
        file["triple"] = records([("r", "f8"), ("i", "f8"), ("z", "f8")], "r", "i")
        file.create_dataset("partial", Z.shape, "c16", chunks=(1, 3, 4), fillvalue=1 - 2j)[0] = Z[0]
        file.create_dataset("filled", data=Z).attrs["_FillValue"] = Z[0, 0, 1]
        file.create_dataset("packed", data=Z).attrs["scale_factor"] = 2.0
        for name, scale in [("time", [1.0, 5, 2, 3]), ("poles", Z[0, 0])]:
            file.create_dataset(name, data=scale).make_scale(name)
            file.create_dataset("by_" + name, data=Z).dims[2].attach_scale(file[name])


if __name__ == "__main__":
    for write in {"scipy": [numpy_files, mat5_file], "h5py": [mat73_file, hdf5_file]}[sys.argv[1]]:
        write()
