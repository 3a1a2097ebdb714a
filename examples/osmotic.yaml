# Pressure across a vesicle and a tube, and a vesicle that is deflated.
#
#   snakemake --cores 2 --config file=examples/osmotic.yaml
format: 4
study: osmotic
geometry: vesicle
particles: 1000
duration: 1
frame_interval: 0.05
friction: 0.1
replicas: 3

sweep:
  - {pressure: [50, 100, 200]}                          # kT/r_rod³
  - {geometry: flat, tension: [25, 50, 100]}            # the same membrane at known tensions
  - {geometry: tube, radius: 0.7, pressure: [0, 40]}
  - {reduced_volume: [0.8, 0.6], ramp: 1}

calibration: {particles: 400}
