# shellcheck shell=bash
# How every test starts a job: with a time limit, on shared memory and loopback only, and with more
# ranks and threads than the machine has cores.

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
export OMPI_MCA_btl_vader_single_copy_mechanism=none # containers forbid it
export OMPI_MCA_ess_singleton_isolated=1             # no daemon for a job of one rank
export OMPI_MCA_odls_base_sigkill_timeout=0          # no pause after a rank fails
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
export OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
export OMPI_MCA_mpi_yield_when_idle=1 OMP_WAIT_POLICY=passive
export HYDRA_IFACE=lo UCX_TLS=self,sm                # MPICH
export HWLOC_COMPONENTS=-gl,-opencl,-pci,-linuxio    # probing devices slows every start
export ASAN_OPTIONS=${ASAN_OPTIONS:-detect_leaks=0:allocator_may_return_null=1} # MPI leaks
export UBSAN_OPTIONS=print_stacktrace=1

# limited COMMAND...: exit status 124 means that it ran out of time.
limited() {
    timeout --foreground --kill-after=5 "${TEST_TIMEOUT:-180}" "$@"
}

# launch RANKS THREADS [LAUNCHER_OPTION...] PROGRAM [ARGUMENT...]
launch() {
    OMP_NUM_THREADS=$2 limited "${MPIRUN:-mpirun}" -np "$1" "${@:3}"
}
