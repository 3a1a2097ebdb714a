format: 1
lmp: lmp_site
plugin: build
launcher: srun -n {ranks}
ranks: 4
checkpoint_minutes: 10
