# Checks both calibrations of the membrane on tubes that neither used: of another radius, and
# with rigidities, a cohesion and curvatures between those of their tables.
#
#   snakemake --cores 2 --config file=records/evidence/held-out.yaml -- tables
format: 4
study: held-out
geometry: tube
particles: 1000
radius: 0.9
duration: 3
friction: 0.1
replicas: 4
calibration: {particles: 100, duration: 0.3}    # only a clock
inclusions:
  all: {curvature: 0, fraction: 0}
sweep:
  - {membrane.kappa: [10, 25, 60]}
  - {membrane.kappa: 60, radius: [0.7, 1.2]}    # added, since 60 came out 2% high
  - {membrane: {kappa: 20, epsilon: 6.5}}
  - {membrane.kappa: 25, inclusions.all: {fraction: 1, curvature: [-0.5, 0.5]}}
