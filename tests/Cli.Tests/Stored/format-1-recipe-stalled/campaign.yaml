likelihood:
  builtin: gaussian
  args: {widths: [1, 1e-300]}
params:
  x: {prior: {min: -9, max: 9}, ref: 0}
  pinned: {prior: {min: -9, max: 9}, ref: 0}
method: recipe
chains: 2
seed: 1
