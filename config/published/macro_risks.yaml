# Bekaert, Engstrom and Ermolov (2015). An id is a table's name and the labels of its cell.

claims:
- claim: Demand shocks are markedly skewed.
  measure: the skewness of the demand shock
  id: table_1c.skewness.demand
  published: -1.7792
  holds: "< -1"
- claim: Bad demand volatility peaks in the Great Recession.
  measure: its highest value in 2007Q4-2009Q2 over its highest value in any other quarter
  id: claim.bad_demand_peak
  holds: "> 1"
- claim: Supply risk is high in the 1970s, and again from 2005.
  measure: the lower of its means in those two periods over its mean in 1980-2004
  id: claim.supply_risk_eras
  holds: "> 1"
- claim: The correlation of growth and inflation is mostly negative.
  measure: the share of quarters with a negative conditional correlation
  id: claim.negative_correlation
  holds: "> 0.5"
- claim: That correlation changes sign, and peaks in the Great Recession.
  measure: >-
    the smallest of its peak in 2007Q4-2009Q2, that peak's lead over any other quarter, and minus
    its lowest value
  id: claim.correlation_peak
  holds: "> 0"
- claim: Expected growth and inflation account for the bulk of the variation in the level of yields.
  measure: the adjusted R2 of the level on the two expectations
  id: table_4.r2_without_risks.level.estimate
  published: 0.618
  holds: "> 0.5"
- claim: The risks' part in what the macro variables explain of yields rises with maturity.
  measure: their share of the adjusted R2 at 10 years less that at 1 quarter
  id: claim.risks_by_maturity
  published: 0.108
  holds: "> 0"
- claim: The macro variables predict 10% of 10-year excess returns, the bulk of it through the risks.
  measure: what the risks add to the adjusted R2 of those returns
  id: claim.risks_predict_returns
  published: 0.078
  holds: "> 0.05"

variants:
  late_inflation:
    convention: inflation is dated a quarter late and the second GMM minimum is taken
    inferred: true
  late_expectations:
    convention: the expectations are a quarter late, on top of `late_inflation`
    inferred: true
    ids: ["table_[45].*", "claim.risks_*"]
  early_returns:
    convention: returns are a quarter earlier, which looks ahead, on top of `late_expectations`
    inferred: true
    ids: ["table_5.*", claim.risks_predict_returns]

figures:
- table: Equation 9
  id: "mean.{row}"
  item: "{row}"
  labels: {growth_lag: Growth on its own lag, survey: Inflation on the survey forecast}
  rows: {growth_lag: 0.3401, survey: 0.9055}
  errors: {growth_lag: 0.0951, survey: 0.1772}

- table: Equation 9
  id: "equation_9.{row}.{column}"
  error_id: "equation_9.{row}.error"
  kinds: {"*.error": standard_error}
  item: "{row}, {column}"
  labels:
    growth.constant: Constant of growth
    growth.growth_1: Growth on its own lag
    growth.inflation_1: Growth on lagged inflation
    inflation.constant: Constant of inflation
    inflation.survey_inflation_1: Inflation on the survey forecast
    inflation.inflation_1: Inflation on its own lag
    error: standard error
  columns: [estimate, error]
  rows:
    growth.constant: [0.0064, 0.0014]
    growth.growth_1: [~, 0.0951]
    growth.inflation_1: [-0.1721, 0.0783]
    inflation.constant: [-0.0002, 0.0010]
    inflation.survey_inflation_1: [~, 0.1772]
    inflation.inflation_1: [0.2355, 0.1202]

