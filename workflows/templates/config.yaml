# Settings for `snakemake` in this folder. `--config key=value` overrides any of them.
format: 1

scale: quick                    # quick, desk or paper

# How LAMMPS is started. Changing these reruns nothing.
# ranks: 4                      # MPI ranks per run; by default one per 12,800 particles
# launcher: "srun -n {ranks}"
# lmp: /path/to/lmp             # a site's own LAMMPS ...
# plugin: /path/to/build        # ... and the folder with the plugin built for it
# checkpoint_minutes: 2
