# The live preset in real time: each origin gets the FRED-MD vintage of its own month.
results_dir: results/realtime

data:
  yields: gsw
  macro: fred_md_vintages
  surveys: spf

race:
  first_origin: 1999-08 # the first vintage
  warm_up: 84 # so that the two-year bands have 60 past errors from the start

evaluation:
  published_premia: [acm, kim_wright]

macro_risks:
  survey: survey
  real_yields: tips
  liquidity: liquidity
  model: # equation 9
    growth_regressors: [growth_1, inflation_1]
    inflation_regressors: [survey_inflation_1, inflation_1]