- table: Table 1
  id: "table_1a.{row}.{column}"
  kinds: {"*.error": standard_error, "*.fitted": derived}
  item: "Mean of {row}, residuals in percent: {column}"
  labels:
    inflation_2: inflation^2
    growth_2: growth^2
    growth_inflation: growth * inflation
    inflation_3: inflation^3
    growth_3: growth^3
    growth_inflation_2: growth * inflation^2
    growth_2_inflation: growth^2 * inflation
    error: standard error
  columns: [data, error, fitted]
  rows:
    inflation_2: [0.414, 0.108, 0.414]
    growth_2: [0.562, 0.089, 0.506]
    growth_inflation: [-0.0588, 0.0470, -0.0586]
    inflation_3: [-0.370, 0.429, -0.373]
    growth_3: [0.0648, 0.2586, -0.1438]
    growth_inflation_2: [-0.155, 0.128, -0.144]
    growth_2_inflation: [0.0300, 0.0677, 0.0065]
  errors:
    inflation_2: [0.108, ~, ~]
    growth_2: [0.089, ~, ~]
    growth_inflation: [0.0470, ~, ~]
    inflation_3: [0.429, ~, ~]
    growth_3: [0.2586, ~, ~]
    growth_inflation_2: [0.128, ~, ~]
    growth_2_inflation: [0.0677, ~, ~]

- table: Table 1
  id: "table_1b.{row}.{column}"
  error_id: "table_1b.{row}.error"
  kinds: {"*.error": standard_error}
  rules: {"*_p.estimate": decision}
  item: "{row}, {column}"
  labels: {error: standard error, overidentification_p: p-value of the overidentification test}
  columns: [estimate, error]
  rows:
    sigma_gd: [0.0020, 0.0005]
    sigma_gs: [0.0070, 0.0005]
    sigma_pid: [0.0059, 0.0009]
    sigma_pis: [0.0025, 0.0008]
    overidentification_p: [0.2281, ~]

- table: Table 1
  id: "table_1c.{row}.{column}"
  rules: {"*_p.*": decision}
  item: "{row} of the {column} shock"
  labels:
    variance: Variance
    skewness: Skewness
    excess_kurtosis: Excess kurtosis
    jarque_bera_p: Jarque-Bera p-value
  columns: [demand, supply]
  rows:
    variance: [1.0284, 1.1198]
    skewness: [-1.7792, 0.0724]
    excess_kurtosis: [12.4529, 1.5959]
    jarque_bera_p: [0.0001, 0.0034]

- table: Table 2
  id: "table_2.demand.{row}.{column}"
  error_id: "table_2.demand.{row}.error"
  kinds: {"*.error": standard_error}
  item: "Demand shock, {row}, {column}"
  labels: {error: standard error}
  columns: [estimate, error]
  rows:
    sigma_p: [0.1925, 0.0744]
    p_bar: [20.2846, 1.9108]
    sigma_n: [5.1541, 1.3974]
    n_bar: [0.0137, 0.0192]
    rho_p: [0.9493, 0.0550]
    sigma_pp: [0.7752, 0.1688]
    rho_n: [0.6844, 0.2000]
    sigma_nn: [0.1332, 0.0717]
  reasons: &flat
    "*.estimate": >-
      the likelihood is flat: on the shocks of `late_inflation`, the published parameters cost a
      likelihood ratio of 0.3 for supply and 1.1 for demand
  lead: &censored our errors include the simulated paths that end on a bound of the search

- table: Table 2
  id: "table_2.supply.{row}.{column}"
  error_id: "table_2.supply.{row}.error"
  kinds: {"*.error": standard_error}
  item: "Supply shock, {row}, {column}"
  labels: {error: standard error}
  columns: [estimate, error]
  rows:
    sigma_p: [0.4501, 0.0825]
    p_bar: [1.6567, 0.2942]
    sigma_n: [0.4534, 0.0944]
    n_bar: [4.3830, 0.5636]
    rho_n: [0.9912, 0.1508]
    sigma_nn: [0.2327, 0.1875]
  reasons: *flat
  lead: *censored

- table: Table 3
  id: "{row}"
  item: "{row}, data"
  labels:
    sd.growth: Standard deviation of the growth residual
    sd.inflation: Standard deviation of the inflation residual
    skew.inflation: Skewness of the inflation residual
    corr: Correlation of the two residuals
  rows: {sd.growth: 0.0078, sd.inflation: 0.0064, skew.inflation: -1.4355, corr: -0.1084}
  errors: {sd.growth: 0.0006, sd.inflation: 0.0008, skew.inflation: 1.0274, corr: 0.1128}

