results_dir: results/euro
market: {name: Bund, united_states: false}
data:
  yields: bund
  macro: euro
  interpolate: [bund]
  curves:
    bund: {file: curve.csv, units: percent, quotes: annual}
  macro_panels:
    euro:
      file: macro.xlsx
      transforms: {IP: 5, RETAIL: 5, EMP: 5, UNEMP: 2, PERMITS: 4, WAGES: 6,
                   HICP: 6, CORE: 6, PPI: 6, COMMOD: 6, M3: 6, POLICY: 2}
race: {first_origin: 2010-01}
models:
  trend_cycle: {prices: HICP}
inflation_factor:
  model: {series: [HICP, CORE, PPI, COMMOD]}
macro_yields:
  max_factors: 5
  production: IP
  prices: HICP
  model:
    series: {IP: growth_12, EMP: growth_12, UNEMP: level, HICP: growth_12, PPI: growth_12, POLICY: level}
    policy_rate: POLICY
favar:
  model:
    exclude: [POLICY]
    series: {IP: growth_3, UNEMP: level, HICP: growth_12, PPI: growth_12}
canonical:
  model:
    macro_factors:
      growth: {IP: growth_12, UNEMP: level}
      inflation: {HICP: growth_12, PPI: growth_12}
macro_risks:
  gdp: euro
  model: {gdp_series: GDP, price_series: HICP}
