# The test at the paper's size. It was fixed before its first run.
format: 4
scale: desk
timestep: 0.02
records: records/paper
results: results/upright-test

flat:
  particles: 25600
  duration: 25
  frame_interval: 0.5
  random_starts:
    - {tension: 0, ratios: [0.75, 0.5], replicas: 2}
    - {tension: 0, ratios: [0.625, 0.25, 0], replicas: 1}
  striped_starts: []
  sequence: null

pair: {replicas: 3}
vesicle: {replicas: 0}
straight_rods: {replicas: 0}
