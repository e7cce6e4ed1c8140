"""Writes signals in each format, with other people's libraries wherever there is one."""

import gzip
import zipfile

import edfio
import h5py
import numpy as np
import openpyxl
import pyedflib
import scipy.io
import wfdb

NAMES = ("Thorax", "Abdomen")


def belts(duration_s=20, rate_hz=50, seed=0):
    """Two columns of breathing at 48 a minute, each with its own phase and size."""
    rng, times = np.random.default_rng(seed), np.arange(round(duration_s * rate_hz)) / rate_hz
    return np.column_stack([rng.uniform(1, 5) * np.sin(2 * np.pi * 0.8 * times + rng.uniform(0, 0.5)) for _ in NAMES])


def write_edf(folder, samples, rate_hz, **header):
    signals = [edfio.EdfSignal(x, rate_hz, label=name) for name, x in zip(NAMES, samples.T, strict=True)]
    edfio.Edf(signals, **header).write(folder / "a.edf")
    return folder / "a.edf"


def write_edf_plus(folder, samples, rate_hz):
    return write_edf(folder, samples, rate_hz, annotations=[edfio.EdfAnnotation(1, 2, "Central apnea")])


def write_bdf(folder, samples, rate_hz):
    headers = pyedflib.highlevel.make_signal_headers(
        list(NAMES),
        sample_frequency=rate_hz,
        physical_min=-8,
        physical_max=8,
        digital_min=-(2**23),
        digital_max=2**23 - 1,
    )
    pyedflib.highlevel.write_edf(str(folder / "a.bdf"), np.ascontiguousarray(samples.T), headers)
    return folder / "a.bdf"


def write_wfdb(folder, samples, rate_hz):
    wfdb.wrsamp("a", rate_hz, ["V", "V"], list(NAMES), samples, fmt=["16", "16"], write_dir=str(folder))
    return folder / "a.hea"


def write_zipped_wfdb(folder, samples, rate_hz):
    write_wfdb(folder, samples, rate_hz)
    with zipfile.ZipFile(folder / "record.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("a.hea", "a.dat"):
            archive.write(folder / name, f"record/{name}")
    return folder / "record.zip"


def write_mat(folder, samples, rate_hz):
    night = {"fs": rate_hz, **dict(zip(NAMES, samples.T, strict=True))}
    scipy.io.savemat(folder / "a.mat", {"study": {"night": night}}, do_compression=True)
    return folder / "a.mat"


def write_ripscore(folder, samples, rate_hz):
    times = np.arange(len(samples)) / rate_hz
    scipy.io.savemat(folder / "a.mat", {"data": np.column_stack([times, samples, np.sin(times), 97 + 0 * times])})
    return folder / "a.mat"


def write_mat73(folder, samples, rate_hz):
    with h5py.File(folder / "a.mat", "w", userblock_size=512) as file:
        file["night/fs"] = [[float(rate_hz)]]
        for name, column in zip(NAMES, samples.T, strict=True):
            file[f"night/{name}"] = column[None]
    with (folder / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")
    return folder / "a.mat"


def rows_of(samples, rate_hz):
    return [[f"{i / rate_hz:.4f}", *(f"{value:.5f}" for value in row)] for i, row in enumerate(samples)]


def write_csv(folder, samples, rate_hz):
    (folder / "a.csv").write_text(
        "".join(",".join(row) + "\n" for row in [["time", *NAMES], *rows_of(samples, rate_hz)])
    )
    return folder / "a.csv"


def write_gzip(folder, samples, rate_hz):
    (folder / "a.gz").write_bytes(gzip.compress(write_csv(folder, samples, rate_hz).read_bytes(), mtime=0))
    return folder / "a.gz"


def write_rows(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    book.save(path)
    return path


def write_xlsx(folder, samples, rate_hz):
    rows = [[float(cell) for cell in row] for row in rows_of(samples, rate_hz)]
    return write_rows(folder / "a.xlsx", [["time", *NAMES], *rows])


def write_labchart(folder, samples, rate_hz):
    lines = [f"Interval=\t{1 / rate_hz!r} s", "TimeFormat=\tStartOfBlock", "\t".join(["ChannelTitle=", *NAMES])]
    (folder / "a.txt").write_text("\n".join([*lines, *map("\t".join, rows_of(samples, rate_hz)), ""]))
    return folder / "a.txt"


def write_file_for_each_channel(folder, samples, rate_hz):
    with zipfile.ZipFile(folder / "channels.zip", "w") as archive:
        for column, name in enumerate(NAMES, 1):
            archive.writestr(f"{name}.csv", "\n".join(f"{row[0]},{row[column]}" for row in rows_of(samples, rate_hz)))
    return folder / "channels.zip"


WRITERS = {name.removeprefix("write_"): write for name, write in dict(globals()).items() if name.startswith("write_")}
del WRITERS["rows"]
