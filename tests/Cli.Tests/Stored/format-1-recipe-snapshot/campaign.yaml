# Stored by the release with SnapshotClock.Due lowered to 150 KB, so that so small a campaign has a snapshot.
likelihood:
  builtin: gaussian
  args: {mean: [0, 0], widths: [1, 0.5]}
params:
  x: {prior: {min: -9, max: 9}, ref: [0, 1]}
  phi: {prior: {min: -3, max: 3}, ref: [0, 0.5], periodic: true}
method: recipe
chains: 8
seed: 4
stop: {r: 0.002, max_calls: 3000}
