seed: 1
## What if? For each yield or macro series, give {months ahead: value}.
scenarios:
  deep_cuts: {yields: {3: {6: 3.0, 12: 2.0}}}            # the 3-month yield, in percent
  sticky_inflation: {macro: {CPIAUCSL: {12: 4.0}}}       # percent over twelve months
  steeper: {yields: {120: {12: 0.5}}, from_baseline: true}

## Where results go.
results_dir: "results/bundled"
## A folder, never written, in which a source's file is looked for by name before any
## download.
local_data: null
## A missing file is an error, never a download.
offline: false
## Last month used; by default the last with yields.
end: null
## Compare the studies with their papers' published figures. It makes sense on the papers'
## own samples only.
scorecard: false

data:
  ## Zero curve of the race and of every study.
  yields: "bundled"
  ## Macro panel of the race and of every study; `none` runs on yields alone.
  macro: "bundled"
  ## Months until macro data are published. At most 12.
  macro_lag: 1

  outliers:
    ## A value more than this many interquartile ranges from the median of what is known at
    ## the origin becomes missing. null keeps every value.
    threshold: 6.0
    ## Months whose transformed macro values all become missing.
    drop_months: []
  ## Vintage of the panel `fred_md`; by default the newest.
  vintage: null
  ## On vintages, an origin gets the one of so many months before. At most 12.
  vintage_delay: 0
  ## Curves to fill in at every month of maturity between those they have.
  interpolate: []
  ## Your own curves, by name.
  curves: {}
  ## Your own macro panels, by name.
  macro_panels: {}
  ## Your own macro panels as vintages, by name.
  macro_vintages: {}

  downloads:
    ## Another address for a source, by the source's name.
    addresses: {}
    ## A web folder with the publishers' files, asked in their place.
    mirror: null
    ## Seconds that a server may be silent. At most 3,600.
    timeout: 60
    ## Further attempts after a passing fault. At most 10.
    retries: 4
    ## The name that servers are given; by default the HTTP library's own.
    user_agent: null

market:
  ## What stands before 'yields' in a sentence, such as gilt or German government bond. By
  ## default Treasury in the United States, and nothing elsewhere.
  name: null
  ## Whether the NBER's recessions are shaded; false also drops the published term premia. By
  ## default true for a built-in curve, or one whose `short_end` is built in.
  united_states: null

race:
  ## No month before this is used.
  start: "1972-01"
  ## Last month used; by default the last with yields.
  end: null
  ## Whether it is part of the default target and report.
  enabled: true
  ## Its zero curve; by default `data.yields`.
  yields: null
  ## Its macro panel; by default `data.macro`.
  macro: null
  ## First month from which forecasts are made.
  first_origin: "1990-01"
  ## Months before `first_origin` from which the pool's members also forecast. Their errors
  ## start the bands, and are never scored. At most 600.
  warm_up: 0
  ## Months ahead. At most 120.
  horizons: [1, 3, 6, 12, 24]
  ## Maturities of the yields, in months. At most 360.
  maturities: [3, 6, 12, 24, 36, 60, 84, 120]
  ## Bonds whose 12-month excess returns are forecast. At most 360.
  return_maturities: [24, 36, 48, 60, 120]
  ## Built-in forecasters. The random walk, the forward rate and the historical mean always
  ## run.
  models: ["random_walk", "forward_rate", "expectations", "trend_cycle", "diebold_li", "yield_var", "only_yields", "macro_yields", "favar", "favar_anchored", "macro_var", "canonical", "canonical_unspanned", "acm", "acm_corrected", "shadow_rate", "historical_mean", "cochrane_piazzesi", "ludvigson_ng", "cp_ln", "inflation_factor"]
  ## More forecasters, each under a model name of its own.
  extra_models: {}
  ## Members of the equal-weight `combination`; by default the papers' models and their
  ## benchmarks, as far as they are in `models`.
  combined: null

  pool:
    ## The models that `pool` averages, built in or from `extra_models`; by default those of
    ## random_walk, expectations, trend_cycle, macro_yields, favar_anchored that are in the
    ## race.
    members: null
    ## Each member's yields are first raised to this level, in percent. `lowest_yield` is the
    ## lower of zero and the lowest yield so far; null sets no floor.
    floor: "lowest_yield"
  ## If set, yield forecasts below it (percent) are raised to it.
  lower_bound: null
  ## Bootstrap draws behind the 90% bands of the term premia; 0 leaves them out. At most
  ## 20,000.
  premium_draws: 1000
  ## Jobs that share the race's years. It changes no number. At most 50.
  batches: 2

