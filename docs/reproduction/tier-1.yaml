# The reproduction's first tier, in order of priority. It was fixed before its first run, and no
# replica is added after a verdict. Beyond the test's runs, it takes 22 core-hours.
#
# Replicas follow the scatter of the printed rods' runs. Eight decide a phase even if one sheet
# differs, and halve the intervals that left no_legs, bands_straighten and tension_stripes open. Four
# stay where they were enough. Six halve the interval of the straight rods' bundles. It does not
# take on weak_tension and slower_*, which need over 16 replicas, or the claims of other papers.
format: 4
scale: desk
replicas: 4
timestep: 0.02
records: records/paper
results: results/tier-1

flat:
  # 1. Figs. 4 and 5 at the paper's size. These are the runs of upright/test.yaml.
  pictures:
    - {ratio: 0.75, particles: 25600, duration: 25}
    - {ratio: 0.5, particles: 25600, duration: 25}
    - {ratio: 0.25, particles: 25600, duration: 25}
    - {ratio: 0, particles: 25600, duration: 25}
    - {ratio: 0.625, particles: 25600, duration: 25}
  sequence: null
  # 3. Figs. 6 to 9. Claims compare these at equal times, so all are equally long.
  duration: 20
  frame_interval: 0.5
  random_starts:
    - {tension: 0, ratios: [0, 0.5, 0.625, 0.75], replicas: 8}
    - {tension: 100, ratios: [0.5], replicas: 8}
    - {tension: 0, ratios: [0.25]}
    - {tension: 5, ratios: [0.5]}
    - {tension: 50, ratios: [0.5]}
    - {tension: 200, ratios: [0.5]}
    # No claim rests on these.
    - {tension: 0, ratios: [0.375, 0.5625], replicas: 1}
    - {tension: 50, ratios: [0.375, 0.625, 0.75], replicas: 1}
    - {tension: 100, ratios: [0.375], replicas: 1}
    - {tension: 200, ratios: [0.25, 0.375], replicas: 1}
  # The first two of these were also run with bands that snapped into shape, which tore one sheet.
  # Both were run again with the slow bend, and only those runs count.
  striped_starts:
    - {tension: 0, ratios: [0.5, 0.75], duration: 13, replicas: 8}
    - {tension: 100, ratios: [0.5], duration: 13, replicas: 8}

# 2. Fig. 3. The first three replicas are those of upright/test.yaml.
pair: {replicas: 6}

# 4. Fig. 10.
vesicle: {annealing_time: 40, frame_interval: 0.6, rod_1_alone: true}

# 5. The claims on straight rods.
straight_rods: {replicas: 6}
