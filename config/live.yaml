# The newest public data: month-end GSW yields and the latest FRED-MD vintage.
results_dir: results/live

data:
  yields: gsw
  macro: fred_md
  surveys: spf

evaluation:
  published_premia: [acm, kim_wright]

macro_risks:
  survey: survey
  real_yields: tips
  liquidity: liquidity
  model: # equation 9
    growth_regressors: [growth_1, inflation_1]
    inflation_regressors: [survey_inflation_1, inflation_1]
