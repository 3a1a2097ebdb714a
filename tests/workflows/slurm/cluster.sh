#!/usr/bin/env bash
# Runs a command beside a private one-node SLURM. By default the command is the profile's test.
# Needs root, and Debian's packages: slurmctld slurmd slurm-client munge iproute2.
set -euo pipefail

for program in slurmctld slurmd sbatch munged ip unshare; do
  command -v "$program" >/dev/null || {
    echo "$program is missing: apt-get install slurmctld slurmd slurm-client munge iproute2" >&2
    exit 1
  }
done
[[ $EUID == 0 ]] || { echo "slurmd must be started by root" >&2; exit 1; }
[[ $# -gt 0 ]] || set -- python -m pytest "$(dirname "$0")"

# In namespaces of its own, the cluster has no network but loopback, and no daemon outlives it.
if [[ -z ${MEMRODS_ONE_NODE_SLURM:-} ]]; then
  MEMRODS_ONE_NODE_SLURM=$(mktemp -d)
  export MEMRODS_ONE_NODE_SLURM
  unshare --net --pid --fork --kill-child --mount-proc bash "$0" "$@" &
  trap 'jobs -pr | xargs -r kill -KILL; rm -rf "$MEMRODS_ONE_NODE_SLURM"' EXIT
  wait $!
  exit
fi

state=$MEMRODS_ONE_NODE_SLURM
node=$(hostname -s)
chmod 755 "$state"
ip link set lo up
# SLURM resolves no IPv4 address, not even 127.0.0.1, unless the host has a second one.
ip address add 127.0.0.2/8 dev lo
# Snakemake's jobs drop SLURM_CONF. This mount is seen only inside the namespace.
mount --bind "$state" /etc/slurm
export SLURM_CONF=$state/slurm.conf
echo CgroupPlugin=cgroup/v1 >"$state/cgroup.conf"
cat >"$SLURM_CONF" <<CONF
ClusterName=memrods
SlurmctldHost=$node(127.0.0.1)
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SlurmctldLogFile=$state/slurmctld.log
SlurmdLogFile=$state/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
MailProg=/bin/true
KillWait=5
MinJobAge=3600
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=$node Default=YES
CONF

(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
munged --socket "$state/munge.socket" --key-file "$state/munge.key" \
  --pid-file "$state/munge.pid" --log-file "$state/munge.log" --seed-file "$state/munge.seed"
slurmctld
slurmd
for _ in {1..60}; do
  if [[ $(sinfo --noheader --format=%t) == idle ]]; then
    "$@"
    exit
  fi
  sleep 0.5
done
echo "SLURM did not start" >&2
tail "$state"/*.log >&2
exit 1
