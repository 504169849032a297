scenarios:
  deep_cuts: {yields: {3: {6: 3.0, 12: 2.0}}}     # maturity: {months ahead: percent}
  sticky_inflation: {macro: {CPIAUCSL: {12: 4.0}}}
  steeper: {yields: {120: {12: 0.5}}, from_baseline: true}
