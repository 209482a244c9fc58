# Flat LCDM against the DR2 baryon acoustic oscillations of the DESI Collaboration (arXiv:2503.14738).
# They publish omega_m = 0.2975 +- 0.0086 and h_rd = 101.54 +- 0.73 Mpc.
likelihood:
  builtin: bao
params:
  omega_m: {prior: {min: 0.01, max: 0.99}, ref: {dist: norm, loc: 0.3, scale: 0.02}, latex: '\Omega_\mathrm{m}'}
  h_rd: {prior: {min: 10, max: 1000}, ref: {dist: norm, loc: 100, scale: 2}, latex: 'h r_\mathrm{d}'}
