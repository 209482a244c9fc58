likelihood:
  line: 'lambda a, b: -((a - 1) ** 2 + (b - a) ** 2) / 2'
params:
  a: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 1, scale: 1}}
  b: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 1, scale: 1}}
  total: {derived: 'lambda a, b: a + b'}
sampler:
  mcmc: {seed: 1}
