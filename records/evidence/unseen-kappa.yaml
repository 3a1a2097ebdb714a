# A third protein that no constant was fitted to, on a stiffer membrane than any in the calibration.
# It is fitted like those of unseen.yaml. This plan was fixed before the first run.
format: 4
study: unseen-kappa
membrane: {kappa: 30}
particles: 2000
duration: 10
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 2
rods:
  bar: {protein: {length: 16 nm, radius: 17 nm}, stiffness: 0.5, reservoir: 1%}
sweep:
  - {geometry: tube, radius: [9 nm, 12 nm, 16 nm, 21 nm, 28 nm, 38 nm]}
  - {tension: 20}
