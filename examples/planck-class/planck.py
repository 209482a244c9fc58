"""LCDM from the CLASS Boltzmann code against the plik-lite spectra of the Planck Collaboration (arXiv:1907.12875)."""

import os
from pathlib import Path
from typing import Any

from classy import Class

from plik_lite import L_MAX, PlikLite

SETTINGS: dict[str, Any] = {
    "output": "tCl,pCl,lCl", "lensing": "yes", "l_max_scalars": L_MAX, "non_linear": "halofit",
    "N_ncdm": 1, "m_ncdm": 0.06, "N_ur": 2.0308,  # One massive neutrino, and N_eff = 3.044.
    # Faster than CLASS's defaults. At the best fit, all band powers together move by 0.03 standard deviations.
    "nonlinear_min_k_max": 1.5, "tol_perturbations_integration": 1e-4, "ncdm_fluid_trigger_tau_over_tau_k": 20,
}

if "PLIK_LITE" not in os.environ:
    raise RuntimeError("Set PLIK_LITE to the folder that holds cl_cmb_plik_v22.dat")
DATA = PlikLite(Path(os.environ["PLIK_LITE"]))


def loglike(omega_b: float, omega_cdm: float, theta_s_100: float, logA: float, n_s: float, tau: float, A_planck: float,
            **more_settings: Any) -> tuple[float, dict[str, float]]:
    cosmos = Class()
    cosmos.set({**SETTINGS, **more_settings, "omega_b": omega_b, "omega_cdm": omega_cdm, "100*theta_s": theta_s_100,
                "ln_A_s_1e10": logA, "n_s": n_s, "tau_reio": tau})
    try:
        cosmos.compute()
        spectra, scale = cosmos.lensed_cl(L_MAX), (cosmos.T_cmb() * 1e6 / A_planck) ** 2
        derived = {"H0": 100 * cosmos.h(), "Omega_m": cosmos.Omega_m(), "z_reio": cosmos.z_reio()}
        return DATA.loglike([scale * spectra[name] for name in ("tt", "te", "ee")]), derived
    finally:
        cosmos.struct_cleanup()
