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
    contains "$output" "-np 8 --map-by ppr:2:node:PE=32 --bind-to core -x OMP_NUM_THREADS"
    contains "$output" "tepsmark 31 --kernels bfs"
    run -0 tepsmark plan 32 "${machine[@]}"
    contains "$output" "too little memory; 7 such nodes"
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

@test "the launch line, when run, is the job that was sized, wherever its options were set" {
    local line in_config=("[plan]" "[run]" "[plan]") turn=0
    for options in "grid=1x2 edgefactor=8 tmpfile=scratch" "kernels=sssp family=uniform" \
        "initiator=0.4,0.2,0.2 kernels=bfs,cc"; do
        # shellcheck disable=SC2086 # a list of words
        printf '%s\n' scale=10 keys=8 "${in_config[turn++]}" $options >plan.ini
        run -0 tepsmark plan --config plan.ini --cores 2 --ranks-per-node 2
        read -ra line < <(sed -n 's/^mpirun -np 2 .* tepsmark //p' <<<"$output")
        tepsmark_on 2 1 "${line[@]}" --record "$turn.json"
        contains "$output" "$(jq '.estimated_bytes / .graph.tuples' "$turn.json" |
            awk '{ printf "(%.1f bytes", $1 }')"
        for option in $options; do
            equal "$(jq -r ".settings[\"${option%=*}\"]" "$turn.json")" "${option#*=}"
        done
    done
}

@test "plan says whose cores it counts, and refuses more bound ranks than cores" {
    run -0 tepsmark plan 20 --nodes 4
    contains "$output" "as on this machine; --cores"
    contains "$output" "for this machine's NUMA domains; --ranks-per-node"
    refused 2 "8 ranks a node cannot each be bound" tepsmark plan 20 --cores 4 --ranks-per-node 8
}

@test "memory of another kind is no NUMA domain" {
    for topology in "pack:2 [numa] [numa] core:8 pu:1" "[numa] pack:2 [numa] core:8 pu:1"; do
        run -0 env -u HWLOC_COMPONENTS HWLOC_SYNTHETIC="$topology" "$TEPSMARK" plan 20 --cores 16
        contains "$output" "1 node x 2 ranks x 8 threads"
    done
}

@test "plan scales the times of a smaller record by the tuples a thread" {
    local record=$ROOT/tests/data/released/802a436/scored.json seconds
    run -0 tepsmark plan 28 --like "$record" --nodes 2 --memory 256G --cores 16 --ranks-per-node 1
    # 2^19 times the tuples on 16 times the threads, and from a half to six times that.
    seconds=$(jq '32768 * 6 * (.generation_time + .construction_time + .tiling_time +
        64 * (.bfs.statistics | .time.mean + .validate_time.mean))' "$record")
    contains "$output" "--kill-on-bad-exit --time=$(jq -n "$seconds / 60 | ceil + 2") tepsmark 28"
    equal "$(grep -cE '^(generation|kernel 1|bfs|validation|in all) +[0-9].* to ' <<<"$output")" 5
    contains "$output" "tells nothing of the network"
    lacks "$output" "next to nothing"
    run -0 tepsmark plan 28 --like "$record" --nodes 512 --memory 256G --cores 1
    contains "$output" "sent next to nothing, so the upper ends are 3 times as high"
    refused 2 "no validated run of cc" tepsmark plan 20 --kernels cc --like "$record"
}

@test "plan's time has the energy loop, tuning and the disk, and its lines ask for them" {
    local job=(plan 28 --like "$ROOT/tests/data/released/802a436/scored.json" --memory 256G
        --cores 16 --ranks-per-node 1) plain
    minutes() { tepsmark "${job[@]}" "$@" | sed -nE 's/.* --time=([0-9]+) .*/\1/p'; }
    plain=$(minutes)
    equal "$(minutes --energy-loop 600)" $((plain + 10))
    (($(minutes --tune) > plain && $(minutes --validate first) < plain))
    # 48 GiB of tuples take 48 minutes to read once, and kernel 1 reads them more than once.
    (($(minutes --tmpfile scratch-of-the-nodes/tuples --disk-rate 17.07M) > plain + 2 * 48))
    run -0 tepsmark "${job[@]}" --tune --energy-loop 600
    contains "${lines[-1]}" "tepsmark 28 --tune=yes --energy-loop 600"
}

@test "the nodes that plan asks for are the fewest that do" {
    local node=(--memory 256G --cores 64 --ranks-per-node 2)
    run -0 tepsmark plan 34 --nodes 4 "${node[@]}"
    [[ $output =~ ([0-9]+)" such nodes would do" ]]
    equal "$(largest --nodes "${BASH_REMATCH[1]}" "${node[@]}")" 34
    equal "$(largest --nodes $((BASH_REMATCH[1] - 1)) "${node[@]}")" 33
}

@test "the machines of published entries hold their SCALE, with the tuples on disk" {
    local nodes memory cores scale
    for entry in "152064 32G 48 43" "103912 96G 390 44" "82944 16G 8 40" "98304 16G 16 41" \
        "7680 32G 48 37" "1492 256G 128 38" "2048 512G 42 40" "1 2048G 64 32"; do
        read -r nodes memory cores scale <<<"$entry"
        run -0 tepsmark plan "$scale" --nodes "$nodes" --memory "$memory" --cores "$cores" \
            --ranks-per-node 1 --tmpfile scratch-of-the-nodes/tuples
        contains "$output" "fits           yes"
        lacks "$output" "no room to order"
    done
    run -0 tepsmark plan 43 --nodes 152064 --memory 23G --cores 48 --ranks-per-node 1 --tmpfile nodes/tuples
    contains "$output" "no room to order"
}

@test "only memory limits SCALE, on any layout" {
    for layout in "--nodes 1" "--nodes 3" "--nodes 65536 --grid 1d" "--nodes 64 --grid 8x8"; do
        # shellcheck disable=SC2086 # a list of words
        equal "$(largest $layout --ranks-per-node 1 --cores 64 --memory 300000T)" 48
    done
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
    OMP_THREAD_LIMIT=2 run -0 tepsmark_on 1 5 10 --keys 2 --record r.json
    equal "$(jq .threads r.json)" 2
    contains "$output" "OMP_THREAD_LIMIT gives a rank fewer threads"
    OMP_DYNAMIC=true run -0 tepsmark_on 1 2 10 --keys 2 --record none
    contains "$output" "OMP_DYNAMIC lets"
    OMP_PROC_BIND=master run -0 tepsmark_on 1 2 10 --keys 2 --record none
    contains "$output" "OMP_PROC_BIND puts"
}

@test "without --grid, few ranks send straight, and any large number makes a square grid" {
    for ranks_and_grid in 30:30x1 255:255x1 1024:32x32 "1009:auto (32 col" "1492:auto (39 col"; do
        run -0 tepsmark plan 26 --nodes "${ranks_and_grid%:*}" --ranks-per-node 1 --memory 64G
        contains "$output" "grid ${ranks_and_grid#*:}"
    done
    run -0 tepsmark plan 26 --nodes 1024 --ranks-per-node 1 --memory 64G --grid 1d
    contains "$output" "grid 1024x1"
}
