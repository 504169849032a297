race:
  extra_models:
    mean_reversion:
      forecaster: mean_reversion.py:MeanReversion
      settings: {half_life: 36}
    favar_three_factors:
      forecaster: favar
      settings: {factors: 3}
