format: 4
study: pores
particles: 6400
duration: 4
frame_interval: 0.05
timestep: 0.02
piston_mass: 100000
replicas: 4
seed: 101
rods:
  convex: {curvature: 4, fraction: 0.1, model: upright}
  concave: {curvature: -2, fraction: 0.2, model: upright}
