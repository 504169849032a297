# Audrino, Corsi and Filipova, as printed. B1-B8 are the models M1-M8 of their Appendix B.

claims:
- claim: The iterated filter estimates the factor's GARCH parameters without bias.
  measure: the larger relative bias of the mean estimates of alpha and beta in the base simulation
  id: claim.bias
  holds: "< 0.05"
  note: &our_noise we calibrated the noise of the simulations to the paper's accuracy
- claim: In simulations it recovers the factor better than the other methods.
  measure: its RMSE over the best rival's, in the least favourable of the five designs
  id: claim.factor_rmse
  published: 0.951
  holds: "< 1"
  note: *our_noise
- claim: In simulations it recovers the factor's volatility better than the other methods.
  measure: its RMSE over the best rival's, in the least favourable of the five designs
  id: claim.volatility_rmse
  published: 0.968
  holds: "< 1"
  note: *our_noise
- claim: Its estimates forecast long bonds' risk premia significantly better than factor analysis'.
  measure: the largest SPA p-value of M4, M5 and M7, for squared loss at 10, 20 and 30 years
  id: claim.beats_factor_analysis
  published: 0.0265
  holds: "< 0.05"
- claim: Inflation improves significantly on forecasts from the Cochrane-Piazzesi factor alone.
  measure: the largest SPA p-value of M1, for squared loss at 10, 20 and 30 years
  id: claim.beats_cp
  published: 0.0163
  holds: "< 0.05"
- claim: The factor's level is strongly related to the business cycle.
  measure: its correlation with NBER recessions
  id: correlation.nber.level_ik
  published: 0.46
  holds: "> 0.3" # the paper treats the principal component's 0.17 and 0.24 as weak
- claim: So is the factor's conditional variance.
  measure: its correlation with NBER recessions
  id: correlation.nber.variance_ik
  published: 0.45
  holds: "> 0.3"

variants:
  annual:
    convention: prices enter as 12-month changes, and the factors have a mean square of one
    inferred: true
  constant_mean:
    convention: >-
      the filter's variance is from a GARCH with a constant mean and averages one, on top of `annual`
    inferred: true
    ids: ["*variance_ik*", "M[369].*", "B[258].*"]
  raw_component:
    convention: >-
      the principal component is of unstandardised series without oil, on top of `constant_mean`
    inferred: true
    ids: ["*_pca*"]
  root_variance:
    convention: factor analysis' volatility is a standard deviation, on top of `raw_component`
    inferred: true
    ids: ["*variance_fa*", "M[579].*", "B[468].*", "M?.m[as]e.*", "*.spa_*", "bic_*", "claim.*"]
  short_blocks:
    convention: the SPA test resamples single months, on top of `root_variance`
    inferred: true
  centred_scores:
    convention: the scores of factor analysis are centred
    inferred: true
  unscaled_truth:
    convention: the true volatility is not divided by its factor's sample standard deviation
    inferred: true
  true_loadings:
    convention: the filter alone is given the true loadings, on top of `unscaled_truth`
    inferred: true

figures:
- table: Table 1
  id: "{row}.{column}"
  lead: &factors >-
    no construction that we tried gives the paper's factor analysis, nor all of its principal
    component, and both used a spot price index that the public panel lacks
  item: "{row} of {column}"
  columns: [rx60, rx120, rx240, rx360, cp, level_ik, variance_ik, level_pca, variance_pca, level_fa, variance_fa]
  rows:
    mean: [0.011, 0.013, 0.011, 0.009, 0.006, 0.838, 1.034, 0.034, 0.876, 0.497, 0.499]
    sd: [0.056, 0.104, 0.198, 0.325, 0.019, 0.579, 2.109, 1.014, 0.694, 0.401, 0.370]
    ac1: [0.931, 0.921, 0.880, 0.798, 0.916, 0.989, 0.993, 0.973, 0.953, 0.991, 0.990]
  labels: &variables
    rx60: the 5-year return
    rx120: the 10-year return
    rx240: the 20-year return
    rx360: the 30-year return
    cp: the CP factor
    level_ik: the filter's level
    variance_ik: the filter's variance
    level_pca: the principal component
    variance_pca: the principal component's variance
    level_fa: factor analysis' level
    variance_fa: factor analysis' variance
    mean: Mean
    sd: Standard deviation
    ac1: Autocorrelation
    nber: NBER recessions

