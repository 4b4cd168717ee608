name: Mediation report
description: >
  How much of a treatment's effect on death runs through an illness: the answer, the subjects, a
  table, a figure, checks, sensitivity analyses and a paragraph of methods.
create_dir: false
