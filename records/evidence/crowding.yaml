# One of the proteins in coverages.csv.
format: 4
study: crowding
geometry: tube
particles: 2000
duration: 8
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 3
rods:
  bar: {protein: {length: 16 nm, radius: 14 nm}, stiffness: 0.5, reservoir: 1%}
sweep:
  radius: [7 nm, 10 nm, 14 nm, 20 nm, 28 nm, 40 nm]
