#!/usr/bin/env bats
# The benchmark, scaling, job and bootstrap scripts. Programs that are not ours are stand-ins.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# stand_in NAME, with its body on standard input
stand_in() {
    mkdir -p bin
    { echo '#!/bin/sh' && cat; } >"bin/$1"
    chmod +x "bin/$1"
    PATH=$PWD/bin:$PATH
}

benchmark() {
    limited "$ROOT/scripts/benchmark" 10 --build "${TEPSMARK%/*}" --keys 2 --sssp-keys 1 "$@"
}

# cell TABLE ROW COLUMN, in $output
cell() {
    awk -F ' *[|] *' -v table="$1" -v row="$2" -v column="$3" '
        $3 == "median" { inside = index($2, table) == 1 }
        inside && $2 == row { print $(column + 1) }' <<<"$output"
}

@test "benchmark always measures the baselines, and every kernel asked for" {
    run -0 --separate-stderr benchmark --layouts 1x2,2x1 --repeats 2 --baseline-repeats 1 \
        --kernels bfs,sssp,cc --no-graphblas
    equal "$(cell "BFS, harmonic" "tepsmark 2x1" 4)" 2
    equal "$(cell "BFS, harmonic" "tepsmark 1x2 scalar top-down" 4)" 1
    equal "$(cell "BFS, harmonic" "writing the parent array" 4)" 1
    equal "$(cell "BFS peak memory" "tepsmark 1x2 TMPFILE" 4)" 1
    equal "$(cell "SSSP, harmonic" "tepsmark 1x2" 4)" 2
    equal "$(cell "Connected" "tepsmark 1x2" 4)" 2
}

@test "benchmark takes medians and ratios of peers, and cuts the reference short" {
    stand_in reference <<'END'
printf 'graph_generation: 8 s\nconstruction_time: 4 s\n' >&2
printf 'TEPS for BFS 0 is 1e+09\nValidate time for BFS 0 is 1\n' >&2
printf 'TEPS for BFS 1 is 3e+09\nValidate time for BFS 1 is 2\n' >&2
printf 'TEPS for BFS 2 is 9e+09\n' >&2
exec sleep 600
END
    stand_in fugaku <<'END'
echo . >>runs
printf 'graph_generation: 2\nconstruction_time: 1\nmax_validate: 1\n'
echo "harmonic_mean_TEPS: $(echo 9e9 3e9 2e9 | cut -d ' ' -f "$(wc -l <runs)")"
END
    run -0 --separate-stderr benchmark --layouts 1x1 --repeats 1 --peer-repeats 3 --no-graphblas \
        --reference bin/reference --reference-keys 2 --fugaku bin/fugaku
    equal "$(cell "BFS, harmonic" "Fugaku 1x1" 2)" 3
    equal "$(cell "BFS, harmonic" "Fugaku 1x1" 3)" "2 - 9"
    equal "$(cell "BFS, harmonic" "reference 1x1" 2)" 1.5
    equal "$(cell "BFS, harmonic" "reference 1x1" 6)" 0.50x
    equal "$(cell "Generation" "reference 1x1" 6)" 0.25x
}

@test "benchmark gives each rank count of a cluster its table, with the peers" {
    stand_in fugaku <<'END'
printf 'graph_generation: 2\nconstruction_time: 1\nmax_validate: 1\nharmonic_mean_TEPS: 7e9\n'
END
    run -0 --separate-stderr benchmark --cluster 4 --repeats 1 --fugaku bin/fugaku \
        --against "$TEPSMARK"
    contains "$output" "SCALE 10 on 4 ranks of one thread, by the cluster clock"
    equal "$(cell "BFS, harmonic" "Fugaku" 2)" 7
    for row in "tepsmark 1d" "tepsmark 2x2" "other tepsmark 2x2"; do
        equal "$(cell "Kernel 1" "$row" 4)" 1
    done
    lacks "$output" memory
}

@test "benchmark runs the peers for shortest paths at each delta" {
    stand_in wasp <<'END'
case $* in *"--scale 10 "*"--symmetrize "*"--delta 0.5 --num-sources 2 "*) ;; *) exit 1 ;; esac
printf 'Build Time: 9\nExternal Trial Time: 0.000001\nExternal Trial Time: 0.000003\n'
END
    stand_in riken <<'END'
