# Coroneo, Giannone and Modugno (2014), FEDS 2014-57, as printed, without the stars.
# Maturities and horizons are in months. Of Table 17 only the yields' rows are here: the labels of
# its macro rows are out of order.

claims:
- claim: Two macro factors join the curve's three.
  measure: the number of factors that the information criterion picks
  id: factors
  published: 5
  holds: "== 5"
# "Well proxied" is read as sharing over half of the variance.
- claim: The first macro factor is well proxied by economic growth.
  measure: its absolute correlation with production growth
  id: corr.production
  published: 0.90
  holds: "> 0.707"
- claim: The second macro factor is well proxied by the real interest rate.
  measure: its absolute correlation with the funds rate less inflation
  id: corr.real_rate
  published: 0.74
  holds: "> 0.707"
- claim: The macro factors are not spanned by yields, which do not load on them.
  measure: the p-value of that restriction, with the paper's degrees of freedom
  id: lr.loadings.p
  published: 0.38
  holds: ">= 0.05"
  note: half of the restrictions only rotate the factors, and without those the test rejects
- claim: The macro factors predict the curve's factors.
  measure: the p-value of no feedback
  id: lr.feedback.p
  published: 0.00
  holds: "< 0.05"
- claim: Beyond one month, macro factors improve the forecasts of every yield.
  measure: the largest ratio of the mean squared error to the only-yields model's
  id: claim.against_only_yields
  published: 0.90
  holds: "< 1"
- claim: A year ahead, every yield is forecast significantly better than by the random walk.
  measure: the largest p-value of White's reality check
  id: claim.against_random_walk
  holds: "< 0.05"
- claim: Every bond's excess return is forecast significantly better than by its historical mean.
  measure: the largest p-value of White's reality check
  id: claim.against_historical_mean
  holds: "< 0.05"

variants:
  variance_ratio:
    convention: the R2 is the variance of the fitted returns over that of the realised ones
    inferred: true
    ids: [r2.MY.*, r2.OY.*]
  standardised_rate:
    convention: the real rate is the standardised funds rate less standardised inflation
    inferred: true
  without_funds_rate:
    convention: the components leave out the funds rate, as the block-diagonal model does
    inferred: true
    ids: [components_12.block_diagonal.*]
  early_em:
    convention: the EM algorithm stops at its first small step, short of the likelihood's maximum
    inferred: true
  # Shown for comparison only: Table 2's own row rules the price index out.
  pce_prices:
    convention: the consumption series is the price index, as Tables 10 and 14 label it
    ids: []
  pce_prices_early_em:
    convention: the consumption series is the price index, and EM stops at its first small step
    inferred: true
    ids: []

figures:
- table: Table 1
  id: "{column}.{row}"
  item: "{column} with {row} factors"
  columns: [IC, V]
  rows:
    3: [0.02, 0.44]
    4: [-0.03, 0.31]
    5: [-0.11, 0.22]
    6: [0.01, 0.18]
    7: [0.23, 0.17]
    8: [0.43, 0.16]
  kinds: {"IC.*": derived}

- table: Table 1
  id: "factors"
  item: "Number of factors chosen"
  value: 5

- table: Table 2
  id: "share.MY.{row}.{column}"
  item: "Variance share of {row}, up to {column}"
  columns: [level, slope, curvature, macro_1, macro_2]
  rows:
    3: [0.59, 0.94, 1.00, 1.00, 1.00]
    12: [0.61, 0.83, 0.99, 0.99, 0.99]
    24: [0.65, 0.78, 0.99, 0.99, 0.99]
    36: [0.70, 0.79, 1.00, 1.00, 1.00]
    48: [0.74, 0.80, 0.99, 0.99, 0.99]
    60: [0.78, 0.82, 0.99, 0.99, 0.99]
    AHETPI: [0.07, 0.29, 0.33, 0.33, 0.67]
    CPIAUCSL: [0.19, 0.48, 0.48, 0.50, 0.85]
    DSPIC96: [0.00, 0.02, 0.03, 0.34, 0.36]
    FEDFUNDS: [0.53, 0.93, 0.96, 0.96, 0.97]
    HSN1F: [0.00, 0.19, 0.19, 0.23, 0.23]
    INDPRO: [0.02, 0.02, 0.03, 0.69, 0.69]
    M1SL: [0.17, 0.25, 0.25, 0.25, 0.31]
    NAPM: [0.03, 0.05, 0.05, 0.61, 0.65]
    PAYEMS: [0.00, 0.02, 0.10, 0.70, 0.70]
    PCEPI: [0.16, 0.23, 0.33, 0.46, 0.78]
    PPICRM: [0.03, 0.14, 0.14, 0.20, 0.43]
    PPIFGS: [0.03, 0.32, 0.32, 0.33, 0.80]
    TCU: [0.02, 0.16, 0.21, 0.63, 0.64]
    UNRATE: [0.44, 0.54, 0.55, 0.65, 0.68]
  labels: {PCEPI: consumption}

