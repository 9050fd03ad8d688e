#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
# Memory, layouts and threads: plan, and what run checks before it starts.
load helpers

largest() {
    tepsmark plan "$@" | sed -nE 's/^largest SCALE +([0-9]+).*/\1/p'
}

@test "a job beyond the node is refused with what it needs and what would fit" {
    refused 3 "the largest SCALE that fits is" tepsmark_on 2 1 40
    grep -Eq "SCALE 40 needs [0-9.]+ TiB of memory" <<<"$stderr"
}

@test "ulimit counts as a limit" {
    [[ ${VARIANT:-} != sanitized && $TEPSMARK != *aarch64* ]] || skip "needs a plain address space"
    under_limit() { (ulimit "$1" 1000000 && OMP_NUM_THREADS=1 tepsmark 23); }
    refused 3 "but ulimit -v leaves" under_limit -v
    refused 3 "but ulimit -d leaves" under_limit -d
}

@test "the largest SCALE fits and the next does not" {
    local machine=(--nodes 4 --memory 256G --cores 64 --ranks-per-node 2)
    equal "$(largest "${machine[@]}")" 31
    run -0 tepsmark plan 31 "${machine[@]}" --kernels bfs
    contains "$output" "fits           yes"
    contains "$output" "OMP_NUM_THREADS=32"
    contains "$output" "-np 8 --map-by ppr:2:node:PE=32 --bind-to core tepsmark 31 --kernels bfs"
    run -0 tepsmark plan 32 "${machine[@]}"
    contains "$output" "too little memory; 8 such nodes"
    lacks "$output" mpirun
}

@test "weights cost memory, and TMPFILE saves it unless it lies in memory" {
    bytes() { tepsmark plan 26 --cores 2 "$@" | sed -nE 's/.*\(([0-9]+)\.[0-9] bytes a tuple.*/\1/p'; }
    equal $(($(bytes) - $(bytes --tmpfile scratch-of-the-nodes/tuples))) 12
    [[ $(stat -f -c %T /dev/shm) != tmpfs ]] || equal "$(bytes --tmpfile /dev/shm/tuples)" "$(bytes)"
    (($(bytes --kernels bfs,sssp) >= $(bytes) + 12))
}

@test "plan gives the estimate that run obeys" {
    tepsmark_on 2 1 12 --keys 1 --record r.json
    run -0 tepsmark plan 12 --cores 2 --ranks-per-node 2
    contains "$output" "$(jq '.estimated_bytes / 65536' r.json | awk '{ printf "(%.1f bytes", $1 }')"
}

@test "at SCALE 42 plan names a layout that can number the vertices, and accepts it" {
    local node=(--memory 512G --cores 64 --ranks-per-node 4)
    run -0 tepsmark plan 42 --nodes 16384 "${node[@]}"
    contains "$output" "4398046511104 vertices, 70368744177664 tuples"
    [[ $output =~ "a 65536x1 grid cannot hold".*\ ([0-9]+)" ranks with --grid "([0-9x]+)" can" ]]
    run -0 tepsmark plan 42 --nodes $((BASH_REMATCH[1] / 4)) --grid "${BASH_REMATCH[2]}" "${node[@]}"
    contains "$output" "fits           yes"
    refused 3 "a 1x1 grid cannot hold" tepsmark 36 --no-memory-check
}

@test "without OMP_NUM_THREADS the ranks share the cores" {
    unset OMP_NUM_THREADS
    tepsmark 8 --keys 1 --record one.json
    limited "${MPIRUN:-mpirun}" -np 2 "$TEPSMARK" 8 --keys 1 --record two.json
    local cores
    cores=$(jq .threads one.json)
    ((cores <= $(nproc) && cores == $(jq .provenance.cores one.json)))
    equal "$(jq .threads two.json)" $((cores < 2 ? 1 : cores / 2))
}

@test "threads bound to one core get a warning with the cure" {
    (($(nproc) > 1)) || skip "needs two processors"
    local first
    first=$(taskset -cp $$ | sed -E 's/.*: ([0-9]+).*/\1/')
    OMP_NUM_THREADS=2 run -0 limited taskset -c "$first" "$TEPSMARK" 8 --keys 1 --record none
    contains "$output" "2 threads are bound to 1 core; start with OMP_NUM_THREADS="
    contains "$output" "--map-by slot:PE="
}

@test "a team smaller than asked for is recorded as it is" {
    OMP_THREAD_LIMIT=2 tepsmark_on 1 5 10 --keys 2 --record r.json
    equal "$(jq .threads r.json)" 2
}

@test "--grid auto is one column on few ranks, and the squarest grid on many" {
    for ranks_and_grid in 30:30x1 32:8x4 1024:32x32; do
        run -0 tepsmark plan 26 --nodes "${ranks_and_grid%:*}" --ranks-per-node 1 --memory 64G \
            --grid auto
        contains "$output" "grid ${ranks_and_grid#*:}"
    done
}
