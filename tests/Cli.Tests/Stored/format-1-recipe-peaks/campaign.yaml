likelihood:
  builtin: bimodal
  args: {a: 9}
params:
  x: {prior: {min: -20, max: 20}, proposal: 1}
  y: {prior: {min: -20, max: 20}, proposal: 1}
method: recipe
starts: 4
seed: 1
