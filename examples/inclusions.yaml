# Isotropic inclusions: alone on a tube, where f = 2πκ(1/R − C0), and beside rods on a sheet.
#
#   snakemake --cores 2 --config file=examples/inclusions.yaml
format: 4
study: inclusions
particles: 2025
duration: 4
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  bar: {curvature: 4, fraction: 0.2, model: printed}
inclusions:
  wedge: {curvature: 0, fraction: 0.15}

sweep:
  - {inclusions.wedge.curvature: [-2, 0, 2]}
  - geometry: tube
    radius: 0.7
    particles: 800
    duration: 1
    rods.bar.fraction: 0
    inclusions.wedge: {fraction: 1, curvature: [-0.5, 0, 0.5]}

calibration: {particles: 400}
