format: 1
scale: tiny
results: results/stored
replicas: 1
seed: 7
timestep: 0.015
rod_1_curvature: 4
calibration:
  particles: 400
  duration: 1
  frame_interval: 0.02
  friction: 1
  tension: 100
  vesicle: {particles: 400, duration: 0.1}
pair: {particles: 900, duration: 2, frame_interval: 1, friction: 0.1, distance: 1, runs_per_replica: 1}
flat:
  particles: 2500
  duration: 2
  frame_interval: 0.1
  friction: 1
  rod_1_fraction: 0.1
  rod_2_fraction: 0.2
  random_starts: [{tension: 50, ratios: [0, 0.5]}]
  striped_starts: [{tension: 0, ratios: [0.75], duration: 1}]
  sequence: {particles: 6400, duration: 1}
vesicle:
  particles: 2400
  annealing_time: 1
  duration: 1
  frame_interval: 0.1
  friction: 1
  rod_1_fraction: 0.25
  rod_2_fraction: 0.25
  up: {annealed_at: 0.375, ratios: [0.75]}
  down: {annealed_at: 1, ratios: []}
  rod_1_alone: true
straight_rods: {particles: 900, duration: 1, frame_interval: 0.5, friction: 1, fraction: 0.1, segments: [20]}
