# Joslin, Le and Singleton (2011), draft of 11 March: 1972-01 to 2003-12.

# "Nearly identical" is read throughout as a gap under a tenth of the size of what is compared.
claims:
- claim: No-arbitrage has essentially no impact on the estimated dynamics of the risk factors.
  measure: the largest relative gap between the parameters with and without it
  id: claim.no_arbitrage
  published: 0.013
  holds: "< 0.1"
- claim: Filtering hardly moves the level of yields, although each yield has a large error.
  measure: the variance of observed less filtered level, over that of the level's monthly change
  id: claim.filtering
  published: 0.010
  holds: "< 0.1"
- claim: The model and a plain VAR give nearly the same response of yields to inflation.
  measure: the largest gap between the level's responses, over the model's peak response
  id: claim.responses
  holds: "< 0.1"
- claim: They give nearly the same term premia.
  measure: the standard deviation of the gap at 10 years, over that of the model's premium
  id: claim.term_premia
  holds: "< 0.1"
- claim: They account alike for the failure of the expectations theory.
  measure: the largest gap between their Campbell-Shiller slopes, over the largest distance from one
  id: claim.campbell_shiller
  holds: "< 0.1"
- claim: The agreement carries over to a VAR with more lags.
  measure: the largest gap between any of Figure 6's responses, over that response's peak
  id: claim.more_lags
  holds: "< 0.1"
- claim: The agreement carries over to unspanned macro risks.
  measure: the largest gap between the responses of level or slope to a macro shock, over its peak
  id: claim.unspanned
  holds: "< 0.1"

variants:
  reciprocal:
    convention: the ratio is the other way up
    inferred: true
    ids: ["*.TS_TSn.*", "*.FV_FVn.*"]

figures:
- table: Table 1
  id: GM3_g_pi.ratio.TS_FV.{row}.{column}
  item: "TS over FV: {column}, equation of {row}"
  columns: &parameters [K0, K1_1, K1_2, K1_3, Sigma_1, Sigma_2, Sigma_3]
  labels: &parameter_names
    1: PC1
    2: inflation
    3: growth
    K1_1: feedback from PC1
    K1_2: feedback from inflation
    K1_3: feedback from growth
    Sigma_1: first column of Sigma's factor
    Sigma_2: second column of Sigma's factor
    Sigma_3: third column of Sigma's factor
  note: &order the paper gives no order of the factors; read as PC1, inflation, growth
  rows:
    1: [1, 1, 1, 0.999, 1.01, ~, ~]
    2: [1, 1, 1, 1, 0.987, 1, ~]
    3: [1, 0.999, 1, 1, 0.998, 1.01, 1]
  rule: ratio

- table: Table 1
  id: GM3_g_pi.ratio.TS_TSn.{row}.{column}
  item: "TS over TSn: {column}, equation of {row}"
  columns: *parameters
  labels: *parameter_names
  note: *order
  rows:
    1: [1.12, 0.998, 1.04, 1.07, 1.07, ~, ~]
    2: [0.999, 0.999, 1, 1, 0.90, 1, ~]
    3: [0.988, 0.93, 1, 1, 0.885, 1.11, 1.01]
  rule: ratio

- table: Table 1
  id: GM3_g_pi.ratio.FV_FVn.{row}.{column}
  item: "FV over FVn: {column}, equation of {row}"
  columns: *parameters
  labels: *parameter_names
  note: *order
  rows:
    1: [1.12, 0.998, 1.04, 1.02, 1.07, ~, ~]
    2: [0.999, 0.999, 1, 1, 0.898, 1, ~]
    3: [0.989, 0.929, 1, 1, 0.885, 1.11, 1.01]
  rule: ratio

- table: Table 2
  id: GM3_g.{row}.{column}
  item: "GM3(g): error of the {column}-month yield with {row}, bp"
  columns: &maturities [6, 12, 24, 60, 84, 120]
  labels: &orders {rmse_bp: q = 1, rmse_bp.q6: q = 6, rmse_bp.q12: q = 12}
  reason: &yield_file >-
    the yield file: the figure agrees on Diebold and Li's copy of the Fama-Bliss yields, which
    ends in 2000 (`yields: fama_bliss_fitted`)
  rows:
    rmse_bp: [10, 15, 17, 10, 10, 18]
    rmse_bp.q6: [9, 14, 16, 10, 10, 18]
    rmse_bp.q12: [9, 14, 16, 9, 9, 17]

