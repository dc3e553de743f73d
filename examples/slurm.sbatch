#!/bin/bash
# Runs a model for as long as it takes: sbatch slurm.sbatch model.toml [more options of spikenet run]
# Ten minutes before the time limit the ranks write a checkpoint and stop, and the job queues itself again.
#SBATCH --ntasks=64
#SBATCH --time=12:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append

resume=()
if [ -e checkpoint/checkpoint.msgpack ]; then
  resume=(--resume checkpoint)
fi

# Load your MPI's module here, and give srun the --mpi that it needs.
rm -f out/run.json
srun --kill-on-bad-exit=1 spikenet run "$@" --out out --checkpoint checkpoint --checkpoint-every 600 "${resume[@]}"
status=$?

# srun's own status may be that of a rank which it killed while all were leaving.
if grep -qs '"exit_status": 4,' out/run.json; then
  exec scontrol requeue "$SLURM_JOB_ID"
fi
exit "$status"
