# A tether pulled from a tense sheet, bare and with rods, and from a swollen vesicle.
#
#   snakemake --cores 2 --config file=examples/tether.yaml
format: 4
study: tether
particles: 2500
extension: 3.5                  # r_rod
ramp: 1.5
duration: 2.5
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  bar: {curvature: 2, fraction: 0, model: printed}

sweep:
  - {tension: [40, 80]}
  - {tension: 40, rods.bar.fraction: 0.1}
  - {geometry: vesicle, particles: 4000, pressure: 100, extension: 9, duration: 0.5}

calibration: {particles: 1024, duration: 3}   # κ for the plateau
