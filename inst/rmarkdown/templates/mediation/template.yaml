name: Mediation report
description: >
  How much of a treatment's effect on death runs through an illness: data flow, effects, plots,
  checks and assumptions.
create_dir: false
