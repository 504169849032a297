inflation_factor:
  model:
    series: [CPIAUCSL, CPIULFSL, PCEPI, WPSFD49207]
    demean: true
    predictors: [level, variance]
