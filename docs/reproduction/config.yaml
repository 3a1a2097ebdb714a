# The part of the desk scale that is published here. The whole scale continues from these runs.
format: 1
scale: desk
flat:
  random_starts:
    - {tension: 0, ratios: [0, 0.25, 0.5, 0.625, 0.75]}
    - {tension: 5, ratios: [0.5]}
    - {tension: 50, ratios: [0.5]}
    - {tension: 100, ratios: [0.5]}
    - {tension: 200, ratios: [0.5]}
  striped_starts:
    - {tension: 0, ratios: [0.5, 0.75]}
    - {tension: 100, ratios: [0.5]}
    - {tension: 200, ratios: [0.5], duration: 4, replicas: 1}