- table: Section 4.1
  id: "corr.{row}"
  item: "Correlation of {row}"
  rows:
    production: 0.90
    real_rate: 0.74
  labels:
    production: the first macro factor with production growth
    real_rate: the second macro factor with the real rate
  note: absolute values, as the signs of macro factors and components are arbitrary

- table: Section 4.2
  id: "premium.{row}.production"
  item: "Correlation of {row}'s 5-year premium with production growth"
  rows:
    MY: -0.33
    OY: -0.07

- table: Section 4.3
  id: "premium.unrestricted.main"
  item: "Correlation of the unrestricted model's premium with MY's"
  value: 0.99

- table: Table 3
  id: "r2.{column}.{row}"
  item: "In-sample R2 of {column}, {row}-month bond"
  columns: [MY, OY, CP, LN, LN+CP]
  rows:
    24: [0.55, 0.12, 0.22, 0.33, 0.41]
    36: [0.53, 0.12, 0.24, 0.33, 0.43]
    48: [0.50, 0.14, 0.27, 0.32, 0.43]
    60: [0.46, 0.15, 0.24, 0.30, 0.40]

- table: Table 4
  id: "lr.{row}.{column}"
  item: "Likelihood ratio for {row}: {column}"
  columns: [statistic, p]
  rows:
    loadings: [12.85, 0.38]
    feedback: [79.03, 0.00]
  labels: {loadings: Gamma_yx = 0, feedback: A_yx = 0, p: p-value}
  rules: {"*.p": decision}

- table: Table 5
  id: "msfe.MY.h{row}.{column}"
  item: "Relative MSFE of MY, {row} months ahead, maturity {column}"
  columns: [3, 12, 24, 36, 48, 60]
  rows:
    1: [1.17, 1.05, 1.06, 1.00, 1.05, 1.14]
    3: [0.79, 0.93, 0.99, 0.96, 0.99, 1.02]
    6: [0.78, 0.89, 0.94, 0.93, 0.93, 0.94]
    12: [0.69, 0.74, 0.79, 0.80, 0.80, 0.80]
    24: [0.62, 0.66, 0.74, 0.82, 0.88, 0.97]
  rule: ratio

- table: Table 5
  id: "msfe.OY.h{row}.{column}"
  item: "Relative MSFE of OY, {row} months ahead, maturity {column}"
  columns: [3, 12, 24, 36, 48, 60]
  rows:
    1: [0.93, 1.09, 1.17, 1.11, 1.07, 1.11]
    3: [0.96, 1.13, 1.20, 1.14, 1.10, 1.13]
    6: [0.99, 1.18, 1.25, 1.21, 1.15, 1.16]
    12: [1.04, 1.16, 1.26, 1.27, 1.25, 1.26]
    24: [1.06, 1.12, 1.27, 1.39, 1.49, 1.62]
  rule: ratio

- table: Table 6
  id: "return_msfe.{column}.{row}"
  item: "Relative MSFE of {column}, {row}-month bond"
  columns: [MY, OY, CP, LN, LN+CP]
  rows:
    24: [0.76, 1.20, 1.17, 0.80, 0.80]
    36: [0.75, 1.20, 1.21, 0.79, 0.83]
    48: [0.74, 1.18, 1.21, 0.78, 0.83]
    60: [0.75, 1.18, 1.18, 0.81, 0.83]
  rule: ratio

- table: Table 8
  id: "{column}.unrestricted.{row}"
  item: "Unrestricted model, {column} with {row} factors"
  columns: [IC, V]
  rows:
    3: [0.02, 0.44]
    4: [-0.02, 0.31]
    5: [-0.11, 0.22]
    6: [0.01, 0.18]
    7: [0.25, 0.17]
    8: [0.43, 0.16]
  kinds: {"IC.*": derived}

