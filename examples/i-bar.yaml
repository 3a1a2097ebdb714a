# IRSp53 on a tether that is pulled inwards, which suits its shape, and on one pulled outwards.
#
#   snakemake --cores 2 --config file=examples/i-bar.yaml
format: 4
study: i-bar
protein_length: 45 nm           # coarse particles, since this protein's tubes are wide
particles: 1600
tether_radius: 16 nm
extension: 105 nm
ramp: 0.6
duration: 7
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  irsp53: {protein: irsp53, fraction: 15%}

sweep:
  inward: [true, false]
