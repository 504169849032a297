race:
  pool:
    members: [random_walk, macro_yields, trend_cycle]
    floor: -0.5          # percent; null for none
evaluation:
  bands:
    models: [macro_yields]   # more models for quantiles.parquet
