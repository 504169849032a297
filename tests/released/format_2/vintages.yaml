# What made results_vintages/: only the store of some made-up vintages.
results_dir: results_vintages
data:
  yields: short
  macro: mine
  curves:
    short: {file: curve.csv}
  macro_vintages:
    mine: {file: vintages.csv, transforms: {CPIULFSL: growth_12, UNRATE: level}}
race: {first_origin: 2008-01}
