# What `scale: quick` meant in a configuration of format 2. CHANGELOG.md says how to use this file.
replicas: 1
timestep: 0.02

calibration:
  particles: 1024
  duration: 2
  frame_interval: 0.02
  friction: 0.1
  vesicle: {duration: 0.3}

# Three short runs give the fit an error bar, and one long run of the same cost does not.
pair: {particles: 1600, duration: 1.5, frame_interval: 0.5, friction: 0.1, runs_per_replica: 3}

flat:
  particles: 2500
  duration: 4
  frame_interval: 0.1
  random_starts:
    - {tension: 0, ratios: [0, 0.5], duration: 8}
    - {tension: 0, ratios: [0.25, 0.625, 0.75]}
    # Under tension, assembly levels off sooner.
    - {tension: 5, ratios: [0.5], duration: 2}
    - {tension: 50, ratios: [0.5, 0.625, 0.75], duration: 2}
    - {tension: 100, ratios: [0.5], duration: 2}
    - {tension: 200, ratios: [0.5], duration: 2}
  striped_starts:
    - {tension: 0, ratios: [0.25, 0.5, 0.75], duration: 1}
    - {tension: 100, ratios: [0.5], duration: 1}
  # From a random start, so small a sheet shows no clear phase in so short a time. Here one band
  # curls into a tubule or stays a bump, and stripes have enough rods to cross the box.
  pictures:
    - {ratio: 0, start: striped, particles: 2100, duration: 3}
    - {ratio: 0.5, start: striped, particles: 2100, duration: 3}
    - ratio: 0.75
      start: striped
      particles: 4800
      annealing_time: 0.4  # so many rods would tear the sheet if they bent at once
      duration: 0.8
      rod_1_fraction: 0.3
      rod_2_fraction: 0.3

vesicle:
  particles: 2400
  annealing_time: 2
  duration: 1.5
  frame_interval: 0.05
  friction: 0.1
  up: {ratios: [0.5, 0.75]}
  down: {ratios: [0.75, 0.5, 0.375]}
  rod_1_alone: false

straight_rods: {particles: 1600, duration: 1.4, frame_interval: 0.2, friction: 0.1}
