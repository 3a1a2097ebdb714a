# Membranes of a chosen bending rigidity, in the units of a laboratory.
#
#   snakemake --cores 2 --config file=examples/membrane.yaml
format: 4
study: membrane
protein_length: 20 nm
particles: 900
duration: 0.5
friction: 0.1
replicas: 3
tension: 0.05 mN/m

rods:
  bar: {curvature: 0.1 /nm, fraction: 0.1, model: printed}

sweep:
  membrane.kappa: [10, 25, 60]    # kT

calibration: {particles: 1024, duration: 4}   # each membrane's own D, and its κ from the spectrum
