# Just enough to run every rule. The results mean nothing.
replicas: 1

calibration:
  particles: 400
  duration: 0.08
  frame_interval: 0.005
  vesicle: {particles: 400, duration: 0.02}

pair: {particles: 400, duration: 0.04, frame_interval: 0.02}

flat:
  particles: 900
  duration: 0.02
  frame_interval: 0.005
  random_starts:
    - {tension: 0, ratios: [0.5, 0.625]}
    - {tension: 100, ratios: [0.5]}
  striped_starts:
    - {tension: 0, ratios: [0.75]}

vesicle:
  particles: 600
  annealing_time: 0.02
  duration: 0.02
  frame_interval: 0.005
  up: {ratios: []}
  down: {ratios: [0.375]}
  rod_1_alone: false

straight_rods: {particles: 600, duration: 0.02, frame_interval: 0.01, segments: [20]}
