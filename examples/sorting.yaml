# Curvature sorting: how much amphiphysin tethers of four radii take up from a sheet.
#
#   snakemake --cores 2 --config file=examples/sorting.yaml
format: 4
study: sorting
protein_length: 32.5 nm         # the unit of length: the protein is four particles
particles: 1600
extension: 75 nm                # short, since the proteins must diffuse along it
ramp: 0.6
duration: 7
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  amphiphysin: {protein: amphiphysin, fraction: 10%, stiffness: 500 kT·nm}

sweep:
  tether_radius: [9 nm, 11 nm, 13.5 nm, 17 nm]

calibration: {particles: 1024, duration: 2}   # κ for the bare force
