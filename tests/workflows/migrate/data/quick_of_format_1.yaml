# What `scale: quick` meant in a configuration of format 1. CHANGELOG.md says how to use this file.
replicas: 1
timestep: 0.015

calibration:
  particles: 1024
  duration: 5
  frame_interval: 0.02
  friction: 0.1
  vesicle: {duration: 1}

pair: {particles: 1600, duration: 2.5, frame_interval: 0.5, friction: 0.1, runs_per_replica: 3}

flat:
  particles: 2500
  duration: 5
  frame_interval: 0.1
  random_starts:
    - {tension: 0, ratios: [0, 0.25, 0.5, 0.625, 0.75]}
    - {tension: 5, ratios: [0.5], duration: 3}
    - {tension: 50, ratios: [0.5, 0.625, 0.75], duration: 3}
    - {tension: 100, ratios: [0.5], duration: 3}
    - {tension: 200, ratios: [0.5], duration: 3}
  striped_starts:
    - {tension: 0, ratios: [0.25, 0.5, 0.75], duration: 1.5}
    - {tension: 100, ratios: [0.5], duration: 1.5}
  pictures: []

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
