# Snakemake finds this beside the Snakefile. Its usual scheduler starts a solver after every job.
scheduler: greedy
rerun-incomplete: true
# These are its defaults, which it fails to apply before version 9.1.5.
rerun-triggers: [mtime, params, input, code, software-env]
