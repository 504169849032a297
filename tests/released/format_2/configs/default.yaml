# The bundled data, with no network: five studies, the race and the outlook, at fewer replications.
# Every default in docs/config.md is this preset's. `macroterm init` writes them all to a file.
results_dir: results/bundled

data:
  yields: bundled
  macro: bundled
