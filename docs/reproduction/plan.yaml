# The full reproduction. Its conditions, replicas and durations were fixed before its runs, and no
# replica is added after a verdict.
format: 2
scale: desk
replicas: 4
timestep: 0.02
records: records/printed/plan
results: results/reproduction-plan

flat:
  # Fig. 4 at the paper's size, which is run first, for up to 100 τ. A duration is lowered only
  # once two stretches of 12.5 τ agree to 2% in A_xy, 10% in cluster size and 0.1 in stripe_share.
  portraits:
    - {ratio: 0.75, particles: 25600, duration: 52, frame_interval: 0.5}  # stopped by that rule
    - {ratio: 0.5, particles: 25600, duration: 63, frame_interval: 0.5}  # likewise
    - {ratio: 0, particles: 25600, duration: 89, frame_interval: 0.5}  # likewise
  sequence: {particles: 25600, duration: 25}
  # Claims compare these at equal times, so all are equally long.
  duration: 16
  random_starts:
    - {tension: 0, ratios: [0, 0.25, 0.5, 0.625, 0.75]}
    - {tension: 5, ratios: [0.5]}
    - {tension: 50, ratios: [0.5]}
    - {tension: 50, ratios: [0.625, 0.75], replicas: 1}  # for Fig. 6: no claim rests on these
    - {tension: 100, ratios: [0.5]}
    - {tension: 200, ratios: [0.5]}
  striped_starts:
    - {tension: 0, ratios: [0.5, 0.75], duration: 13}
    - {tension: 100, ratios: [0.5], duration: 13}

pair: {replicas: 3}
vesicle: {rod_1_alone: true}
straight_rods: {replicas: 3}
# These were run, and judged, before this plan. So they stay as they were.
benchmarks: {replicas: 3, timestep: 0.015}