benchmarks:
  ## forward_rate: when it needs a yield outside the curve, `flat` holds the shortest yield
  ## or the last year's forward rate, and `skip` makes no forecast.
  beyond_curve: "flat"
  ## diebold_li: Nelson-Siegel decay a month.
  decay: 0.0609
  ## diebold_li: the yields from which level, slope and curvature are fitted. At most 360.
  factor_maturities: [3, 6, 12, 24, 36, 60, 84, 120]
  ## diebold_li: each factor on its own past, or on that of all three. Choices: `ar`, `var`.
  factor_dynamics: "ar"
  ## yield_var: the yields in the VAR(1). At most 360.
  var_maturities: [3, 12, 36, 60, 120]
  ## diebold_li, yield_var: one regression a horizon, or the one-month regression repeated.
  ## Choices: `direct`, `iterated`.
  multi_step: "direct"
  ## ludvigson_ng, cp_ln: principal components of the macro panel. At most 20.
  components: 8
  ## ludvigson_ng, cp_ln: share of the months so far for which a series must be known to
  ## enter the panel. At most 1.
  min_coverage: 0.9

models:

  expectations:
    ## Past errors at a horizon and maturity needed for a forecast. At most 1,200.
    min_errors: 60

  trend_cycle:
    ## The price index whose inflation makes the trend.
    prices: "CPIULFSL"
    ## A month's weight in the trend, over the next month's.
    discount: 0.987
    ## The yields from which the cycles are taken, as far as the curve has them. At most 360.
    maturities: [3, 6, 12, 24, 36, 60, 84, 120]
    ## Principal components of the cycles. At most 10.
    components: 3

  acm:
    ## No month before this is used. By default the fit starts with the curve, whatever
    ## `race.start` is.
    start: null
    ## Principal components of the yields. At most 5.
    factors: 5
    ## The model prices bonds up to this many months. At most 360.
    longest_maturity: 120
    ## The macro series whose fit replaces the one-month yield before 1982. The default is
    ## used for the US curve only; null never replaces it.
    funds_rate: "FEDFUNDS"

  shadow_rate:
    ## The lowest possible short rate, in percent. By default Wu and Xia's 0.25 until a yield
    ## has been negative, and from then on the lowest yield so far. At most 20.
    bound: null
    ## When the one-month forward rates that are fitted begin. Those beyond the curve move to
    ## its ends. At most 360.
    months_ahead: [3, 6, 12, 24, 60, 84, 120]
    ## Steps of one search. At most 100,000.
    max_iterations: 500

evaluation:

  tests:
    ## Random draws behind the reality check, the SPA test and the confidence set. At most
    ## 20,000.
    draws: 1000
    ## Months over which losses are taken to overlap, if more than the horizon. At most 240.
    block_months: null
    ## Pairs for the Clark-West test: a model, and the smaller one that it nests.
    nested: {"yield_var": "random_walk", "macro_yields": "only_yields", "cochrane_piazzesi": "historical_mean", "ludvigson_ng": "historical_mean", "cp_ln": "cochrane_piazzesi", "inflation_factor": "historical_mean"}

  bands:
    ## Known errors needed before a band is drawn. More than 1,000,000 counts as that.
    min_errors: 60
    ## Use only errors that became known this recently; by default all. More than 1,000,000
    ## counts as that.
    window_months: null
    ## Models to add to the pool and the random walk in quantiles.parquet.
    models: []
  ## Level of the model confidence set.
  confidence: 0.9
  ## Origins at which a new subperiod begins.
  subperiod_starts: ["2000-01", "2009-01", "2020-01"]
  ## The horizon that the report leads with; the race's nearest if it lacks this. At most
  ## 120.
  headline_horizon: 12
  ## The maturities that it leads with, likewise. At most 360.
  headline_maturities: [3, 24, 120]
  ## Published term premia to show beside the models'. Choices: `acm`, `kim_wright`.
  published_premia: []
  ## Peak and trough of each recession that the figures shade; by default the NBER's for the
  ## United States. An empty list shades none.
  recessions: null

