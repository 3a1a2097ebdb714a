# Three kinds of rods on a sheet, which the paper leaves for further study.
# Do two kinds that bend the same way share their bands?
#
#   snakemake --cores 2 --config file=examples/three-kinds.yaml
format: 4
study: three-kinds
geometry: flat
particles: 3600
tension: 20                     # kT/r_rod², enough to keep so small a sheet from folding
duration: 5                     # τ
timestep: 0.02
replicas: 3

rods:                           # curvatures in 1/r_rod; fractions of all particles
  convex: {curvature: 4, fraction: 0.1, model: printed}
  concave: {curvature: -2, fraction: 0.1, model: printed}
  third: {curvature: 2, fraction: 0.1, model: printed}

sweep:
  rods.third.curvature: [0, 2, 4]
