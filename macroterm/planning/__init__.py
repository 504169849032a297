"""A config chosen from the data, for `macroterm outlook FILE`. No choice looks at a score."""