inflation_factor:
  ## No month before this is used.
  start: null
  ## Last month used; by default the last with yields.
  end: null
  ## Whether it is part of the default target and report.
  enabled: true
  ## Its zero curve; by default `data.yields`.
  yields: null
  ## Its macro panel; by default `data.macro`.
  macro: null

  model:
    ## Price indices in the macro panel. By default, those of the paper's 21 that the panel
    ## has.
    series: null
    ## Those of `series` that enter as they are, not as log changes.
    in_levels: ["NAPMPRI"]
    ## Months over which log changes run. At most 24.
    growth_months: 1
    ## Subtract each series' mean. The paper does not, so its factor's variance also rises
    ## with the level of inflation.
    demean: false
    ## The iterated Kalman filter or a rival. The study always compares them. Choices:
    ## `average`, `cross_section`, `factor_analysis`, `principal_component`, `kalman`.
    method: "kalman"
    ## What the forecaster adds to the Cochrane-Piazzesi factor. The default is the paper's
    ## model M3. Choices: `level`, `variance`.
    predictors: ["variance"]
  ## Last month of the price panel; by default the last that is known.
  macro_end: null
  ## Bonds whose 12-month excess returns are explained, in months. Those beyond the curve are
  ## left out, and the report says so. At most 360.
  maturities: [60, 120, 240, 360]
  ## Lags in the standard errors. At most 120.
  newey_west_lags: 18
  ## The last so many realised returns are forecast in Table 9. At most 360.
  holdout_months: 60
  ## Draws for the SPA test and the model confidence set. At most 50,000.
  test_draws: 2000
  ## Paths of each Monte Carlo design; the paper has 1,000. At most 100,000.
  paths: 100
  ## Paths of each design in one job. It changes no number. At most 10,000.
  paths_per_job: 250

macro_yields:
  ## No month before this is used.
  start: "1972-01"
  ## Last month used; by default the last with yields.
  end: null
  ## Whether it is part of the default target and report.
  enabled: true
  ## Its zero curve; by default `data.yields`.
  yields: null
  ## Its macro panel; by default `data.macro`.
  macro: null

  model:
    ## The yields in the model, in months. At most 360.
    maturities: [3, 12, 24, 36, 48, 60, 120]
    ## The macro series and their transformations. Each is standardised.
    series: {"CES0600000008": "growth_12", "CPIAUCSL": "growth_12", "RPI": "growth_12", "FEDFUNDS": "level", "HOUST": "growth_12", "INDPRO": "growth_12", "M2SL": "growth_12", "PAYEMS": "growth_12", "PCEPI": "growth_12", "WPSID62": "growth_12", "WPSFD49207": "growth_12", "CUMFNS": "level", "UNRATE": "level"}
    ## Factors besides the curve's three. At most 10.
    macro_factors: 2
    ## `anchored` keeps the loadings at their starting regression, as the paper's algorithm
    ## does. `free` is exact maximum likelihood.
    loadings: "anchored"
    ## `unspanned`: yields do not load on the macro factors. `unrestricted`: they do.
    ## `block_diagonal`: nor do macro series load on the curve's, and `policy_rate` is left
    ## out.
    structure: "unspanned"
    ## The macro series that is the policy rate.
    policy_rate: "FEDFUNDS"
    ## false keeps lagged macro factors out of the curve factors' equations.
    macro_predicts_curve: true
    ## `em` climbs to a maximum. `early_em` stops plain EM at the first step that gains under
    ## 0.01% of the log-likelihood. `two_step` stops at the starting regressions.
    estimator: "em"
    ## Nelson and Siegel's decay a month, or its start.
    decay: 0.0609
    ## Estimate the decay as well.
    estimate_decay: false
    ## Least variance of an idiosyncratic shock; 0.0001 is one basis point a month. On a
    ## smooth curve some yields reach it.
    variance_floor: 0.0001
    ## A fit has converged when its last five steps together gained less log-likelihood than
    ## this, and less than this is predicted to remain. At most 1.
    tolerance: 0.0001
    ## Steps after which a fit has failed. More than 1,000,000 counts as that.
    max_iterations: 3000
  ## The series whose 12-month growth stands for real activity.
  production: "INDPRO"
  ## The price index whose 12-month growth makes the policy rate real.
  prices: "CPIAUCSL"
  ## The information criterion compares 3 to this many factors. At most 13.
  max_factors: 8
  ## First month of the out-of-sample tables; by default January of the tenth year from the
  ## end.
  first_origin: null
  ## Months ahead. At most 120.
  horizons: [1, 3, 6, 12, 24]
  ## The main tables always compare anchored and free loadings. This extends the comparison
  ## to the block-diagonal variant and to the bootstrap.
  both_loadings: false
  ## In the study, replace PCEPI by nominal consumption (PCEPI times DPCERA3M086SBEA), which
  ## is the paper's series. The race keeps `model.series`.
  nominal_consumption: false
  ## Also run the study with `estimator: early_em`, and with the other choice of
  ## `nominal_consumption`.
  sensitivity: false
  ## Resamples of the reality check. At most 20,000.
  reality_check_draws: 1000
  ## Re-estimations behind the standard errors; the paper has 1000. At most 1,000,000.
  bootstrap_draws: 50
  ## With free loadings, start each bootstrap draw's search at the estimate that generated
  ## it, which takes fewer steps than its own two-step start.
  bootstrap_from_estimate: false
  ## Bootstrap batch. It changes no number. More than 1,000,000 counts as that.
  draws_per_job: 250
  ## Jobs that share the forecast origins. It changes no number. At most 50.
  batches: 1

