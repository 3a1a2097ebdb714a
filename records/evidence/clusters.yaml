# Eight proteins of 5 to 13 particles, each on tubes and on a sheet. calibrate.py fits the theory's
# constants for rods that lie side by side to these.
format: 4
study: clusters
particles: 2000
duration: 10
frame_interval: 0.2
friction: 0.1
timestep: 0.02
replicas: 1
rods:
  bar: {protein: amphiphysin, reservoir: 1%}
sweep:
  - {rods.bar: {protein: {length: 10 nm, radius: 9 nm}, stiffness: 0.5, reservoir: 2%}, geometry: tube, radius: [7 nm, 10 nm, 15 nm, 26 nm]}
  - {rods.bar: {protein: {length: 10 nm, radius: 9 nm}, stiffness: 0.5, reservoir: 8%}, tension: 20}
  - {rods.bar: {protein: {length: 14 nm, radius: 16 nm}, stiffness: 2, reservoir: 1%}, geometry: tube, radius: [8 nm, 12 nm, 17 nm, 25 nm, 38 nm]}
  - {rods.bar: {protein: {length: 14 nm, radius: 16 nm}, stiffness: 2, reservoir: 4%}, tension: 20}
  - {rods.bar: {protein: {length: 16 nm, radius: 12 nm}, stiffness: 0.2, reservoir: 2%}, geometry: tube, radius: [7 nm, 10 nm, 14 nm, 21 nm, 34 nm]}
  - {rods.bar: {protein: {length: 16 nm, radius: 12 nm}, stiffness: 0.2, reservoir: 8%}, tension: 20}
  - {rods.bar: {protein: {length: 18 nm, radius: 16 nm}, stiffness: 0.3, reservoir: 1%}, geometry: tube, radius: [8 nm, 12 nm, 17 nm, 25 nm]}
  - {rods.bar: {protein: {length: 18 nm, radius: 16 nm}, stiffness: 0.3, reservoir: 1%}, geometry: tube, radius: 38 nm, particles: 2200}
  - {rods.bar: {protein: {length: 18 nm, radius: 16 nm}, stiffness: 0.3, reservoir: 5%}, tension: 20}
  - {rods.bar: {protein: {length: 20 nm, radius: 19 nm}, stiffness: 1, reservoir: 0.2%}, geometry: tube, radius: [9 nm, 14 nm, 20 nm, 28 nm]}
  - {rods.bar: {protein: {length: 20 nm, radius: 19 nm}, stiffness: 1, reservoir: 0.2%}, geometry: tube, radius: 38 nm, particles: 2500}
  - {rods.bar: {protein: {length: 20 nm, radius: 19 nm}, stiffness: 1, reservoir: 2%}, tension: 20}
  - {rods.bar: {protein: {length: 22 nm, radius: 34 nm}, stiffness: 1.5, reservoir: 1%}, geometry: tube, radius: [12 nm, 18 nm, 26 nm]}
  - {rods.bar: {protein: {length: 22 nm, radius: 34 nm}, stiffness: 1.5, reservoir: 1%}, geometry: tube, radius: 38 nm, particles: 2700}
  - {rods.bar: {protein: {length: 22 nm, radius: 34 nm}, stiffness: 1.5, reservoir: 3%}, tension: 20}
  - {rods.bar: {protein: {length: 26 nm, radius: 25 nm}, stiffness: 0.25, reservoir: 1%}, geometry: tube, radius: [10 nm, 16 nm, 24 nm]}
  - {rods.bar: {protein: {length: 26 nm, radius: 25 nm}, stiffness: 0.25, reservoir: 1%}, geometry: tube, radius: 36 nm, particles: 3000}
  - {rods.bar: {protein: {length: 26 nm, radius: 25 nm}, stiffness: 0.25, reservoir: 4%}, tension: 20}
  - {rods.bar: {protein: {length: 26 nm, radius: 36 nm}, stiffness: 0.8, reservoir: 0.5%}, geometry: tube, radius: [13 nm, 20 nm]}
  - {rods.bar: {protein: {length: 26 nm, radius: 36 nm}, stiffness: 0.8, reservoir: 0.5%}, geometry: tube, radius: 29 nm, particles: 2500}
  - {rods.bar: {protein: {length: 26 nm, radius: 36 nm}, stiffness: 0.8, reservoir: 0.5%}, geometry: tube, radius: 42 nm, particles: 3500}
  - {rods.bar: {protein: {length: 26 nm, radius: 36 nm}, stiffness: 0.8, reservoir: 2%}, tension: 20}
