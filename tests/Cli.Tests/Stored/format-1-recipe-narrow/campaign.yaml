likelihood:
  builtin: two-widths
  args: {width: 10}
params:
  x: {prior: {min: -99, max: 99}, ref: [0, 0.3]}
  y: {prior: {min: -99, max: 99}, ref: [0, 0.3]}
  z: {prior: {min: -99, max: 99}, ref: [0, 0.3]}
method: recipe
seed: 2
stop: {r: 0.05}