- table: Table 8
  id: "{column}.block_diagonal.{row}"
  item: "Block-diagonal model, {column} with {row} factors"
  columns: [IC, V]
  rows:
    3: [1.17, 1.36]
    4: [1.30, 1.16]
    5: [1.50, 1.05]
    6: [0.89, 0.43]
    7: [1.06, 0.38]
    8: [1.42, 0.41]
  kinds: {"IC.*": derived}
  reasons:
    "*.[345]": >-
      the published V exceeds 13/19, which is what is left when nothing of the 13 standardised
      macro series is explained

- table: Table 8
  id: "factors.{row}"
  item: "Number of factors chosen, {row}"
  rows:
    unrestricted: 5
    block_diagonal: 6

- table: Table 9
  id: "proxy.unrestricted.{row}.{column}"
  item: "Unrestricted model, correlation of {column} with proxy {row}"
  columns: [level, slope, curvature, macro_1, macro_2]
  rows:
    level: [0.98, 0.00, 0.32, 0.08, 0.01]
    slope: [0.03, 0.97, 0.28, 0.11, 0.08]
    curvature: [0.25, 0.37, 0.86, 0.12, 0.06]
    production: [0.08, 0.03, 0.16, 0.91, 0.09]
    real_rate: [0.47, 0.05, 0.10, 0.20, 0.76]
  note: absolute values, as the signs of macro factors and components are arbitrary

- table: Table 9
  id: "proxy.block_diagonal.{row}.{column}"
  item: "Block-diagonal model, correlation of {column} with proxy {row}"
  columns: [level, slope, curvature, macro_1, macro_2, macro_3]
  rows:
    level: [0.99, 0.03, 0.21, 0.07, 0.46, 0.57]
    slope: [0.03, 0.99, 0.38, 0.51, 0.44, 0.38]
    curvature: [0.18, 0.36, 0.98, 0.36, 0.22, 0.13]
    production: [0.10, 0.04, 0.20, 0.69, 0.49, 0.20]
    real_rate: [0.44, 0.08, 0.15, 0.05, 0.35, 0.20]
  note: absolute values, as the signs of macro factors and components are arbitrary

- table: Table 10
  id: "share.unrestricted.{row}.{column}"
  item: "Unrestricted model, variance share of {row}, up to {column}"
  columns: [level, slope, curvature, macro_1, macro_2]
  rows:
    AHETPI: [0.07, 0.29, 0.33, 0.33, 0.67]
    CPIAUCSL: [0.19, 0.48, 0.48, 0.50, 0.86]
    DSPIC96: [0.00, 0.02, 0.03, 0.34, 0.36]
    FEDFUNDS: [0.54, 0.93, 0.96, 0.96, 0.97]
    HSN1F: [0.00, 0.19, 0.19, 0.22, 0.22]
    INDPRO: [0.02, 0.02, 0.03, 0.70, 0.70]
    M1SL: [0.17, 0.25, 0.25, 0.25, 0.31]
    NAPM: [0.03, 0.05, 0.05, 0.61, 0.65]
    PAYEMS: [0.00, 0.02, 0.10, 0.71, 0.71]
    PCEPI: [0.16, 0.23, 0.33, 0.47, 0.79]
    PPICRM: [0.03, 0.13, 0.13, 0.20, 0.43]
    PPIFGS: [0.03, 0.31, 0.31, 0.32, 0.81]
    TCU: [0.02, 0.16, 0.20, 0.62, 0.63]
    UNRATE: [0.44, 0.53, 0.55, 0.64, 0.67]
  labels: {PCEPI: consumption}

- table: Table 10
  id: "share.block_diagonal.{row}.{column}"
  item: "Block-diagonal model, variance share of {row}, up to {column}"
  columns: [macro_1, macro_2, macro_3]
  rows:
    AHETPI: [0.09, 0.57, 0.68]
    CPIAUCSL: [0.07, 0.76, 0.76]
    DSPIC96: [0.13, 0.37, 0.42]
    HSN1F: [0.00, 0.07, 0.60]
    INDPRO: [0.63, 0.80, 0.80]
    M1SL: [0.00, 0.05, 0.48]
    NAPM: [0.59, 0.61, 0.68]
    PAYEMS: [0.68, 0.74, 0.74]
    PCEPI: [0.32, 0.53, 0.79]
    PPICRM: [0.42, 0.65, 0.75]
    PPIFGS: [0.15, 1.00, 1.00]
    TCU: [0.64, 0.64, 0.73]
    UNRATE: [0.08, 0.18, 0.42]
  labels: {PCEPI: consumption}

