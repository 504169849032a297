# Mönch (2005), ECB Working Paper 544, as printed.
# Maturities and horizons are in months.

claims:
# "Highly significant" is read as significant at 1%.
- claim: The macro factors are highly significant in explaining yields.
  measure: the strongest factor's absolute t-statistic, at the maturity where it is least
  id: claim.yields
  published: 11.32
  holds: "> 2.58"
- claim: The macro factors are highly significant in explaining excess returns.
  measure: the strongest factor's absolute t-statistic, for the bond where it is least
  id: claim.excess_returns
  published: 2.89
  holds: "> 2.58"
- claim: The large panel fits the whole curve better than four named macro series.
  measure: the largest ratio of the pricing errors' standard deviations
  id: claim.fit
  published: 0.785
  holds: "< 1"
- claim: It forecasts better than those series at all maturities and horizons.
  measure: the largest ratio of the root mean squared errors
  id: claim.against_macro_var
  published: 0.958
  holds: "< 1"
- claim: Beyond one month, it forecasts better than the yield VAR and Diebold and Li's model.
  measure: the largest ratio of the root mean squared errors
  id: claim.against_yield_models
  published: 0.957
  holds: "< 1"
- claim: The very long end of the curve is best predicted by the random walk.
  measure: the least error of any model relative to it, at 10 years of maturity
  id: claim.long_end
  published: 1.029
  holds: "> 1"
# The text defines neither "short" nor "medium".
- claim: Beyond one month, its gain over all benchmarks is significant for short yields.
  measure: the largest p-value of White's reality check, up to 6 months of maturity
  id: claim.short_yields
  holds: "< 0.05"
- claim: Beyond one month, its gain over all benchmarks is significant for medium yields.
  measure: the largest p-value of White's reality check, at 1 and 2 years of maturity
  id: claim.medium_yields
  holds: "< 0.05"

variants:
  rate_kept:
    convention: the short rate stays in the factors, as Table II implies against footnote 3
    inferred: true
  total_returns:
    convention: the returns are total returns, as the size of the printed coefficients implies
    inferred: true
  total_returns_rate_kept:
    convention: the returns are total returns, and the short rate stays in the factors
    inferred: true

figures:
- table: Table I
  id: "share.{row}"
  item: "Share of variance of factor {row}"
  rows:
    1: 0.231
    2: 0.141
    3: 0.083
    4: 0.064
  reason: &panel >-
    the factors are not the paper's, which come from a private panel of 160 series; in Table I,
    FRED-MD's third and fourth factors follow other series

- table: Table I
  id: "series_r2.{row}.{column}"
  item: "R2 of {row} on the series that ranks {column}"
  columns: [1, 2, 3, 4, 5]
  rows:
    F1: [0.81, 0.80, 0.79, 0.78, 0.78]
    F2: [0.81, 0.73, 0.71, 0.69, 0.69]
    F3: [0.65, 0.58, 0.55, 0.49, 0.44]
    F4: [0.38, 0.35, 0.33, 0.33, 0.31]
  reason: *panel

- table: Table II
  id: "correlation.{row}.{column}"
  item: "Correlation of {row} with the {column}-month yield"
  columns: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows: &table_2
    F1: [0.110, 0.159, 0.201, 0.225, 0.240, 0.267, 0.275, 0.277, 0.277, 0.276, 0.273]
    F2: [0.780, 0.816, 0.827, 0.830, 0.832, 0.833, 0.830, 0.825, 0.820, 0.812, 0.802]
    F3: [0.007, 0.024, 0.034, 0.035, 0.029, -0.026, -0.080, -0.120, -0.149, -0.183, -0.210]
    F4: [0.361, 0.345, 0.336, 0.332, 0.330, 0.333, 0.334, 0.332, 0.329, 0.323, 0.315]
    short_rate: [1.000, 0.988, 0.975, 0.965, 0.958, 0.931, 0.906, 0.884, 0.865, 0.837, 0.810]
  reason: &footnote >-
    the paper's factors are correlated with the short rate (0.78 in Table II) although its
    footnote 3 removes it, and they come from a private panel

