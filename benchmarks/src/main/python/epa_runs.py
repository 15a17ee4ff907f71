"""Refits real runs of EPA PMF 5 from their output files, and compares Q(robust) and the mass shares.

Run it from the checkout, with the folder inputs/pmf of the repository thiagogomesverissimo/mestrado_ifusp.
The concentrations are the model plus its residuals, and the uncertainties are residuals over scaled residuals.
"""
import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np


def blocks(run: Path, kind: str) -> list[list[list[str]]]:
    """The runs of lines that start with a number."""
    lines = [line.split(",") for line in next(run.glob(f"*_{kind}.csv")).read_text("latin1").splitlines()]
    return [list(rows) for numbered, rows in itertools.groupby(lines, lambda row: row[0].isdigit()) if numbered]


def numbers(rows: list[list[str]], count: int) -> Any:
    return np.array([row[2:2 + count] for row in rows], float)


def compare(run: Path, work: Path) -> str:
    rank = int(run.parent.name[0])
    profile_rows = blocks(run, "profiles")[0]
    species = [row[1] for row in profile_rows]
    profiles, contributions = numbers(profile_rows, rank), numbers(blocks(run, "contributions")[0], rank)
    errors, scaled = (numbers(rows, len(species)) for rows in blocks(run, "residuals")[:2])
    values = contributions @ profiles.T + errors
    known = (scaled != 0) & (errors != 0)
    uncertainties = np.abs(errors / np.where(known, scaled, 1))
    # A residual that was printed as 0 says nothing, so the nearest concentration lends its uncertainty.
    for i, j in zip(*np.where(~known)):
        uncertainties[i, j] = uncertainties[known[:, j], j][np.abs(values[known[:, j], j] - values[i, j]).argmin()]
    uncertainties[:, species.index("mass")] /= 3
    for name, table in (("c.csv", values), ("u.csv", uncertainties)):
        np.savetxt(work / name, table, "%.7g", ",", header=",".join(species), comments="")
    (work / "s.json").write_text('{"totalMass": "mass"}')
    fit = json.loads(subprocess.check_output(
        ["./polyad", "fit", "receptor", str(work / "c.csv"), f"--uncertainty={work / 'u.csv'}", f"--rank={rank}",
         f"--settings={work / 's.json'}", "--set", "epa=true", f"--out={work / 'm.npz'}", "--json"],
        stderr=subprocess.DEVNULL))
    ours = np.load(work / "m.npz")["contributions"]
    likeness = np.corrcoef(contributions.T, ours.T)[:rank, rank:]
    order = max(itertools.permutations(range(rank)), key=lambda each: float(likeness[range(rank), each].sum()))
    shares = 100 * ours.sum(0)[list(order)] / ours.sum()
    section = next(run.glob("*comparison.csv")).read_text("latin1").split("Percent of Species Sum")[1]
    rows = [line.split(",")[1:7] for line in section.splitlines() if line.startswith("mass,")][:rank]
    chosen, least, _, median, _, most = np.array(rows, float).T
    theirs = np.minimum(scaled ** 2, 4 * np.abs(scaled)).sum()
    return (f"| {run.parent.name}/{run.name} | {100 * (fit['qRobust'] / theirs - 1):+.2f}"
            f" | {np.abs(shares - chosen).max():.1f} | {np.abs(shares - median).max():.1f}"
            f" | {max(0, (least - shares).max(), (shares - most).max()):.1f} | {(most - least).max():.1f}"
            f" | {'yes' if 'rotation open' in str(fit['warnings']) else 'no'} |")


if __name__ == "__main__":
    print("| Run | Q(robust), % above | Points from EPA's chosen run | from its median | outside its range"
          " | Its range | Warned |\n" + "|---" * 7 + "|")
    with tempfile.TemporaryDirectory() as folder:
        for each_run in sorted(Path(sys.argv[1]).glob("*factors/*")):
            print(compare(each_run, Path(folder)), flush=True)
