# What is published here. `make reproduction` draws it from the checkout's records/.
# It has the runs of plan.yaml as far as they have got, and the quick scale in place of the rest.
format: 2
scale: quick
replicas: 4
records: records
results: results/reproduction

# From the plan:
calibration: {particles: 1600, duration: 8, vesicle: {duration: 1}}
pair: {replicas: 3, runs_per_replica: 1, particles: 6400, duration: 20}
straight_rods: {replicas: 3, particles: 6400, duration: 13, frame_interval: 0.5}
benchmarks: {replicas: 3, timestep: 0.015}

# Of the quick scale, apart from the first three portraits:
vesicle: {replicas: 1}
flat:
  replicas: 1
  portraits:
    - {ratio: 0.75, particles: 25600, duration: 52, frame_interval: 0.5}
    - {ratio: 0.5, particles: 25600, duration: 63, frame_interval: 0.5}
    - {ratio: 0, particles: 25600, duration: 54, frame_interval: 0.5}
    - {ratio: 0, start: striped, particles: 2100, duration: 3}
    - {ratio: 0.5, start: striped, particles: 2100, duration: 3}
    - {ratio: 0.75, start: striped, particles: 4800, annealing_time: 0.4, duration: 0.8, rod_1_fraction: 0.3, rod_2_fraction: 0.3}
