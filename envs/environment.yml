# For those who manage Python and compilers with conda:
#   conda env create --file envs/environment.yml && conda activate memrods && pip install .
# LAMMPS and MPI still come as wheels, because the plugin is built for that LAMMPS.
name: memrods
channels:
  - conda-forge
dependencies:
  - python=3.11
  - cxx-compiler
  - make
  - pip
  - pip:
      - -r requirements.txt