echo "[r:0,0.1] TEPS for SSSP 0 is ${DELTA_STEP}e+09"
echo "[r:0,0.2] Validate time for SSSP 0 is $PRESOL_SECONDS"
[ "$DELTA_STEP" != 1 ] || exec echo 'No results printed for invalid run.'
echo '[r:0,0.3] TEPS for SSSP 1 is 1.5e+09'
printf '[r:0,0.4] ===== Running SSSP 2 =====\n[r:0,0.5] TEPS for SSSP 2 is 9e+09\n'
exec sleep 600
END
    run -1 --separate-stderr benchmark --kernels sssp --sssp-keys 2 --layouts 1x1 --repeats 1 \
        --wasp bin/wasp --wasp-deltas 0.5 --riken-sssp bin/riken --riken-deltas 0.5,1 \
        --riken-presolve 7
    equal "$(cell "SSSP, harmonic" "Wasp 1x1 delta 0.5" 2)" 8.19
    equal "$(cell "SSSP, harmonic" "RIKEN delta 0.5 1x1" 2)" 0.75
    equal "$(cell "One SSSP validation" "RIKEN delta 0.5 1x1" 2)" 7
    contains "$stderr" "it failed its own validation"
    lacks "$output" "delta 1"
    refused 2 "not a list of decimals" benchmark --wasp-deltas 0.0
}

@test "benchmark runs the grids asked for, and compares two builds key by key" {
    mkdir ours
    stand_in tepsmark <<'END'
case "$0 $*" in
*/ours/tepsmark*) rate=4 times='"9": 7, "1": 1, "2": 3, "3": 90' ;;
*"--grid 1d"*) rate=1 times='"3": 1, "2": 1, "1": 1' ;;
*) rate=2 times='"3": 9, "2": 4, "1": 2' ;;
esac
while [ "$1" != --record ]; do shift; done
[ "$OMPI_COMM_WORLD_RANK" != 0 ] || jq -n "{peak_rss_bytes: 1, graph: {tuples: 1}, sssp: {
    harmonic_mean_teps: $rate, searches: {$times} | to_entries |
    map({root: .key | tonumber, time: .value, validated: true, validate_time: 1})}}" >"$2"
END
    cp bin/tepsmark ours
    set -- --kernels sssp --repeats 1 --build ours --against bin/tepsmark
    run -0 --separate-stderr benchmark "$@" --cluster 4 --grids 4x1 --against-grids 1d,2d,2x2
    equal "$(cell "SSSP, harmonic" "other tepsmark 2x2" 4)" 1
    equal "$(cell "SSSP, harmonic" "other tepsmark 1d" 4)" 1
    lacks "$output" "| tepsmark 1d"
    contains "$output" "of tepsmark 4x1 over other tepsmark 2x2: 0.75 (median of 3 keys"
    run -0 --separate-stderr benchmark "$@" --layouts 1x1
    contains "$output" "of tepsmark 1x1 over other tepsmark 1x1: 0.75 (median of 3 keys"
    refused 2 "the grid 3x3 fits no rank count" benchmark --cluster 4 --grids 1d,3x3
    refused 2 "no grid of 2x2 holds 6 ranks" benchmark --cluster 4,6 --grids 2x2
    refused 2 "not a list of 1d" benchmark --cluster 4 --grids 2x
    refused 2 "needs --cluster" benchmark --grids 1d
    refused 2 "needs --against" benchmark --cluster 4 --against-grids 1d
}

