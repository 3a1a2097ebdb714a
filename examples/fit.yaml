# From an assay's spreadsheet to a protein, and a simulation of it beside the data.
#
#   memrods fit simulated-assay.csv --length "22 nm"
#
# That writes the study below, as simulated-assay-fit.yaml. Run either of the two:
#
#   snakemake --cores 2 --config file=examples/fit.yaml
format: 4
study: simulated-assay-fit
data: "simulated-assay.csv"
membrane: {kappa: 16.0}
particles: 2000
duration: 10
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  fitted: {protein: {length: 22 nm, radius: 21.0 nm}, stiffness: 0.553}

# In the theory, each reservoir gives the coverage of the data's vesicles.
sweep:
  - {rods.fitted.reservoir: 0.894%, geometry: tube, radius: 10 nm}
  - {rods.fitted.reservoir: 0.894%, geometry: tube, radius: 13 nm}
  - {rods.fitted.reservoir: 0.894%, geometry: tube, radius: 17 nm}
  - {rods.fitted.reservoir: 0.894%, geometry: tube, radius: 23 nm}
  - {rods.fitted.reservoir: 0.894%, geometry: tube, radius: 30 nm, particles: 2200}
  - {rods.fitted.reservoir: 0.894%, geometry: tube, radius: 40 nm, particles: 2900}
  - {rods.fitted.reservoir: 0.894%, geometry: flat, tension: 20}