- table: Table 1
  id: "correlation.{row}.{column}"
  lead: *factors
  item: "Correlation of {row} with {column}"
  columns: [rx60, rx120, rx240, rx360, cp, level_ik, variance_ik, level_pca, variance_pca, level_fa, variance_fa]
  rows:
    rx120: [0.96, ~, ~, ~, ~, ~, ~, ~, ~, ~, ~]
    rx240: [0.82, 0.92, ~, ~, ~, ~, ~, ~, ~, ~, ~]
    rx360: [0.62, 0.72, 0.90, ~, ~, ~, ~, ~, ~, ~, ~]
    cp: [0.43, 0.48, 0.49, 0.44, ~, ~, ~, ~, ~, ~, ~]
    level_ik: [-0.22, -0.25, -0.26, -0.26, -0.06, ~, ~, ~, ~, ~, ~]
    variance_ik: [-0.31, -0.36, -0.31, -0.29, -0.15, 0.89, ~, ~, ~, ~, ~]
    level_pca: [-0.30, -0.29, -0.30, -0.29, -0.41, 0.55, 0.42, ~, ~, ~, ~]
    variance_pca: [-0.23, -0.24, -0.26, -0.26, -0.38, 0.49, 0.49, 0.69, ~, ~, ~]
    level_fa: [-0.27, -0.29, -0.30, -0.30, -0.13, 0.97, 0.85, 0.68, 0.61, ~, ~]
    variance_fa: [-0.26, -0.30, -0.30, -0.30, -0.11, 0.97, 0.89, 0.53, 0.55, 0.98, ~]
    nber: [~, ~, ~, ~, 0.04, 0.46, 0.45, 0.17, 0.24, 0.43, 0.41]
  labels: *variables

- table: Table 2
  id: "{column}.{row}.60"
  t_id: "{column}.t_{row}.60"
  lead: &rival no construction that we tried gives the paper's factor analysis
  kinds: &derived {"*.t_*": derived, "*.adjusted_r2.*": derived}
  item: "{column}, 5-year bond: {row}"
  columns: [M1, M2, M3, M4, M5, M6, M7, M8, M9]
  rows:
    intercept: [-0.002, 0.013, 0.005, 0.013, 0.013, 0.004, 0.011, 0.003, 0.008]
    t_intercept: [-0.310, 1.168, 0.678, -0.173, 0.185, 0.339, 1.118, 0.724, 0.824]
    slope: [1.533, 1.474, 1.410, 1.430, 1.444, 1.408, 1.420, 1.3200, 1.418]
    t_slope: [4.749, 4.555, 4.219, 3.982, 4.333, 3.992, 4.294, 4.016, 4.080]
    level_ik: [~, -0.027, ~, ~, ~, -0.060, ~, 0.068, ~]
    t_level_ik: [~, -1.756, ~, ~, ~, -1.131, ~, 1.599, ~]
    variance_ik: [~, ~, -0.028, ~, ~, -0.005, ~, ~, -0.003]
    t_variance_ik: [~, ~, -1.650, ~, ~, -0.826, ~, ~, -0.474]
    level_fa: [~, ~, ~, -0.009, ~, ~, -0.060, -0.124, ~]
    t_level_fa: [~, ~, ~, -1.430, ~, ~, -1.312, -2.028, ~]
    variance_fa: [~, ~, ~, ~, 0.035, ~, 0.006, ~, -0.012]
    t_variance_fa: [~, ~, ~, ~, 0.602, ~, 0.615, ~, -0.398]
    r2: [0.257, 0.285, 0.294, 0.287, 0.293, 0.294, 0.296, 0.316, 0.312]
    adjusted_r2: [0.256, 0.283, 0.292, 0.285, 0.290, 0.290, 0.291, 0.296, 0.292]
  labels: &terms
    intercept: intercept
    slope: slope on CP
    level_ik: slope on the filter's level
    variance_ik: slope on the filter's variance
    level_fa: slope on factor analysis' level
    variance_fa: slope on factor analysis' variance
    t_intercept: t-statistic of the intercept
    t_slope: t-statistic of the slope on CP
    t_level_ik: t-statistic of the slope on the filter's level
    t_variance_ik: t-statistic of the slope on the filter's variance
    t_level_fa: t-statistic of the slope on factor analysis' level
    t_variance_fa: t-statistic of the slope on factor analysis' variance
    r2: R2
    adjusted_r2: adjusted R2
  reasons:
    M2.level_ik.60: &slope >-
      a misprint: the printed intercepts and Table 1's means imply slopes of -0.018, -0.006, -0.029
      and -0.029 in M2 to M5
    M3.variance_ik.60: *slope
    M4.level_fa.60: *slope
    M5.variance_fa.60: *slope
    M4.t_intercept.60: &sign "a misprint: the estimate and its t-statistic have opposite signs"

