"""Writes the samples in src/test/resources/samples with other programs' own writers. Run it in that folder.

Every tensor but drEEM's is 2x3x4 and counts from 0 to 23 in row-major order.
"""
import datetime
from typing import Any

import h5py
import numpy as np
import openpyxl
import scipy.io
import scipy.sparse

X = np.arange(24.0).reshape(2, 3, 4)
EMISSION = np.array([300.0, 302.5, 305.0])
NAMES = ["µ1", "b"]


def numpy_files() -> None:
    kinds = ["f8", "f4", "f2", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"]
    arrays: dict[str, Any] = {f"c_{kind}": X.astype("<" + kind) for kind in kinds}
    arrays.update({f"f_{kind}": np.asfortranarray(X.astype(">" + kind)) for kind in kinds})
    arrays.update(odd=X % 2 == 1, complex=X + 1j, pickled=X.astype(object), huge=np.array([2**64 - 1], "u8"))
    np.savez_compressed("types.npz", **arrays)
    np.savez("labelled.npz", X=X, emission=EMISSION, names=NAMES)
    np.save("fortran.npy", np.asfortranarray(X))


def mat_files() -> None:
    factors = np.empty((2, 1), object)
    factors[:, 0] = [np.array([[1.0, 2], [3, 4], [5, 6]]), np.array([[1.0, 0], [0, 1]])]
    nested = {"run": {"cube": X, "EmAx": EMISSION, "names": np.array(NAMES, object)}, "note": "text"}
    scipy.io.savemat("struct.mat", nested)
    others = {"S": scipy.sparse.csc_matrix(X[0]), "K": {"lambda": [2.0, 3.0], "u": factors}, "Z": X + 1j}
    scipy.io.savemat("compressed.mat", {"X": X.astype("i2"), **others}, do_compression=True)


def matlab_array(group: Any, name: str, values: Any, kind: str = "double", **options: Any) -> Any:
    array = group.create_dataset(name, data=np.atleast_2d(values).T, **options)
    array.attrs["MATLAB_class"] = np.bytes_(kind)
    return array


def hdf5_files() -> None:
    with h5py.File("groups.h5", "w") as file:
        file["run/plain"] = X.astype(">f4")
        file.create_dataset("run/gzip", data=X, chunks=(2, 2, 3), compression="gzip", shuffle=True)
        file.create_dataset("run/lzf", data=X, compression="lzf")
        file.create_dataset("partial", X.shape, "f8", chunks=(1, 3, 4), fillvalue=np.nan)[0] = X[0]
        file["complex"] = X + 1j
        file["emission"] = EMISSION
        file["names"] = np.array(NAMES, h5py.string_dtype())
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/X")
    with h5py.File("v73.mat", "w", userblock_size=512) as file:
        tensor = file.create_group("T")
        tensor.attrs["MATLAB_class"] = np.bytes_("tensor")
        matlab_array(tensor, "data", X, chunks=(3, 2, 2), compression="gzip")
        matlab_array(tensor, "size", [2.0, 3, 4])
        matlab_array(file, "EmAx", EMISSION)
        pool = file.create_group("#refs#")
        cells = [matlab_array(pool, name, np.array([ord(c) for c in name], "u2"), "char").ref for name in NAMES]
        matlab_array(file, "names", np.array(cells, h5py.ref_dtype), "cell")
        sparse = scipy.sparse.csc_matrix(X[0])
        group = file.create_group("S")
        group.attrs["MATLAB_sparse"] = np.uint64(3)
        group["data"], group["ir"], group["jc"] = sparse.data, sparse.indices, sparse.indptr
    with open("v73.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def dreem_struct() -> None:
    """Every mode has the same length, so only the names tell them apart."""
    scipy.io.savemat("dreem.mat", {"DS": {
        "X": np.arange(27.0).reshape(3, 3, 3),
        "Ex": np.array([[250.0], [260], [270]]),
        "Em": np.array([[350.0], [360], [370]]),
        "nEx": 3, "nEm": 3, "nSample": 3,
        "i": np.array([[1.0], [2], [3]]),
        "filelist": np.array([["a.csv"], ["b.csv"], ["c.csv"]], dtype=object),
    }})


def workbook() -> None:
    book = openpyxl.Workbook()
    book.active.append(["Only a note"])
    sheet = book.create_sheet("Data")
    sheet["B1"] = "A title"
    sheet.append([None, "Date", "Cd", "Zn"])
    sheet.append([None, datetime.datetime(2024, 1, 2, 6, 30), 0.5, None])
    sheet.append([None, datetime.datetime(2024, 1, 3), "1.25", 4])
    book.save("dated.xlsx")


if __name__ == "__main__":
    numpy_files()
    mat_files()
    dreem_struct()
    hdf5_files()
    workbook()
