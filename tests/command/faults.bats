#!/usr/bin/env bats
# Each fault ends the whole job soon, with a message and no score, and destroys nothing.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

setup() {
    enter_scratch
    export TEST_TIMEOUT=${TEST_TIMEOUT:-30}
    faulty=${TEPSMARK%/*}/tests/faults/tepsmark
}

# one_of_three_with VARIABLE=VALUE ARGUMENT...: only the last rank has the variable.
one_of_three_with() {
    launch 2 1 "$faulty" "${@:2}" : -np 1 env "$1" "$faulty" "${@:2}"
}

# small_disk SIZE COMMAND...: ./disk has that size, and holds one older file, for this command only.
# What is left on it is copied to ./left.
small_disk() {
    local private=(unshare --mount)
    ((EUID == 0)) || private+=(--map-root-user)
    mkdir -p disk
    "${private[@]}" mount -t tmpfs tmpfs disk || skip "mounting is not allowed here"
    export -f launch limited tepsmark_on
    # shellcheck disable=SC2016 # for the inner shell
    run --separate-stderr "${private[@]}" bash -c '
        mount -t tmpfs -o "size=$0" tmpfs disk && echo precious >disk/older || exit 99
        "$@"; status=$?; cp -r disk left; exit $status' "$@"
}

# ended_with STATUS PART
ended_with() {
    contains "$stderr" "$2"
    equal "$status" "$1"
    lacks "$output" TEPS
}

only_the_older_file_is_left() {
    equal "$(ls -A left)" older
    equal "$(cat left/older)" precious
}

@test "a rank killed in a search ends the job without a score or a complete record" {
    run --separate-stderr one_of_three_with KILL_IN_SEARCH=5 10 --record record.json
    contains "$stderr" "killed in a search"
    ((status != 0 && status != 124))
    lacks "$output" TEPS
    # Only Open MPI 5's launcher leaves the other ranks the time to keep what is done.
    if [[ -e record.json && $stderr == *prterun* ]]; then
        equal "$(jq -c '[.complete, .submittable]' record.json)" "[false,false]"
        rm record.json
    fi
    equal "$(find . -name '*record*')" ""
}

@test "an allocation failing on one rank ends the job, at any stage" {
    local arguments=(10 --kernels "bfs,sssp" --keys 2 --record none) total
    run -0 --separate-stderr one_of_three_with FAIL_ALLOCATION=0 "${arguments[@]}"
    total=$(sed -n 's/^allocations: //p' <<<"$stderr")
    for eighth in 0 1 2 3 4 5 6 7; do
        run --separate-stderr one_of_three_with FAIL_ALLOCATION=$((total * eighth / 8 + 1)) \
            "${arguments[@]}"
        ended_with 3 "out of memory"
    done
}

@test "a memory limit on one rank refuses the job on all" {
    [[ ${VARIANT:-} != sanitized ]] || skip "the sanitizer needs terabytes of address space"
    # shellcheck disable=SC2016 # for the inner shell
    run --separate-stderr launch 1 1 "$TEPSMARK" 24 : \
        -np 1 sh -c 'ulimit -v 1000000 && exec "$0" 24' "$TEPSMARK"
    ended_with 3 memory
}

@test "a full disk under TMPFILE ends the job and leaves no part of the file" {
    small_disk 64k env TMPFILE=disk/tuples bash -c 'tepsmark_on 3 1 12 --record none'
    ended_with 3 disk/tuples
    only_the_older_file_is_left
}

@test "a full disk under a kept edge file leaves nothing to be reused" {
    small_disk 64k env TMPFILE=disk/tuples REUSEFILE=1 bash -c 'tepsmark_on 3 1 12 --record none'
    ended_with 3 disk/tuples
    only_the_older_file_is_left
}

@test "a full disk under the record is found before the run" {
    small_disk 4k tepsmark_on 2 1 10 --record disk/record.json
    ended_with 3 disk/record.json
    only_the_older_file_is_left
}

@test "a disk with room for part of the record keeps none of it, and the score goes elsewhere" {
    small_disk 12k tepsmark_on 2 1 10 --trace --record disk/record.json
    equal "$status" 3
    contains "$stderr" "cannot write disk/record.json: No space"
    contains "$output" harmonic_mean_TEPS
    tepsmark verify scale10-*.json
    only_the_older_file_is_left
}

@test "a full disk under --dump ends the job" {
    small_disk 16k tepsmark_on 2 1 12 --dump disk --record none
    ended_with 3 disk/bfs-
    only_the_older_file_is_left
}

@test "every kernel runs on stacks of 128 KiB, and smaller ones are refused with the cure" {
    for ranks in 1 5; do
        OMP_STACKSIZE=128K tepsmark_on $ranks 3 14 --kernels bfs,sssp,cc,msf --keys 2 --record none
    done
    OMP_STACKSIZE=128K TMPFILE=tuples tepsmark_on 5 2 14 --keys 8 --record none
    OMP_STACKSIZE=64K refused 3 "set OMP_STACKSIZE=128K" tepsmark_on 2 2 12 --record none
}

@test "two runs that start together share one edge file" {
    local jobs=()
    for name in a b; do
        TMPFILE=edges REUSEFILE=1 tepsmark 17 --keys 1 --record $name.json 3>&- &
        jobs+=($!)
    done
    for job in "${jobs[@]}"; do wait "$job"; done
    equal "$(answers a.json)" "$(answers b.json)"
    equal "$(echo *)" "a.json b.json edges"
}

@test "ranks started with different settings are refused" {
    for theirs in "9" "10 --alpha 3" "10 --kernels sssp" "10 --seed 4,5" "10 --keys 3"; do
        read -ra words <<<"$theirs"
        run --separate-stderr launch 2 1 "$TEPSMARK" 10 : -np 1 "$TEPSMARK" "${words[@]}"
        ended_with 2 differ
    done
}

@test "a variable that reached only one rank is refused" {
    for variable in SKIP_VALIDATION=1 SKIP_BFS=1 TMPFILE=tuples; do
        run --separate-stderr one_of_three_with "$variable" 10
        ended_with 2 differ
    done
}

@test "a mistake on one rank's command line stops all" {
    run --separate-stderr launch 2 1 "$TEPSMARK" 10 : -np 1 "$TEPSMARK" 10 --no-such-flag
    equal "$status" 2
    equal "$output" ""
}

@test "teams smaller than asked for, or unequal across ranks, change no answer" {
    local arguments=(14 --kernels "bfs,sssp" --keys 2 --quiet --record)
    tepsmark "${arguments[@]}" plain.json
    OMP_THREAD_LIMIT=2 tepsmark_on 2 5 "${arguments[@]}" limited.json
    OMP_DYNAMIC=true tepsmark_on 2 9 "${arguments[@]}" dynamic.json
    one_of_three_with OMP_NUM_THREADS=12 "${arguments[@]}" unequal.json
    for record in limited dynamic unequal; do
        equal "$(answers $record.json)" "$(answers plain.json)"
    done
}

@test "a clock that is set back on one rank, in one search, voids the score" {
    run -0 --separate-stderr one_of_three_with STEP_CLOCK=9 8 --record r.json
    equal "$(xargs <<<"${lines[-1]}")" "timing: faulty clock"
    refused 1 "the times are not real (faulty clock): on rank 2" tepsmark submit r.json --output entry
}

@test "threads that cannot start are a lack of resources, and no failed validation" {
    [[ -z ${VARIANT:-} ]] || skip "LLVM's runtime aborts, and sanitizers need the address space"
    for ranks in 1 2; do
        OMP_STACKSIZE=4G run -3 launch $ranks 8 prlimit --as=$((8 << 30)) "$TEPSMARK" 8
        contains "$output" "the threads could not start"
    done
}

@test "a full standard output is named as that, and the record is kept" {
    for arguments in "8 --record r.json" "verify r.json" --help; do
        # shellcheck disable=SC2016,SC2086 # for the inner shell, and several words
        refused 3 "cannot write standard output: No space left" \
            limited sh -c '"$@" >/dev/full' sh "$TEPSMARK" $arguments
    done
}
