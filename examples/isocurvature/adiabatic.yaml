# Adiabatic perturbations and a galaxy bias, from CAMB, Planck and SDSS. docs/paper.md says what to set up.
likelihood:
  python: model.py:loglike
  fast: [bias, ad]
  fast_cost: 0.001
  timeout: 10m
  tolerance: 0.05  # Builds of CAMB round differently.
params:
  omega_b: {prior: {min: 0.015, max: 0.035}, ref: {dist: norm, loc: 0.0224, scale: 0.0003}, latex: '\omega_\mathrm{b}'}
  omega_c: {prior: {min: 0.06, max: 0.2}, ref: {dist: norm, loc: 0.118, scale: 0.002}, latex: '\omega_\mathrm{c}'}
  Omega_Lambda: {prior: {min: 0.5, max: 0.85}, ref: {dist: norm, loc: 0.7, scale: 0.01}, latex: '\Omega_\Lambda'}
  n_s: {prior: {min: 0.8, max: 1.2}, ref: {dist: norm, loc: 0.965, scale: 0.008}, latex: 'n_\mathrm{s}'}
  tau: {prior: {min: 0.02, max: 0.3}, ref: {dist: norm, loc: 0.055, scale: 0.007}, latex: \tau}
  bias: {prior: {min: 0.5, max: 4}, ref: {dist: norm, loc: 1.9, scale: 0.04}, latex: b}
  ad: {prior: {min: 0, max: 5}, ref: {dist: norm, loc: 2.1, scale: 0.03}, latex: '10^9 A_\mathrm{s}'}
  H0: {derived: true, latex: H_0}
