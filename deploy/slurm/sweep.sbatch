#!/usr/bin/env bash
#SBATCH --job-name=quadrille
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --signal=B:TERM@60
#SBATCH --requeue
#
# Runs one sweep in one allocation: a coordinator on the first node, and a worker on every node.
#   export QUADRILLE_BROKER=amqp://... QUADRILLE_DB=postgres://...
#   sbatch --nodes=8 --time=12:00:00 deploy/slurm/sweep.sbatch sweep.yaml
# If the time runs out or the job is pre-empted, submit it again: only what is missing runs.
set -euo pipefail
sweep=${1:?Give the sweep file.}
: "${QUADRILLE_BROKER:?Set QUADRILLE_BROKER to a broker that every node can reach.}" "${QUADRILLE_DB:?Set QUADRILLE_DB.}"
export MASSTRANSIT_USAGE_TELEMETRY=false

# The runs are stored first, so that a mistake in the file starts no worker, and no worker idles while instances are read.
quadrille submit "$sweep"
quadrille run "$sweep" --slots 0 &
coordinator=$!
# Workers get no database password. One that finds no work for a while exits.
env -u QUADRILLE_DB srun --kill-on-bad-exit=0 --wait=0 --cpus-per-task="${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}" \
  quadrille worker --idle-exit "${QUADRILLE_IDLE_EXIT:-5m}" &
workers=$!

# Workers go first, so that the coordinator can take their tasks back.
stop_workers() {
  scancel --signal=TERM "$SLURM_JOB_ID" 2>/dev/null || true
  wait "$workers" || true
}
trap 'stop_workers; kill -TERM "$coordinator"; wait "$coordinator" || exit' TERM

status=0
wait "$coordinator" || status=$?
stop_workers
exit "$status"
