# Each paper on its own sample and the nearest public data, at full replication counts.
results_dir: results/papers
scorecard: true

data:
  yields: gsw
  macro: fred_md_2016
  macro_lag: 0 # the papers let a month's macro data be known at its end
  outliers:
    threshold: null

race:
  enabled: false

inflation_factor:
  yields: gsw_extrapolated # 20 and 30 years from 1961, as in the paper
  end: 2008-12 # the last return ends here, so the held-out bonds are bought in 2003-2007
  macro_end: 2007-12
  paths: 1000
  test_draws: 10000

macro_yields:
  yields: fama_bliss
  macro: fred_md_2016
  start: 1970-01
  end: 2008-12
  first_origin: 1990-01
  both_loadings: true
  nominal_consumption: true # section 4.1; it takes the place of PCEPI below
  sensitivity: true # also with early-stopped EM, and with PCEPI itself
  bootstrap_draws: 1000
  bootstrap_from_estimate: true
  batches: 2
  model:
    maturities: [3, 12, 24, 36, 48, 60]
    series: # Table 7
      AHETPI: growth_12
      CPIAUCSL: growth_12
      DSPIC96: growth_12
      FEDFUNDS: level
      HSN1F: growth_12
      INDPRO: growth_12
      M1SL: growth_12
      NAPM: level
      PAYEMS: growth_12
      PCEPI: growth_12
      PPICRM: growth_12
      PPIFGS: growth_12
      TCU: level
      UNRATE: level

favar:
  start: 1983-01
  end: 2003-09 # the default holdout of 45 months puts the first origin at 2000-01
  sensitivity: true
  model:
    maturities: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]

canonical:
  yields: fama_bliss
  start: 1972-01
  end: 2003-12

macro_risks:
  start: 1969-01
  end: 2012-09
  yields: gsw_extrapolated # the longest yields are published only from 1971-11
  survey: survey
  real_yields: tips
  liquidity: liquidity
  paths: 250
  model:
    growth_regressors: [growth_1, inflation_1] # equation 9
    inflation_regressors: [survey_inflation_1, inflation_1]
    nominal_maturities: [12, 60, 120]