- table: Table 2
  id: GM3_g_pi.{row}.{column}
  item: "GM3(g, pi): error of the {column}-month yield with {row}, bp"
  columns: *maturities
  labels: *orders
  reason: *yield_file
  rows:
    rmse_bp: [60, 45, 22, 25, 36, 47]
    rmse_bp.q6: [57, 42, 20, 24, 34, 45]
    rmse_bp.q12: [53, 37, 18, 22, 31, 40]

- table: Table 2
  id: GM4_g_pi.{row}.{column}
  item: "GM4(g, pi): error of the {column}-month yield with {row}, bp"
  columns: *maturities
  labels: *orders
  reason: *yield_file
  rows:
    rmse_bp: [9, 15, 17, 10, 10, 18]
    rmse_bp.q6: [8, 14, 16, 9, 10, 17]
    rmse_bp.q12: [8, 13, 15, 9, 9, 16]

- table: Section 3.1
  id: GM3_g_pi.{row}_bp
  item: Standard deviation of {row}, bp
  labels: {pc4: PC4, pc5: PC5}
  rows: {pc4: 19, pc5: 13}

- table: Section 4.1
  id: GM3_g_pi.{row}
  item: "GM3(g, pi): {row}, bp"
  labels:
    sigma_bp: measurement error of each yield
    pc1.error_bp: measurement error of PC1
    pc1.change_bp: standard deviation of PC1's monthly change
    pc1.surprise_bp: forecast error of PC1 given all else
    pc1.predicted_gap_bp: observed less filtered PC1, predicted
    pc1.filtered_gap_bp: observed less filtered PC1
    pc1.smoothed_gap_bp: observed less smoothed PC1
  reasons:
    "*.smoothed_gap_bp": >-
      the smoother recovers more of the error than the filter, so under the model this exceeds
      the filtered figure, as ours does; the paper's is under half of its filtered figure
    "*_gap_bp": it grows with the square of the measurement error, which is 13% smaller here
  rows:
    sigma_bp: 43.1
    pc1.error_bp: 12.5
    pc1.change_bp: 42.5
    pc1.surprise_bp: 40.7
    pc1.predicted_gap_bp: 3.8
    pc1.filtered_gap_bp: 4.3
    pc1.smoothed_gap_bp: 1.7

- table: Section 4.2
  id: GM3_g_pi.pc1.uncertainty_bp
  item: "GM3(g, pi): uncertainty about the true PC1, bp"
  value: 11.4

- table: Section 4.2
  id: GM3_g_pi.mean_error_bp.{row}
  item: "GM3(g, pi): mean error of the {row}-month yield, bp"
  rows: {12: 0.6, 60: -1.4, 120: -4.6}

- table: Section 4.4
  id: short_rate.impact_excess
  item: Excess of FVn's over TS's response of the 3-month yield to its own shock, percent
  note: the paper says "nearly fifty percent"
  value: 50

- table: Section 5.3
  id: "{row}.q.{column}"
  item: "{row}: months of factors that price yields, by {column}"
  columns: [aic, bic]
  labels: {GM3_g: GM3(g), GM3_g_pi: "GM3(g, pi)", GM4_g_pi: "GM4(g, pi)", aic: AIC, bic: BIC}
  note: the paper does not define its criteria; ours leave the errors' covariance free
  lead: Diebold and Li's copy of the yields gives the same choice
  rows:
    GM3_g: [1, 1]
    GM3_g_pi: [1, 1]
    GM4_g_pi: [1, 1]

- table: Section 5.3
  id: GM4_g_pi.p.{row}
  item: "GM4(g, pi): order of the historical VAR, by {row}"
  labels: {aic: AIC, bic: BIC}
  lead: AIC is nearly flat from three to five lags on these data
  rows: {aic: 3, bic: 2}
