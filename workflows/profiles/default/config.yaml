# Snakemake reads this by itself. It lets the same command continue after a kill.

# The workflow takes a lock of its own, which the kernel drops when the process dies.
nolock: true
rerun-incomplete: true
# One run that blows up should not hold back the others.
keep-going: true
scheduler: greedy
