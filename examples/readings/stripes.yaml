# The test on stripes: the first replica of two of the sheets of `scale=paper`, for half as long.
format: 1
scale: paper
replicas: 1
calibration: {particles: 1024, duration: 5, vesicle: {particles: 400, duration: 0.1}}
pair: {replicas: 0}
flat:
  duration: 100
  random_starts:
    - {tension: 0, ratios: [0.5, 0.75]}
  striped_starts: []
vesicle: {replicas: 0}
straight_rods: {replicas: 0}
results: results/readings-stripes
