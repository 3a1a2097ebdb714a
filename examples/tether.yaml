# A tether pulled from a tense sheet, bare and with rods.
#
#   snakemake --cores 2 --config file=examples/tether.yaml
format: 1
study: tether
particles: 2500
tension: 40
extension: 3.5                  # r_rod
ramp: 1.5
duration: 2.5
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  bar: {curvature: 2, fraction: 0}

sweep:
  - {tension: [40, 80]}
  - {rods.bar.fraction: 0.1}

calibration: {particles: 1024, duration: 3}   # κ for the plateau
