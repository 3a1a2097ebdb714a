# What is published here. `make reproduction` draws it from records/.
format: 1
scale: quick
benchmarks: {replicas: 3}
records: docs/reproduction/records
results: results/reproduction
