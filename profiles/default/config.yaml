# Snakemake finds this beside the Snakefile. Its usual scheduler starts a solver after every job.
scheduler: greedy
rerun-incomplete: true
