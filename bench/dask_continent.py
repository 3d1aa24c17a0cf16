"""Analogs of two rasters in one process, and through Dask on two workers with less memory.

    python bench/dask_continent.py FOLDER --tolerance temperature=0.25 --within 100km

FOLDER holds past.tif and present.tif, which are first copied to chunked NetCDF files. It fails
unless the workers, each limited to a share of what the one process needed, find the same distances.
"""

import argparse
import multiprocessing
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import rioxarray
import xarray as xr
from dask.distributed import Client, LocalCluster

import nearway
import nearway.dask

PERIODS = ("past", "present")
CHUNK = 256


def peak_bytes() -> int:
    """From /proc, because getrusage would include the peak of the parent process."""
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def copy_in_chunks(folder: Path, scratch: Path) -> None:
    for period in PERIODS:
        bands: Any = rioxarray.open_rasterio(folder / f"{period}.tif", band_as_variable=True)
        layers = {
            band.attrs.get("long_name", name): (("lat", "lon"), band.values)
            for name, band in bands.items()
        }
        chunks = {"chunksizes": [min(CHUNK, bands.sizes[axis]) for axis in ("y", "x")]}
        xr.Dataset(layers, {"lat": bands.y.values, "lon": bands.x.values}).to_netcdf(
            scratch / f"{period}.nc", encoding=dict.fromkeys(layers, chunks)
        )


def in_one_process(scratch: Path, question: dict[str, Any]) -> tuple[float, int]:
    """Saves the distances, and returns the seconds and the peak memory."""
    start = time.perf_counter()
    past, present = (xr.open_dataset(scratch / f"{period}.nc") for period in PERIODS)
    found = nearway.analogs(past, present, workers=1, **question)
    measures = time.perf_counter() - start, peak_bytes()
    np.save(scratch / "distance.npy", found["distance"].values)
    return measures


def through_dask(scratch: Path, question: dict[str, Any], limit: int) -> tuple[Any, float, int]:
    """The distances, the seconds, and the higher of the workers' peaks."""
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit=limit,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=str(scratch),
        ) as cluster,
        Client(cluster) as client,
    ):
        workers = set(client.run(peak_bytes))
        start = time.perf_counter()
        past, present = (
            xr.open_dataset(scratch / f"{period}.nc", chunks={"lat": CHUNK, "lon": -1})
            for period in PERIODS
        )
        distances = nearway.dask.analogs(past, present, **question)["distance"].values
        seconds = time.perf_counter() - start
        peaks = client.run(peak_bytes)
    if set(peaks) != workers:
        sys.exit("A worker ran out of memory, and was started again.")
    return distances, seconds, max(peaks.values())


def metres(text: str) -> float:
    return 1000 * float(text[:-2]) if text.endswith("km") else float(text.removesuffix("m"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tolerance", action="append", metavar="NAME=NUMBER", required=True)
    parser.add_argument("--within", type=metres, default=np.inf, metavar="LENGTH")
    parser.add_argument("--share", type=float, default=0.45, help="of one process's peak memory")
    options = parser.parse_args()
    pairs = (text.split("=") for text in options.tolerance)
    tolerance = {name: float(amount) for name, amount in pairs}
    question = {"tolerance": tolerance, "within": options.within}

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        copy_in_chunks(options.folder, scratch)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            seconds, peak = fresh.submit(in_one_process, scratch, question).result()
        print(f"One process: {seconds:.1f} s, and {peak / 1e6:.0f} MB at its peak", flush=True)
        limit = int(options.share * peak)
        distances, seconds, peak = through_dask(scratch, question, limit)
        print(
            f"Two workers, each limited to {limit / 1e6:.0f} MB: {seconds:.1f} s, "
            f"and {peak / 1e6:.0f} MB at the higher peak"
        )
        expected = np.load(scratch / "distance.npy")
    wrong = ~np.isclose(distances, expected, rtol=1e-9, atol=0, equal_nan=True)
    print(f"{np.isfinite(expected).sum():,} distances, of which {wrong.sum():,} differ")
    sys.exit(int(wrong.any() or peak > limit))


if __name__ == "__main__":
    main()
