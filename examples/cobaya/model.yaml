# A plain Cobaya input, which "plateau run" takes as it is. python3 must be able to import cobaya.
# The posterior is x = 0.5 +- 0.707 and y = 0.5 +- 0.866, so total = 1 +- 1.5.
likelihood:
  measurement: "lambda x, y: stats.norm.logpdf(x, loc=1) + stats.norm.logpdf(y, loc=x, scale=0.5)"
params:
  x: {prior: {dist: norm, loc: 0, scale: 1}, ref: {dist: norm, loc: 0.5, scale: 0.5}, proposal: 0.5}
  y: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 0.5, scale: 0.5}, proposal: 0.5}
  total: {derived: "lambda x, y: x + y", latex: x + y}
sampler:
  mcmc:
