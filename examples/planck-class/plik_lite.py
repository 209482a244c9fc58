"""The Planck 2018 plik-lite likelihood of TT, TE and EE band powers (Planck Collaboration, arXiv:1907.12875)."""

from pathlib import Path
from typing import Any, Iterable

import numpy as np

Array = np.ndarray[Any, np.dtype[np.float64]]
L_MIN, L_MAX = 30, 2508
BINS = (215, 199, 199)  # TT, TE, EE


class PlikLite:
    def __init__(self, folder: Path, l_max: int = L_MAX) -> None:
        """Keeps the bands that end at l_max or before it."""
        weights = np.loadtxt(folder / "bweight.dat")
        firsts, lasts = (np.loadtxt(folder / name)[:max(BINS)].astype(int) for name in ("blmin.dat", "blmax.dat"))
        self.windows = np.zeros((np.count_nonzero(L_MIN + lasts <= l_max), l_max + 1))
        for window, first, last in zip(self.windows, firsts, lasts):
            window[L_MIN + first:L_MIN + last + 1] = weights[first:last + 1]
        kept = np.concatenate([np.arange(bins) < len(self.windows) for bins in BINS])
        # One Fortran record, after its 4-byte length. Only the lower triangle is filled, and Cholesky reads no other.
        size = sum(BINS)
        covariance = np.fromfile(folder / "c_matrix_plik_v22.dat", "<f8", size * size, offset=4).reshape(size, size)
        self.whiten = np.linalg.inv(np.linalg.cholesky(covariance[kept][:, kept]))
        self.measured = self.whiten @ np.loadtxt(folder / "cl_cmb_plik_v22.dat", usecols=1)[kept]

    def whitened(self, spectra: Iterable[Array]) -> Array:
        """The bands in standard deviations, from C_l of TT, TE and EE in square microkelvin, for l = 0 ... l_max."""
        return np.asarray(self.whiten @ np.concatenate([self.windows[:bins] @ spectrum
                                                        for bins, spectrum in zip(BINS, spectra)]))

    def residuals(self, spectra: Iterable[Array]) -> Array:
        return np.asarray(self.measured - self.whitened(spectra))

    def loglike(self, spectra: Iterable[Array]) -> float:
        return -float(np.sum(self.residuals(spectra) ** 2)) / 2
