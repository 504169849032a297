# snakemake --profile profiles/slurm --configfile config/papers.yaml     (see docs/cluster.md)
executor: slurm
jobs: 100
local-cores: 2
latency-wait: 60
retries: 2 # each with twice the memory and time
rerun-incomplete: true

cores: 1 # of each job

# squeue works with or without accounting. It may be asked only every 180 s, and a job that it has
# forgotten is waited for without end. So MinJobAge must be 240 s or more (SLURM's default is 300).
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 10

# Each rule states its own memory and run time. Name your account and partition here.
default-resources:
  mem_mb: 1000
  runtime: 10
  # slurm_account: my_account
  # slurm_partition: my_partition
