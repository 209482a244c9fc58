"""Flat LCDM against the DR2 baryon acoustic oscillations of the DESI Collaboration (arXiv:2503.14738)."""

from math import sqrt

# z, D_M/r_d and its error, D_H/r_d and its error, and their correlation.
ANISOTROPIC = [
    (0.510, 13.588, 0.168, 21.863, 0.429, -0.452),
    (0.706, 17.351, 0.180, 19.455, 0.334, -0.395),
    (0.934, 21.576, 0.162, 17.641, 0.201, -0.347),
    (1.321, 27.601, 0.325, 14.176, 0.225, -0.398),
    (1.484, 30.512, 0.764, 12.817, 0.518, -0.494),
    (2.330, 38.989, 0.532, 8.632, 0.101, -0.431),
]


def loglike(omega_m: float, h_rd: float, r_d: float) -> tuple[float, dict[str, float]]:
    def d_h(z: float) -> float:
        return 2997.92458 / h_rd / sqrt(omega_m * (1 + z) ** 3 + 1 - omega_m)

    def d_m(z: float, n: int = 16) -> float:  # Simpson's rule
        return z / (6 * n) * sum(d_h(z * i / n) + 4 * d_h(z * (i + 0.5) / n) + d_h(z * (i + 1) / n) for i in range(n))

    d_v = (0.295 * d_m(0.295) ** 2 * d_h(0.295)) ** (1 / 3)
    chi2 = ((d_v - 7.942) / 0.076) ** 2
    for z, m, m_error, h, h_error, rho in ANISOTROPIC:
        a, b = (d_m(z) - m) / m_error, (d_h(z) - h) / h_error
        chi2 += (a * a - 2 * rho * a * b + b * b) / (1 - rho * rho)
    return -chi2 / 2, {"H0": 100 * h_rd / r_d}