- table: Table II
  id: "correlation_rate_kept.{row}.{column}"
  item: "Correlation of {row} with the {column}-month yield (short rate left in the factors)"
  columns: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows: *table_2
  kind: derived
  reason: *panel

- table: Table III
  id: "yield_regression.{row}.{column}"
  item: "Regression of the {column}-month yield: {row}"
  columns: [3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows: &table_3
    constant.estimate: [1.259, 2.024, 2.508, 2.905, 4.180, 5.124, 5.815, 6.327, 7.020, 7.622]
    F1.estimate: [0.132, 0.238, 0.301, 0.345, 0.437, 0.476, 0.498, 0.512, 0.531, 0.547]
    F2.estimate: [0.345, 0.529, 0.635, 0.716, 0.951, 1.109, 1.222, 1.306, 1.425, 1.534]
    F3.estimate: [0.034, 0.056, 0.059, 0.048, -0.058, -0.166, -0.244, -0.300, -0.370, -0.425]
    F4.estimate: [0.103, 0.162, 0.200, 0.232, 0.345, 0.425, 0.480, 0.518, 0.569, 0.614]
    short_rate.estimate: [0.841, 0.755, 0.706, 0.666, 0.530, 0.421, 0.337, 0.274, 0.187, 0.110]
    R2.adjusted: [0.99, 0.98, 0.97, 0.97, 0.95, 0.94, 0.92, 0.91, 0.90, 0.88]
  t_statistics: &t_3
    constant.estimate: [11.49, 14.47, 15.87, 16.74, 19.07, 20.36, 21.05, 21.44, 21.78, 21.77]
    F1.estimate: [8.30, 11.73, 13.17, 13.75, 13.77, 13.07, 12.45, 11.99, 11.37, 10.79]
    F2.estimate: [11.32, 13.59, 14.42, 14.82, 15.58, 15.83, 15.88, 15.90, 15.87, 15.73]
    F3.estimate: [2.24, 2.84, 2.65, 1.97, -1.89, -4.68, -6.29, -7.23, -8.17, -8.65]
    F4.estimate: [5.19, 6.41, 6.99, 7.41, 8.712, 9.35, 9.60, 9.71, 9.76, 9.69]
    short_rate.estimate: [48.22, 33.90, 28.02, 24.10, 15.19, 10.50, 7.66, 5.83, 3.63, 1.98]
  reason: *footnote

- table: Table III
  id: "yield_regression_rate_kept.{row}.{column}"
  item: "Regression of the {column}-month yield: {row} (short rate left in the factors)"
  columns: [3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows: *table_3
  t_statistics: *t_3
  kind: derived
  reason: *panel

- table: Table IV
  id: "excess_return_regression.{row}.{column}"
  item: "Regression of the excess return on the {column}-month bond: {row}"
  columns: [24, 36, 48, 60]
  rows: &table_4
    constant.estimate: [0.025, 0.033, 0.046, 0.061]
    F1.estimate: [-0.002, -0.005, -0.007, -0.008]
    F2.estimate: [0.009, 0.013, 0.018, 0.024]
    F3.estimate: [0.000, 0.001, 0.002, 0.004]
    F4.estimate: [0.002, 0.003, 0.005, 0.007]
    short_rate.estimate: [0.008, 0.008, 0.007, 0.006]
    R2.adjusted: [0.67, 0.45, 0.33, 0.26]
  t_statistics: &t_4
    constant.estimate: [3.02, 2.18, 2.11, 2.15]
    F1.estimate: [-1.84, -2.42, -2.19, -1.88]
    F2.estimate: [3.75, 3.05, 2.92, 2.89]
    F3.estimate: [0.22, 0.27, 0.63, 0.98]
    F4.estimate: [1.66, 1.23, 1.29, 1.43]
    short_rate.estimate: [6.38, 3.39, 2.04, 1.25]
  reason: *footnote

- table: Table IV
  id: "total_return_regression.{row}.{column}"
  item: "Regression of the total return on the {column}-month bond: {row}"
  columns: [24, 36, 48, 60]
  rows: *table_4
  note: &as_total >-
    total returns, which the printed figures imply, in place of the excess returns that the paper
    defines
  t_statistics: *t_4
  kind: derived
  reason: *footnote

- table: Table IV
  id: "total_return_regression_rate_kept.{row}.{column}"
  item: "Regression of the total return on the {column}-month bond: {row} (short rate left in the factors)"
  columns: [24, 36, 48, 60]
  rows: *table_4
  note: *as_total
  t_statistics: *t_4
  kind: derived
  reason: *panel

- table: Table V
  id: "mean_absolute_error.{column}"
  item: "FAVAR: mean absolute pricing error at {column} months"
  columns: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows:
    printed: [0.000, 0.144, 0.204, 0.239, 0.266, 0.345, 0.403, 0.447, 0.478, 0.518, 0.555]
  note: &absolute >-
    printed as mean errors, which the printed means of observed and fitted yields rule out
  lead: &short_end >-
    the paper's 1-month yield, which is the short rate, moves more than the Federal Reserve's
  reasons:
    "*.[2-8][0-9]": &floor >-
      the data: our errors are those of unrestricted regressions on our factors, so no pricing
      model on them could reach the paper's

- table: Table V
  id: "{row}.{column}"
  item: "FAVAR: {row} at {column} months"
  columns: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows:
    error_sd: [0.000, 0.230, 0.287, 0.320, 0.350, 0.437, 0.499, 0.548, 0.585, 0.638, 0.695]
    observed_mean: [5.27, 5.48, 5.67, 5.81, 5.94, 6.36, 6.64, 6.82, 6.94, 7.10, 7.23]
    fitted_mean: [5.27, 5.50, 5.70, 5.85, 5.98, 6.39, 6.65, 6.84, 6.97, 7.13, 7.28]
    observed_sd: [2.13, 2.20, 2.27, 2.31, 2.34, 2.33, 2.29, 2.27, 2.26, 2.25, 2.26]
    fitted_sd: [2.13, 2.17, 2.21, 2.23, 2.24, 2.23, 2.21, 2.19, 2.18, 2.14, 2.09]
  lead: *short_end
  reasons:
    "error_sd.[2-8][0-9]": *floor

- table: Table VI
  id: "macro_var.mean_absolute_error.{column}"
  item: "Macro VAR: mean absolute pricing error at {column} months"
  columns: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows:
    printed: [0.000, 0.175, 0.299, 0.342, 0.372, 0.479, 0.575, 0.646, 0.705, 0.783, 0.859]
  note: *absolute
  lead: &worse >-
    the paper's model fits worse than ours on series of the same names; its curve, its vintage of
    the series or its numerical search could each do that

- table: Table VI
  id: "macro_var.{row}.{column}"
  item: "Macro VAR: {row} at {column} months"
  columns: [1, 3, 6, 9, 12, 24, 36, 48, 60, 84, 120]
  rows:
    error_sd: [0.000, 0.293, 0.409, 0.472, 0.516, 0.633, 0.726, 0.803, 0.863, 0.951, 1.036]
    fitted_mean: [5.28, 5.44, 5.73, 5.86, 5.96, 6.37, 6.69, 6.86, 6.95, 7.16, 7.29]
    fitted_sd: [2.12, 2.14, 2.21, 2.22, 2.21, 2.21, 2.23, 2.20, 2.15, 2.12, 2.06]
  lead: *worse

- table: Table VII
  id: "dynamics.{row}.estimate.{column}"
  item: "State VAR, equation of {row}: {column}"
  columns: [constant, F1, F2, F3, F4, short_rate]
  rows:
    F1: [0.077, 0.916, -0.037, -0.064, 0.050, -0.013]
    F2: [-0.010, 0.061, 0.984, -0.015, -0.012, 0.001]
    F3: [-0.199, 0.153, -0.052, 0.907, -0.093, 0.035]
    F4: [-0.155, 0.052, -0.006, 0.021, 0.894, 0.024]
    short_rate: [0.698, 0.109, 0.171, 0.016, 0.060, 0.885]
  errors:
    F1: [0.163, 0.031, 0.059, 0.038, 0.050, 0.024]
    F2: [0.000, 0.014, 0.014, 0.015, 0.017, 0.000]
    F3: [0.081, 0.031, 0.039, 0.027, 0.031, 0.010]
    F4: [0.071, 0.005, 0.047, 0.037, 0.015, 0.010]
    short_rate: [0.260, 0.041, 0.071, 0.050, 0.058, 0.043]
  reason: *footnote

- table: Table VII
  id: "impact.{row}.estimate.{column}"
  item: "Impact on {row} of the shock to {column}"
  columns: [F1, F2, F3, F4, short_rate]
  rows:
    F1: [0.400, ~, ~, ~, ~]
    F2: [-0.009, 0.153, ~, ~, ~]
    F3: [-0.217, 0.052, 0.188, ~, ~]
    F4: [-0.221, -0.167, 0.036, 0.292, ~]
    short_rate: [0.014, 0.044, -0.005, 0.022, 0.359]
  errors:
    F1: [0.023, ~, ~, ~, ~]
    F2: [0.012, 0.009, ~, ~, ~]
    F3: [0.024, 0.017, 0.011, ~, ~]
    F4: [0.029, 0.025, 0.026, 0.018, ~]
    short_rate: [0.046, 0.040, 0.045, 0.037, 0.016]
  reason: *footnote

- table: Table VII
  id: "price.{row}.estimate.{column}"
  item: "Price of the risk of {row}: {column}"
  columns: [constant, F1, F2, F3, F4, short_rate]
  rows:
    F1: [18.343, 0.242, 0.273, 0.000, -0.040, 0.000]
    F2: [-51.787, 0.285, 1.182, -0.135, -0.136, 0.000]
    F3: [64.725, 0.751, 0.467, -0.217, 0.077, 0.000]
    F4: [15.165, 0.000, 0.000, 0.220, 0.000, 0.000]
    short_rate: [5.566, -0.501, 0.000, -0.178, 0.000, -0.125]
  errors:
    F1: [0.221, 0.093, 0.126, ~, 0.057, ~]
    F2: [0.143, 0.228, 0.023, 0.037, 0.068, ~]
    F3: [0.648, 0.075, 0.029, 0.026, 0.039, ~]
    F4: [0.111, ~, ~, 0.018, ~, ~]
    short_rate: [0.103, 0.178, ~, 0.030, ~, 0.015]
  reason: *footnote

- table: Table VIII
  id: "shape_regression.{row}.{column}"
  item: "Regression of the {column}: {row}"
  columns: [level, slope, curvature]
  rows: &table_8
    constant.estimate: [4.249, 7.622, -2.626]
    F1.estimate: [0.341, 0.547, -0.405]
    F2.estimate: [0.881, 1.534, -0.684]
    F3.estimate: [-0.197, -0.425, -0.094]
    F4.estimate: [0.346, 0.614, -0.237]
    short_rate.estimate: [0.510, -0.890, 0.269]
    R2.adjusted: [0.96, 0.67, 0.51]
  note: &middle >-
    with the 36-month yield in the middle, which the printed Table III implies; the text says 24
  t_statistics: &t_8
    constant.estimate: [21.80, 21.77, -10.38]
    F1.estimate: [12.09, 10.79, -11.07]
    F2.estimate: [16.23, 15.73, -9.71]
    F3.estimate: [-7.19, -8.65, -2.65]
    F4.estimate: [9.83, 9.69, -5.18]
    short_rate.estimate: [16.44, -15.95, 6.66]
  kinds: {"*.estimate.*": derived} # sums of the columns of Table III
  reason: *footnote

- table: Table VIII
  id: "shape_regression_rate_kept.{row}.{column}"
  item: "Regression of the {column}: {row} (short rate left in the factors)"
  columns: [level, slope, curvature]
  rows: *table_8
  note: *middle
  t_statistics: *t_8
  kind: derived
  reason: *panel

- table: Table IX
  id: "rmse.favar.h{row}.{column}"
  item: "RMSE of favar, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.376, ~, 0.409, 0.529, 0.598, 0.628, 0.647, 0.660, 0.741]
    6: [0.810, 0.829, 0.907, 1.002, 0.968, 0.918, 0.904, 0.899, 0.964]
    12: [1.370, 1.460, 1.607, 1.751, 1.669, 1.540, 1.473, 1.434, 1.425]
  reasons: &ends
    "*.120": >-
      the paper's long yields move more than the Federal Reserve's: the random walk's own 12-month
      error at 10 years is printed as 1.376 and is 0.87 here
    "*.h1.1": >-
      the paper's 1-month yield moves more than the Federal Reserve's: the random walk's own error
      is printed as 0.412 and is 0.33 here
  lead: the factors come from another panel, and their transformations move these errors much

- table: Table IX
  id: "rmse.macro_var.h{row}.{column}"
  item: "RMSE of macro_var, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.395, ~, 0.457, 0.638, 0.781, 0.889, 0.993, 1.072, 1.225]
    6: [1.076, 1.176, 1.269, 1.459, 1.512, 1.502, 1.561, 1.634, 1.723]
    12: [2.127, 2.306, 2.416, 2.560, 2.451, 2.296, 2.245, 2.240, 2.213]
  reasons: *ends
  lead: *worse

- table: Table IX
  id: "rmse.yield_var.h{row}.{column}"
  item: "RMSE of yield_var, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.340, ~, 0.231, 0.289, 0.332, 0.351, 0.367, 0.383, 0.441]
    6: [1.065, 1.123, 1.219, 1.322, 1.262, 1.164, 1.105, 1.075, 1.045]
    12: [2.116, 2.301, 2.476, 2.572, 2.321, 2.054, 1.887, 1.788, 1.627]
  reasons: *ends

- table: Table IX
  id: "rmse.diebold_li.h{row}.{column}"
  item: "RMSE of diebold_li, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.329, ~, 0.242, 0.319, 0.326, 0.344, 0.359, 0.369, 0.426]
    6: [1.003, 1.056, 1.153, 1.255, 1.190, 1.099, 1.049, 1.024, 1.007]
    12: [2.192, 2.266, 2.410, 2.526, 2.332, 2.094, 1.933, 1.829, 1.628]
  reasons: *ends

- table: Table IX
  id: "rmse.random_walk.h{row}.{column}"
  item: "RMSE of random_walk, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.412, ~, 0.255, 0.282, 0.313, 0.331, 0.347, 0.361, 0.407]
    6: [1.202, 1.147, 1.127, 1.095, 1.012, 0.955, 0.929, 0.921, 0.937]
    12: [2.093, 2.122, 2.140, 2.069, 1.787, 1.584, 1.478, 1.425, 1.376]

# Tables X and XI are arithmetic on Table IX.
- table: Table X
  id: "relative_rmse.h{row}.{column}"
  item: "RMSE of favar relative to the random walk, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.913, 1.264, 1.602, 1.874, 1.914, 1.899, 1.864, 1.827, 1.823]
    6: [0.674, 0.723, 0.804, 0.916, 0.957, 0.962, 0.973, 0.976, 1.029]
    12: [0.655, 0.688, 0.751, 0.846, 0.934, 0.973, 0.997, 1.006, 1.036]
  rule: ratio
  kind: derived
  reasons: *ends
  reason: &arithmetic it follows by arithmetic from the errors of Table IX

- table: Table X
  id: "relative_rmse.macro_var.h{row}.{column}"
  item: "RMSE of macro_var relative to the random walk, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.960, 1.319, 1.789, 2.258, 2.500, 2.686, 2.860, 2.967, 3.014]
    6: [0.895, 1.026, 1.126, 1.333, 1.494, 1.574, 1.681, 1.774, 1.838]
    12: [1.016, 1.087, 1.129, 1.237, 1.372, 1.449, 1.519, 1.572, 1.609]
  rule: ratio
  kind: derived
  reason: *arithmetic

- table: Table X
  id: "relative_rmse.yield_var.h{row}.{column}"
  item: "RMSE of yield_var relative to the random walk, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.827, 0.837, 0.904, 1.024, 1.063, 1.061, 1.057, 1.059, 1.084]
    6: [0.886, 0.979, 1.081, 1.208, 1.248, 1.219, 1.189, 1.167, 1.115]
    12: [1.011, 1.085, 1.157, 1.243, 1.299, 1.297, 1.277, 1.255, 1.183]
  rule: ratio
  kind: derived
  reason: *arithmetic

- table: Table X
  id: "relative_rmse.diebold_li.h{row}.{column}"
  item: "RMSE of diebold_li relative to the random walk, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.799, 0.838, 0.949, 1.130, 1.044, 1.038, 1.035, 1.022, 1.048]
    6: [0.835, 0.921, 1.022, 1.147, 1.177, 1.151, 1.129, 1.112, 1.075]
    12: [1.047, 1.068, 1.126, 1.221, 1.305, 1.322, 1.308, 1.283, 1.183]
  rule: ratio
  kind: derived
  reason: *arithmetic

- table: Table XI
  id: "white.macro_var.h{row}.{column}"
  item: "Reality check statistic of favar against macro_var, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [-0.092, -0.071, -0.269, -0.825, -1.638, -2.580, -3.704, -4.659, -6.272]
    6: [-3.048, -4.243, -4.807, -6.856, -8.252, -8.727, -10.037, -11.540, -12.796]
    12: [-14.764, -17.817, -18.310, -19.735, -18.458, -16.852, -16.781, -17.346, -17.124]
  kind: derived
  reason: *arithmetic

- table: Table XI
  id: "white.yield_var.h{row}.{column}"
  item: "Reality check statistic of favar against yield_var, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.163, 0.415, 0.741, 1.270, 1.593, 1.749, 1.829, 1.866, 2.296]
    6: [-2.913, -3.499, -4.046, -4.528, -3.977, -3.055, -2.365, -1.992, -0.825]
    12: [-14.491, -17.651, -19.791, -19.797, -14.398, -10.096, -7.479, -6.039, -3.014]
  kind: derived
  reason: *arithmetic

- table: Table XI
  id: "white.diebold_li.h{row}.{column}"
  item: "Reality check statistic of favar against diebold_li, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [0.224, 0.414, 0.699, 1.143, 1.620, 1.787, 1.872, 1.938, 2.376]
    6: [-2.128, -2.622, -3.107, -3.492, -2.905, -2.162, -1.628, -1.351, -0.346]
    12: [-16.314, -16.763, -17.984, -18.436, -14.669, -11.011, -8.454, -6.861, -2.999]
  kind: derived
  reason: *arithmetic

- table: Table XI
  id: "white.random_walk.h{row}.{column}"
  item: "Reality check statistic of favar against random_walk, {row} months ahead, {column}-month yield"
  columns: [1, 3, 6, 12, 24, 36, 48, 60, 120]
  rows:
    1: [-0.192, 0.270, 0.660, 1.293, 1.674, 1.835, 1.920, 1.968, 2.484]
    6: [-4.856, -3.870, -2.768, -1.197, -0.512, -0.358, -0.184, -0.125, 0.483]
    12: [-14.064, -13.255, -11.113, -6.729, -2.124, -0.525, 0.224, 0.481, 1.191]
  kind: derived
  reason: *arithmetic
