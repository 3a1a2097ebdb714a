# Which ingredient makes the stripes, and how much the piston's mass matters.
format: 4
study: controls
records: records/controls
particles: 6400
duration: 13
frame_interval: 0.2
timestep: 0.02
rods:
  convex: {curvature: 4, fraction: 0.1, model: supple}
  concave: {curvature: -3, fraction: 0.2, model: supple}
sweep:
  - {piston_mass: 100000, rods.convex.model: printed, rods.concave.model: printed}
  - {piston_mass: [10000, 1000000]}
