# Stored by the release with SnapshotClock.Due lowered to 150 KB, so that so small a campaign has a snapshot.
likelihood:
  builtin: bao
params:
  omega_m: {prior: {min: 0.01, max: 0.99}, ref: [0.3, 0.02]}
  h_rd: {prior: {dist: norm, loc: 100, scale: 20}, ref: [100, 2]}
method: auto
seed: 4
stop: {r: 0.002, max_calls: 480}
