name: Illness-death regression report
description: >
  What predicts the illness, death without it and death after it: the answer, the subjects, ratios,
  predictions, checks, sensitivity analyses and a paragraph of methods.
create_dir: false
