scenarios:
  deep_cuts:
    yields: {3: {6: 3.0, 12: 2.0}}    # maturity in months: {months ahead: percent}
  sticky_inflation:
    macro: {CPIAUCSL: {12: 5.0}}      # consumer prices, over twelve months