- table: Table 3
  id: "table_3.{row}.{column}"
  kinds: {"*.error": standard_error, "*.model": derived}
  item: "{row}, {column}"
  labels:
    growth.standard_deviation: Standard deviation of the growth residual
    growth.skewness: Skewness of the growth residual
    growth.excess_kurtosis: Excess kurtosis of the growth residual
    growth.left_tail: Left tail of the growth residual
    growth.right_tail: Right tail of the growth residual
    inflation.standard_deviation: Standard deviation of the inflation residual
    inflation.skewness: Skewness of the inflation residual
    inflation.excess_kurtosis: Excess kurtosis of the inflation residual
    inflation.left_tail: Left tail of the inflation residual
    inflation.right_tail: Right tail of the inflation residual
    both.correlation: Correlation of the two residuals
    error: standard error
  columns: [data, error, model]
  rows:
    growth.standard_deviation: [~, 0.0006, 0.0078]
    growth.skewness: [0.2485, 0.3999, -0.4443]
    growth.excess_kurtosis: [2.0482, 1.0337, 1.2953]
    growth.left_tail: [0.0231, 0.0113, 0.0323]
    growth.right_tail: [0.0173, 0.0089, 0.0216]
    inflation.standard_deviation: [~, 0.0008, 0.0070]
    inflation.skewness: [~, 1.0274, -1.9976]
    inflation.excess_kurtosis: [9.9054, 5.4129, 24.9804]
    inflation.left_tail: [0.0289, 0.0117, 0.0159]
    inflation.right_tail: [0.0173, 0.0128, 0.0202]
    both.correlation: [~, 0.1128, -0.0849]
  errors:
    growth.skewness: [0.3999, ~, ~]
    growth.excess_kurtosis: [1.0337, ~, ~]
    growth.left_tail: [0.0113, ~, ~]
    growth.right_tail: [0.0089, ~, ~]
    inflation.excess_kurtosis: [5.4129, ~, ~]
    inflation.left_tail: [0.0117, ~, ~]
    inflation.right_tail: [0.0128, ~, ~]

- table: Table 4
  id: "table_4.{column}.{row}.estimate"
  lead: &timing it rests on the shocks and their timing, and no variant gives it
  error_id: "table_4.{column}.{row}.error"
  item: "Yields, {row}: {column}"
  labels: &regressors
    1_quarter: 1 quarter
    1_year: 1 year
    2_years: 2 years
    10_years: 10 years
    expected_growth: expected growth
    expected_inflation: expected inflation
    good_demand: good demand risk
    bad_demand: bad demand risk
    bad_supply: bad supply risk
    good_demand_innovation: good demand innovation
    bad_demand_innovation: bad demand innovation
    bad_supply_innovation: bad supply innovation
    r2: R2
    r2_without_innovations: R2 without innovations
    r2_without_risks: R2 without risks
    error: standard error
  columns: [constant, expected_growth, expected_inflation, good_demand, bad_demand, bad_supply, r2,
            r2_without_risks]
  rows:
    1_quarter: [-0.0022, 0.4944, 1.5208, -0.0001, 0.0193, -0.0008, 0.7074, 0.6483]
    1_year: [-0.0022, 0.5645, 1.6767, -0.0001, 0.0206, -0.0006, 0.7174, 0.6544]
    10_years: [0.0036, 0.5011, 1.5623, -0.0003, 0.0261, 0.0001, 0.7284, 0.5888]
    level: [0.0021, 0.5313, 1.5844, -0.0003, 0.0242, -0.00013, 0.7353, 0.6180]
    slope: [0.0059, 0.0068, 0.0055, -0.0002, 0.0068, 0.0008, 0.4232, 0.1805]
    curvature: [0.0048, -0.2101, -0.3928, 0.0000, 0.028, 0.0001, 0.3934, 0.3603]

- table: Table 4
  id: "table_4.{column}.{row}.error"
  lead: *timing
  kind: standard_error
  item: "Yields, {row}: standard error of {column}"
  labels: *regressors
  columns: [constant, expected_growth, expected_inflation, good_demand, bad_demand, bad_supply]
  rows:
    1_quarter: [0.0027, 0.1849, 0.2205, 0.0001, 0.0149, 0.0004]
    1_year: [0.0028, 0.1936, 0.2393, 0.0001, 0.0178, 0.0006]
    10_years: [0.0022, 0.1538, 0.2100, 0.0001, 0.0143, 0.0004]
    level: [0.0023, 0.1645, 0.2176, 0.0001, 0.0153, 0.0005]
    slope: [0.0008, 0.0495, 0.0777, 0.0000, 0.0104, 0.0001]
    curvature: [0.0011, 0.0942, 0.0735, 0.0001, 0.0118, 0.0003]

