# Two proteins that no constant of the theory was fitted to. recover.py adds 15% of noise to the
# ratios and forces of the settled tubes 100 times, and fits each table. The check passes if, for
# both proteins, the median radius is within 15% and the median stiffness within 40%.
# This plan was fixed before the first run.
format: 4
study: unseen
particles: 2000
duration: 15
frame_interval: 0.3
friction: 0.1
timestep: 0.02
replicas: 2
rods:
  bar: {protein: fbp17, reservoir: 0.7%}
sweep:
  - {geometry: tube, radius: [11 nm, 15 nm, 19 nm, 24 nm]}
  - {geometry: tube, radius: 30 nm, particles: 2200}
  - {geometry: tube, radius: 38 nm, particles: 2700}
  - {geometry: tube, radius: 48 nm, particles: 3400}
  - {tension: 20, particles: 3000}
  - rods.bar: &short {protein: {length: 14 nm, radius: 13 nm}, stiffness: 0.4, reservoir: 1.5%}
    geometry: tube
    radius: [7 nm, 9 nm, 12 nm, 15 nm, 20 nm, 27 nm, 40 nm]
  - {rods.bar: *short, tension: 20, particles: 3000}
