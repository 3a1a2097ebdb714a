# Two checks of curvature sorting: the mirror image of i-bar.yaml's inward tether, and straight rods
# as soft as the membrane.
#
#   snakemake --cores 2 --config file=records/evidence/sorting.yaml
format: 4
study: sorting-checks
protein_length: 45 nm
particles: 1600
tether_radius: 16 nm
extension: 105 nm
ramp: 0.6
duration: 7
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  bar: {protein: {length: 18 nm, radius: 25 nm}, fraction: 15%}

sweep:
  - {rods.bar.protein.radius: 25 nm}
  - {rods.bar: {protein: {radius: null}, fraction: 0.3, stiffness: 0.25, k_arc: 0}}
