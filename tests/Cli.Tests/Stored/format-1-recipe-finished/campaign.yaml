likelihood:
  builtin: bao
params:
  omega_m: {prior: {min: 0.01, max: 0.99}, ref: [0.3, 0.02]}
  h_rd: {prior: {dist: norm, loc: 100, scale: 20}, ref: [100, 2]}
method: recipe
seed: 3
stop: {r: 0.01, r_minus_1: 0.1}
