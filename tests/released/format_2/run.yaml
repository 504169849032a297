# What made results/. The three files are those of format 1: the bundled data of 1984-2008.
results_dir: results
market: {name: Treasury, united_states: true}
data:
  yields: short
  macro: short
  interpolate: [short]
  curves:
    short: {file: curve.csv}
  macro_panels:
    short: {file: macro.csv}
    short_gdp: {file: gdp.csv}
scenarios:
  higher_rates: {yields: {3: {6: 1.0, 12: 2.0}}}
  sticky_inflation: {macro: {CPIAUCSL: {12: 4.0}}}
  steeper: {yields: {120: {12: 0.5}}, from_baseline: true}
race:
  start: 1986-01
  first_origin: 2006-07
  warm_up: 6
  horizons: [1, 12]
  maturities: [3, 24, 120]
  return_maturities: [24, 60]
  premium_draws: 100
  batches: 1
  extra_models:
    mean_reversion:
      forecaster: mean_reversion.py:MeanReversion
      settings: {half_life: 36}
    favar_three_factors:
      forecaster: favar
      settings: {factors: 3}
evaluation:
  tests: {draws: 100}
  bands: {min_errors: 10, models: [mean_reversion]}
inflation_factor: {paths: 10, test_draws: 100}
macro_yields:
  start: 1986-01
  first_origin: 2006-07
  horizons: [1, 12]
  max_factors: 5
  reality_check_draws: 100
  bootstrap_draws: 4
favar: {start: 1986-01, reality_check_draws: 100, holdout_months: 24, horizons: [1, 6]}
canonical:
  start: 1986-01
  higher_lags: 2
  model: {maturities: [3, 6, 12, 24, 36, 48, 60, 84, 120], starts: 2}
macro_risks:
  gdp: short_gdp
  paths: 4
  regression_draws: 100
  model: {gmm_draws: 500}
