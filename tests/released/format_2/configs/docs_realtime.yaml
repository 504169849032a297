data:
  macro: mine
  macro_vintages:
    mine:
      file: vintages            # a folder, a zip file or one table
      transforms: {CPI: growth_12, UNEMPLOYMENT: level}
race:
  first_origin: 2010-01         # not before the first vintage