- table: Table 2
  id: "{column}.{row}.120"
  t_id: "{column}.t_{row}.120"
  lead: *rival
  kinds: *derived
  item: "{column}, 10-year bond: {row}"
  columns: [M1, M2, M3, M4, M5, M6, M7, M8, M9]
  rows:
    intercept: [-0.013, 0.018, 0.001, 0.017, 0.019, 0.002, 0.017, 0.005, 0.011]
    t_intercept: [-1.164, 0.991, 0.088, 1.052, 1.097, 0.121, 0.983, 0.781, 0.556]
    slope: [3.025, 2.899, 2.772, 2.817, 2.840, 2.778, 2.817, 2.841, 2.792]
    t_slope: [4.649, 4.521, 4.251, 4.379, 4.457, 4.203, 4.336, 4.177, 4.243]
    level_ik: [~, -0.035, ~, ~, ~, -0.002, ~, 0.087, ~]
    t_level_ik: [~, -1.751, ~, ~, ~, -0.078, ~, 1.186, ~]
    variance_ik: [~, ~, -0.011, ~, ~, -0.010, ~, ~, -0.006]
    t_variance_ik: [~, ~, -1.917, ~, ~, -0.960, ~, ~, -0.562]
    level_fa: [~, ~, ~, -0.056, ~, ~, -0.057, -0.179, ~]
    t_level_fa: [~, ~, ~, -1.990, ~, ~, -0.581, -1.709, ~]
    variance_fa: [~, ~, ~, ~, -0.059, ~, 0.001, ~, -0.029]
    t_variance_fa: [~, ~, ~, ~, -1.941, ~, 0.011, ~, -0.572]
    r2: [0.283, 0.320, 0.328, 0.327, 0.327, 0.328, 0.328, 0.338, 0.330]
    adjusted_r2: [0.282, 0.317, 0.325, 0.324, 0.325, 0.324, 0.324, 0.334, 0.326]
  labels: *terms

- table: Table 3
  id: "{column}.{row}.240"
  t_id: "{column}.t_{row}.240"
  lead: *rival
  kinds: *derived
  item: "{column}, 20-year bond: {row}"
  columns: [M1, M2, M3, M4, M5, M6, M7, M8, M9]
  rows:
    intercept: [-0.042, 0.017, -0.016, 0.014, 0.020, -0.005, 0.019, -0.005, 0.013]
    t_intercept: [-1.976, 0.634, -0.972, 0.639, 0.784, -0.157, 0.730, -0.159, 0.391]
    slope: [5.901, 5.659, 5.438, 5.507, 5.540, 5.482, 5.533, 5.270, 5.498]
    t_slope: [4.366, 4.439, 4.300, 4.368, 4.425, 4.298, 4.354, 4.216, 4.287]
    level_ik: [~, -0.066, ~, ~, ~, -0.019, ~, 0.147, ~]
    t_level_ik: [~, -1.964, ~, ~, ~, -0.362, ~, 1.186, ~]
    variance_ik: [~, ~, -0.019, ~, ~, -0.015, ~, ~, -0.005]
    t_variance_ik: [~, ~, -2.348, ~, ~, -1.169, ~, ~, -0.378]
    level_fa: [~, ~, ~, -0.106, ~, ~, -0.018, -0.314, ~]
    t_level_fa: [~, ~, ~, -2.268, ~, ~, -0.139, -1.841, ~]
    variance_fa: [~, ~, ~, ~, -0.116, ~, -0.097, ~, -0.090]
    t_variance_fa: [~, ~, ~, ~, -2.248, ~, -0.637, ~, -1.043]
    r2: [0.299, 0.336, 0.340, 0.341, 0.342, 0.342, 0.343, 0.351, 0.346]
    adjusted_r2: [0.297, 0.334, 0.338, 0.339, 0.339, 0.337, 0.339, 0.348, 0.342]
  labels: *terms