- table: Table 11
  id: "msfe.unrestricted.h{row}.{column}"
  item: "Relative MSFE of the unrestricted model, {row} months ahead, maturity {column}"
  columns: [3, 12, 24, 36, 48, 60]
  rows:
    1: [1.21, 1.04, 1.05, 1.01, 1.05, 1.12]
    3: [0.81, 0.93, 0.99, 0.97, 0.99, 1.02]
    6: [0.79, 0.89, 0.95, 0.93, 0.93, 0.94]
    12: [0.67, 0.73, 0.78, 0.79, 0.79, 0.79]
    24: [0.59, 0.63, 0.71, 0.78, 0.84, 0.92]
  rule: ratio

- table: Table 11
  id: "msfe.block_diagonal.h{row}.{column}"
  item: "Relative MSFE of the block-diagonal model, {row} months ahead, maturity {column}"
  columns: [3, 12, 24, 36, 48, 60]
  rows:
    1: [0.84, 1.10, 1.09, 1.04, 1.04, 1.06]
    3: [0.80, 1.01, 1.07, 1.03, 1.03, 1.04]
    6: [0.76, 0.97, 1.04, 1.03, 1.02, 1.02]
    12: [0.68, 0.82, 0.92, 0.94, 0.95, 0.95]
    24: [0.77, 0.83, 0.94, 1.00, 1.05, 1.10]
  rule: ratio

- table: Table 12
  id: "components_12.MY.{row}.{column}"
  item: "Correlation of {row} with {column}"
  columns: [PC1, PC2, PC3, PC4, PC5, PC6, PC7, PC8]
  rows:
    macro_1: [0.32, 0.87, 0.19, 0.04, 0.14, 0.09, 0.04, 0.02]
    macro_2: [0.63, 0.22, 0.19, 0.44, 0.07, 0.17, 0.40, 0.16]
  note: absolute values, as the signs of macro factors and components are arbitrary

- table: Table 12
  id: "components_12.block_diagonal.{row}.{column}"
  item: "Block-diagonal model, correlation of {row} with {column}"
  columns: [PC1, PC2, PC3, PC4, PC5, PC6, PC7, PC8]
  rows:
    macro_1: [0.96, 0.08, 0.06, 0.03, 0.08, 0.02, 0.00, 0.01]
    macro_2: [0.04, 0.97, 0.07, 0.14, 0.04, 0.01, 0.05, 0.06]
    macro_3: [0.07, 0.01, 0.93, 0.07, 0.07, 0.03, 0.19, 0.13]
  note: absolute values, as the signs of macro factors and components are arbitrary

- table: Table 13
  id: "components_13.MY.{row}.{column}"
  item: "Correlation of {row} with {column}"
  columns: [PC1, PC2, PC3, PC4, PC5, PC6, PC7, PC8, LN]
  rows:
    level: [0.18, 0.04, 0.06, 0.26, 0.30, 0.12, 0.08, 0.10, 0.05]
    slope: [0.20, 0.70, 0.23, 0.01, 0.33, 0.08, 0.13, 0.06, 0.39]
    curvature: [0.00, 0.18, 0.08, 0.01, 0.08, 0.10, 0.08, 0.15, 0.12]
    macro_1: [0.71, 0.35, 0.06, 0.39, 0.05, 0.01, 0.09, 0.10, 0.58]
    macro_2: [0.04, 0.18, 0.04, 0.04, 0.03, 0.07, 0.19, 0.10, 0.34]
  note: absolute values, as the signs of macro factors and components are arbitrary
  lead: the components come from FRED-MD, not from Ludvigson and Ng's 131 series

- table: Table 14
  id: "share.two_step.{row}.{column}"
  item: "Two-step variance share of {row}, up to {column}"
  columns: [level, slope, curvature, macro_1, macro_2]
  rows:
    3: [0.63, 0.95, 1.00, 1.00, 1.00]
    12: [0.64, 0.83, 0.99, 0.99, 0.99]
    24: [0.69, 0.79, 1.00, 1.00, 1.00]
    36: [0.74, 0.80, 1.00, 1.00, 1.00]
    48: [0.78, 0.82, 1.00, 1.00, 1.00]
    60: [0.82, 0.84, 1.00, 1.00, 1.00]
    AHETPI: [0.07, 0.30, 0.35, 0.35, 0.71]
    CPIAUCSL: [0.20, 0.50, 0.50, 0.52, 0.92]
    DSPIC96: [0.00, 0.02, 0.05, 0.42, 0.47]
    FEDFUNDS: [0.57, 0.94, 0.97, 0.97, 0.97]
    HSN1F: [0.00, 0.21, 0.21, 0.28, 0.28]
    INDPRO: [0.02, 0.02, 0.05, 0.84, 0.86]
    M1SL: [0.18, 0.29, 0.31, 0.33, 0.44]
    NAPM: [0.03, 0.06, 0.06, 0.74, 0.77]
    PAYEMS: [0.00, 0.02, 0.15, 0.83, 0.83]
    PCEPI: [0.17, 0.23, 0.34, 0.50, 0.83]
    PPICRM: [0.03, 0.16, 0.16, 0.21, 0.45]
    PPIFGS: [0.03, 0.33, 0.33, 0.36, 0.91]
    TCU: [0.03, 0.19, 0.26, 0.69, 0.69]
    UNRATE: [0.47, 0.61, 0.61, 0.68, 0.76]
  labels: {PCEPI: consumption}

