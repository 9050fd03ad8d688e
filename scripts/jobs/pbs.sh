#!/bin/bash
# For PBS Professional and OpenPBS, which pass a script variables but no arguments.
# Usage: qsub [PBS_OPTION...] -v CONFIG=FILE[,TEPSMARK=PROGRAM] pbs.sh
#   qsub -l select=16:ncpus=128:mpiprocs=8:ompthreads=16 -v CONFIG=run.ini pbs.sh
#
# Give each NUMA domain one rank (mpiprocs), and each rank all the cores of its domain (ompthreads).
#
#PBS -N tepsmark
#PBS -l select=1:ncpus=64:mpiprocs=2:ompthreads=32
#PBS -l place=scatter:excl
#PBS -l walltime=01:00:00
set -eu
cd "$PBS_O_WORKDIR"

export OMP_NUM_THREADS=${OMP_NUM_THREADS:-1} # PBS sets it from ompthreads
export OMP_PLACES=cores OMP_PROC_BIND=close
ranks=$(wc -l <"$PBS_NODEFILE")
nodes=$(sort -u "$PBS_NODEFILE" | wc -l)

if mpirun --version 2>&1 | grep -qE 'Open MPI|OpenRTE'; then
    placement=(--hostfile "$PBS_NODEFILE" --bind-to core
        --map-by "ppr:$((ranks / nodes)):node:PE=$OMP_NUM_THREADS"
        -x OMP_NUM_THREADS -x OMP_PLACES -x OMP_PROC_BIND -x PBS_JOBID)
else # MPICH
    placement=(-f "$PBS_NODEFILE" -bind-to "core:$OMP_NUM_THREADS")
fi
exec mpirun -np "$ranks" "${placement[@]}" "${TEPSMARK:-tepsmark}" run --config "${CONFIG:?}"