- table: Table 3
  id: "{column}.{row}.360"
  t_id: "{column}.t_{row}.360"
  lead: *rival
  kinds: *derived
  item: "{column}, 30-year bond: {row}"
  columns: [M1, M2, M3, M4, M5, M6, M7, M8, M9]
  rows:
    intercept: [-0.072, 0.029, -0.031, 0.024, 0.034, 0.008, 0.035, -0.007, -0.040]
    t_intercept: [-2.027, 0.798, -1.215, 0.730, 0.792, 1.016, 0.946, -0.193, -0.368]
    slope: [8.779, 8.372, 8.057, 8.118, 7.874, 8.213, 8.179, 7.727, 8.203]
    t_slope: [3.830, 4.013, 3.911, 3.974, 4.023, 3.886, 3.966, 3.815, 3.928]
    level_ik: [~, -0.112, ~, ~, ~, -0.070, ~, 0.243, ~]
    t_level_ik: [~, -2.292, ~, ~, ~, -0.808, ~, 1.370, ~]
    variance_ik: [~, ~, -0.030, ~, ~, -0.013, ~, ~, 0.004]
    t_variance_ik: [~, ~, -2.602, ~, ~, -0.751, ~, ~, 0.233]
    level_fa: [~, ~, ~, -0.178, ~, ~, 0.030, -0.522, ~]
    t_level_fa: [~, ~, ~, -2.604, ~, ~, 0.169, -2.059, ~]
    variance_fa: [~, ~, ~, ~, -0.197, ~, -0.023, ~, -0.220]
    t_variance_fa: [~, ~, ~, ~, -2.628, ~, -1.145, ~, -1.577]
    r2: [0.246, 0.285, 0.283, 0.289, 0.287, 0.286, 0.290, 0.298, 0.296]
    adjusted_r2: [0.244, 0.282, 0.280, 0.287, 0.284, 0.282, 0.287, 0.295, 0.291]
  labels: *terms

- table: Table 4
  id: "{column}.{row}.60"
  t_id: "{column}.t_{row}.60"
  lead: *rival
  kinds: *derived
  item: "{column}, 5-year bond: {row}"
  columns: [B1, B2, B3, B4, B5, B6, B7, B8]
  rows:
    intercept: [0.0294, 0.0193, 0.0305, 0.0314, 0.0100, 0.0281, 0.0167, 0.0212]
    t_intercept: [2.2371, 2.3795, 2.5789, 2.5367, 0.6550, 2.3195, 1.3340, 1.5528]
    level_ik: [-0.0217, ~, ~, ~, 0.0157, ~, 0.0904, ~]
    t_level_ik: [-1.4696, ~, ~, ~, 0.6277, ~, 1.7435, ~]
    variance_ik: [~, -0.0076, ~, ~, -0.0114, ~, ~, -0.0067]
    t_variance_ik: [~, -2.0533, ~, ~, -1.6469, ~, ~, -1.0244]
    level_fa: [~, ~, -0.0406, ~, ~, -0.0811, -0.1718, ~]
    t_level_fa: [~, ~, -1.9596, ~, ~, 0.0438, -2.2289, ~]
    variance_fa: [~, ~, ~, -0.0409, ~, 0.0438, ~, -0.0058]
    t_variance_fa: [~, ~, ~, -1.8503, ~, 0.0942, ~, -0.1698]
    r2: [0.051, 0.086, 0.081, 0.072, 0.092, 0.083, 0.127, 0.086]
    adjusted_r2: [0.049, 0.084, 0.079, 0.07, 0.088, 0.08, 0.124, 0.083]
  reasons: {B6.t_level_fa.60: *sign}
  labels: *terms

