# One of the proteins in coverages.csv.
format: 4
study: long-rods
membrane: {kappa: 16.1}
particles: 2000
duration: 10
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 3

rods:
  fitted: {protein: {length: 22 nm, radius: 20.7 nm}, stiffness: 0.545}

sweep:
  - {rods.fitted.reservoir: 1.07%, geometry: tube, radius: 10 nm}
  - {rods.fitted.reservoir: 1.07%, geometry: tube, radius: 13 nm}
  - {rods.fitted.reservoir: 1.07%, geometry: tube, radius: 17 nm}
  - {rods.fitted.reservoir: 1.07%, geometry: tube, radius: 23 nm}
  - {rods.fitted.reservoir: 1.07%, geometry: tube, radius: 30 nm, particles: 2200}
  - {rods.fitted.reservoir: 1.07%, geometry: tube, radius: 40 nm, particles: 2900}
