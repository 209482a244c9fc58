"""Reads "SLOPE INTERCEPT" and answers "logl VALUE CHI2", until its input ends. Any language can do the same."""

import sys

Y, SIGMA = [1.1, 2.9, 5.2, 6.8, 9.0], 0.5

for line in sys.stdin:
    slope, intercept = map(float, line.split())
    chi2 = sum(((y - slope * x - intercept) / SIGMA) ** 2 for x, y in enumerate(Y))
    print("logl", -chi2 / 2, chi2, flush=True)
