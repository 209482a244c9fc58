# The posterior of campaign.yaml, from a Python function that also returns a derived parameter.
likelihood:
  python: bao.py:loglike
params:
  omega_m: {prior: {min: 0.01, max: 0.99}, ref: {dist: norm, loc: 0.3, scale: 0.02}, latex: '\Omega_\mathrm{m}'}
  h_rd: {prior: {min: 10, max: 1000}, ref: {dist: norm, loc: 100, scale: 2}, latex: 'h r_\mathrm{d}'}
  r_d: 147.05  # Mpc, as the CMB has it
  H0: {derived: true, latex: H_0}
