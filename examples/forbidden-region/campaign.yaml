# Sixteen parameters, most of whose space is forbidden: the matrix m must be positive definite.
likelihood:
  python: modes.py:loglike
params:
  c1: &free {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 0, scale: 0.2}, proposal: 0.4}
  c2: *free
  c3: *free
  c4: *free
  c5: *free
  c6: *free
  m11: {prior: {min: 0, max: 10}, ref: {dist: norm, loc: 4, scale: 0.2}, proposal: 0.4}
  m12: *free
  m13: *free
  m14: *free
  m22: &power {prior: {min: 0, max: 10}, ref: {dist: norm, loc: 1.2, scale: 0.2}, proposal: 0.4}
  m23: *free
  m24: *free
  m33: *power
  m34: *free
  m44: *power
