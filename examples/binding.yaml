# A protein that binds from solution: it senses the curvature of tubes, and buds a sheet.
#
#   snakemake --cores 2 --config file=examples/binding.yaml
format: 4
study: binding
protein_length: 20 nm           # the unit of length: a particle is a tenth of it
particles: 1600
duration: 2
friction: 0.1
timestep: 0.02
replicas: 3

inclusions:
  wedge: {curvature: 0.15 1/nm, concentration: 1 nM, kd: 20 nM}

sweep:
  # Sensing, at low coverage.
  - {geometry: tube, radius: [10 nm, 14 nm, 20 nm, 30 nm]}
  # Generation, which takes a stiff protein. Buds that pinch off count as a rupture.
  - particles: 2025
    duration: 0.8
    frame_interval: 0.02
    inclusions.wedge: {curvature: 0.12 1/nm, stiffness: 3, concentration: [1 µM, 3 µM, 6 µM, 12 µM]}

calibration: {particles: 1024, duration: 3}   # κ for the theory
