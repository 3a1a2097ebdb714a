# The protein in coverages.csv from which we chose how stacking changes with the membrane's κ.
format: 4
study: stiff-membrane
membrane: {kappa: 25}
particles: 2000
duration: 15
frame_interval: 0.3
friction: 0.1
timestep: 0.02
replicas: 2
rods:
  bar: {protein: {length: 18 nm, radius: 20 nm}, stiffness: 0.7, reservoir: 1%}
sweep:
  - {geometry: tube, radius: [9 nm, 12 nm, 16 nm, 20 nm, 26 nm, 34 nm]}
  - {geometry: tube, radius: 45 nm, particles: 2600}
  - {tension: 20, particles: 3000}
