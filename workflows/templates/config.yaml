# Settings for `snakemake` in this folder. `--config key=value` overrides any of them.
format: 4

scale: quick                    # quick, desk or paper

# For a study of your own, write this in place of `scale`:
# study: mine
# geometry: flat                # flat, vesicle or tube
# particles: 2500
# duration: 2                   # τ
# rods:
#   convex: {curvature: 4, fraction: 0.1}
# sweep:
#   tension: [0, 50]

# How LAMMPS is started. Changing these reruns nothing.
# ranks: 4                      # MPI ranks per run; by default one per 12,800 particles
# launcher: "srun -n {ranks}"
# lmp: /path/to/lmp             # a site's own LAMMPS ...
# plugin: /path/to/build        # ... and the folder with the plugin built for it
# checkpoint_minutes: 2
