"""Writes a seeded grid of HDF5 and NetCDF-4 files, each beside a .npy of what its own library reads from it.

Usage: layouts.py FOLDER [SEED [COUNT]]. The array is named X. A file that must be refused has no .npy,
and the word that the refusal must hold ends its name.
"""

import sys
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np

TYPES = ["<f8", ">f8", "<f4", ">f4", "<f2", "<i2", ">i4", "u1", "<u8", "?"]
FILTERS: list[dict[str, Any]] = [
    {},
    {},
    {"compression": "gzip"},
    {"compression": "lzf"},
    {"compression": "gzip", "shuffle": True, "fletcher32": True},
    {"compression": "lzf", "shuffle": True, "fletcher32": True},
    {"shuffle": True},
    {"fletcher32": True},
]


def expect(path: Path) -> None:
    with h5py.File(path) as file:
        np.save(f"{path}.npy", file["X"][...].astype(float))


def random_layout(path: Path, random: Any) -> None:
    shape = tuple(int(n) for n in random.integers(1, 14, random.integers(1, 5)))
    kind = str(random.choice(TYPES[:-1] if "latest" in path.name else TYPES))
    values = (random.random(shape) * random.choice([2, 100]) + 1).astype(kind)
    options = dict(FILTERS[random.integers(len(FILTERS))])
    if options or random.random() < 0.9:
        options["chunks"] = shape if random.random() < 0.1 else tuple(int(random.integers(1, n + 1)) for n in shape)
        if random.random() < 0.75:
            options["maxshape"] = tuple([None, n, n + 7][random.integers(3)] for n in shape)
    if random.random() < 0.5:
        options["fillvalue"] = np.nan if "f" in kind and random.random() < 0.5 else 1
    version = path.name.split("_")[0]
    with h5py.File(path, "w", libver=version, userblock_size=int(random.choice([0, 0, 512]))) as file:
        for neighbour in range(int(random.choice([0, 12]))):
            file[f"n{neighbour}"] = neighbour
        array = file.create_dataset("X", shape, kind, **options)
        if random.random() < 0.4:
            array[...] = values
        for _ in range(3):
            part = tuple(slice(start, start + random.integers(1, 6)) for start in random.integers(0, shape))
            array[part] = values[part]
    expect(path)


def many_chunks(folder: Path, random: Any) -> None:
    """Enough of them for pages in both kinds of array, and for a tree of three levels."""
    for name, shape, largest in [
        ("fixed", (70, 60), (70, 66)),
        ("extensible", (400, 400), (400, None)),
        ("tree", (130, 130), (None, None)),
    ]:
        for filters in FILTERS[1:3]:
            path = folder / f"many_{name}_{len(filters)}.h5"
            with h5py.File(path, "w", libver="latest") as file:
                array = file.create_dataset("X", shape, "f4", chunks=(1, 1), maxshape=largest, **filters)
                if name == "tree":
                    array[...] = random.random(shape)
                array[:9, -9:] = random.random((9, 9))
                array[-3:, ::17] = 2
            expect(path)


def unusual(folder: Path) -> None:
    values = np.arange(1.0, 481).reshape(6, 8, 10)
    for version in ["earliest", "latest"]:
        for name in ["compact", "implicit", "skipped", "neighbours"]:
            path = folder / f"{version}_{name}.h5"
            with h5py.File(path, "w", libver=version) as file:
                plan = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
                if name == "compact":
                    plan.set_layout(h5py.h5d.COMPACT)
                elif name != "neighbours":
                    plan.set_chunk((2, 3, 4))
                    plan.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
                if name == "skipped":
                    plan.set_shuffle()
                    plan.set_deflate(4)
                space = h5py.h5s.create_simple(values.shape, (7, 9, 15) if name == "implicit" else values.shape)
                h5py.h5d.create(file.id, b"X", h5py.h5t.IEEE_F64LE, space, dcpl=plan)
                file["X"][...] = values
                if name == "skipped":
                    file["X"].id.write_direct_chunk((2, 3, 4), values[:2, :3, :4].tobytes(), filter_mask=3)
                if name == "neighbours":
                    file.create_virtual_dataset("V", virtual(file["X"]))
                    file.create_dataset("axis", (6,), "f8", external=[("absent.raw", 0, 48)])
                    file.create_dataset("packed", data=np.arange(8), scaleoffset=0)
                    file["flags"] = values > 5
            expect(path)
        with h5py.File(folder / f"{version}_scaleoffset.h5", "w", libver=version) as file:
            file.create_dataset("X", data=values, scaleoffset=2)
        with h5py.File(folder / f"{version}_Virtual.h5", "w", libver=version) as file:
            file["Y"] = values
            file.create_virtual_dataset("X", virtual(file["Y"]))
        with h5py.File(folder / f"{version}_External.h5", "w", libver=version) as file:
            file.create_dataset("X", values.shape, "f8", external=[("absent.raw", 0, values.nbytes)])
        path = folder / f"{version}_checksum.h5"
        with h5py.File(path, "w", libver=version) as file:
            file.create_dataset("X", data=values, chunks=values.shape, fletcher32=True)
        path.write_bytes(path.read_bytes().replace(np.float64(77).tobytes(), np.float64(78).tobytes()))


def virtual(source: Any) -> Any:
    layout = h5py.VirtualLayout(source.shape, source.dtype)
    layout[...] = h5py.VirtualSource(source)
    return layout


def netcdf(folder: Path, random: Any) -> None:
    cases: list[tuple[str, Any, dict[str, Any]]] = [
        ("f4", -9999.9, {}),
        ("f4", None, {}),
        ("f8", None, {"missing_value": np.array([3.0, 5.0])}),
        ("i4", None, {"valid_range": np.array([2, 7], "i4")}),
        ("f4", None, {"valid_min": np.float32(2), "valid_max": np.float32(6.5)}),
        ("i2", -32767, {"scale_factor": 0.01, "add_offset": 280.0, "valid_min": np.int16(1)}),
        ("i2", -1, {"_Unsigned": "true", "scale_factor": 0.5}),
        ("i1", 4, {"_Unsigned": "true"}),
        ("u2", None, {"add_offset": -5.0}),
        ("i8", None, {}),
    ]
    for number, (kind, fill, attributes) in enumerate(cases):
        path = folder / f"netcdf_{number}.nc"
        with netCDF4.Dataset(path, "w") as file:
            for name, size in [("time", None if number % 2 else 5), ("lat", 5), ("site", 5)]:
                file.createDimension(name, size)
            file.createVariable("lat", "f8", ("lat",))[:] = [50, 10, 20, 40, 30]
            array = file.createVariable("X", kind, ("time", "lat", "site"), fill_value=fill, zlib=number % 3 == 0,
                                        fletcher32=number % 3 == 0)
            array.setncatts(attributes)
            array.set_auto_maskandscale(False)
            for time in [0, 1, 3, 4]:
                array[time] = random.integers(0 if kind[0] == "u" else -3, 10, (5, 5))
        with netCDF4.Dataset(path) as file:
            np.save(f"{path}.npy", file["X"][...].astype(float).filled(np.nan))
    with netCDF4.Dataset(folder / "netcdf_classic.nc", "w", format="NETCDF3_CLASSIC") as file:
        file.createDimension("n", 2)


def main(folder: Path, seed: int = 1, count: int = 150) -> None:
    random = np.random.default_rng(seed)
    for number in range(count):
        random_layout(folder / f"{'latest' if number % 3 else 'earliest'}_{number}.h5", random)
    many_chunks(folder, random)
    unusual(folder)
    netcdf(folder, random)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
