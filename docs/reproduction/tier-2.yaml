# The reproduction's second tier: the paper's own sizes and durations, with four replicas.
# Its sheets go on from the first tier's records, and its bare membrane is the first tier's.
format: 4
scale: paper
timestep: 0.02
records: records/paper
results: results/tier-2

calibration:
  particles: 1600
  duration: 8
  frame_interval: 0.02
  friction: 0.1
  vesicle: {duration: 1}
