#!/usr/bin/env bash
# Run a command on a private one-node Slurm. Needs root; sees no network but its own loopback.
set -euo pipefail

for tool in munged slurmctld slurmd sbatch ip unshare; do
  command -v "$tool" >/dev/null ||
    { echo "missing $tool: apt-get install slurmctld slurmd slurm-client munge iproute2" >&2; exit 2; }
done
[ "$(id -u)" = 0 ] || { echo "the private Slurm needs root" >&2; exit 2; }
if [ "${1:-}" != --isolated ]; then
  exec unshare --net --mount bash "$0" --isolated "$@"
fi
shift

home=$(mktemp -d)
chmod 755 "$home"
daemons=()
finish() {
  for pid in "${daemons[@]}"; do kill "$pid" 2>/dev/null && wait "$pid" || true; done
  rm -rf "$home"
}
trap finish EXIT

launch() {
  "$@" &>"$home/$1.log" </dev/null &
  daemons=("$!" "${daemons[@]}")
}
until_ready() {
  for _ in {1..120}; do
    "$@" &>/dev/null && return
    sleep 0.5
  done
  tail "$home"/*.log >&2
  exit 1
}
node_is_idle() { [ "$(sinfo --noheader --format %T)" = idle ]; }

ip link set lo up
ip address add 127.0.0.2/8 dev lo # the resolver wants an address other than 127.0.0.1
mount --bind "$home" /etc/slurm   # in this mount namespace only
node=$(hostname --short)
printf '%s\n' >"$home/slurm.conf" \
  ClusterName=lifepick "SlurmctldHost=$node(127.0.0.1)" SlurmUser=root \
  "AuthInfo=socket=$home/auth" CommunicationParameters=NoCtldInAddrAny,NoInAddrAny \
  "StateSaveLocation=$home" "SlurmdSpoolDir=$home" "SlurmctldPidFile=$home/ctld.pid" "SlurmdPidFile=$home/d.pid" \
  ProctrackType=proctrack/linuxproc TaskPlugin=task/none MpiDefault=none MailProg=/bin/true \
  SelectType=select/cons_tres SelectTypeParameters=CR_Core_Memory SchedulerParameters=batch_sched_delay=0 \
  JobAcctGatherType=jobacct_gather/linux JobAcctGatherFrequency=task=1 JobAcctGatherParams=OverMemoryKill \
  MinJobAge=43200 "NodeName=$node NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=4000" \
  "PartitionName=check Nodes=ALL Default=YES State=UP"

mungekey --create --keyfile "$home/key"
launch munged --foreground --key-file "$home/key" --socket "$home/auth" \
  --pid-file "$home/munged.pid" --seed-file "$home/seed"
until_ready munge --no-input --socket "$home/auth"
launch slurmctld -D
launch slurmd -D
until_ready node_is_idle
"$@"
