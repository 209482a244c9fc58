# The adiabatic mode (ad) with CDM (ci), neutrino density (nid) and neutrino velocity (niv) isocurvature, and all their
# correlations. The ten amplitudes, in units of 1e-9, must form a matrix with no negative eigenvalue.
likelihood:
  python: model.py:loglike
  fast: [bias, ad, ad_ci, ad_nid, ad_niv, ci, ci_nid, ci_niv, nid, nid_niv, niv]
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
  ad: {prior: {min: 0, max: 5}, ref: {dist: norm, loc: 2.05, scale: 0.03}}
  ad_ci: &cross {prior: {min: -3, max: 3}, ref: {dist: norm, loc: 0, scale: 0.005}, proposal: 0.02}
  ad_nid: *cross
  ad_niv: *cross
  ci: &power {prior: {min: 0, max: 3}, ref: {dist: norm, loc: 0.04, scale: 0.005}, proposal: 0.02}
  ci_nid: *cross
  ci_niv: *cross
  nid: *power
  nid_niv: *cross
  niv: *power
  H0: {derived: true, latex: H_0}
  non_adiabatic: {derived: true, latex: 'f_\mathrm{iso}'}
