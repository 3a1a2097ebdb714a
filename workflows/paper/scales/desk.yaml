# About 8 hours on two AVX2 cores: the least that lets the scorecard decide claims on assembly.
replicas: 3

calibration:
  particles: 1600
  duration: 8
  frame_interval: 0.02
  friction: 0.1
  vesicle: {duration: 1}

pair: {duration: 20, frame_interval: 0.5, friction: 0.1}

flat:
  particles: 6400
  duration: 13
  frame_interval: 0.2
  random_starts:
    - {tension: 0, ratios: [0], replicas: 5}  # three leave all its claims undecided
    - {tension: 0, ratios: [0.25, 0.5, 0.625, 0.75]}
    - {tension: 5, ratios: [0.5]}
    - {tension: 50, ratios: [0.5]}
    - {tension: 50, ratios: [0.625, 0.75], duration: 4, replicas: 1}  # no claim rests on these
    - {tension: 100, ratios: [0.5]}
    - {tension: 200, ratios: [0.5]}
  striped_starts:
    - {tension: 0, ratios: [0.5, 0.75]}
    - {tension: 100, ratios: [0.5]}
    - {tension: 200, ratios: [0.5], duration: 4, replicas: 1}  # whether stripes can last there
  sequence: {particles: 25600, duration: 13}

vesicle:
  annealing_time: 21
  duration: 5.4
  frame_interval: 0.2
  friction: 0.1
  up: {ratios: [0.75, 1]}
  down: {ratios: [0.75, 0.5, 0.375]}
  rod_1_alone: false

straight_rods: {particles: 6400, duration: 13, frame_interval: 0.5, friction: 0.1}
