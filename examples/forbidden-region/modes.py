"""A toy with the shape of the mixed isocurvature model of Dunkley et al. (2005), section 8.

Ten of its sixteen parameters form the symmetric matrix of correlations of four modes, which must be positive definite.
The data want the adiabatic mode alone, so the posterior is pressed against that boundary.
"""

import math
from typing import Sequence

MODES = 4


def is_positive_definite(matrix: list[list[float]]) -> bool:
    while matrix:
        (pivot, *top), *rest = matrix
        if pivot <= 0:
            return False
        matrix = [[cell - row[0] * above / pivot for cell, above in zip(row[1:], top)] for row in rest]
    return True


def loglike(x: Sequence[float]) -> float:
    cosmology, cells = x[:6], iter(x[6:])
    upper = {(i, j): next(cells) for i in range(MODES) for j in range(i, MODES)}
    # Test the constraint before the costly part. Plateau counts these calls apart, as forbidden.
    if not is_positive_definite([[upper[min(i, j), max(i, j)] for j in range(MODES)] for i in range(MODES)]):
        return -math.inf
    adiabatic, *others = upper.values()
    # Each cosmological parameter can be traded against one of the other modes.
    chi2 = sum(((value - 0.7 * mode) / 0.5) ** 2 for value, mode in zip(cosmology, others))
    return -(chi2 + ((adiabatic - 4) / 0.4) ** 2 + sum(mode * mode for mode in others)) / 2
