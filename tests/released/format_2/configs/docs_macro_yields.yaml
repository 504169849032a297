race:
  extra_models:
    macro_yields_free:
      forecaster: macro_yields
      settings: {loadings: free}
