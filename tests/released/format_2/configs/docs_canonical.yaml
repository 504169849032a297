race:
  extra_models:
    jsz:
      forecaster: canonical
      settings: {macro_factors: {}, yield_factors: 3}