- table: Table 4
  id: "{column}.{row}.120"
  t_id: "{column}.t_{row}.120"
  lead: *rival
  kinds: *derived
  item: "{column}, 10-year bond: {row}"
  columns: [B1, B2, B3, B4, B5, B6, B7, B8]
  rows:
    intercept: [0.0511, 0.0294, 0.0515, 0.0543, 0.01408, 0.05007, 0.0301, 0.0342]
    t_intercept: [2.1400, 2.0393, 2.4165, 2.4120, 0.5314, 2.2161, 1.2913, ~]
    level_ik: [-0.0455, ~, ~, ~, 0.0259, ~, 0.1403, ~]
    t_level_ik: [-1.6964, ~, ~, ~, 0.6057, ~, 1.5030, ~]
    variance_ik: [~, -0.0156, ~, ~, -0.0218, ~, ~, -0.0134]
    t_variance_ik: [~, -2.3815, ~, ~, -1.8924, ~, ~, -1.2325]
    level_fa: [~, ~, -0.0810, ~, ~, -0.1063, -0.2845, ~]
    t_level_fa: [~, ~, -2.1616, ~, ~, -0.6660, -2.0646, ~]
    variance_fa: [~, ~, ~, -0.0836, ~, 0.0274, ~, -0.0142]
    t_variance_fa: [~, ~, ~, -2.0871, ~, 0.1612, ~, -0.2410]
    r2: [0.063, 0.100, 0.090, 0.085, 0.105, 0.091, 0.122, 0.101]
    adjusted_r2: [0.062, 0.099, 0.089, 0.084, 0.101, 0.087, 0.119, 0.097]
  labels: *terms

- table: Table 5
  id: "{column}.{row}.240"
  t_id: "{column}.t_{row}.240"
  lead: *rival
  kinds: *derived
  item: "{column}, 20-year bond: {row}"
  columns: [B1, B2, B3, B4, B5, B6, B7, B8]
  rows:
    intercept: [0.0819, 0.0393, 0.0827, 0.0894, 0.0175, 0.0843, 0.0421, 0.0595]
    t_intercept: [1.9551, 1.5634, 2.2193, 2.2349, 0.4102, 2.0606, 1.0390, 1.3660]
    level_ik: [-0.0875, ~, ~, ~, 0.03676, ~, 0.2660, ~]
    t_level_ik: [-1.7849, ~, ~, ~, 0.5252, ~, 1.6159, ~]
    variance_ik: [~, -0.0291, ~, ~, -0.0380, ~, ~, -0.0199]
    t_variance_ik: [~, -2.5615, ~, ~, -2.3542, ~, ~, -1.3236]
    level_fa: [~, ~, -0.1554, ~, ~, -0.1280, -0.5413, ~]
    t_level_fa: [~, ~, -2.2750, ~, ~, -0.5619, -2.1927, ~]
    variance_fa: [~, ~, ~, -0.1634, ~, -0.0296, ~, -0.0602]
    t_variance_fa: [~, ~, ~, -2.2194, ~, -0.1190, ~, -0.6041]
    r2: [0.065, 0.097, 0.092, 0.090, 0.100, 0.093, 0.124, 0.100]
    adjusted_r2: [0.063, 0.096, 0.091, 0.089, 0.096, 0.089, 0.121, 0.096]
  labels: *terms

- table: Table 5
  id: "{column}.{row}.360"
  t_id: "{column}.t_{row}.360"
  lead: *rival
  kinds: *derived
  item: "{column}, 30-year bond: {row}"
  columns: [B1, B2, B3, B4, B5, B6, B7, B8]
  rows:
    intercept: [0.1245, 0.05139, 0.1255, 0.1382, 0.0427, 0.1333, 0.0598, 0.1133]
    t_intercept: [1.9933, 1.3845, 2.2087, 2.2573, 0.6766, 2.1394, 1.1065, 1.6143]
    level_ik: [-0.1431, ~, ~, ~, 0.0145, ~, 0.4303, ~]
    t_level_ik: [-1.9879, ~, ~, ~, 0.1466, ~, 1.8445, ~]
    variance_ik: [~, -0.0447, ~, ~, -0.0483, ~, ~, -0.0165]
    t_variance_ik: [~, -2.5900, ~, ~, -2.2256, ~, ~, -0.8505]
    level_fa: [~, ~, -0.2539, ~, ~, -0.1216, -0.8780, ~]
    t_level_fa: [~, ~, -2.4453, ~, ~, -0.4194, -2.3525, ~]
    variance_fa: [~, ~, ~, -0.2701, ~, -0.1431, ~, -0.1844]
    t_variance_fa: [~, ~, ~, -2.4300, ~, -0.4558, ~, -1.2050]
    r2: [0.065, 0.085, 0.092, 0.092, 0.085, 0.092, 0.122, 0.094]
    adjusted_r2: [0.063, 0.083, 0.090, 0.090, 0.082, 0.089, 0.119, 0.090]
  labels: *terms

