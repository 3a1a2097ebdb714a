# About 20 minutes on two AVX2 cores: enough to see the physics, too little to judge assembly.
replicas: 1

calibration:
  particles: 1024
  duration: 5
  frame_interval: 0.02
  friction: 0.1
  vesicle: {duration: 1}

# Three short runs give the fit an error bar, and one long run of the same cost does not.
pair: {particles: 1600, duration: 2.5, frame_interval: 0.5, friction: 0.1, runs_per_replica: 3}

flat:
  particles: 2500
  duration: 5
  frame_interval: 0.1
  # Under tension, assembly levels off sooner.
  random_starts:
    - {tension: 0, ratios: [0, 0.25, 0.5, 0.625, 0.75]}
    - {tension: 5, ratios: [0.5], duration: 3}
    - {tension: 50, ratios: [0.5, 0.625, 0.75], duration: 3}
    - {tension: 100, ratios: [0.5], duration: 3}
    - {tension: 200, ratios: [0.5], duration: 3}
  striped_starts:
    - {tension: 0, ratios: [0.25, 0.5, 0.75], duration: 1.5}
    - {tension: 100, ratios: [0.5], duration: 1.5}

vesicle:
  particles: 2400
  annealing_time: 2
  duration: 1.5
  frame_interval: 0.05
  friction: 0.1
  up: {ratios: [0.5, 0.75]}
  down: {ratios: [0.75, 0.5, 0.375]}
  rod_1_alone: false

straight_rods: {particles: 1600, duration: 2, frame_interval: 0.2, friction: 0.1}