@test "the cluster clock reads the known times of small programs, and refuses what it cannot time" {
    local program=${TEPSMARK%/*}/tests/clock/known_times
    export CLUSTER_LATENCY=900 CLUSTER_OVERHEAD=100 CLUSTER_BANDWIDTH=0.2
    run -0 --separate-stderr limited "$ROOT/scripts/cluster-clock" 4 "$program"
    equal "$(xargs <<<"$output")" "chain 30 broadcast 70 overlap 70 overtaking 61 tree 23 ring 19691"
    run -2 limited "$ROOT/scripts/cluster-clock" 2 "$program" unknown
    contains "$output" "cannot time MPI_Waitsome"
    CLUSTER_LATENCY=1us refused 2 "CLUSTER_LATENCY must be a number" \
        limited "$ROOT/scripts/cluster-clock" 2 "$program"
}

@test "benchmark names a peer that fails, and keeps the other figures" {
    stand_in bfs <<<'exit 1'
    run -1 --separate-stderr benchmark --layouts 1x1 --repeats 1 --gap bin
    contains "$stderr" "bin/bfs -g 10 -n 2: it exited with an error"
    equal "$(cell "BFS, harmonic" "tepsmark 1x1" 4)" 1
}

@test "scaling keeps SCALE or grows it with the ranks, and repeats no finished run" {
    run -0 --separate-stderr limited "$ROOT/scripts/scaling" weak 8 1,4 out --keys 2
    equal "$(awk 'NR > 1 { print $1, $2 }' <<<"$output" | xargs)" "1 8 4 10"
    contains "$output" "1.00x        100%"
    cp out/scale-8-on-1x1.json first.json
    limited "$ROOT/scripts/scaling" strong 8 1,3 out --keys 2
    cmp out/scale-8-on-1x1.json first.json
    equal "$(jq -c '[.ranks, .graph.scale]' out/scale-8-on-3x1.json)" "[3,8]"
    refused 2 "power of two, not 3" "$ROOT/scripts/scaling" weak 8 1,3 out
}

@test "the PBS script binds each rank to cores of its own" {
    (($(nproc) >= 2)) || skip "needs two cores"
    unset OMPI_MCA_hwloc_base_binding_policy
    stand_in show <<<'grep Cpus_allowed_list /proc/self/status'
    printf 'localhost\nlocalhost\n' >nodes
    printf '[run]\nscale = 8\nrecord = record.json\n' >run.ini
    export PBS_O_WORKDIR=$PWD PBS_NODEFILE=$PWD/nodes PBS_JOBID=7.pbs CONFIG=run.ini
    TEPSMARK=show run -0 limited "$ROOT/scripts/jobs/pbs.sh"
    equal "$(sort -u <<<"$output" | grep -c Cpus_allowed_list)" 2
    limited "$ROOT/scripts/jobs/pbs.sh"
    equal "$(jq -c '[.ranks, .threads, .provenance.job_id]' record.json)" '[2,1,"7.pbs"]'
}

@test "the Slurm script shares a node's cores among its ranks" {
    stand_in lscpu <<<'echo "# Core"; seq 0 7; seq 0 7'
    # shellcheck disable=SC2016 # for the stand-in
    stand_in srun <<<'echo "$OMP_NUM_THREADS threads: $*"'
    SLURM_NTASKS_PER_NODE=2 run -0 "$ROOT/scripts/jobs/slurm.sh" 30 --tune
    contains "$output" "4 threads: --cpus-per-task=4"
    contains "$output" "tepsmark 30 --tune"
    SLURM_CPUS_PER_TASK=3 run -0 "$ROOT/scripts/jobs/slurm.sh" 30
    contains "$output" "3 threads: --cpus-per-task=3"
}

@test "bootstrap installs only what is missing, through sudo unless it is root" {
    stand_in dpkg-query <<<'case $* in *jansson*) exit 1 ;; *) echo installed ;; esac'
    stand_in apt-get <<<'echo "apt-get $*" >&2'
    stand_in apt-cache <<<'exit 0'
    stand_in sudo <<<'echo sudo >&2; "$@"'
    stand_in make <<<'echo made'
    stand_in id <<<'echo 1000'
    run -0 "$ROOT/scripts/bootstrap" build
    contains "$output" $'Installing: libjansson-dev\nsudo\n'
    contains "$output" $'--no-install-recommends libjansson-dev\nmade'
    stand_in id <<<'echo 0'
    run -0 "$ROOT/scripts/bootstrap" build
    lacks "$output" sudo
    stand_in apt-get <<<'exit 100'
    run -0 "$ROOT/scripts/bootstrap" build
    contains "$output" "Ask an administrator for: apt-get install libjansson-dev"
}

@test "the Slurm script leaves out the cores that Slurm has set aside, and never asks for none" {
    stand_in lscpu <<<'echo "# Core"; seq 0 7; seq 0 7'
    # shellcheck disable=SC2016 # for the stand-in
    stand_in srun <<<'echo "$1"'
    for granted in 6 12; do
        SLURM_CPUS_ON_NODE=$granted SLURM_NTASKS_PER_NODE=2 run -0 "$ROOT/scripts/jobs/slurm.sh" 20
        equal "$output" --cpus-per-task=3
    done
    SLURM_CPUS_ON_NODE=6 SLURM_NTASKS_PER_NODE=8 refused 2 "cannot share 6 cores" \
        "$ROOT/scripts/jobs/slurm.sh" 20
}
