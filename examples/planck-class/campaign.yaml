# Six LCDM parameters and the calibration, from CLASS and the Planck 2018 plik-lite spectra (arXiv:1907.12875).
# python3 must be able to import classy and numpy, and PLIK_LITE must name the data folder: see docs/paper.md.
likelihood:
  python: planck.py:loglike
  timeout: 10m
  tolerance: 0.05  # Builds of CLASS round differently.
params:
  omega_b: {prior: {min: 0.015, max: 0.03}, ref: {dist: norm, loc: 0.0224, scale: 0.00015}, latex: '\omega_\mathrm{b}'}
  omega_cdm: {prior: {min: 0.08, max: 0.16}, ref: {dist: norm, loc: 0.12, scale: 0.0014}, latex: '\omega_\mathrm{cdm}'}
  theta_s_100: {prior: {min: 1.03, max: 1.05}, ref: {dist: norm, loc: 1.042, scale: 0.0003}, latex: '100\theta_\mathrm{s}'}
  logA: {prior: {min: 2.7, max: 3.4}, ref: {dist: norm, loc: 3.045, scale: 0.015}, latex: '\ln(10^{10} A_\mathrm{s})'}
  n_s: {prior: {min: 0.9, max: 1.05}, ref: {dist: norm, loc: 0.965, scale: 0.004}, latex: 'n_\mathrm{s}'}
  # This prior stands in for the low-l polarisation data.
  tau: {prior: {dist: norm, loc: 0.0544, scale: 0.0073}, ref: {dist: norm, loc: 0.0544, scale: 0.007}, latex: \tau}
  A_planck: {prior: {dist: norm, loc: 1, scale: 0.0025}, ref: {dist: norm, loc: 1, scale: 0.0025}, latex: 'A_\mathrm{Planck}'}
  H0: {derived: true, latex: H_0}
  Omega_m: {derived: true, latex: '\Omega_\mathrm{m}'}
  z_reio: {derived: true, latex: 'z_\mathrm{reio}'}
