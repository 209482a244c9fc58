"""A stand-in for CAMB: its lensed spectra made linear about one model, so that a comparison takes minutes."""

from pathlib import Path
from typing import Any

import camb
import numpy as np
from cobaya.theory import Theory

Array = np.ndarray[Any, np.dtype[np.float64]]
L_MAX = 3300

# Each parameter's value in that model, and the step of its central difference.
EXPANSION = {
    "ombh2": (0.0224, 3e-4), "omch2": (0.115, 3e-3), "cosmomc_theta": (0.0104, 1e-5), "logA": (3.035, 0.015),
    "ns": (0.999, 0.02), "tau": (0.054, 0.007),
}
CENTRE, STEPS = np.array(list(EXPANSION.values())).T


def spectra(values: Array) -> Array:
    """D_l of TT, EE, BB and TE, in square microkelvin."""
    named = dict(zip(EXPANSION, values))
    pars = camb.set_params(As=1e-10 * np.exp(named.pop("logA")), lmax=L_MAX, lens_potential_accuracy=1, **named)
    return np.asarray(camb.get_results(pars).get_lensed_scalar_cls(L_MAX, CMB_unit="muK").T)


class LinearCamb(Theory):  # type: ignore[misc]
    """The expansion is kept in the file `table`, since every walker needs it."""

    table: str
    params = dict.fromkeys(EXPANSION)

    def initialize(self) -> None:
        if not Path(self.table).exists():
            slopes = [(spectra(CENTRE + step) - spectra(CENTRE - step)) / 2 for step in np.diag(STEPS)]
            np.save(self.table, [spectra(CENTRE), *slopes])
        self.terms = np.load(self.table)

    def calculate(self, state: dict[str, Any], want_derived: bool = True, **values: float) -> None:
        offsets = (np.array([values[name] for name in EXPANSION]) - CENTRE) / STEPS
        state["spectra"] = np.tensordot(np.r_[1, offsets], self.terms, 1)

    def get_Cl(self, ell_factor: bool = False) -> dict[str, Array]:
        if not ell_factor:
            raise NotImplementedError("Only D_l is kept")
        return dict(zip(("tt", "ee", "bb", "te"), self.current_state["spectra"].copy()))