- table: Table 15
  id: "start.MY.{row}"
  item: "Correlation of the final and the two-step {row}"
  rows:
    level: 0.97
    slope: 0.96
    curvature: 0.85
    macro_1: 0.94
    macro_2: 0.96

- table: Table 16
  id: "msfe.two_step.h{row}.{column}"
  item: "Relative MSFE of the two-step estimates, {row} months ahead, maturity {column}"
  columns: [3, 12, 24, 36, 48, 60]
  rows:
    1: [1.00, 1.10, 1.10, 1.04, 1.03, 1.01]
    3: [1.09, 1.18, 1.14, 1.07, 1.06, 1.04]
    6: [1.13, 1.22, 1.19, 1.14, 1.12, 1.07]
    12: [0.86, 0.92, 0.95, 0.95, 0.96, 0.94]
    24: [0.62, 0.65, 0.72, 0.77, 0.81, 0.87]
  rule: ratio

- table: Table 17
  id: "measurement.MY.{row}.estimate.{column}"
  item: "{column} of the {row}-month yield"
  columns: [B, R]
  rows:
    3: [0.425, 0.050]
    12: [0.591, 0.021]
    24: [0.549, 0.007]
    36: [-0.194, 0.002]
    48: [0.548, 0.008]
    60: [0.739, 0.009]
  errors:
    3: [0.166, 0.018]
    12: [0.057, 0.003]
    24: [0.061, 0.001]
    36: [0.198, 0.001]
    48: [0.051, 0.001]
    60: [0.050, 0.001]

- table: Table 18
  id: "state.MY.{row}.estimate.A_{column}"
  item: "A, {row} on lagged {column}"
  columns: [level, slope, curvature, macro_1, macro_2]
  rows:
    level: [0.998, 0.013, -0.004, -0.020, 0.051]
    slope: [-0.016, 0.966, 0.025, 0.144, 0.032]
    curvature: [0.033, 0.030, 0.889, 0.155, 0.078]
    macro_1: [0.005, -0.038, 0.006, 0.996, 0.007]
    macro_2: [0.002, 0.009, -0.012, 0.009, 0.979]
  errors:
    level: [0.010, 0.010, 0.014, 0.024, 0.023]
    slope: [0.022, 0.017, 0.022, 0.050, 0.039]
    curvature: [0.037, 0.038, 0.048, 0.079, 0.071]
    macro_1: [0.009, 0.023, 0.019, 0.014, 0.016]
    macro_2: [0.011, 0.024, 0.020, 0.016, 0.021]

- table: Table 18
  id: "state.MY.{row}.estimate.mu"
  item: "mu of {row}"
  rows:
    level: 0.029
    slope: 0.049
    curvature: -0.221
    macro_1: -0.106
    macro_2: -0.004
  errors:
    level: 0.064
    slope: 0.159
    curvature: 0.248
    macro_1: 0.074
    macro_2: 0.079

- table: Table 18
  id: "state.MY.{row}.estimate.Q_{column}"
  item: "Q, {row} and {column}"
  columns: [level, slope, curvature, macro_1, macro_2]
  rows:
    level: [0.055, ~, ~, ~, ~]
    slope: [0.050, 0.102, ~, ~, ~]
    curvature: [0.034, -0.054, 0.750, ~, ~]
    macro_1: [0.004, 0.017, -0.079, 0.032, ~]
    macro_2: [-0.032, -0.040, -0.007, 0.000, 0.035]
  errors:
    level: [0.019, ~, ~, ~, ~]
    slope: [0.024, 0.049, ~, ~, ~]
    curvature: [0.050, 0.076, 0.241, ~, ~]
    macro_1: [0.016, 0.032, 0.077, 0.020, ~]
    macro_2: [0.021, 0.041, 0.070, 0.015, 0.034]