- table: Table 5
  id: "table_5.{row}.{column}.estimate"
  lead: *timing
  error_id: "table_5.{row}.{column}.error"
  item: "Excess return, {column}: {row}"
  labels: *regressors
  columns: [2_years, 10_years]
  rows:
    constant: [-0.0003, 0.0228]
    expected_growth: [0.1810, 0.1797]
    expected_inflation: [0.0967, -0.8669]
    good_demand: [-0.0002, -0.0012]
    bad_demand: [-0.0150, -0.2448]
    bad_supply: [0.0006, 0.0055]
    good_demand_innovation: [-0.0005, -0.0033]
    bad_demand_innovation: [0.0092, 0.0984]
    bad_supply_innovation: [-0.0009, -0.0076]
    r2: [0.1380, 0.2402]
    r2_without_innovations: [0.0496, 0.1051]
    r2_without_risks: [0.0071, 0.0274]

- table: Table 5
  id: "table_5.{row}.{column}.error"
  lead: *timing
  kind: standard_error
  item: "Excess return, {column}: standard error of {row}"
  labels: *regressors
  columns: [2_years, 10_years]
  rows:
    constant: [0.0012, 0.0081]
    expected_growth: [0.0846, 0.8231]
    expected_inflation: [0.1252, 0.5974]
    good_demand: [0.0001, 0.0003]
    bad_demand: [0.0103, 0.0719]
    bad_supply: [0.0003, 0.0014]
    good_demand_innovation: [0.0001, 0.0006]
    bad_demand_innovation: [0.0012, 0.0300]
    bad_supply_innovation: [0.0004, 0.0022]

- table: Table 6
  id: "table_6.{row}.{column}"
  error_id: "table_6.{row}.error"
  kinds: {"*.error": standard_error}
  item: "{row}, {column}"
  labels: {error: standard error}
  columns: [estimate, error]
  rows:
    a_constant: [0.0039, 0.0036]
    a_expected_growth: [0.5433, 0.2694]
    a_expected_inflation: [0.0376, 0.0390]
    a_good_demand: [0.0002, 0.0002]
    a_bad_demand: [0.0074, 0.1685]
    a_bad_supply: [-0.0006, 0.0003]
    rho_z: [0.9956, 0.0094]
    sigma_z: [0.0023, 0.0009]
    lambda_good_demand: [0.0310, 2.2437]
    lambda_bad_demand: [21.7673, 9.9818]
    lambda_good_supply: [0.4052, 4.7303]
    lambda_bad_supply: [4.7812, 2.3985]
    lambda_z: [0.0594, 1.0828]
  reasons:
    "*.lambda_bad_*.estimate": the published price of risk exceeds one, and then no bond price exists
  lead: &curve >-
    ruled out are the variants' timing, the liquidity adjustment, the 3-month yield, prices of risk
    above one and a second maximum near the published values

- table: Table 7
  id: "table_7.{row}.correlation"
  item: "Correlation of model and data, {row} yield"
  labels:
    nominal.12: 1-year nominal
    nominal.60: 5-year nominal
    nominal.120: 10-year nominal
    real.24: 2-year real
    real.60: 5-year real
    real.120: 10-year real
  rows:
    nominal.12: 0.9660
    nominal.60: 0.9946
    nominal.120: 0.9873
    real.24: 0.8974
    real.60: 0.9910
    real.120: 0.9700

- table: Table 8
  id: "table_8.{row}.{column}"
  item: "5-year {row} in percent, {column}"
  labels:
    real_rate: real rate
    expected_inflation: expected inflation
    inflation_risk_premium: inflation risk premium
    standard_deviation: standard deviation
  columns: [average, standard_deviation]
  rows:
    real_rate: [2.31, 2.03]
    expected_inflation: [4.06, 1.40]
    inflation_risk_premium: [0.25, 0.46]
  lead: *curve
