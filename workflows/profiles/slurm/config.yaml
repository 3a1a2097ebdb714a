# snakemake --profile profiles/slurm --config scale=paper
# Each simulation asks for the tasks, memory and time of its cost estimate,
# and with --config device=gpu for one GPU.

executor: slurm
jobs: 100
latency-wait: 60
# A job that meets its wall-time limit continues from its last checkpoint.
retries: 5

default-resources:
  mem_mb: 4000
  runtime: 240
  # slurm_account: my_project
  # slurm_partition: compute
  # Only the runs that go to a GPU get these. Give gres, or else gpu_model, if your site needs one.
  # gpu_partition: gpu
  # gres: "gpu:a100:1"
  # gpu_model: a100
