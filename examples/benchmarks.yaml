# Rods on tubes and vesicles, scored against what other papers say of them.
#
#   snakemake --cores 2 --config file=examples/benchmarks.yaml -- scorecard
format: 4
scale: quick
model: printed
timestep: 0.015
results: results/benchmarks
benchmarks: {replicas: 3}
pair: {replicas: 0}
flat: {replicas: 0}
vesicle: {replicas: 0}
straight_rods: {replicas: 0}
