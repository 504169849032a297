data:
  macro_panels:
    with_volume: {file: volume.csv, extends: fred_md, monthly: mean}  # columns: date, TIPSVOL
macro_risks:
  macro: with_volume
  model: {tips_volume_series: TIPSVOL}
