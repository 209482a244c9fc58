# A straight line through five points, from a program that reads and writes lines of text.
likelihood:
  command: [python3, line.py]
params:
  slope: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 2, scale: 0.3}}
  intercept: {prior: {min: -10, max: 10}, ref: {dist: norm, loc: 1, scale: 0.5}}
  chi2: {derived: true, latex: \chi^2}
