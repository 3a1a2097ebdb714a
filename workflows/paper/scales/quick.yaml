# Under 15 minutes on two cores: enough to see the physics, too little to judge assembly.
replicas: 1

calibration:
  particles: 1024
  duration: 6
  frame_interval: 0.02
  friction: 0.1
  vesicle: {duration: 0.4}

pair: {particles: 1600, duration: 10, frame_interval: 1, friction: 0.1}

flat:
  particles: 2500
  duration: 4
  frame_interval: 0.1
  random_starts:
    - {tension: 0, ratios: [0, 0.25, 0.5, 0.625, 0.75]}
    - {tension: 5, ratios: [0.5]}
    - {tension: 50, ratios: [0.5, 0.625, 0.75]}
    - {tension: 100, ratios: [0.5]}
    - {tension: 200, ratios: [0.5]}
  striped_starts:
    - {tension: 0, ratios: [0.25, 0.5, 0.75]}
    - {tension: 100, ratios: [0.5]}
  striped_duration: 2

vesicle:
  particles: 2400
  annealing_time: 3
  duration: 1.5
  frame_interval: 0.05
  friction: 0.1
  up: {ratios: [0.5, 0.75]}
  down: {ratios: [0.75, 0.5, 0.375]}
  rod_1_alone: false

straight_rods: {particles: 1600, duration: 4, frame_interval: 0.2, friction: 0.1}