- table: Table 6
  id: "mc.{column}.{row}"
  kind: calibrated
  item: "GARCH factor, {column}: {row}"
  columns: [average, cross_section, factor_analysis, principal_component, kalman]
  rows:
    factor_correlation: [0.9640, 0.9526, 0.9898, 0.9433, 0.9899]
    factor_rmse: [0.2742, 0.3161, 0.1467, 0.3337, 0.1391]
    volatility_correlation: [0.9477, 0.9379, 0.9677, 0.9289, 0.9691]
    volatility_rmse: [0.1404, 0.1456, 0.1293, 0.1460, 0.0548]
  labels: &measures
    average: simple average
    cross_section: cross-section OLS
    factor_analysis: factor analysis
    principal_component: principal component
    kalman: iterated Kalman filter
    factor_correlation: correlation with the factor
    factor_rmse: RMSE of the factor
    volatility_correlation: correlation with its volatility
    volatility_rmse: RMSE of its volatility
  note: &calibrated >-
    calibrated: the paper omits the noise variances and the parameters of its robustness designs,
    so only the ranking is evidence

- table: Table 7
  id: "mc.garch_noise.{column}.{row}"
  kind: calibrated
  item: "GARCH noise, {column}: {row}"
  columns: [average, cross_section, factor_analysis, principal_component, kalman]
  rows:
    factor_correlation: [0.9636, 0.9517, 0.9900, 0.9416, 0.9902]
    factor_rmse: [0.2756, 0.3193, 0.1455, 0.3382, 0.1381]
    volatility_correlation: [0.9454, 0.9340, 0.9670, 0.9244, 0.9684]
    volatility_rmse: [0.1397, 0.1449, 0.1285, 0.1451, 0.0549]
  labels: *measures
  note: *calibrated

- table: Table 7
  id: "mc.two_regimes.{column}.{row}"
  reasons: &own {"*.volatility_*": "not comparable, since the two-regime process is our own"}
  kind: calibrated
  item: "Two regimes, {column}: {row}"
  columns: [average, cross_section, factor_analysis, principal_component, kalman]
  rows:
    factor_correlation: [0.9635, 0.9521, 0.9895, 0.9426, 0.9899]
    factor_rmse: [0.2757, 0.3181, 0.1468, 0.3361, 0.1396]
    volatility_correlation: [0.6176, 0.6077, 0.6397, 0.5993, 0.6444]
    volatility_rmse: [0.2260, 0.2291, 0.2195, 0.2271, 0.2032]
  labels: *measures
  note: *calibrated

- table: Table 8
  id: "mc.30_years.{column}.{row}"
  reasons: *own
  kind: calibrated
  item: "30 years, {column}: {row}"
  columns: [average, cross_section, factor_analysis, principal_component, kalman]
  rows:
    factor_correlation: [0.9633, 0.9513, 0.9898, 0.9414, 0.9899]
    factor_rmse: [0.2769, 0.3205, 0.1499, 0.3406, 0.1395]
    volatility_correlation: [0.6019, 0.5907, 0.6255, 0.5810, 0.6307]
    volatility_rmse: [0.2229, 0.2260, 0.2166, 0.2240, 0.2032]
  labels: *measures
  note: *calibrated

- table: Table 8
  id: "mc.15_years.{column}.{row}"
  reasons: *own
  kind: calibrated
  item: "15 years, {column}: {row}"
  columns: [average, cross_section, factor_analysis, principal_component, kalman]
  rows:
    factor_correlation: [0.9636, 0.9520, 0.9897, 0.9422, 0.9899]
    factor_rmse: [0.2757, 0.3180, 0.1579, 0.3419, 0.1394]
    volatility_correlation: [0.5609, 0.5486, 0.5905, 0.5393, 0.5936]
    volatility_rmse: [0.2115, 0.2146, 0.2054, 0.2125, 0.1988]
  labels: *measures
  note: *calibrated

