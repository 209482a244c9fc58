"""Planck's largest angular scales, and the power spectrum of SDSS luminous red galaxies."""

from pathlib import Path
from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[np.float64]]


class LowEll:
    """TT and EE under l = 30, as log-normal band powers (Prince and Dunkley, arXiv:2104.05715)."""

    def __init__(self, folder: Path) -> None:
        temperature = np.loadtxt(folder / "lognormal_fit_2bins_TT.txt")
        polarisation = np.loadtxt(folder / "lognormal_fit_3bins_EE.txt")
        bands = np.vstack([np.c_[temperature, np.zeros(len(temperature))], polarisation])
        first, last, self.mean, self.width, self.offset = bands.T
        ell = np.arange(30)
        inside = (first[:, None] <= ell) & (ell <= last[:, None])
        self.windows = np.zeros((len(bands), 3, len(ell)))
        self.windows[np.arange(len(bands)), np.where(np.arange(len(bands)) < len(temperature), 0, 2)] = (
            inside / inside.sum(1, keepdims=True) * ell * (ell + 1) / (2 * np.pi))

    def bands(self, spectra: Array) -> Array:
        """From C_l of TT, TE and EE in square microkelvin, as the last two axes."""
        return np.asarray(np.einsum("bsl,...sl->...b", self.windows, spectra[..., :30]))

    def loglike(self, bands: Array) -> float:
        if (bands <= self.offset).any():
            return -np.inf
        logs = np.log(bands - self.offset)
        squares = ((logs - self.mean) / self.width) ** 2
        return -float(np.sum(squares / 2 + logs + np.log(np.sqrt(2 * np.pi) * self.width)))


class Galaxies:
    """Tegmark et al. (astro-ph/0608632). Their nonlinear correction Q is fixed where it best fits a linear spectrum."""

    Q = 18.5

    def __init__(self, folder: Path) -> None:
        self.k: Array = np.loadtxt(folder / "sdss_lrgDR4_kbands.txt")
        self.measured, self.errors = np.loadtxt(folder / "sdss_lrgDR4_measurements.txt", usecols=(3, 4)).T
        self.windows = np.loadtxt(folder / "sdss_lrgDR4_windows.txt") * (1 + self.Q * self.k**2) / (1 + 1.4 * self.k)

    def bands(self, power: Array) -> Array:
        """From the linear P(k) at self.k, as the last axis."""
        return np.asarray(power @ self.windows.T)

    def loglike(self, bands: Array, bias: float) -> float:
        return -float(np.sum(((self.measured - bias**2 * bands) / self.errors) ** 2)) / 2
