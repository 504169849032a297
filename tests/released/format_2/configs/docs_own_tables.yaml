data:
  yields: mine
  macro: more
  curves:
    mine: {file: curves/zero.xlsx, sheet: monthly}
    crsp: {file: wrds_export.csv, short_end: gsw}
  macro_panels:
    more:
      file: surveys.csv
      extends: fred_md
      transforms: {ISM: level, LOANS: growth_12}
