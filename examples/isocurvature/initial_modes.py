"""The CMB and matter power spectra of each pair of initial modes, from CAMB's transfer functions."""

from typing import Any, NamedTuple

import camb
import numpy as np
from scipy.interpolate import CubicSpline

Array = np.ndarray[Any, np.dtype[np.float64]]
L_MAX = 800
PIVOT = 0.05  # 1/Mpc
K_MAX = 0.3  # 1/Mpc. The galaxy windows have almost no weight beyond it.
MODES = ("initial_adiabatic", "initial_iso_CDM", "initial_iso_neutrino", "initial_iso_neutrino_vel")
ELL = np.arange(2, L_MAX + 1)


class Spectra(NamedTuple):
    """For a primordial power of 1e-9 in each pair of modes, which the first two axes count."""

    cmb: Array  # Then TT, TE or EE, and l from 0: C_l in square microkelvin.
    matter: Array  # Then the wavenumber: P(k) today, in (Mpc/h)^3.
    h: float


def settings(omega_b: float, omega_c: float, Omega_Lambda: float, tau: float) -> Any:
    """A flat universe with massless neutrinos, as in the paper."""
    h = np.sqrt((omega_b + omega_c) / (1 - Omega_Lambda))
    return camb.set_params(H0=100 * h, ombh2=omega_b, omch2=omega_c, mnu=0, tau=tau, lmax=L_MAX,
                           lens_potential_accuracy=0)


def lensing_correction() -> Array:
    """What lensing adds to TT, TE and EE in one fiducial adiabatic model."""
    pars = settings(0.0224, 0.12, 0.69, 0.055)
    pars.InitPower.set_params(As=2.1e-9, ns=0.965)
    pars.set_for_lmax(2 * L_MAX)
    spectra = camb.get_results(pars).get_cmb_power_spectra(lmax=L_MAX, CMB_unit="muK", raw_cl=True)
    return np.asarray((spectra["lensed_scalar"] - spectra["unlensed_scalar"]).T[[0, 3, 1]])


def spectra(omega_b: float, omega_c: float, Omega_Lambda: float, n_s: float, tau: float, modes: int,
            k: Array) -> Spectra:
    """Each mode is scaled to the adiabatic mode's total TT power (Bucher et al., astro-ph/0401417). k is in h/Mpc."""
    pars = settings(omega_b, omega_c, Omega_Lambda, tau)
    pars.DoLensing = False
    # The margin keeps the spline's end away from the data.
    pars.set_for_lmax(L_MAX + 100, max_eta_k=3 * L_MAX)
    pars.set_matter_power(redshifts=[0], kmax=K_MAX, silent=True)
    # Coarser than CAMB's defaults and three times as quick. Differences in ln L between models change by about 1%.
    accuracy = pars.Accuracy
    accuracy.TimeStepBoost = accuracy.SourcekAccuracyBoost = 0.6
    accuracy.IntTolBoost = accuracy.TransferkBoost = accuracy.BackgroundTimeStepBoost = 0.5
    accuracy.lSampleBoost, accuracy.AccurateReionization = 1.3, False
    pars.Transfer.high_precision = False
    h, radiation, matter = pars.H0 / 100, [], []
    for mode in MODES[:modes]:
        pars.scalar_initial_condition = mode
        results = camb.get_transfer_functions(pars)
        transfer, densities = results.get_cmb_transfer_data("scalar"), results.get_matter_transfer_data()
        radiation.append(np.array(transfer.delta_p_l_k[:2]))
        q, ell = np.array(transfer.q), np.array(transfer.L, dtype=float)
        # The density contrast, held constant beyond the last wavenumber.
        contrast = CubicSpline(np.log(densities.q), densities.transfer_z("delta_tot") * densities.q**2)
        matter.append(contrast(np.log(np.clip(k * h, densities.q[0], densities.q[-1]))))

    sources = np.array(radiation) * (pars.TCMB * 1e6)
    sources[:, 1] *= np.sqrt((ell - 1) * ell * (ell + 1) * (ell + 2))[:, None]
    weights = 4 * np.pi * primordial(q, n_s) * np.gradient(q) / q
    pairs = np.array([np.einsum("ilq,jlq->ijl", sources[:, a] * weights, sources[:, b])
                      for a, b in ((0, 0), (0, 1), (1, 1))])
    cmb = np.zeros((modes, modes, 3, L_MAX + 1))
    cmb[..., 2:] = np.moveaxis(CubicSpline(ell, pairs * ell * (ell + 1), axis=-1)(ELL) / (ELL * (ELL + 1)), 0, 2)
    totals = np.einsum("iil,l->i", cmb[:, :, 0, 2:], 2.0 * ELL + 1)
    scales = np.sqrt(totals[0] / totals)
    scaled = scales[:, None] * np.array(matter)
    power = 2 * np.pi**2 / k**3 * primordial(k * h, n_s) * scaled[:, None] * scaled
    return Spectra(cmb * np.outer(scales, scales)[..., None, None], power, h)


def primordial(k: Array, n_s: float) -> Array:
    return np.asarray(1e-9 * (k / PIVOT) ** (n_s - 1))
