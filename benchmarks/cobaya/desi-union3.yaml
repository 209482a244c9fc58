# Evolving dark energy from CAMB, on DESI DR2 (arXiv:2503.14738) and Union3 (arXiv:2311.12098). Get the data with cobaya-install.
theory:
  camb: {extra_args: {dark_energy_model: ppf}}
likelihood:
  bao.desi_dr2:
  sn.union3:
prior:
  matter_dominates_early: "lambda w, wa: 0 if w + wa < 0 else -np.inf"
params:
  omegam: {prior: {min: 0.1, max: 0.9}, ref: {dist: norm, loc: 0.32, scale: 0.01}, proposal: 0.01, drop: true}
  w: {prior: {min: -3, max: 1}, ref: {dist: norm, loc: -0.8, scale: 0.05}, proposal: 0.05}
  wa: {prior: {min: -3, max: 2}, ref: {dist: norm, loc: -0.5, scale: 0.2}, proposal: 0.2}
  hrdrag: {prior: {min: 10, max: 1000}, ref: {dist: norm, loc: 99, scale: 1}, proposal: 1, drop: true}
  # Distances alone measure only the product of h and the sound horizon, so h is fixed and the horizon is free.
  H0: 67.36
  ombh2: 0.02237
  mnu: 0.06
  omch2: {value: "lambda omegam, ombh2, mnu, H0: omegam * (H0 / 100) ** 2 - ombh2 - mnu / 93.14", derived: false}
  rdrag: {value: "lambda hrdrag, H0: 100 * hrdrag / H0", derived: false}
