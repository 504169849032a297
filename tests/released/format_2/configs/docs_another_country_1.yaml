market: {name: gilt, united_states: false}
evaluation:
  recessions: [[2008-03, 2009-06], [2020-01, 2020-06]]    # peaks and troughs of your choice
