# How Snakemake's workflow catalogue presents this workflow.
usage:
  software-stack-deployment:
    conda: true
  report: true