- table: Figure 1
  id: "mc.median_{row}"
  item: "Median estimate of {row}, constant noise"
  rows:
    alpha: 0.08
    beta: 0.90
  note: &truth >-
    the paper plots the estimates and calls them unbiased; the figure given is the true value

- table: Figure 1
  id: "mc.garch_noise.median_{row}"
  item: "Median estimate of {row}, GARCH noise"
  rows:
    alpha: 0.08
    beta: 0.90
  note: *truth

- table: Table 9
  id: "{row}.mse.{column}"
  item: "{row}: mean squared error at {column} months"
  columns: [60, 120, 240, 360]
  rows:
    M1: [0.0033, 0.0091, 0.0320, 0.0873]
    M2: [0.0029, 0.0074, 0.0256, 0.0706]
    M3: [0.0028, 0.0070, 0.0241, 0.0674]
    M4: [0.0029, 0.0076, 0.0265, 0.0731]
    M5: [0.0029, 0.0075, 0.0259, 0.0709]
    M6: [0.0028, 0.0070, 0.0242, 0.0683]
    M7: [0.0030, 0.0076, 0.0260, 0.0707]
  note: &look_ahead >-
    the paper's design looks ahead

- table: Table 9
  id: "{row}.spa_mse.{column}"
  rule: decision
  item: "{row}: SPA p-value, squared loss, at {column} months"
  columns: [60, 120, 240, 360]
  rows:
    M1: [0.0679, 0.0163, 0.0000, 0.0000]
    M2: [0.3114, 0.1292, 0.0818, 0.0860]
    M3: [0.7174, 0.4381, 0.4289, 0.3816]
    M4: [0.1424, 0.0060, 0.0007, 0.0000]
    M5: [0.3086, 0.0067, 0.0006, 0.0090]
    M6: [0.5228, 0.6444, 0.5927, 0.6727]
    M7: [0.3163, 0.0265, 0.0007, 0.0186]
  note: &spa >-
    the paper's design looks ahead, and it gives no block length; ours is the 12-month overlap

- table: Table 9
  id: "{row}.mae.{column}"
  item: "{row}: mean absolute error at {column} months"
  columns: [60, 120, 240, 360]
  rows:
    M1: [0.0418, 0.0786, 0.1576, 0.2473]
    M2: [0.0400, 0.0697, 0.1381, 0.2146]
    M3: [0.0391, 0.0676, 0.1349, 0.2120]
    M4: [0.0439, 0.0709, 0.1412, 0.2200]
    M5: [0.0422, 0.0704, 0.1396, 0.2169]
    M6: [0.0390, 0.0676, 0.1348, 0.2118]
    M7: [0.0440, 0.0709, 0.1398, 0.2165]
  note: *look_ahead

- table: Table 9
  id: "{row}.spa_mae.{column}"
  rule: decision
  item: "{row}: SPA p-value, absolute loss, at {column} months"
  columns: [60, 120, 240, 360]
  rows:
    M1: [0.0954, 0.0000, 0.0000, 0.0000]
    M2: [0.4728, 0.1435, 0.0681, 0.1380]
    M3: [0.7175, 0.3838, 0.4187, 0.4242]
    M4: [0.1362, 0.015, 0.0006, 0.0000]
    M5: [0.2092, 0.0257, 0.0010, 0.0018]
    M6: [0.5643, 0.6722, 0.6992, 0.7385]
    M7: [0.4819, 0.0066, 0.0030, 0.0016]
  note: *spa

- table: Appendix A
  id: "garch.{row}"
  item: "GARCH {row} of the filter's factor"
  rows:
    omega: 0.0160
    alpha: 0.1033
    beta: 0.8847
  lead: annual changes move alpha further away, to above 0.9

- table: Section 3.1
  id: first_component_share
  item: Share of variance in the first principal component
  value: 0.53

- table: Section 3.3.2
  id: "bic_chooses_M3.{row}"
  item: "BIC chooses M3 at {row} months (1 for yes)"
  rows:
    60: 1
    120: 1
    240: 1
    360: 1
