"""Section 8 of Dunkley et al. (2005) on today's data: adiabatic perturbations alone, or with three isocurvature modes.

The five cosmological parameters are slow. The spectra are linear in the amplitudes, so those and the bias are fast.
"""

import os
import sys
from functools import lru_cache
from pathlib import Path

import numpy as np

from initial_modes import L_MAX, Array, lensing_correction, spectra
from surveys import Galaxies, LowEll

sys.path.append(str(Path(__file__).parent.parent / "planck-class"))
from plik_lite import PlikLite  # noqa: E402


def folder(variable: str) -> Path:
    if variable not in os.environ:
        raise RuntimeError(f"Set {variable} to the folder of that data set: see docs/paper.md")
    return Path(os.environ[variable])


PLIK = PlikLite(folder("PLIK_LITE"), L_MAX)
LOW_ELL, GALAXIES = LowEll(folder("PLANCK_LOW_ELL")), Galaxies(folder("SDSS_LRG"))
UNLENSED = PLIK.residuals(lensing_correction())


@lru_cache(maxsize=1)
def templates(cosmology: tuple[float, float, float, float, float], modes: int) -> tuple[Array, Array, Array, float]:
    """What each pair of modes, flattened, adds to the band powers of each data set; and h."""
    cmb, matter, h = spectra(*cosmology, modes, GALAXIES.k)
    cmb = cmb.reshape(modes * modes, 3, -1)
    plik = np.array([PLIK.whitened(pair) for pair in cmb])
    return plik, LOW_ELL.bands(cmb), GALAXIES.bands(matter.reshape(len(cmb), -1)), h


def loglike(x: Array) -> tuple[float, dict[str, float]]:
    """The cosmology, the bias, and then the upper triangle of the modes' matrix, row by row."""
    modes = int(np.sqrt(2 * len(x[6:])))
    matrix = np.zeros((modes, modes))
    matrix[np.triu_indices(modes)] = matrix.T[np.triu_indices(modes)] = x[6:]
    if np.linalg.eigvalsh(matrix)[0] < 0:
        return -np.inf, {}
    plik, low_ell, galaxies, h = templates(tuple(x[:5]), modes)
    amplitudes = matrix.ravel()
    value = (-np.sum((UNLENSED - amplitudes @ plik) ** 2) / 2 + LOW_ELL.loglike(amplitudes @ low_ell)
             + GALAXIES.loglike(amplitudes @ galaxies, x[5]))
    return float(value), {"H0": 100 * h, "non_adiabatic": float(1 - matrix[0, 0] / np.abs(matrix).sum())}
