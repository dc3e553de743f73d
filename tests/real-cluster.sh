#!/usr/bin/env bash
# Runs SpikeNet on two hosts that talk TCP, under both MPIs and a real Slurm, and has one host die.
# The hosts are network namespaces. They, their daemons and their mounts live inside namespaces of this script's own,
# so nothing reaches the machine's network and nothing outlives the script. It needs root, so ./test leaves it out.
# Usage: real-cluster.sh [SPIKENET]. The default is the spikenet that ./test has published.
# With STANDARD_MPI set to the prefix of an MPICH 5, it also runs that one's libmpi_abi.
set -euo pipefail
checkout=$(realpath "$(dirname "$0")/..")

if [[ ${1:-} != --inside ]]; then
  ((EUID == 0)) || { echo "This needs root, for namespaces and Slurm's daemons." >&2; exit 2; }
  spikenet=$(realpath -m "${1:-$checkout/artifacts/published/spikenet}")
  [[ -x $spikenet ]] || { echo "$spikenet is missing. Run ./test first, or name a spikenet." >&2; exit 2; }
  missing=()
  for need in slurmctld:slurmctld slurmd:slurmd srun:slurm-client munged:munge ip:iproute2 \
    mpiexec.mpich:mpich mpiexec.openmpi:openmpi-bin; do
    command -v "${need%:*}" >/dev/null || missing+=("${need#*:}")
  done
  ((${#missing[@]} == 0)) || "$checkout/.ci/install.sh" "${missing[@]}"
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  unshare --net --mount --pid --fork --mount-proc --kill-child "$0" --inside "$spikenet" "$scratch"
  exit
fi

PATH=$(dirname "$2"):$PATH
scratch=$3
cd "$scratch"
export TMPDIR=$scratch SLURM_CONF=$scratch/slurm.conf
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_mpi_yield_when_idle=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp UCX_TLS=tcp
trap '(($? == 0)) || tail -n 15 "$scratch"/*.log >&2' EXIT

# Waits up to three minutes for a command to succeed.
await() {
  local end=$((SECONDS + 180))
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < end)) || { echo "WRONG: waited in vain for: $*" >&2; exit 1; }
    sleep 0.3
  done
}

start_hosts() {
  mount -t tmpfs none /run
  printf '127.0.0.1 localhost\n10.77.0.1 node1\n10.77.0.2 node2\n' >hosts
  mount --bind hosts /etc/hosts
  ip netns add node1
  ip netns add node2
  ip link add eth0 netns node1 type veth peer name eth0 netns node2
  for number in 1 2; do
    ip -n node$number address add 10.77.0.$number/24 dev eth0
    ip -n node$number link set lo up
    ip -n node$number link set eth0 up
  done

  # This takes the place of ssh, so it too hands its words to a shell.
  cat >remote <<'END'
#!/bin/sh
host=$1
shift
exec ip netns exec "$host" unshare --uts sh -c "hostname $host; $*"
END
  chmod +x remote
}

on() { ./remote "$1" exec "$(printf '%q ' "${@:2}")"; }

kill_host() { ip netns pids "$1" | xargs -r kill -KILL 2>/dev/null || true; }

start_slurm() {
  chmod 755 .
  mkdir slurm-state {spool,tmp}-node{1,2}

  # No control group is used. Naming a version keeps slurmd from looking for them.
  echo CgroupPlugin=cgroup/v1 >cgroup.conf
  mungekey --create --keyfile munge.key
  munged --force --origin 127.0.0.1 --key-file munge.key --socket "$scratch/munge.socket" --pid-file munge.pid \
    --seed-file munge.seed --log-file munge.log
  cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=node1
AuthInfo=socket=$scratch/munge.socket,cred_expire=10
StateSaveLocation=$scratch/slurm-state
SlurmdSpoolDir=$scratch/spool-%n
SlurmdPidFile=$scratch/%n.pid
TmpFS=$scratch/tmp-%n
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd-%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MailProg=/bin/true
SlurmdParameters=config_overrides
SlurmdTimeout=20
ReturnToService=2
NodeName=node[1-2] CPUs=1
PartitionName=all Nodes=ALL Default=YES
END
  on node1 slurmctld
  on node1 slurmd
  on node2 slurmd
  await nodes_are_idle
}

nodes_are_idle() { [[ $(on node1 sinfo --noheader --format '%D %t') == "2 idle" ]]; }

job_shows() { on node1 scontrol show job "$job" | grep -Eqw "$1"; }

# Starts a case in a fresh copy of a small plastic model, which runs for this many seconds.
begin() {
  rm -rf model out checkpoint unbroken
  cp -r "$checkout/tests/data/checkpoint-v1" model
  sed -i 's/^save = .*/&\nsave_whole = true/' model/model.toml
  stop_at "$1"
}

stop_at() { sed -i "s/^duration = .*/duration = $1/" model/model.toml; }

# A checkpoint's subfolder is named after its step. One that is half written may be later than the one that counts.
latest_step() { find checkpoint -maxdepth 1 -name 'step-*' | cut -d- -f2 | sort -n | tail -n 1; }

has_two_checkpoints_behind_it() { (($(latest_step) > 2000)); }

stop_soon() { stop_at "$((($(latest_step) + 2000)))e-4"; }

ranks_were() {
  grep -q "\"communicator\": \"$1" out/run.json || { echo "WRONG: the job did not run on $1" >&2; exit 1; }
}

equals_an_unbroken_run() {
  spikenet run model/model.toml --out unbroken --quiet >unbroken.log 2>&1
  spikenet spikes unbroken/e.ras >expected.ras
  [[ -s expected.ras ]]
  spikenet spikes out/e.ras | cmp - expected.ras
  cmp out/e.rate unbroken/e.rate
  for weights in stdp slow triplet; do
    grep -v '^%' out/$weights.wmat | cmp - <(grep -v '^%' unbroken/$weights.wmat)
  done
  echo "ok    $1: $(wc -l <expected.ras) spikes and all weights as in one process (at $SECONDS s)"
}

bytes_from_node2() { on node2 cat /sys/class/net/eth0/statistics/tx_bytes; }

across_hosts() {
  local name=$1 library=$2 before
  begin 0.3
  before=$(bytes_from_node2)
  on node1 timeout 180 "${@:3}" spikenet run model/model.toml --out out --threads "${threads:-1}" \
    --send-spikes "${spikes:-auto}" >job.log 2>&1
  ranks_were "$library"

  # 375 windows cannot have passed through shared memory unnoticed.
  (($(bytes_from_node2) - before > 375 * 66))
  equals_an_unbroken_run "$name"
}

host_dies_under_mpiexec() {
  local launcher status=0
  begin 1e5
  on node1 timeout 180 "${@:2}" spikenet run model/model.toml --out out --checkpoint checkpoint \
    --checkpoint-every 0.1 >job.log 2>&1 &
  launcher=$!
  await has_two_checkpoints_behind_it
  kill_host node2
  wait $launcher || status=$?
  ((status != 0 && status != 124))
  await host_is_empty node1
  stop_soon
  spikenet run model/model.toml --out out --resume checkpoint >job.log 2>&1
  equals_an_unbroken_run "$1, a host is killed, resumed on the other"
}

host_is_empty() { [[ -z $(ip netns pids "$1") ]]; }

submit() {
  job=$(on node1 env SLURM_MPI_TYPE=pmix sbatch --parsable --ntasks=2 --output=batch.log "$@")
}

finish_batch() {
  await job_shows "JobState=(COMPLETED|FAILED)"
  job_shows ExitCode=0:0
  ranks_were "Open MPI"
  if grep -q '"start_seconds": 0,' out/run.json; then
    echo "WRONG: the job started again from 0" >&2
    exit 1
  fi
  equals_an_unbroken_run "$1"
}

independent_runs() {
  begin 0.3
  # shellcheck disable=SC2016 # Each task expands its own number.
  on node1 srun --nodes=2 --mpi=pmix sh -c \
    'spikenet run model/model.toml --no-mpi --seed $((6 + SLURM_PROCID)) --out seed$((6 + SLURM_PROCID))' >job.log 2>&1
  grep -q '"seed": 6' seed6/run.json
  mv seed7 out
  ranks_were "one process"
  equals_an_unbroken_run "srun with --no-mpi"
}

time_limit_requeues() {
  begin 1e5
  submit --time=2 --signal=USR1@80 "$checkout/examples/slurm.sbatch" model/model.toml
  await job_shows Restarts=1
  stop_soon
  finish_batch "slurm.sbatch, requeued before the time limit"
}

# The cable goes first, so that the other host hears nothing, as in a power cut.
host_dies_under_slurm() {
  begin 1e5
  sed 's/--checkpoint-every 600/--checkpoint-every 0.1/' "$checkout/examples/slurm.sbatch" >often.sbatch
  submit often.sbatch model/model.toml
  await has_two_checkpoints_behind_it
  ip -n node2 link set eth0 down
  kill_host node2
  await job_shows Restarts=1
  stop_soon

  # A host that starts again has lost its temporary files.
  find {spool,tmp}-node2 -mindepth 1 -delete
  ip -n node2 link set eth0 up
  on node2 slurmd -c
  finish_batch "slurm.sbatch, a host goes silent and comes back"
}

open_mpi=(mpiexec.openmpi --mca plm_rsh_agent "$scratch/remote" --bind-to none --host "node1,node2")
hydra=(-launcher rsh -launcher-exec "$scratch/remote" -hosts "node1,node2")
mpich=(mpiexec.mpich "${hydra[@]}")

start_hosts
across_hosts "Open MPI over TCP" "Open MPI" "${open_mpi[@]}"
across_hosts "MPICH over TCP" MPICH "${mpich[@]}"
threads=2 across_hosts "Open MPI over TCP, two threads on each host" ".*Open MPI" "${open_mpi[@]}"
threads=2 spikes=targets across_hosts "Open MPI, two threads, spikes to their targets" "Open MPI" "${open_mpi[@]}"
threads=2 spikes=targets across_hosts "MPICH, two threads, spikes to their targets" MPICH "${mpich[@]}"
if [[ -n ${STANDARD_MPI:-} ]]; then
  for spikes in all targets; do
    SPIKENET_MPI_LIBRARY=$STANDARD_MPI/lib/libmpi_abi.so across_hosts "the standard ABI, spikes to $spikes" \
      "MPICH 5.*libmpi_abi" "$STANDARD_MPI/bin/mpiexec" "${hydra[@]}"
  done
  unset spikes
fi
host_dies_under_mpiexec "Open MPI" "${open_mpi[@]}"
host_dies_under_mpiexec MPICH "${mpich[@]}"

start_slurm
across_hosts "srun --mpi=pmix" "Open MPI" srun --nodes=2 --mpi=pmix
across_hosts "srun --mpi=pmi2" MPICH srun --nodes=2 --mpi=pmi2
independent_runs
time_limit_requeues
host_dies_under_slurm
echo "all passed with $(srun --version)"
