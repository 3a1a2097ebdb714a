# Rods on a membrane tube. The bare tubes measure the bending rigidity, from f = 2πκ/R.
#
#   snakemake --cores 2 --config file=examples/tube.yaml
format: 4
study: tube
geometry: tube
particles: 1600
radius: 0.8                     # r_rod
duration: 3                     # τ
friction: 0.1                   # samples the equilibrium sooner
replicas: 3

rods:
  bar: {curvature: 0, fraction: 0.2, model: printed}

sweep:
  - {rods.bar.fraction: 0, radius: [0.6, 0.8, 1.1]}
  - {rods.bar.curvature: [0, 1, 2, 4]}

calibration: {particles: 1600, duration: 8}     # the sheet whose spectrum also gives κ