favar:
  ## No month before this is used.
  start: "1983-01"
  ## Last month used; by default the last with yields.
  end: null
  ## Whether it is part of the default target and report.
  enabled: true
  ## Its zero curve; by default `data.yields`.
  yields: null
  ## Its macro panel; by default `data.macro`.
  macro: null

  model:
    ## Yields to fit, in months. The first is the short rate and has no error. At most 360.
    maturities: [3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
    ## Principal components of the macro panel. At most 8.
    factors: 4
    ## Lags of the state VAR. At most 12.
    lags: 1
    ## Regress each series on the short rate before taking components.
    remove_short_rate: true
    ## `own` applies the panel's codes. `smooth` takes changes over 3 months for codes 2 and
    ## 5, and over 12 months for codes 3 and 6.
    transformations: "smooth"
    ## Series kept out of the components: FRED-MD's interest rates and spreads.
    exclude: ["FEDFUNDS", "CP3Mx", "TB3MS", "TB6MS", "GS1", "GS5", "GS10", "AAA", "BAA", "COMPAPFFx", "TB3SMFFM", "TB6SMFFM", "T1YFFM", "T5YFFM", "T10YFFM", "AAAFFM", "BAAFFM"]
    ## The macro series of `macro_var`, with their transformations.
    series: {"INDPRO": "growth_3", "HWI": "level", "CPIAUCSL": "growth_12", "PPIFGS": "growth_12"}
    ## Largest share of the state-dependent prices of risk to set to zero. Only entries that
    ## are insignificant at 5% go. The paper has 10 zeros among 25. At most 1.
    prune: 0.4
  ## The sample's last months, which are forecast origins and are left out of the preliminary
  ## regressions. 0 leaves out the forecasts. At most 600.
  holdout_months: 45
  ## Months ahead of the forecasts. At most 120.
  horizons: [1, 6, 12]
  ## Also fit with the short rate left in the factors, for the scorecard.
  sensitivity: false
  ## Resamples of the reality check. At most 20,000.
  reality_check_draws: 1000

canonical:
  ## No month before this is used.
  start: "1972-01"
  ## Last month used; by default the last with yields.
  end: null
  ## Whether it is part of the default target and report.
  enabled: true
  ## Its zero curve; by default `data.yields`.
  yields: null
  ## Its macro panel; by default `data.macro`.
  macro: null

  model:
    ## Yields that the model is fitted to, in months. At most 360.
    maturities: [3, 6, 12, 24, 36, 48, 60, 72, 84, 96, 108, 120]
    ## Each macro factor is the first principal component of its series, signed like the
    ## first of them. {} gives the yields-only model of Joslin, Singleton and Zhu.
    macro_factors: {"growth": {"INDPRO": "growth_12", "CE16OV": "growth_12", "UNRATE": "level", "HWI": "level"}, "inflation": {"CPIAUCSL": "growth_12", "PPIFGS": "growth_12", "PPICRM": "growth_12"}}
    ## Yield portfolios in the state, beside spanned macro factors. At most 5.
    yield_factors: 2
    ## The same when the macro factors are unspanned. At most 5.
    unspanned_yield_factors: 3
    ## The yield portfolios, one row each with a weight for each maturity; a model takes the
    ## first rows. By default they are the principal components.
    weights: null
    ## Order of the VAR under the historical measure, or the criterion that picks it from 1
    ## to 12. Choices: `aic`, `bic`. At most 12.
    lags: 1
    ## Random starting points for the risk-neutral eigenvalues. At most 100.
    starts: 4
  ## Order of the historical VAR behind the paper's Figure 6. At most 6.
  higher_lags: 3

macro_risks:
  ## No month before this is used.
  start: null
  ## Last month used; by default the last with yields.
  end: null
  ## Whether it is part of the default target and report.
  enabled: true
  ## Its zero curve; by default `data.yields`.
  yields: null
  ## Its macro panel; by default `data.macro`.
  macro: null

  model:
    ## Real GDP, a quarterly level.
    gdp_series: "GDPC1"
    ## The price index, read in each quarter's last month.
    price_series: "CPIAUCSL"
    ## Predictors of growth: growth_N and inflation_N at lag N; survey_growth_N,
    ## survey_inflation_N and anxious_N for N quarters ahead; N from 1 to 3. null takes the
    ## subset with the lowest BIC.
    growth_regressors: null
    ## Predictors of inflation, named like `growth_regressors`.
    inflation_regressors: null
    ## Quarters whose growth and inflation count as missing; [] keeps all.
    skipped_quarters: ["2020Q2", "2020Q3"]
    ## Bootstrap draws behind the GMM weighting matrix. At most 100,000.
    gmm_draws: 10000
    ## Which local minimum of the GMM objective to use; 1 is the lowest. More than 1,000,000
    ## counts as that.
    gmm_minimum: 1
    ## Risks whose gamma shape is held constant. Choices: `good_supply`, `bad_supply`,
    ## `good_demand`, `bad_demand`.
    constant_shapes: ["good_supply"]
    ## Nominal yields in the likelihood, in months. Without the 3-month yield the short rate,
    ## and so the level of the term premium, is an extrapolation. At most 360.
    nominal_maturities: [3, 12, 60, 120]
    ## Real yields in the likelihood, in months. At most 360.
    real_maturities: [24, 60, 120]
    ## Real yields before this month are not used.
    real_start: "2004-01"
    ## A series of the macro panel with the trading volume of TIPS relative to nominal
    ## Treasuries, as a further measure of their liquidity. It is read in each quarter's last
    ## month.
    tips_volume_series: null
  ## The panel with real GDP; by default bundled_gdp beside the bundled macro panel, and gdp
  ## beside any other.
  gdp: null
  ## The panel with the Survey of Professional Forecasters: survey, or none.
  survey: null
  ## The real curve, such as tips. Without one, yields are not split into real rate and
  ## inflation risk premium.
  real_yields: null
  ## The panel with Pastor and Stambaugh's factors: liquidity, or none to leave the real
  ## yields unadjusted.
  liquidity: null
  ## Simulated paths a shock behind Table 2's percentiles; the paper has 250. At most
  ## 100,000.
  paths: 40
  ## Paths a shock that one job re-estimates. More than 1,000,000 counts as that.
  paths_per_job: 125
  ## Block bootstrap draws behind the regressions' bands. At most 20,000.
  regression_draws: 1000
  ## Quarters, in Tables 4 and 5. At most 100.
  newey_west_lags: 40
  ## Months over which excess returns run. Choices: `3`, `6`, `9`, `12`.
  holding_months: 3
